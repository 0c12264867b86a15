//! Nodes and links, and how they are drawn.

use super::{Call, Entry, nothing, unsupported};
use crate::models::network::{LinkId, LinkSettings, MAX_LINKS, MAX_NODES, NodeId, Queue};
use crate::ns2::reports::Audience;
use crate::ns2::world::{LinkFacts, NativeObject, NodeFacts};
use crate::ns2::{Mark, classes, drawing, order, shortened, units};
use crate::tcl::{Flow, ObjectId, Outcome, Value, fail};

pub const METHODS: &[Entry] = &[
    ("Simulator", "node", "?address?", add_node),
    ("Simulator", "get-node-by-id", "id", |call, a| call.node_name(call.node_or_id(&a[0])?)),
    ("Simulator", "get-number-of-nodes", "", |call, _| Ok(call.world.network.nodes().len().into())),
    ("Simulator", "all-nodes-list", "", |call, _| {
        call.node_names(&call.world.network.node_ids().collect::<Vec<_>>())
    }),
    ("Simulator", "all-links-list", "", |call, _| {
        let network = &call.world.network;
        let links: Vec<LinkId> =
            network.link_ids().filter(|&link| !network.link(link).is_absent).collect();
        call.link_names(order::links(network, &links).into_iter())
    }),
    ("Node", "id node-addr", "", |call, _| Ok(call.own_node()?.0.into())),
    ("Node", "neighbors", "", |call, _| {
        call.node_names(&call.world.facts.nodes[call.own_node()?].neighbours)
    }),
    ("Node", "label", "text ?arg ...?", |call, a| call.mark(|mark| mark.label = shortened(&a[0]))),
    ("Node", "color", "colour", |call, a| call.mark(|mark| mark.colour = drawing::colour(&a[0]))),
    ("Node", "shape", "shape", |call, a| {
        call.mark(|mark| mark.is_square = a[0].text() != "circle")
    }),
    ("Node", "add-mark delete-mark label-color label-at", "?arg ...?", nothing),
    ("Simulator", "simplex-link", "from to bandwidth delay queue ?arg ...?", |call, a| {
        call.add_link(&a[0], &a[1], &a[2..])?;
        // ns-2 returns the list that it keeps for nam, and scripts take its first for the link.
        let (link, network) = (call.link(&a[0], &a[1])?, &call.world.network);
        let is_listed =
            network.link(network.link(link).reverse).is_absent && network.link_count() <= 1000;
        let listed = network.forward_links().take_while(|_| is_listed);
        call.link_names(listed.filter(|&link| !call.world.facts.links[link].objects.is_empty()))
    }),
    ("Simulator", "duplex-link", "node1 node2 bandwidth delay queue ?arg ...?", |call, a| {
        call.add_link(&a[0], &a[1], &a[2..])?;
        call.add_link(&a[1], &a[0], &a[2..])
    }),
    ("Simulator", "link", "from to", |call, a| {
        call.find_link(&a[0], &a[1])?.map_or(Ok(Value::default()), |link| call.part(link, 0))
    }),
    ("Simulator", "link-between", "from to", |call, a| call.part(call.link(&a[0], &a[1])?, 0)),
    ("Simulator", "trace-queue", "from to ?channel?", |call, a| {
        let link = call.link(&a[0], &a[1])?;
        let named = a
            .get(2)
            .filter(|name| !name.is_empty())
            .map(|name| call.interp.files.writable(name))
            .transpose()?;
        if let Some(channel) = named.or(call.world.facts.trace) {
            call.add_trace(link, Audience::Trace(channel));
        }
        Ok(Value::default())
    }),
    ("SimpleLink", "trace-callback", "simulator command", |call, a| {
        call.add_trace(call.own_link()?, Audience::Callback(a[1].clone(), call.interp.place()));
        Ok(Value::default())
    }),
    ("SimpleLink", "queue", "", |call, _| call.part(call.own_link()?, 1)),
    ("SimpleLink", "head", "", |call, _| call.part(call.own_link()?, 2)),
    ("SimpleLink", "link", "", |call, _| call.part(call.own_link()?, 3)),
    ("SimpleLink", "src", "", |call, _| {
        call.node_name(call.world.network.link(call.own_link()?).from)
    }),
    ("SimpleLink", "dst", "", |call, _| {
        call.node_name(call.world.network.link(call.own_link()?).to)
    }),
    ("SimpleLink", "cost", "cost", |call, a| {
        let (link, cost) = (call.own_link()?, units::real(call.interp, &a[0]));
        if !(0.0..=1e15).contains(&cost) {
            return fail(format!(
                "a cost cannot be \"{}\": it must be a number from zero up",
                a[0]
            ));
        }
        call.record_call();
        call.world.network.link_mut(link).settings.cost = cost;
        call.world.is_unsurveyed = true;
        Ok(a[0].clone())
    }),
    ("SimpleLink", "orient", "direction", |call, a| {
        let link = call.own_link()?;
        call.world.drawing_mut().angles.extend(drawing::angle(&a[0]).map(|angle| (link, angle)));
        Ok(Value::default())
    }),
    ("SimpleLink", "label", "?text ...?", |call, a| {
        call.mark(|mark| {
            mark.label = shortened(&a.iter().map(Value::text).collect::<Vec<_>>().join(" "))
        })
    }),
    ("SimpleLink", "color", "colour", |call, a| {
        call.mark(|mark| mark.colour = drawing::colour(&a[0]))
    }),
    ("SimpleLink", "queuePos label-color label-at", "?arg ...?", nothing),
];

