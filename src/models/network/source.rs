//! Traffic sources: timers that hand an agent one message after another.

use super::{Agent, AgentId, Event, Host, Network, SourceId, StreamId, Supply};
use crate::kernel::{Handle, Outcome, Scheduler, Stream};

#[derive(Clone, Debug)]
pub enum Pattern {
    Steady,
    /// Gaps are uniform from a half to one and a half times their mean.
    Jittered,
    Poisson,
    OnOff(OnOff),
    /// FTP: TCP is given as much as it will send.
    Bulk,
    /// A full packet after each exponential gap of this mean.
    Telnet(f64),
}

/// Bursts at the source's rate, with silences between them.
#[derive(Clone, Debug, Default)]
pub struct OnOff {
    /// The mean lengths, in seconds.
    pub burst: f64,
    pub idle: f64,
    /// If set, the lengths are Pareto with this shape, and else exponential.
    pub shape: Option<f64>,
    /// The gap within a burst, which is fixed at the start.
    pub gap: f64,
    /// Messages left in this burst.
    pub left: u32,
}

impl OnOff {
    fn next_gap(&mut self, stream: &mut Stream) -> f64 {
        let mut length = |mean: f64| match self.shape {
            Some(shape) => stream.pareto(mean * (shape - 1.0) / shape, shape),
            None => stream.exponential(mean),
        };
        let mut gap = self.gap;
        if self.left == 0 {
            self.left = ((length(self.burst / self.gap) + 0.5) as u32).max(1);
            gap += length(self.idle);
        }
        self.left -= 1;
        gap
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    pub agent: AgentId,
    pub message_size: u32,
    /// Bits a second. The gap is derived from it, as in ns-2, which can change its last bit.
    pub rate: f64,
    pub pattern: Pattern,
    pub stream: StreamId,
    /// It stops by itself once it has sent this many messages in all.
    pub limit: u64,
    pub messages: u64,
    pub timer: Option<Handle>,
}

impl Source {
    pub fn new(pattern: Pattern, stream: StreamId) -> Source {
        Source {
            agent: AgentId::default(),
            message_size: 0,
            rate: 0.0,
            pattern,
            stream,
            limit: u64::MAX,
            messages: 0,
            timer: None,
        }
    }

    #[inline]
    pub fn mean_gap(&self) -> f64 {
        8.0 * f64::from(self.message_size) / self.rate
    }
}

impl Network {
    pub fn add_source(&mut self, source: Source) -> SourceId {
        self.endpoints.sources.push(source);
        SourceId::new(self.endpoints.sources.len() - 1)
    }

    pub fn sources(&self) -> &[Source] {
        &self.endpoints.sources
    }

    pub fn source(&self, source: SourceId) -> &Source {
        &self.endpoints.sources[source]
    }

    pub fn source_mut(&mut self, source: SourceId) -> &mut Source {
        &mut self.endpoints.sources[source]
    }

    #[inline]
    pub fn agent_of(&self, source: SourceId) -> &Agent {
        self.agent(self.endpoints.sources[source].agent)
    }

    /// A steady source sends at once; a random one first waits a gap.
    pub fn start_source<H: Host>(
        &mut self,
        id: SourceId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let source = &mut self.endpoints.sources[id];
        let (agent, gap) = (source.agent, source.mean_gap());
        source.timer.take().and_then(|timer| scheduler.cancel(timer));
        match &mut source.pattern {
            Pattern::Steady | Pattern::Jittered => return self.emit(id, scheduler),
            Pattern::Bulk => {
                let supply = i32::try_from(source.limit)
                    .map_or(Supply::Endless, |limit| Supply::UpTo(limit.into()));
                return self.offer_to_tcp(agent, supply, scheduler);
            }
            Pattern::OnOff(bursts) => (bursts.gap, bursts.left) = (gap, 0),
            Pattern::Poisson | Pattern::Telnet(_) => {}
        }
        self.wait_for_next(id, scheduler)
    }

    pub fn stop_source<H: Host>(
        &mut self,
        id: SourceId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let source = &mut self.endpoints.sources[id];
        source.timer.take().and_then(|timer| scheduler.cancel(timer));
        match *source {
            Source { pattern: Pattern::Bulk, agent, .. } => {
                self.offer_to_tcp(agent, Supply::UpTo(0), scheduler)
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn emit<H: Host>(
        &mut self,
        id: SourceId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let source = &mut self.endpoints.sources[id];
        source.messages += 1;
        let (agent, is_telnet) = (source.agent, matches!(source.pattern, Pattern::Telnet(_)));
        let size = if is_telnet { self.endpoints.agents[agent].size } else { source.message_size };
        self.send(agent, size, scheduler)?;
        self.wait_for_next(id, scheduler)
    }

    #[inline]
    fn wait_for_next<H: Host>(&mut self, id: SourceId, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        let source = &mut self.endpoints.sources[id];
        let (mean, stream) = (source.mean_gap(), &mut self.streams[source.stream]);
        let gap = match &mut source.pattern {
            Pattern::Steady | Pattern::Bulk => mean,
            Pattern::Jittered => mean + mean * (-0.5 + stream.uniform()),
            Pattern::Poisson => stream.exponential(mean),
            Pattern::OnOff(bursts) => bursts.next_gap(stream),
            Pattern::Telnet(mean) => stream.exponential(*mean),
        };
        source.timer = None;
        if source.messages < source.limit && gap > 0.0 && gap.is_finite() {
            source.timer = Some(scheduler.after(gap, Event::Emit { source: id }.into())?);
        }
        Ok(())
    }
}
