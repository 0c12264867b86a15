//! The cellular network and its tasks, as a file has them.

use super::check::{Checked, require};
use super::units::{BitRate, Seconds};
use super::{Offer, Spec, setting::PRESET};
use crate::models::cellular::tasks::Loop;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum Assignment {
    Best,
    First,
}

/// The fields are explained in `docs/cellular.md`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct CellularSpec {
    pub duration: Seconds,
    pub cells: u32,
    pub users: u32,
    pub channels: u32,
    pub idle: Seconds,
    pub holding: Seconds,
    pub profile: Vec<f64>,
    pub day: Seconds,
    pub data_share: f64,
    pub data_bytes: u32,
    pub channel_rate: BitRate,
    pub video_share: f64,
    pub video_channels: u32,
    pub interference: bool,
    pub exponent: f64,
    pub shadowing: f64,
    pub threshold: f64,
    pub edge_signal: f64,
    pub assignment: Assignment,
    pub check_every: Seconds,
    pub movement: bool,
    pub move_every: Seconds,
    pub step: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tasks: Option<TasksSpec>,
}

impl Default for CellularSpec {
    fn default() -> Self {
        CellularSpec {
            duration: Seconds::of(30.0, "min"),
            cells: 7,
            users: 20,
            channels: 8,
            idle: Seconds::of(10.0, "min"),
            holding: Seconds::of(1.0, "min"),
            profile: Vec::new(),
            day: Seconds::of(24.0, "h"),
            data_share: 0.0,
            data_bytes: 250_000,
            channel_rate: BitRate::of(64.0, "kb/s"),
            video_share: 0.0,
            video_channels: 3,
            interference: true,
            exponent: 3.5,
            shadowing: 6.5,
            threshold: 15.0,
            edge_signal: 30.0,
            assignment: Assignment::Best,
            check_every: Seconds::of(5.0, "s"),
            movement: true,
            move_every: Seconds::of(5.0, "s"),
            step: 0.05,
            tasks: None,
        }
    }
}

/// Lists of four are in the order new call, reallocation check, movement, finish call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct TasksSpec {
    /// PQ-TDM's clock hands out the slices. Without it they are uncontrolled.
    pub clock: bool,
    pub clock_priority: u32,
    pub priorities: [u32; 4],
    pub slices: [u32; 4],
    pub levels: u32,
    pub distance: u32,
    pub width: u32,
    pub tick: Seconds,
    pub work: u32,
    pub dummies: u32,
    pub extras: u32,
    pub added_loop: Loop,
    pub loop_work: u32,
    pub synchronised: bool,
}

/// The paper's B3.
impl Default for TasksSpec {
    fn default() -> Self {
        TasksSpec {
            clock: true,
            clock_priority: 10,
            priorities: [1; 4],
            slices: [1000; 4],
            levels: 10,
            distance: 9,
            width: 1,
            tick: Seconds::of(250.0, "ms"),
            work: 14,
            dummies: 0,
            extras: 0,
            added_loop: Loop::Never,
            loop_work: 42,
            synchronised: true,
        }
    }
}

/// The ways to run the services: as plain events, and as in the paper's Tables 1 and 2.
pub const PRESETS: [(&str, &str); 13] = [
    ("calendar", "plain events, no tasks"),
    ("A1", "uncontrolled"),
    ("A2", "uncontrolled, 4 dummies"),
    ("A3", "uncontrolled, 12 dummies"),
    ("A4", "uncontrolled, added loop"),
    ("A5", "uncontrolled, conditional loop"),
    ("A6", "uncontrolled, 4 extras"),
    ("A7", "uncontrolled, 2 dummies, 2 extras"),
    ("A8", "uncontrolled, 2 extras"),
    ("B1", "uncontrolled"),
    ("B2", "low-priority clock"),
    ("B3", "PQ-TDM, equal slices"),
    ("B4", "PQ-TDM, unequal slices"),
];

impl CellularSpec {
    /// The tasks under a preset, with whatever it does not cover left as it is.
    pub fn tasks_of(&self, preset: &str) -> Result<Option<TasksSpec>, String> {
        let TasksSpec { tick, work, loop_work, synchronised, .. } =
            self.tasks.clone().unwrap_or_default();
        let clocked = TasksSpec { tick, work, loop_work, synchronised, ..TasksSpec::default() };
        let free = TasksSpec { clock: false, priorities: [5; 4], ..clocked.clone() };
        Ok(Some(match preset.to_ascii_uppercase().as_str() {
            "CALENDAR" => return Ok(None),
            "A1" | "B1" => free,
            "A2" => TasksSpec { dummies: 4, ..free },
            "A3" => TasksSpec { dummies: 12, ..free },
            "A4" => TasksSpec { added_loop: Loop::Always, ..free },
            "A5" => TasksSpec { added_loop: Loop::Conditional, ..free },
            "A6" => TasksSpec { extras: 4, ..free },
            "A7" => TasksSpec { dummies: 2, extras: 2, ..free },
            "A8" => TasksSpec { extras: 2, ..free },
            "B2" => TasksSpec { clock_priority: 1, priorities: [10; 4], ..clocked },
            "B3" => clocked,
            "B4" => TasksSpec { slices: [500, 1000, 500, 1000], ..clocked },
            _ => return Err("the presets are calendar, A1 to A8, and B1 to B4".to_owned()),
        }))
    }

