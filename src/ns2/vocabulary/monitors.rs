//! Queue monitors, and the integrals and samples that they keep.

use super::{Call, Entry, nothing};
use crate::models::format::general;
use crate::models::network::{Packet, Passage};
use crate::ns2::units;
use crate::ns2::world::NativeObject;
use crate::tcl::{ObjectId, Outcome, Value, fail};
use std::collections::VecDeque;

/// The area under a quantity that changes in steps.
#[derive(Clone, Default)]
pub struct Integral {
    sum: f64,
    time: f64,
    height: f64,
}

impl Integral {
    fn step(&mut self, time: f64, height: f64) {
        self.sum += (time - self.time) * self.height;
        (self.time, self.height) = (time, height);
    }

    pub fn part(&mut self, name: &str) -> Option<&mut f64> {
        match name {
            "sum_" => Some(&mut self.sum),
            "lastx_" => Some(&mut self.time),
            "lasty_" => Some(&mut self.height),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Samples {
    count: u64,
    sum: f64,
    sum_of_squares: f64,
}

impl Samples {
    fn add(&mut self, value: f64) {
        (self.count, self.sum, self.sum_of_squares) =
            (self.count + 1, self.sum + value, self.sum_of_squares + value * value);
    }
}

/// Uids and times.
type Arrivals = VecDeque<(u64, f64)>;

/// Each count is of packets and then of bytes.
#[derive(Clone)]
pub struct Monitor {
    arrivals: [i64; 2],
    departures: [i64; 2],
    drops: [i64; 2],
    waiting: [i64; 2],
    pub integrals: [Integral; 2],
    integral_objects: [ObjectId; 2],
    /// Where its samples are written, and how often.
    channel: Value,
    interval: Value,
    last_sample: f64,
    /// The samples that take the packets' waits, and when each waiting packet came.
    delays: Option<(usize, ObjectId, Arrivals)>,
}

impl Monitor {
    pub fn counter(&mut self, name: &str) -> Option<&mut i64> {
        let which = usize::from(name.starts_with(['b', 's']));
        match name {
            "parrivals_" | "barrivals_" => Some(&mut self.arrivals[which]),
            "pdepartures_" | "bdepartures_" => Some(&mut self.departures[which]),
            "pdrops_" | "bdrops_" => Some(&mut self.drops[which]),
            "pkts_" | "size_" => Some(&mut self.waiting[which]),
            _ => None,
        }
    }

    /// ns-2 also does this whenever the link fails.
    pub fn reset(&mut self, samples: &mut [Samples]) {
        (self.arrivals, self.departures, self.drops, self.integrals) = Default::default();
        self.delays.iter().for_each(|delays| samples[delays.0] = Samples::default());
    }

    pub fn count(&mut self, passage: Passage, packet: &Packet, now: f64, samples: &mut [Samples]) {
        let (counts, sign) = match passage {
            Passage::Queued => (&mut self.arrivals, 1),
            Passage::Sent => (&mut self.departures, -1),
            _ => (&mut self.drops, -1),
        };
        for (which, amount) in [1, i64::from(packet.size)].into_iter().enumerate() {
            counts[which] += amount;
            self.waiting[which] += sign * amount;
            self.integrals[which].step(now, self.waiting[which] as f64);
        }
        let Some((index, _, waiting)) = &mut self.delays else { return };
        match passage {
            Passage::Queued => waiting.push_back((packet.uid, now)),
            _ if passage == Passage::Dropped
                && waiting.back().is_some_and(|last| last.0 == packet.uid) =>
            {
                waiting.truncate(waiting.len() - 1)
            }
            _ if waiting.front().is_some_and(|first| first.0 == packet.uid) => {
                let wait = waiting
                    .pop_front()
                    .filter(|_| passage == Passage::Sent)
                    .map(|(_, came)| now - came);
                wait.into_iter().for_each(|wait| samples[*index].add(wait));
            }
            _ => {}
        }
    }
}

pub const METHODS: &[Entry] = &[
    ("Simulator", "monitor-queue", "from to channel ?interval?", add_monitor),
    ("SimpleLink", "sample-queue", "", sample),
    ("SimpleLink", "start-tracing", "", nothing),
    ("QueueMonitor", "get-pkts-integrator", "", |call, _| {
        call.name_of(call.world.monitoring.monitors[call.own_monitor()?].integral_objects[0])
    }),
    ("QueueMonitor", "get-bytes-integrator", "", |call, _| {
        call.name_of(call.world.monitoring.monitors[call.own_monitor()?].integral_objects[1])
    }),
    ("QueueMonitor", "get-delay-samples", "", |call, _| {
        Ok(call.world.monitoring.monitors[call.own_monitor()?]
            .delays
            .as_ref()
            .map(|delays| call.interp.name_of(delays.1))
            .unwrap_or_default())
    }),
    ("QueueMonitor", "set-delay-samples", "samples", |call, a| {
        let (monitor, samples) =
            (call.own_monitor()?, call.expect(&a[0], "a Samples object", as_samples)?);
        call.world.monitoring.monitors[monitor].delays =
            call.interp.object_named(&a[0]).map(|object| (samples, object, VecDeque::new()));
        Ok(Value::default())
    }),
    ("QueueMonitor", "reset", "", |call, _| {
        let index = call.own_monitor()?;
        call.world.monitoring.monitors[index].reset(&mut call.world.monitoring.samples);
        Ok(Value::default())
    }),
    ("Samples", "init reset", "", |call, _| {
        match call.own(as_samples) {
            Ok(index) => call.world.monitoring.samples[index] = Samples::default(),
            Err(_) => {
                call.world.bind(
                    call.interp,
                    call.object,
                    NativeObject::Samples(call.world.monitoring.samples.len()),
                );
                call.world.monitoring.samples.push(Samples::default());
            }
        }
        Ok(Value::default())
    }),
    ("Samples", "newpoint", "value", |call, a| {
        let index = call.own(as_samples)?;
        call.world.monitoring.samples[index].add(a[0].double()?);
        Ok(Value::default())
    }),
    ("Samples", "cnt", "", |call, _| {
        Ok(call.world.monitoring.samples[call.own(as_samples)?].count.into())
    }),
    ("Samples", "mean variance", "", |call, _| {
        let Samples { count, sum, sum_of_squares } =
            call.world.monitoring.samples[call.own(as_samples)?];
        let mean = sum / count as f64;
        match (call.name, count) {
            ("mean", 0) => fail("there are no samples to take the mean of"),
            ("mean", _) => Ok(general(mean, 6).into()),
            (_, 0 | 1) => Ok("0".into()),
            _ => Ok(general((sum_of_squares - mean * sum) / (count - 1) as f64, 6).into()),
        }
    }),
];

fn as_samples(native: NativeObject) -> Option<usize> {
    if let NativeObject::Samples(index) = native { Some(index) } else { None }
}

fn add_monitor(call: &mut Call, a: &[Value]) -> Outcome {
    let (link, index) = (call.link(&a[0], &a[1])?, call.world.monitoring.monitors.len());
    let object = call.make("QueueMonitor", Some(NativeObject::Monitor(index)))?;
    call.skip_handles(3);
    let (bytes, packets) = (
        call.make("Integrator", Some(NativeObject::Integral(index, 1)))?,
        call.make("Integrator", Some(NativeObject::Integral(index, 0)))?,
    );
    let (arrivals, departures, drops, waiting, integrals, last_sample, delays) = Default::default();
    let (channel, interval) = (a[2].clone(), a.get(3).cloned().unwrap_or("0.1".into()));
    let integral_objects = [packets, bytes];
    call.world.monitoring.monitors.push(Monitor {
        arrivals,
        departures,
        drops,
        waiting,
        integrals,
        integral_objects,
        channel,
        interval,
        last_sample,
        delays,
    });
    call.world.facts_mut().links[link].monitors.push(index);
    call.world.network.link_mut(link).is_tapped = true;
    call.name_of(object)
}

/// Writes a line on the queue since the last, and returns how long to wait for the next.
fn sample(call: &mut Call, _: &[Value]) -> Outcome {
    let (link, now) = (call.own_link()?, call.now());
    let Some(&index) = call.world.facts.links[link].monitors.last() else {
        return fail("this link has no monitor: write \"$ns monitor-queue\" first");
    };
    let (monitor, link) =
        (&mut call.world.monitoring.monitors[index], call.world.network.link(link));
    let span = now - std::mem::replace(&mut monitor.last_sample, now);
    let [packets, bytes] = monitor.integrals.each_mut().map(|integral| {
        integral.step(now, integral.height);
        let sum = std::mem::take(&mut integral.sum);
        if span == 0.0 { Value::from(0u32) } else { (sum / span).into() }
    });
    let counts = [0, 1].map(|which| {
        format!(
            "{} {} {}",
            monitor.arrivals[which], monitor.departures[which], monitor.drops[which]
        )
    });
    let line = format!(
        "{} {} {} {bytes} {packets} {}\n",
        units::shown(now),
        link.from,
        link.to,
        counts.join(" ")
    );
    let files = &mut call.interp.files;
    files.write(files.writable(&monitor.channel)?, &line)?;
    Ok(monitor.interval.clone())
}

impl Call<'_> {
    fn own_monitor(&self) -> Outcome<usize> {
        self.own(
            |native| if let NativeObject::Monitor(index) = native { Some(index) } else { None },
        )
    }
}
