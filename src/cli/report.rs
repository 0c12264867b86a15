//! The results of a run for a person to read. `--json` has the same figures.

use crate::models::format::{clock, count, duration, number, plural};
use crate::scenario::Scenario;
use serde_json::Value;

pub fn describe(scenario: &Scenario, summary: &Value) -> String {
    let results = &summary["results"];
    let mut lines = vec![format!(
        "{} in {} s of simulated time; fingerprint {}",
        plural(summary["events"].as_u64().unwrap_or(0), "event"),
        clock(summary["time"].as_f64().unwrap_or(0.0)),
        text(&summary["fingerprint"]),
    )];
    for flow in items(&results["flows"]) {
        let [sent, received, dropped] =
            ["sent", "received", "dropped"].map(|field| whole(&flow[field]));
        let (id, from, to, delay) =
            (&flow["id"], text(&flow["from"]), text(&flow["to"]), time(&flow["meanDelay"]));
        lines.push(format!("flow {id}, {from} → {to}: {sent} sent, {received} received, {dropped} dropped, mean delay {delay}"));
    }
    if results["routing"]["messages"].as_u64().is_some_and(|messages| messages > 0) {
        lines.push(format!(
            "routing: {} messages, {} bytes",
            whole(&results["routing"]["messages"]),
            whole(&results["routing"]["bytes"])
        ));
    }
    if scenario.queue.is_some() {
        let formula = &results["formula"];
        lines.push(format!(
            "{} served, {} turned away",
            whole(&results["served"]),
            whole(&results["turnedAway"])
        ));
        lines.push(format!(
            "mean wait {} (formula: {})",
            time(&results["meanWait"]),
            time(&formula["meanWait"])
        ));
        lines.push(format!(
            "utilisation {} (formula: {})",
            share(&results["utilisation"]),
            share(&formula["utilisation"])
        ));
    }
    if scenario.cellular.is_some() {
        lines.extend(cellular(results));
    }
    if let Some(on_threads) = results.get("osThreads") {
        lines.push("on the operating system's threads:".to_owned());
        lines.extend(cellular(on_threads).iter().map(|line| format!("  {line}")));
    }
    for contender in items(&results["comparison"]) {
        let healing =
            |value: &Value| value.as_str().map_or_else(|| time(&value["seconds"]), str::to_owned);
        lines.push(format!(
            "{}: converges in {} at the start and {} after a change; {} messages, {} bytes, {} dropped, mean delay {}",
            text(&contender["name"]),
            healing(&contender["fromStart"]),
            healing(&contender["afterChange"]),
            whole(&contender["messages"]),
            whole(&contender["bytes"]),
            whole(&contender["dropped"]),
            time(&contender["meanDelay"]),
        ));
    }
    lines.extend(summary.get("lateness").map(lateness));
    lines.join("\n")
}

fn cellular(results: &Value) -> Vec<String> {
    let engset = results["engset"].as_f64().map(|it| format!(" (Engset: {})", number(it)));
    let mut lines = vec![format!(
        "{} calls admitted; blocking {}{}, dropping {}",
        whole(&results["admitted"]),
        share(&results["blocking"]),
        engset.unwrap_or_default(),
        share(&results["dropping"]),
    )];
    lines.extend(results.get("rounds").map(|rounds| {
        let [slices, conflicts, lost] =
            ["slices", "conflicts", "lostUpdates"].map(|it| whole(&results[it]));
        format!(
            "{slices} slices in {} rounds; {conflicts} locks, {lost} lost updates",
            whole(rounds)
        )
    }));
    lines.extend(items(&results["tasks"]).iter().map(|task| {
        let [executions, jobs, missed] =
            ["executions", "jobs", "roundsMissed"].map(|it| whole(&task[it]));
        let (name, share) = (text(&task["name"]), share(&task["share"]));
        format!(
            "{name}: share {share}, {executions} executions, {jobs} jobs, {missed} rounds missed"
        )
    }));
    lines
}

fn share(value: &Value) -> String {
    value.as_f64().map_or("–".to_owned(), number)
}

pub fn lateness(lateness: &Value) -> String {
    format!("lateness: median {}, worst {}", time(&lateness["median"]), time(&lateness["worst"]))
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn whole(value: &Value) -> String {
    count(value.as_u64().unwrap_or(0))
}

fn time(value: &Value) -> String {
    value.as_f64().map_or("–".to_owned(), duration)
}
