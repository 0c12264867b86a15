//! What `tickscope run` prints: sentences for a person, or the same figures as JSON.

use super::real_time::Lateness;
use crate::models::format::{count, duration, number, plural};
use crate::player::jobs::{Contender, Healing};
use crate::program::shortened;
use crate::results::{
    CellularResults, Flow, NetworkResults, ProgramResults, QueueResults, QueuesResults, Results,
    Summary, Task,
};
use serde_json::json;

pub struct Report {
    pub summary: Summary,
    pub comparison: Option<Vec<Contender>>,
    pub os_threads: Option<CellularResults>,
    pub lateness: Option<Lateness>,
}

impl Report {
    /// By way of a `Value`, which sorts the keys.
    pub fn json(&self) -> String {
        let mut object = json!(self.summary);
        if let Some(comparison) = &self.comparison {
            object["results"]["comparison"] = json!(comparison);
        }
        if let Some(results) = &self.os_threads {
            object["results"]["osThreads"] = json!(results);
        }
        if let Some(lateness) = &self.lateness {
            object["lateness"] = json!(lateness);
        }
        object.to_string()
    }

    pub fn text(&self) -> String {
        let Summary { events, time, fingerprint, results, .. } = &self.summary;
        let mut lines = vec![format!(
            "{} in {} {} of simulated time; fingerprint {fingerprint:016x}",
            plural(*events, "event"),
            clock(*time),
            match results {
                Results::Program(ProgramResults { unit, .. })
                | Results::Queues(QueuesResults { unit, .. }) => unit,
                _ => "s",
            },
        )];
        lines.extend(match results {
            Results::Network(results) => network(results),
            Results::Script(results) => network(&results.network),
            Results::Queue(results) => queue(results),
            Results::List(_) => Vec::new(),
            Results::Queues(results) => queues(results),
            Results::Program(results) => program(results),
            Results::Cellular(results) => cellular(results),
        });
        if let Some(results) = &self.os_threads {
            lines.push("on the operating system's threads:".to_owned());
            lines.extend(cellular(results).iter().map(|line| format!("  {line}")));
        }
        lines.extend(self.comparison.iter().flatten().map(contender));
        lines.extend(self.lateness.as_ref().map(lateness));
        lines.join("\n")
    }
}

fn network(NetworkResults { flows, routing, .. }: &NetworkResults) -> Vec<String> {
    let flow = |flow: &Flow| {
        let Flow { id, from, to, .. } = flow;
        let [sent, received, dropped] = [flow.sent, flow.received, flow.dropped].map(count);
        let delay = time(flow.mean_delay);
        format!(
            "flow {id}, {from} → {to}: {sent} sent, {received} received, {dropped} dropped, mean delay {delay}"
        )
    };
    let [messages, bytes] = [routing.messages, routing.bytes].map(count);
    let routing =
        (routing.messages > 0).then(|| format!("routing: {messages} messages, {bytes} bytes"));
    flows.iter().map(flow).chain(routing).collect()
}

fn queue(results: &QueueResults) -> Vec<String> {
    let (measured, formula) = (results.measured, results.formula.unwrap_or_default());
    vec![
        format!("{} served, {} turned away", count(results.served), count(results.turned_away)),
        format!("mean wait {} (formula: {})", time(measured.mean_wait), time(formula.mean_wait)),
        format!(
            "utilisation {} (formula: {})",
            share(measured.utilisation),
            share(formula.utilisation)
        ),
    ]
}

