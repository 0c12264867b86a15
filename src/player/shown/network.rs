use super::{Category, Lookout, Record, Sentence, Shown, network_results, network_story};
use crate::kernel::Time;
use crate::models::network::{Event, Network, Note, trace};
use crate::player::Until;
use crate::scenario::Scenario;
use serde_json::Value;

impl Shown for Network {
    fn category(&self, event: &Event) -> Category {
        match event {
            Event::Arrive { kind, .. } if kind.is_routing() => Category::Routing,
            Event::Arrive { .. } => Category::Data,
            Event::LinkFree { .. } => Category::LinkFree,
            Event::Emit { .. } | Event::Advertise { .. } | Event::Retransmit { .. } => {
                Category::Timer
            }
            Event::At { .. } | Event::Own { .. } | Event::Change { .. } => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        network_story::tell(self, record, scenario).into()
    }

    fn results(&self, now: Time) -> Value {
        network_results::results(self, now)
    }

    fn bytes(&self) -> usize {
        Network::bytes(self)
    }

    fn packet(event: &Event) -> Option<u64> {
        match *event {
            Event::Arrive { uid, .. } => Some(uid),
            _ => None,
        }
    }

    fn meets(&self, record: &Record<Self>, lookout: &mut Lookout) -> bool {
        match lookout.until {
            Until::Drop => record.notes().any(|note| matches!(note, Note::Dropped { .. })),
            Until::RouteChange => record
                .notes()
                .any(|note| matches!(note, Note::RoutesChanged { .. } | Note::Recomputed)),
            Until::Converged => {
                let is_converged = lookout.convergence.wrong_entries(self) == Some(0);
                lookout.has_diverged |= !is_converged;
                is_converged && lookout.has_diverged
            }
            _ => false,
        }
    }

    fn write_trace(&self, record: &Record<Self>, out: &mut String) {
        record.notes().for_each(|note| trace::write_line(out, self, record.position.time, note));
    }
}
