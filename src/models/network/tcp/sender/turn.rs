//! What new data, each ack and a timeout do to a sender's window and its retransmission timer.

use super::{Cause, Sender, Supply};
use crate::kernel::{Outcome, Scheduler};
use crate::models::network::tcp::{HEADER_BYTES, Variable, Variant};
use crate::models::network::{
    AgentId, Event, Host, MOST_AT_ONCE, Network, Note, Packet, Report, Role,
};

const ENDLESS: i64 = 1 << 30;

/// A sender at work in one event.
struct Turn<'a, H: Host> {
    network: &'a mut Network,
    scheduler: &'a mut Scheduler<H>,
    agent: AgentId,
    index: usize,
}

impl Network {
    fn turn<H: Host>(
        &mut self,
        agent: AgentId,
        scheduler: &mut Scheduler<H>,
        work: impl FnOnce(&mut Turn<H>) -> Outcome<H>,
    ) -> Outcome<H> {
        let Role::Tcp(index) = self.agent(agent).role else { return Ok(()) };
        work(&mut Turn { network: self, scheduler, agent, index: index as usize })
    }

    pub fn offer_to_tcp<H: Host>(
        &mut self,
        agent: AgentId,
        supply: Supply,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.turn(agent, scheduler, |turn| {
            let sender = turn.sender();
            let limit = match supply {
                Supply::Endless => ENDLESS,
                Supply::More(count) | Supply::Message(count) => sender.limit.saturating_add(count),
                Supply::UpTo(count) => count.max(sender.top),
            };
            sender.has_said_done &=
                limit <= sender.limit || matches!(supply, Supply::Message(_) | Supply::Endless);
            sender.limit = limit;
            turn.pump(None)
        })
    }

    pub(in crate::models::network) fn hear_ack<H: Host>(
        &mut self,
        agent: AgentId,
        packet: &Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.turn(agent, scheduler, |turn| turn.hear(packet.segment()))
    }

    pub(in crate::models::network) fn time_out<H: Host>(
        &mut self,
        agent: AgentId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.turn(agent, scheduler, |turn| turn.time_out())
    }
}

