//! The editor's operations. Each keeps the references between a network's parts whole.

use super::units::Seconds;
use super::{
    ActionKind, FlowSpec, LanSpec, LinkSpec, NetworkSpec, NodeSpec, ProtocolSpec, Scenario,
    TimelineEntry,
};
use crate::models::network::routing::Protocol;
use std::collections::BTreeSet;

impl Scenario {
    /// Whether the two make the same run, with the same names in it. They may differ in their
    /// titles, in where nodes are drawn and in how they are played.
    pub fn runs_like(&self, other: &Scenario) -> bool {
        self.stripped(false) == other.stripped(false)
    }

    /// The same, but nodes may have other names too.
    pub fn runs_like_renamed(&self, other: &Scenario) -> bool {
        self.stripped(true) == other.stripped(true)
    }

    /// With only what decides its run.
    pub fn stripped(&self, of_names: bool) -> Scenario {
        let mut bare = Scenario::new("", self.model.clone());
        (bare.seed, bare.actions) = (self.seed, self.actions.clone());
        bare.spec_mut().forget_appearance(of_names);
        bare
    }

    /// Moves what was done by hand onto the timeline, so that it survives a change after which its
    /// counts of events would mean nothing. Actions on the user's own events cannot, and go.
    pub fn pin_actions(&mut self) {
        let actions = std::mem::take(&mut self.actions)
            .into_iter()
            .filter(|action| !action.kind.is_on_own_event());
        if let Some(network) = self.network_mut() {
            let entries = actions.map(|action| TimelineEntry {
                at: Seconds::of(action.time.seconds(), "s"),
                action: action.kind,
            });
            network.timeline.extend(entries);
        }
    }
}

impl NetworkSpec {
    pub(super) fn node_index(&self, id: &str) -> Option<usize> {
        self.nodes.iter().position(|node| node.id == id)
    }

    pub fn name_of<'a>(&'a self, id: &'a str) -> &'a str {
        self.node_index(id).map_or(id, |index| self.nodes[index].name())
    }

    /// The LAN at either end of the link.
    pub fn lan_of(&self, link: &LinkSpec) -> Option<&LanSpec> {
        let mut lans = self.nodes.iter().filter(|node| node.lan.is_some());
        lans.find(|node| node.id == link.from || node.id == link.to)?.lan.as_ref()
    }

    /// Adds a LAN with no members yet.
    pub fn add_lan(&mut self, place: (f64, f64)) {
        let is_free =
            |name: &String| self.nodes.iter().all(|it| it.id != *name && it.name() != name);
        let name =
            ["LAN".to_owned()].into_iter().chain((2..).map(|it| format!("LAN {it}"))).find(is_free);
        self.add_node(place);
        if let Some((node, name)) = self.nodes.last_mut().zip(name) {
            (node.id, node.lan) = (name, Some(LanSpec::default()));
        }
    }

    /// Where a node is drawn. Those without coordinates stand on a circle.
    pub fn position(&self, index: usize) -> (f64, f64) {
        match self.nodes[index] {
            NodeSpec { x: Some(x), y: Some(y), .. } => (x, y),
            _ => super::generate::on_circle(index, self.nodes.len()),
        }
    }

    /// Adds a node with the first free name of A to Z, AA, AB and so on, and returns its id.
    pub fn add_node(&mut self, (x, y): (f64, f64)) -> String {
        let taken: BTreeSet<&str> =
            self.nodes.iter().flat_map(|node| [&node.id, node.name()]).collect();
        let id = (0..).map(letters).find(|name| !taken.contains(&**name)).unwrap_or_default();
        self.nodes.push(NodeSpec {
            id: id.clone(),
            name: None,
            x: Some(x.round()),
            y: Some(y.round()),
            lan: None,
        });
        id
    }

    pub fn rename_node(&mut self, index: usize, name: &str) {
        let node = &mut self.nodes[index];
        node.name = Some(name.trim().to_owned()).filter(|name| *name != node.id);
    }

