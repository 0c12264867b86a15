//! The scheduler lab's set-up, and its race.

use crate::player::Request;
use crate::player::lab::{Candidate, Cost, Setup, Trial};
use crate::ui::browser::worker::Worker;
use std::collections::VecDeque;

#[derive(Default)]
pub struct Lab {
    pub is_open: bool,
    pub setup: Setup,
    pub results: Vec<(Trial, Option<Cost>)>,
    /// The first of these is running.
    pub waiting: VecDeque<Trial>,
    pub worker: Option<Worker>,
    /// Counts changes to the set-up.
    pub edition: u64,
}

impl Lab {
    pub fn open(&mut self, setup: Setup) {
        self.is_open = true;
        self.change(|old| *old = setup);
    }

    /// Results belong to the set-up that gave them, so they go with it.
    pub fn change(&mut self, change: impl FnOnce(&mut Setup)) {
        let before = self.setup.clone();
        change(&mut self.setup);
        if self.setup != before {
            // The sliders shape only the fixed calendar, so the other results still hold.
            let is_reshaped =
                Setup { buckets: before.buckets, width: before.width, ..self.setup.clone() }
                    == before;
            self.cancel();
            self.results.retain(|(trial, _)| is_reshaped && trial.candidate != Candidate::FIXED);
            self.edition += 1;
        }
    }

    pub fn cancel(&mut self) {
        self.worker = None;
        self.waiting.clear();
    }

    /// Takes the result of the running trial, if there was one, and starts the next.
    pub fn go_on(&mut self, result: Option<Option<Cost>>) {
        if let Some((cost, trial)) = result.and_then(|cost| Some((cost, self.waiting.pop_front()?)))
        {
            self.results.push((trial, cost));
            // What is cut off at one size would be at every larger one.
            self.waiting.retain(|later| cost.is_some() || later.candidate != trial.candidate);
        }
        match (self.waiting.front(), &self.worker) {
            (Some(&trial), Some(worker)) => {
                worker.ask(&Request::Trial(self.setup.clone().into(), trial))
            }
            _ => self.cancel(),
        }
    }
}
