//! Stepping, playing and travelling. Commands only set the course; [`Player::tick`] does the work.

use super::run::{Progress, Search, WINDOW};
use super::{
    Activity, Kinds, Player, RUN_IS_OVER, RealTime, Slice, Target, Until, view::slow::SlowStep,
};
use crate::kernel::Time;
use crate::scenario::{Pace, Position};

/// At full speed, this many events at the end of each frame are watched, for the views.
const GLIMPSE: u64 = 16;
/// Steps that fell due during a slow frame are made up for, but not more seconds' worth than this.
const MAX_BACKLOG: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    Still,
    /// `next_step` is the wall time of the next step at the event-by-event pace.
    Playing {
        next_step: Option<f64>,
    },
    Travelling(Target),
    Searching(Until),
}

impl Player {
    pub fn is_playing(&self) -> bool {
        matches!(self.motion, Motion::Playing { .. })
    }

    /// Whether it needs more ticks.
    pub fn is_moving(&self) -> bool {
        self.motion != Motion::Still || self.run.is_busy()
    }

    /// Whether it moves in a way that can be seen, and is not just refilling its log after a pause.
    pub fn is_under_way(&self) -> bool {
        let is_refilling = self.motion == Motion::Travelling(self.position().into());
        self.is_moving() && (!is_refilling || self.run.is_busy())
    }

    pub fn activity(&self) -> Activity {
        match self.motion {
            Motion::Playing { .. } if self.scenario.playback.pace == Pace::FullSpeed => {
                Activity::FullSpeed
            }
            Motion::Travelling(_) | Motion::Searching(_) => Activity::Seeking,
            _ if self.run.is_busy() => Activity::Seeking,
            Motion::Playing { .. } => Activity::Paced,
            Motion::Still => Activity::Still,
        }
    }

    /// Whether it can use all the time that it is given.
    pub fn is_racing(&self) -> bool {
        matches!(self.activity(), Activity::FullSpeed | Activity::Seeking)
    }

    /// Whether it plays by the clock, and too fast for each step to be read.
    pub fn is_streaming(&self) -> bool {
        let playback = &self.scenario.playback;
        self.is_playing()
            && (playback.pace == Pace::RealTime
                || (playback.pace == Pace::EventByEvent && playback.events_per_second > 10.0))
    }

    /// Whether pictures pass too quickly for any one to be studied.
    pub fn is_fast(&self) -> bool {
        self.is_streaming() || (self.is_racing() && self.is_under_way())
    }

    /// The kinds of event that Step, Back and event-by-event Play stop at. If empty, all of them.
    pub fn stops(&self) -> Kinds {
        self.stops
    }

    pub fn stop_at(&mut self, kinds: Kinds) {
        self.stops = kinds;
        self.revision += 1;
    }

    /// How often it has been sent to some moment, instead of stepping or playing there.
    pub fn jumps(&self) -> u64 {
        self.jumps
    }

    pub fn play(&mut self) {
        self.debugger.moment = None;
        self.run.abandon();
        self.real_time.release();
        self.overrun = None;
        self.motion = Motion::Playing { next_step: None };
        self.revision += 1;
    }

    pub fn pause(&mut self) {
        self.run.abandon();
        self.motion = Motion::Still;
        self.revision += 1;
        if self.run.is_log_short() {
            self.seek(self.position().into());
        }
    }

    /// The time until the next tick is a pause, not lag: the page was hidden, or the pace changed.
    pub fn overlook_gap(&mut self) {
        if self.is_playing() {
            self.play();
        }
    }

    /// Goes to the next thing that happens: an event, a recorded action or, in slow mode, a move.
    pub fn step(&mut self) {
        if self.is_skipping() && !self.is_finished() {
            return self.run_until(Until::Kinds(self.stops));
        }
        self.run.abandon();
        self.motion = Motion::Still;
        self.take_step();
        self.follow_horizon();
    }

    pub fn forward(&mut self, events: u64) {
        if events > 0 {
            self.go_to(Target::event(self.heading().saturating_add(events)));
        }
    }

    pub fn back(&mut self, events: u64) {
        if events > 0 {
            self.go_to(Target::event(self.heading().saturating_sub(events)));
        }
    }