fn queues(results: &QueuesResults) -> Vec<String> {
    let beside = |measured: Option<f64>, formula: Option<f64>| {
        format!(
            "{}{}",
            share(measured),
            formula.map(|it| format!(" (formula: {})", number(it))).unwrap_or_default()
        )
    };
    let (arrived, left, inside) = (
        count(results.arrived),
        count(results.left),
        beside(results.mean_time, results.formula.mean_time),
    );
    let mut lines = vec![format!(
        "{arrived} arrived and {left} left; mean time inside, in {}: {inside}",
        results.unit
    )];
    for (id, station) in &results.stations {
        let [served, turned_away, gave_up] =
            [station.served, station.turned_away, station.gave_up].map(count);
        let (it, formula) = (station.measured, station.formula.unwrap_or_default());
        lines.push(format!(
            "{id}: {served} served, {turned_away} turned away, {gave_up} gave up. {}",
            station.theory
        ));
        lines.push(format!(
            "  mean wait {}, mean queue {}",
            beside(it.mean_wait, formula.mean_wait),
            beside(it.mean_queue, formula.mean_queue)
        ));
        lines.push(format!(
            "  utilisation {}, throughput {}",
            beside(it.utilisation, formula.utilisation),
            beside(it.throughput, formula.throughput)
        ));
    }
    lines.extend(results.warnings.iter().filter(|it| it.starts_with("Deadlock")).cloned());
    lines
}

fn program(results: &ProgramResults) -> Vec<String> {
    let observed = results.observed.iter().map(|(name, it)| {
        let [mean, deviation, min, max] = [it.mean, it.deviation, it.min, it.max].map(share);
        let (name, count) = (shortened(name, 200), plural(it.count, "observation"));
        format!("{name}: {count}, mean {mean}, deviation {deviation}, from {min} to {max}")
    });
    let state = results.state.iter().map(|(name, it)| {
        let [value, mean, min, max] = [it.value, it.mean, Some(it.min), Some(it.max)].map(share);
        format!("{name}: now {value}, mean over time {mean}, from {min} to {max}")
    });
    observed.chain(state).collect()
}

fn cellular(results: &CellularResults) -> Vec<String> {
    let engset = results.engset.map(|it| format!(" (Engset: {})", number(it)));
    let mut lines = vec![format!(
        "{} calls admitted; blocking {}{}, dropping {}",
        count(results.admitted),
        share(results.blocking),
        engset.unwrap_or_default(),
        share(results.dropping),
    )];
    if let Some(tasks) = &results.tasks {
        let [slices, rounds, locks, lost] =
            [tasks.slices, tasks.rounds, tasks.conflicts, results.lost_updates].map(count);
        lines.push(format!(
            "{slices} slices in {rounds} rounds; {locks} locks, {lost} lost updates"
        ));
        lines.extend(tasks.tasks.iter().map(task));
    }
    lines
}

fn task(task: &Task) -> String {
    let [executions, jobs, missed] = [task.executions, task.jobs, task.rounds_missed].map(count);
    let (name, share) = (&task.name, share(task.share));
    format!("{name}: share {share}, {executions} executions, {jobs} jobs, {missed} rounds missed")
}

fn contender(contender: &Contender) -> String {
    let healing = |healing| match healing {
        Healing::Seconds(seconds) => duration(seconds),
        Healing::Never => "never".to_owned(),
    };
    format!(
        "{}: converges in {} at the start and {} after a change; {} messages, {} bytes, {} dropped, mean delay {}",
        contender.name,
        healing(contender.from_start),
        contender.after_change.map_or("–".to_owned(), healing),
        count(contender.messages),
        count(contender.bytes),
        count(contender.dropped),
        time(contender.mean_delay),
    )
}

pub fn lateness(lateness: &Lateness) -> String {
    format!("lateness: median {}, worst {}", time(lateness.median), duration(lateness.worst))
}

/// In seconds, to the microsecond.
fn clock(seconds: f64) -> String {
    if seconds < 1e12 {
        format!("{seconds:.6}")
    } else {
        crate::models::format::general(seconds, 7)
    }
}

fn share(share: Option<f64>) -> String {
    share.map_or("–".to_owned(), number)
}

fn time(seconds: Option<f64>) -> String {
    seconds.map_or("–".to_owned(), duration)
}
