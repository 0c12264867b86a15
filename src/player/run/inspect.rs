//! What the views may ask of a run, whatever its model.

use super::{Operation, Record, Run};
use crate::kernel::sets::{EventSet, Key, Slot};
use crate::kernel::{Entry, Scheduled, Time};
use crate::models::network::{self, Network};
use crate::player::present::{Category, Presentable, Sentence, Step};
use crate::player::present::{Measured, ModelRef};
use crate::results::Summary;
use crate::runtime::Place;
use crate::scenario::{ActionKind, Position};

/// A step lists at most this many events of each sort.
const MAX_LISTED: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct EventFacts {
    pub id: u64,
    pub time: Time,
    pub priority: i16,
    pub cause: Option<u64>,
    pub text: String,
    pub category: Category,
    /// The node or server that it acts on.
    pub target: Option<u32>,
    /// The uid of the packet that it carries.
    pub packet: Option<u64>,
    /// The line of a script that it comes from.
    pub place: Option<Place>,
    pub is_stale: bool,
    /// The user may cancel it or change its priority.
    pub is_own: bool,
}

/// One step of the log, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    pub position: Position,
    /// `None` for something done by hand, or a discard alone.
    pub event: Option<EventFacts>,
    pub sentence: Sentence,
    pub scheduled: Vec<EventFacts>,
    pub cancelled: Vec<EventFacts>,
    pub discarded: Vec<EventFacts>,
    /// What became of the customers, in a network of queues.
    pub customers: Vec<crate::models::queueing::Note>,
}

pub(crate) trait Inspect {
    fn position(&self) -> Position;
    fn fingerprint(&self) -> u64;
    /// Why the run stopped short, if it did.
    fn failure(&self) -> Option<String>;
    fn is_over(&self) -> bool;
    fn is_log_short(&self) -> bool;
    fn set(&self) -> &EventSet;
    fn category(&self, slot: Slot) -> Category;
    fn is_stale(&self, slot: Slot) -> bool;
    fn event(&self, slot: Slot) -> Option<EventFacts>;
    /// The first so many pending events, in order.
    fn first_events(&self, count: usize) -> Vec<EventFacts> {
        self.first_keys(count).into_iter().filter_map(|(_, slot)| self.event(slot)).collect()
    }

    fn first_keys(&self, count: usize) -> Vec<(Key, Slot)> {
        let mut keys: Vec<_> = self.set().keys().collect();
        if count < keys.len() {
            keys.select_nth_unstable(count);
            keys.truncate(count);
        }
        keys.sort_unstable();
        keys
    }
    /// The latest step is 0 back.
    fn moment(&self, back: usize) -> Option<Moment>;
    /// The logged step that dispatched this event.
    fn dispatch_of(&self, id: u64) -> Option<Moment>;
    /// Appends the trace of the latest move, or of the whole log.
    fn write_trace(&self, out: &mut String, is_whole_log: bool);
    /// What the latest move did to the event set.
    fn fresh_operations(&self) -> Vec<Operation>;
    fn summary(&self) -> Summary;
    fn by_kind(&self) -> ModelRef<'_>;
    fn measured(&self) -> &dyn Measured;
    /// An event has been broken off, and needs more work.
    fn is_busy(&self) -> bool;
    fn network(&self) -> Option<&Network>;
    /// The last so many steps, oldest first; or else those of the latest move.
    fn network_steps(&self, count: Option<usize>) -> Vec<Step<'_>>;
    /// The pending arrival of a packet.
    fn arrival_of(&self, uid: u64) -> Option<u64>;
}

fn packet<M: Presentable>(event: &M::Event) -> Option<u64> {
    if let network::Event::Arrive { uid, .. } = M::network_event(event)? {
        Some(*uid)
    } else {
        None
    }
}

impl<M: Presentable> Run<M> {
    fn facts(&self, scheduled: &Scheduled<impl Sized>, event: &M::Event) -> EventFacts {
        let model = self.model();
        EventFacts {
            id: scheduled.id,
            time: scheduled.time,
            priority: scheduled.priority,
            cause: scheduled.cause,
            text: model.label(event, &self.scenario),
            category: model.category(event),
            target: model.target(event),
            packet: packet::<M>(event),
            place: M::place(event),
            is_stale: model.is_stale(event),
            is_own: M::is_own(event),
        }
    }

