//! The scheduler lab: why a calendar queue, by experiment.

mod race;
mod tuning;

use super::state::State;
use super::widgets::cached;
use super::worker::{Request, Worker};
use crate::player::lab::{Candidate, Cost, Setup, Trial};
use std::collections::VecDeque;
use yew::prelude::*;

#[derive(Default)]
pub struct Lab {
    pub is_open: bool,
    pub setup: Setup,
    results: Vec<(Trial, Option<Cost>)>,
    /// The first of these is running.
    waiting: VecDeque<Trial>,
    worker: Option<Worker>,
    /// Counts changes to the set-up.
    edition: u64,
}

impl Lab {
    pub fn open(&mut self, setup: Setup) {
        self.is_open = true;
        self.change(|old| *old = setup);
    }

    /// Results belong to the set-up that gave them, so they go with it.
    fn change(&mut self, change: impl FnOnce(&mut Setup)) {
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

    fn cancel(&mut self) {
        self.worker = None;
        self.waiting.clear();
    }

    /// Takes the result of the running trial, if there was one, and starts the next.
    fn go_on(&mut self, result: Option<Option<Cost>>) {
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

fn start(state: &mut State) {
    let lab = &mut state.lab;
    lab.results.clear();
    lab.waiting = lab.setup.trials().into();
    let hear = |state: &mut State, answer: Option<&str>| {
        state.lab.go_on(answer.map(|text| serde_json::from_str(text).ok().flatten()))
    };
    lab.worker = Worker::start(hear, give_up);
    if lab.worker.is_none() {
        give_up(state);
    }
}

fn give_up(state: &mut State) {
    state.lab.cancel();
    state.complain("The race stopped: the browser could not run its background worker.".to_owned());
}

pub fn view(state: &State) -> Html {
    html! {
        <main class="lab">
            <section class="card">{ race::view(state) }</section>
            <section class="card">{ cached(state.lab.edition, tuning::view) }</section>
        </main>
    }
}
