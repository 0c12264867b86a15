//! The real structure of the event set, as far as it fits on a screen.

use super::working::{Working, explain, is_plain};
use crate::kernel::CalendarPolicy;
use crate::kernel::sets::{Buckets, Contents, EventSet, Key, Slot};
use crate::models::format::{count, plural};
use crate::models::time_format::TimeFormat;
use crate::player::{Category, Player};

/// Of a larger calendar, only the run of this many buckets that holds the focus has its events listed.
pub const BUCKETS_LISTED: usize = 64;
/// Four full levels of the tree.
pub const HEAP_SHOWN: usize = 15;
const ARRAY_SHOWN: usize = 63;
const CHIPS_PER_BUCKET: usize = 20;
const LIST_ENDS_SHOWN: usize = 14;
const MAX_COLUMNS: usize = 512;
pub const FALLBACK: &str = "No bucket width suits these events, so a heap stands in for a while.";

#[derive(Clone, Debug, PartialEq)]
pub struct Chip {
    pub id: u64,
    pub time: f64,
    pub category: Category,
    /// The calendar will pass over it at its next visit to the bucket.
    pub is_later_year: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bucket {
    pub index: usize,
    /// The start of the day on which the calendar will next look here.
    pub from: f64,
    pub chips: Vec<Chip>,
    pub len: usize,
    /// Why one of these is here, although its rounded time suggests another bucket.
    pub edge: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CalendarView {
    pub bucket_count: usize,
    pub width: f64,
    /// When it will resize.
    pub rule: String,
    pub today: usize,
    /// The bucket in question, which a view keeps in sight.
    pub focus: usize,
    pub buckets: Vec<Bucket>,
    /// Events in each bucket or, past 512 of them, in each run of neighbours.
    pub occupancy: Vec<usize>,
    /// For the newest event.
    pub working: Option<Working>,
    pub resize: Option<String>,
    pub resized_at: Option<crate::kernel::Time>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StructureView {
    List { front: Vec<Chip>, hidden: usize, back: Vec<Chip> },
    Heap { array: Vec<Chip>, len: usize, is_fallback: bool },
    Calendar(Box<CalendarView>),
}

impl Player {
    /// A calendar's focus is `bucket`, or else where the latest step put an event, or else today.
    pub fn structure(&self, bucket: Option<usize>) -> StructureView {
        if let Some(slow) = &self.slow {
            return slow.frame().structure.clone();
        }
        let newest = || self.moment(0)?.scheduled.pop().filter(|_| !self.is_fast());
        let focus = bucket.or_else(|| self.bucket_of(newest()?.time));
        let category = &|_, slot| self.run.category(slot);
        Viewer { set: self.run.set(), category, format: self.time_format() }.view(focus)
    }

    /// `None` unless the event set is a calendar.
    pub fn bucket_of(&self, time: crate::kernel::Time) -> Option<usize> {
        let Contents::Calendar(calendar) = self.run.set().contents() else { return None };
        Some(calendar.bucket_of(calendar.day_of(time)))
    }
}

pub(crate) struct Viewer<'a> {
    pub format: TimeFormat,
    pub set: &'a EventSet,
    pub category: &'a dyn Fn(Key, Slot) -> Category,
}

impl Viewer<'_> {
    pub fn view(&self, bucket: Option<usize>) -> StructureView {
        match self.set.contents() {
            Contents::List(list) => {
                let nodes = self.set.nodes();
                let front: Vec<_> =
                    list.slots(nodes).take(LIST_ENDS_SHOWN).map(|slot| self.chip(slot)).collect();
                let from_back = list
                    .slots_from_back(nodes)
                    .take(LIST_ENDS_SHOWN.min(self.set.len() - front.len()));
                let mut back: Vec<_> = from_back.map(|slot| self.chip(slot)).collect();
                back.reverse();
                StructureView::List {
                    hidden: self.set.len() - front.len() - back.len(),
                    front,
                    back,
                }
            }
            Contents::Heap(heap) => self.heap(heap.slots()),
            Contents::Calendar(calendar) => {
                StructureView::Calendar(Box::new(self.calendar(&calendar, bucket)))
            }
        }
    }

    pub fn heap(&self, slots: impl Iterator<Item = Slot>) -> StructureView {
        StructureView::Heap {
            array: slots.take(ARRAY_SHOWN).map(|slot| self.chip(slot)).collect(),
            len: self.set.len(),
            is_fallback: self.set.is_falling_back(),
        }
    }

    fn chip(&self, slot: Slot) -> Chip {
        let key = self.set.key(slot);
        Chip {
            id: key.id(),
            time: key.time.seconds(),
            category: (self.category)(key, slot),
            is_later_year: false,
        }
    }

    fn calendar(&self, calendar: &Buckets, focus: Option<usize>) -> CalendarView {
        let (bucket_count, width) = (calendar.chains.len(), calendar.width);
        let today = calendar.bucket_of(calendar.today);
        let focus = focus.filter(|&focus| focus < bucket_count).unwrap_or(today);
        let first = focus / BUCKETS_LISTED * BUCKETS_LISTED;
        let is_misleading = |key: &Key| {
            let days = key.time.seconds() / width;
            (days - days.round()).abs() < 0.05 && !is_plain(calendar, *key, self.format)
        };
        let edge = |key: Key| {
            let working = Working::new(calendar, key, self.format);
            format!("{} is rounded: {}", self.format.number(key.time.seconds()), working.sentence())
        };
        let bucket = |index: usize| {
            let day = calendar
                .today
                .saturating_add(((index + bucket_count - today) % bucket_count) as i64);
            let slots = || calendar.bucket(self.set.nodes(), index);
            let chip = |slot| Chip {
                is_later_year: calendar.day_of(self.set.key(slot).time) > day,
                ..self.chip(slot)
            };
            Bucket {
                index,
                from: day as f64 * width,
                chips: slots().take(CHIPS_PER_BUCKET).map(chip).collect(),
                len: slots().count(),
                edge: slots()
                    .take(CHIPS_PER_BUCKET)
                    .map(|slot| self.set.key(slot))
                    .find(is_misleading)
                    .map(edge),
            }
        };
        let per_column = bucket_count.div_ceil(MAX_COLUMNS);
        let mut occupancy = vec![0; bucket_count.div_ceil(per_column)];
        let mut newest: Option<Key> = None;
        for (key, _) in self.set.keys() {
            occupancy[calendar.bucket_of(calendar.day_of(key.time)) / per_column] += 1;
            newest = newest.filter(|newest| newest.id() > key.id()).or(Some(key));
        }
        let shown = first..bucket_count.min(first + BUCKETS_LISTED);
        let [most, least] = [2 * bucket_count, bucket_count / 2].map(|it| count(it as u64));
        let doubles = format!("doubles above {most} events, and may halve below {least}");
        CalendarView {
            bucket_count,
            width,
            rule: match calendar.policy {
                CalendarPolicy::Fixed => "never resizes".to_owned(),
                CalendarPolicy::Brown => doubles,
                CalendarPolicy::SelfTuning => match calendar.buffered as u64 {
                    0 => format!("tunes its width, {doubles}"),
                    waiting => {
                        format!(
                            "has {} in its insert buffer, not yet filed",
                            plural(waiting, "new event")
                        )
                    }
                },
            },
            today,
            focus,
            buckets: shown.map(bucket).collect(),
            occupancy,
            resized_at: calendar.last_resize.map(|resize| resize.at),
            working: newest.map(|key| Working::new(calendar, key, self.format)),
            resize: calendar.last_resize.map(|resize| explain(resize, self.format)),
        }
    }
}
