//! From a cellular network's description to its model.

use super::ScenarioModel;
use crate::kernel::tdm::{Control, Shape, Slicer, Task};
use crate::kernel::{Error, Simulation, Stream};
use crate::models::cellular::map::from_decibels;
use crate::models::cellular::tasks::{Processor, Role, Rules, Worker};
use crate::models::cellular::{Cellular, Event, Service, Settings};
use crate::scenario::{Assignment, CellularSpec, Scenario, TasksSpec};

impl Scenario {
    /// `on_threads`, its tasks run on the operating system's threads instead of in slices.
    pub fn build_cellular(
        &self,
        spec: &CellularSpec,
        on_threads: bool,
    ) -> Result<Simulation<Cellular>, Error> {
        let processor = spec.tasks.as_ref().map(|tasks| processor(tasks, self.seed));
        let model = Cellular::new(settings(spec), processor, self.seed);
        self.simulation_of(model, (spec.cells * spec.users) as usize, |model, scheduler| {
            scheduler.schedule(spec.duration.value(), i16::MAX, Event::End)?;
            model.start(on_threads, scheduler)
        })
    }
}

fn settings(spec: &CellularSpec) -> Settings {
    Settings {
        cells: spec.cells,
        users: spec.users,
        channels: spec.channels,
        idle: spec.idle.value(),
        holding: spec.holding.value(),
        profile: spec.profile.clone(),
        day: spec.day.value(),
        data_share: spec.data_share,
        video_share: spec.video_share,
        transfer: 8.0 * f64::from(spec.data_bytes) / spec.channel_rate.value(),
        video_channels: spec.video_channels,
        has_interference: spec.interference,
        exponent: spec.exponent,
        shadowing: spec.shadowing,
        threshold: from_decibels(spec.threshold),
        noise: from_decibels(-spec.edge_signal),
        prefers_best: spec.assignment == Assignment::Best,
        check_every: spec.check_every.value(),
        move_every: spec.movement.then(|| spec.move_every.value()),
        step: spec.step,
    }
}

fn processor(spec: &TasksSpec, seed: u32) -> Processor {
    let lowest = spec.priorities.into_iter().min().unwrap_or(1);
    let longest = spec.slices.into_iter().max().unwrap_or(1);
    let services = Service::ALL.map(|service| {
        let task = Task {
            priority: spec.priorities[service as usize],
            slice: spec.slices[service as usize],
        };
        (Worker::new(Role::Service(service), service.code().to_owned()), task)
    });
    let others = |role, name: &'static str, count, slice| {
        let task = Task { priority: lowest, slice };
        (1..=count).map(move |number| (Worker::new(role, format!("{name} {number}")), task))
    };
    let (workers, tasks) = services
        .into_iter()
        .chain(others(Role::Dummy, "Dummy", spec.dummies, spec.work.min(longest)))
        .chain(others(Role::Extra, "Extra", spec.extras, longest))
        .unzip();
    let control = if spec.clock {
        Control::Clock { priority: spec.clock_priority }
    } else {
        Control::Uncontrolled { round: spec.slices.map(u64::from).iter().sum() }
    };
    let shape = Shape { levels: spec.levels, distance: spec.distance, width: spec.width };
    let rules = Rules {
        tick: spec.tick.value(),
        work: spec.work,
        added_loop: spec.added_loop,
        loop_work: spec.loop_work,
        is_synchronised: spec.synchronised,
    };
    Processor::new(rules, Slicer::new(shape, control, tasks, Stream::new(seed, 4)), workers)
}

impl ScenarioModel for Cellular {
    fn own_event(&mut self, label: &str) -> Event {
        self.labels.push(label.into());
        Event::Own(self.labels.len() as u32 - 1)
    }

    fn is_own(event: &Event) -> bool {
        matches!(event, Event::Own(_))
    }
}