    pub fn remove_node(&mut self, id: &str) {
        self.nodes.retain(|node| node.id != id);
        self.links.retain(|link| link.from != id && link.to != id);
        let flows = self.flows.iter().filter(|flow| flow.from == id || flow.to == id);
        for flow in flows.map(|flow| flow.id).collect::<Vec<_>>() {
            self.remove_flow(flow);
        }
        self.timeline.retain(|entry| entry.action.nodes().iter().all(|node| node != id));
        self.failures.retain(|failure| failure.nodes().all(|node| node != id));
        self.routing
            .manual
            .retain(|route| route.node != id && route.via != id && route.to.as_deref() != Some(id));
        for nodes in self.routing.protocols.iter_mut().filter_map(|choice| choice.nodes.as_mut()) {
            nodes.retain(|node| node != id);
        }
    }

    pub fn remove_link(&mut self, a: &str, b: &str) {
        let gone = LinkSpec::new(a, b);
        let spares = |ends: Option<&[String; 2]>| ends.is_none_or(|[a, b]| !gone.joins(a, b));
        self.links.retain(|link| !link.joins(a, b));
        self.timeline.retain(|entry| spares(entry.action.link()));
        self.failures.retain(|failure| spares(failure.link.as_ref()));
        self.routing.manual.retain(|route| !gone.joins(&route.node, &route.via));
    }

    /// Adds a steady flow that starts at time zero, and returns its id.
    pub fn add_flow(&mut self, from: &str, to: &str) -> u32 {
        let taken: BTreeSet<u32> = self.flows.iter().map(|flow| flow.id).collect();
        let id = (1..).find(|id| !taken.contains(id)).unwrap_or(1);
        self.flows.push(FlowSpec {
            interval: Some(Seconds::of(10.0, "ms")),
            ..FlowSpec::new(id, from, to)
        });
        self.set_time_of(ActionKind::Start(id), Some(Seconds::of(0.0, "s")));
        id
    }

    pub fn remove_flow(&mut self, id: u32) {
        self.flows.retain(|flow| flow.id != id);
        self.timeline.retain(|entry| entry.action.flow() != Some(id));
    }

    /// When the timeline first does this.
    pub fn time_of(&self, action: &ActionKind) -> Option<&Seconds> {
        self.timeline.iter().find(|entry| entry.action == *action).map(|entry| &entry.at)
    }

    /// Moves, adds or removes the first timeline entry that does this.
    pub fn set_time_of(&mut self, action: ActionKind, time: Option<Seconds>) {
        match (self.timeline.iter().position(|entry| entry.action == action), time) {
            (Some(index), Some(at)) => self.timeline[index].at = at,
            (Some(index), None) => drop(self.timeline.remove(index)),
            (None, Some(at)) => self.timeline.push(TimelineEntry { at, action }),
            (None, None) => {}
        }
    }

    /// Runs this protocol, and no other, on every node.
    pub fn use_only(&mut self, protocol: Protocol) {
        self.routing.protocols = vec![ProtocolSpec::everywhere(protocol)];
    }

    /// Starts or stops running a protocol on some nodes.
    pub fn set_protocol_on(&mut self, protocol: Protocol, nodes: &[String], is_on: bool) {
        let protocols = &mut self.routing.protocols;
        let index =
            protocols.iter().position(|choice| choice.protocol == protocol).unwrap_or_else(|| {
                protocols.push(ProtocolSpec {
                    protocol,
                    nodes: Some(Vec::new()),
                    preference: None,
                });
                protocols.len() - 1
            });
        let runs_it =
            |id: &&String| if nodes.contains(id) { is_on } else { protocols[index].covers(id) };
        let running: Vec<String> =
            self.nodes.iter().map(|node| &node.id).filter(runs_it).cloned().collect();
        if running.is_empty() {
            protocols.remove(index);
        } else {
            protocols[index].nodes = (running.len() < self.nodes.len()).then_some(running);
        }
    }
}

/// 0 is A, 25 is Z, 26 is AA.
pub(super) fn letters(index: usize) -> String {
    let prefix = if index < 26 { String::new() } else { letters(index / 26 - 1) };
    format!("{prefix}{}", char::from(b'A' + (index % 26) as u8))
}
