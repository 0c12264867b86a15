//! What a scenario must satisfy beyond its syntax. One that passes can be built and run.

use super::units::Seconds;
use super::{ActionKind, ExperimentSpec, Problem, Scenario, check_network::Names};

const MAX_TEXT: usize = 2000;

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
        self.spec().check()?;
        self.experiment.as_ref().map(ExperimentSpec::check).transpose()?;
        self.assignment.as_ref().map(super::assignment::AssignmentSpec::check).transpose()?;
        require(
            self.awk.as_ref().is_none_or(|awk| awk.text.len() <= 1 << 20),
            at("awk.lines"),
            "the program is larger than the limit of 1 MB",
        )?;
        super::note::check(&self.notes)?;
        let network = self.network().filter(|_| !self.actions.is_empty());
        let names = network.map(Names::checked).transpose()?;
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
