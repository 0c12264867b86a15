//! The future event set as a table, in dispatch order.

use crate::kernel::sets::{Key, Slot};
use crate::models::time_format::TimeFormat;
use crate::player::{EventFacts, Player};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Pending,
    /// The first that is not stale.
    Next,
    /// The latest step took it out of the set.
    Cancelled,
    Discarded,
}

/// Why an event is where it is, when its time does not show it.
#[derive(Clone, Debug, PartialEq)]
pub struct Tie {
    /// If not, the two times only print alike.
    pub is_exact: bool,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub event: EventFacts,
    pub status: Status,
    pub is_new: bool,
    pub tie: Option<Tie>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rows {
    /// It tells these rows' times apart.
    pub format: TimeFormat,
    /// How many rows there are in all.
    pub total: usize,
    pub rows: Vec<Row>,
}

/// Which events match a filter, by slot, so that each is put into words once and not every frame.
#[derive(Default)]
pub struct FilterCache {
    filter: String,
    matches: Vec<(u64, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Set(Slot),
    Gone(usize),
}

/// The clock and this many of the first events are always told apart.
const TOLD_APART: usize = 32;

impl Player {
    /// How every view writes the times of this moment.
    pub fn time_format(&self) -> TimeFormat {
        if let Some(slow) = &self.slow {
            return slow.format;
        }
        if let Some((_, format)) = self.format_cache.get().filter(|it| it.0 == self.revision) {
            return format;
        }
        // What happens on a LAN takes microseconds.
        let has_lan = self.network().is_some_and(|it| !it.lans().is_empty());
        let usual = self.scenario.spec().time_format();
        let usual =
            usual.and_finer().find(|it| !has_lan || !it.looks_tied(0.0, 1e-6)).unwrap_or(usual);
        let format = if self.is_fast() {
            // Digits that came and went would make the clock jitter.
            usual.and_finer().nth(1).unwrap_or(usual)
        } else {
            usual.telling_apart(&first_times(&*self.run))
        };
        self.format_cache.set(Some((self.revision, format)));
        format
    }

    /// Rows `first` to `first + count` of those whose number, time or words contain `filter`.
    pub fn event_rows(&self, first: usize, count: usize, filter: &str) -> Rows {
        let filter = filter.trim().to_lowercase();
        let latest =
            self.moment(0).filter(|_| self.slow.as_ref().is_none_or(|slow| slow.has_executed()));
        let (cancelled, discarded, new) =
            latest.map(|it| (it.cancelled, it.discarded, it.scheduled)).unwrap_or_default();
        let gone: Vec<_> = [(cancelled, Status::Cancelled), (discarded, Status::Discarded)]
            .into_iter()
            .flat_map(|(events, status)| events.into_iter().map(move |event| (event, status)))
            .filter(|(event, _)| matches(event, &filter, self.time_format()))
            .collect();
        let mut order = self.matching_keys(&filter);
        order.extend(gone.iter().enumerate().map(|(index, (event, _))| {
            (Key::new(event.time, event.priority, event.id), Source::Gone(index))
        }));
        let total = order.len();
        // One more on each side, for the ties.
        let (from, to) = (first.saturating_sub(1).min(total), (first + count + 1).min(total));
        if to < total {
            order.select_nth_unstable(to);
            order.truncate(to);
        }
        if from < to {
            order.select_nth_unstable(from);
        }
        let window = &mut order[from..];
        window.sort_unstable();
        let times: Vec<f64> = window.iter().map(|(key, _)| key.time.seconds()).collect();
        let format = self.time_format().telling_apart(if self.is_fast() { &[] } else { &times });
        let tie = |first, second| tie(first, second, format);
        let next = self.next_event().map(|event| event.id);
        let row = |index: usize| {
            let (key, source) = window[index];
            let (event, status) = match source {
                Source::Set(slot) => (
                    self.run.event(slot)?,
                    if next == Some(key.id()) { Status::Next } else { Status::Pending },
                ),
                // Slow motion has yet to come to its cancelling.
                Source::Gone(index) if self.slow.is_some() && self.is_shown(key.id()) => {
                    (gone[index].0.clone(), Status::Pending)
                }
                Source::Gone(index) => gone[index].clone(),
            };
            let is_pending = |(_, source): &&(Key, Source)| matches!(source, Source::Set(_));
            let before = window[..index]
                .iter()
                .rev()
                .find(is_pending)
                .and_then(|&(other, _)| tie(other, key));
            let after = || {
                window[index + 1..].iter().find(is_pending).and_then(|&(other, _)| tie(key, other))
            };
            let tie = is_pending(&&(key, source)).then(|| before.or_else(after)).flatten();
            Some(Row {
                is_new: new.first().is_some_and(|new| event.id >= new.id),
                event,
                status,
                tie,
            })
        };
        Rows {
            format,
            total,
            rows: (0..window.len())
                .skip(first - from.min(first))
                .take(count)
                .filter_map(row)
                .collect(),
        }
    }

