//! Flow monitors, which keep a monitor for each flow id beside one for the whole link.

use super::monitors::{Monitor, Samples};
use super::{Call, Entry, unsupported};
use crate::models::network::{Packet, PacketKind, Passage, Waits};
use crate::ns2::reports::{Audience, write_trace};
use crate::ns2::world::{NativeObject, World};
use crate::ns2::{shortened, units};
use crate::runtime::Channel;
use crate::tcl::{Flow, Interp, ObjectId, Outcome, Value, fail};
use std::collections::BTreeMap;

/// ns-2's number for a packet of no type.
const NO_TYPE: i64 = 73;

#[derive(Clone)]
pub struct FlowMonitor {
    /// Its own monitor, and each flow's with its object.
    pub totals: usize,
    flows: Vec<(usize, ObjectId)>,
    /// The place in `flows` of each flow id.
    places: BTreeMap<i64, usize>,
    classifier: ObjectId,
    channel: Option<Channel>,
}

pub const METHODS: &[Entry] = &[
    ("Simulator", "makeflowmon", "classifier ?slots?", make),
    ("Simulator", "attach-fmon", "link monitor ?early?", attach),
    ("QueueMonitor/ED/Flow", "init", "", |call, _| {
        let monitor = call.world.add_flow_monitor();
        call.world.bind(call.interp, call.object, NativeObject::Monitor(monitor));
        Ok(Value::default())
    }),
    ("QueueMonitor/ED/Flowmon", "init", "?arg ...?", |_, _| {
        Err(unsupported(
            "new QueueMonitor/ED/Flowmon",
            "flow monitors that “makeflowmon” has not made",
        ))
    }),
    ("QueueMonitor/ED/Flowmon", "classifier", "", |call, _| {
        let classifier = call.own_flows()?.classifier;
        call.name_of(classifier)
    }),
    ("QueueMonitor/ED/Flowmon", "flows", "", |call, _| {
        let flows = call.own_flows()?.flows.clone();
        Ok(Value::list(flows.iter().map(|it| call.interp.name_of(it.1))))
    }),
    ("QueueMonitor/ED/Flowmon", "attach", "channel", |call, a| {
        call.own_flows()?.channel = Some(call.interp.files.writable(&a[0])?);
        Ok(Value::default())
    }),
    ("QueueMonitor/ED/Flowmon", "dump", "", dump),
    ("Classifier/Hash/Fid", "lookup", "bucket source destination flow", |call, a| {
        let id = units::integer(call.interp, &a[3]);
        let own = call.own_flows()?;
        let flow = own.places.get(&id).map(|&place| own.flows[place].1);
        flow.map_or(Ok(Value::default()), |it| call.name_of(it))
    }),
    ("Classifier/Hash/Fid", "installNext", "flow", |call, a| {
        let flow =
            call.interp.object_named(&a[0]).map(|it| Ok::<_, Flow>((call.monitor(&a[0])?, it)));
        let flow = flow.unwrap_or_else(|| fail(format!("there is no flow \"{}\"", a[0])))?;
        let flows = &mut call.own_flows()?.flows;
        flows.push(flow);
        Ok((flows.len() - 1).into())
    }),
    ("Classifier/Hash/Fid", "set-hash", "bucket source destination flow slot", |call, a| {
        let (id, slot) =
            (units::integer(call.interp, &a[3]), units::integer(call.interp, &a[4]) as usize);
        let own = call.own_flows()?;
        if slot >= own.flows.len() {
            return fail(format!("nothing is installed in slot {}", a[4]));
        }
        own.places.insert(id, slot);
        Ok(Value::default())
    }),
];

fn make(call: &mut Call, a: &[Value]) -> Outcome {
    if a[0].text() != "Fid" {
        let what = format!("makeflowmon {}", shortened(&a[0]));
        return Err(unsupported(&what, "flow monitors that go by anything but the flow id, Fid"));
    }
    let (totals, index) =
        (call.world.add_flow_monitor(), call.world.monitoring.flow_monitors.len());
    let object = call.make("QueueMonitor/ED/Flowmon", Some(NativeObject::Monitor(totals)))?;
    let classifier = call.make("Classifier/Hash/Fid", Some(NativeObject::Classifier(index)))?;
    let (flows, places) = Default::default();
    call.world.monitoring.flow_monitors.push(FlowMonitor {
        totals,
        flows,
        places,
        classifier,
        channel: None,
    });
    call.name_of(object)
}

