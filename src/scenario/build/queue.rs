//! From a queue's description to its station.

use super::ScenarioModel;
use crate::kernel::{Error, Simulation, Stream};
use crate::models::queueing::{self, Station, Times};
use crate::scenario::units::Seconds;
use crate::scenario::{QueueSpec, Scenario, TimesSpec};
use std::rc::Rc;

impl Scenario {
    pub fn build_queue(&self, spec: &QueueSpec) -> Result<Simulation<Station>, Error> {
        let times = |spec: &TimesSpec, stream| match spec {
            TimesSpec::Exponential(mean) => {
                Times::Exponential { mean: mean.value(), stream: Stream::new(self.seed, stream) }
            }
            TimesSpec::Fixed(time) => Times::Listed(Rc::new([time.value()])),
            TimesSpec::Listed(times) => Times::Listed(times.iter().map(Seconds::value).collect()),
        };
        let (arrivals, service) = (times(&spec.arrivals, 1), times(&spec.service, 2));
        let capacity = spec.capacity.map(|most| most as usize);
        let station =
            Station::new(arrivals, service, spec.servers as usize, capacity, spec.customer_count());
        self.simulation_of(station, 2, |station, scheduler| {
            if let Some(duration) = &spec.duration {
                scheduler.schedule(duration.value(), i16::MAX, queueing::Event::End)?;
            }
            station.schedule_arrival(scheduler)
        })
    }
}

impl ScenarioModel for Station {
    fn own_event(&mut self, label: &str) -> Self::Event {
        self.labels.push(label.into());
        queueing::Event::Own(self.labels.len() as u32 - 1)
    }

    fn is_own(event: &Self::Event) -> bool {
        matches!(event, queueing::Event::Own(_))
    }
}
