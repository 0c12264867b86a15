//! One dispatch taken apart. The step is rehearsed on a copy of the run, and its operations are
//! then done one at a time on a copy of the real event set, with a probe listening.

use super::structure::{FALLBACK, StructureView, Viewer, explain, formula};
use crate::kernel::Time;
use crate::kernel::sets::{Contents, EventSet, Key, Move, Slot};
use crate::models::format::{clock, plural};
use crate::player::run::{Engine, Operation};
use crate::player::{Category, Moment, Player};

/// A longer scan or walk is summed up after this many moves.
const MAX_MOVES: usize = 10;
const MAX_OPERATIONS: usize = 40;

/// A line of the dispatch loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Dequeue,
    Discard,
    Execute,
    Enqueue,
    Cancel,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub phase: Phase,
    pub caption: String,
    pub structure: StructureView,
    /// The events to light up.
    pub events: Vec<u64>,
    /// The bucket that the calendar is looking at.
    pub bucket: Option<usize>,
    /// Events with a higher id are not in the set yet.
    pub newest: u64,
}

pub struct SlowStep {
    frames: Vec<Frame>,
    index: usize,
    execute_index: usize,
}

impl Player {
    /// Slow motion has not yet come to inserting the events with higher ids.
    pub fn newest_shown(&self) -> u64 {
        self.slow.as_ref().map_or(u64::MAX, |slow| slow.frame().newest)
    }

    /// How many events are pending, but for those that slow mode has yet to insert.
    pub fn pending_shown(&self) -> usize {
        match self.newest_shown() {
            u64::MAX => self.pending(),
            newest => self.run.set().keys().filter(|(key, _)| key.id() <= newest).count(),
        }
    }

    /// The frame that slow mode shows, its number from 1, and how many there are.
    pub fn slow_frame(&self) -> Option<(&Frame, usize, usize)> {
        self.slow.as_ref().map(|slow| (slow.frame(), slow.index + 1, slow.frames.len()))
    }
}

impl SlowStep {
    pub(in crate::player) fn of_next(run: &dyn Engine) -> Option<SlowStep> {
        let mut rehearsal = run.fork();
        rehearsal.advance(u64::from(!run.is_over()), Time::MAX, true);
        let moment = (0..)
            .map_while(|back| rehearsal.moment(back))
            .last()
            .filter(|moment| moment.event.is_some())?;
        let newest = moment.scheduled.first().map_or(u64::MAX, |first| first.id - 1);
        let mut script =
            Script { run, moment: &moment, set: run.set().clone(), newest, frames: Vec::new() };
        let mut execute_index = None;
        for (done, operation) in rehearsal.fresh_operations().into_iter().enumerate() {
            // The rest are done unseen, but the dispatch itself is always shown.
            let frames_before = script.frames.len();
            let is_dispatch = script.perform(operation, done < MAX_OPERATIONS);
            if is_dispatch {
                execute_index = Some(script.frames.len() - 1);
            } else if done >= MAX_OPERATIONS {
                script.frames.truncate(frames_before);
            }
        }
        let execute_index = execute_index.filter(|&index| index > 0)?;
        script.frames.last_mut()?.newest = u64::MAX;
        Some(SlowStep { frames: script.frames, index: 0, execute_index })
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.index]
    }

    pub fn has_executed(&self) -> bool {
        self.index >= self.execute_index
    }

    pub fn is_at_end(&self) -> bool {
        self.index + 1 == self.frames.len()
    }

    /// Returns whether the live run must now dispatch the event.
    pub fn advance(&mut self) -> bool {
        self.index += 1;
        self.index == self.execute_index
    }
}

struct Script<'a> {
    run: &'a dyn Engine,
    moment: &'a Moment,
    set: EventSet,
    newest: u64,
    frames: Vec<Frame>,
}

