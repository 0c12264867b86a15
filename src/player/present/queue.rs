//! A network of queues as the player shows it.

use super::{Category, ModelRef, Presentable, Record, Search, Sentence, queue_narration};
use crate::kernel::Time;
use crate::models::queueing::{Event, EventKind, Note, Queues};
use crate::player::Until;
use crate::results::Results;
use crate::scenario::Scenario;

impl Presentable for Queues {
    fn by_kind(&self) -> ModelRef<'_> {
        if self.plan.is_lone_station { ModelRef::Queue(self) } else { ModelRef::Queues(self) }
    }

    fn category(&self, event: &Event) -> Category {
        match event.kind {
            EventKind::Arrive { .. } => Category::Data,
            EventKind::Depart { .. } => Category::Timer,
            EventKind::GiveUp { .. } => Category::Routing,
            EventKind::Own(_) | EventKind::End => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        queue_narration::tell(self, record, scenario.spec().time_format()).into()
    }

    fn results(&self, now: Time) -> Results {
        match self.plan.is_lone_station {
            true => Results::Queue(self.lone_results(now.seconds())),
            false => Results::Queues(self.network_results(now.seconds())),
        }
    }

    fn bytes(&self) -> usize {
        Queues::bytes(self)
    }

    fn queue_note(note: &Note) -> Option<Note> {
        Some(*note)
    }

    fn failure(&self) -> Option<String> {
        Queues::failure(self).map(|why| format!("The run stopped: {why}."))
    }

    fn meets(&self, record: &Record<Self>, search: &mut Search) -> bool {
        search.until == Until::Drop
            && record.notes().any(|note| {
                matches!(note, Note::TurnedAway { .. } | Note::GaveUp { .. } | Note::Blocked { .. })
            })
    }
}
