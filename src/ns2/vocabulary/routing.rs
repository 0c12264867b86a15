//! Choosing protocols, and setting routes by hand.

use super::{Call, Entry, refused, unsupported};
use crate::models::network::routing::{DvSettings, ManualRoute, Protocol, ScriptRules};
use crate::models::network::{LinkId, NodeId};
use crate::ns2::world::NativeObject;
use crate::ns2::{shortened, units};
use crate::tcl::{ObjectId, Outcome, Value, fail, in_array_order};
use std::rc::Rc;

/// The protocols that the script has asked for, each with its nodes unless it is for all.
#[derive(Clone, Default)]
pub struct Plan {
    pub choices: Vec<(Protocol, Option<Vec<NodeId>>)>,
    logic: Option<ObjectId>,
}

impl Plan {
    pub fn is_dynamic(&self) -> bool {
        self.choices.iter().any(|(protocol, _)| protocol.is_dynamic())
    }

    /// Whether routes follow failures.
    pub fn reacts(&self) -> bool {
        self.is_dynamic() || self.has(Protocol::Session)
    }

    fn has(&self, wanted: Protocol) -> bool {
        self.choices.iter().any(|&(protocol, _)| protocol == wanted)
    }

    fn at(&self, node: NodeId) -> Vec<Protocol> {
        let covers = |protocol: Protocol| {
            let includes = |nodes: &Option<Vec<NodeId>>| {
                !protocol.is_dynamic() || nodes.as_ref().is_none_or(|nodes| nodes.contains(&node))
            };
            self.choices.iter().any(|(chosen, nodes)| *chosen == protocol && includes(nodes))
        };
        match () {
            () if self.choices.is_empty() => vec![Protocol::Static],
            // Together they are as Session alone.
            () => Protocol::CHOICES
                .into_iter()
                .filter(|&it| {
                    covers(it) && !(it == Protocol::Static && self.has(Protocol::Session))
                })
                .collect(),
        }
    }

    pub fn is_central_at(&self, node: NodeId) -> bool {
        !self.at(node).iter().any(|protocol| protocol.is_dynamic())
    }
}

pub const METHODS: &[Entry] = &[
    ("Simulator", "rtproto", "protocol ?node ...?", choose),
    ("Simulator", "compute-routes", "", |call, _| {
        call.record_call();
        call.survey();
        for protocol in [Protocol::Static, Protocol::Session] {
            call.world.network.recompute(protocol, call.scheduler);
        }
        Ok(Value::default())
    }),
    ("Simulator", "get-routelogic", "", |call, _| {
        call.logic().and_then(|logic| call.name_of(logic))
    }),
    ("Node", "rtObject?", "", |call, _| {
        let is_dynamic =
            call.world.run.has_started && !call.world.facts.plan.is_central_at(call.own_node()?);
        if is_dynamic { call.routes("rtObject") } else { Ok(Value::default()) }
    }),
    ("Node", "get-module", "name", |call, a| match a[0].text() {
        "Manual" if call.world.facts.plan.has(Protocol::Manual) => call.routes("RtModule/Manual"),
        "Manual" => fail("there is no manual routing: write \"$ns rtproto Manual\" first"),
        other => Err(unsupported(
            &format!("the routing module {}", shortened(other)),
            "modules other than Manual",
        )),
    }),
    ("RtModule/Manual", "add-route-to-adj-node", "?-default? node", route_to_neighbour),
    ("Node", "add-route-to-adj-node", "?-default? node", route_to_neighbour),
    ("RtModule/Manual", "add-route", "destination head", add_route),
    ("Node", "add-route", "destination head", add_route),
];

fn choose(call: &mut Call, a: &[Value]) -> Outcome {
    let protocol = match a[0].text() {
        "Static" => Protocol::Static,
        "Session" => Protocol::Session,
        "Manual" => Protocol::Manual,
        "DV" => Protocol::DistanceVector,
        "LS" => Protocol::LinkState,
        "Algorithmic" => return Err(unsupported("rtproto Algorithmic", "it")),
        other => {
            return fail(format!(
                "there is no protocol \"{other}\": the protocols are Static, Session, DV, LS and Manual"
            ));
        }
    };
    let handles = a[1..].iter().map(Value::items).collect::<Outcome<Vec<_>>>()?.concat();
    let nodes = handles.iter().map(|handle| call.node(handle)).collect::<Outcome<Vec<_>>>()?;
    let clashes = |&(other, _): &(Protocol, _)| {
        (other.is_central() && protocol.is_dynamic())
            || (other.is_dynamic() && protocol.is_central())
    };
    if call.world.facts.plan.choices.iter().any(clashes) {
        return fail(
            "Static or Session cannot run together with DV or LS: one hands every node the whole map at once, while in the other a node knows only what it was told",
        );
    }
    if call.world.run.has_started {
        call.interp
            .warn("The protocols are chosen when the run starts, so “rtproto” has no effect now.");
        return Ok(Value::default());
    }
    call.logic()?;
    call.interp.spend(call.world.facts.plan.choices.len() * 64);
    call.world
        .facts_mut()
        .plan
        .choices
        .push((protocol, Some(nodes).filter(|nodes| !nodes.is_empty())));
    Ok(Value::default())
}

fn route_to_neighbour(call: &mut Call, a: &[Value]) -> Outcome {
    let neighbour = &a[a.len() - 1];
    let link = call.link(&call.node_name(call.own_node()?)?, neighbour)?;
    call.set_route((a.len() == 1).then_some(call.node(neighbour)?), link)
}

