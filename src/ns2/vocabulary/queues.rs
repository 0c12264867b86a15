//! The methods of queues: RED's traced variables, DRR's settings, and the Delayer.

use super::{Call, Entry, nothing, unsupported};
use crate::kernel::Time;
use crate::models::format::general;
use crate::models::network::{Delayer, LinkId, Queue};
use crate::ns2::reports::write_trace;
use crate::ns2::world::{DEFAULT_STREAM, NativeObject, World};
use crate::ns2::{classes, shortened, units};
use crate::runtime::Channel;
use crate::tcl::{Interp, Outcome, Value, fail};

/// In the order of the network's report, each with the letter of its lines.
const TRACED: [(&str, char); 4] =
    [("cur_max_p_", 'c'), ("ave_", 'a'), ("curq_", 'Q'), ("prob1_", 'p')];

#[derive(Clone, Default)]
pub struct RedTrace {
    channel: Option<Channel>,
    /// The latest value of each variable that is traced.
    seen: [Option<f64>; 4],
}

pub const METHODS: &[Entry] = &[
    ("Queue", "init", "?arg ...?", |call, _| {
        Err(unsupported(
            &format!("new {}", classes::native_class(call.interp, call.object)),
            "queues that are on no link",
        ))
    }),
    ("Queue/RED", "attach", "channel", |call, a| {
        let (link, channel) = (call.own_queue()?, call.interp.files.writable(&a[0])?);
        call.world.monitoring.red_traces.entry(link).or_default().channel = Some(channel);
        Ok(Value::default())
    }),
    ("Queue/RED", "trace", "variable", trace),
    ("Queue", "reset", "", |call, _| {
        let link = call.own_queue()?;
        call.record_call();
        call.world.network.empty_queue(link, call.scheduler);
        Ok(Value::default())
    }),
    ("Queue/DRR", "buckets blimit quantum mask", "value", |call, a| {
        call.write_variable(&format!("{}_", call.name), &a[0]).map(|_| Value::default())
    }),
    ("Delayer", "init", "", nothing),
    ("Delayer", "alloc spike block", "?arg ...?", |call, _| {
        Err(unsupported(&format!("the Delayer's “{}”", call.name), "a Delayer that delays"))
    }),
    ("Simulator", "insert-delayer", "from to delayer", |call, a| {
        let id = call.link(&a[0], &a[1])?;
        if call
            .interp
            .object_named(&a[2])
            .is_none_or(|it| classes::native_class(call.interp, it) != "Delayer")
        {
            return fail(format!(
                "insert-delayer: expected a Delayer but got \"{}\"",
                shortened(&a[2])
            ));
        }
        call.record_call();
        let extras = call.world.network.link_mut(id).extras_mut();
        if extras.delayer.is_some() || extras.seat.is_some() {
            return Err(unsupported("this Delayer", "one on a LAN, or two on one link"));
        }
        extras.delayer = Some(Delayer::default());
        Ok(Value::default())
    }),
];

fn trace(call: &mut Call, a: &[Value]) -> Outcome {
    let (link, class) = (call.own_queue()?, call.interp.class_of(call.object));
    let Some(which) = TRACED.iter().position(|it| it.0 == a[0].text()) else {
        if classes::variables(call.interp, class).iter().any(|it| it.0 == a[0].text()) {
            return fail(format!(
                "RED cannot trace {}: it traces curq_, ave_, prob1_ and cur_max_p_",
                a[0]
            ));
        }
        call.interp.warn(format!(
            "RED has no variable {} to trace. It has curq_, ave_, prob1_ and cur_max_p_.",
            shortened(&a[0])
        ));
        return Ok(Value::default());
    };
    // It differs from any value, so the present one is written if there is a channel already.
    call.world.monitoring.red_traces.entry(link).or_default().seen[which] = Some(f64::NAN);
    call.world.network.link_mut(link).is_tapped = true;
    call.world.network.report_red(link, false);
    Ok(Value::default())
}

impl World {
    pub(in crate::ns2) fn trace_red(
        &mut self,
        link: LinkId,
        values: [f64; 4],
        is_reset: bool,
        interp: &mut Interp,
        now: Time,
    ) -> Outcome<()> {
        let Some(RedTrace { channel, seen }) = self.monitoring.red_traces.get_mut(&link) else {
            return Ok(());
        };
        for which in if is_reset { [1, 0, 2, 3] } else { [0, 1, 2, 3] } {
            let (value, letter) = (values[which], TRACED[which].1);
            let has_changed =
                seen[which].as_mut().is_some_and(|seen| std::mem::replace(seen, value) != value);
            if let Some(channel) = channel.filter(|_| has_changed) {
                let value =
                    if letter == 'Q' { (value as i64).to_string() } else { general(value, 6) };
                write_trace(
                    interp,
                    channel,
                    &format!("{letter} {} {value}\n", general(now.seconds(), 6)),
                )?;
            }
        }
        Ok(())
    }
}

impl Call<'_> {
    fn own_queue(&self) -> Outcome<LinkId> {
        self.own(|native| if let NativeObject::Queue(link) = native { Some(link) } else { None })
    }

    /// For a new link, once its queue has its class's defaults.
    pub(super) fn fit_queue(&mut self, id: LinkId) -> Outcome<()> {
        let link = self.world.network.link_mut(id);
        link.queue.discipline_mut().fit_to(&link.settings);
        if let Queue::Red(red) = &mut link.queue {
            red.stream = DEFAULT_STREAM;
        }
        if self.world.run.has_started { self.start_queue(id) } else { Ok(()) }
    }

    pub(super) fn start_queue(&mut self, id: LinkId) -> Outcome<()> {
        // The line of each flow is a DropTail queue with that class's limit.
        if let Queue::Fq(fq) = &mut self.world.network.link_mut(id).queue {
            let limit = self
                .interp
                .default_of(self.interp.class_named("Queue/DropTail")?, "limit_")
                .cloned();
            fq.limit = units::integer(self.interp, &limit.unwrap_or_default()).max(0) as u32;
        }
        self.world.network.reset_queue(id, self.scheduler.now());
        Ok(())
    }

    /// Some settings do not do what their names suggest.
    pub(in crate::ns2) fn advise_on_queue(&mut self, link: LinkId, name: &str) {
        let text = match (&self.world.network.link(link).queue, name) {
            (Queue::Sfq(_), "limit_") => {
                "As in ns-2, SFQ ignores the queue limit. Its own is maxqueue_."
            }
            (Queue::Drr(_), "limit_") => {
                "As in ns-2, DRR ignores the queue limit. Its own is blimit_, in bytes."
            }
            (Queue::Fq(_), "limit_") => {
                "As in ns-2, FQ ignores the queue limit. Each flow gets that of the class Queue/DropTail."
            }
            (Queue::Red(red), "limit_") if red.settings.is_in_bytes => {
                return self.interp.notify(format!(
                    "As in ns-2, RED counts bytes, so its limit and its thresholds are in packets of {} bytes.",
                    red.settings.mean_size
                ));
            }
            _ => return,
        };
        self.interp.warn(text);
    }
}
