//! LANs, and their members.

use super::{Call, Entry, unsupported};
use crate::models::network::lan::{MAX_BIT_TIMES, Mac};
use crate::models::network::{LinkSettings, MAX_LINKS, NodeId};
use crate::ns2::reports::Audience;
use crate::ns2::world::{DEFAULT_STREAM, LinkFacts, NativeObject};
use crate::ns2::{shortened, units};
use crate::tcl::{Flow, Outcome, Value, fail};

/// In the order in which `make-lan` takes them, each with the one class that it may have here.
const OPTIONS: [(&str, &str); 7] = [
    ("llType", "LL"),
    ("ifqType", "Queue/DropTail"),
    ("macType", "Mac"),
    ("chanType", "Channel"),
    ("phyType", "Phy/WiredPhy"),
    ("ifqLen", ""),
    ("mactrace", ""),
];

pub const METHODS: &[Entry] = &[
    ("Simulator", "newLan", "nodes bandwidth delay ?-option value ...?", |call, a| {
        let option =
            |name: &str| a[3..].chunks_exact(2).rfind(|it| it[0].strip_prefix('-') == Some(name));
        let given = OPTIONS.map(|(name, _)| option(name).map(|it| it[1].clone()));
        call.make_lan(a, given)
    }),
    ("Simulator", "make-lan", "nodes bandwidth delay ?arg ...?", |call, a| {
        let (trace, a) =
            if a[0].text() == "-trace" { (Some(a[1].clone()), &a[2..]) } else { (None, a) };
        if a.len() < 3 {
            return fail("make-lan needs its nodes, a bandwidth and a delay");
        }
        let mut given =
            std::array::from_fn(|place| a.get(3 + place).filter(|it| !it.is_empty()).cloned());
        given[6] = trace.map(|it| matches!(it.text(), "on" | "true").into());
        if given[2].as_ref().is_some_and(|it| it.text() == "Mac/Csma/Cd") {
            let text = "Warning: Mac/Csma/Cd is out of date\nWarning: Please use Mac/802_3 to replace Mac/Csma/Cd\n";
            call.interp.files.write(crate::runtime::Files::STDOUT, text)?;
            given[2] = Some("Mac/802_3".into());
        }
        call.make_lan(a, given)
    }),
    ("LanNode", "init", "?arg ...?", |_, _| {
        Err(unsupported("new LanNode", "LANs that “make-lan” or “newLan” has not made"))
    }),
    ("LanNode", "addNode", "nodes bandwidth delay", |call, a| {
        call.add_members(call.own_node()?, a)
    }),
    ("LanNode", "id node-addr", "", |call, _| Ok(call.own_node()?.0.into())),
    ("LanNode", "cost", "cost", |call, a| {
        let (node, cost) = (call.own_node()?, a[0].double()? / 2.0);
        if !(0.0..=1e15).contains(&cost) {
            return fail(format!(
                "a cost cannot be \"{}\": it must be a number from zero up",
                a[0]
            ));
        }
        call.record_call();
        for link in call.world.network.node(node).links.clone() {
            let both = [link, call.world.network.link(link).reverse];
            both.into_iter().for_each(|it| call.world.network.link_mut(it).settings.cost = cost);
        }
        call.world.is_unsurveyed = true;
        call.interp.set_variable_of(call.object, "cost_", a[0].clone());
        Ok(Value::default())
    }),
    ("LanNode", "cost?", "", |call, _| {
        Ok(call.interp.variable_of(call.object, "cost_").cloned().unwrap_or("1".into()))
    }),
];

