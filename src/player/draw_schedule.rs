//! When to draw. A picture shows one moment in every panel, so if pictures are costly there are
//! fewer of them. This depends only on the times that it is told, and assumes no frame rate.

/// Nobody reads a clock or a list faster than this.
const MIN_INTERVAL: f64 = 1.0 / 30.0;
/// However costly a picture is, a run must be seen to move.
const MAX_INTERVAL: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    /// Nothing moves, so any change is drawn at once.
    Still,
    /// The run waits for the wall clock, and so has time to spare.
    Paced,
    /// The run plays, and can use all the time that it is given.
    FullSpeed,
    /// The same on the way to some moment, where pictures only show progress.
    Seeking,
}

impl Activity {
    /// How much of the time may go on drawing.
    fn drawing_share(self) -> f64 {
        match self {
            Activity::Still => 1.0,
            Activity::Paced => 0.85,
            Activity::FullSpeed => 0.1,
            Activity::Seeking => 0.04,
        }
    }
}

/// All in seconds of wall time.
#[derive(Clone, Copy, Debug, Default)]
pub struct DrawSchedule {
    /// When the latest picture was due.
    latest: f64,
    /// What a picture has cost lately, with the browser's layout and painting.
    cost: f64,
}

impl DrawSchedule {
    pub fn is_due(&self, activity: Activity, now: f64) -> bool {
        activity == Activity::Still || now >= self.latest + self.interval(activity)
    }

    /// A picture must wait for a frame. That wait comes off the next interval, or else a frame rate
    /// just above the picture rate would halve it.
    pub fn note_picture(&mut self, activity: Activity, now: f64) {
        self.latest = (self.latest + self.interval(activity)).clamp(now - MIN_INTERVAL, now);
    }

    /// One slow picture, as when garbage is collected, must not hold up the next for long.
    pub fn note_cost(&mut self, seconds: f64) {
        self.cost = seconds.min((self.cost + seconds) / 2.0);
    }

    fn interval(&self, activity: Activity) -> f64 {
        (self.cost / activity.drawing_share()).clamp(MIN_INTERVAL, MAX_INTERVAL)
    }
}
