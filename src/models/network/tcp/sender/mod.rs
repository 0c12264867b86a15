//! The sending end's state, and how it is made, reset and watched.

mod turn;

use super::variable::{ALL, RESET_ORDER, Variable, Watch};
use super::{RoundTrip, Settings, Variant};
use crate::kernel::{Handle, Scheduler};
use crate::models::network::{AgentId, Host, Network, PacketKind, Report, Role};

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

/// Why the congestion window changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Handshake,
    SlowStart,
    Avoidance,
    /// Duplicate acks reached their threshold.
    FastRetransmit,
    PartialAck,
    Timeout,
    /// The timer ran out with nothing outstanding.
    Idle,
}

#[derive(Clone, Debug, Default)]
pub struct Counts {
    pub segments_sent: i64,
    pub bytes_sent: i64,
    pub segments_resent: i64,
    pub bytes_resent: i64,
    pub acks_heard: i64,
    pub timeouts: i64,
    pub cuts: i64,
}

#[derive(Clone, Debug, Default)]
pub struct Sender {
    pub variant: Variant,
    pub settings: Settings,
    /// The congestion window, and the point where slow start ends.
    pub window: f64,
    pub threshold: i64,
    /// The segment to send next, the highest sent, the highest acknowledged, and the first that
    /// the application has not supplied.
    pub next: i64,
    pub top: i64,
    pub acked: i64,
    pub limit: i64,
    pub duplicates: i64,
    pub round_trip: RoundTrip,
    pub counts: Counts,
    /// The highest that had been sent at the latest cut. Losses up to it cause no further cut.
    recover: i64,
    /// In recovery, each duplicate ack shows that a segment has left the network, and adds one.
    inflation: i64,
    is_recovering: bool,
    has_had_partial_ack: bool,
    /// The next segment is the first since a cut.
    follows_cut: bool,
    has_said_done: bool,
    /// The segment being timed, and when it was sent.
    timed: Option<(i64, f64)>,
    timer: Option<Handle>,
    pub(super) watch: Option<Box<Watch>>,
}

impl Sender {
    /// Starts afresh by its settings. `chance` is uniform between 0 and 1.
    pub fn reset(&mut self, chance: f64) {
        let Sender { variant, settings, watch, timed, .. } = std::mem::take(self);
        *self = Sender {
            window: if settings.has_syn && settings.delays_growth {
                1.0
            } else {
                settings.initial_window
            },
            threshold: settings.window as i64,
            top: -1,
            acked: -1,
            round_trip: RoundTrip::new(&settings, chance),
            variant,
            settings,
            watch,
            // As in ns-2, the next ack of any number ends a timing that is under way.
            timed: timed.map(|(_, sent)| (-1, sent)),
            ..Sender::default()
        };
    }

    fn usable_window(&self) -> i64 {
        (self.window as i64).saturating_add(self.inflation).min(self.settings.window as i64)
    }

    /// Sets the threshold to half the window, and returns that half.
    fn cut(&mut self) -> f64 {
        let half = (self.window + self.inflation as f64).min(self.settings.window) / 2.0;
        (self.threshold, self.follows_cut) = (half as i64, true);
        self.counts.cuts += 1;
        half
    }
}

impl Network {
    /// The sender must be [reset](Sender::reset) before it is used.
    pub fn add_tcp(&mut self, variant: Variant, settings: Settings, size: u32) -> AgentId {
        self.tcp_senders.push(Sender { variant, settings, ..Sender::default() });
        self.add_agent(Role::Tcp(self.tcp_senders.len() as u32 - 1), PacketKind::Segment, size)
    }

    pub fn tcp(&self, agent: AgentId) -> Option<&Sender> {
        let Role::Tcp(index) = self.agent(agent).role else { return None };
        Some(&self.tcp_senders[index as usize])
    }

    pub fn tcp_mut(&mut self, agent: AgentId) -> Option<&mut Sender> {
        let Role::Tcp(index) = self.agent(agent).role else { return None };
        Some(&mut self.tcp_senders[index as usize])
    }

    /// Reports the sender's watched variables that have changed.
    #[inline]
    pub fn report_changes(&mut self, agent: AgentId) {
        self.report_in_order(agent, &ALL);
    }

    /// Starts a sender afresh, with its timer stopped. `chance` is uniform between 0 and 1.
    pub fn reset_tcp<H: Host>(
        &mut self,
        agent: AgentId,
        chance: f64,
        scheduler: &mut Scheduler<H>,
    ) {
        let Some(sender) = self.tcp_mut(agent) else { return };
        sender.timer.and_then(|timer| scheduler.cancel(timer));
        sender.reset(chance);
        self.report_in_order(agent, &RESET_ORDER);
        self.report_changes(agent);
    }

    fn report_in_order(&mut self, agent: AgentId, order: &[Variable]) {
        while let Some((variable, values)) =
            self.tcp_mut(agent).and_then(|it| it.next_change(order))
        {
            self.report(|| Report::Changed(agent, variable, Box::new(values)));
        }
    }
}
