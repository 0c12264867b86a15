use super::ScenarioModel;
use crate::kernel::{Error, Outcome, Scheduler, Simulation, Stream};
use crate::models::network::routing::{
    DvSettings, ManualRoute, Protocol, Router, Routing, Settings,
};
use crate::models::network::{
    Command, Element, Event, FailureModel, LinkId, Network, NodeId, SourceId,
};
use crate::ns2::order;
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, FailureSpec, NetworkSpec, Scenario};
use std::collections::{BTreeMap, BTreeSet};

/// Stream 0 times the routing adverts, and a flow's stream is its id. Failures come after those.
const FIRST_FAILURE_STREAM: u64 = 1 << 32;

/// From a file's ids to the model's numbers. The scenario's check has shown that all exist.
struct Numbers<'a> {
    nodes: BTreeMap<&'a str, NodeId>,
    sources: BTreeMap<u32, SourceId>,
}

impl<'a> Numbers<'a> {
    fn of(spec: &'a NetworkSpec) -> Numbers<'a> {
        Numbers {
            nodes: spec.nodes.iter().map(|node| &*node.id).zip(NodeId::all()).collect(),
            sources: spec.flows.iter().map(|flow| flow.id).zip(SourceId::all()).collect(),
        }
    }

    /// Only those that one action needs, since each action of a run asks anew.
    fn for_action(spec: &'a NetworkSpec, action: &'a ActionKind) -> Numbers<'a> {
        let node = |id: &'a String| Some((id.as_str(), NodeId::new(spec.node_index(id)?)));
        let source =
            |id| Some((id, SourceId::new(spec.flows.iter().position(|flow| flow.id == id)?)));
        Numbers {
            nodes: action.nodes().iter().filter_map(node).collect(),
            sources: action.flow().and_then(source).into_iter().collect(),
        }
    }

    fn node(&self, id: &str) -> NodeId {
        self.nodes[id]
    }

    fn link(&self, network: &Network, from: &str, to: &str) -> Option<LinkId> {
        network.link_between(self.node(from), self.node(to))
    }

    fn command(&self, network: &Network, action: &ActionKind) -> Option<Command> {
        let link = |[from, to]: &[String; 2]| self.link(network, from, to);
        Some(match action {
            ActionKind::Start(flow) => Command::Start(self.sources[flow]),
            ActionKind::Stop(flow) => Command::Stop(self.sources[flow]),
            ActionKind::Note(text) => Command::Note(text.as_str().into()),
            ActionKind::FailLink(ends) => Command::Set(Element::Link(link(ends)?), false),
            ActionKind::RestoreLink(ends) => Command::Set(Element::Link(link(ends)?), true),
            ActionKind::FailNode(node) => Command::Set(Element::Node(self.node(node)), false),
            ActionKind::RestoreNode(node) => Command::Set(Element::Node(self.node(node)), true),
            ActionKind::Cost { link: ends, cost } => {
                let share = if network.link(link(ends)?).seat().is_some() { 0.5 } else { 1.0 };
                Command::Cost(link(ends)?, cost * share)
            }
            ActionKind::Ping([from, to]) => Command::Ping(self.node(from), self.node(to)),
            ActionKind::Insert { .. } | ActionKind::Cancel(_) | ActionKind::Reprioritise { .. } => {
                return None;
            }
        })
    }
}

impl Scenario {
    pub fn build_network(&self, spec: &NetworkSpec) -> Result<Simulation<Network>, Error> {
        let numbers = Numbers::of(spec);
        let mut network = Network::default();
        network.add_stream(Stream::new(self.seed, 0));
        super::links::add(&mut network, spec, self.seed, |link| {
            [&link.from, &link.to].map(|id| numbers.node(id))
        });
        super::flows::add(&mut network, &spec.flows, self.seed, |flow| {
            [&flow.from, &flow.to].map(|id| numbers.node(id))
        });
        network.arrange_outages_by(order::arrange_outage);
        for (spec, stream) in spec.failures.iter().zip(FIRST_FAILURE_STREAM..) {
            if let Some(failure) = self.failure(spec, stream, &numbers, &network) {
                network.add_failure(failure);
            }
        }
        let actions = spec.timeline.iter().map(|entry| &entry.action);
        count_announcements(
            &mut network,
            &numbers,
            actions.chain(self.actions.iter().map(|action| &action.kind)),
        );
        *network.routing_mut() = self.routing(spec, &numbers, &network);
        network.keep_series(spec.duration.value());
        let initial_events = spec.timeline.len() + spec.failures.len() + 2 * spec.nodes.len();
        self.simulation_of(network, initial_events, |network, scheduler| {
            for entry in &spec.timeline {
                if let Some(command) = numbers.command(network, &entry.action) {
                    scheduler.at(
                        entry.at.value(),
                        Event::At { command: network.add_command(command) },
                    )?;
                }
            }
            scheduler.at(
                spec.duration.value(),
                Event::At { command: network.add_command(Command::End) },
            )?;
            network.start(scheduler)
        })
    }

