//! The checks on a network: its limits, and that every name refers to something.

use super::check::{Checked, check_period, check_text, require};
use super::units::quoted;
use super::{
    ActionKind, FailureSpec, FlowKind, FlowSpec, LinkSpec, NetworkSpec, Problem, RoutingSpec,
};
use crate::models::network::{MAX_LINKS, MAX_NODES, lan::MAX_BIT_TIMES};
use std::collections::BTreeSet;

const MAX_FLOWS: usize = 20_000;
const MAX_NAME: usize = 60;

/// The ids in a network.
#[derive(Default)]
pub(super) struct Names<'a> {
    nodes: BTreeSet<&'a str>,
    lans: BTreeSet<&'a str>,
    links: BTreeSet<[&'a str; 2]>,
    flows: BTreeSet<u32>,
}

impl<'a> Names<'a> {
    pub fn checked(network: &'a NetworkSpec) -> Result<Names<'a>, Problem> {
        let at = |field: &'static str| move || format!("network.{field}");
        require(network.nodes.len() <= MAX_NODES, at("nodes"), "the limit is 2,000 nodes")?;
        require(network.links.len() <= MAX_LINKS, at("links"), "the limit is 20,000 links")?;
        require(network.flows.len() <= MAX_FLOWS, at("flows"), "the limit is 20,000 flows")?;
        require(
            network.failures.len() <= MAX_LINKS,
            at("failures"),
            "the limit is 20,000 failure models",
        )?;
        check_period(&network.duration, at("duration"))?;
        let mut names = Names::default();
        let mut shown = BTreeSet::new();
        for (index, node) in network.nodes.iter().enumerate() {
            let place = || format!("network.nodes[{index}]");
            for name in [&node.id, node.name()] {
                require(!name.trim().is_empty(), place, "a node needs a name")?;
                require(
                    name.chars().count() <= MAX_NAME,
                    place,
                    "a name has at most 60 characters",
                )?;
                require(!name.contains(char::is_control), place, "a name is one line of text")?;
            }
            if !names.nodes.insert(&node.id) || !shown.insert(node.name()) {
                return Err(Problem::new(
                    place(),
                    format!("another node is called {}", quoted(node.name())),
                ));
            }
            require(
                [node.x, node.y].iter().flatten().all(|v| v.abs() <= 1e7),
                place,
                "x and y must be within ±10,000,000",
            )?;
            if let Some(lan) = &node.lan {
                names.lans.insert(&node.id);
                require(
                    lan.bandwidth.value() >= 1e-3,
                    place,
                    "the bandwidth must be more than zero",
                )?;
                require(
                    lan.propagation() * lan.bandwidth.value() <= MAX_BIT_TIMES * (1.0 + 1e-9),
                    place,
                    "a LAN's delay is at most the time of 96 bits, which is 9.6 µs at 10 Mb/s",
                )?;
            }
        }
        for (index, link) in network.links.iter().enumerate() {
            names.add_link(link, || format!("network.links[{index}]"))?;
        }
        for (index, flow) in network.flows.iter().enumerate() {
            names.add_flow(flow, || format!("network.flows[{index}]"))?;
        }
        for (index, entry) in network.timeline.iter().enumerate() {
            let place = || format!("network.timeline[{index}]");
            require(
                !entry.action.is_on_own_event(),
                place,
                "this can only be done by hand, under “actions”",
            )?;
            names.check_action(&entry.action, place)?;
        }
        for (index, failure) in network.failures.iter().enumerate() {
            names.check_failure(failure, || format!("network.failures[{index}]"))?;
        }
        names.check_routing(&network.routing)?;
        Ok(names)
    }

    pub fn check_action(&self, action: &ActionKind, place: impl Fn() -> String + Copy) -> Checked {
        action.nodes().iter().try_for_each(|node| self.check_node(node, place))?;
        action.link().map(|[a, b]| self.check_link(a, b, place)).transpose()?;
        match action {
            ActionKind::Start(flow) | ActionKind::Stop(flow) => {
                require(self.flows.contains(flow), place, &format!("there is no flow {flow}"))
            }
            ActionKind::Note(text) => check_text(text, place),
            ActionKind::Cost { cost, .. } => check_cost(*cost, place),
            ActionKind::Ping([from, to]) => {
                self.check_ends([from, to], place)?;
                require(from != to, place, "a ping needs two different nodes")
            }
            _ => Ok(()),
        }
    }

    fn add_link(&mut self, link: &'a LinkSpec, place: impl Fn() -> String + Copy) -> Checked {
        self.check_node(&link.from, place)?;
        self.check_node(&link.to, place)?;
        require(link.from != link.to, place, "a link joins two different nodes")?;
        require(
            self.links.insert(ordered(&link.from, &link.to)),
            place,
            "these two nodes are linked already",
        )?;
        require(
            link.bandwidth_back.iter().chain([&link.bandwidth]).all(|rate| rate.value() >= 1e-3),
            place,
            "the bandwidth must be more than zero",
        )?;
        for limit in link.queue_back.iter().chain([&link.queue]) {
            require(
                (1..=1_000_000).contains(limit),
                place,
                "the queue limit must be from 1 to 1,000,000",
            )?;
        }
        let lans =
            [&link.from, &link.to].into_iter().filter(|it| self.lans.contains(it.as_str())).count();
        require(lans < 2, place, "two LANs are joined by a node that is on both")?;
        require(
            lans == 0 || link.is_plain(),
            place,
            "a link to a LAN has a drop-tail queue, and no losses or Delayer",
        )?;
        require(
            [link.loss, link.loss_back].iter().all(|it| (0.0..=1.0).contains(it)),
            place,
            "a chance of loss must be from 0 to 1, such as 0.03 for 3%",
        )?;
        link.disciplines()
            .iter()
            .find_map(|it| it.fault())
            .map_or(Ok(()), |cause| require(false, place, cause))?;
        link.cost_back.iter().chain([&link.cost]).try_for_each(|&cost| check_cost(cost, place))
    }

    fn check_ends(&self, ends: [&String; 2], place: impl Fn() -> String) -> Checked {
        let has_lan = ends.iter().any(|it| self.lans.contains(it.as_str()));
        require(
            !has_lan,
            place,
            "a LAN sends and receives nothing itself, so choose one of its members",
        )
    }

    fn add_flow(&mut self, flow: &FlowSpec, place: impl Fn() -> String + Copy) -> Checked {
        self.check_node(&flow.from, place)?;
        self.check_node(&flow.to, place)?;
        self.check_ends([&flow.from, &flow.to], place)?;
        require(flow.from != flow.to, place, "a flow needs two different nodes")?;
        require(
            flow.id > 0 && self.flows.insert(flow.id),
            place,
            "each flow needs an id of its own, from 1",
        )?;
        if let Some(tcp) = &flow.tcp {
            require(!flow.kind.is_answered(), place, "pings and echoes do not go over TCP")?;
            tcp.tick.iter().try_for_each(|tick| check_period(tick, place))?;
            let windows = [tcp.window, tcp.initial_window, tcp.largest_window.unwrap_or(1).into()];
            require(
                windows.iter().all(|window| (1.0..=50_000.0).contains(window)),
                place,
                "a window must be from 1 to 50,000 segments",
            )?;
        }
        require(
            (1.001..=1000.0).contains(&flow.shape),
            place,
            "the shape must be above 1, and at most 1,000",
        )?;
        require(
            flow.ports.iter().flatten().all(|&port| port <= 65_535),
            place,
            "a port must be from 0 to 65,535",
        )?;
        for size in flow
            .largest_packet
            .iter()
            .chain([&flow.size()])
            .chain(flow.tcp.as_ref().map(|tcp| &tcp.segment))
        {
            require((1..=65_535).contains(size), place, "a size must be from 1 to 65,535 bytes")?;
        }
        require(flow.limit != Some(0), place, "the limit must be at least one message")?;
        match (&flow.rate, &flow.interval) {
            (Some(rate), None) => {
                require(rate.value() >= 1e-3, place, "the rate must be more than zero")
            }
            (None, Some(interval)) => check_period(interval, place),
            (None, None) if flow.kind == FlowKind::Ftp => Ok(()),
            _ => Err(Problem::new(place(), "give either a “rate” or an “interval”")),
        }
    }

    fn check_failure(&self, failure: &FailureSpec, place: impl Fn() -> String + Copy) -> Checked {
        match (&failure.link, &failure.node) {
            (Some([a, b]), None) => self.check_link(a, b, place)?,
            (None, Some(node)) => self.check_node(node, place)?,
            _ => return Err(Problem::new(place(), "give either a “link” or a “node”")),
        }
        check_period(&failure.up, place)?;
        check_period(&failure.down, place)
    }

    fn check_routing(&self, routing: &RoutingSpec) -> Checked {
        let chosen = || routing.protocols.iter().map(|choice| choice.protocol);
        for (index, choice) in routing.protocols.iter().enumerate() {
            let place = || format!("network.routing.protocols[{index}]");
            require(
                chosen().take(index).all(|earlier| earlier != choice.protocol),
                place,
                "this protocol is listed twice",
            )?;
            choice.nodes.iter().flatten().try_for_each(|node| self.check_node(node, place))?;
        }
        if let (Some(central), Some(dynamic)) =
            (chosen().find(|p| p.is_central()), chosen().find(|p| p.is_dynamic()))
        {
            let cause = format!(
                "{} cannot run together with {}: one hands every node the whole map at once, while in \
                 the other a node knows only what it was told",
                central.name(),
                dynamic.name().to_ascii_lowercase(),
            );
            return Err(Problem::new("network.routing.protocols", cause));
        }
        check_period(&routing.dv.interval, || "network.routing.dv.interval".to_owned())?;
        require(
            routing.dv.infinity > 1.0 && routing.dv.infinity <= 1e15,
            || "network.routing.dv.infinity".to_owned(),
            "infinity must be more than 1, and at most 1e15",
        )?;
        for (index, route) in routing.manual.iter().enumerate() {
            let place = || format!("network.routing.manual[{index}]");
            self.check_link(&route.node, &route.via, place)?;
            route.to.iter().try_for_each(|to| self.check_node(to, place))?;
            require(
                route.to.as_ref() != Some(&route.node),
                place,
                "a node needs no route to itself",
            )?;
            check_cost(route.metric, place)?;
        }
        Ok(())
    }

    fn check_node(&self, id: &str, place: impl Fn() -> String) -> Checked {
        if self.nodes.contains(id) {
            Ok(())
        } else {
            Err(Problem::new(place(), format!("there is no node {}", quoted(id))))
        }
    }

    fn check_link(&self, a: &str, b: &str, place: impl Fn() -> String) -> Checked {
        if self.links.contains(&ordered(a, b)) {
            return Ok(());
        }
        Err(Problem::new(
            place(),
            format!("there is no link between {} and {}", quoted(a), quoted(b)),
        ))
    }
}

fn check_cost(cost: f64, place: impl FnOnce() -> String) -> Checked {
    require((0.001..=1e9).contains(&cost), place, "a cost must be from 0.001 to 1,000,000,000")
}

fn ordered<'a>(a: &'a str, b: &'a str) -> [&'a str; 2] {
    [a.min(b), a.max(b)]
}