fn add_node(call: &mut Call, address: &[Value]) -> Outcome {
    if address.iter().any(|address| address.contains('.')) {
        return Err(unsupported(&format!("the address {}", address[0]), "hierarchical addresses"));
    }
    let (_, object) = call.make_node("Node")?;
    call.skip_handles(if call.world.facts.is_multicast_on { 6 } else { 2 });
    call.name_of(object)
}

impl Call<'_> {
    /// A plain node, or one that stands for a LAN.
    pub(super) fn make_node(&mut self, class: &str) -> Outcome<(NodeId, ObjectId)> {
        let count = self.world.network.nodes().len();
        if count >= MAX_NODES {
            return Err(Flow::fatal("the network is past the limit of 2,000 nodes"));
        }
        if self.world.run.has_started && self.world.facts.plan.is_dynamic() {
            return Err(unsupported("a new node during the run", "that under DV or LS"));
        }
        // Whatever can fail comes first, so that `catch` finds no half-made node or link.
        let (nodes, _) = (self.interp.class_named("Node")?, self.interp.class_named(class)?);
        self.record_call();
        let node = self.world.network.add_node(&format!("n{count}"));
        let object = self.make(class, Some(NativeObject::Node(node)))?;
        let facts =
            NodeFacts { object, neighbours: Vec::new(), has_had_agent: false, routes: None };
        self.world.facts_mut().nodes.push(facts);
        self.world.is_unsurveyed = true;
        let is_multipath = self.interp.default_of(nodes, "multiPath_").cloned().unwrap_or_default();
        self.interp.set_variable_of(object, "multiPath_", is_multipath);
        self.interp.set_element_of(
            self.object,
            "Node_",
            &count.to_string(),
            self.interp.name_of(object),
        );
        self.interp.set_variable_of(nodes, "nn_", (count + 1).into());
        if self.world.run.has_started {
            self.join_central_routing(node);
        }
        Ok((node, object))
    }

    fn add_trace(&mut self, link: LinkId, audience: Audience) {
        self.world.observe(link, audience);
        self.skip_handles(4 + usize::from(self.world.network.link(link).queue.red().is_some()));
    }
    pub(super) fn own_node(&self) -> Outcome<NodeId> {
        self.own(|native| {
            if let NativeObject::Node(node) | NativeObject::Routes(node) = native {
                Some(node)
            } else {
                None
            }
        })
    }

    pub(super) fn own_link(&self) -> Outcome<LinkId> {
        self.own(|native| if let NativeObject::Link(link) = native { Some(link) } else { None })
    }

    pub(super) fn node_name(&self, node: NodeId) -> Outcome {
        self.name_of(self.world.facts.nodes[node].object)
    }

    fn node_names(&self, nodes: &[NodeId]) -> Outcome {
        nodes.iter().map(|&node| self.node_name(node)).collect::<Outcome<Vec<_>>>().map(Value::list)
    }

    fn link_names(&self, links: impl Iterator<Item = LinkId>) -> Outcome {
        links.map(|link| self.part(link, 0)).collect::<Outcome<Vec<_>>>().map(Value::list)
    }

    /// The link itself, its queue, its head or its wire.
    pub(super) fn part(&self, link: LinkId, which: usize) -> Outcome {
        let Some(&object) = self.world.facts.links[link].objects.get(which) else {
            let link = self.world.network.link(link);
            return fail(format!(
                "there is no link from node {} to node {}: DV and LS need links both ways",
                link.from, link.to
            ));
        };
        self.name_of(object)
    }

    fn mark(&mut self, change: impl FnOnce(&mut Mark)) -> Outcome {
        match self.own_link() {
            Ok(link) => change(self.world.drawing_mut().links.entry(link).or_default()),
            Err(_) => {
                let node = self.own_node()?;
                change(self.world.drawing_mut().nodes.entry(node).or_default())
            }
        }
        Ok(Value::default())
    }

    /// `settings` are the bandwidth, the delay and the kind of queue.
    fn add_link(&mut self, from: &Value, to: &Value, settings: &[Value]) -> Outcome {
        let (from, to, class) =
            (self.node(from)?, self.node(to)?, format!("Queue/{}", settings[2]));
        if let Some(feature) = classes::missing_feature(&class) {
            return Err(unsupported(&class, feature));
        }
        self.interp.class_named(&class)?;
        let Some(discipline) = Queue::of_class(&class) else {
            return Err(unsupported(&class, "queues of a script's own"));
        };
        if [from, to].iter().any(|&it| self.world.network.node(it).lan.is_some()) {
            return fail("a LAN cannot be the end of a link: link to one of its members");
        }
        if from == to {
            self.interp.warn("This links a node to itself, which carries nothing. ns-2's trace may differ under LS, or after a failure.");
        }
        for needed in ["SimpleLink", "Connector", "DelayLink"] {
            self.interp.class_named(needed)?;
        }
        let link = self.direction(from, to)?;
        let queue = self.make(&class, Some(NativeObject::Queue(link)))?;
        let whole = self.make("SimpleLink", Some(NativeObject::Link(link)))?;
        self.skip_handles(1 + usize::from(class == "Queue/FQ"));
        let (head, wire) = (
            self.make("Connector", Some(NativeObject::Head(link)))?,
            self.make("DelayLink", Some(NativeObject::Wire(link)))?,
        );
        let trace = self.world.facts.trace;
        let traces =
            usize::from(trace.is_some()) + usize::from(self.world.facts.animation.is_some());
        let for_early_drops = if discipline.red().is_some() { traces } else { 0 };
        self.skip_handles(
            1 + 4 * traces.min(1) + for_early_drops + usize::from(self.world.facts.is_multicast_on),
        );
        let facts = self.world.facts_mut();
        facts.links[link] =
            LinkFacts { objects: vec![whole, queue, head, wire], ..LinkFacts::default() };
        facts.nodes[from].neighbours.push(to);
        trace.into_iter().for_each(|channel| self.world.observe(link, Audience::Trace(channel)));
        let made = self.world.network.link_mut(link);
        (made.is_tapped, made.settings.cost) = (trace.is_some(), 1.0);
        // A link that is made anew in mid-run keeps the packets that wait for it.
        if made.queue_length() == 0 {
            made.queue = discipline;
        }
        if from != to {
            (made.is_absent, made.down_since) = (false, None);
        }
        let simulator = self.world.facts.simulator.unwrap_or(self.object);
        self.interp.set_element_of(
            simulator,
            "link_",
            &format!("{from}:{to}"),
            self.interp.name_of(whole),
        );
        self.object = queue;
        self.apply_defaults()?;
        self.object = wire;
        self.write_kept("bandwidth_", &settings[0])?;
        self.write_kept("delay_", &settings[1])?;
        self.fit_queue(link).map(Value::from)
    }

    /// Finds that direction, or makes it together with its absent reverse.
    fn direction(&mut self, from: NodeId, to: NodeId) -> Outcome<LinkId> {
        self.record_call();
        self.world.is_unsurveyed = true;
        let network = &mut self.world.network;
        if let Some(link) = network.link_between(from, to) {
            if !network.link(link).is_absent {
                self.interp.warn("These two nodes are linked already. As in ns-2, the new link replaces the old.");
            }
            return Ok(link);
        }
        if network.link_count() >= MAX_LINKS {
            return Err(Flow::fatal("the network is past the limit of 20,000 links"));
        }
        let directions = network.add_link(
            from,
            to,
            [LinkSettings { bandwidth: 1e6, delay: 0.0, cost: 1.0, queue_limit: 50 }; 2],
        );
        for direction in directions {
            let direction = network.link_mut(direction);
            (direction.is_absent, direction.down_since) = (true, Some(Default::default()));
        }
        let link = network.link_between(from, to).unwrap_or(directions[0]);
        self.world.facts_mut().links.extend([LinkFacts::default(), LinkFacts::default()]);
        Ok(link)
    }
}
