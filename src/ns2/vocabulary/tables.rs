//! Reading and printing the routing tables.

use super::{Call, Entry, nothing, routing::word_for};
use crate::models::format::general;
use crate::models::network::routing::{Route, Search};
use crate::models::network::{LinkId, NodeId};
use crate::ns2::units;
use crate::runtime::{Files, printf::sprintf};
use crate::tcl::{Outcome, Value};

pub const METHODS: &[Entry] = &[
    ("RouteLogic", "lookup", "from to", |call, a| {
        let (from, to) = (call.node_or_id(&a[0])?, call.node_or_id(&a[1])?);
        call.next_node(from, to).map(Value::from)
    }),
    ("RouteLogic", "dump", "count", |call, a| {
        let nodes = call.world.network.node_ids().take(a[0].integer()?.clamp(0, 1 << 30) as usize);
        for (from, to) in nodes.clone().flat_map(|from| nodes.clone().map(move |to| (from, to))) {
            let line = format!("{from} -> {to} via {}\n", call.next_node(from, to)?);
            call.print(&line)?;
        }
        Ok(Value::default())
    }),
    ("Simulator", "dump-routelogic-nh", "", |call, _| {
        call.print("Dumping Routing Table: Next Hop Information\n")?;
        call.print_matrix(|call, from, to| {
            Ok(match call.next_node(from, to)? {
                _ if from == to => "--\t".to_owned(),
                -1 => String::new(),
                next => format!("{next}\t"),
            })
        })
    }),
    ("Simulator", "dump-routelogic-distance", "", |call, _| {
        call.print_matrix(|call, from, to| {
            Ok(format!("{}\t", general(call.distance(from, to)?, 17)))
        })
    }),
    ("Node", "dump-routes", "channel", nothing),
    ("rtObject", "dump-routes", "channel", dump_routes),
    ("rtObject", "lookup", "node", |call, a| {
        call.next_node(call.own_node()?, call.node(&a[0])?).map(Value::from)
    }),
    ("rtObject", "nextHop?", "node", |call, a| {
        let route = call.route(call.own_node()?, call.node(&a[0])?);
        route
            .iter()
            .flat_map(|route| route.hops.links())
            .map(|&link| call.part(link, 0))
            .collect::<Outcome<Vec<_>>>()
            .map(Value::list)
    }),
    ("rtObject", "metric?", "node", |call, a| {
        Ok(units::shown(call.metric(call.own_node()?, call.node(&a[0])?).unwrap_or(-1.0)))
    }),
    ("rtObject", "rtpref?", "node", |call, a| {
        Ok(u32::from(
            call.route(call.own_node()?, call.node(&a[0])?).map_or(255, |route| route.preference),
        )
        .into())
    }),
];

fn dump_routes(call: &mut Call, a: &[Value]) -> Outcome {
    let (node, channel) = (call.own_node()?, call.interp.files.writable(&a[0])?);
    let mut text = sprintf(
        "Node:\t%s(%d)\tat t = %4.2f\n  Dest\t\t nextHop\tPref\tMetric\tProto\n",
        &[call.node_name(node)?, node.0.into(), call.now().into()],
    )?;
    let nodes: Vec<NodeId> = call.world.network.node_ids().collect();
    for to in nodes {
        let route = call.route(node, to);
        let (hops, preference, protocol) = match &route {
            _ if to == node => (vec![(call.node_name(node)?, node.to_string())], 0, "Local"),
            None => (vec![(Value::default(), "-".to_owned())], 255, "Unknown"),
            Some(route) => {
                let hop = |&link: &LinkId| {
                    Ok((call.part(link, 0)?, call.world.network.link(link).to.to_string()))
                };
                (
                    route.hops.links().iter().map(hop).collect::<Outcome<_>>()?,
                    route.preference.into(),
                    word_for(route.protocol),
                )
            }
        };
        let metric =
            call.metric(node, to).unwrap_or(call.world.network.routing().settings.dv.infinity)
                as i64;
        for (hop, neighbour) in hops {
            let fields = [
                call.node_name(to)?,
                to.0.into(),
                hop,
                neighbour.into(),
                Value::from(preference as u32),
                metric.into(),
                protocol.into(),
            ];
            text += &sprintf("%-5s(%d)\t%-5s(%s)\t%03d\t%4d\t %s\n", &fields)?;
        }
    }
    call.interp.spend(text.len());
    Ok(call.interp.files.write(channel, &text)?.into())
}

impl Call<'_> {
    fn route(&mut self, from: NodeId, to: NodeId) -> Option<Route> {
        self.world.survey();
        self.world.network.routing().table(from)[to].clone()
    }

    fn metric(&mut self, from: NodeId, to: NodeId) -> Option<f64> {
        let infinity = self.world.network.routing().settings.dv.infinity;
        if from == to {
            Some(0.0)
        } else {
            self.route(from, to)
                .map(|route| if route.metric.is_finite() { route.metric } else { infinity })
        }
    }

    /// The next node on the way, or −1. Before the run, that is by the shortest path.
    fn next_node(&mut self, from: NodeId, to: NodeId) -> Outcome<i64> {
        let mut hops = self.route(from, to).map(|route| route.hops);
        let network = &self.world.network;
        if !self.world.run.has_started {
            self.interp.spend(16 * network.links().len());
            hops = Search::new(&network.routing().truth, from)
                .finish()
                .swap_remove(to.index())
                .map(|path| path.hops);
        }
        self.interp.check()?;
        Ok(if from == to {
            to.0.into()
        } else {
            hops.map_or(-1, |hops| network.link(hops.links()[0]).to.0.into())
        })
    }

    /// The cost of following the next hops; 0 if they do not get there.
    fn distance(&mut self, from: NodeId, to: NodeId) -> Outcome<f64> {
        let (mut here, mut total) = (from, 0.0);
        for _ in self.world.network.node_ids() {
            let next = self.next_node(here, to)?;
            let Some(next) = self.world.network.node_numbered(next).filter(|_| here != to) else {
                break;
            };
            total += self
                .world
                .network
                .link_between(here, next)
                .map_or(0.0, |link| self.world.network.link(link).settings.cost);
            here = next;
            self.interp.spend(16);
        }
        Ok(if here == to { total } else { 0.0 })
    }

    fn print(&mut self, text: &str) -> Outcome<()> {
        self.interp.spend(text.len());
        Ok(self.interp.files.write(Files::STDOUT, text)?)
    }

    fn print_matrix(&mut self, cell: fn(&mut Call, NodeId, NodeId) -> Outcome<String>) -> Outcome {
        let nodes = self.world.network.node_ids();
        self.print(&format!(
            "\t{}\n",
            nodes.clone().map(|node| format!("{node}\t")).collect::<String>()
        ))?;
        for from in nodes.clone() {
            let cells =
                nodes.clone().map(|to| cell(self, from, to)).collect::<Outcome<String>>()?;
            self.print(&format!("{from}\t{cells}\n"))?;
        }
        Ok(Value::default())
    }
}
