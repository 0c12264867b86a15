//! The variables of ns-2's objects, which live in the network model.

use super::classes;
use super::units::{self, shown};
use super::vocabulary::{Call, unsupported};
use super::world::NativeObject;
use crate::models::format::general;
use crate::models::network::queue::Red;
use crate::models::network::tcp::{self, Variable};
use crate::models::network::{AgentId, LinkId, Pattern, Queue, Role, SourceId};
use crate::tcl::{Outcome, Value, Warning, fail};
use std::rc::Rc;

const MAX_UNREAD: usize = 100;

const TCP_VARIABLES: [(&str, Variable); 18] = [
    ("cwnd_", Variable::Cwnd),
    ("ssthresh_", Variable::Ssthresh),
    ("t_seqno_", Variable::NextSeq),
    ("seqno_", Variable::DataEnd),
    ("maxseq_", Variable::MaxSeq),
    ("ack_", Variable::HighestAck),
    ("dupacks_", Variable::Dupacks),
    ("rtt_", Variable::Rtt),
    ("srtt_", Variable::Srtt),
    ("rttvar_", Variable::Rttvar),
    ("backoff_", Variable::Backoff),
    ("ndatapack_", Variable::SegmentsSent),
    ("ndatabytes_", Variable::BytesSent),
    ("nackpack_", Variable::AcksReceived),
    ("nrexmit_", Variable::Timeouts),
    ("nrexmitpack_", Variable::SegmentsResent),
    ("nrexmitbytes_", Variable::BytesResent),
    ("ncwndcuts_", Variable::Cuts),
];

pub fn tcp_variable(name: &str) -> Option<Variable> {
    TCP_VARIABLES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub fn tcp_variable_name(variable: Variable) -> &'static str {
    TCP_VARIABLES.iter().find(|entry| entry.1 == variable).map_or("", |entry| entry.0)
}

/// Whether setting an unknown variable of the class, or of its instances, is worth a warning.
pub fn is_checked(class: &str) -> bool {
    ["Agent", "Application", "Queue", "RandomVariable/", "ErrorModel"]
        .iter()
        .any(|start| class.starts_with(start))
}

