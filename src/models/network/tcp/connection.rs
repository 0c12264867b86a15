//! Joins a sender to the network: it passes acks and timeouts to the congestion control, and then
//! sets the timer and sends the segments.

use super::congestion::{Ack, Burst, Next, Reading};
use super::{ControlBlock, HEADER_BYTES, Sender};
use crate::kernel::{Outcome, Scheduler};
use crate::models::network::{
    AgentId, Event, Host, MAX_AT_ONCE, Network, Note, Packet, Report, Role,
};

const ENDLESS: i64 = 1 << 30;

/// How much an application gives the sender, in segments.
#[derive(Clone, Copy, Debug)]
pub enum Supply {
    Endless,
    More(i64),
    /// The same, but the sender will not say again that it is done.
    Message(i64),
    /// So many in all; but what has been sent cannot be taken back.
    UpTo(i64),
}

/// A sender at work in one event.
struct Connection<'a, H: Host> {
    network: &'a mut Network,
    scheduler: &'a mut Scheduler<H>,
    agent: AgentId,
    index: usize,
}

impl Network {
    fn connection<'a, H: Host>(
        &'a mut self,
        agent: AgentId,
        scheduler: &'a mut Scheduler<H>,
    ) -> Option<Connection<'a, H>> {
        let Role::Tcp(index) = self.agent(agent).role else { return None };
        Some(Connection { network: self, scheduler, agent, index: index as usize })
    }

    pub fn offer_to_tcp<H: Host>(
        &mut self,
        agent: AgentId,
        supply: Supply,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.connection(agent, scheduler).map_or(Ok(()), |mut it| it.on_data(supply))
    }

    pub(in crate::models::network) fn on_ack<H: Host>(
        &mut self,
        agent: AgentId,
        packet: &Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.connection(agent, scheduler).map_or(Ok(()), |mut it| it.on_ack(packet))
    }

    pub(in crate::models::network) fn on_timeout<H: Host>(
        &mut self,
        agent: AgentId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.connection(agent, scheduler).map_or(Ok(()), |mut it| it.on_timeout())
    }
}