fn add_route(call: &mut Call, a: &[Value]) -> Outcome {
    let link = call.expect(&a[1], "the head of a link", |native| {
        if let NativeObject::Head(link) = native { Some(link) } else { None }
    })?;
    if call.world.network.link(link).from != call.own_node()? {
        return fail("add-route: that link does not start at this node");
    }
    call.set_route((a[0].text() != "default").then(|| call.node_or_id(&a[0])).transpose()?, link)
}

/// As a script names it.
pub fn word_for(protocol: Protocol) -> &'static str {
    match protocol {
        Protocol::DistanceVector => "DV",
        Protocol::LinkState => "LS",
        other => other.name(),
    }
}

impl Call<'_> {
    pub(super) fn logic(&mut self) -> Outcome<ObjectId> {
        let logic =
            self.world.facts.plan.logic.map_or_else(|| self.make("RouteLogic", None), Ok)?;
        self.world.facts_mut().plan.logic = Some(logic);
        Ok(logic)
    }

    /// The object for this node's routes. ns-2 has made it already, so it takes no new handle.
    fn routes(&mut self, class: &str) -> Outcome {
        let node = self.own_node()?;
        let object = match self.world.facts.nodes[node].routes {
            Some(object) => object,
            None => self.interp.create(
                &format!("{}_routes", self.node_name(node)?),
                self.interp.class_named(class)?,
            ),
        };
        self.world.bind(self.interp, object, NativeObject::Routes(node));
        self.world.facts_mut().nodes[node].routes = Some(object);
        self.name_of(object)
    }

    /// Brings routing's picture up to date, at a price that keeps a loop of this from running on.
    fn survey(&mut self) {
        let network = &self.world.network;
        self.interp.spend(network.nodes().len() * (network.nodes().len() + network.links().len()));
        self.world.survey();
    }

    fn class_setting(&mut self, protocol: Protocol, name: &str) -> Outcome<f64> {
        let class = self.interp.class_named(&format!("Agent/rtProto/{}", word_for(protocol)))?;
        self.interp.default_of(class, name).cloned().unwrap_or_default().double()
    }

    pub(super) fn start_routing(&mut self) -> Outcome<()> {
        self.world.survey();
        let names: Vec<String> = self
            .world
            .network
            .link_ids()
            .map(|link| {
                self.world.facts.links[link]
                    .objects
                    .first()
                    .map(|&it| self.interp.name_of(it).to_string())
                    .unwrap_or_default()
            })
            .collect();
        let arrange = move |links: &[LinkId]| {
            in_array_order(links, |link| names.get(link.index()).cloned().unwrap_or_default())
        };
        let (interval, ls_interval) = (
            self.class_setting(Protocol::DistanceVector, "advertInterval")?,
            self.class_setting(Protocol::LinkState, "advertInterval")?,
        );
        if interval.min(ls_interval) <= 0.0 {
            return fail("advertInterval must be above zero");
        }
        let infinity = self.class_setting(Protocol::DistanceVector, "INFINITY")?.max(32.0);
        let settings = &mut self.world.network.routing_mut().settings;
        (settings.dv, settings.ls_interval) =
            (DvSettings { interval, infinity, ..DvSettings::default() }, ls_interval);
        settings.script = Some(ScriptRules { arrange: Rc::new(arrange) });
        for node in self.world.network.node_ids() {
            let mut protocols = self.world.facts.plan.at(node);
            let is_dynamic = protocols.iter().any(|protocol| protocol.is_dynamic());
            protocols.extend(is_dynamic.then_some(Protocol::Direct));
            let mut ranked = Vec::new();
            for protocol in protocols {
                let is_set = protocol.is_dynamic() || protocol == Protocol::Direct;
                ranked.push((
                    protocol,
                    if is_set {
                        self.class_setting(protocol, "preference_")? as u8
                    } else {
                        protocol.default_preference()
                    },
                ));
            }
            let flag = self.interp.variable_of(self.world.facts.nodes[node].object, "multiPath_");
            let is_own_peer = self.world.facts.nodes[node].neighbours.contains(&node);
            let router = &mut self.world.network.routing_mut().routers[node];
            router.is_own_peer = is_own_peer;
            router.is_multipath = is_dynamic && flag.is_some_and(|flag| units::boolean(flag));
            if router.is_multipath && self.world.facts.is_multicast_on {
                return Err(super::unsupported(
                    "multiPath_ with multicast switched on",
                    "multicast",
                ));
            }
            router.protocols = ranked;
            if !router.runs(Protocol::Manual) && !std::mem::take(&mut router.manual).is_empty() {
                self.interp.warn("Routes that were added by hand are replaced when the run starts. To keep them, write “$ns rtproto Manual”.");
            }
        }
        self.world.network.start(self.scheduler).map_err(refused)
    }

    /// A node that is made during the run has no routes until they are computed again.
    pub(super) fn join_central_routing(&mut self, node: NodeId) {
        self.survey();
        let protocols = self
            .world
            .facts
            .plan
            .at(node)
            .into_iter()
            .map(|protocol| (protocol, protocol.default_preference()));
        self.world.network.routing_mut().routers[node].protocols = protocols.collect();
    }

    fn set_route(&mut self, destination: Option<NodeId>, link: LinkId) -> Outcome {
        self.record_call();
        // Only a new node needs it; after every link, it would make a long script quadratic.
        if self.world.network.routing().routers.len() < self.world.network.nodes().len() {
            self.world.survey();
        }
        let route = ManualRoute {
            destination,
            link,
            preference: Protocol::Manual.default_preference(),
            metric: 1.0,
        };
        self.interp.spend(self.world.network.nodes().len());
        self.world.network.set_manual_route(self.world.network.link(link).from, route);
        Ok(Value::default())
    }
}