    /// The event that will be dispatched next.
    pub fn next_event(&self) -> Option<EventFacts> {
        let set = self.run.set();
        let front = self.run.event(set.first().filter(|_| !self.run.is_over())?)?;
        if !front.is_stale {
            return Some(front);
        }
        self.run.event(set.keys().filter(|&(_, slot)| !self.run.is_stale(slot)).min()?.1)
    }

    pub fn pending_event(&self, id: u64) -> Option<EventFacts> {
        self.run.event(self.run.set().keys().find(|(key, _)| key.id() == id)?.1)
    }

    fn matching_keys(&self, filter: &str) -> Vec<(Key, Source)> {
        let format = self.time_format();
        let mut cache = self.filter_cache.borrow_mut();
        if cache.filter != filter {
            *cache = FilterCache { filter: filter.to_owned(), matches: Vec::new() };
        }
        let mut is_match = |id: u64, slot: Slot| {
            let length = cache.matches.len().max(slot as usize + 1);
            cache.matches.resize(length, (0, false));
            let known = &mut cache.matches[slot as usize];
            if known.0 != id {
                *known =
                    (id, self.run.event(slot).is_some_and(|event| matches(&event, filter, format)));
            }
            known.1
        };
        let mut keys = Vec::with_capacity(self.pending());
        let wanted = self.run.set().keys().filter(|&(key, slot)| {
            self.is_shown(key.id()) && (filter.is_empty() || is_match(key.id(), slot))
        });
        keys.extend(wanted.map(|(key, slot)| (key, Source::Set(slot))));
        keys
    }
}

/// The clock's time, and then those of the first events.
pub(super) fn first_times(run: &dyn crate::player::run::Engine) -> Vec<f64> {
    let times = run.first_keys(TOLD_APART).into_iter().map(|(key, _)| key.time);
    [run.position().time].into_iter().chain(times).map(|time| time.seconds()).collect()
}

fn matches(event: &EventFacts, filter: &str, format: TimeFormat) -> bool {
    let may_be_number = filter.chars().all(|c| c.is_ascii_digit() || "#.".contains(c));
    (filter.is_empty() || event.text.to_lowercase().contains(filter))
        || (may_be_number
            && format!("#{} {}", event.id, format.number(event.time.seconds())).contains(filter))
}

fn tie(first: Key, second: Key, format: TimeFormat) -> Option<Tie> {
    let (a, b, early, late) =
        (first.id(), second.id(), first.time.seconds(), second.time.seconds());
    let reason = if early == late && first.priority() == second.priority() {
        format!(
            "#{a} and #{b} have the same time and priority, so #{a} goes first: it was inserted first."
        )
    } else if early == late {
        format!(
            "#{a} and #{b} have the same time, so #{a} goes first: its priority, {}, is smaller than {}.",
            first.priority(),
            second.priority()
        )
    } else if format.looks_tied(early, late) {
        format!("#{a} and #{b} only look tied: {} < {}.", format.exact(early), format.exact(late))
    } else {
        return None;
    };
    Some(Tie { is_exact: early == late, reason })
}
