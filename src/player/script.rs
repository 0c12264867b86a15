//! What the player adds for an ns-2 script: its picture, its plots and its choice of scheduler.

use super::view::plots::Plot;
use super::view::xgraph::{self, data_sets};
use super::{ModelRef, Player};
use crate::ns2::{Graph, RequestedScheduler, Script};
use crate::scenario::{Pace, Scenario, ScriptSpec};
use std::rc::Rc;

/// The places that were worked out, and for how many links and directions.
pub(super) type Layout = ((usize, usize), Rc<[(f64, f64)]>);

impl Scenario {
    /// Takes over what the script asked for with `use-scheduler`.
    pub fn use_scheduler(&mut self, request: RequestedScheduler) {
        match request {
            RequestedScheduler::Set(kind) => self.event_set.kind = kind,
            RequestedScheduler::RealTime => {
                (self.playback.pace, self.playback.speed) = (Pace::RealTime, 1.0)
            }
        }
    }
}

impl Player {
    pub fn script(&self) -> Option<&Script> {
        if let ModelRef::Script(script) = self.model() { Some(script) } else { None }
    }

    /// Whether a script is in the middle of its set-up or of a long at-event.
    pub fn is_busy(&self) -> bool {
        self.run.is_busy()
    }

    /// For a script that is new or has changed. A saved scenario keeps its user's choices.
    pub fn heed_script(&mut self) {
        self.heeds_script = true;
        self.obey_script();
    }

    pub(super) fn obey_script(&mut self) {
        if !self.run.is_busy()
            && std::mem::take(&mut self.heeds_script)
            && let Some(request) =
                self.script().and_then(|script| script.world.requested_scheduler())
        {
            Rc::make_mut(&mut self.scenario).use_scheduler(request);
            self.run.use_set(self.scenario.set_kind());
        }
    }

    /// Where each node is drawn.
    pub fn places(&self) -> Vec<(f64, f64)> {
        if let Some(spec) = self.scenario.queues() {
            return spec.places();
        }
        let (Some(script), Some(spec)) = (self.script(), self.scenario.script()) else {
            let specs = self.scenario.network().into_iter();
            return specs
                .flat_map(|spec| (0..spec.nodes.len()).map(|node| spec.position(node)))
                .collect();
        };
        let (network, mut layout) = (script.network(), self.script_layout.borrow_mut());
        let stamp = (network.links().len(), script.world.drawing().angles.len());
        if self.is_busy() && layout.1.len() != network.nodes().len() {
            // The network is still growing, and a large one is costly to lay out.
            let place = |node| crate::scenario::generate::on_circle(node, network.nodes().len());
            return (0..network.nodes().len()).map(place).collect();
        }
        if (layout.0 != stamp && !self.is_busy()) || layout.1.len() != network.nodes().len() {
            *layout = (stamp, ScriptSpec::arrange(script).into());
        }
        (0..)
            .zip(layout.1.iter())
            .map(|(node, place)| *spec.places.get(&node).unwrap_or(place))
            .collect()
    }

    /// What `exec xgraph` asked for, and the files that it names but that have no points.
    pub fn graph(&self, graph: &Graph) -> (Plot, Vec<String>) {
        let (mut lines, mut missing) = (Vec::new(), Vec::new());
        for name in &graph.files {
            let mut files =
                self.script().into_iter().flat_map(|script| script.interp.files.written());
            let given =
                || self.scenario.script()?.files.get(name).map(|text| data_sets(name, text));
            let found = files
                .find(|(path, _)| path == name)
                .map(|(_, file)| file.with_text(|text| data_sets(name, text)));
            match found.or_else(given).filter(|sets| !sets.is_empty()) {
                Some(sets) => lines.extend(sets),
                None => missing.push(name.clone()),
            }
        }
        let title = match (&*graph.title, &graph.y_title) {
            ("", y_title) => y_title.clone().unwrap_or_else(|| "xgraph".to_owned()),
            (title, Some(y_title)) => format!("{title}: {y_title}"),
            (title, None) => title.to_owned(),
        };
        (xgraph::plot(&title, graph.x_title.clone(), lines), missing)
    }
}