    /// The first of [`PRESETS`] that it matches.
    pub fn preset(&self) -> Option<usize> {
        PRESETS.iter().position(|(name, _)| self.tasks_of(name).as_ref() == Ok(&self.tasks))
    }
}

impl Spec for CellularSpec {
    fn duration(&self) -> Option<&Seconds> {
        Some(&self.duration)
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration.unwrap_or(Self::default().duration);
    }

    /// Slices come several to a second, and calls last for minutes.
    fn time_format(&self) -> crate::models::time_format::TimeFormat {
        let calls = [&self.holding, &self.idle].into_iter().filter(|_| self.tasks.is_none());
        super::units::time_format_of(calls)
    }

    fn sweep_offers(&self) -> Vec<Offer> {
        let mut offers = vec![
            Offer::new("cellular.users", "Users in a cell", "10 20 30 40"),
            Offer::new("cellular.channels", "Channels", "4 8 16 32"),
            Offer::new("cellular.idle", "Mean idle time", "3min 5min 10min 20min"),
            Offer::new("cellular.holding", "Mean holding time", "30s 60s 120s"),
            Offer::new("cellular.threshold", "Threshold, dB", "9 12 15 18"),
            Offer::new("cellular.step", "Step, in cell radii", "0.02 0.05 0.1 0.2"),
            Offer::new(PRESET, "Scheduler", "calendar A1 B2 B3"),
        ];
        offers.extend(
            self.tasks
                .as_ref()
                .map(|_| Offer::new("cellular.tasks.tick", "Tick", "100ms 500ms 1s 2s")),
        );
        offers
    }

    fn check(&self) -> Checked {
        let factors = &self.profile;
        check_ranges(
            "cellular",
            &[
                ("duration", self.duration.value(), 0.0, 1e9),
                ("cells", self.cells.into(), 1.0, 400.0),
                ("users", self.users.into(), 1.0, 1000.0),
                ("channels", self.channels.into(), 1.0, 64.0),
                ("idle", self.idle.value(), 0.001, 1e9),
                ("holding", self.holding.value(), 0.001, 1e9),
                ("day", self.day.value(), 1.0, 1e9),
                ("dataShare", self.data_share, 0.0, 1.0),
                ("dataBytes", self.data_bytes.into(), 1.0, 1e9),
                ("channelRate", self.channel_rate.value(), 1.0, 1e12),
                ("videoShare", self.video_share, 0.0, 1.0),
                ("videoChannels", self.video_channels.into(), 1.0, 64.0),
                ("exponent", self.exponent, 1.0, 6.0),
                ("shadowing", self.shadowing, 0.0, 20.0),
                ("threshold", self.threshold, -50.0, 100.0),
                ("edgeSignal", self.edge_signal, -50.0, 200.0),
                ("checkEvery", self.check_every.value(), 0.001, 1e9),
                ("moveEvery", self.move_every.value(), 0.001, 1e9),
                ("step", self.step, 0.0, 10.0),
            ],
        )?;
        let at = |field: &'static str| move || format!("cellular.{field}");
        require(
            self.cells * self.users <= 20_000,
            at("users"),
            "the limit is 20,000 users in all",
        )?;
        require(
            self.data_share + self.video_share <= 1.0 + 1e-9,
            at("videoShare"),
            "the shares of data and video add up to more than 1",
        )?;
        require(
            factors.len() <= 288 && factors.iter().all(|factor| (0.0..=1000.0).contains(factor)),
            at("profile"),
            "give up to 288 factors, each from 0 to 1,000",
        )?;
        require(
            factors.is_empty() || factors.iter().any(|&factor| factor >= 0.001),
            at("profile"),
            "at least one factor must be 0.001 or more, or nobody ever calls",
        )?;
        self.tasks.as_ref().map_or(Ok(()), TasksSpec::check)
    }
}

impl TasksSpec {
    fn check(&self) -> Checked {
        let levels = f64::from(self.levels);
        let mut ranges = vec![
            ("levels", levels, 2.0, 100.0),
            ("width", self.width.into(), 1.0, 100.0),
            ("tick", self.tick.value(), 0.001, 1e9),
            ("work", self.work.into(), 1.0, 1e6),
            ("dummies", self.dummies.into(), 0.0, 28.0),
            ("extras", self.extras.into(), 0.0, 28.0),
            ("loopWork", self.loop_work.into(), 0.0, 1e6),
        ];
        ranges.extend(self.slices.map(|slice| ("slices", slice.into(), 1.0, 1e6)));
        check_ranges("cellular.tasks", &ranges)?;
        require(
            (1..self.levels).contains(&self.distance),
            || "cellular.tasks.distance".to_owned(),
            "the distance D_P must be at least 1, and less than the levels P",
        )?;
        require(
            self.priorities
                .iter()
                .chain([&self.clock_priority])
                .all(|it| (1..=self.levels).contains(it)),
            || "cellular.tasks.priorities".to_owned(),
            "every priority, the clock's too, must be from 1 to the levels P",
        )
    }
}

/// Each range is a field, its value, and the least and most that it may be.
fn check_ranges(part: &str, ranges: &[(&str, f64, f64, f64)]) -> Checked {
    ranges.iter().try_for_each(|&(field, value, least, most)| {
        let cause = format!("it must be from {least} to {most}");
        require((least..=most).contains(&value), || format!("{part}.{field}"), &cause)
    })
}
