//! ns-2's classes and their defaults, those that are not supported included.

use super::world::{NativeObject, World};
use super::{settings, vocabulary};
use crate::tcl::{Interp, ObjectId};

/// Each class, its superclass, and its variables with their defaults.
const CLASSES: &[(&str, &str, &str)] = &[
    ("SplitObject", "Object", ""),
    ("Simulator", "SplitObject", ""),
    ("Node", "SplitObject", "multiPath_ 0 nn_ 0"),
    ("Link", "Object", ""),
    ("SimpleLink", "Link", ""),
    ("Connector", "SplitObject", ""),
    ("DelayLink", "SplitObject", "bandwidth_ 1.5Mb delay_ 100ms"),
    ("Queue", "SplitObject", "limit_ 50"),
    ("Queue/DropTail", "Queue", "mean_pktsize_ 500 summarystats_ false"),
    (
        "Queue/RED",
        "Queue",
        "thresh_ 0 maxthresh_ 0 q_weight_ -1 linterm_ 10 mean_pktsize_ 500 queue_in_bytes_ true bytes_ true gentle_ true \
        wait_ true use_mark_p_ true drop_front_ false drop_rand_ false adaptive_ 0 alpha_ 0.01 beta_ 0.9 interval_ 0.5 \
        targetdelay_ 0.005 top_ 0.5 bottom_ 0 ave_ 0.0 curq_ 0 prob1_ 0.0 cur_max_p_ 0 thresh_queue_ 50 maxthresh_queue_ 50 \
        setbit_ false mark_p_ 0.1 drop_tail_ true idle_pktsize_ 100 dqthresh_ 50 summarystats_ false",
    ),
    ("Queue/SFQ", "Queue", "maxqueue_ 40 buckets_ 16"),
    ("Queue/FQ", "Queue", "secsPerByte_ 0"),
    ("Queue/DRR", "Queue", "buckets_ 10 blimit_ 25000 quantum_ 250 mask_ 0"),
    ("Delayer", "SplitObject", ""),
    ("ErrorModel", "SplitObject", "rate_ 0 enable_ 1 bandwidth_ 2Mb delay_ 0"),
    ("ErrorModel/Uniform", "ErrorModel", ""),
    (
        "LanNode",
        "SplitObject",
        "llType_ LL ifqType_ Queue/DropTail macType_ Mac chanType_ Channel phyType_ Phy/WiredPhy mactrace_ false",
    ),
    ("LanRouter", "SplitObject", ""),
    ("LL", "SplitObject", "bandwidth_ 0 mindelay_ 50us delay_ 25us"),
    ("Mac", "SplitObject", "bandwidth_ 2Mb delay_ 0us"),
    ("Mac/802_3", "Mac", ""),
    ("Channel", "SplitObject", "delay_ 4us"),
    ("Phy/WiredPhy", "SplitObject", "bandwidth_ 10e6"),
    ("QueueMonitor", "SplitObject", ""),
    ("QueueMonitor/ED", "QueueMonitor", ""),
    ("QueueMonitor/ED/Flow", "QueueMonitor/ED", ""),
    ("QueueMonitor/ED/Flowmon", "QueueMonitor/ED", ""),
    ("Classifier/Hash/Fid", "SplitObject", ""),
    ("Integrator", "SplitObject", ""),
    ("Samples", "SplitObject", ""),
    ("RouteLogic", "SplitObject", ""),
    ("rtObject", "Object", ""),
    ("rtModel", "Object", "startTime_ 0.5 finishTime_ -"),
    ("RtModule/Manual", "SplitObject", ""),
    ("Agent", "SplitObject", "fid_ 0 prio_ 0 flags_ 0 ttl_ 32"),
    ("Agent/UDP", "Agent", "packetSize_ 1000"),
    ("Agent/Null", "Agent", ""),
    ("Agent/LossMonitor", "Agent", "nlost_ 0 npkts_ 0 bytes_ 0 expected_ 0"),
    ("Agent/Ping", "Agent", "packetSize_ 64"),
    (
        "Agent/TCP",
        "Agent",
        "packetSize_ 1000 window_ 20 windowInit_ 2 syn_ true delay_growth_ true singledup_ 1 numdupacks_ 3 \
        maxcwnd_ 0 maxburst_ 0 tcpTick_ 0.01 rtxcur_init_ 3.0 minrto_ 0.2 maxrto_ 60 nam_tracevar_ false trace_all_oneline_ false",
    ),
    ("Agent/TCP/Reno", "Agent/TCP", ""),
    ("Agent/TCP/Newreno", "Agent/TCP", ""),
    ("Agent/TCP/Sack1", "Agent/TCP", ""),
    ("Agent/TCP/Vegas", "Agent/TCP", "v_alpha_ 1 v_beta_ 3 v_gamma_ 1 v_rtt_ 0"),
    ("Agent/TCPSink", "Agent", "packetSize_ 40 bytes_ 0 maxSackBlocks_ 3"),
    ("Agent/TCPSink/DelAck", "Agent/TCPSink", "interval_ 100ms"),
    ("Agent/TCPSink/Sack1", "Agent/TCPSink", ""),
    ("Agent/TCPSink/Sack1/DelAck", "Agent/TCPSink/Sack1", "interval_ 100ms"),
    ("Agent/rtProto", "Agent", "preference_ 200"),
    ("Agent/rtProto/Direct", "Agent/rtProto", "preference_ 100"),
    ("Agent/rtProto/DV", "Agent/rtProto", "preference_ 120 advertInterval 2 INFINITY 32"),
    ("Agent/rtProto/LS", "Agent/rtProto", "preference_ 120 advertInterval 1800 INFINITY 32"),
    ("Agent/rtProto/Static", "Agent/rtProto", ""),
    ("Agent/rtProto/Session", "Agent/rtProto", ""),
    ("Application", "SplitObject", ""),
    ("Application/FTP", "Application", ""),
    ("Application/Telnet", "Application", "interval_ 1.0"),
    ("Application/Traffic", "Application", ""),
    (
        "Application/Traffic/CBR",
        "Application/Traffic",
        "packetSize_ 210 rate_ 448Kb random_ 0 maxpkts_ 268435456",
    ),
    (
        "Application/Traffic/Exponential",
        "Application/Traffic",
        "packetSize_ 210 rate_ 64Kb burst_time_ .5 idle_time_ .5",
    ),
    (
        "Application/Traffic/Pareto",
        "Application/Traffic",
        "packetSize_ 210 rate_ 64Kb burst_time_ 500ms idle_time_ 500ms shape_ 1.5",
    ),
    ("RNG", "SplitObject", ""),
    ("RandomVariable", "SplitObject", ""),
    ("RandomVariable/Constant", "RandomVariable", "val_ 1.0"),
    ("RandomVariable/Uniform", "RandomVariable", "min_ 0.0 max_ 1.0"),
    ("RandomVariable/Exponential", "RandomVariable", "avg_ 1.0"),
    ("RandomVariable/Pareto", "RandomVariable", "avg_ 1.0 shape_ 1.5"),
    ("RandomVariable/Normal", "RandomVariable", "avg_ 0.0 std_ 1.0"),
    ("RandomVariable/LogNormal", "RandomVariable", "avg_ 1.0 std_ 1.0"),
    ("Unsupported", "Object", ""),
];