impl Call<'_> {
    fn class_default(&self, class: &str, name: &str) -> Outcome {
        Ok(self
            .interp
            .default_of(self.interp.class_named(class)?, name)
            .cloned()
            .unwrap_or_default())
    }

    /// `a` begins with the nodes, the bandwidth and the delay.
    fn make_lan(&mut self, a: &[Value], given: [Option<Value>; 7]) -> Outcome {
        let mut chosen = Vec::new();
        for ((name, only), given) in OPTIONS.into_iter().zip(given) {
            let value =
                given.map_or_else(|| self.class_default("LanNode", &format!("{name}_")), Ok)?;
            if !only.is_empty()
                && value.text() != only
                && (name, value.text()) != ("macType", "Mac/802_3")
            {
                self.interp.class_named(&value)?;
                return Err(unsupported(
                    &format!("{} in a LAN", shortened(&value)),
                    "that class there",
                ));
            }
            chosen.push(value);
        }
        let [bandwidth, delay, propagation] =
            [("Mac", "bandwidth_"), ("Mac", "delay_"), ("Channel", "delay_")]
                .map(|(class, name)| self.class_default(class, name));
        let (bandwidth, delay) =
            (units::bandwidth(self.interp, &bandwidth?), units::time(self.interp, &delay?));
        let propagation = units::time(self.interp, &propagation?);
        if !(bandwidth >= 1e-9
            && delay.min(propagation) >= 0.0
            && (bandwidth + delay + propagation).is_finite())
        {
            return fail(
                "the classes Mac and Channel need a bandwidth above zero, and delays from zero up",
            );
        }
        let mac = if chosen[2].text() == "Mac" {
            Mac::Plain { bandwidth, delay }
        } else {
            Mac::Ethernet(DEFAULT_STREAM)
        };
        if matches!(mac, Mac::Plain { .. }) {
            self.interp.warn(
                "This LAN has ns-2's plain Mac, which never collides, ignores the bandwidth, and writes a false “d” line at \
                 every station that a packet is not for. For real Ethernet, write “$ns make-lan NODES BANDWIDTH DELAY LL \
                 Queue/DropTail Mac/802_3”.",
            );
        }
        let (node, object) = self.make_node("LanNode")?;
        self.logic()?;
        self.skip_handles(3);
        self.world.network.make_lan(node, mac, propagation, units::boolean(&chosen[6]));
        self.interp.set_variable_of(object, "ifqLen_", chosen[5].clone());
        self.add_members(node, a)?;
        self.name_of(object)
    }

    fn add_members(&mut self, lan: NodeId, a: &[Value]) -> Outcome {
        let (bandwidth, delay) =
            (units::bandwidth(self.interp, &a[1]), units::time(self.interp, &a[2]));
        if !(bandwidth >= 1e-9 && delay >= 0.0 && (bandwidth + delay).is_finite()) {
            return fail("a LAN needs a bandwidth above zero, and a delay from zero up");
        }
        let Some((mac, propagation, is_mac_traced)) =
            self.world.network.lan_of(lan).map(|it| (it.mac, it.propagation, it.is_mac_traced))
        else {
            return fail("this is not a LAN");
        };
        if matches!(mac, Mac::Ethernet(_)) && propagation * bandwidth > MAX_BIT_TIMES {
            self.interp.warn("At this rate the channel's delay is longer than the gap between frames. As in ns-2, a frame can then vanish with no line, or arrive twice. A shorter “Channel set delay_” avoids that.");
        }
        let (object, facts) = (self.world.facts.nodes[lan].object, self.world.facts.clone());
        let limit = self.interp.variable_of(object, "ifqLen_").filter(|it| !it.is_empty()).cloned();
        let cost = self.interp.variable_of(object, "cost_").map_or(Ok(1.0), Value::double)? / 2.0;
        for handle in a[0].items()?.iter() {
            let member = self.node(handle)?;
            let network = &self.world.network;
            if network.node(member).lan.is_some() || network.link_between(member, lan).is_some() {
                return fail(format!(
                    "{handle} cannot join this LAN: it is a member already, or a LAN itself"
                ));
            } else if network.link_count() >= MAX_LINKS {
                return Err(Flow::fatal("the network is past the limit of 20,000 links"));
            }
            ["Queue/DropTail", "SimpleLink"]
                .iter()
                .try_for_each(|it| self.interp.class_named(it).map(drop))?;
            self.record_call();
            let settings = LinkSettings { bandwidth, delay, cost, queue_limit: 50 };
            let links = self.world.network.join_lan(member, lan, [settings; 2]);
            self.skip_handles(2);
            let queue = self.make("Queue/DropTail", Some(NativeObject::Queue(links[0])))?;
            let is_traced = facts.trace.is_some() || facts.animation.is_some();
            self.skip_handles(5 + if is_traced { 5 + 2 * usize::from(is_mac_traced) } else { 0 });
            for link in links {
                let whole = self.make("SimpleLink", Some(NativeObject::Link(link)))?;
                self.world
                    .facts_mut()
                    .links
                    .push(LinkFacts { objects: vec![whole, queue], ..LinkFacts::default() });
                facts
                    .trace
                    .into_iter()
                    .for_each(|it| self.world.observe(link, Audience::Trace(it)));
            }
            self.world.facts_mut().nodes[member].neighbours.push(lan);
            self.world.facts_mut().nodes[lan].neighbours.push(member);
            self.world.is_unsurveyed = true;
            self.object = queue;
            self.apply_defaults()?;
            limit.as_ref().map(|it| self.write_kept("limit_", it)).transpose()?;
        }
        Ok(a[0].clone())
    }
}
