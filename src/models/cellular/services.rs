//! The four services, each as a change to one user's record, and the channel assignment they share.

use super::map::gaussian_pair;
use super::registry::{Channels, Medium, Registry, User, UserId};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Service {
    #[default]
    NewCall,
    Reallocation,
    Movement,
    Finish,
}

impl Service {
    pub const ALL: [Service; 4] =
        [Service::NewCall, Service::Reallocation, Service::Movement, Service::Finish];

    /// The paper's abbreviation.
    pub fn code(self) -> &'static str {
        ["NC", "RC", "MC", "FC"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["New call", "Reallocation check", "Movement", "Finish call"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["new call", "reallocation check", "movement", "finish call"][self as usize]
    }
}

/// Work for one service on one call of one user.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub service: Service,
    pub user: UserId,
    /// How many of the user's calls came before this one.
    pub call: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Admitted(Medium, Channels),
    /// `free` channels were unused in the cell, but too few of them were good enough.
    Blocked {
        medium: Medium,
        free: u32,
    },
    /// With the ratio on its worst channel.
    Kept(f64),
    Reallocated {
        from: Channels,
        to: Channels,
        kept: Channels,
    },
    Moved,
    HandedOver {
        from: u32,
        channels: Channels,
    },
    Dropped,
    Finished,
}

impl Verdict {
    pub fn ends_call(self) -> bool {
        matches!(self, Verdict::Blocked { .. } | Verdict::Dropped | Verdict::Finished)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Done {
    pub job: Job,
    pub verdict: Verdict,
    pub cell: u32,
    /// The service whose write, made since this job's read, is now lost.
    pub overwrote: Option<Service>,
    /// The call ended while this job was under way.
    pub is_late: bool,
}

impl Registry {
    pub fn is_over(&self, job: Job) -> bool {
        self.calls_over[job.user as usize] != job.call
    }

    /// Does the job on `record`, which was read when it began, and writes that back.
    pub fn complete(&mut self, job: Job, mut record: User) -> Done {
        let stored = self.user(job.user);
        let overwrote = (stored.version != record.version).then_some(stored.writer);
        let is_late = self.is_over(job);
        let verdict = match job.service {
            Service::NewCall => self.admit(job.user, &mut record),
            Service::Reallocation => self.reallocate(job.user, &mut record),
            Service::Movement => self.walk(job.user, &mut record),
            Service::Finish => Verdict::Finished,
        };
        if verdict.ends_call() {
            (record.channels, record.gains) = Default::default();
            self.calls_over[job.user as usize] += u32::from(!is_late);
        }
        let cell = record.cell;
        self.write(job.user, record, job.service);
        Done { job, verdict, cell, overwrote, is_late }
    }

    /// The call's channels that are under the threshold.
    pub fn poor_channels(&self, id: UserId, user: &User) -> Channels {
        let is_poor = |&channel: &u32| {
            self.quality(id, user, channel).is_none_or(|ratio| ratio < self.settings.threshold)
        };
        Channels(user.channels.iter().filter(is_poor).map(|channel| 1 << channel).sum())
    }

    /// The ratio on the call's worst channel.
    pub fn worst_quality(&self, id: UserId, user: &User) -> f64 {
        let quality = |channel| self.quality(id, user, channel).unwrap_or(0.0);
        user.channels.iter().map(quality).fold(f64::INFINITY, f64::min)
    }

    /// Classical dynamic channel assignment: any channel that is free in the cell and meets the
    /// threshold will do. Finds up to `wanted`, beside those that the user has.
    fn assign(&self, id: UserId, user: &User, wanted: u32) -> Channels {
        let usable = (0..self.settings.channels)
            .filter(|channel| user.channels.0 >> channel & 1 == 0)
            .filter_map(|channel| Some((channel, self.quality(id, user, channel)?)))
            .filter(|&(_, ratio)| ratio >= self.settings.threshold);
        let bit = |(channel, _): (u32, f64)| 1u64 << channel;
        if !self.settings.prefers_best || user.gains.is_none() {
            return Channels(usable.take(wanted as usize).map(bit).sum());
        }
        let mut usable: Vec<_> = usable.collect();
        usable.sort_by(|a, b| b.1.total_cmp(&a.1));
        Channels(usable.into_iter().take(wanted as usize).map(bit).sum())
    }

    fn measure(&self, user: &mut User) {
        let gains = || self.map.gains(user.position, user.shadow).collect();
        user.gains = self.settings.has_interference.then(gains);
    }

    fn admit(&mut self, id: UserId, user: &mut User) -> Verdict {
        let (draw, settings) = (self.stream.uniform(), &self.settings);
        let (medium, wanted) = match () {
            () if draw < settings.data_share => (Medium::Data, 1),
            () if draw < settings.data_share + settings.video_share => {
                (Medium::Video, settings.video_channels)
            }
            () => (Medium::Voice, 1),
        };
        (user.medium, user.shadow, user.channels) = (medium, self.stream.integer(), Channels(0));
        self.measure(user);
        let found = self.assign(id, user, wanted);
        if found.count() < wanted {
            let is_free = |&channel: &u32| self.quality(id, user, channel).is_some();
            let free = (0..self.settings.channels).filter(is_free).count() as u32;
            return Verdict::Blocked { medium, free };
        }
        user.channels = found;
        Verdict::Admitted(medium, found)
    }

    /// Only the poor channels move. A video call goes on for as long as it has one channel left.
    fn reallocate(&mut self, id: UserId, user: &mut User) -> Verdict {
        let from = self.poor_channels(id, user);
        if from.is_empty() && !user.channels.is_empty() {
            return Verdict::Kept(self.worst_quality(id, user));
        }
        let (to, kept) = (self.assign(id, user, from.count()), user.channels.without(from));
        user.channels = Channels(kept.0 | to.0);
        if user.channels.is_empty() {
            Verdict::Dropped
        } else {
            Verdict::Reallocated { from, to, kept }
        }
    }

    /// A step that would leave the map is not taken.
    fn walk(&mut self, id: UserId, user: &mut User) -> Verdict {
        let ((dx, dy), step) = (gaussian_pair(&mut self.stream), self.settings.step);
        let position = (user.position.0 + step * dx, user.position.1 + step * dy);
        let Some(cell) = self.map.cell_at(position) else { return Verdict::Moved };
        user.position = position;
        self.measure(user);
        let from = std::mem::replace(&mut user.cell, cell);
        if from == cell {
            return Verdict::Moved;
        }
        let wanted = std::mem::take(&mut user.channels).count();
        user.channels = self.assign(id, user, wanted);
        match user.channels {
            Channels(0) => Verdict::Dropped,
            channels => Verdict::HandedOver { from, channels },
        }
    }
}