/// Variables that ns-2 has, but that work here only at their defaults.
const FIXED: &[(&str, &str)] = &[
    ("Queue/DropTail", "drop_front_ false queue_in_bytes_ false"),
    ("Queue/RED", "cautious_ 0 feng_adaptive_ 0 ns1_compat_ false doubleq_ false"),
    ("ErrorModel", "markecn_ false delay_pkt_ false"),
    (
        "Agent/TCP",
        "ecn_ 0 old_ecn_ 0 eln_ 0 overhead_ 0 windowOption_ 1 windowInitOption_ 1 max_ssthresh_ 0 timestamps_ false \
        bugFix_ true bugFix_ack_ false bugFix_ts_ false bugfix_ss_ 1 lessCareful_ false noFastRetrans_ false exitFastRetrans_ true \
        slow_start_restart_ true restart_bugfix_ true timerfix_ true rfc2988_ true useHeaders_ true tcpip_base_hdr_size_ 40 \
        increase_num_ 1.0 decrease_num_ 0.5 precisionReduce_ true partial_ack_ false oldCode_ false numdupacksFrac_ -1 \
        srtt_init_ 0 rttvar_init_ 12 rttvar_exp_ 2 T_SRTT_BITS 3 T_RTTVAR_BITS 2 updated_rttvar_ true aggressive_maxburst_ 1 \
        control_increase_ 0 QOption_ 0 EnblRTTCtr_ 0 frto_enabled_ 0 qs_enabled_ false LimTransmitFix_ false max_connects_ -1",
    ),
    (
        "Agent/TCP/Newreno",
        "newreno_changes_ 0 newreno_changes1_ 1 partial_window_deflation_ 1 exit_recovery_fix_ 0",
    ),
    ("Agent/TCPSink", "RFC2581_immediate_ack_ true SYN_immediate_ack_ true generateDSacks_ false"),
];

