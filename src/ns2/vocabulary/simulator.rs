//! The simulator itself: its clock, its at-events and its traces.

use super::{Call, Entry, nothing, refused, unsupported};
use crate::kernel::SetKind;
use crate::models::format::number;
use crate::models::network::{self, trace};
use crate::ns2::reports::write_trace;
use crate::ns2::world::Act;
use crate::ns2::{AtEvent, Event, RequestedScheduler, drawing, order, shortened, units};
use crate::tcl::{Flow, Outcome, Value, fail};
use std::rc::Rc;

pub const METHODS: &[Entry] = &[
    ("Simulator", "init", "?-option value ...?", init),
    ("Class", "instance", "", |call, _| match call.world.facts.simulator {
        Some(simulator) => call.name_of(simulator),
        None => fail("there is no simulator yet: write \"set ns [new Simulator]\" first"),
    }),
    ("Simulator", "multicast", "?on?", |call, a| {
        call.world.facts_mut().is_multicast_on =
            a.first().is_none_or(|it| it.boolean().unwrap_or(false));
        Ok(Value::default())
    }),
    ("Simulator", "use-scheduler", "type", use_scheduler),
    ("Simulator", "now", "", |call, _| Ok(units::shown(call.now()))),
    ("Simulator", "at", "time script", |call, a| {
        let time = units::moment(call.interp, &a[0]);
        call.at(if time < 0.0 { call.now() - time } else { time }, &a[1])
    }),
    ("Simulator", "at-now", "script", |call, a| call.at(call.now(), &a[0])),
    ("Simulator", "after", "delay script ?script ...?", |call, a| {
        let script = a[1..].iter().map(Value::text).collect::<Vec<_>>().join(" ").into();
        call.at(call.now() + a[0].double()?, if a.len() == 2 { &a[1] } else { &script })
    }),
    ("Simulator", "cancel", "id", |call, a| {
        let handle = a[0]
            .integer()
            .ok()
            .and_then(|id| call.world.pending.at_events.get(&(id as u64)).copied());
        if let Some(Event::At(event)) = handle.and_then(|handle| call.scheduler.cancel(handle)) {
            call.world.forget_at_event(&event);
        }
        Ok(Value::default())
    }),
    ("Simulator", "run", "", run),
    ("Simulator", "halt", "", |call, _| {
        call.world.run.is_halting = call.world.run.is_running;
        Ok(Value::default())
    }),
    ("Simulator", "is-started", "", |call, _| Ok(call.world.run.has_started.into())),
    ("Simulator", "trace-all", "channel", |call, a| {
        if !call.world.network.links().is_empty() {
            call.interp.warn(
                "Only links that are made after “trace-all” are traced, and some were made before.",
            );
        }
        call.world.facts_mut().trace = Some(call.interp.files.writable(&a[0])?);
        call.interp.set_variable_of(call.object, "traceAllFile_", a[0].clone());
        Ok(a[0].clone())
    }),
    ("Simulator", "get-ns-traceall get-nam-traceall", "", |call, _| {
        let name =
            if call.name == "get-ns-traceall" { "traceAllFile_" } else { "namtraceAllFile_" };
        Ok(call.interp.variable_of(call.object, name).cloned().unwrap_or_default())
    }),
    ("Simulator", "puts-ns-traceall", "text", |call, a| call.trace(&format!("{}\n", a[0]))),
    ("Simulator", "namtrace-all namtrace-all-wireless", "channel ?width? ?height?", |call, a| {
        if let Ok(channel) = call.interp.files.writable(&a[0]) {
            let path = call.interp.files.path_of(channel);
            call.interp.notify(format!(
                "The page is the animator, so “{path}” is created but stays empty."
            ));
        }
        call.world.facts_mut().animation = Some(a[0].clone());
        call.interp.set_variable_of(call.object, "namtraceAllFile_", a[0].clone());
        Ok(a[0].clone())
    }),
    ("Simulator", "trace-annotate", "text", annotate),
    ("", "trace_annotate", "text", annotate),
    ("Simulator", "color", "flow colour", |call, a| {
        let flow = a[0].integer().ok().filter(|_| call.world.drawing.flow_colours.len() < 10_000);
        call.world
            .drawing_mut()
            .flow_colours
            .extend(flow.map(|flow| flow as u32).zip(drawing::colour(&a[1])));
        Ok(a[1].clone())
    }),
    ("Simulator", "flush-trace", "", nothing),
    (
        "Simulator",
        "set-animation-rate nam-end-wireless initial_node_pos puts-nam-traceall puts-nam-config namtrace-queue namtrace-config \
        namtrace-some snapshot rewind-nam terminate-nam monitor-agent-trace delete-agent-trace use-newtrace",
        "?arg ...?",
        nothing,
    ),
    ("", "bw_parse", "bandwidth", |call, a| Ok(units::bandwidth(call.interp, &a[0]).into())),
    ("", "time_parse delay_parse", "time", |call, a| Ok(units::time(call.interp, &a[0]).into())),
];

