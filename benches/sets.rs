//! The default event set against the heap, on every pattern, distribution and size of the lab.

use std::{process::ExitCode, time::Instant};
use tickscope::kernel::{CalendarPolicy, SetKind};
use tickscope::unstable::models::hold::{Increment, Pattern};
use tickscope::unstable::player::lab::{Candidate, SIZES, Setup, Trial};

const ROUNDS: usize = 3;

/// The median over the rounds of the calendar's time divided by the heap's.
fn slowness(setup: &Setup, pending: u32) -> f64 {
    let origin = Instant::now();
    let seconds = |candidate| {
        let cost = setup.measure(Trial { candidate, pending }, &|| origin.elapsed().as_secs_f64());
        cost.map_or(f64::INFINITY, |cost| cost.seconds)
    };
    let mut ratios = [(); ROUNDS].map(|()| {
        seconds(Candidate::calendar(CalendarPolicy::SelfTuning))
            / seconds(Candidate::of(SetKind::Heap))
    });
    ratios.sort_by(f64::total_cmp);
    ratios[ROUNDS / 2]
}

fn main() -> ExitCode {
    println!("{:22}{}", "pending", SIZES.map(|size| format!("{size:>8}")).concat());
    let mut worst: f64 = 0.0;
    for pattern in [Pattern::Hold, Pattern::UpDown, Pattern::Shift] {
        for increment in Increment::ALL {
            let setup = Setup { pattern, increment, ..Setup::default() };
            let row = SIZES.map(|pending| slowness(&setup, pending));
            let name = format!("{pattern:?}, {}", increment.name());
            println!("{name:22}{}", row.map(|ratio| format!("{ratio:>8.2}")).concat());
            worst = row.into_iter().fold(worst, f64::max);
        }
    }
    println!("At worst the default set takes {worst:.2} times the heap's time. The target is 2.");
    ExitCode::from(u8::from(worst > 2.0))
}