/// Classes whose defaults a script may set, but of which it may make none; and what they are for.
const UNSUPPORTED: &[(&str, &str)] = &[
    (
        "queues other than DropTail, RED, SFQ, FQ and DRR",
        "Queue/CBQ Queue/CBQ/WRR Queue/SRR Queue/PI Queue/REM Queue/Vq Queue/XCP Queue/RED/RIO Queue/RED/PD CBQClass TBF",
    ),
    ("DiffServ", "Queue/dsRED Queue/dsRED/edge Queue/dsRED/core"),
    (
        "FullTcp",
        "Agent/TCP/FullTcp Agent/TCP/FullTcp/Newreno Agent/TCP/FullTcp/Sack Agent/TCP/FullTcp/Tahoe Agent/TCP/SimpleTcp \
        Application/TcpApp",
    ),
    (
        "TCPs other than Tahoe, Reno, NewReno, Sack1 and Vegas",
        "Agent/TCP/Fack Agent/TCP/Linux Agent/TCP/RFC793edu Agent/TCP/Asym",
    ),
    (
        "error models other than the plain and the uniform one",
        "ErrorModel/List ErrorModel/Periodic ErrorModel/TwoState ErrorModel/MultiState ErrorModule SelectErrorModel",
    ),
    (
        "wireless networks",
        "Topography God Channel/WirelessChannel Phy/WirelessPhy Mac/802_11 Mac/802_15_4 Mac/Simple Mac/Tdma \
        Antenna/OmniAntenna Propagation/TwoRayGround Propagation/FreeSpace Propagation/Shadowing Queue/DropTail/PriQueue CMUPriQueue \
        Node/MobileNode Node/SatNode Agent/AODV Agent/DSDV Agent/DSRAgent EnergyModel",
    ),
    ("multicast", "DM BST CtrMcast Agent/SRM Session/RTP"),
    ("hierarchical addresses", "AddrParams"),
    (
        "other agents and applications",
        "Agent/SCTP Agent/TFRC Agent/TFRCSink Agent/RTP Agent/RTCP Agent/RAP Agent/Message Agent/MessagePassing Agent/DCCP \
        Agent/CBR/RTP Agent/CBR/UDP Application/Traffic/Trace Application/Traffic/RealAudio Tracefile Traffic/Expoo Traffic/Pareto \
        PagePool/WebTraf PagePool/Math Http/Client Http/Server Http/Cache",
    ),
    (
        "other random variables",
        "RandomVariable/ParetoII RandomVariable/Weibull RandomVariable/Gamma RandomVariable/Erlang \
        RandomVariable/HyperExponential RandomVariable/Empirical",
    ),
    ("trace objects", "Trace Trace/Var"),
];

fn pairs(text: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut words = text.split_ascii_whitespace();
    std::iter::from_fn(move || words.next().zip(words.next()))
}

/// The variables that the class itself declares, with their defaults, and whether each is fixed.
fn declared(class: &str) -> impl Iterator<Item = (&'static str, &'static str, bool)> {
    let free =
        CLASSES.iter().filter(move |entry| entry.0 == class).flat_map(|entry| pairs(entry.2));
    let fixed = FIXED.iter().filter(move |entry| entry.0 == class).flat_map(|entry| pairs(entry.1));
    free.map(|(name, value)| (name, value, false))
        .chain(fixed.map(|(name, value)| (name, value, true)))
}

/// The same for the class and all its ancestors.
pub fn variables(interp: &Interp, class: ObjectId) -> Vec<(&'static str, &'static str, bool)> {
    let names: Vec<_> =
        interp.lineage(class).iter().rev().map(|&ancestor| interp.name_of(ancestor)).collect();
    names.iter().flat_map(|name| declared(name)).collect()
}

/// The nearest of ns-2's own classes from which the object descends.
pub fn native_class(interp: &Interp, object: ObjectId) -> &'static str {
    let own = |&class: &ObjectId| names().find(|name| **name == *interp.name_of(class));
    interp.lineage(interp.class_of(object)).iter().find_map(own).unwrap_or("Object")
}

pub fn supported_names() -> impl Iterator<Item = &'static str> {
    CLASSES.iter().map(|entry| entry.0)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    supported_names().chain(UNSUPPORTED.iter().flat_map(|entry| entry.1.split_ascii_whitespace()))
}

/// The unsupported part of ns-2 that a class belongs to.
pub fn missing_feature(class: &str) -> Option<&'static str> {
    UNSUPPORTED
        .iter()
        .find(|entry| entry.1.split_ascii_whitespace().any(|name| name == class))
        .map(|entry| entry.0)
}

pub fn define(interp: &mut Interp, world: &mut World) {
    for &(name, superclass, _) in CLASSES {
        let Ok(class) = interp.define_class(name, superclass) else { continue };
        for (variable, default, _) in declared(name) {
            interp.set_variable_of(class, variable, default.into());
        }
        if settings::is_checked(name) {
            interp.host_variables(class);
        }
    }
    for name in names().skip(CLASSES.len()) {
        let _ = interp.define_class(name, "Unsupported");
    }
    vocabulary::define(interp);
    for (name, stream) in
        [("defaultRNG", super::world::DEFAULT_STREAM), ("rtglibRNG", super::world::ROUTING_STREAM)]
    {
        let Ok(class) = interp.class_named("RNG") else { continue };
        let generator = interp.instantiate(class);
        world.bind(interp, generator, NativeObject::Generator(stream));
        interp.set_global(name, interp.name_of(generator));
    }
}
