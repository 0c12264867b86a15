//! Does a step's operations on a copy of the event set, and makes a frame of each move.

use super::frame::{Comparison, Frame, Phase};
use crate::kernel::Time;
use crate::kernel::sets::{Buckets, Contents, EventSet, Key, Move, Slot};
use crate::models::format::plural;
use crate::models::time_format::TimeFormat;
use crate::player::run::{Engine, Operation};
use crate::player::view::structure::{Chip, FALLBACK, StructureView, Viewer};
use crate::player::view::working::{Working, explain};
use crate::player::{Category, Moment};

/// A longer scan or walk is summed up after this many moves.
const MAX_MOVES: usize = 10;

pub struct Recorder<'a> {
    run: &'a dyn Engine,
    moment: &'a Moment,
    format: TimeFormat,
    set: EventSet,
    newest: u64,
    taken: Vec<u64>,
    pub frames: Vec<Frame>,
}

impl<'a> Recorder<'a> {
    pub fn new(run: &'a dyn Engine, moment: &'a Moment, format: TimeFormat) -> Recorder<'a> {
        let newest = moment.scheduled.first().map_or(u64::MAX, |first| first.id - 1);
        Recorder {
            run,
            moment,
            format,
            set: run.set().clone(),
            newest,
            taken: Vec::new(),
            frames: Vec::new(),
        }
    }

    /// Returns whether this was the dispatch.
    pub fn perform(&mut self, operation: Operation, is_shown: bool) -> bool {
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
        } else {
            self.note_done(phase, key);
        }
        let is_dispatch = self.moment.event.as_ref().is_some_and(|event| event.id == key.id());
        let (time, held) = (self.time(key), self.held(key));
        if is_dispatch {
            let caption = match self.run.position().time == key.time {
                true => format!(
                    "The clock reads {time} already, and stands still while the event is carried out."
                ),
                false => format!(
                    "The clock jumps to {time}, and stands still while the event is carried out."
                ),
            };
            self.add(Phase::Execute, caption, None, None).held = held;
        } else if phase == Phase::Dequeue && is_shown {
            let caption = format!(
                "The event at {time} is stale, so it is thrown away and the loop goes round again."
            );
            self.add(Phase::Discard, caption, None, None).held = held;
        }
        is_dispatch
    }

    /// A frame for a line of a program, with the set as that line has left it.
    pub fn show_line(&mut self, caption: String, line: Option<u32>, effects: Option<usize>) {
        let frame = self.add(Phase::Execute, caption, None, None);
        (frame.line, frame.effects) = (line, effects);
    }

    /// A frame in which the first event is still in the set.
    pub fn show_first(&mut self) {
        let Some(event) = &self.moment.event else { return };
        let caption = format!(
            "The first event in the set is {}, at {}.",
            event.text,
            self.format.time(event.time.seconds())
        );
        self.add(Phase::Dequeue, caption, None, None).events = vec![event.id];
    }

    /// The looking that comes before the structure changes.
    fn show_search(&mut self, phase: Phase, key: Key, moves: &[Move], before: &EventSet) {
        let (time, contents) = (self.time(key), before.contents());
        let calendar =
            if let Contents::Calendar(calendar) = &contents { Some(calendar) } else { None };
        let working = calendar.map(|calendar| Working::new(calendar, key, self.format));
        let home = working.as_ref().map(|working| working.bucket);
        let (first, walked) = (self.frames.len(), comparisons(moves));
        let opening = match (phase, &contents) {
            (Phase::Dequeue, Contents::List(_)) => {
                Some(format!("The list is sorted, so the first event is at its head: {time}."))
            }
            (Phase::Dequeue, Contents::Heap(_)) => {
                Some(format!("The first event is always at the root: {time}."))
            }
            (Phase::Enqueue, Contents::Heap(_)) => Some(format!("A new event is due at {time}.")),
            (Phase::Enqueue, _) => Some(match &working {
                Some(working) if walked == 0 => {
                    format!("A new event is due at {time}. {}", working.sentence())
                }
                Some(working) => format!(
                    "A new event is due at {time}. {} The search starts at that bucket's last event.",
                    working.sentence()
                ),
                None => format!(
                    "A new event is due at {time}. The search for its place starts at the tail."
                ),
            }),
            (Phase::Cancel, _) => Some(format!(
                "The event at {time} is cancelled. Its handle leads straight to it, with no search."
            )),
            _ => None,
        };
        if let Some(caption) = opening {
            self.add(phase, caption, Some(before), home).events = vec![key.id()];
        }
        let is_passing = |step: &Move| {
            matches!(
                step,
                Move::EmptyDay { .. } | Move::LaterYear { .. } | Move::Walked { passed: true, .. }
            )
        };
        let (mut skipped, mut compared) = (0, 0);
        for (index, &step) in moves.iter().enumerate() {
            compared += usize::from(matches!(step, Move::Walked { .. }));
            if index >= MAX_MOVES && is_passing(&step) {
                skipped += 1;
                continue;
            }
            let frame = match (step, calendar) {
                (Move::Walked { member, passed }, _) => {
                    let frame = self.show_walk((key, member), (compared, passed), before, home);
                    frame.caption += match (passed, compared == walked) {
                        (false, _) => "so the search stops.",
                        (true, false) => "so the search moves on toward the front.",
                        (true, true) => "and nothing is left to compare it with, so it goes first.",
                    };
                    frame
                }
                (_, Some(calendar)) => match self.show_look(step, calendar, before) {
                    Some(frame) => frame,
                    None => continue,
                },
                (_, None) => continue,
            };
            if skipped > 0 {
                let lead = format!(
                    "After {} like that: ",
                    plural(std::mem::take(&mut skipped), "more move")
                );
                frame.caption.insert_str(0, &lead);
            }
        }
        if phase == Phase::Enqueue {
            let held = self.held(key);
            for frame in &mut self.frames[first..] {
                (frame.held, frame.working) = (held.clone(), working.clone());
            }
        }
    }

    fn show_walk(
        &mut self,
        (key, member): (Key, Key),
        (number, is_passed): (usize, bool),
        before: &EventSet,
        home: Option<usize>,
    ) -> &mut Frame {
        let (test, reason) = self.compare(key, member);
        let other = self.format.number(member.time.seconds());
        let side = if is_passed { "ahead of" } else { "behind" };
        let caption = format!("Comparison {number}: {reason}, ");
        let frame = self.add(Phase::Enqueue, caption, Some(before), home);
        frame.comparison = Some(Comparison { test, outcome: format!("so it goes {side} {other}") });
        (frame.events, frame.passed) = (vec![member.id()], Some(number - usize::from(!is_passed)));
        frame
    }

    /// A move of the calendar's search for the first event.
    fn show_look(
        &mut self,
        step: Move,
        calendar: &Buckets,
        before: &EventSet,
    ) -> Option<&mut Frame> {
        let against_day = |head: Key, day: i64, sign: &str, outcome: &str| {
            let (time, end) = (head.time.seconds(), (day + 1) as f64 * calendar.width);
            let format = self.format.telling_apart(&[time.min(end), time.max(end)]);
            let is_blurred = sign == "<" && format.looks_tied(time, end);
            let [time, end] =
                [time, end].map(|it| if is_blurred { format.exact(it) } else { format.number(it) });
            Some(Comparison {
                test: format!("{time} {sign} {end}"),
                outcome: format!("This day ends at {end}, so {outcome}."),
            })
        };
        let (caption, head, day, comparison) = match step {
            Move::EmptyDay { day } => (format!("Bucket {} is empty. On to the next day.", calendar.bucket_of(day)), None, day, None),
            Move::LaterYear { day, head } => (
                format!("The first event in bucket {}, at {}, belongs to a later year, so it is skipped.", calendar.bucket_of(day), self.time(head)),
                Some(head),
                day,
                against_day(head, day, "≥", "it is not due yet"),
            ),
            Move::Found { day, head } => (
                format!("The event at {} falls on this very day, so it is the first.", self.time(head)),
                Some(head),
                day,
                against_day(head, day, "<", "it is next"),
            ),
            Move::DirectSearch { head } => (
                format!("A whole year held nothing. A direct search compares the head of every bucket, and finds {}.", self.time(head)),
                Some(head),
                calendar.day_of(head.time),
                None,
            ),
            Move::BufferFlushed => (
                "An event in the insert buffer may come sooner, so the buffer is emptied into the buckets and the search begins anew.".to_owned(),
                None,
                calendar.today,
                None,
            ),
            _ => return None,
        };
        let frame = self.add(Phase::Dequeue, caption, Some(before), Some(calendar.bucket_of(day)));
        (frame.events, frame.comparison) = (head.map(Key::id).into_iter().collect(), comparison);
        Some(frame)
    }

    fn note_done(&mut self, phase: Phase, key: Key) {
        if phase == Phase::Enqueue {
            self.newest = key.id();
        } else {
            self.taken.push(key.id());
        }
    }

    /// The change itself, and the sifting or resizing that follows it.
    fn show_result(&mut self, phase: Phase, key: Key, moves: &[Move], before: &EventSet) {
        self.note_done(phase, key);
        let (home, resize) = match self.set.contents() {
            structure if moves.contains(&Move::Replaced) => {
                let caption = match structure {
                    Contents::Heap(_) => FALLBACK,
                    _ => "The heap hands the events back, and the calendar tries again.",
                };
                self.add(phase, caption.to_owned(), None, None);
                return;
            }
            Contents::Heap(heap) => {
                return self.show_sifts(phase, key, moves, heap.slots().collect());
            }
            Contents::Calendar(calendar) => (
                Some(calendar.bucket_of(calendar.day_of(key.time))),
                calendar
                    .last_resize
                    .filter(|_| moves.contains(&Move::Resized))
                    .map(|it| explain(it, self.format)),
            ),
            Contents::List(_) => (None, None),
        };
        let (time, compared) = (self.time(key), comparisons(moves));
        let done = match phase {
            Phase::Enqueue if moves.contains(&Move::Buffered) => {
                format!(
                    "The event at {time} goes into the insert buffer, since so many are quicker to file in batches."
                )
            }
            Phase::Enqueue if compared == 0 => format!(
                "There is nothing to compare it with, so the event at {time} goes straight in."
            ),
            Phase::Enqueue => format!(
                "The event at {time} is in its place, after {}.",
                plural(compared as u64, "comparison")
            ),
            _ => format!("The event at {time} is taken out."),
        };
        if let Some(resize) = resize {
            self.add(
                phase,
                format!("{done} That sets off a resize of this calendar."),
                Some(before),
                None,
            );
            self.add(phase, resize, None, home).events = vec![key.id()];
        } else if phase != Phase::Dequeue {
            self.add(phase, done, None, home).events = vec![key.id()];
        }
    }

    /// The heap has finished already, so its swaps are undone and then done again for show.
    fn show_sifts(&mut self, phase: Phase, key: Key, moves: &[Move], mut slots: Vec<Slot>) {
        let swaps = moves.iter().filter_map(|step| match *step {
            Move::Swapped { from, to } => Some((from, to)),
            _ => None,
        });
        swaps.clone().rev().for_each(|(from, to)| slots.swap(from, to));
        let time = self.time(key);
        let (mut place, caption) = match moves.first() {
            Some(&Move::Filled { position }) => {
                let last = self.time(self.set.key(slots[position]));
                (
                    position,
                    format!(
                        "The event at {time} is out, and the last entry, {last}, fills the hole."
                    ),
                )
            }
            _ if phase == Phase::Enqueue => {
                (slots.len() - 1, format!("The event at {time} goes to the end of the array."))
            }
            _ => return,
        };
        self.show_heap(phase, caption, &slots, &[place]);
        let mut is_rising = phase == Phase::Enqueue;
        for (from, to) in swaps {
            (place, is_rising) = (to, to < from);
            slots.swap(from, to);
            self.show_sift(
                phase,
                &slots,
                [to, from],
                is_rising,
                if is_rising { "rises" } else { "sinks" },
            );
        }
        let children = (2 * place + 1..slots.len()).take(2);
        let neighbour = if is_rising {
            place.checked_sub(1).map(|it| it / 2)
        } else {
            children.min_by_key(|&child| self.set.key(slots[child]))
        };
        if let Some(neighbour) = neighbour {
            self.show_sift(phase, &slots, [place, neighbour], is_rising, "stays");
        }
    }

    fn show_sift(
        &mut self,
        phase: Phase,
        slots: &[Slot],
        places: [usize; 2],
        is_rising: bool,
        verb: &str,
    ) {
        let [key, other] = places.map(|place| self.set.key(slots[place]));
        let (test, reason) = self.compare(key, other);
        let relation = if is_rising { "parent" } else { "earlier child" };
        let frame = self.show_heap(
            phase,
            format!("Against its {relation}: {reason}, so it {verb}."),
            slots,
            &places,
        );
        frame.comparison = Some(Comparison { test, outcome: format!("so it {verb}") });
    }

    fn show_heap(
        &mut self,
        phase: Phase,
        caption: String,
        slots: &[Slot],
        lit: &[usize],
    ) -> &mut Frame {
        let events = lit.iter().map(|&place| self.set.key(slots[place]).id()).collect();
        let structure = self.viewed(&self.set, |viewer| viewer.heap(slots.iter().copied()));
        let frame = self.add(phase, caption, None, None);
        (frame.events, frame.structure) = (events, structure);
        frame
    }

    /// The test in symbols, and in words.
    fn compare(&self, key: Key, other: Key) -> (String, String) {
        let (a, b) = (key.time.seconds(), other.time.seconds());
        let format = self.format.telling_apart(&[a.min(b), a.max(b)]);
        let is_blurred = a != b && format.looks_tied(a, b);
        let [left, right] =
            [a, b].map(|it| if is_blurred { format.exact(it) } else { format.number(it) });
        let (sign, reason) = match () {
            () if a < b => ("<", format!("{left} is earlier than {right}")),
            () if a > b => (">", format!("{left} is later than {right}")),
            () if key.priority() != other.priority() => (
                "=",
                format!(
                    "both are due at {left}, and its priority is {} against {}",
                    key.priority(),
                    other.priority()
                ),
            ),
            () => (
                "=",
                format!(
                    "both are due at {left}, and it was inserted {}",
                    if key < other { "first" } else { "later" }
                ),
            ),
        };
        (format!("{left} {sign} {right}"), reason)
    }

    fn time(&self, key: Key) -> String {
        self.format.time(key.time.seconds())
    }

    fn held(&self, key: Key) -> Option<(Chip, String)> {
        let Moment { event, scheduled, discarded, .. } = self.moment;
        let event = event.iter().chain(scheduled).chain(discarded).find(|it| it.id == key.id())?;
        let chip = Chip {
            id: event.id,
            time: event.time.seconds(),
            category: event.category,
            is_later_year: false,
        };
        Some((chip, event.text.clone()))
    }

    /// Without a `set`, it shows the set as it is now.
    fn add(
        &mut self,
        phase: Phase,
        caption: String,
        set: Option<&EventSet>,
        bucket: Option<usize>,
    ) -> &mut Frame {
        let structure = self.viewed(set.unwrap_or(&self.set), |viewer| viewer.view(bucket));
        let (events, held, working, comparison, passed) = Default::default();
        let (index, newest) = (self.frames.len(), self.newest);
        self.frames.push(Frame {
            phase,
            caption,
            structure,
            events,
            bucket,
            held,
            working,
            comparison,
            passed,
            newest,
            taken: self.taken.clone(),
            line: None,
            effects: None,
        });
        &mut self.frames[index]
    }

    fn viewed(&self, set: &EventSet, look: impl FnOnce(&Viewer) -> StructureView) -> StructureView {
        let category = |key: Key, slot| -> Category {
            let new = self.moment.scheduled.iter().find(|new| new.id == key.id());
            new.map_or_else(|| self.run.category(slot), |new| new.category)
        };
        look(&Viewer { set, category: &category, format: self.format })
    }
}

fn comparisons(moves: &[Move]) -> usize {
    moves.iter().filter(|step| matches!(step, Move::Walked { .. })).count()
}
