//! What a network of queues has measured, beside what theory expects.

use super::measures::{Basis, counts};
use super::{Measure, Measured};
use crate::models::format::{listing, number};
use crate::models::queueing::theory::Formula;
use crate::models::queueing::{Queues, Times};
use crate::player::view::plots::Unit;
use crate::results::{
    QueueMeasures, QueueResults, QueuesResults, SourceResults, StationMeasures, StationResults,
    WholeFormula,
};
use crate::scenario::{QueuesSpec, Spec};

type Ratio = (f64, f64);

fn quotient((top, bottom): Ratio) -> Option<f64> {
    (bottom > 0.0).then(|| top / bottom)
}

/// In the order of [`Queues::ratios`].
fn as_measures(
    [mean_wait, utilisation, mean_queue, blocking, mean_present, throughput]: [Option<f64>; 6],
) -> StationMeasures {
    StationMeasures { mean_wait, mean_queue, mean_present, utilisation, throughput, blocking }
}

fn expected(it: &Formula) -> [Option<f64>; 6] {
    [
        Some(it.mean_wait),
        it.utilisation,
        Some(it.mean_queue),
        Some(it.blocking),
        Some(it.mean_present()),
        Some(it.throughput),
    ]
}

pub(super) fn lone_measures() -> Vec<Measure> {
    vec![
        Measure::new("meanWait", "Mean wait", Unit::Seconds),
        Measure::new("utilisation", "Utilisation", Unit::Count),
        Measure::new("meanQueue", "Mean queue length", Unit::Count),
        Measure::new("blocking", "Share turned away", Unit::Count),
    ]
}

/// Those of the whole, those of each station, and then the counts.
pub(super) fn network_measures(spec: &QueuesSpec) -> Vec<Measure> {
    let time = Unit::Time(spec.time_format());
    let count = |key: String, title: String| Measure {
        basis: Basis::Count,
        ..Measure::new(key, title, Unit::Count)
    };
    let mut all = Vec::new();
    if !spec.sources.is_empty() {
        all.extend([
            Measure::new("meanTime", "Mean time inside", time),
            Measure::new("meanPresent", "Mean number inside", Unit::Count),
        ]);
        all.extend([
            count("arrived".into(), "Arrived".into()),
            count("left".into(), "Left by the exit".into()),
        ]);
    }
    for id in spec.stations.iter().map(|it| &it.id) {
        let named =
            |(key, title): (&str, &str)| (format!("stations.{id}.{key}"), format!("{id}: {title}"));
        let ratios = [
            ("meanWait", "mean wait"),
            ("utilisation", "utilisation"),
            ("meanQueue", "mean queue"),
            ("blocking", "share turned away"),
            ("meanPresent", "mean present"),
            ("throughput", "throughput"),
        ];
        let unit = |place: usize| if place == 0 { time } else { Unit::Count };
        all.extend(
            ratios
                .map(named)
                .into_iter()
                .enumerate()
                .map(|(place, (key, title))| Measure::new(key, title, unit(place))),
        );
        all.extend(
            [("served", "served"), ("turnedAway", "turned away"), ("gaveUp", "gave up")]
                .map(named)
                .map(|(key, title)| count(key, title)),
        );
    }
    for id in spec.sources.iter().map(|it| &it.id) {
        let of = |(key, title)| {
            Measure::new(format!("sources.{id}.{key}"), format!("{id}: {title}"), time)
        };
        all.extend([("meanTime", "mean time inside"), ("meanWait", "mean wait outside")].map(of));
    }
    all
}

impl Queues {
    /// Each of a station's measures as a ratio of two running totals.
    fn ratios(&self, station: usize, now: f64) -> [Ratio; 6] {
        let (own, servers) = (&self.stations[station], self.plan.stations[station].servers);
        let [busy, waiting, _] = own.areas(now);
        [
            (own.total_wait, own.started as f64),
            (busy, if servers == usize::MAX { 0.0 } else { now * servers as f64 }),
            (waiting, now),
            (own.turned_away as f64, own.arrived as f64),
            (busy + waiting, now),
            (own.served as f64, now),
        ]
    }

    /// A lone station's file has always had formulas for M/M/c, M/M/c/K and M/D/1, and for no other.
    pub fn formula(&self, station: usize) -> Result<&Formula, &str> {
        let (planned, verdict) =
            (&self.plan.stations[station], self.plan.theory().stations[station].as_ref());
        if self.plan.is_lone_station
            && !planned.service.is_exponential()
            && planned.capacity != usize::MAX
            && verdict.is_ok()
        {
            return Err("with a capacity, the formulas here need exponential service times");
        }
        verdict.map_err(String::as_str)
    }

    pub fn lone_results(&self, now: f64) -> QueueResults {
        let measures = |[mean_wait, utilisation, mean_queue, blocking, ..]: [Option<f64>; 6]| {
            QueueMeasures { mean_wait, utilisation, mean_queue, blocking }
        };
        QueueResults {
            arrived: self.arrived,
            served: self.stations[0].served,
            turned_away: self.stations[0].turned_away,
            measured: measures(self.ratios(0, now).map(quotient)),
            formula: self.formula(0).ok().map(expected).map(measures),
        }
    }

