use super::Sender;

macro_rules! variables {
    ($($name:ident,)+) => {
        /// What can be watched in a sender. Changes in one step are reported in this order.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Variable {
            $($name,)+
        }

        pub(super) const ALL: [Variable; [$(Variable::$name,)+].len()] = [$(Variable::$name,)+];
    };
}

variables! {
    AcksHeard,
    Duplicates,
    Timeouts,
    Cuts,
    Threshold,
    Acked,
    Window,
    Limit,
    Next,
    Backoff,
    RoundTrip,
    Smoothed,
    Deviation,
    SegmentsSent,
    BytesSent,
    Top,
    SegmentsResent,
    BytesResent,
}

/// The order in which ns-2's `reset` changes them.
pub(super) const RESET_ORDER: [Variable; 11] = {
    use Variable::*;
    [
        RoundTrip, Smoothed, Deviation, Backoff, Duplicates, Limit, Window, Next, Top, Acked,
        Threshold,
    ]
};

/// Indexed by [`Variable`].
pub type Values = [f64; ALL.len()];

#[derive(Clone, Debug)]
pub(super) struct Watch {
    watched: Vec<Variable>,
    seen: Values,
}

impl Sender {
    pub fn value(&self, variable: Variable) -> f64 {
        let whole = match variable {
            Variable::Window => return self.window,
            Variable::AcksHeard => self.counts.acks_heard,
            Variable::Duplicates => self.duplicates,
            Variable::Timeouts => self.counts.timeouts,
            Variable::Cuts => self.counts.cuts,
            Variable::Threshold => self.threshold,
            Variable::Acked => self.acked,
            Variable::Limit => self.limit,
            Variable::Next => self.next,
            Variable::Backoff => self.round_trip.backoff,
            Variable::RoundTrip => self.round_trip.latest,
            Variable::Smoothed => self.round_trip.smoothed,
            Variable::Deviation => self.round_trip.deviation,
            Variable::SegmentsSent => self.counts.segments_sent,
            Variable::BytesSent => self.counts.bytes_sent,
            Variable::Top => self.top,
            Variable::SegmentsResent => self.counts.segments_resent,
            Variable::BytesResent => self.counts.bytes_resent,
        };
        whole as f64
    }

    /// From now on, each change is reported. Returns all the values as they are.
    pub fn watch(&mut self, variable: Variable) -> Values {
        let seen = ALL.map(|variable| self.value(variable));
        let watch = self.watch.get_or_insert(Box::new(Watch { watched: Vec::new(), seen }));
        if !watch.watched.contains(&variable) {
            watch.watched.push(variable);
        }
        seen
    }

    /// The next watched variable that has changed, and the values as if it had been the last to.
    pub(super) fn next_change(&mut self, order: &[Variable]) -> Option<(Variable, Values)> {
        let now = self.watch.as_ref().map(|_| ALL.map(|variable| self.value(variable)))?;
        let watch = self.watch.as_mut()?;
        let changed = order.iter().copied().find(|&variable| {
            let old = std::mem::replace(&mut watch.seen[variable as usize], now[variable as usize]);
            old.to_bits() != now[variable as usize].to_bits() && watch.watched.contains(&variable)
        });
        Some((changed?, watch.seen))
    }
}