    fn tell(&self, record: &Record<M>) -> Moment {
        let mut moment = Moment {
            position: record.position,
            event: None,
            sentence: Sentence::default(),
            scheduled: Vec::new(),
            cancelled: Vec::new(),
            discarded: Vec::new(),
            customers: record.notes().filter_map(M::queue_note).take(MAX_LISTED).collect(),
        };
        for entry in &record.entries {
            let (list, event) = match entry {
                Entry::Scheduled(event) => (&mut moment.scheduled, event),
                Entry::Cancelled(event) => (&mut moment.cancelled, event),
                Entry::Discarded(event) => (&mut moment.discarded, event),
                Entry::Dispatched(_) | Entry::Note(_) => continue,
            };
            if list.len() < MAX_LISTED {
                list.push(self.facts(event, &event.event));
            }
        }
        moment.event = record.dispatched().map(|fired| self.facts(fired, &fired.event));
        moment.sentence = match &record.action {
            Some(ActionKind::Insert { label, .. }) => format!("You scheduled “{label}”.").into(),
            Some(ActionKind::Cancel(event)) => format!("You cancelled #{event}, and it left the set at once.").into(),
            Some(ActionKind::Reprioritise { event, priority }) => format!(
                "You gave #{event} priority {priority}. An event's place never changes while it is in the set, so it was cancelled and inserted anew."
            )
            .into(),
            None if moment.event.is_none() => "A stale event reached the front of the set and was discarded, not dispatched.".to_owned().into(),
            _ => self.model().narrate(record, &self.scenario),
        };
        moment
    }
}

impl<M: Presentable> Inspect for Run<M> {
    fn position(&self) -> Position {
        self.live.state.position()
    }

    fn fingerprint(&self) -> u64 {
        self.simulation().fingerprint()
    }

    fn failure(&self) -> Option<String> {
        self.live.failure.clone().or_else(|| self.model().failure())
    }

    fn is_over(&self) -> bool {
        self.live.is_over()
    }

    fn is_log_short(&self) -> bool {
        self.live.is_log_short()
    }

    fn set(&self) -> &EventSet {
        self.simulation().scheduler().set()
    }

    fn category(&self, slot: Slot) -> Category {
        let found = self.simulation().scheduler().in_slot(slot);
        found.map_or(Category::AtEvent, |found| self.model().category(found.event))
    }

    fn is_stale(&self, slot: Slot) -> bool {
        self.simulation()
            .scheduler()
            .in_slot(slot)
            .is_some_and(|found| self.model().is_stale(found.event))
    }

    fn event(&self, slot: Slot) -> Option<EventFacts> {
        self.simulation().scheduler().in_slot(slot).map(|found| self.facts(&found, found.event))
    }

    fn moment(&self, back: usize) -> Option<Moment> {
        self.log().rev().nth(back).map(|record| self.tell(record))
    }

    fn dispatch_of(&self, id: u64) -> Option<Moment> {
        let fired_it =
            |record: &&Record<M>| record.dispatched().is_some_and(|fired| fired.id == id);
        self.log().rev().find(fired_it).map(|record| self.tell(record))
    }

    fn write_trace(&self, out: &mut String, is_whole_log: bool) {
        let write = |record| self.model().write_trace(record, out);
        if is_whole_log { self.log().for_each(write) } else { self.fresh().for_each(write) }
    }

    fn fresh_operations(&self) -> Vec<Operation> {
        self.fresh().flat_map(Record::operations).collect()
    }

    fn is_busy(&self) -> bool {
        self.live.is_busy()
    }

    fn network(&self) -> Option<&Network> {
        self.model().network()
    }

    fn network_steps(&self, count: Option<usize>) -> Vec<Step<'_>> {
        let Some(count) = count else { return self.fresh().map(Step::of).collect() };
        let mut steps: Vec<_> = self.log().rev().take(count).map(Step::of).collect();
        steps.reverse();
        steps
    }

    fn arrival_of(&self, uid: u64) -> Option<u64> {
        let scheduler = self.simulation().scheduler();
        let carries_it = |&handle: &_| {
            scheduler.get(handle).is_some_and(|found| packet::<M>(found.event) == Some(uid))
        };
        scheduler.handles().find(carries_it).map(|handle| handle.id())
    }

    fn summary(&self) -> Summary {
        let Position { events, time } = self.position();
        Summary {
            time: time.seconds(),
            events,
            fingerprint: self.fingerprint(),
            nodes: self.network().map(|network| network.nodes().len()),
            links: self.network().map(Network::link_count),
            results: self.model().results(time),
        }
    }

    fn by_kind(&self) -> ModelRef<'_> {
        self.model().by_kind()
    }

    fn measured(&self) -> &dyn Measured {
        self.model()
    }
}
