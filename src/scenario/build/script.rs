use super::ScenarioModel;
use crate::kernel::{Error, Simulation};
use crate::models::network::{self, Command};
use crate::ns2::{Event, Launch, Script};
use crate::runtime::{Disk, Files};
use crate::scenario::layout::{self, Edge};
use crate::scenario::{Scenario, ScriptSpec};
use std::rc::Rc;

impl Scenario {
    /// The set-up has run for one slice. A long one leaves the simulation suspended.
    pub fn build_script(
        &self,
        spec: &ScriptSpec,
        disk: Option<Rc<dyn Disk>>,
    ) -> Result<Simulation<Script>, Error> {
        let files = Files::new(disk, spec.files.clone(), &spec.input);
        let launch = Launch {
            name: &spec.name,
            text: &spec.text,
            arguments: &spec.arguments,
            seed: self.seed,
            files,
        };
        self.simulation_of(Script::new(launch), 0, |script, scheduler| {
            script.work(scheduler);
            Ok(())
        })
    }
}

impl ScriptSpec {
    /// Where the nodes that the script has made are drawn, but for those that have been dragged.
    pub fn arrange(script: &Script) -> Vec<(f64, f64)> {
        let (network, angles) = (script.network(), &script.world.drawing().angles);
        let edge = |id| {
            let link = network.link(id);
            let angle =
                angles.get(&id).copied().or(angles.get(&link.reverse).map(|back| back + 180.0));
            Edge { ends: (link.from.index(), link.to.index()), angle }
        };
        let edges: Vec<Edge> =
            network.forward_links().map(edge).filter(|edge| edge.ends.0 != edge.ends.1).collect();
        layout::arrange(network.nodes().len(), &edges)
    }
}

impl ScenarioModel for Script {
    fn own_event(&mut self, label: &str) -> Event {
        network::Event::Own { command: self.add_command(Command::Note(label.into())) }.into()
    }

    fn is_own(event: &Event) -> bool {
        matches!(event, Event::Network(network::Event::Own { .. }))
    }
}
