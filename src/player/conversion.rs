//! Converts between a network and a script, and runs both to see whether their traces agree.

use super::Batch;
use crate::kernel::Time;
use crate::models::format::{count, listing};
use crate::runtime::Disk;
use crate::scenario::{Problem, Scenario, convert};
use std::rc::Rc;

/// The comparison stops after this many lines, or this many turns of the slower side.
const MAX_LINES: u64 = 100_000;
const MAX_TURNS: u32 = 1000;

pub struct Conversion {
    pub scenario: Scenario,
    /// What was lost. The last says whether the trace stays the same.
    pub notes: Vec<String>,
    pub is_exact: bool,
}

impl Conversion {
    pub fn to_script(network: &Scenario) -> Result<Conversion, Problem> {
        let (text, notes) = convert::to_script(network)?;
        let mut script = Scenario::of_script("script.tcl", &text);
        script.title.clone_from(&network.title);
        Conversion { scenario: script.clone(), notes, is_exact: false }
            .checked(network, Batch::new(script.into())?)
    }

    /// The script may read from `disk`, which should ignore what it writes.
    pub fn to_network(
        script: &Scenario,
        disk: Option<Rc<dyn Disk>>,
    ) -> Result<Conversion, Problem> {
        let (network, notes) = convert::from_script(script, disk.clone())?;
        Conversion { scenario: network.clone(), notes, is_exact: false }
            .checked(&network, Batch::on_disk(script.clone().into(), disk)?)
    }

    fn checked(mut self, network: &Scenario, script: Batch) -> Result<Conversion, Problem> {
        let mut pinned = network.clone();
        pinned.pin_actions();
        let causes = pinned.network().map(convert::sources_of_difference).unwrap_or_default();
        let causes = listing(&causes.into_iter().map(str::to_owned).collect::<Vec<_>>());
        let in_play =
            if causes.is_empty() { String::new() } else { format!(" In play: {causes}.") };
        let agreement = compare([Batch::new(network.clone().into())?, script]);
        self.is_exact = matches!(agreement, Agreement::Whole(_));
        self.notes.push(match agreement {
            Agreement::Whole(lines) => format!("The two give the same trace, all {} lines of it.", count(lines)),
            Agreement::SoFar(lines) => format!("The two give the same trace for the first {} lines, which is as far as was checked.{in_play}", count(lines)),
            Agreement::Until(lines, time) => format!("The traces differ from line {}, at {time} s.{in_play}", count(lines + 1)),
        });
        Ok(self)
    }
}

/// Each holds the count of lines that agree.
enum Agreement {
    Whole(u64),
    SoFar(u64),
    Until(u64, String),
}

fn compare(runs: [Batch; 2]) -> Agreement {
    let mut sides = runs.map(|run| (run, String::new(), true));
    let mut lines = 0;
    for _ in 0..MAX_TURNS {
        for (run, text, is_going) in sides.iter_mut().filter(|side| side.1.is_empty() && side.2) {
            *is_going = run.advance(256, Time::MAX, Some(text));
        }
        let [(_, a, a_goes), (_, b, b_goes)] = &mut sides;
        let same: Vec<usize> = a
            .lines()
            .zip(b.lines())
            .take_while(|(a, b)| a == b)
            .map(|(line, _)| line.len() + 1)
            .collect();
        lines += same.len() as u64;
        [&mut *a, &mut *b]
            .into_iter()
            .for_each(|text| drop(text.drain(..same.iter().sum::<usize>())));
        let is_waiting = (a.is_empty() && *a_goes) || (b.is_empty() && *b_goes);
        match a.lines().chain(b.lines()).next() {
            None if !is_waiting => return Agreement::Whole(lines),
            Some(line) if !is_waiting => {
                return Agreement::Until(
                    lines,
                    line.split(' ').nth(1).unwrap_or_default().to_owned(),
                );
            }
            _ if lines >= MAX_LINES => break,
            _ => {}
        }
    }
    Agreement::SoFar(lines)
}
