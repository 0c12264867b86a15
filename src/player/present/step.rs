use super::{Presentable, Record};
use crate::kernel::Entry;
use crate::models::network::{Event, Note};
use crate::scenario::Position;

/// One step of any model that holds a network, as far as it concerns that network.
pub struct Step<'a> {
    pub position: Position,
    /// The number of the event that fired, and that event if it is the network's.
    pub fired: Option<(u64, Option<Event>)>,
    pub notes: Vec<&'a Note>,
    pub(super) cancelled: Vec<Event>,
}

impl<'a> Step<'a> {
    pub fn of<M: Presentable>(record: &'a Record<M>) -> Step<'a> {
        let cancelled = |entry: &Entry<M::Event, _>| {
            if let Entry::Cancelled(old) = entry {
                M::network_event(&old.event).copied()
            } else {
                None
            }
        };
        Step {
            position: record.position,
            fired: record
                .dispatched()
                .map(|fired| (fired.id, M::network_event(&fired.event).copied())),
            notes: record.notes().filter_map(M::network_note).collect(),
            cancelled: record.entries.iter().filter_map(cancelled).collect(),
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = &'a Note> + Clone {
        self.notes.iter().copied()
    }

    pub fn event(&self) -> Option<Event> {
        self.fired?.1
    }
}
