//! The table of a simulation done by hand: the clock, the state and the event list at each step.

use super::spreadsheet::{self, text_cell};
use crate::kernel::Time;
use crate::models::format::general;
use crate::player::Player;
use crate::player::run::Engine;

const MAX_STEPS: usize = 100;
const MAX_LISTED: usize = 8;
/// Each row looks at every pending event, so a large set gets fewer rows.
const MAX_LOOKS: usize = 10_000_000;

pub struct HandTable {
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
}

impl HandTable {
    /// This moment, and the steps that follow it.
    pub fn new(player: &Player) -> HandTable {
        let mut run = player.run.fork();
        let mut rows = vec![row(&*run, "(start)")];
        let steps = MAX_STEPS.min(MAX_LOOKS / (1 + player.pending()));
        while rows.len() <= steps && run.advance(1, Time::MAX, true) && !run.is_busy() {
            let fired = run.moment(0).and_then(|moment| moment.event);
            rows.push(row(&*run, &fired.map(|event| event.text).unwrap_or_default()));
        }
        let state = run.measured().state_columns().into_iter().map(|(name, _)| name);
        let headings =
            ["Step", "Clock (s)", "Event"].into_iter().chain(state).chain(["Event list"]);
        HandTable { headings: headings.collect(), rows }
    }

    pub fn csv(&self) -> String {
        let last = self.headings.len() - 1;
        let cell = |(column, text): (usize, &String)| {
            if column == 2 || column == last { text_cell(text) } else { text.clone() }
        };
        let rows = self.rows.iter().map(|row| row.iter().enumerate().map(cell));
        spreadsheet::write([&self.headings]) + &spreadsheet::write(rows)
    }
}

fn row(run: &dyn Engine, event: &str) -> Vec<String> {
    let (position, seconds) = (run.position(), |time: Time| general(time.seconds(), 9));
    let mut listed: Vec<String> = run
        .first_events(MAX_LISTED)
        .iter()
        .map(|it| {
            format!(
                "({}, {}{})",
                seconds(it.time),
                it.text,
                if it.is_stale { ", stale" } else { "" }
            )
        })
        .collect();
    listed.extend(
        run.set().len().checked_sub(MAX_LISTED + 1).map(|rest| format!("and {} more", rest + 1)),
    );
    let state = run.measured().state_columns().into_iter().map(|(_, amount)| amount.to_string());
    [position.events.to_string(), seconds(position.time), event.to_owned()]
        .into_iter()
        .chain(state)
        .chain([listed.join(" ")])
        .collect()
}
