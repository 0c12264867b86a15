//! The draw schedule and the rates, on displays of 30, 60 and 144 Hz.

use crate::support::{FakeClock, player};
use serde_json::{Value, json};
use tickscope::unstable::player::{Activity, DrawSchedule, Player, Slice};

const DISPLAYS: [f64; 3] = [30.0, 60.0, 144.0];
const SECONDS: f64 = 20.0;

/// When each picture begins. Frames come a little unevenly, and none comes during a picture.
fn pictures(hertz: f64, activity: Activity, cost: impl Fn(usize) -> f64) -> Vec<f64> {
    let (mut schedule, mut pictures, mut busy_until) = (DrawSchedule::default(), Vec::new(), 0.0);
    for frame in 0..(SECONDS * hertz) as u32 {
        let now = 100.0 + f64::from(frame) / hertz + f64::from(frame * 7 % 5) * 2e-4;
        if now >= busy_until && schedule.is_due(activity, now) {
            schedule.note_picture(activity, now);
            schedule.note_cost(cost(pictures.len()));
            busy_until = now + cost(pictures.len());
            pictures.push(now);
        }
    }
    pictures
}

fn rate(hertz: f64, activity: Activity, cost: f64) -> f64 {
    // The first two come before the cost is known.
    let times = &pictures(hertz, activity, |_| cost)[2..];
    (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

#[test]
fn cheap_pictures_come_thirty_times_a_second_on_every_display() {
    for hertz in DISPLAYS {
        for cost in [0.001, 0.01, 0.025] {
            let rate = rate(hertz, Activity::Paced, cost);
            assert!((29.5..30.5).contains(&rate), "{rate} at {hertz} Hz and {cost} s");
        }
    }
}

#[test]
fn costly_pictures_come_less_often_and_leave_time_for_the_run() {
    for hertz in DISPLAYS {
        for cost in [0.05, 0.09, 0.3] {
            let share = rate(hertz, Activity::Paced, cost) * cost;
            assert!((0.7..0.87).contains(&share), "{share} at {hertz} Hz and {cost} s");
        }
    }
}

#[test]
fn a_run_that_can_use_all_the_time_keeps_most_of_it() {
    for hertz in DISPLAYS {
        for (activity, shares) in
            [(Activity::FullSpeed, 0.09..0.11), (Activity::Seeking, 0.035..0.05)]
        {
            let share = rate(hertz, activity, 0.02) * 0.02;
            assert!(shares.contains(&share), "{share} at {hertz} Hz when {activity:?}");
        }
        assert!(rate(hertz, Activity::Seeking, 0.4) >= 0.95, "it must be seen to move");
    }
}

#[test]
fn one_slow_picture_delays_only_the_next() {
    for hertz in DISPLAYS {
        let times = pictures(hertz, Activity::Paced, |count| if count == 50 { 0.4 } else { 0.005 });
        let long_gaps = times.windows(2).filter(|pair| pair[1] - pair[0] > 0.07).count();
        assert_eq!(long_gaps, 1, "at {hertz} Hz");
    }
}

#[test]
fn a_run_that_has_stopped_is_drawn_at_once() {
    let mut schedule = DrawSchedule::default();
    schedule.note_picture(Activity::FullSpeed, 5.0);
    schedule.note_cost(0.5);
    assert!(!schedule.is_due(Activity::FullSpeed, 5.5) && schedule.is_due(Activity::Still, 5.0));
}

fn ticking(every: &str, playback: Value) -> Player {
    player(json!({ "playback": playback, "list": { "events": [{ "at": 0, "every": every }] } }))
}

/// Events a second, over ten seconds of frames, by a clock that reads whole milliseconds.
fn events_a_second(mut player: Player, hertz: f64) -> f64 {
    let clock = FakeClock::default();
    let coarse = || {
        clock.wait(2e-6);
        (clock.now() * 1e3).floor() / 1e3
    };
    player.play();
    for frame in 0..=(10.0 * hertz) as u32 {
        clock.wait((f64::from(frame) / hertz - clock.now()).max(0.0));
        player.tick(&Slice::new(&coarse, 0.008));
    }
    player.position().events as f64 / 10.0
}

#[test]
fn steps_come_at_the_rate_that_is_chosen() {
    // At 8 Hz, each frame is as long as a costly picture.
    for hertz in DISPLAYS.into_iter().chain([8.0]) {
        for rate in [2.0, 25.0, 100.0, 1000.0] {
            let measured =
                events_a_second(ticking("1s", json!({ "eventsPerSecond": rate })), hertz);
            assert!((measured - rate).abs() <= 0.11, "{measured} for {rate} at {hertz} Hz");
        }
    }
}

#[test]
fn work_per_event_is_right_on_average_under_a_coarse_clock() {
    for hertz in DISPLAYS {
        for work in [0.0001, 0.0005, 0.002, 0.03] {
            // The events come far faster than that, so the work alone sets their rate.
            let playback = json!({ "pace": "real-time", "work": work });
            let measured = 1.0 / events_a_second(ticking("10us", playback), hertz);
            assert!((measured / work - 1.0).abs() < 0.01, "{measured} for {work} at {hertz} Hz");
        }
    }
}