impl<H: Host> Connection<'_, H> {
    #[inline(always)]
    fn sender(&mut self) -> &mut Sender {
        &mut self.network.endpoints.tcp_senders[self.index]
    }

    #[inline(always)]
    fn tcb(&mut self) -> &mut ControlBlock {
        &mut self.sender().tcb
    }

    fn on_data(&mut self, supply: Supply) -> Outcome<H> {
        let tcb = self.tcb();
        let end = match supply {
            Supply::Endless => ENDLESS,
            Supply::More(count) | Supply::Message(count) => tcb.data_end.saturating_add(count),
            Supply::UpTo(count) => count.max(tcb.max_seq),
        };
        tcb.has_said_done &=
            end <= tcb.data_end || matches!(supply, Supply::Message(_) | Supply::Endless);
        tcb.data_end = end;
        self.send_burst(Burst::Usual)
    }

    fn on_ack(&mut self, packet: &Packet) -> Outcome<H> {
        let blocks = packet.blocks.as_deref().map_or(&[][..], Vec::as_slice);
        let ack = Ack { number: packet.segment(), blocks, now: self.scheduler.now().seconds() };
        let Sender { tcb, control, .. } = self.sender();
        tcb.counts.acks_received += 1;
        match control.read(tcb, &ack) {
            Reading::New => control.on_ack(tcb, ack.number, ack.now),
            Reading::Duplicate => self.on_duplicate_ack()?,
            Reading::Done => {}
        }
        self.carry_out_requests()?;
        let Sender { tcb, control, .. } = self.sender();
        let burst = control.burst(tcb);
        self.send_burst(burst)
    }

    fn on_duplicate_ack(&mut self) -> Outcome<H> {
        let tcb = self.tcb();
        tcb.dupacks += 1;
        let (count, missing) = (tcb.dupacks, tcb.highest_ack + 1);
        self.report_changes();
        self.scheduler.note(|| Note::DuplicateAck { count, missing }.into());
        let Sender { tcb, control, .. } = self.sender();
        if count >= tcb.settings.duplicate_threshold {
            control.on_duplicate_ack(tcb);
            return Ok(());
        }
        // Limited transmit, as in RFC 3042.
        let room = tcb.settings.window.min(tcb.cwnd + count as f64);
        let may_send =
            tcb.next_seq as f64 <= tcb.highest_ack as f64 + room && tcb.next_seq < tcb.data_end;
        if may_send && tcb.settings.has_limited_transmit { self.send_next() } else { Ok(()) }
    }

    fn on_timeout(&mut self) -> Outcome<H> {
        let now = self.scheduler.now().seconds();
        let Sender { tcb, control, timer, .. } = self.sender();
        *timer = None;
        control.on_timeout(tcb, now);
        let burst = if control.is_bare() { Burst::AtMost(i64::MAX) } else { Burst::Usual };
        self.carry_out_requests()?;
        self.send_burst(burst)
    }

    fn carry_out_requests(&mut self) -> Outcome<H> {
        let (agent, now) = (self.agent, self.scheduler.now());
        let tcb = self.tcb();
        let (requests, new, ssthresh) = (std::mem::take(&mut tcb.requests), tcb.cwnd, tcb.ssthresh);
        let (count, missing) = (tcb.dupacks, tcb.highest_ack + 1);
        self.report_changes();
        if requests.is_duplicate {
            self.scheduler.note(|| Note::DuplicateAck { count, missing }.into());
        }
        if let Some(round) = requests.round {
            self.scheduler.note(|| Note::Round(round).into());
        }
        if let Some((old, cause)) = requests.old_cwnd {
            self.scheduler.note(|| Note::Window { old, new, ssthresh, cause }.into());
            if let Some(series) = &mut self.network.observers.series {
                series.record_window(agent, now, old, new);
            }
        }
        if requests.is_done {
            self.network.report(|| Report::Done(agent));
        }
        if let Some(timeout) = requests.timeout {
            self.restart_timer(timeout)?;
        }
        requests.retransmit.map_or(Ok(()), |segment| self.send(segment))?;
        requests.dupacks_after.into_iter().for_each(|count| self.tcb().dupacks = count);
        Ok(())
    }

    fn send_burst(&mut self, burst: Burst) -> Outcome<H> {
        self.report_changes();
        let most = match burst {
            Burst::Nothing => return Ok(()),
            Burst::AtMost(most) => most,
            Burst::Usual => self.tcb().settings.largest_burst,
        };
        let (made, now) = (self.network.packets_made(), self.scheduler.now().seconds());
        for sent in 0..MAX_AT_ONCE.into() {
            if (most > 0 && sent == most) || self.network.endpoints.answers_in_place > 1 {
                return Ok(());
            }
            let Sender { tcb, control, .. } = self.sender();
            let Some(next) = control.next(tcb, now) else { return Ok(()) };
            // A sender that is its own peer answers each segment with as many again.
            if self.network.packets_made() - made > 2 * u64::from(MAX_AT_ONCE) {
                break;
            }
            match next {
                Next::New => self.send_next()?,
                Next::NewCountedFirst => {
                    let segment = self.tcb().next_seq;
                    self.tcb().next_seq += 1;
                    self.report_changes();
                    self.send(segment)?;
                }
                Next::Again(segment) => self.send(segment)?,
            }
        }
        self.network.report(|| Report::Overload);
        Ok(())
    }

    fn send_next(&mut self) -> Outcome<H> {
        let next = self.tcb().next_seq;
        self.send(next)?;
        self.tcb().next_seq += 1;
        self.report_changes();
        Ok(())
    }

    fn send(&mut self, segment: i64) -> Outcome<H> {
        let (agent, now) = (self.agent, self.scheduler.now());
        let (kind, size) = (self.network.agent(agent).kind, self.network.agent(agent).size);
        let Sender { tcb, control, .. } = self.sender();
        control.on_send(tcb, segment, now.seconds());
        let is_bare = control.is_bare();
        let is_syn = segment == 0 && tcb.settings.has_syn && !is_bare;
        let (data, was_idle) = (if is_syn { 0 } else { size }, tcb.highest_ack == tcb.max_seq);
        tcb.data_end += i64::from(is_syn && tcb.max_seq < 0);
        tcb.counts.segments_sent += 1;
        tcb.counts.bytes_sent += i64::from(data);
        if segment > tcb.max_seq {
            tcb.max_seq = segment;
            tcb.timed.get_or_insert((segment, now.seconds()));
        } else {
            tcb.counts.segments_resent += 1;
            tcb.counts.bytes_resent += i64::from(data);
        }
        let follows_cut = std::mem::take(&mut tcb.follows_cut) && !is_bare;
        self.network.endpoints.agents[agent].tally.sent += 1;
        // In ns-2 a first segment that carries data has no header.
        let header = if is_bare || (segment == 0 && !is_syn) { 0 } else { HEADER_BYTES };
        let packet = self.network.packet_from(agent, kind, data + header, now);
        let packet =
            Packet { sequence: segment, is_tcp: true, follows_cut, owner: Some(agent), ..packet };
        self.network.launch(agent, packet, self.scheduler)?;
        self.report_changes();
        let Sender { tcb, timer, .. } = self.sender();
        if (was_idle && !is_bare) || timer.is_none() {
            let timeout = tcb.round_trip.timeout(&tcb.settings);
            self.restart_timer(timeout)?;
        }
        Ok(())
    }

    fn restart_timer(&mut self, timeout: f64) -> Outcome<H> {
        self.sender().timer.take().and_then(|timer| self.scheduler.cancel(timer));
        let timer = self.scheduler.after(timeout, Event::Timeout { agent: self.agent }.into())?;
        self.sender().timer = Some(timer);
        Ok(())
    }

    /// Called between steps whose changes must be traced in their order.
    #[inline(always)]
    fn report_changes(&mut self) {
        if self.tcb().tracer.is_some() {
            self.network.report_traced_changes(self.agent);
        }
    }
}