impl Script<'_> {
    /// Returns whether this was the dispatch.
    fn perform(&mut self, operation: Operation, is_shown: bool) -> bool {
        let before = is_shown.then(|| self.set.clone());
        let mut moves = Vec::new();
        let (phase, key) = match operation {
            Operation::TakeFirst => {
                (Phase::Dequeue, self.set.pop(Time::MAX, &mut moves, |_| 0).map(|(key, _)| key))
            }
            Operation::Insert(key) => {
                self.set.insert(key, &mut moves);
                (Phase::Enqueue, Some(key))
            }
            Operation::Cancel(id) => {
                let found = self.set.keys().find(|(key, _)| key.id() == id);
                found.inspect(|&(_, slot)| self.set.remove(slot, &mut moves));
                (Phase::Cancel, found.map(|(key, _)| key))
            }
        };
        let Some(key) = key else { return false };
        if let Some(before) = before {
            self.show_search(phase, key, &moves, &before);
            self.show_result(phase, key, &moves, &before);
        }
        let (id, is_dispatch) =
            (key.id(), self.moment.event.as_ref().is_some_and(|event| event.id == key.id()));
        if is_dispatch {
            let caption = format!(
                "The clock jumps to {} s and stands still while the handler of #{id} runs.",
                clock(key.time.seconds())
            );
            self.add(Phase::Execute, caption, None, vec![], None);
        } else if phase == Phase::Dequeue && is_shown {
            self.add(
                Phase::Discard,
                format!("#{id} is stale, so it is thrown away and the loop goes round again."),
                None,
                vec![],
                None,
            );
        }
        is_dispatch
    }

    /// The looking that comes before the structure changes.
    fn show_search(&mut self, phase: Phase, key: Key, moves: &[Move], before: &EventSet) {
        let id = key.id();
        let contents = before.contents();
        let calendar = match &contents {
            Contents::Calendar(calendar) => Some(calendar),
            _ => None,
        };
        let bucket_of = |day| calendar.map(|calendar| calendar.bucket_of(day));
        let home = calendar.map(|calendar| calendar.bucket_of(calendar.day_of(key.time)));
        let opening = match (phase, &contents) {
            (Phase::Dequeue, Contents::List(_)) => {
                Some(format!("The list is sorted, so the first event is at its head: #{id}."))
            }
            (Phase::Dequeue, Contents::Heap(_)) => {
                Some(format!("The first event is always at the root: #{id}."))
            }
            (Phase::Enqueue, Contents::Calendar(calendar)) => {
                Some(format!("#{id} belongs in bucket {}.", formula(calendar, key)))
            }
            (Phase::Cancel, _) => {
                Some(format!("The handle of #{id} leads straight to it, with no search."))
            }
            _ => None,
        };
        if let Some(caption) = opening {
            self.add(phase, caption, Some(before), vec![id], home);
        }
        let is_passing = |step: &&Move| {
            matches!(
                step,
                Move::EmptyDay { .. } | Move::LaterYear { .. } | Move::Walked { passed: true, .. }
            )
        };
        let mut skipped = moves.iter().filter(is_passing).count().saturating_sub(MAX_MOVES);
        for (index, step) in
            moves.iter().enumerate().filter(|(index, step)| *index < MAX_MOVES || !is_passing(step))
        {
            let (caption, seen, bucket) = match *step {
                Move::EmptyDay { day } => (
                    format!("Bucket {} is empty. On to the next day.", bucket_of(day).unwrap_or(0)),
                    None,
                    bucket_of(day),
                ),
                Move::LaterYear { day, head } => {
                    let caption = format!(
                        "#{}, at {} s, belongs to a later year, so it is skipped.",
                        head.id(),
                        clock(head.time.seconds())
                    );
                    (caption, Some(head), bucket_of(day))
                }
                Move::Found { day, head } => (
                    format!("#{} falls on this very day, so it is the first event.", head.id()),
                    Some(head),
                    bucket_of(day),
                ),
                Move::DirectSearch { head } => {
                    let caption = format!(
                        "A whole year held nothing. A direct search compares the head of every bucket, and finds #{}.",
                        head.id()
                    );
                    (caption, Some(head), home)
                }
                Move::Walked { member, passed } => {
                    let verdict = if passed {
                        "comes before it, so the walk goes on"
                    } else {
                        "comes after it, so the walk stops"
                    };
                    (
                        format!("Walking from the back to #{}: #{id} {verdict}.", member.id()),
                        Some(member),
                        home,
                    )
                }
                Move::BufferFlushed => (
                    "An event in the insert buffer may come sooner, so the buffer is emptied into the buckets and the search begins anew.".to_owned(),
                    None,
                    None,
                ),
                _ => continue,
            };
            let lead = match if index >= MAX_MOVES { std::mem::take(&mut skipped) } else { 0 } {
                0 => String::new(),
                skipped => format!("After {} like that: ", plural(skipped as u64, "more move")),
            };
            self.add(
                phase,
                lead + &caption,
                Some(before),
                seen.map(Key::id).into_iter().collect(),
                bucket,
            );
        }
    }

    /// The change itself, and the sifting or resizing that follows it.
    fn show_result(&mut self, phase: Phase, key: Key, moves: &[Move], before: &EventSet) {
        let id = key.id();
        if phase == Phase::Enqueue {
            self.newest = id;
        }
        let home = match self.set.contents() {
            structure if moves.contains(&Move::Replaced) => {
                let caption = match structure {
                    Contents::Heap(_) => FALLBACK,
                    _ => "The heap hands the events back, and the calendar tries again.",
                };
                return self.add(phase, caption.to_owned(), None, vec![], None);
            }
            Contents::Heap(heap) => {
                return self.show_sifts(phase, id, moves, heap.slots().collect());
            }
            Contents::Calendar(calendar) => Some(calendar.bucket_of(calendar.day_of(key.time))),
            Contents::List(_) => None,
        };
        let compared =
            moves.iter().filter(|step| matches!(step, Move::Walked { .. })).count() as u64;
        let done = match phase {
            Phase::Enqueue if moves.contains(&Move::Buffered) => {
                format!(
                    "#{id} goes into the insert buffer, since so many events are quicker to file in batches."
                )
            }
            Phase::Enqueue => {
                format!("#{id} is linked in, after {}.", plural(compared, "comparison"))
            }
            _ => format!("#{id} is unlinked."),
        };
        match self.set.contents() {
            Contents::Calendar(calendar) if moves.contains(&Move::Resized) => {
                let caption = calendar.last_resize.map(explain).unwrap_or_default();
                self.add(
                    phase,
                    format!("{done} That sets off a resize of this calendar."),
                    Some(before),
                    vec![],
                    None,
                );
                self.add(phase, caption, None, vec![id], home);
            }
            _ if phase == Phase::Dequeue => {}
            _ => self.add(phase, done, None, vec![id], home),
        }
    }

    /// The heap has finished already, so its swaps are undone and then done again for show.
    fn show_sifts(&mut self, phase: Phase, id: u64, moves: &[Move], mut slots: Vec<Slot>) {
        let swaps = moves.iter().filter_map(|step| match *step {
            Move::Swapped { from, to } => Some((from, to)),
            _ => None,
        });
        swaps.clone().rev().for_each(|(from, to)| slots.swap(from, to));
        let show = |script: &mut Self,
                    slots: &[Slot],
                    places: &[usize],
                    caption: &dyn Fn(&[u64]) -> String| {
            let events: Vec<u64> =
                places.iter().map(|&place| script.set.key(slots[place]).id()).collect();
            script.add(phase, caption(&events), None, events, None);
            let structure = script.viewed(&script.set, |viewer| viewer.heap(slots.iter().copied()));
            script
                .frames
                .last_mut()
                .into_iter()
                .for_each(|frame| frame.structure = structure.clone());
        };
        match moves.first() {
            Some(&Move::Filled { position }) => {
                show(self, &slots, &[position], &|ids| {
                    format!("#{id} is out, and the last entry, #{}, fills the hole.", ids[0])
                });
            }
            _ if phase == Phase::Enqueue => {
                let rest = if moves.is_empty() {
                    " No parent comes after it, so it stays there."
                } else {
                    ""
                };
                show(self, &slots, &[slots.len() - 1], &|_| {
                    format!("#{id} goes to the end of the array.{rest}")
                });
            }
            _ => {}
        }
        for (from, to) in swaps {
            slots.swap(from, to);
            let (verb, order, other) = if to < from {
                ("rises", "before", "parent")
            } else {
                ("sinks", "after", "earlier child")
            };
            show(self, &slots, &[to, from], &|ids| {
                format!("#{} comes {order} its {other}, #{}, so it {verb}.", ids[0], ids[1])
            });
        }
    }

    fn add(
        &mut self,
        phase: Phase,
        caption: String,
        set: Option<&EventSet>,
        events: Vec<u64>,
        bucket: Option<usize>,
    ) {
        let structure = self.viewed(set.unwrap_or(&self.set), |viewer| viewer.view(bucket));
        self.frames.push(Frame { phase, caption, structure, events, bucket, newest: self.newest });
    }

    fn viewed(&self, set: &EventSet, look: impl FnOnce(&Viewer) -> StructureView) -> StructureView {
        let category = |key: Key, slot| -> Category {
            let new = self.moment.scheduled.iter().find(|new| new.id == key.id());
            new.map_or_else(|| self.run.category(slot), |new| new.category)
        };
        look(&Viewer { set, category: &category })
    }
}
