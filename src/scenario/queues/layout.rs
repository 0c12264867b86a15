//! Which nodes lead to which, and places for those that have none: from left to right, as customers go.

use super::QueuesSpec;
use std::collections::VecDeque;

/// From one column to the next, and from one row to the next.
const PITCH: (f64, f64) = (210.0, 150.0);
/// A longer chain goes on in a band beneath.
const MAX_COLUMNS: usize = 12;

impl QueuesSpec {
    /// The nodes that this one sends customers to.
    pub fn successors(&self, node: usize) -> Vec<usize> {
        let stations = self.node(node).1.ids().into_iter().filter_map(|id| self.station_index(id));
        stations.map(|station| self.sources.len() + station).collect()
    }

    pub(super) fn reached_from(&self, mut waiting: Vec<usize>) -> Vec<bool> {
        let mut is_reached = vec![false; self.node_count()];
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                waiting.extend(self.successors(node));
            }
        }
        is_reached
    }

    /// Whether some customer can come to a station from which no way leads to the exit.
    pub(super) fn has_trap(&self) -> bool {
        let (count, sources) = (self.node_count(), self.sources.len());
        let is_start = |&node: &usize| node < sources || self.stations[node - sources].present > 0;
        let (is_reached, next) = (
            self.reached_from((0..count).filter(is_start).collect()),
            (0..count).map(|it| self.successors(it)).collect::<Vec<_>>(),
        );
        let mut can_leave: Vec<bool> =
            (0..count).map(|node| self.node(node).1.exit_share() > 0.0).collect();
        while let Some(node) =
            (0..count).find(|&node| !can_leave[node] && next[node].iter().any(|&it| can_leave[it]))
        {
            can_leave[node] = true;
        }
        (0..count).any(|node| is_reached[node] && !can_leave[node])
    }

    /// Of each node.
    pub fn places(&self) -> Vec<(f64, f64)> {
        let given: Vec<_> =
            (0..self.node_count()).map(|node| self.node(node).3).map(|(x, y)| x.zip(y)).collect();
        if let Some(all) = given.iter().copied().collect() {
            return all;
        }
        let columns = self.columns();
        let in_column = |column: usize, before: usize| {
            columns[..before].iter().filter(|&&it| it == column).count() as f64
        };
        let tallest =
            columns.iter().map(|&column| in_column(column, columns.len())).fold(1.0, f64::max);
        // A picture is wider than it is high, so a tall network is stretched to suit.
        let widest = columns.iter().max().map_or(1.0, |&last| last as f64 + 0.85);
        let across =
            (3.2 * PITCH.1 * (tallest - 1.0) / widest).clamp(PITCH.0, 2.5 * PITCH.0).round();
        let place = |(node, &column): (usize, &usize)| {
            let row = in_column(column, node) - (in_column(column, columns.len()) - 1.0) / 2.0;
            let band = (column / MAX_COLUMNS) as f64 * (tallest + 0.3);
            given[node].unwrap_or((
                across * (column % MAX_COLUMNS) as f64,
                (PITCH.1 * (row + band)).round(),
            ))
        };
        columns.iter().enumerate().map(place).collect()
    }

    /// To the right of all else, level with those that lead to it. `None` if nothing does.
    pub fn exit_place(&self, places: &[(f64, f64)]) -> Option<(f64, f64)> {
        let leaves = |node: &usize| self.node(*node).1.exit_share() > 0.0;
        let heights: Vec<f64> =
            (0..self.node_count()).filter(leaves).map(|node| places[node].1).collect();
        let right =
            places.iter().map(|place| place.0).reduce(f64::max).filter(|_| !heights.is_empty())?;
        let ys = || places.iter().map(|place| place.1);
        let height = ys().fold(f64::MIN, f64::max) - ys().fold(f64::MAX, f64::min);
        Some((
            right + height.clamp(0.85 * PITCH.0, 2.0 * PITCH.0),
            heights.iter().sum::<f64>() / heights.len() as f64,
        ))
    }

    /// How many routes lie between each node and the nearest start.
    fn columns(&self) -> Vec<usize> {
        let mut columns = vec![None; self.node_count()];
        let mut waiting: VecDeque<(usize, usize)> =
            (0..self.sources.len()).map(|source| (source, 0)).collect();
        let unreached = usize::from(!self.sources.is_empty());
        while let Some((node, column)) = waiting
            .pop_front()
            .or_else(|| Some((columns.iter().position(Option::is_none)?, unreached)))
        {
            if columns[node].is_none() {
                columns[node] = Some(column);
                waiting.extend(self.successors(node).into_iter().map(|next| (next, column + 1)));
            }
        }
        columns.into_iter().flatten().collect()
    }
}
