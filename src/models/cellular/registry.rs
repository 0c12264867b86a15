//! The user registry, and who is on the air as a result.

use super::map::{Map, Point};
use super::{Service, Settings};
use crate::kernel::Stream;
use std::sync::Arc;

pub type UserId = u32;

/// A set of channels, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Channels(pub u64);

impl Channels {
    pub fn iter(self) -> impl Iterator<Item = u32> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros)
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn without(self, others: Channels) -> Channels {
        Channels(self.0 & !others.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Medium {
    #[default]
    Voice,
    Data,
    Video,
}

impl Medium {
    pub fn name(self) -> &'static str {
        match self {
            Medium::Voice => "voice",
            Medium::Data => "data",
            Medium::Video => "video",
        }
    }
}

/// One record. A service reads all of it, and later writes all of it back.
#[derive(Clone, Debug, Default)]
pub struct User {
    pub position: Point,
    pub cell: u32,
    /// Empty between calls.
    pub channels: Channels,
    pub medium: Medium,
    pub shadow: u32,
    /// How strongly each base station hears the call. `None` without interference.
    pub gains: Option<Arc<[f32]>>,
    /// How often the record has been written, and by which service last.
    pub version: u32,
    pub writer: Service,
}

impl User {
    pub fn gain(&self, cell: u32) -> f64 {
        self.gains.as_ref().map_or(0.0, |gains| gains[cell as usize].into())
    }
}

#[derive(Clone)]
pub struct Registry {
    pub settings: Arc<Settings>,
    pub map: Arc<Map>,
    pub users: Vec<User>,
    /// How many of each user's calls are over. It tells a call's own events from stale ones.
    pub calls_over: Vec<u32>,
    /// For each channel, who is sending on it.
    pub senders: Vec<Vec<UserId>>,
    pub(super) stream: Stream,
}

impl Registry {
    pub fn new(settings: Arc<Settings>, mut stream: Stream) -> Registry {
        let map =
            Map::new(settings.cells as usize, settings.exponent, settings.shadowing, &mut stream);
        let user = |id: u32| {
            let cell = id / settings.users;
            User { position: map.anywhere_in(cell, &mut stream), cell, ..User::default() }
        };
        let users: Vec<User> = (0..settings.cells * settings.users).map(user).collect();
        Registry {
            calls_over: vec![0; users.len()],
            senders: vec![Vec::new(); settings.channels as usize],
            map: Arc::new(map),
            users,
            settings,
            stream,
        }
    }

    pub fn user(&self, id: UserId) -> &User {
        &self.users[id as usize]
    }

    pub fn calls(&self) -> impl Iterator<Item = (UserId, &User)> {
        (0..).zip(&self.users).filter(|(_, user)| !user.channels.is_empty())
    }

    /// Everyone else who is sending on the channel.
    pub fn others(&self, id: UserId, channel: u32) -> impl Iterator<Item = (UserId, &User)> {
        let senders = self.senders[channel as usize].iter().filter(move |&&other| other != id);
        senders.map(|&other| (other, self.user(other)))
    }

    /// The carrier to noise plus interference ratio that the user would have on the channel, at
    /// its own base station. `None` if another call in its cell has the channel.
    pub fn quality(&self, id: UserId, user: &User, channel: u32) -> Option<f64> {
        let mut disturbance = self.settings.noise;
        for (_, other) in self.others(id, channel) {
            if other.cell == user.cell {
                return None;
            }
            disturbance += other.gain(user.cell);
        }
        Some(user.gains.as_ref().map_or(f64::INFINITY, |_| user.gain(user.cell) / disturbance))
    }

    pub(super) fn write(&mut self, id: UserId, record: User, writer: Service) {
        let User { channels, version, .. } = *self.user(id);
        for channel in channels.without(record.channels).iter() {
            self.senders[channel as usize].retain(|&other| other != id);
        }
        for channel in record.channels.without(channels).iter() {
            self.senders[channel as usize].push(id);
        }
        self.users[id as usize] = User { version: version.wrapping_add(1), writer, ..record };
    }
}
