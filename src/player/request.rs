//! The work that the page hands to its web workers, as JSON each way.

use super::lab::{Setup, Trial};
use super::marking::{self, Submission};
use super::randomness::{column::Choices, fit::Fitting};
use super::{benchmark, experiment::Order};
use crate::kernel::SetKind;
use crate::models::hold::Increment;
use crate::scenario::Scenario;
use serde::{Deserialize, Serialize};
use serde_json::to_string;

#[derive(Serialize, Deserialize)]
pub enum Request {
    Trial(Box<Setup>, Trial),
    Replication(Box<Order>),
    Fit(String, Choices),
    /// The assignment as it was set, and the work.
    Mark(Box<Scenario>, Submission),
    /// These two are for benches/peers.mjs, which so times the page's own code.
    Hold {
        pending: usize,
        holds: u64,
    },
    Run(String),
}

impl Request {
    /// Empty if `text` is no request. The clock reads seconds.
    pub fn answer(text: &str, clock: &dyn Fn() -> f64) -> String {
        let answer = serde_json::from_str(text).and_then(|request| match request {
            Request::Trial(setup, trial) => to_string(&setup.measure(trial, clock)),
            Request::Replication(order) => to_string(&order.run()),
            Request::Fit(text, choices) => to_string(&Fitting::of(&text, choices)),
            Request::Mark(set, submission) => to_string(&marking::mark(&set, &submission)),
            Request::Hold { pending, holds } => {
                let (set, increment) = (SetKind::default(), Increment::Exponential);
                to_string(&benchmark::hold(set, increment, pending, holds, clock))
            }
            Request::Run(text) => to_string(&benchmark::run(&text, clock)),
        });
        answer.unwrap_or_default()
    }
}