fn init(call: &mut Call, options: &[Value]) -> Outcome {
    if call.world.facts.simulator.is_some()
        && (call.world.run.has_started || !call.world.network.nodes().is_empty())
    {
        return Err(unsupported("a second Simulator", "more than one in a script"));
    }
    let is_multicast =
        |pair: &[Value]| pair[0].text() == "-multicast" && pair[1].boolean().unwrap_or(false);
    call.world.facts_mut().is_multicast_on = options.chunks_exact(2).any(is_multicast);
    call.world.facts_mut().simulator = Some(call.object);
    call.skip_handles(6);
    Ok(Value::default())
}

fn use_scheduler(call: &mut Call, a: &[Value]) -> Outcome {
    let request = match SetKind::ALL.iter().find(|kind| kind.name() == a[0].text()) {
        Some(&kind) => RequestedScheduler::Set(kind),
        None if a[0].text() == "RealTime" => RequestedScheduler::RealTime,
        None => {
            let known: Vec<_> = SetKind::ALL.iter().map(|kind| kind.name()).collect();
            return Err(unsupported(
                &format!("the scheduler {}", shortened(&a[0])),
                &format!("others than {} and RealTime", known.join(", ")),
            ));
        }
    };
    let default = RequestedScheduler::Set(SetKind::default());
    if call.world.run.requested_scheduler.replace(request).unwrap_or(default) == request {
        return Ok(Value::default());
    }
    call.skip_handles(1);
    if !call.world.pending.at_events.is_empty() && !call.world.run.has_started {
        call.interp
            .warn("A new scheduler starts empty, so the at-events above this line are lost.");
        for handle in std::mem::take(&mut call.world.pending.at_events).into_values() {
            if let Some(Event::At(event)) = call.scheduler.cancel(handle) {
                call.world.forget_at_event(&event);
            }
        }
    }
    Ok(Value::default())
}

fn run(call: &mut Call, _: &[Value]) -> Outcome {
    if call.world.run.is_running {
        return fail("the simulator is running already");
    }
    let animation = call.world.facts.animation.as_ref().filter(|_| !call.world.run.has_started);
    if let Some(name) = animation.filter(|it| !it.is_empty() && !it.starts_with("file")) {
        call.interp.files.writable(name)?;
    }
    call.world.run.is_running = true;
    if std::mem::replace(&mut call.world.run.has_started, true) {
        return Err(Flow::Wait);
    }
    call.world.name_objects(call.interp);
    let class = call.interp.class_named("Trace")?;
    call.world.tracing.shows_tcp_headers =
        call.interp.variable_of(class, "show_tcphdr_").is_some_and(|flag| units::boolean(flag));
    let started = call.post_first_changes().and_then(|()| call.start_routing());
    call.world.run.is_running = started.is_ok();
    started?;
    order::tcp_senders(&call.world.network).into_iter().for_each(|agent| call.reset_tcp(agent));
    call.world.network.link_ids().try_for_each(|link| call.start_queue(link))?;
    let latest = call
        .world
        .pending
        .at_events
        .values()
        .filter_map(|&handle| call.scheduler.time_of(handle))
        .max();
    let duration = latest.map(f64::from).filter(|&latest| latest > 1e-9).unwrap_or(1.0);
    call.world.network.keep_series(duration);
    Err(Flow::Wait)
}

fn annotate(call: &mut Call, a: &[Value]) -> Outcome {
    call.record(|_| Act::Note(a[0].to_string()));
    call.scheduler.note(|| network::Note::Annotated(a[0].text().into()).into());
    let mut line = String::new();
    trace::write_annotation(&mut line, call.scheduler.now(), &a[0]);
    call.trace(&line)
}

impl Call<'_> {
    /// ns-2 goes by way of the delay, which can change the last bit.
    pub(super) fn by_way_of_delay(&self, time: f64) -> f64 {
        self.now() + (time - self.now())
    }

    fn at(&mut self, time: f64, script: &Value) -> Outcome {
        if time < self.now() {
            return fail(format!(
                "cannot schedule for {} s: the clock reads {} s already",
                number(time),
                number(self.now())
            ));
        }
        let id = self.scheduler.inserted() + 1;
        let event = AtEvent { id, script: script.clone(), place: self.interp.place() };
        let handle = self
            .scheduler
            .at(self.by_way_of_delay(time), Event::At(Rc::new(event)))
            .map_err(refused)?;
        self.world.pending.at_events.insert(id, handle);
        self.world.pending.held_bytes += script.len();
        self.interp.allocate(256);
        Ok(id.into())
    }

    fn trace(&mut self, line: &str) -> Outcome {
        self.interp.spend(line.len());
        self.world
            .facts
            .trace
            .map_or(Ok(()), |channel| write_trace(self.interp, channel, line))
            .map(Value::from)
    }
}
