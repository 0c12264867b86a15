use super::{
    Category, Presentable, Record, Search, Sentence, Step, network_narration, network_results,
};
use super::{Measure, Measured, ModelRef};
use crate::kernel::Time;
use crate::models::network::{Event, Network, Note, Tally, lan::LanEvent, trace};
use crate::player::Until;
use crate::player::view::plots::Unit;
use crate::results::Results;
use crate::scenario::Scenario;

impl Presentable for Network {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::Network(self)
    }

    fn category(&self, event: &Event) -> Category {
        match event {
            Event::Arrive { kind, .. } if kind.is_routing() => Category::Routing,
            Event::Arrive { .. } => Category::Data,
            Event::LinkFree { .. }
            | Event::Lan {
                what: LanEvent::Release | LanEvent::SendEnd | LanEvent::PauseEnd, ..
            } => Category::LinkFree,
            Event::Lan { what: LanEvent::BackoffEnd, .. } => Category::Timer,
            Event::Lan { kind, .. } if kind.is_routing() => Category::Routing,
            Event::Lan { .. } => Category::Data,
            Event::Advertise { .. } | Event::Retransmit { .. } => Category::Routing,
            Event::Emit { .. } | Event::Timeout { .. } | Event::DelayedAck { .. } => {
                Category::Timer
            }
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

    fn results(&self, now: Time) -> Results {
        Results::Network(network_results::results(self, now))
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

pub(super) fn measures() -> Vec<Measure> {
    vec![
        Measure::new("meanDelay", "Mean delay", Unit::Seconds),
        Measure::new("throughput", "Throughput", Unit::BitRate),
        Measure::new("loss", "Share dropped", Unit::Count),
    ]
}

impl Measured for Network {
    fn totals(&self, now: f64) -> Vec<(f64, f64)> {
        let sum = |part: fn(&Tally) -> f64| self.senders().map(|(_, it)| part(&it.tally)).sum();
        let (arrived, dropped): (f64, f64) =
            (sum(|it| it.arrivals.packets as f64), sum(|it| it.all_dropped() as f64));
        vec![
            (sum(|it| it.total_delay), arrived),
            (sum(|it| 8.0 * it.arrivals.bytes as f64), now),
            (dropped, dropped + arrived),
        ]
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        let tallies = || self.senders().map(|(_, agent)| &agent.tally);
        super::measures::counts([
            ("Queued", self.links().iter().map(|link| link.queue_length() as u64).sum()),
            ("On links", self.links().iter().map(|link| link.wire.len() as u64).sum()),
            ("Received", tallies().map(|tally| tally.arrivals.packets).sum()),
            ("Dropped", tallies().map(Tally::all_dropped).sum()),
        ])
    }
}

pub(super) fn meets(network: &Network, step: &Step, search: &mut Search) -> bool {
    match search.until {
        Until::Drop => step.notes().any(|note| matches!(note, Note::Dropped { .. })),
        Until::RouteChange => {
            step.notes().any(|note| matches!(note, Note::RoutesChanged { .. } | Note::Recomputed))
        }
        Until::LinkChange | Until::FailureAt(_) => {
            let is_due =
                !matches!(search.until, Until::FailureAt(time) if step.position.time < time);
            is_due && step.notes().any(|note| matches!(note, Note::LinkChanged { .. }))
        }
        // A failure is an at-event, but it is where routing's work begins.
        Until::Kinds(kinds) if kinds.contains(Category::Routing) => step.notes().any(|note| {
            matches!(note, Note::LinkChanged { .. } | Note::RoutesChanged { .. } | Note::Recomputed)
        }),
        Until::WindowCut => {
            step.notes().any(|note| matches!(note, Note::Window { old, new, .. } if new < old))
        }
        Until::Converged => {
            let is_converged = network.wrong_entries() == Some(0);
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
