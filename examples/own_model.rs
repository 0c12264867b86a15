//! A model of one's own, on the kernel alone: a machine that breaks down and is repaired.
//!
//! `cargo run --example own_model --no-default-features`

use tickscope::kernel::{Error, Model, Outcome, Scheduler, Simulation, Stream};

const MEAN_HOURS_UP: f64 = 90.0;
const MEAN_HOURS_DOWN: f64 = 10.0;
const HOURS: f64 = 1_000_000.0;

#[derive(Clone, Debug)]
enum Event {
    Breakdown,
    Repair,
    End,
}

#[derive(Clone)]
struct Machine {
    random: Stream,
    /// `None` while it is being repaired.
    up_since: Option<f64>,
    hours_up: f64,
}

impl Model for Machine {
    type Event = Event;
    type Note = ();

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let now = scheduler.now().seconds();
        self.hours_up += self.up_since.take().map_or(0.0, |since| now - since);
        match event {
            Event::Breakdown => {
                scheduler.after(self.random.exponential(MEAN_HOURS_DOWN), Event::Repair)?;
            }
            Event::Repair => {
                self.up_since = Some(now);
                scheduler.after(self.random.exponential(MEAN_HOURS_UP), Event::Breakdown)?;
            }
            Event::End => scheduler.halt(),
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        format!("{event:?}")
    }
}

fn main() -> Result<(), Error> {
    let machine = Machine { random: Stream::new(1, 0), up_since: None, hours_up: 0.0 };
    let mut simulation = Simulation::new(machine);
    simulation.act(|_, scheduler| scheduler.at(0.0, Event::Repair))?;
    simulation.act(|_, scheduler| scheduler.at(HOURS, Event::End))?;
    simulation.run()?;

    let measured = simulation.model().hours_up / HOURS;
    let expected = MEAN_HOURS_UP / (MEAN_HOURS_UP + MEAN_HOURS_DOWN);
    println!("The machine was up {measured:.4} of the time. Theory says {expected:.4}.");
    assert!((measured - expected).abs() < 0.005);
    Ok(())
}
