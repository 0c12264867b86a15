use super::{Category, Lookout, Record, Sentence, Shown, Step, network_results, network_story};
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
            Event::Emit { .. }
            | Event::Advertise { .. }
            | Event::Retransmit { .. }
            | Event::Timeout { .. }
            | Event::DelayedAck { .. } => Category::Timer,
            Event::At { .. } | Event::Own { .. } | Event::Change { .. } => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        let step = Step::of(record);
        let by_hand = record.deed.as_ref().and_then(|deed| scenario.command_for(self, deed));
        network_story::tell(
            self,
            &step,
            by_hand.map(|command| network_story::by_hand(self, &step, &command)),
        )
        .into()
    }

    fn results(&self, now: Time) -> Value {
        network_results::results(self, now)
    }

    fn bytes(&self) -> usize {
        Network::bytes(self)
    }

    fn network(&self) -> Option<&Network> {
        Some(self)
    }

    fn network_event(event: &Event) -> Option<&Event> {
        Some(event)
    }

    fn network_note(note: &Note) -> Option<&Note> {
        Some(note)
    }

    fn meets(&self, record: &Record<Self>, lookout: &mut Lookout) -> bool {
        meets(self, &Step::of(record), lookout)
    }

    fn write_trace(&self, record: &Record<Self>, out: &mut String) {
        write_trace(self, record, out);
    }
}

pub(super) fn meets(network: &Network, step: &Step, lookout: &mut Lookout) -> bool {
    match lookout.until {
        Until::Drop => step.notes().any(|note| matches!(note, Note::Dropped { .. })),
        Until::RouteChange => {
            step.notes().any(|note| matches!(note, Note::RoutesChanged { .. } | Note::Recomputed))
        }
        Until::WindowCut => {
            step.notes().any(|note| matches!(note, Note::Window { old, new, .. } if new < old))
        }
        Until::Converged => {
            let is_converged = lookout.convergence.wrong_entries(network) == Some(0);
            lookout.has_diverged |= !is_converged;
            is_converged && lookout.has_diverged
        }
        _ => false,
    }
}

pub(super) fn write_trace<M: Shown>(network: &Network, record: &Record<M>, out: &mut String) {
    for note in record.notes().filter_map(M::network_note) {
        trace::write_line(out, network, record.position.time, note);
    }
}
