//! Sums of times that come out as they do on paper.
//!
//! In binary, 0.1 + 0.2 is not 0.3, so a departure and an arrival that should tie would not. A typed
//! time is therefore counted in whole ticks, of the finest decimal place that the model uses.

const MAX_DECIMALS: u32 = 12;
/// A typed time may be this far from its decimal, for having been multiplied by its unit.
const ROUNDING: f64 = 1e-14;

/// The latest random time that led to it, and the typed times since then.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    base: f64,
    ticks: f64,
}

impl Moment {
    pub fn at(time: f64) -> Moment {
        Moment { base: time, ticks: 0.0 }
    }
}

#[derive(Clone)]
pub struct Clock {
    now: f64,
    moment: Moment,
    ticks_in_unit: f64,
    /// After a random time, sums are plain binary ones. Files of a lone station keep their runs so.
    is_plain_once_random: bool,
}

#[inline(always)]
fn ticks_of(time: f64, ticks_in_unit: f64) -> Option<f64> {
    let ticks = (time * ticks_in_unit + 0.5).floor();
    ((time * ticks_in_unit - ticks).abs() <= ROUNDING * ticks).then_some(ticks)
}

impl Clock {
    pub fn new(typed: impl Iterator<Item = f64>, is_plain_once_random: bool) -> Clock {
        let scales = || (0..=MAX_DECIMALS).map(|decimals| 10u64.pow(decimals) as f64);
        let needed = typed.filter_map(|time| {
            scales().find(|&scale| time * scale < 1e12 && ticks_of(time, scale).is_some())
        });
        Clock {
            now: 0.0,
            moment: Moment::at(0.0),
            ticks_in_unit: needed.fold(1.0, f64::max),
            is_plain_once_random,
        }
    }

    #[inline(always)]
    pub fn now(&self) -> f64 {
        self.now
    }

    #[inline(always)]
    pub fn set(&mut self, now: f64, moment: Moment) {
        (self.now, self.moment) = (now, moment);
    }

    /// The time that lies so much later.
    #[inline(always)]
    pub fn after(&self, delay: f64, is_typed: bool) -> (f64, Moment) {
        let Moment { base, ticks } = self.moment;
        if is_typed
            && !(self.is_plain_once_random && base > 0.0)
            && let Some(more) = ticks_of(delay, self.ticks_in_unit)
        {
            return (
                (base + (ticks + more) / self.ticks_in_unit).max(self.now),
                Moment { base, ticks: ticks + more },
            );
        }
        (self.now + delay, Moment::at(self.now + delay))
    }
}
