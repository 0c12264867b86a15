//! Checkpoints, from which any moment of a run is got by replay.

use super::cursor::State;
use crate::player::present::Presentable;

/// What the checkpoints may take by their own estimate, which leaves room under 256 MB.
const BUDGET: usize = 192 << 20;
const MAX_CHECKPOINTS: usize = 1024;
const MIN_SPACING: u64 = 1024;
const WIDE_SPACING: u64 = 1 << 17;

struct Checkpoint<M: Presentable> {
    state: State<M>,
    bytes: usize,
}

impl<M: Presentable> Checkpoint<M> {
    fn events(&self) -> u64 {
        self.state.simulation.dispatched()
    }
}

/// In order, and the first is always the start.
pub struct History<M: Presentable> {
    checkpoints: Vec<Checkpoint<M>>,
    /// The size of the state when last measured.
    state_bytes: usize,
}

impl<M: Presentable> History<M> {
    pub fn new(start: State<M>) -> History<M> {
        let bytes = weigh(&start);
        History { checkpoints: vec![Checkpoint { state: start, bytes }], state_bytes: bytes }
    }

    pub fn bytes(&self) -> usize {
        self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum()
    }

    /// The last checkpoint that `is_early_enough`, or else the start.
    pub fn latest(&self, is_early_enough: impl Fn(&State<M>) -> bool) -> &State<M> {
        let count =
            self.checkpoints.partition_point(|checkpoint| is_early_enough(&checkpoint.state));
        &self.checkpoints[count.saturating_sub(1)].state
    }

    /// The count of events, after `events`, at which to offer the next checkpoint.
    ///
    /// The spacing is a power of two. It grows with the run at first, and with the state, so that
    /// copying stays a small part of running. Watched steps are slow anyway, so they get closer
    /// checkpoints, and so does a `destination`: a step back from either replays little.
    pub fn next_stop(&self, events: u64, destination: u64, is_watched: bool) -> u64 {
        let one_per =
            |bytes: u64| (self.state_bytes as u64 / bytes).max(MIN_SPACING).next_power_of_two();
        let close = one_per(2048);
        let spacing = if is_watched {
            close
        } else {
            one_per(32).max((events / 16).min(WIDE_SPACING).next_power_of_two())
        };
        let regular = (events / spacing + 1) * spacing;
        let near_destination = (destination / close).saturating_sub(1) * close;
        if near_destination > events { regular.min(near_destination) } else { regular }
    }

    /// Keeps a copy if there is room, and thins out the others to make it.
    pub fn offer(&mut self, state: &State<M>) {
        let events = state.simulation.dispatched();
        let Err(place) = self.checkpoints.binary_search_by_key(&events, Checkpoint::events) else {
            return;
        };
        self.state_bytes = weigh(state);
        if self.checkpoints[0].bytes + self.state_bytes > BUDGET {
            return;
        }
        let mut place = place;
        while self.bytes() + self.state_bytes > BUDGET || self.checkpoints.len() >= MAX_CHECKPOINTS
        {
            let spare = self.least_missed(events);
            self.checkpoints.remove(spare);
            place -= usize::from(spare < place);
        }
        self.checkpoints
            .insert(place, Checkpoint { state: state.clone(), bytes: self.state_bytes });
    }

    /// Forgets a future that will no longer happen.
    pub fn forget_after(&mut self, events: u64) {
        self.checkpoints.retain(|checkpoint| checkpoint.events() <= events);
    }

    /// The one whose loss leaves the smallest gap, for its distance from the present.
    fn least_missed(&self, present: u64) -> usize {
        let loss = |index: usize| {
            let here = self.checkpoints[index].events();
            let next =
                self.checkpoints.get(index + 1).map_or(here.max(present), Checkpoint::events);
            (next - self.checkpoints[index - 1].events()) as f64 / here.abs_diff(present) as f64
        };
        (1..self.checkpoints.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b))).unwrap_or(1)
    }
}

fn weigh<M: Presentable>(state: &State<M>) -> usize {
    size_of::<State<M>>() + state.simulation.scheduler().bytes() + state.simulation.model().bytes()
}
