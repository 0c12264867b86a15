//! Queue monitors, and the integrals and samples that they keep.

use super::{Call, Entry, nothing};
use crate::models::format::general;
use crate::models::network::{Counts, LinkId, Packet, Passage, Waits};
use crate::ns2::reports::Audience;
use crate::ns2::units;
use crate::ns2::world::{Monitoring, NativeObject};
use crate::tcl::{ObjectId, Outcome, Value, fail};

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

#[derive(Clone, Default)]
pub struct Monitor {
    pub counts: Counts,
    /// For a flow: its id and its two nodes, and its latest packet's type.
    pub labels: [i64; 4],
    pub integrals: [Integral; 2],
    integral_objects: Option<[ObjectId; 2]>,
    /// Where its samples are written, and how often.
    channel: Value,
    interval: Value,
    last_sample: f64,
    /// The samples that take the packets' waits.
    pub delays: Option<(usize, ObjectId, Waits)>,
}

impl Monitor {
    pub fn counter(&mut self, name: &str) -> Option<&mut i64> {
        let (counts, which) = (&mut self.counts, usize::from(name.starts_with(['b', 's'])));
        Some(match name {
            "parrivals_" | "barrivals_" => &mut counts.arrivals[which],
            "pdepartures_" | "bdepartures_" => &mut counts.departures[which],
            "pdrops_" | "bdrops_" => &mut counts.drops[which],
            "epdrops_" | "ebdrops_" => &mut counts.early_drops[usize::from(name == "ebdrops_")],
            "pkts_" | "size_" => &mut counts.waiting[which],
            _ => &mut self.labels[["flowid_", "src_", "dst_"].iter().position(|it| *it == name)?],
        })
    }
}

impl Monitoring {
    /// ns-2 also does this whenever the link fails.
    pub fn reset(&mut self, index: usize) {
        let monitor = &mut self.monitors[index];
        monitor.counts = Counts { waiting: monitor.counts.waiting, ..Counts::default() };
        monitor.integrals = Default::default();
        monitor.delays.iter().for_each(|delays| self.samples[delays.0] = Samples::default());
    }

    pub fn count(&mut self, index: usize, passage: Passage, packet: &Packet, now: f64) {
        let monitor = &mut self.monitors[index];
        monitor.counts.count(passage, packet);
        for (integral, waiting) in monitor.integrals.iter_mut().zip(monitor.counts.waiting) {
            integral.step(now, waiting as f64);
        }
        if let Some((samples, _, waits)) = &mut monitor.delays {
            waits
                .follow(passage, packet, now)
                .into_iter()
                .for_each(|it| self.samples[*samples].add(it));
        }
    }
}

pub const METHODS: &[Entry] = &[
    ("Simulator", "monitor-queue", "from to channel ?interval?", add_monitor),
    ("SimpleLink", "sample-queue", "", sample),
    ("SimpleLink", "start-tracing", "", nothing),
    ("QueueMonitor", "get-pkts-integrator get-bytes-integrator", "", |call, _| {
        let objects = call.world.monitoring.monitors[call.own_monitor()?].integral_objects;
        objects.map_or(Ok(Value::default()), |it| {
            call.name_of(it[usize::from(call.name == "get-bytes-integrator")])
        })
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
            call.interp.object_named(&a[0]).map(|object| (samples, object, Waits::default()));
        Ok(Value::default())
    }),
    ("QueueMonitor", "reset", "", |call, _| {
        let index = call.own_monitor()?;
        call.world.monitoring.reset(index);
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
    let (channel, interval) = (a[2].clone(), a.get(3).cloned().unwrap_or("0.1".into()));
    let integral_objects = Some([packets, bytes]);
    call.world.monitoring.monitors.push(Monitor {
        integral_objects,
        channel,
        interval,
        ..Monitor::default()
    });
    call.observe_with_monitor(link, Audience::Monitor(index));
    call.name_of(object)
}

/// Writes a line on the queue since the last, and returns how long to wait for the next.
fn sample(call: &mut Call, _: &[Value]) -> Outcome {
    let (link, now) = (call.own_link()?, call.now());
    let mut observers = call.world.facts.links[link].observers.iter().rev();
    let Some(index) = observers
        .find_map(|it| if let Audience::Monitor(index) = it.audience { Some(index) } else { None })
    else {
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
            monitor.counts.arrivals[which],
            monitor.counts.departures[which],
            monitor.counts.drops[which]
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
    pub(super) fn observe_with_monitor(&mut self, link: LinkId, audience: Audience) {
        if self.world.network.link(link).queue.name() == "FQ" {
            self.interp.warn("ns-2's monitors miss the drops of an FQ queue. That defect is not copied, so this one counts them.");
        }
        self.world.observe(link, audience);
    }

    /// Of several on a link, ns-2 resets the latest as the link fails.
    pub(super) fn reset_monitor_of(&mut self, link: LinkId) {
        let monitoring = &mut self.world.monitoring;
        let latest =
            self.world.facts.links[link].observers.iter().rev().find_map(|it| match it.audience {
                Audience::Monitor(index) => Some(index),
                Audience::Flows(index, _) => Some(monitoring.flow_monitors[index].totals),
                Audience::Trace(_) | Audience::Callback(..) => None,
            });
        if let Some(index) = latest {
            monitoring.reset(index);
            self.interp.warn("As in ns-2, a queue monitor starts over when its link fails, and may then count below zero.");
        }
    }

    pub(super) fn own_monitor(&self) -> Outcome<usize> {
        self.own(
            |native| if let NativeObject::Monitor(index) = native { Some(index) } else { None },
        )
    }
}
