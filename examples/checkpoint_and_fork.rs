//! A clone of a simulation is a checkpoint. This forks a shop's day at noon, to ask what a second
//! till would have done for the very same customers.
//!
//! `cargo run --example checkpoint_and_fork --no-default-features`

use tickscope::kernel::{Error, Model, Outcome, Scheduler, Simulation, Stream, Time};

/// In minutes from opening.
const NOON: f64 = 180.0;
const CLOSING: f64 = 540.0;

#[derive(Clone, Debug)]
enum Event {
    Arrive,
    /// A till is free, or has just been opened.
    TillFree,
}

#[derive(Clone)]
struct Shop {
    arrivals: Stream,
    waiting: u32,
    idle_tills: u32,
    served: u32,
}

impl Model for Shop {
    type Event = Event;
    type Note = ();

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        match event {
            Event::Arrive => {
                self.waiting += 1;
                scheduler.after(self.arrivals.exponential(1.0), Event::Arrive)?;
            }
            Event::TillFree => self.idle_tills += 1,
        }
        if self.waiting > 0 && self.idle_tills > 0 {
            self.waiting -= 1;
            self.idle_tills -= 1;
            self.served += 1;
            scheduler.after(1.2, Event::TillFree)?;
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        format!("{event:?}")
    }
}

fn run_until(simulation: &mut Simulation<Shop>, minutes: f64) -> Result<(), Error> {
    simulation.run_until(Time::new(minutes).expect("a time from zero up")).map(drop)
}

fn main() -> Result<(), Error> {
    let shop = Shop { arrivals: Stream::new(1, 0), waiting: 0, idle_tills: 1, served: 0 };
    let mut day = Simulation::new(shop);
    day.act(|_, scheduler| scheduler.at(0.0, Event::Arrive))?;
    run_until(&mut day, NOON)?;

    let (mut replay, mut fork) = (day.clone(), day.clone());
    fork.act(|_, scheduler| scheduler.after(0.0, Event::TillFree))?;
    for simulation in [&mut day, &mut replay, &mut fork] {
        run_until(simulation, CLOSING)?;
    }

    let (one, two) = (day.model(), fork.model());
    println!("With one till, {} customers are still waiting at closing time.", one.waiting);
    println!("With a second from noon, {} are.", two.waiting);
    assert_eq!(replay.fingerprint(), day.fingerprint(), "a checkpoint replays exactly");
    assert_eq!(one.served + one.waiting, two.served + two.waiting, "the customers are the same");
    Ok(())
}