    /// Undoes one [`Player::step`].
    pub fn step_back(&mut self) {
        let here = self.position();
        if self.is_skipping() {
            let stop = self.run.stops(self.stops).find(|&stop| stop != here);
            return match stop {
                Some(stop) => self.go_to(stop.into()),
                None => self.back(WINDOW as u64),
            };
        }
        let last_step = self.moment(0).map(|moment| moment.position.time);
        let last_event =
            (0..).map_while(|back| self.moment(back)).find(|moment| moment.event.is_some());
        let event_time = last_event.map_or(Time::ZERO, |moment| moment.position.time);
        let is_past_event = here.time > event_time && (last_step.is_some() || here.events == 0);
        let is_before_dispatch = self.slow.as_ref().is_some_and(|slow| !slow.has_executed());
        if !matches!(self.motion, Motion::Travelling(Target { time: None, .. }))
            && (is_past_event || is_before_dispatch)
        {
            self.go_to(Target::event(here.events));
        } else {
            self.back(1);
        }
    }

    pub fn reset(&mut self) {
        self.go_to(Target::event(0));
    }

    pub fn go_to(&mut self, target: Target) {
        self.interrupt();
        self.jumps += 1;
        self.seek(target);
    }

    pub fn run_until(&mut self, until: Until) {
        self.interrupt();
        if !self.run.is_over() || matches!(until, Until::OriginOf(_) | Until::FailureAt(_)) {
            let has_diverged = until == Until::Converged && self.wrong_entries() != Some(0);
            self.run.search(Search { until, has_diverged });
            self.motion = Motion::Searching(until);
        } else {
            self.notice = Some(RUN_IS_OVER.to_owned());
        }
    }

    /// The time that it is at, or on its way to.
    pub fn heading_time(&self) -> Time {
        match self.motion {
            Motion::Travelling(Target { time: Some(time), .. }) => time,
            _ => self.position().time,
        }
    }

    pub fn is_slow(&self) -> bool {
        self.is_slow
    }

    pub fn set_slow(&mut self, is_slow: bool) {
        (self.is_slow, self.slow) = (is_slow, None);
        self.revision += 1;
    }

    /// Does as much of the current motion as is due and fits in the slice.
    pub fn tick(&mut self, slice: &Slice) {
        let before = (self.position(), self.is_moving(), self.run.is_busy());
        match self.motion {
            Motion::Still | Motion::Playing { .. } if self.run.is_busy() => {
                while self.run.advance(0, Time::MAX, true) && self.run.is_busy() && !slice.is_over()
                {
                }
            }
            Motion::Still => return,
            Motion::Playing { next_step } => self.play_frame(next_step, slice),
            Motion::Travelling(_) | Motion::Searching(_) => self.travel(slice),
        }
        self.follow_horizon();
        self.obey_script();
        self.revision +=
            u64::from(before != (self.position(), self.is_moving(), self.run.is_busy()));
    }

    /// Ticks until it has arrived. Not for playing, which needs a clock.
    pub fn settle(&mut self) {
        if !self.is_playing() {
            self.tick(&Slice::endless());
        }
    }

    /// Stops whatever is going on, before a jump.
    pub(super) fn interrupt(&mut self) {
        self.debugger.moment = None;
        self.run.abandon();
        self.motion = Motion::Still;
        self.real_time = RealTime::default();
        (self.slow, self.overrun) = (None, None);
        self.revision += 1;
    }

    /// Slow motion shows every event.
    fn is_skipping(&self) -> bool {
        !self.stops.is_empty() && !self.is_slow && !self.run.is_busy()
    }

    fn is_at_stop(&self, since: Position) -> bool {
        !self.is_skipping() || self.run.stops(self.stops).next().is_some_and(|stop| stop > since)
    }

    fn seek(&mut self, target: Target) {
        self.run.aim(target);
        self.motion = Motion::Travelling(target);
    }

    /// The count of events that it is at, or on its way to: quick presses of a key add up.
    fn heading(&self) -> u64 {
        match self.motion {
            Motion::Travelling(target) if target.events != u64::MAX => target.events,
            _ => self.position().events,
        }
    }

