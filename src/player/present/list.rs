//! The bare list of events.

use super::{Category, ENDING, Measured, ModelRef, Presentable, Record, Sentence, strong};
use crate::kernel::{Model, Time};
use crate::models::event_list::{self, EventList};
use crate::results::{ListResults, Results};
use crate::scenario::Scenario;

impl Presentable for EventList {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::List(self)
    }

    fn category(&self, event: &event_list::Event) -> Category {
        match *event {
            event_list::Event::Random(_) => Category::Data,
            event_list::Event::Typed(index) if self.items[index as usize].every.is_some() => {
                Category::Timer
            }
            _ => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        let Some(fired) = record.dispatched().filter(|fired| fired.event != event_list::Event::End)
        else {
            return ENDING.to_owned().into();
        };
        let name = strong(self.describe(&fired.event));
        let text = match record.scheduled().next() {
            Some(next) => {
                let delay =
                    scenario.spec().time_format().span(next.time.seconds() - fired.time.seconds());
                format!(
                    "{name} was first in the set, so it fired. It scheduled itself again, {delay} from now."
                )
            }
            None => {
                format!("{name} was first in the set, so the clock moved to its time and it fired.")
            }
        };
        text.into()
    }

    fn results(&self, _: Time) -> Results {
        Results::List(ListResults {})
    }

    fn bytes(&self) -> usize {
        0
    }
}

impl Measured for EventList {
    fn totals(&self, _: f64) -> Vec<(f64, f64)> {
        Vec::new()
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        Vec::new()
    }
}