    pub fn station_results(&self, station: usize, now: f64) -> StationResults {
        let (own, ratios, formula) =
            (&self.stations[station], self.ratios(station, now), self.formula(station));
        StationResults {
            served: own.served,
            turned_away: own.turned_away,
            gave_up: own.gave_up,
            measured: as_measures(ratios.map(quotient)),
            blocked: quotient((own.areas(now)[2], ratios[1].1)),
            formula: formula.ok().map(expected).map(as_measures),
            theory: formula
                .map_or_else(|why| format!("No formula applies: {why}."), |it| it.name.clone()),
        }
    }

    pub fn network_results(&self, now: f64) -> QueuesResults {
        let (plan, theory) = (&self.plan, self.plan.theory());
        let sources = plan.sources.iter().zip(&self.sources).map(|(planned, own)| {
            (
                planned.id.clone(),
                SourceResults {
                    arrived: own.arrived,
                    mean_time: quotient((own.left.1, own.left.0 as f64)),
                    mean_wait: quotient((own.gone_on.1, own.gone_on.0 as f64)),
                },
            )
        });
        QueuesResults {
            unit: plan.unit,
            arrived: self.arrived,
            left: self.left,
            mean_time: quotient((self.total_time, self.left as f64)),
            mean_present: self.inside.mean(now),
            formula: WholeFormula {
                mean_time: theory.mean_time,
                mean_present: theory.mean_present,
            },
            sources: sources.collect(),
            stations: plan
                .stations
                .iter()
                .enumerate()
                .map(|(place, it)| (it.id.clone(), self.station_results(place, now)))
                .collect(),
            warnings: self.overloads().into_iter().chain(self.deadlock()).collect(),
        }
    }

    pub fn overloads(&self) -> Vec<String> {
        let warning = |&(station, load): &(usize, f64)| {
            let name = if self.plan.is_lone_station {
                "The station"
            } else {
                &self.plan.stations[station].id
            };
            format!(
                "{name} is overloaded: it gets {}% of what it can serve, so the waiting grows for as long as customers come.",
                number((100.0 * load).round())
            )
        };
        self.plan.theory().overloaded.iter().take(3).map(warning).collect()
    }

    pub fn deadlock(&self) -> Option<String> {
        let names: Vec<String> =
            self.deadlocked().into_iter().map(|it| self.plan.stations[it].id.clone()).collect();
        (!names.is_empty()).then(|| {
            format!(
                "Deadlock: every server at {} is blocked by another of them, for good.",
                listing(&names)
            )
        })
    }
}

impl Measured for Queues {
    fn totals(&self, now: f64) -> Vec<Ratio> {
        if self.plan.is_lone_station {
            return self.ratios(0, now)[..4].into();
        }
        let count = |count: u64| (count as f64, 0.0);
        let whole = [
            (self.total_time, self.left as f64),
            self.inside.totals(now),
            count(self.arrived),
            count(self.left),
        ];
        let stations = self.stations.iter().enumerate().flat_map(|(place, own)| {
            self.ratios(place, now)
                .into_iter()
                .chain([own.served, own.turned_away, own.gave_up].map(count))
        });
        let sources = self
            .sources
            .iter()
            .flat_map(|it| [it.left, it.gone_on].map(|(count, total)| (total, count as f64)));
        whole
            .into_iter()
            .filter(|_| !self.sources.is_empty())
            .chain(stations)
            .chain(sources)
            .collect()
    }

    fn formulas(&self) -> Vec<Option<f64>> {
        let (theory, has_whole) =
            (self.plan.theory(), !self.plan.is_lone_station && !self.sources.is_empty());
        let whole =
            [theory.mean_time, theory.mean_present, None, None].into_iter().filter(|_| has_whole);
        let station = |place| {
            self.formula(place).map(expected).unwrap_or_default().into_iter().chain([None; 3])
        };
        whole.chain((0..self.stations.len()).flat_map(station)).collect()
    }

    fn remark(&self) -> Option<String> {
        let (station, _) = self.plan.theory().overloaded.first()?;
        let is_random = |times: &Times| matches!(times, Times::Random(_));
        let servers = if self.plan.is_lone_station {
            "the servers"
        } else {
            &self.plan.stations[*station].id
        };
        (!self.plan.is_lone_station
            || is_random(&self.plan.sources[0].gaps)
            || is_random(&self.plan.stations[0].service))
        .then(|| format!("{servers} cannot keep up, so waits grow with the length of the run"))
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        if let [only] = &self.stations[..] {
            return counts([
                ("Waiting", only.waiting as u64),
                ("In service", only.busy as u64),
                ("Served", only.served),
            ]);
        }
        let blocks = |station: &crate::models::queueing::StationPlan| {
            station.blocks && station.capacity != usize::MAX
        };
        let outside = self.plan.sources.iter().zip(&self.sources).filter(|(planned, _)| {
            planned.route.targets().iter().any(|it| blocks(&self.plan.stations[it.0]))
        });
        let outside = outside.take(3).map(|(planned, own)| {
            (format!("Waiting at {}", planned.id), own.outside.len().to_string())
        });
        let stations =
            self.plan.stations.iter().zip(&self.stations).take(8).flat_map(|(planned, own)| {
                let waiting = (planned.capacity > planned.servers)
                    .then(|| (format!("{} waiting", planned.id), own.waiting.to_string()));
                waiting.into_iter().chain([(format!("{} busy", planned.id), own.busy.to_string())])
            });
        outside.chain(stations).chain(counts([("Left", self.left)])).collect()
    }
}
