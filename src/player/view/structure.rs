//! The real structure of the event set, as far as it fits on a screen.

use crate::kernel::CalendarPolicy;
use crate::kernel::sets::{Buckets, Contents, EventSet, Key, Reason, Resize, Slot};
use crate::models::format::{clock, count, duration, general, number, plural};
use crate::player::{Category, Player};

pub const BUCKETS_SHOWN: usize = 8;
/// Four full levels of the tree.
pub const HEAP_SHOWN: usize = 15;
const ARRAY_SHOWN: usize = 63;
const CHIPS_PER_BUCKET: usize = 20;
const LIST_ENDS_SHOWN: usize = 14;
const MAX_COLUMNS: usize = 128;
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
}

#[derive(Clone, Debug, PartialEq)]
pub struct CalendarView {
    pub bucket_count: usize,
    pub width: f64,
    /// When it will resize.
    pub rule: String,
    pub today: usize,
    pub buckets: Vec<Bucket>,
    /// Events in each run of neighbouring buckets, over the whole calendar.
    pub occupancy: Vec<usize>,
    /// The newest event, and the sum that found its bucket.
    pub formula: Option<(u64, String)>,
    pub resize: Option<String>,
    /// An event in sight whose bucket is not what its rounded time suggests.
    pub edge: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StructureView {
    List { front: Vec<Chip>, hidden: usize, back: Vec<Chip> },
    Heap { array: Vec<Chip>, len: usize, is_fallback: bool },
    Calendar(CalendarView),
}

impl Player {
    /// A calendar shows the page of buckets that holds `bucket`, or else today's.
    pub fn structure(&self, bucket: Option<usize>) -> StructureView {
        match &self.slow {
            Some(slow) => slow.frame().structure.clone(),
            None => Viewer { set: self.run.set(), category: &|_, slot| self.run.category(slot) }
                .view(bucket),
        }
    }
}

pub(super) struct Viewer<'a> {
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
                StructureView::Calendar(self.calendar(&calendar, bucket))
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
        let first = focus.filter(|&focus| focus < bucket_count).unwrap_or(today) / BUCKETS_SHOWN
            * BUCKETS_SHOWN;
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
            }
        };
        let per_column = bucket_count.div_ceil(MAX_COLUMNS);
        let mut occupancy = vec![0; bucket_count.div_ceil(per_column)];
        let mut newest: Option<Key> = None;
        for (key, _) in self.set.keys() {
            occupancy[calendar.bucket_of(calendar.day_of(key.time)) / per_column] += 1;
            newest = newest.filter(|newest| newest.id() > key.id()).or(Some(key));
        }
        let shown = first..bucket_count.min(first + BUCKETS_SHOWN);
        let heads = shown
            .clone()
            .flat_map(|index| calendar.bucket(self.set.nodes(), index).take(CHIPS_PER_BUCKET));
        let edge = heads.map(|slot| self.set.key(slot)).find(|&key| !is_plain(calendar, key));
        let doubles = format!("doubles above {} events", count(2 * bucket_count as u64));
        CalendarView {
            bucket_count,
            width,
            rule: match calendar.policy {
                CalendarPolicy::Fixed => "never resizes".to_owned(),
                CalendarPolicy::Brown => doubles,
                CalendarPolicy::SelfTuning => match calendar.buffered as u64 {
                    0 => format!("{doubles}, and tunes its width"),
                    waiting => {
                        format!(
                            "{} in the insert buffer, not yet filed",
                            plural(waiting, "new event")
                        )
                    }
                },
            },
            today,
            buckets: shown.map(bucket).collect(),
            edge: edge.map(|key| {
                format!("#{} needs all its digits: {}.", key.id(), formula(calendar, key))
            }),
            occupancy,
            formula: newest.map(|key| (key.id(), formula(calendar, key))),
            resize: calendar.last_resize.map(explain),
        }
    }
}

/// The figures are short where that gives the true day, and in full where rounding would mislead.
pub(super) fn formula(calendar: &Buckets, key: Key) -> String {
    let (time, width, buckets) = (key.time.seconds(), calendar.width, calendar.chains.len());
    let day = calendar.day_of(key.time);
    let working = if is_plain(calendar, key) {
        format!("⌊{} / {}⌋", clock(time), general(width, 6))
    } else {
        format!("⌊{time} / {width}⌋ = ⌊{}⌋", time / width)
    };
    format!("{working} mod {buckets} = {day} mod {buckets} = {}", calendar.bucket_of(day))
}

/// Whether the sum by hand, on the rounded figures, gives the event's true day.
fn is_plain(calendar: &Buckets, key: Key) -> bool {
    let [time, width] = [clock(key.time.seconds()), general(calendar.width, 6)]
        .map(|text| text.parse().unwrap_or(f64::NAN));
    (time / width * (1.0 + 1e-14)) as i64 == calendar.day_of(key.time)
}

pub(super) fn explain(resize: &Resize) -> String {
    let ((old_count, new_count), (old_width, new_width)) = (resize.buckets, resize.width);
    let when = format!("Resize {}, at {} s:", resize.number, clock(resize.at.seconds()));
    match &resize.reason {
        Reason::Population { sample, gap } => {
            let (how, change) = if new_count > old_count {
                ("over two", "grew")
            } else {
                ("under a half", "halved")
            };
            let times: Vec<String> =
                sample.iter().take(6).map(|time| general(time.seconds(), 6)).collect();
            let sampled = format!(
                "The first {} ({}{})",
                sample.len(),
                times.join(", "),
                if sample.len() > 6 { ", …" } else { "" }
            );
            let width = match gap {
                Some(gap) => format!(
                    "{sampled} have a trimmed mean gap of {}, and three of those make the new width, {}.",
                    duration(*gap),
                    duration(new_width)
                ),
                None => format!(
                    "{sampled} give no gap to measure, so the width stays {}.",
                    duration(new_width)
                ),
            };
            let (events, old, new) = (
                plural(resize.events as u64, "event"),
                count(old_count as u64),
                count(new_count as u64),
            );
            format!(
                "{when} {events} in {old} buckets is {how} a bucket, so it {change} to {new}. {width}"
            )
        }
        Reason::ShortYear => format!(
            "{when} many events were of later years, and so in the way. The buckets doubled to {}, which makes the year twice as long.",
            count(new_count as u64)
        ),
        Reason::Costs { insertion, search } => format!(
            "{when} comparisons averaged {} an insertion, and buckets looked at {} a removal, so the days were too {}. The width went from {} to {}.",
            number((insertion * 10.0).round() / 10.0),
            number((search * 10.0).round() / 10.0),
            if new_width > old_width { "short" } else { "long" },
            duration(old_width),
            duration(new_width),
        ),
    }
}