    fn travel(&mut self, slice: &Slice) {
        let outcome = slice.batches(|count| {
            Some(self.run.approach(count)).filter(|&progress| progress != Progress::Underway)
        });
        if let (Some(Progress::NotFound), Motion::Searching(until)) = (outcome, self.motion) {
            self.notice = Some(
                match until {
                    Until::Converged if self.wrong_entries() == Some(0) => {
                        "The tables are right already, and stay so to the end of the run."
                    }
                    Until::Converged => "The tables do not converge before the run ends.",
                    Until::Drop if self.scenario.cellular().is_some() => {
                        "No call is blocked or dropped between here and the end of the run."
                    }
                    Until::Drop if self.queues().is_some() => "Nobody is turned away, blocked or gives up between here and the end of the run.",
                    Until::Drop => "No packet is dropped between here and the end of the run.",
                    Until::Slice => "No slice is left before the end of the run.",
                    Until::Conflict => {
                        "No two tasks meet at a record between here and the end of the run."
                    }
                    Until::WindowCut => "No window is cut between here and the end of the run.",
                    Until::RouteChange => "No route changes between here and the end of the run.",
                    Until::LinkChange | Until::FailureAt(_) => "No link fails or is mended between here and the end of the run.",
                    Until::Kinds(_) => "No event of the chosen kinds is left in this run. Stop at every event to go on.",
                    Until::AtNode(_) => {
                        "Nothing happens at that node between here and the end of the run."
                    }
                    Until::Event(_) | Until::OriginOf(_) => "The run ends before that event.",
                }
                .to_owned(),
            );
        }
        if outcome.is_some() {
            self.motion = Motion::Still;
        }
    }

    fn play_frame(&mut self, next_step: Option<f64>, slice: &Slice) {
        match self.scenario.playback.pace {
            Pace::EventByEvent => self.play_steps(next_step, slice),
            Pace::RealTime => {
                self.slow = None;
                self.revision += 1;
                let began = self.position().events;
                if let Err(reason) =
                    self.real_time.frame(&mut *self.run, &self.scenario, &self.debugger, slice)
                {
                    self.pause();
                    self.overrun = Some(reason);
                } else if self.position().events > began {
                    self.pause_at_breakpoint();
                }
            }
            Pace::FullSpeed if !self.breakpoints().is_empty() => {
                self.slow = None;
                while self.run.advance(1, Time::MAX, true)
                    && !self.pause_at_breakpoint()
                    && !slice.is_over()
                {}
            }
            Pace::FullSpeed => {
                self.slow = None;
                let began = self.position().events;
                slice.batches(|count| (!self.run.advance(count, Time::MAX, false)).then_some(()));
                let is_quick = self.position().events - began > 16 * GLIMPSE;
                self.run.advance(if is_quick { GLIMPSE } else { 1 }, Time::MAX, true);
            }
        }
        if self.is_playing()
            && self.is_finished()
            && self.slow.as_ref().is_none_or(SlowStep::is_at_end)
        {
            self.pause();
        }
    }

    fn play_steps(&mut self, next_step: Option<f64>, slice: &Slice) {
        let (now, period) = (slice.now(), 1.0 / self.scenario.playback.events_per_second);
        let mut due = next_step.unwrap_or(now).max(now - MAX_BACKLOG);
        while due <= now {
            let before = self.position();
            self.take_step();
            let is_at_breakpoint = match self.slow_frame() {
                Some((frame, ..)) => {
                    frame.line.is_some_and(|line| self.breakpoints().contains(&line))
                }
                None => self.position().events > before.events && self.pause_at_breakpoint(),
            };
            if is_at_breakpoint {
                return self.pause();
            }
            if self.is_at_stop(before) || self.is_finished() {
                due += period;
            }
            if slice.is_over() {
                break;
            }
        }
        self.motion = Motion::Playing { next_step: Some(due) };
    }

    fn take_step(&mut self) {
        (self.overrun, self.debugger.moment) = (None, None);
        self.revision += 1;
        if self.run.is_busy() {
            return;
        }
        if let Some(slow) = self.slow.as_mut().filter(|slow| !slow.is_at_end()) {
            if slow.advance() {
                self.run.advance(1, Time::MAX, true);
            }
            return;
        }
        self.slow = None;
        match self.run.waiting_action() {
            Some(time) => self.run.idle_until(time),
            None => {
                self.slow = self
                    .is_slow
                    .then(|| {
                        SlowStep::of_next(
                            &*self.run,
                            self.scenario.spec().time_format(),
                            self.debugger.is_by_line,
                        )
                    })
                    .flatten();
                if self.slow.is_none() {
                    self.run.advance(1, Time::MAX, true);
                }
            }
        }
    }
}
