//! From a program's text to its model, with its top level run.

use super::ScenarioModel;
use crate::kernel::{Error, Scheduler, Simulation};
use crate::program::{Event, Program};
use crate::scenario::{ProgramSpec, Scenario};

impl Scenario {
    /// A mistake in the program is the model's failure, and no error here.
    pub fn build_program(&self, spec: &ProgramSpec) -> Result<Simulation<Program>, Error> {
        let program = Program::new(spec.text.as_str(), &spec.set, self.seed);
        self.simulation_of(program, 0, |program, scheduler| {
            if let Some(duration) = &spec.duration {
                scheduler.schedule(duration.value(), i16::MAX, Event::End)?;
            }
            program.start(scheduler);
            Ok(())
        })
    }
}

impl ScenarioModel for Program {
    fn own_event(&mut self, label: &str) -> Event {
        Event::Own(label.into())
    }

    fn is_own(event: &Event) -> bool {
        matches!(event, Event::Own(_))
    }

    fn after_cancelling(&mut self, scheduler: &mut Scheduler<Self>) {
        if scheduler.pending() == 0 {
            self.finish(scheduler);
        }
    }
}
