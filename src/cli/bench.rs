use super::{Outcome, event_sets, print};
use crate::kernel::{MAX_PENDING, SetKind};
use crate::models::hold::Increment;
use crate::player::benchmark::{Holds, hold};
use clap::{Subcommand, builder::TypedValueParser, value_parser};
use std::time::Instant;

#[derive(Subcommand)]
pub enum Benchmark {
    /// The hold model: each event schedules one successor, through the kernel's dispatch loop
    Hold {
        #[arg(long, default_value = "calendar", value_parser = event_sets())]
        scheduler: SetKind,
        /// How many events are pending throughout
        #[arg(long, value_name = "N", default_value = "10000", value_parser = value_parser!(u32).range(1..=MAX_PENDING as i64))]
        pending: u32,
        #[arg(long, value_name = "N", default_value = "2000000", value_parser = value_parser!(u64).range(1..1 << 47))]
        holds: u64,
        /// The distribution of the increments, which are drawn beforehand
        #[arg(long, default_value = "exponential", value_parser = increments())]
        increment: Increment,
        /// Print an object, which also holds the clock after the last hold
        #[arg(long)]
        json: bool,
    },
}

fn increments() -> impl TypedValueParser<Value = Increment> {
    let named =
        |name: String| Increment::ALL.into_iter().find(|it| it.name() == name).unwrap_or_default();
    clap::builder::PossibleValuesParser::new(Increment::ALL.map(Increment::name)).map(named)
}

pub fn run(&Benchmark::Hold { scheduler, pending, holds, increment, json }: &Benchmark) -> Outcome {
    let origin = Instant::now();
    let outcome =
        hold(scheduler, increment, pending as usize, holds, &|| origin.elapsed().as_secs_f64())?;
    if json {
        return print(&serde_json::json!(outcome).to_string());
    }
    let Holds { nanoseconds, comparisons, .. } = outcome;
    print(&format!(
        "pending={pending} comparisons_per_hold={comparisons:.2} ns_per_hold={nanoseconds:.1}"
    ))
}
