//! What a scenario must satisfy beyond its syntax. One that passes can be built and run.

use super::units::Seconds;
use super::{
    ActionKind, CellularSpec, ExperimentSpec, ListSpec, MAX_INPUT_BYTES, Problem, QueueSpec,
    Scenario, ScriptSpec, TimesSpec, check_network::Names,
};

const MAX_TEXT: usize = 2000;
const MAX_LISTED_EVENTS: usize = 1_000_000;

pub(super) type Checked = Result<(), Problem>;

/// Passes if `holds`. The place is made only on failure, since this runs for every link.
pub(super) fn require(holds: bool, place: impl FnOnce() -> String, cause: &str) -> Checked {
    if holds { Ok(()) } else { Err(Problem::new(place(), cause)) }
}

pub(super) fn check_text(text: &str, place: impl FnOnce() -> String) -> Checked {
    require(
        text.chars().count() <= MAX_TEXT,
        place,
        "the text is longer than the limit of 2,000 characters",
    )
}

pub(super) fn check_period(period: &Seconds, place: impl FnOnce() -> String) -> Checked {
    require(period.value() >= 1e-12, place, "it must be more than zero")
}

impl Scenario {
    pub fn check(&self) -> Checked {
        let at = |place: &'static str| move || place.to_owned();
        let models = [
            self.network.is_some(),
            self.script.is_some(),
            self.queue.is_some(),
            self.list.is_some(),
            self.cellular.is_some(),
        ];
        require(
            models.iter().filter(|&&present| present).count() == 1,
            String::new,
            "A scenario has exactly one of “network”, “script”, “queue”, “list” and “cellular”.",
        )?;
        check_text(&self.title, at("title"))?;
        check_text(&self.description, at("description"))?;
        let (set, playback) = (&self.event_set, &self.playback);
        require(
            (1..=1 << 20).contains(&set.buckets),
            at("eventSet.buckets"),
            "there must be from 1 to 1,048,576 buckets",
        )?;
        check_period(&self.calendar_width(), at("eventSet.width"))?;
        require(
            (1e-9..=1e9).contains(&playback.speed),
            at("playback.speed"),
            "the speed must be from 1e-9 to 1e9",
        )?;
        require(
            (0.01..=1000.0).contains(&playback.events_per_second),
            at("playback.eventsPerSecond"),
            "it must be from 0.01 to 1,000",
        )?;
        require(
            playback.work.value() <= 10.0,
            at("playback.work"),
            "the work must be at most 10 s",
        )?;
        self.script.as_ref().map(check_script).transpose()?;
        self.queue.as_ref().map(check_queue).transpose()?;
        self.list.as_ref().map(check_list).transpose()?;
        self.cellular.as_ref().map(CellularSpec::check).transpose()?;
        self.experiment.as_ref().map(ExperimentSpec::check).transpose()?;
        super::note::check(&self.notes)?;
        let names = self.network.as_ref().map(Names::checked).transpose()?;
        let mut latest = Default::default();
        for (index, action) in self.actions.iter().enumerate() {
            let place = || format!("actions[{index}]");
            let moment = (action.after, action.time);
            require(
                moment >= std::mem::replace(&mut latest, moment),
                place,
                "actions must be in order",
            )?;
            match (&action.kind, &names) {
                (ActionKind::Insert { at, label, .. }, _) => {
                    require(
                        at.value() >= action.time.seconds(),
                        place,
                        "that time is in the past",
                    )?;
                    check_text(label, place)?;
                }
                (action, _) if action.is_on_own_event() => {}
                (action, Some(names)) => names.check_action(action, place)?,
                (_, None) => return Err(Problem::new(place(), "only a network can do this")),
            }
        }
        Ok(())
    }
}

fn check_script(script: &ScriptSpec) -> Checked {
    let texts = [&script.text, &script.input]
        .into_iter()
        .chain(&script.arguments)
        .chain(script.files.values());
    require(
        texts.map(String::len).sum::<usize>() <= MAX_INPUT_BYTES,
        || "script".to_owned(),
        "with its files, it is larger than the limit of 16 MB",
    )?;
    let is_near = |&(x, y): &(f64, f64)| x.abs().max(y.abs()) <= 1e7;
    require(
        script.places.values().all(is_near),
        || "script.places".to_owned(),
        "x and y must be within ±10,000,000",
    )
}

fn check_queue(queue: &QueueSpec) -> Checked {
    let at = |field: &'static str| move || format!("queue.{field}");
    for (times, field) in [(&queue.arrivals, "arrivals"), (&queue.service, "service")] {
        match times {
            TimesSpec::Exponential(time) | TimesSpec::Fixed(time) => check_period(time, at(field))?,
            TimesSpec::Listed(times) => {
                require(!times.is_empty(), at(field), "list at least one time")?
            }
        }
    }
    require(
        (1..=1000).contains(&queue.servers),
        at("servers"),
        "there must be from 1 to 1,000 servers",
    )?;
    require(
        queue.capacity.is_none_or(|capacity| (queue.servers..=100_000).contains(&capacity)),
        at("capacity"),
        "the capacity counts those being served, so it must be from the number of servers to 100,000",
    )
}

fn check_list(list: &ListSpec) -> Checked {
    for (index, event) in list.events.iter().enumerate() {
        check_text(&event.label, || format!("list.events[{index}].label"))?;
    }
    let Some(crowd) = &list.random else { return Ok(()) };
    require(
        crowd.count as usize <= MAX_LISTED_EVENTS,
        || "list.random.count".to_owned(),
        "the limit is 1,000,000 random events",
    )?;
    check_period(&crowd.mean, || "list.random.mean".to_owned())
}