fn attach(call: &mut Call, a: &[Value]) -> Outcome {
    let (link, monitor) = (call.link_named(&a[0])?, call.monitor(&a[1])?);
    let index = call.world.monitoring.flow_monitors.iter().position(|it| it.totals == monitor);
    let tells_early = a.get(2).is_some_and(|it| units::boolean(it));
    if tells_early && call.world.network.link(link).queue.red().is_none() {
        return fail("only a RED queue has early drops to count");
    }
    call.skip_handles(3 + usize::from(tells_early));
    call.observe_with_monitor(
        link,
        index.map_or(Audience::Monitor(monitor), |it| Audience::Flows(it, tells_early)),
    );
    // The page shows its own table of the same counts.
    call.world.network.link_mut(link).extras_mut().flow_monitor.get_or_insert_default();
    Ok(Value::default())
}

fn dump(call: &mut Call, _: &[Value]) -> Outcome {
    let (now, own) = (call.now(), call.own_flows()?.clone());
    let Some(channel) = own.channel else { return Ok(Value::default()) };
    let all = &call.world.monitoring.monitors[own.totals].counts;
    for (flow, _) in own.flows {
        let Monitor { counts, labels: [id, from, to, kind], .. } =
            &call.world.monitoring.monitors[flow];
        let pairs = [
            counts.arrivals,
            counts.early_drops,
            all.arrivals,
            all.early_drops,
            all.drops,
            counts.drops,
        ];
        let figures = pairs.map(|[packets, bytes]| format!("{packets} {bytes}")).join(" ");
        call.interp.spend(256);
        write_trace(
            call.interp,
            channel,
            &format!("{now:8.3} {id} 0 {kind} {id} {from} {to} {figures} 0 0 0\n"),
        )?;
    }
    Ok(Value::default())
}

fn type_number(kind: PacketKind) -> i64 {
    match kind {
        PacketKind::Segment => 0,
        PacketKind::Udp | PacketKind::Echo | PacketKind::EchoReply => 1,
        PacketKind::Cbr => 2,
        PacketKind::TcpAck => 5,
        PacketKind::Vector => 16,
        PacketKind::Pareto => 28,
        PacketKind::Exponential => 29,
        PacketKind::Ping | PacketKind::PingReply => 44,
        PacketKind::Advert | PacketKind::Database | PacketKind::Ack => 47,
    }
}

impl World {
    fn add_flow_monitor(&mut self) -> usize {
        let mut monitor = Monitor::default();
        monitor.labels = [-1, -1, -1, NO_TYPE];
        self.monitoring.monitors.push(monitor);
        self.monitoring.monitors.len() - 1
    }

    pub(in crate::ns2) fn count_in_flow(
        &mut self,
        index: usize,
        passage: Passage,
        packet: &Packet,
        interp: &mut Interp,
        now: f64,
    ) -> Outcome<()> {
        let (own, id) = (&self.monitoring.flow_monitors[index], i64::from(packet.flow as i32));
        let (totals, known) = (own.totals, own.places.get(&id).map(|&place| own.flows[place].0));
        let flow = known.map_or_else(|| self.add_flow(index, id, interp), Ok)?;
        let [from, to] = [packet.source, packet.destination].map(|it| it.node.0.into());
        self.monitoring.monitors[flow].labels = [id, from, to, type_number(packet.kind)];
        [totals, flow].into_iter().for_each(|it| self.monitoring.count(it, passage, packet, now));
        Ok(())
    }

    fn add_flow(&mut self, index: usize, id: i64, interp: &mut Interp) -> Outcome<usize> {
        let classes = [interp.class_named("QueueMonitor/ED/Flow")?, interp.class_named("Samples")?];
        let ([object, samples_object], flow) =
            (classes.map(|it| interp.instantiate(it)), self.add_flow_monitor());
        let samples = self.monitoring.samples.len();
        self.monitoring.samples.push(Samples::default());
        self.monitoring.monitors[flow].delays = Some((samples, samples_object, Waits::default()));
        self.bind(interp, object, NativeObject::Monitor(flow));
        self.bind(interp, samples_object, NativeObject::Samples(samples));
        let own = &mut self.monitoring.flow_monitors[index];
        own.places.insert(id, own.flows.len());
        own.flows.push((flow, object));
        Ok(flow)
    }
}

impl Call<'_> {
    fn monitor(&self, handle: &str) -> Outcome<usize> {
        self.expect(handle, "a monitor", |it| {
            if let NativeObject::Monitor(index) = it { Some(index) } else { None }
        })
    }

    /// The flow monitor that this object is, or whose classifier it is.
    fn own_flows(&mut self) -> Outcome<&mut FlowMonitor> {
        let native = self.own(Some)?;
        let is_own = |(index, it): &(usize, &mut FlowMonitor)| {
            [NativeObject::Classifier(*index), NativeObject::Monitor(it.totals)].contains(&native)
        };
        let found = self.world.monitoring.flow_monitors.iter_mut().enumerate().find(is_own);
        found.map(|it| it.1).ok_or_else(|| Flow::error("this is not a flow monitor"))
    }
}
