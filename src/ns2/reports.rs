//! Turns what the network reports into lines of traces, callbacks and warnings.

use super::slots::tcp_variable_name;
use super::{Script, World};
use crate::kernel::{Scheduler, Time};
use crate::models::format::number;
use crate::models::network::routing::Defect;
use crate::models::network::tcp::{Values, Variable};
use crate::models::network::{AgentId, LinkId, Packet, PacketKind, Passage, Report, Role, trace};
use crate::runtime::{Channel, Place, printf::sprintf};
use crate::tcl::{Flow, Interp, Outcome, Value};

#[derive(Clone)]
pub(super) enum Audience {
    Trace(Channel),
    /// A command that gets each line of the trace, and where it was given.
    Callback(Value, Place),
    Monitor(usize),
    /// A flow monitor, and whether it tells RED's early drops from the others.
    Flows(usize, bool),
}

/// In ns-2, what is added to a link goes in front of what is there, and so sees more.
#[derive(Clone)]
pub(super) struct Observer {
    pub audience: Audience,
    /// How many of the link's loss models a packet meets only after this.
    losses_behind: usize,
    is_before_delayer: bool,
}

impl Observer {
    #[inline(always)]
    fn sees(&self, passage: Passage) -> Option<Passage> {
        match passage {
            Passage::Refused(place) => {
                (usize::from(place) < self.losses_behind).then_some(Passage::Queued)
            }
            Passage::Held => self.is_before_delayer.then_some(Passage::Sent),
            Passage::Sent if self.is_before_delayer => None,
            _ => Some(passage),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Tracing {
    pub shows_tcp_headers: bool,
    /// The first moment at which ns-2 would have gone wrong.
    pub avoided: Option<(f64, Defect)>,
    /// These two are kept only to spare allocations.
    line: String,
    spare_reports: Vec<Report>,
}

impl World {
    pub(super) fn observe(&mut self, id: LinkId, audience: Audience) {
        let link = self.network.link_mut(id);
        link.is_tapped = true;
        let losses_behind = link.extras.as_ref().map_or(0, |it| it.entrance_losses.len());
        let observer =
            Observer { audience, losses_behind, is_before_delayer: link.delayer().is_some() };
        self.facts_mut().links[id].observers.push(observer);
    }

    #[inline(always)]
    fn write_line(&mut self, passage: Passage, link: LinkId, packet: &Packet, now: Time) -> &str {
        let line = &mut self.tracing.line;
        line.clear();
        trace::write_packet(line, &self.network, now, passage, link, packet);
        if self.tracing.shows_tcp_headers {
            // One-way TCP leaves these fields of the header empty, but for the length of SACK's blocks.
            let blocks = packet.blocks.as_ref().map_or(0, |it| it.len());
            line.insert_str(line.len() - 1, &format!(" 0 0x0 0 {blocks}"));
        }
        line
    }

    fn take_passage(
        &mut self,
        passage: Passage,
        link: LinkId,
        packet: &Packet,
        interp: &mut Interp,
        now: Time,
    ) -> Outcome<()> {
        let facts = self.facts.clone();
        for observer in &facts.links[link].observers {
            let Some(passage) = observer.sees(passage) else { continue };
            let is_counted = matches!(
                passage,
                Passage::Queued | Passage::Sent | Passage::Dropped | Passage::DroppedEarly
            );
            match observer.audience {
                Audience::Trace(channel) => {
                    write_trace(interp, channel, self.write_line(passage, link, packet, now))?
                }
                Audience::Callback(ref command, place) => {
                    let line = self.write_line(passage, link, packet, now).trim_end();
                    let call = format!("{command} {{ {line} }}");
                    self.pending.callbacks.push_back((call.into(), place));
                }
                _ if !is_counted => {}
                Audience::Monitor(monitor) => {
                    self.monitoring.count(monitor, passage, packet, now.seconds())
                }
                Audience::Flows(index, tells_early) => {
                    let is_plain_drop = passage == Passage::DroppedEarly && !tells_early;
                    let passage = if is_plain_drop { Passage::Dropped } else { passage };
                    self.count_in_flow(index, passage, packet, interp, now.seconds())?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn take_reports(
        &mut self,
        interp: &mut Interp,
        scheduler: &Scheduler<Script>,
    ) -> Outcome<()> {
        let mut reports = std::mem::take(&mut self.tracing.spare_reports);
        self.network.swap_reports(&mut reports);
        let outcome =
            reports.drain(..).try_for_each(|report| self.take(report, interp, scheduler.now()));
        self.tracing.spare_reports = reports;
        outcome
    }

    fn take(&mut self, report: Report, interp: &mut Interp, now: Time) -> Outcome<()> {
        match report {
            Report::Passed { passage, link, packet } => {
                self.take_passage(passage, link, &packet, interp, now)?
            }
            Report::Red { link, values, is_reset } => {
                self.trace_red(link, values, is_reset, interp, now)?
            }
            Report::Heard { agent, packet } => self.heard(agent, &packet, interp, now),
            Report::Gap(agent) => {
                if interp.has_method(self.facts.agents[agent].object, "log-loss") {
                    self.call_back(interp, agent, ["log-loss".into()]);
                }
            }
            Report::NoRoute { .. } if !self.run.has_started => {
                interp.warn("This sends before “$ns run”, when there are no routes yet, and ns-2 would end there. Put it in an at-event, in quotes rather than brackets.");
            }
            Report::Done(agent) => self.call_back(interp, agent, ["done".into()]),
            Report::Passing(agent, bytes) => {
                let facts = &self.facts.agents[agent];
                let call =
                    |listener| Value::list([interp.name_of(listener), "recv".into(), bytes.into()]);
                self.pending
                    .callbacks
                    .extend(facts.listener.map(|listener| (call(listener), facts.place)));
            }
            Report::Changed(agent, variable, values) => {
                self.trace_variable(interp, agent, variable, &values, now)?
            }
            Report::NoRoute { node, destination } => {
                let (from, to) = (self.network.name(node), self.network.name(destination));
                // Under DV and LS this is an everyday matter.
                if self.facts.plan.is_central_at(node) {
                    interp.warn_at(Place::default(), format!("{from} has no route to {to}, so packets are dropped there. ns-2 would end the run."));
                }
            }
            Report::Overload => {
                return Err(Flow::fatal(
                    "an agent would make over 65,535 packets at once, or answer itself without end; check its sizes, its window and its peer",
                ));
            }
            Report::Avoided(defect) if self.tracing.avoided.is_none() => {
                self.tracing.avoided = Some((now.seconds(), defect));
                let what = match defect {
                    Defect::EmptyRelay => "passes on link-state records as empty adverts",
                    Defect::EvictedMessage => {
                        "forgets a link-state message that is still on its way"
                    }
                    Defect::DeadSlot => {
                        "keeps a next hop that it has given up among those that take turns"
                    }
                };
                let when = number(now.seconds());
                interp.warn_at(Place::default(), format!("At {when} s ns-2 {what}. That defect is not copied, so from there its trace may differ."));
            }
            Report::Avoided(_) => {}
        }
        Ok(())
    }

    fn heard(&mut self, agent: AgentId, packet: &Packet, interp: &Interp, now: Time) {
        if self.network.agent(agent).role == Role::Ping && packet.kind == PacketKind::PingReply {
            let milliseconds = format!("{:.1}", (now.seconds() - packet.born.seconds()) * 1000.0);
            return self.call_back(
                interp,
                agent,
                ["recv".into(), packet.source.node.0.into(), milliseconds.into()],
            );
        }
        if let Some(content) = self.pending.contents.remove(&packet.uid) {
            self.pending.held_bytes -= content.len();
            // ns-2 gives the size as 0.
            self.call_back(interp, agent, ["process_data".into(), "0".into(), content]);
        }
    }

    fn call_back(
        &mut self,
        interp: &Interp,
        agent: AgentId,
        words: impl IntoIterator<Item = Value>,
    ) {
        let facts = &self.facts.agents[agent];
        self.pending.callbacks.push_back((
            Value::list([interp.name_of(facts.object)].into_iter().chain(words)),
            facts.place,
        ));
    }

    pub(super) fn trace_variable(
        &self,
        interp: &mut Interp,
        agent: AgentId,
        variable: Variable,
        values: &Values,
        now: Time,
    ) -> Outcome<()> {
        let (facts, ends) = (&self.facts.agents[agent], self.network.agent(agent));
        let is_on = |name| {
            interp.variable_of(facts.object, name).is_some_and(|value| super::units::boolean(value))
        };
        let Some(channel) = facts.channel.filter(|_| !is_on("nam_tracevar_")) else {
            return Ok(());
        };
        let value = |variable: Variable| -> Value {
            let (value, tick) = (
                values[variable as usize],
                self.network.tcp(agent).map_or(0.0, |sender| sender.tcb.settings.tick),
            );
            match variable {
                Variable::Cwnd => value.into(),
                Variable::Rtt => (value * tick).into(),
                Variable::Srtt => ((value / 8.0).floor() * tick).into(),
                Variable::Rttvar => (value * tick / 4.0).into(),
                _ => (value as i64).into(),
            }
        };
        let address =
            |is_known: bool, number: u32| Value::from(if is_known { number.into() } else { -1i64 });
        let mut fields = vec![now.seconds().into()];
        fields.extend(
            [if ends.is_detached { 0 } else { ends.address.node.0 }, ends.address.port]
                .map(|number| address(facts.is_attached, number)),
        );
        fields.extend(
            [ends.peer.node.0, ends.peer.port].map(|number| address(facts.is_connected, number)),
        );
        let template = if is_on("trace_all_oneline_") {
            use Variable::*;
            fields.extend(
                [MaxSeq, HighestAck, NextSeq, Cwnd, Ssthresh, Dupacks, Rtt, Srtt, Rttvar, Backoff]
                    .map(value),
            );
            "time: %-8.5f saddr: %-2d sport: %-2d daddr: %-2d dport: %-2d maxseq: %-4d hiack: %-4d seqno: %-4d cwnd: %-6.3f \
             ssthresh: %-3d dupacks: %-2d rtt: %-6.3f srtt: %-6.3f rttvar: %-6.3f bkoff: %-d\n"
        } else {
            fields.extend([tcp_variable_name(variable).into(), value(variable)]);
            if value(variable).integer().is_ok() {
                "%-8.5f %-2d %-2d %-2d %-2d %s %d\n"
            } else {
                "%-8.5f %-2d %-2d %-2d %-2d %s %-6.3f\n"
            }
        };
        write_trace(interp, channel, &sprintf(template, &fields)?)
    }
}

/// Writes for the simulator, which holds on to a channel even after the script has closed it.
#[inline]
pub(super) fn write_trace(interp: &mut Interp, channel: Channel, text: &str) -> Outcome<()> {
    let Some(place) = interp.files.closed_at(channel) else {
        return Ok(interp.files.write(channel, text)?);
    };
    let path = interp.files.path_of(channel);
    let mut flow = Flow::fatal(format!(
        "the file \"{path}\" was closed here, but the run went on and has more to write to it. After closing it, end the run with \"exit 0\""
    ));
    if let Flow::Error(error) = &mut flow {
        error.place = place;
    }
    Err(flow)
}
