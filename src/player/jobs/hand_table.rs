//! The table of a simulation done by hand: the clock, the state and the event list at each step.

use super::Job;
use crate::kernel::Time;
use crate::models::time_format::TimeFormat;
use crate::player::run::Engine;
use crate::player::view::spreadsheet::{self, text_cell};
use crate::player::{EventFacts, Player};
use std::ops::RangeInclusive;

/// Step 0 is the start of the run, and step n is just after its nth event.
pub struct HandTable {
    run: Box<dyn Engine>,
    format: TimeFormat,
    /// The steps that are wanted. Their end may be moved on at any time.
    pub steps: RangeInclusive<u64>,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Each row lists at most this many pending events.
    listed: usize,
    has_ended: bool,
}

impl HandTable {
    /// It has no rows until it has worked.
    pub fn new(player: &Player, steps: RangeInclusive<u64>, listed: usize) -> HandTable {
        let (run, format) =
            (player.run.fork_before_event(*steps.start()), player.scenario.spec().time_format());
        let clock = format!("Clock ({})", format.unit);
        let state = run.measured().state_columns().into_iter().map(|(name, _)| name);
        let headings = ["Step".to_owned(), clock, "Event".to_owned()].into_iter().chain(state);
        let headings = headings.chain(["Event list".to_owned()]).collect();
        HandTable { run, format, steps, headings, rows: Vec::new(), listed, has_ended: false }
    }

    pub fn is_done(&self) -> bool {
        self.has_ended || !self.steps.contains(&self.next_step())
    }

    pub fn csv(&self) -> String {
        let cell = |(column, text): (usize, &String)| {
            if column != 2 && text.parse::<f64>().is_ok() { text.clone() } else { text_cell(text) }
        };
        let rows = self.rows.iter().map(|row| row.iter().enumerate().map(cell));
        spreadsheet::write([&self.headings]) + &spreadsheet::write(rows)
    }

    fn next_step(&self) -> u64 {
        self.steps.start() + self.rows.len() as u64
    }

    fn row(&self) -> Vec<String> {
        let (position, pending) = (self.run.position(), self.run.first_events(self.listed));
        let times = [position.time].into_iter().chain(pending.iter().map(|it| it.time));
        let format = self.format.telling_apart(&times.map(Time::seconds).collect::<Vec<_>>());
        let entry = |it: &EventFacts| {
            let stale = if it.is_stale { ", stale" } else { "" };
            format!("({}, {}{stale})", format.number(it.time.seconds()), it.text)
        };
        let more = self
            .run
            .set()
            .len()
            .checked_sub(self.listed + 1)
            .map(|rest| format!("and {} more", rest + 1));
        let listed: Vec<String> = pending.iter().map(entry).chain(more).collect();
        let fired = (0..).map_while(|back| self.run.moment(back)).find_map(|moment| moment.event);
        let event = fired.map_or("(start)".to_owned(), |event| event.text);
        let state = self.run.measured().state_columns().into_iter().map(|(_, it)| it);
        [position.events.to_string(), format.number(position.time.seconds()), event]
            .into_iter()
            .chain(state)
            .chain([listed.join(" ")])
            .collect()
    }
}

impl Job for HandTable {
    fn work(&mut self, events: u64) -> bool {
        if self.is_done() {
            return true;
        }
        let to_go = self.next_step() - self.run.position().events;
        if self.run.is_busy() {
            self.run.advance(0, Time::MAX, true);
        } else if to_go == 0 {
            self.rows.push(self.row());
        } else {
            let is_going = self.run.advance(events.min(to_go - 1).max(1), Time::MAX, to_go == 1);
            self.has_ended = !is_going && self.run.position().events < self.next_step();
        }
        self.is_done()
    }
}