/// Where a variable is kept, and how its text is read.
enum Slot<'a> {
    Real(&'a mut f64),
    /// It may be below zero.
    Signed(&'a mut f64),
    Time(&'a mut f64),
    Rate(&'a mut f64),
    Whole(&'a mut i64),
    Count(&'a mut u64),
    /// The least value that makes sense, and the most.
    Size(&'a mut u32, u32, u32),
    Flag(&'a mut bool),
}

impl super::World {
    fn slot(&mut self, native: NativeObject, name: &str) -> Option<Slot<'_>> {
        match native {
            NativeObject::Queue(link) | NativeObject::Wire(link) => {
                self.link_slot(link, matches!(native, NativeObject::Queue(_)), name)
            }
            NativeObject::ErrorModel(index) => match name {
                "rate_" => Some(Slot::Real(&mut self.facts_mut().losses[index].model.rate)),
                "enable_" => Some(Slot::Flag(&mut self.facts_mut().losses[index].model.is_enabled)),
                _ => None,
            },
            NativeObject::Agent(agent) => self.agent_slot(agent, name),
            NativeObject::Application(source) => self.source_slot(source, name),
            NativeObject::Monitor(monitor) => {
                self.monitoring.monitors[monitor].counter(name).map(Slot::Whole)
            }
            NativeObject::Integral(monitor, which) => {
                self.monitoring.monitors[monitor].integrals[which].part(name).map(Slot::Real)
            }
            _ => None,
        }
    }

    fn link_slot(&mut self, link: LinkId, is_queue: bool, name: &str) -> Option<Slot<'_>> {
        let link = self.network.link_mut(link);
        let settings = &mut link.settings;
        Some(match (name, &mut link.queue) {
            ("bandwidth_", _) if !is_queue => Slot::Rate(&mut settings.bandwidth),
            ("delay_", _) if !is_queue => Slot::Time(&mut settings.delay),
            _ if !is_queue => return None,
            ("limit_", _) => Slot::Size(&mut settings.queue_limit, 0, u32::MAX),
            (_, Queue::Red(red)) => return red_slot(red, name),
            ("maxqueue_", Queue::Sfq(sfq)) => Slot::Size(&mut sfq.limit, 0, u32::MAX),
            ("buckets_", Queue::Sfq(sfq)) => Slot::Size(&mut sfq.buckets, 1, u32::MAX),
            ("buckets_", Queue::Drr(drr)) => Slot::Size(&mut drr.buckets, 1, u32::MAX),
            ("blimit_", Queue::Drr(drr)) => Slot::Size(&mut drr.limit, 0, u32::MAX),
            ("quantum_", Queue::Drr(drr)) => Slot::Size(&mut drr.quantum, 1, u32::MAX),
            ("mask_", Queue::Drr(drr)) => Slot::Whole(&mut drr.mask),
            _ => return None,
        })
    }

    fn agent_slot(&mut self, id: AgentId, name: &str) -> Option<Slot<'_>> {
        let network = &mut self.network;
        Some(match (name, network.agent(id).role) {
            ("packetSize_", role) if role != Role::Sink => {
                Slot::Size(&mut network.agent_mut(id).size, 1, 1 << 30)
            }
            ("npkts_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.packets),
            ("bytes_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.bytes),
            ("nlost_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.lost),
            ("lastPktTime_", Role::Sink) => Slot::Real(&mut network.agent_mut(id).heard.latest),
            ("bytes_", Role::TcpSink(_)) => Slot::Count(&mut network.tcp_sink_mut(id)?.bytes),
            ("maxSackBlocks_", Role::TcpSink(_)) => {
                Slot::Size(network.tcp_sink_mut(id)?.most_blocks.as_mut()?, 0, 3)
            }
            ("interval_", Role::TcpSink(_)) => {
                Slot::Time(network.tcp_sink_mut(id)?.delay.as_mut()?)
            }
            _ => return tcp_slot(&mut network.tcp_mut(id)?.tcb, name),
        })
    }

    fn source_slot(&mut self, source: SourceId, name: &str) -> Option<Slot<'_>> {
        let source = self.network.source_mut(source);
        Some(match (name, &mut source.pattern) {
            ("interval_", Pattern::Telnet(mean)) => Slot::Real(mean),
            (_, Pattern::Bulk | Pattern::Telnet(_)) => return None,
            ("packetSize_" | "packet_size_", _) => Slot::Size(&mut source.message_size, 0, 1 << 30),
            ("rate_", _) => Slot::Rate(&mut source.rate),
            ("maxpkts_", Pattern::Steady | Pattern::Jittered) => Slot::Count(&mut source.limit),
            ("burst_time_", Pattern::OnOff(bursts)) => Slot::Time(&mut bursts.burst),
            ("idle_time_", Pattern::OnOff(bursts)) => Slot::Time(&mut bursts.idle),
            ("shape_", Pattern::OnOff(bursts)) => Slot::Real(bursts.shape.as_mut()?),
            _ => return None,
        })
    }
}

fn red_slot<'a>(red: &'a mut Red, name: &str) -> Option<Slot<'a>> {
    let settings = &mut red.settings;
    Some(match name {
        "thresh_" => Slot::Real(&mut settings.min_threshold),
        "maxthresh_" => Slot::Real(&mut settings.max_threshold),
        "q_weight_" => Slot::Signed(&mut settings.weight),
        "linterm_" => Slot::Real(&mut settings.one_in),
        "mean_pktsize_" => Slot::Size(&mut settings.mean_size, 1, 1 << 30),
        "queue_in_bytes_" => Slot::Flag(&mut settings.is_in_bytes),
        "bytes_" => Slot::Flag(&mut settings.weighs_packets),
        "gentle_" => Slot::Flag(&mut settings.is_gentle),
        "wait_" => Slot::Flag(&mut settings.waits),
        "use_mark_p_" => Slot::Flag(&mut settings.always_draws),
        "drop_front_" => Slot::Flag(&mut settings.drops_front),
        "drop_rand_" => Slot::Flag(&mut settings.drops_at_random),
        "adaptive_" => Slot::Whole(&mut settings.adaptive),
        "alpha_" => Slot::Real(&mut settings.increment),
        "beta_" => Slot::Real(&mut settings.decrease),
        "interval_" => Slot::Real(&mut settings.interval),
        "targetdelay_" => Slot::Real(&mut settings.target_delay),
        "top_" => Slot::Real(&mut settings.most_probability),
        "bottom_" => Slot::Real(&mut settings.least_probability),
        "ave_" => Slot::Real(&mut red.average),
        "curq_" => Slot::Real(&mut red.found),
        "prob1_" => Slot::Real(&mut red.probability),
        "cur_max_p_" => Slot::Real(&mut red.max_probability),
        "thresh_queue_" => Slot::Real(&mut red.thresholds.0),
        "maxthresh_queue_" => Slot::Real(&mut red.thresholds.1),
        _ => return None,
    })
}

fn tcp_slot<'a>(tcb: &'a mut tcp::ControlBlock, name: &str) -> Option<Slot<'a>> {
    let (settings, counts) = (&mut tcb.settings, &mut tcb.counts);
    Some(match name {
        "cwnd_" => Slot::Real(&mut tcb.cwnd),
        "ssthresh_" => Slot::Whole(&mut tcb.ssthresh),
        "window_" => Slot::Real(&mut settings.window),
        "windowInit_" => Slot::Real(&mut settings.initial_window),
        "syn_" => Slot::Flag(&mut settings.has_syn),
        "delay_growth_" => Slot::Flag(&mut settings.delays_growth),
        "singledup_" => Slot::Flag(&mut settings.has_limited_transmit),
        "numdupacks_" => Slot::Whole(&mut settings.duplicate_threshold),
        "maxcwnd_" => Slot::Whole(&mut settings.largest_window),
        "maxburst_" => Slot::Whole(&mut settings.largest_burst),
        "tcpTick_" => Slot::Real(&mut settings.tick),
        "rtxcur_init_" => Slot::Real(&mut settings.first_timeout),
        "minrto_" => Slot::Real(&mut settings.shortest_timeout),
        "maxrto_" => Slot::Real(&mut settings.longest_timeout),
        "v_alpha_" => Slot::Whole(&mut settings.vegas[0]),
        "v_beta_" => Slot::Whole(&mut settings.vegas[1]),
        "v_gamma_" => Slot::Whole(&mut settings.vegas[2]),
        "v_rtt_" => Slot::Real(&mut tcb.fine_round_trip),
        "ndatapack_" => Slot::Whole(&mut counts.segments_sent),
        "ndatabytes_" => Slot::Whole(&mut counts.bytes_sent),
        "nrexmitpack_" => Slot::Whole(&mut counts.segments_resent),
        "nrexmitbytes_" => Slot::Whole(&mut counts.bytes_resent),
        _ => return None,
    })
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
