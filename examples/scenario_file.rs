//! Runs a scenario or an ns-2 script from a file, and reads its results.
//!
//! `cargo run --example scenario_file -- scenarios/two-flows.json`

use tickscope::results::{NetworkResults, Results};
use tickscope::{Error, Scenario};

fn main() -> Result<(), Error> {
    let path = std::env::args().nth(1).unwrap_or("scenarios/two-flows.json".to_owned());
    let scenario = Scenario::from_file(path)?;
    let summary = scenario.run()?;
    println!("{}: {} events in {} s", scenario.title(), summary.events, summary.time);

    match summary.results {
        Results::Network(network) => print_flows(&network),
        Results::Script(script) => print_flows(&script.network),
        Results::Queue(queue) => println!("mean wait: {:?} s", queue.measured.mean_wait),
        other => println!("{other:?}"),
    }
    Ok(())
}

fn print_flows(network: &NetworkResults) {
    for flow in &network.flows {
        println!("{} → {}: {} of {} packets arrived", flow.from, flow.to, flow.received, flow.sent);
    }
}
