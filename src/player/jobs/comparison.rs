use super::Job;
use crate::kernel::Time;
use crate::models::network::routing::{Convergence, Map, Protocol};
use crate::models::network::{DropReason, Network};
use crate::player::view::plots::{Line, Plot, Unit};
use crate::player::{Batch, settling::is_settled};
use crate::scenario::{Problem, ProtocolSpec, Scenario};
use serde::Serialize;
use std::{collections::VecDeque, rc::Rc};

const COMPARED: [Protocol; 4] =
    [Protocol::Static, Protocol::Session, Protocol::DistanceVector, Protocol::LinkState];
const PLOT_BINS: usize = 500;

/// How long the tables took to become right.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Healing {
    Seconds(f64),
    /// They were still wrong when the network changed again, or when the run ended.
    Never,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Contender {
    pub name: String,
    pub from_start: Healing,
    /// The slowest over all changes to the network; `None` if it never changes.
    pub after_change: Option<Healing>,
    pub messages: u64,
    pub bytes: u64,
    pub sent: u64,
    pub dropped: u64,
    /// Of those, the ones that found no way before the network first changed.
    pub lost_at_start: u64,
    /// The ones that a dead link took, or that found no way after a change.
    pub lost_to_failures: u64,
    pub mean_delay: Option<f64>,
    /// The network changed before it had settled, so its start-up and its healing cannot be told apart.
    #[serde(skip)]
    pub is_changed_unsettled: bool,
    /// The most wrong entries in each stretch of the run.
    #[serde(skip)]
    wrong: Vec<usize>,
}

/// Runs one scenario under each protocol in turn.
pub struct Comparison {
    waiting: VecDeque<(String, Scenario)>,
    current: Option<Trial>,
    duration: f64,
    pub contenders: Vec<Contender>,
}

impl Comparison {
    pub fn new(scenario: &Scenario) -> Result<Comparison, Problem> {
        let mut scenario = scenario.clone();
        scenario.pin_actions();
        let Some(network) =
            scenario.network().filter(|network| network.nodes.len() <= Convergence::MAX_NODES)
        else {
            return Err(Problem::new(
                "",
                "Protocols can be compared on a network of at most 300 nodes.",
            ));
        };
        let under = |protocol: Protocol| {
            let mut variant = scenario.clone();
            variant.network_mut().into_iter().for_each(|network| network.use_only(protocol));
            (protocol.name().to_owned(), variant)
        };
        let mut waiting: VecDeque<_> = COMPARED.into_iter().map(under).collect();
        if !COMPARED
            .iter()
            .any(|&protocol| network.routing.protocols == [ProtocolSpec::everywhere(protocol)])
        {
            waiting.push_back(("As set up".to_owned(), scenario.clone()));
        }
        Ok(Comparison {
            waiting,
            current: None,
            duration: network.duration.value(),
            contenders: Vec::new(),
        })
    }

    pub fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.current.is_none()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        let part = self.current.as_ref().map_or(0.0, |trial| trial.now() / self.duration);
        let all = self.contenders.len() + self.waiting.len() + usize::from(self.current.is_some());
        (self.contenders.len() as f64 + part) / all as f64
    }

    /// It ends a little after the last change in any line.
    pub fn plot(&self) -> Plot {
        let last_change = |it: &Contender| it.wrong.windows(2).rposition(|pair| pair[0] != pair[1]);
        let last = self.contenders.iter().filter_map(last_change).max();
        let bins = last.map_or(PLOT_BINS, |last| (last + last / 4 + 4).min(PLOT_BINS));
        let line = |contender: &Contender| {
            let points = (0..).zip(&contender.wrong).take(bins);
            let points = points.map(|(bin, &wrong)| {
                (f64::from(bin) * self.duration / PLOT_BINS as f64, Some(wrong as f64))
            });
            Line::new(&contender.name, points.collect())
        };
        Plot::over_time(
            "Wrong table entries",
            Unit::Count,
            self.duration * bins as f64 / PLOT_BINS as f64,
            self.contenders.iter().map(line).collect(),
        )
    }
}

impl Job for Comparison {
    fn work(&mut self, events: u64) -> bool {
        match &mut self.current {
            None => {
                self.current = self
                    .waiting
                    .pop_front()
                    .and_then(|(name, scenario)| Trial::new(name, scenario, self.duration))
            }
            Some(trial) => {
                if !(0..events).all(|_| trial.step()) {
                    self.contenders.extend(self.current.take().and_then(Trial::finish));
                }
            }
        }
        self.is_done()
    }
}