impl<H: Host> Turn<'_, H> {
    #[inline(always)]
    fn sender(&mut self) -> &mut Sender {
        &mut self.network.tcp_senders[self.index]
    }

    /// Called between steps whose changes must be reported in their order.
    #[inline(always)]
    fn mark(&mut self) {
        if self.sender().watch.is_some() {
            self.network.report_changes(self.agent);
        }
    }

    /// ns-2 traces the values that the window has on its way to a new one.
    #[inline(always)]
    fn pass_through(&mut self, windows: &[f64]) {
        if self.sender().watch.is_none() {
            return;
        }
        let old = self.sender().window;
        for &window in windows {
            self.sender().window = window;
            self.mark();
        }
        self.sender().window = old;
    }

    fn set_window(&mut self, new: f64, cause: Cause) {
        let (agent, now, sender) = (self.agent, self.scheduler.now(), self.sender());
        let old = std::mem::replace(&mut sender.window, new);
        self.mark();
        let sender = self.sender();
        if matches!(cause, Cause::FastRetransmit | Cause::Timeout) {
            sender.threshold = sender.threshold.max(2);
        }
        let threshold = sender.threshold;
        self.mark();
        self.scheduler.note(|| Note::Window { agent, old, new, threshold, cause }.into());
        if let Some(series) = &mut self.network.series {
            series.record_window(agent, now, old, new);
        }
    }

    fn restart_timer(&mut self) -> Outcome<H> {
        let sender = self.sender();
        let (timeout, running) = (sender.round_trip.timeout(&sender.settings), sender.timer.take());
        running.and_then(|timer| self.scheduler.cancel(timer));
        let timer = self.scheduler.after(timeout, Event::Timeout { agent: self.agent }.into())?;
        self.sender().timer = Some(timer);
        Ok(())
    }

    fn emit(&mut self, segment: i64) -> Outcome<H> {
        let (agent, now) = (self.agent, self.scheduler.now());
        let (kind, size) = (self.network.agent(agent).kind, self.network.agent(agent).size);
        let sender = self.sender();
        let is_syn = segment == 0 && sender.settings.has_syn;
        let (data, was_idle) = (if is_syn { 0 } else { size }, sender.acked == sender.top);
        sender.limit += i64::from(is_syn && sender.top < 0);
        sender.counts.segments_sent += 1;
        sender.counts.bytes_sent += i64::from(data);
        if segment > sender.top {
            sender.top = segment;
            sender.timed.get_or_insert((segment, now.seconds()));
        } else {
            sender.counts.segments_resent += 1;
            sender.counts.bytes_resent += i64::from(data);
        }
        let follows_cut = std::mem::take(&mut sender.follows_cut);
        self.network.agents[agent as usize].tally.sent += 1;
        // In ns-2 a first segment that carries data has no header.
        let header = if segment == 0 && !is_syn { 0 } else { HEADER_BYTES };
        let packet = self.network.packet_from(agent, kind, data + header, now);
        let packet =
            Packet { sequence: segment, is_tcp: true, follows_cut, owner: Some(agent), ..packet };
        self.network.launch(agent, packet, self.scheduler)?;
        self.mark();
        if was_idle || self.sender().timer.is_none() { self.restart_timer() } else { Ok(()) }
    }

    fn emit_next(&mut self) -> Outcome<H> {
        let next = self.sender().next;
        self.emit(next)?;
        self.sender().next += 1;
        self.mark();
        Ok(())
    }

    /// Sends what the window allows, or at most `burst` segments.
    fn pump(&mut self, burst: Option<i64>) -> Outcome<H> {
        self.mark();
        let burst = burst.unwrap_or(self.sender().settings.largest_burst);
        let made = self.network.packets_made;
        for sent in 0..MOST_AT_ONCE.into() {
            let sender = self.sender();
            let may_send =
                sender.next - sender.acked <= sender.usable_window() && sender.next < sender.limit;
            if !may_send || (burst > 0 && sent == burst) || self.network.answers_in_place > 1 {
                return Ok(());
            }
            // A sender that is its own peer answers each segment with as many again.
            if self.network.packets_made - made > 2 * u64::from(MOST_AT_ONCE) {
                break;
            }
            self.emit_next()?;
        }
        self.network.report(|| Report::Overload);
        Ok(())
    }

    fn hear(&mut self, ack: i64) -> Outcome<H> {
        let sender = self.sender();
        sender.counts.acks_heard += 1;
        if ack > sender.acked
            && sender.variant == Variant::NewReno
            && sender.is_recovering
            && ack < sender.recover
        {
            self.hear_partial(ack)?;
        } else if ack > sender.acked {
            self.hear_new(ack)?;
        } else if ack == sender.acked {
            self.hear_duplicate()?;
        }
        self.mark();
        let sender = self.sender();
        match (sender.variant, sender.duplicates) {
            (Variant::Tahoe, _) | (_, 0) => self.pump(None),
            (_, duplicates) if duplicates < sender.settings.duplicate_threshold => Ok(()),
            (Variant::Reno, _) => self.pump(None),
            (Variant::NewReno, _) => self.pump(Some(2)),
        }
    }

    /// Returns when the timed segment was sent, if the ack covers it.
    fn advance(&mut self, ack: i64) -> Option<f64> {
        let sender = self.sender();
        (sender.acked, sender.next) = (ack, sender.next.max(ack + 1));
        let (_, sent) = sender.timed.take_if(|&mut (timed, _)| ack >= timed)?;
        sender.round_trip.backoff = 1;
        Some(sent)
    }

    fn hear_new(&mut self, ack: i64) -> Outcome<H> {
        let now = self.scheduler.now().seconds();
        let sent = self.advance(ack);
        let sender = self.sender();
        (sender.is_recovering, sender.has_had_partial_ack) = (false, false);
        (sender.inflation, sender.duplicates) = (0, 0);
        if let Some(sent) = sent {
            let tick = sender.settings.tick;
            sender.round_trip.latest = sender.round_trip.ticks(sent, now, tick);
            self.mark();
            self.sender().round_trip.absorb(tick);
        }
        self.mark();
        self.restart_timer()?;
        let Sender { window, threshold, ref settings, .. } = *self.sender();
        let (grown, cause) = if window < threshold as f64 {
            (window + 1.0, Cause::SlowStart)
        } else {
            (window + 1.0 / window, Cause::Avoidance)
        };
        let is_capped = (1..grown as i64).contains(&settings.largest_window);
        let capped = if is_capped { settings.largest_window as f64 } else { grown };
        let (new, cause) = if ack == 0 && settings.delays_growth {
            (settings.initial_window, Cause::Handshake)
        } else {
            (capped, cause)
        };
        self.pass_through(&[grown, capped]);
        self.set_window(new, cause);
        let (agent, sender) = (self.agent, self.sender());
        if ack >= sender.limit - 1 && !std::mem::replace(&mut sender.has_said_done, true) {
            self.network.report(|| Report::Done(agent));
        }
        Ok(())
    }

    fn hear_partial(&mut self, ack: i64) -> Outcome<H> {
        if !std::mem::replace(&mut self.sender().has_had_partial_ack, true) {
            self.restart_timer()?;
        }
        let sender = self.sender();
        let gain = ack - sender.acked;
        let (window, shortfall) = (sender.window, gain - sender.inflation);
        sender.inflation = (1 - shortfall).max(1);
        let deflated = window - shortfall.max(0) as f64;
        self.pass_through(&[deflated]);
        self.set_window(deflated.max(1.0), Cause::PartialAck);
        self.advance(ack);
        self.mark();
        self.emit(ack + 1)
    }

    fn hear_duplicate(&mut self) -> Outcome<H> {
        self.sender().duplicates += 1;
        self.mark();
        let Sender { duplicates, acked, .. } = *self.sender();
        self.scheduler.note(|| Note::DuplicateAck { count: duplicates, missing: acked + 1 }.into());
        let sender = self.sender();
        if duplicates < sender.settings.duplicate_threshold {
            let room = sender.settings.window.min(sender.window + duplicates as f64);
            let may_send = sender.next as f64 <= acked as f64 + room && sender.next < sender.limit;
            return if may_send && sender.settings.has_limited_transmit {
                self.emit_next()
            } else {
                Ok(())
            };
        }
        if duplicates > sender.settings.duplicate_threshold {
            sender.inflation += i64::from(sender.is_recovering);
            return Ok(());
        }
        let is_new_loss = acked > sender.recover
            || acked == 0
            || (sender.variant == Variant::Reno && sender.is_recovering);
        if !is_new_loss {
            return Ok(());
        }
        (sender.recover, sender.timed) = (sender.top, None);
        let (half, is_tahoe) = (sender.cut(), sender.variant == Variant::Tahoe);
        self.pass_through(&[if is_tahoe { 1.0 } else { half }]);
        self.set_window(if is_tahoe { 1.0 } else { half.max(1.0) }, Cause::FastRetransmit);
        self.restart_timer()?;
        let sender = self.sender();
        if is_tahoe {
            sender.next = acked + 1;
            return Ok(());
        }
        (sender.inflation, sender.is_recovering) = (duplicates, true);
        self.emit(acked + 1)
    }

    fn time_out(&mut self) -> Outcome<H> {
        let sender = self.sender();
        if sender.variant != Variant::Tahoe {
            (sender.inflation, sender.duplicates) = (0, 0);
        }
        (sender.recover, sender.timer, sender.timed) = (sender.top, None, None);
        (sender.is_recovering, sender.follows_cut) = (false, true);
        if sender.acked == sender.top {
            self.set_window(1.0, Cause::Idle);
        } else {
            if sender.acked < 0 {
                sender.settings.initial_window = sender.settings.initial_window.min(1.0);
            }
            sender.counts.timeouts += 1;
            sender.cut();
            self.set_window(1.0, Cause::Timeout);
            let sender = self.sender();
            sender.round_trip.back_off(&sender.settings);
            self.network.report_in_order(self.agent, &[Variable::Backoff, Variable::Deviation]);
            self.mark();
        }
        self.restart_timer()?;
        let sender = self.sender();
        sender.next = sender.acked + 1;
        self.pump(None)
    }
}
