//! All about a network of queues that stays the same during a run.

use super::theory::Theory;
use super::{Order, Purpose, Times};
use crate::kernel::Stream;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// If no server is free, the shortest queue.
    #[default]
    FirstFree,
    ShortestQueue,
    InTurn,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Exit,
    To(u32),
    /// Each station with its probability. What is left over goes to the exit.
    ByChance(Vec<(u32, f64)>),
    ByRule(Rule, Vec<u32>),
}

/// Where a customer is as it is routed on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Source(u32),
    /// A station, and one of its servers.
    Server(u32, u32),
}

pub struct SourcePlan {
    pub id: String,
    pub gaps: Times,
    pub batch: Times,
    /// How many come in all.
    pub limit: u64,
    pub priority: i16,
    pub route: Route,
}

pub struct StationPlan {
    pub id: String,
    /// `usize::MAX` stands for no limit, in these two.
    pub servers: usize,
    pub capacity: usize,
    /// One who finds it full waits where it is, and does not leave.
    pub blocks: bool,
    pub order: Order,
    pub service: Times,
    pub patience: Option<Times>,
    pub present: u32,
    pub route: Route,
}

pub struct Plan {
    pub sources: Vec<SourcePlan>,
    pub stations: Vec<StationPlan>,
    /// What a customer is called, with a capital.
    pub noun: String,
    pub unit: &'static str,
    /// It comes from a `queue` file, and keeps that file's streams, priorities and words.
    pub is_lone_station: bool,
    /// Of each station's departures.
    pub(super) priorities: Vec<i16>,
    has_patience: bool,
    theory: OnceCell<Theory>,
}

impl Route {
    /// Each station that it can lead to, with the share that goes there if that is known beforehand.
    pub fn targets(&self) -> Vec<(usize, Option<f64>)> {
        match self {
            Route::Exit => Vec::new(),
            Route::To(station) => vec![(*station as usize, Some(1.0))],
            Route::ByChance(shares) => shares
                .iter()
                .filter(|it| it.1 > 0.0)
                .map(|it| (it.0 as usize, Some(it.1)))
                .collect(),
            Route::ByRule(_, stations) => stations
                .iter()
                .map(|&it| (it as usize, (stations.len() == 1).then_some(1.0)))
                .collect(),
        }
    }

    pub fn exit_share(&self) -> f64 {
        match self {
            Route::Exit => 1.0,
            Route::ByChance(shares) => Some(1.0 - shares.iter().map(|it| it.1).sum::<f64>())
                .filter(|&it| it > 1e-9)
                .unwrap_or(0.0),
            Route::To(_) | Route::ByRule(..) => 0.0,
        }
    }
}

impl Plan {
    pub fn new(
        sources: Vec<SourcePlan>,
        stations: Vec<StationPlan>,
        (noun, unit): (String, &'static str),
        is_lone_station: bool,
    ) -> Plan {
        let priorities = departure_priorities(&stations);
        let has_patience = stations.iter().any(|station| station.patience.is_some());
        Plan {
            sources,
            stations,
            noun,
            unit,
            is_lone_station,
            priorities,
            has_patience,
            theory: OnceCell::new(),
        }
    }

    pub fn name(&self, station: u32) -> &str {
        &self.stations[station as usize].id
    }

    pub fn who(&self, customer: u64) -> String {
        format!("{} {customer}", self.noun)
    }

    pub fn theory(&self) -> &Theory {
        self.theory.get_or_init(|| Theory::of(self))
    }

    /// At one moment, servers are freed, then patience runs out, and then new customers come.
    #[inline(always)]
    pub(super) fn arrival_priority(&self) -> i16 {
        1 + i16::from(self.has_patience)
    }

    /// Keyed by the id, so that adding a station changes no other's draws.
    pub(super) fn stream(&self, seed: u32, purpose: Purpose, id: &str) -> Stream {
        let word = match purpose {
            _ if self.is_lone_station => {
                return Stream::new(seed, if purpose == Purpose::Gap { 1 } else { 2 });
            }
            Purpose::Gap => "gaps",
            Purpose::Batch => "batch",
            Purpose::Service => "service",
            Purpose::Patience => "patience",
            Purpose::Route => "route",
            Purpose::Order => "order",
        };
        Stream::named(seed, &format!("{word}:{id}"))
    }

    pub(super) fn typed_times(&self) -> impl Iterator<Item = f64> {
        let of_stations =
            self.stations.iter().flat_map(|it| it.patience.iter().chain([&it.service]));
        self.sources.iter().map(|it| &it.gaps).chain(of_stations).flat_map(Times::typed_values)
    }
}

/// Where departures can tie, those further downstream go first, to make room for those behind.
fn departure_priorities(stations: &[StationPlan]) -> Vec<i16> {
    fn height(stations: &[StationPlan], station: usize, heights: &mut [Option<i16>]) -> i16 {
        if heights[station].is_none() {
            // On a circle, the way back to this station counts for nothing.
            heights[station] = Some(-1);
            let below = stations[station]
                .route
                .targets()
                .into_iter()
                .map(|it| height(stations, it.0, heights))
                .max();
            heights[station] = Some(below.map_or(0, |it| it + 1));
        }
        heights[station].unwrap_or(0)
    }
    let mut heights = vec![None; stations.len()];
    let heights: Vec<i16> =
        (0..stations.len()).map(|station| height(stations, station, &mut heights)).collect();
    let (highest, can_tie) = (
        heights.iter().copied().max().unwrap_or(0),
        stations.iter().any(|it| it.service.is_typed()),
    );
    heights.into_iter().map(|height| if can_tie { height - highest } else { 0 }).collect()
}
