//! The sending end, and how it is made and reset.

use super::congestion::CongestionControl;
use super::tracing::RESET_ORDER;
use super::{ControlBlock, Insight, Settings, Variant};
use crate::kernel::{Handle, Scheduler};
use crate::models::network::{AgentId, Host, Network, PacketKind, Report, Role};

#[derive(Clone)]
pub struct Sender {
    pub variant: Variant,
    pub tcb: ControlBlock,
    pub(super) control: Box<dyn CongestionControl>,
    pub(super) timer: Option<Handle>,
}

impl Sender {
    /// Starts afresh by its settings. `chance` is uniform between 0 and 1.
    pub fn reset(&mut self, chance: f64) {
        self.control = self.control.after_reset().unwrap_or_else(|| self.variant.start());
        self.timer = None;
        self.tcb.reset(chance);
    }

    pub fn insight(&self) -> Option<Insight<'_>> {
        self.control.insight()
    }
}

impl Network {
    /// The sender must be [reset](Sender::reset) before it is used.
    pub fn add_tcp(&mut self, variant: Variant, settings: Settings, size: u32) -> AgentId {
        let tcb = ControlBlock { settings, ..ControlBlock::default() };
        self.endpoints.tcp_senders.push(Sender {
            variant,
            tcb,
            control: variant.start(),
            timer: None,
        });
        self.add_agent(
            Role::Tcp(self.endpoints.tcp_senders.len() as u32 - 1),
            PacketKind::Segment,
            size,
        )
    }

    pub fn has_tcp(&self) -> bool {
        !self.endpoints.tcp_senders.is_empty()
    }

    pub fn tcp(&self, agent: AgentId) -> Option<&Sender> {
        let Role::Tcp(index) = self.agent(agent).role else { return None };
        Some(&self.endpoints.tcp_senders[index as usize])
    }

    pub fn tcp_mut(&mut self, agent: AgentId) -> Option<&mut Sender> {
        let Role::Tcp(index) = self.agent(agent).role else { return None };
        Some(&mut self.endpoints.tcp_senders[index as usize])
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
        sender.tcb.trace_in_order(&RESET_ORDER);
        self.report_traced_changes(agent);
    }

    /// Reports each change to the sender's traced variables since the last report.
    pub fn report_traced_changes(&mut self, agent: AgentId) {
        let changes = self.tcp_mut(agent).map(|sender| sender.tcb.take_traced_changes());
        for (variable, values) in changes.into_iter().flatten() {
            self.report(|| Report::Changed(agent, variable, Box::new(values)));
        }
    }
}
