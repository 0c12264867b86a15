use super::{
    Category, Presentable, Record, Search, Sentence, Step, network_narration, network_results,
};
use crate::kernel::Time;
use crate::models::network::{Event, Network, Note, trace};
use crate::player::Until;
use crate::scenario::Scenario;
use serde_json::Value;

impl Presentable for Network {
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
        let by_hand = record.action.as_ref().and_then(|action| scenario.command_for(self, action));
        network_narration::tell(
            self,
            &step,
            by_hand.map(|command| network_narration::by_hand(self, &step, &command)),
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

    fn meets(&self, record: &Record<Self>, search: &mut Search) -> bool {
        meets(self, &Step::of(record), search)
    }

    fn write_trace(&self, record: &Record<Self>, out: &mut String) {
        write_trace(self, record, out);
    }
}

pub(super) fn meets(network: &Network, step: &Step, search: &mut Search) -> bool {
    match search.until {
        Until::Drop => step.notes().any(|note| matches!(note, Note::Dropped { .. })),
        Until::RouteChange => {
            step.notes().any(|note| matches!(note, Note::RoutesChanged { .. } | Note::Recomputed))
        }
        Until::WindowCut => {
            step.notes().any(|note| matches!(note, Note::Window { old, new, .. } if new < old))
        }
        Until::Converged => {
            let is_converged = search.convergence.wrong_entries(network) == Some(0);
            search.has_diverged |= !is_converged;
            is_converged && search.has_diverged
        }
        _ => false,
    }
}

pub(super) fn write_trace<M: Presentable>(network: &Network, record: &Record<M>, out: &mut String) {
    for note in record.notes().filter_map(M::network_note) {
        trace::write_line(out, network, record.position.time, note);
    }
}