    fn failure(
        &self,
        spec: &FailureSpec,
        stream: u64,
        numbers: &Numbers,
        network: &Network,
    ) -> Option<FailureModel> {
        Some(FailureModel {
            element: match &spec.link {
                Some([a, b]) => Element::Link(numbers.link(network, a, b)?),
                None => Element::Node(numbers.node(spec.node.as_ref()?)),
            },
            start: spec.start.as_ref().map_or(0.0, Seconds::value),
            up_for: spec.up.value(),
            down_for: spec.down.value(),
            finish: spec.finish.as_ref().map_or(f64::INFINITY, Seconds::value),
            stream: spec.random.then(|| Stream::new(self.seed, stream)),
        })
    }

    fn routing(&self, network_spec: &NetworkSpec, numbers: &Numbers, network: &Network) -> Routing {
        let spec = &network_spec.routing;
        let mut routers = vec![Router::default(); network.nodes().len()];
        for choice in &spec.protocols {
            let listed: Option<BTreeSet<_>> = choice.nodes.as_ref().map(|ids| ids.iter().collect());
            for (router, node) in routers.iter_mut().zip(&network_spec.nodes) {
                if listed.as_ref().is_none_or(|listed| listed.contains(&node.id)) {
                    router.protocols.push((choice.protocol, choice.preference()));
                }
            }
        }
        for router in &mut routers {
            router.is_multipath = spec.multipath;
            if router.protocols.iter().any(|(protocol, _)| protocol.is_dynamic()) {
                router.protocols.push((Protocol::Direct, spec.direct_preference));
            }
        }
        for route in &spec.manual {
            let router = &mut routers[numbers.node(&route.node)];
            let manual =
                router.protocols.iter().find(|(protocol, _)| *protocol == Protocol::Manual);
            if let (Some(&(_, preference)), Some(link)) =
                (manual, numbers.link(network, &route.node, &route.via))
            {
                router.manual.push(ManualRoute {
                    destination: route.to.as_ref().map(|to| numbers.node(to)),
                    link,
                    preference: route.preference.unwrap_or(preference),
                    metric: route.metric,
                });
            }
        }
        for router in &mut routers {
            // The first of equal routes wins, and that should be the lowest neighbour's.
            router.manual.sort_by_key(|route| network.link(route.link).to);
        }
        let dv = DvSettings {
            interval: spec.dv.interval.value(),
            triggered: spec.dv.triggered,
            split_horizon: spec.dv.split_horizon,
            infinity: spec.dv.infinity,
        };
        Routing::new(
            Settings {
                seed: self.seed,
                ties: spec.ties,
                keeps_last_hop: spec.keep_last_hop,
                dv,
                ls_interval: Settings::LS_INTERVAL,
                script: None,
            },
            routers,
        )
    }
}

/// ns-2 writes each change of a link once for each of its failure models.
fn count_announcements<'a>(
    network: &mut Network,
    numbers: &Numbers,
    actions: impl Iterator<Item = &'a ActionKind>,
) {
    let element = |action| {
        if let Command::Set(element, _) = numbers.command(network, action)? {
            Some(element)
        } else {
            None
        }
    };
    let mut mentions = BTreeMap::new();
    for element in actions.filter_map(element).chain(network.failures().iter().map(|it| it.element))
    {
        *mentions.entry(element).or_insert(0) += 1;
    }
    for (element, count) in mentions {
        for link in network.outage(element).directions {
            network.link_mut(link).announcements += count;
        }
    }
}

impl ScenarioModel for Network {
    fn own_event(&mut self, label: &str) -> Event {
        Event::Own { command: self.add_command(Command::Note(label.into())) }
    }

    fn is_own(event: &Event) -> bool {
        matches!(event, Event::Own { .. })
    }

    fn perform(
        &mut self,
        scenario: &Scenario,
        action: &ActionKind,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        match scenario.command_for(self, action) {
            Some(command) => self.execute(command, scheduler),
            None => Ok(()),
        }
    }
}

impl Scenario {
    /// `network` must have been built from this scenario.
    pub fn command_for(&self, network: &Network, action: &ActionKind) -> Option<Command> {
        Numbers::for_action(self.network()?, action).command(network, action)
    }
}