struct Trial {
    name: String,
    batch: Batch,
    duration: f64,
    changes_seen: Option<u64>,
    truth: Rc<Map>,
    /// For the start and each change: when it came, and since when the tables have been right.
    episodes: Vec<(f64, Option<f64>)>,
    wrong: Vec<usize>,
    wrong_now: usize,
    lost_at_start: u64,
    has_settled: bool,
}

/// The reasons for a drop that mean that the tables were wrong.
const MISROUTED: [DropReason; 2] = [DropReason::NoRoute, DropReason::TtlExpired];

fn dropped_for(network: &Network, reasons: [DropReason; 2]) -> u64 {
    network
        .senders()
        .flat_map(|(_, agent)| reasons.map(|it| agent.tally.dropped[it as usize]))
        .sum()
}

impl Trial {
    fn new(name: String, scenario: Scenario, duration: f64) -> Option<Trial> {
        let batch = Batch::new(Rc::new(scenario)).ok()?;
        let truth = batch.network()?.routing().truth.clone();
        let episodes = vec![(0.0, None)];
        let mut trial = Trial {
            name,
            batch,
            duration,
            changes_seen: None,
            truth,
            episodes,
            wrong: Vec::new(),
            wrong_now: 0,
            lost_at_start: 0,
            has_settled: false,
        };
        trial.observe();
        Some(trial)
    }

    fn now(&self) -> f64 {
        self.batch.run.position().time.seconds()
    }

    fn step(&mut self) -> bool {
        self.has_settled = self.has_settled
            || (self.episodes.len() == 1 && self.batch.network().is_some_and(is_settled));
        let is_going = self.batch.advance(1, Time::MAX, None);
        self.observe();
        if let Some(network) = self.batch.network().filter(|_| self.episodes.len() == 1) {
            self.lost_at_start = dropped_for(network, MISROUTED);
        }
        is_going
    }

    fn observe(&mut self) {
        let now = self.now();
        let Some(network) = self.batch.network() else { return };
        if self.changes_seen.replace(network.routing().changes) == Some(network.routing().changes) {
            return;
        }
        if !Rc::ptr_eq(&self.truth, &network.routing().truth) {
            self.truth = network.routing().truth.clone();
            // Changes at one moment are one change.
            if self.episodes.last().is_some_and(|&(began, _)| began < now) {
                self.episodes.push((now, None));
            }
        }
        let bin = ((now / self.duration * PLOT_BINS as f64) as usize).min(PLOT_BINS - 1);
        self.wrong.resize(bin + 1, self.wrong_now);
        self.wrong_now = network.wrong_entries().unwrap_or(0);
        self.wrong[bin] = self.wrong[bin].max(self.wrong_now);
        if let Some((_, right_since)) = self.episodes.last_mut() {
            *right_since = right_since.or(Some(now)).filter(|_| self.wrong_now == 0);
        }
    }

    fn finish(mut self) -> Option<Contender> {
        let network: &Network = self.batch.network()?;
        let healing = |&(began, right_since): &(f64, Option<f64>)| {
            right_since.map_or(Healing::Never, |time| Healing::Seconds(time - began))
        };
        let tallies = || network.senders().map(|(_, agent)| &agent.tally);
        let received: u64 = tallies().map(|tally| tally.arrivals.packets).sum();
        self.wrong.resize(PLOT_BINS, self.wrong_now);
        Some(Contender {
            name: self.name,
            from_start: healing(self.episodes.first()?),
            after_change: self.episodes[1..]
                .iter()
                .map(healing)
                .reduce(|worst, next| if next > worst { next } else { worst }),
            messages: network.routing().messages_sent,
            bytes: network.routing().bytes_sent,
            sent: tallies().map(|tally| tally.sent).sum(),
            dropped: tallies().map(|tally| tally.all_dropped()).sum(),
            lost_at_start: self.lost_at_start,
            is_changed_unsettled: self.episodes.len() > 1 && !self.has_settled,
            lost_to_failures: dropped_for(network, [DropReason::LinkFailed, DropReason::LinkDown])
                + (dropped_for(network, MISROUTED) - self.lost_at_start),
            mean_delay: (received > 0)
                .then(|| tallies().map(|tally| tally.total_delay).sum::<f64>() / received as f64),
            wrong: self.wrong,
        })
    }
}
