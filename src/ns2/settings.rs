//! Reading and setting the variables of ns-2's objects.

use super::classes;
use super::slots::{Slot, tcp_variable};
use super::units::{self, shown};
use super::vocabulary::{Call, unsupported};
use super::world::NativeObject;
use crate::models::format::general;
use crate::models::network::{Pattern, Role};
use crate::tcl::{Outcome, Value, Warning, fail};
use std::rc::Rc;

const MAX_UNREAD: usize = 100;

/// Whether setting an unknown variable of the class, or of its instances, is worth a warning.
pub fn is_checked(class: &str) -> bool {
    ["Agent", "Application", "Queue", "RandomVariable/", "ErrorModel"]
        .iter()
        .any(|start| class.starts_with(start))
}

impl Call<'_> {
    /// Gives a new object its class's defaults.
    pub fn apply_defaults(&mut self) -> Outcome<()> {
        let class = self.interp.class_of(self.object);
        for (name, original, is_fixed) in classes::variables(self.interp, class) {
            let Some(value) = self.interp.default_of(class, name).cloned() else { continue };
            if is_fixed {
                check_fixed(name, original, &value)?;
            } else if !self.write_kept(name, &value)? {
                self.interp.set_variable_of(self.object, name, value);
            }
        }
        Ok(())
    }

    pub fn read_variable(&mut self, name: &str) -> Option<Value> {
        if !self.world.unread.is_empty()
            && self.world.unread.contains_key(&(self.object, name.to_owned()))
        {
            Rc::make_mut(&mut self.world.unread).remove(&(self.object, name.to_owned()));
        }
        let native = self.world.native(self.object)?;
        self.read_derived(native, name)
            .or_else(|| {
                Some(match self.world.slot(native, name)? {
                    // These are ns-2's traced variables, which have a format of their own.
                    Slot::Real(value) if matches!(name, "ave_" | "prob1_" | "cur_max_p_") => {
                        general(*value, 6).into()
                    }
                    Slot::Real(value)
                    | Slot::Signed(value)
                    | Slot::Time(value)
                    | Slot::Rate(value) => shown(*value),
                    Slot::Whole(value) => (*value).into(),
                    Slot::Count(value) => (*value).into(),
                    Slot::Size(value, ..) => (*value).into(),
                    Slot::Flag(value) => (*value).into(),
                })
            })
            .or_else(|| {
                let class = self.interp.class_of(self.object);
                let is_fixed = || {
                    classes::variables(self.interp, class)
                        .iter()
                        .any(|known| known.0 == name && known.2)
                };
                self.interp.default_of(class, name).filter(|_| is_fixed()).cloned()
            })
    }

    fn read_derived(&self, native: NativeObject, name: &str) -> Option<Value> {
        let network = &self.world.network;
        Some(match (native, name) {
            (NativeObject::Node(node), "id_" | "address_") => node.0.into(),
            (NativeObject::Node(node), "neighbor_") => {
                let nodes = &self.world.facts.nodes;
                Value::list(
                    nodes[node]
                        .neighbours
                        .iter()
                        .map(|&other| self.interp.name_of(nodes[other].object)),
                )
            }
            (NativeObject::Link(link), "cost_") => shown(network.link(link).settings.cost),
            (NativeObject::Application(source), _) => {
                let source = network.source(source);
                match (name, &source.pattern) {
                    ("interval_", Pattern::Steady | Pattern::Jittered) => source.mean_gap().into(),
                    ("random_", Pattern::Steady | Pattern::Jittered) => {
                        matches!(source.pattern, Pattern::Jittered).into()
                    }
                    _ => return None,
                }
            }
            (NativeObject::Agent(id), _) => {
                let (agent, facts) = (network.agent(id), &self.world.facts.agents[id]);
                let known =
                    |is_known: bool, number: u32| if is_known { i64::from(number) } else { -1 };
                match name {
                    "fid_" | "class_" => i64::from(agent.flow as i32).into(),
                    "ttl_" => u32::from(agent.ttl).into(),
                    "agent_addr_" => known(facts.is_attached, agent.address.node.0).into(),
                    "agent_port_" => known(facts.is_attached, agent.address.port).into(),
                    "dst_addr_" => known(facts.is_connected, agent.peer.node.0).into(),
                    "dst_port_" => known(facts.is_connected, agent.peer.port).into(),
                    "expected_" if agent.role == Role::Sink => {
                        agent.heard.expected.unwrap_or(-1).into()
                    }
                    "cwnd_" => general(network.tcp(id)?.tcb.cwnd, 6).into(),
                    _ => shown(network.tcp(id)?.tcb.value(tcp_variable(name)?)),
                }
            }
            _ => return None,
        })
    }

    /// Returns whether the model keeps the variable.
    pub fn write_variable(&mut self, name: &str, value: &Value) -> Outcome<bool> {
        let is_class = self.interp.is_class(self.object);
        let class = if is_class { self.object } else { self.interp.class_of(self.object) };
        let native = self.world.native(self.object);
        let is_counter = matches!(name, "bytes_" | "npkts_" | "nlost_")
            || matches!(native, Some(NativeObject::Monitor(_) | NativeObject::Integral(..)));
        if matches!(name, "cwnd_" | "ssthresh_")
            && !self.world.run.has_started
            && self.is_a(class, "Agent/TCP")
        {
            self.interp.warn(format!("Setting {name} before the run has no effect: TCP starts afresh at “$ns run”. Use window_ or windowInit_."));
        } else if is_class
            && name == "limit_"
            && self.world.run.has_started
            && self.world.network.links().iter().any(|it| it.queue.name() == "FQ")
        {
            return Err(unsupported("a new class limit_ during the run", "that beside FQ queues"));
        } else if self.write_kept(name, value)? {
            if let Some(NativeObject::Queue(link)) = native {
                self.advise_on_queue(link, name);
            }
            if !is_counter {
                self.record_other("sets", name);
            }
            return Ok(true);
        } else if let Some(&(_, original, is_fixed)) =
            classes::variables(self.interp, class).iter().find(|known| known.0 == name)
        {
            if is_fixed && !is_class {
                check_fixed(name, original, value)?;
            }
            if matches!(native, Some(NativeObject::Variate(_)))
                && !self.world.facts.losses.is_empty()
            {
                self.interp.set_variable_of(self.object, name, value.clone());
                self.update_losses()?;
            }
        } else if is_class
            || matches!(
                native,
                Some(
                    NativeObject::Agent(_)
                        | NativeObject::Application(_)
                        | NativeObject::Queue(_)
                        | NativeObject::Variate(_)
                        | NativeObject::ErrorModel(_)
                )
            )
        {
            self.doubt(name, class);
        }
        Ok(false)
    }

    fn is_a(&self, class: crate::tcl::ObjectId, ancestor: &str) -> bool {
        self.interp
            .class_named(ancestor)
            .is_ok_and(|ancestor| self.interp.lineage(class).contains(&ancestor))
    }

    /// Warns of a variable that ns-2 does not know, unless the script itself comes to read it.
    fn doubt(&mut self, name: &str, class: crate::tcl::ObjectId) {
        let is_own_class = !classes::names().any(|known| *known == *self.interp.name_of(class));
        let is_new = self.interp.variable_of(self.object, name).is_none();
        if is_own_class || !is_new || self.world.unread.len() >= MAX_UNREAD {
            return;
        }
        let variables = classes::variables(self.interp, class);
        let known = variables
            .iter()
            .map(|known| known.0)
            .chain(self.is_a(class, "Application/Traffic/CBR").then_some("interval_"));
        let guess = super::advice::nearest(name, known)
            .map(|guess| format!(" Did you mean {guess}?"))
            .unwrap_or_default();
        let text = format!(
            "{} has no variable {}, so setting it has no effect.{guess}",
            self.interp.name_of(class),
            super::shortened(name)
        );
        let warning = Warning { place: self.interp.place(), text: text.into(), is_notice: false };
        Rc::make_mut(&mut self.world.unread).insert((self.object, name.to_owned()), warning);
    }

    pub fn write_kept(&mut self, name: &str, value: &Value) -> Outcome<bool> {
        let Some(native) = self.world.native(self.object) else { return Ok(false) };
        if self.write_derived(native, name, value)? {
            return Ok(true);
        }
        let (interp, is_link) = (&mut *self.interp, matches!(native, NativeObject::Wire(_)));
        let at_least = |number: f64, least: f64| match number {
            _ if number >= least && number.is_finite() => Ok(number),
            _ => fail(format!(
                "{name} cannot be \"{value}\": it must be a number {}",
                if least > 0.0 { "above zero" } else { "from zero up" }
            )),
        };
        let is_tcp =
            matches!(native, NativeObject::Agent(id) if self.world.network.tcp(id).is_some());
        match self.world.slot(native, name) {
            None if is_tcp && tcp_variable(name).is_some() => {
                if self.world.run.has_started {
                    return Err(unsupported(
                        &format!("setting {name}"),
                        "changes to TCP's inner state",
                    ));
                }
            }
            None => return Ok(false),
            Some(Slot::Real(slot)) => {
                *slot = at_least(
                    units::real(interp, value),
                    if name == "tcpTick_" { 1e-9 } else { 0.0 },
                )?
            }
            Some(Slot::Signed(slot)) => *slot = at_least(units::real(interp, value), -2.0)?,
            Some(Slot::Time(slot)) => *slot = at_least(units::time(interp, value), 0.0)?,
            Some(Slot::Rate(slot)) => {
                *slot = at_least(units::bandwidth(interp, value), if is_link { 1e-9 } else { 0.0 })?
            }
            Some(Slot::Whole(slot)) => *slot = units::integer(interp, value),
            Some(Slot::Count(slot)) => *slot = units::integer(interp, value).max(0) as u64,
            Some(Slot::Size(slot, least, most)) => {
                *slot =
                    (at_least(units::integer(interp, value) as f64, least.into())? as u32).min(most)
            }
            Some(Slot::Flag(slot)) => *slot = units::boolean(value),
        }
        match native {
            NativeObject::Agent(agent) => self.world.network.report_traced_changes(agent),
            NativeObject::Queue(link) => self.world.network.report_red(link, false),
            NativeObject::ErrorModel(_) => self.update_losses()?,
            _ => {}
        }
        Ok(true)
    }

    fn write_derived(&mut self, native: NativeObject, name: &str, value: &Value) -> Outcome<bool> {
        let (network, interp) = (&mut self.world.network, &mut *self.interp);
        match (native, name) {
            (NativeObject::Agent(agent), "fid_" | "class_") => {
                network.agent_mut(agent).flow = units::integer(interp, value) as u32
            }
            (NativeObject::Agent(agent), "ttl_") => {
                network.agent_mut(agent).ttl = units::integer(interp, value).clamp(0, 255) as u8
            }
            (NativeObject::Agent(agent), "expected_") => {
                network.agent_mut(agent).heard.expected =
                    Some(units::integer(interp, value)).filter(|&expected| expected >= 0)
            }
            (NativeObject::Agent(agent), "dst_addr_" | "dst_port_") => {
                let number = units::integer(interp, value);
                match (name, network.node_numbered(number)) {
                    ("dst_port_", _) => network.agent_mut(agent).peer.port = number as u32,
                    (_, Some(node)) => network.agent_mut(agent).peer.node = node,
                    (_, None) => {
                        return Err(unsupported(
                            &format!("dst_addr_ {value}"),
                            "addresses other than a node's id",
                        ));
                    }
                }
                self.world.facts_mut().agents[agent].is_connected = true;
            }
            (NativeObject::Application(source), "interval_" | "random_") => {
                let source = network.source_mut(source);
                match (name, &source.pattern) {
                    ("random_", Pattern::Steady | Pattern::Jittered) => {
                        source.pattern = if units::integer(interp, value) == 0 {
                            Pattern::Steady
                        } else {
                            Pattern::Jittered
                        };
                    }
                    (_, Pattern::Steady | Pattern::Jittered) => match units::time(interp, value) {
                        gap if gap > 0.0 => {
                            source.rate = f64::from(source.message_size) * 8.0 / gap
                        }
                        _ => {
                            return fail(format!(
                                "interval_ cannot be \"{value}\": it must be a time above zero"
                            ));
                        }
                    },
                    _ => return Ok(false),
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

fn check_fixed(name: &str, original: &str, value: &Value) -> Outcome<()> {
    let number = |text: &str| text.parse().unwrap_or(f64::from(u8::from(units::boolean(text))));
    if number(original) == number(value) {
        return Ok(());
    }
    Err(unsupported(&format!("{name} {value}"), &format!("values of {name} other than {original}")))
}
