//! What a step back costs, as a share of running there from the start, and what history weighs.
//!
//! The long runs each go in a process of their own, whose peak memory is read from `/proc`.

use std::{env, fs, process::Command, process::ExitCode, time::Instant};
use tickscope::unstable::player::{Batch, Player, Target};
use tickscope::unstable::scenario::generate::{self, Shape};
use tickscope::unstable::scenario::units::Seconds;
use tickscope::unstable::scenario::{NetworkSpec, Scenario};
use tickscope::{kernel::Time, unstable::models::network::routing::Protocol};

const MILLION: u64 = 1_000_000;
const WORKLOADS: [&str; 5] = ["queue", "network", "distance vector", "hold 10,000", "hold 100,000"];

fn scenario(name: &str) -> Scenario {
    let hold = |count: u32| {
        format!(r#""list": {{"random": {{"count": {count}, "mean": 1, "hold": true}}}}"#)
    };
    let model = match name {
        "queue" => r#""queue": {"arrivals": {"exponential": 1}, "service": {"exponential": 0.8}, "duration": 1e12}"#.to_owned(),
        "hold 10,000" => hold(10_000),
        "hold 100,000" => hold(100_000),
        _ => r#""network": {}"#.to_owned(),
    };
    let mut scenario = Scenario::from_json(&format!(r#"{{"tickscope": 1, {model}}}"#)).unwrap();
    if let Some(network) = scenario.network_mut() {
        *network = generate::network(Shape::Grid, 100, 1, &NetworkSpec::default()).unwrap();
        network.duration = Seconds::of(1e6, "s");
        network.use_only(if name == "network" {
            Protocol::Static
        } else {
            Protocol::DistanceVector
        });
        for flow in 0..50 {
            let [from, to] =
                [7 * flow, 13 * flow + 55].map(|node| network.nodes[node % 100].id.clone());
            network.add_flow(&from, &to);
        }
    }
    scenario
}

fn seconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64()
}

fn travel(player: &mut Player, events: u64) {
    player.go_to(Target::event(events));
    player.settle();
    assert_eq!(player.position().events, events);
}

/// The median and the worst of first steps back from 40 moments just past a million events. The
/// run that they are held against keeps no checkpoints.
fn step_back(name: &str) -> (f64, f64) {
    let mut batch = Batch::new(scenario(name).into()).unwrap();
    let straight = seconds(|| assert!(batch.advance(MILLION, Time::MAX, None)));
    let mut player = Player::new(scenario(name)).unwrap();
    let mut shares: Vec<f64> = (0..40)
        .map(|index| {
            let here = MILLION + 7_919 * index;
            // Played there, not aimed at: aiming leaves a checkpoint just short of the target.
            let ahead = here - player.position().events;
            (0..ahead).for_each(|_| player.step());
            seconds(|| travel(&mut player, here - 1)) / straight
        })
        .collect();
    shares.sort_by(f64::total_cmp);
    (shares[shares.len() / 2], shares[shares.len() - 1])
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: f64 = status
        .lines()
        .find(|line| line.starts_with("VmHWM"))?
        .split_whitespace()
        .nth(1)?
        .parse()
        .ok()?;
    Some(kilobytes / 1024.0)
}

/// Prints how far the peak memory grows over a hundred million events, with jumps back.
fn weigh(name: &str) {
    let mut player = Player::new(scenario(name)).unwrap();
    let before = peak_megabytes();
    for events in [100 * MILLION, 37 * MILLION, 5 * MILLION, 90 * MILLION] {
        travel(&mut player, events);
    }
    let estimate = player.history_bytes() as f64 / f64::from(1 << 20);
    println!("{}", before.zip(peak_megabytes()).map_or(estimate, |(before, after)| after - before));
}

fn main() -> ExitCode {
    if let Some(name) = env::args().nth(1).filter(|name| WORKLOADS.contains(&&**name)) {
        weigh(&name);
        return ExitCode::SUCCESS;
    }
    println!("{:18}{:>18}{:>18}{:>14}", "workload", "step back, median", "worst", "history");
    let mut is_met = true;
    for name in WORKLOADS {
        let (median, worst) = step_back(name);
        let child = Command::new(env::current_exe().unwrap()).arg(name).output().unwrap();
        let megabytes: f64 = String::from_utf8_lossy(&child.stdout).trim().parse().unwrap();
        println!("{name:18}{:>17.2}%{:>17.2}%{megabytes:>11.0} MB", 100.0 * median, 100.0 * worst);
        is_met &= worst < 0.02 && megabytes < 256.0;
    }
    println!("The targets, 2% and 256 MB, are {}.", if is_met { "met" } else { "NOT met" });
    ExitCode::from(u8::from(!is_met))
}
