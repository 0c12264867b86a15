//! Traffic sources: timers that hand an agent one message after another.

use super::{Agent, AgentId, Event, Host, Network};
use crate::kernel::{Handle, Outcome, Scheduler, Stream};

/// How the gaps between messages vary around their mean.
#[derive(Clone, Debug)]
pub enum Gaps {
    Constant,
    /// Uniform from a half to one and a half times the mean.
    Jittered(Stream),
    Exponential(Stream),
}

#[derive(Clone, Debug)]
pub struct Source {
    pub agent: AgentId,
    pub message_size: u32,
    /// Bits a second. The gap is derived from it, as in ns-2, which can change its last bit.
    pub rate: f64,
    pub gaps: Gaps,
    /// It stops by itself once it has sent this many messages in all.
    pub limit: u64,
    pub messages: u64,
    pub timer: Option<Handle>,
}

impl Network {
    #[inline]
    pub fn agent_of(&self, source: u32) -> &Agent {
        &self.agents[self.sources[source as usize].agent as usize]
    }

    /// A steady source sends at once; a Poisson one first waits a gap.
    pub(super) fn start_source<H: Host>(
        &mut self,
        id: u32,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.stop_source(id, scheduler);
        match self.sources[id as usize].gaps {
            Gaps::Exponential(_) => self.wait_for_next(id, scheduler),
            _ => self.emit(id, scheduler),
        }
    }

    pub(super) fn stop_source<H: Host>(&mut self, id: u32, scheduler: &mut Scheduler<H>) {
        if let Some(timer) = self.sources[id as usize].timer.take() {
            scheduler.cancel(timer);
        }
    }

    #[inline]
    pub(super) fn emit<H: Host>(&mut self, id: u32, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        let source = &mut self.sources[id as usize];
        source.messages += 1;
        let (agent, size) = (source.agent, source.message_size);
        self.send(agent, size, scheduler)?;
        self.wait_for_next(id, scheduler)
    }

    #[inline]
    fn wait_for_next<H: Host>(&mut self, id: u32, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        let source = &mut self.sources[id as usize];
        let mean = 8.0 * f64::from(source.message_size) / source.rate;
        let gap = match &mut source.gaps {
            Gaps::Constant => mean,
            Gaps::Jittered(stream) => mean + mean * (-0.5 + stream.uniform()),
            Gaps::Exponential(stream) => stream.exponential(mean),
        };
        source.timer = None;
        if source.messages < source.limit {
            source.timer = Some(scheduler.after(gap, Event::Emit { source: id }.into())?);
        }
        Ok(())
    }
}
