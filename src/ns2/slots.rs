//! Where in the network model each variable of ns-2's objects is kept.

use super::world::NativeObject;
use crate::models::network::queue::Red;
use crate::models::network::tcp::{self, Variable};
use crate::models::network::{AgentId, LinkId, Pattern, Queue, Role, SourceId};

const TCP_VARIABLES: [(&str, Variable); 18] = [
    ("cwnd_", Variable::Cwnd),
    ("ssthresh_", Variable::Ssthresh),
    ("t_seqno_", Variable::NextSeq),
    ("seqno_", Variable::DataEnd),
    ("maxseq_", Variable::MaxSeq),
    ("ack_", Variable::HighestAck),
    ("dupacks_", Variable::Dupacks),
    ("rtt_", Variable::Rtt),
    ("srtt_", Variable::Srtt),
    ("rttvar_", Variable::Rttvar),
    ("backoff_", Variable::Backoff),
    ("ndatapack_", Variable::SegmentsSent),
    ("ndatabytes_", Variable::BytesSent),
    ("nackpack_", Variable::AcksReceived),
    ("nrexmit_", Variable::Timeouts),
    ("nrexmitpack_", Variable::SegmentsResent),
    ("nrexmitbytes_", Variable::BytesResent),
    ("ncwndcuts_", Variable::Cuts),
];

pub fn tcp_variable(name: &str) -> Option<Variable> {
    TCP_VARIABLES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub fn tcp_variable_name(variable: Variable) -> &'static str {
    TCP_VARIABLES.iter().find(|entry| entry.1 == variable).map_or("", |entry| entry.0)
}

/// Where a variable is kept, and how its text is read.
pub enum Slot<'a> {
    Real(&'a mut f64),
    /// It may be below zero.
    Signed(&'a mut f64),
    Time(&'a mut f64),
    Rate(&'a mut f64),
    Whole(&'a mut i64),
    Count(&'a mut u64),
    /// The least value that makes sense, and the most.
    Size(&'a mut u32, u32, u32),
    Flag(&'a mut bool),
}

impl super::World {
    pub(super) fn slot(&mut self, native: NativeObject, name: &str) -> Option<Slot<'_>> {
        match native {
            NativeObject::Queue(link) | NativeObject::Wire(link) => {
                self.link_slot(link, matches!(native, NativeObject::Queue(_)), name)
            }
            NativeObject::ErrorModel(index) => match name {
                "rate_" => Some(Slot::Real(&mut self.facts_mut().losses[index].model.rate)),
                "enable_" => Some(Slot::Flag(&mut self.facts_mut().losses[index].model.is_enabled)),
                _ => None,
            },
            NativeObject::Agent(agent) => self.agent_slot(agent, name),
            NativeObject::Application(source) => self.source_slot(source, name),
            NativeObject::Monitor(monitor) => {
                self.monitoring.monitors[monitor].counter(name).map(Slot::Whole)
            }
            NativeObject::Integral(monitor, which) => {
                self.monitoring.monitors[monitor].integrals[which].part(name).map(Slot::Real)
            }
            _ => None,
        }
    }

    fn link_slot(&mut self, link: LinkId, is_queue: bool, name: &str) -> Option<Slot<'_>> {
        let link = self.network.link_mut(link);
        let settings = &mut link.settings;
        Some(match (name, &mut link.queue) {
            ("bandwidth_", _) if !is_queue => Slot::Rate(&mut settings.bandwidth),
            ("delay_", _) if !is_queue => Slot::Time(&mut settings.delay),
            _ if !is_queue => return None,
            ("limit_", _) => Slot::Size(&mut settings.queue_limit, 0, u32::MAX),
            (_, Queue::Red(red)) => return red_slot(red, name),
            ("maxqueue_", Queue::Sfq(sfq)) => Slot::Size(&mut sfq.limit, 0, u32::MAX),
            ("buckets_", Queue::Sfq(sfq)) => Slot::Size(&mut sfq.buckets, 1, u32::MAX),
            ("buckets_", Queue::Drr(drr)) => Slot::Size(&mut drr.buckets, 1, u32::MAX),
            ("blimit_", Queue::Drr(drr)) => Slot::Size(&mut drr.limit, 0, u32::MAX),
            ("quantum_", Queue::Drr(drr)) => Slot::Size(&mut drr.quantum, 1, u32::MAX),
            ("mask_", Queue::Drr(drr)) => Slot::Whole(&mut drr.mask),
            _ => return None,
        })
    }

    fn agent_slot(&mut self, id: AgentId, name: &str) -> Option<Slot<'_>> {
        let network = &mut self.network;
        Some(match (name, network.agent(id).role) {
            ("packetSize_", role) if role != Role::Sink => {
                Slot::Size(&mut network.agent_mut(id).size, 1, 1 << 30)
            }
            ("npkts_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.packets),
            ("bytes_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.bytes),
            ("nlost_", Role::Sink) => Slot::Count(&mut network.agent_mut(id).heard.lost),
            ("lastPktTime_", Role::Sink) => Slot::Real(&mut network.agent_mut(id).heard.latest),
            ("bytes_", Role::TcpSink(_)) => Slot::Count(&mut network.tcp_sink_mut(id)?.bytes),
            ("maxSackBlocks_", Role::TcpSink(_)) => {
                Slot::Size(network.tcp_sink_mut(id)?.most_blocks.as_mut()?, 0, 3)
            }
            ("interval_", Role::TcpSink(_)) => {
                Slot::Time(network.tcp_sink_mut(id)?.delay.as_mut()?)
            }
            _ => return tcp_slot(&mut network.tcp_mut(id)?.tcb, name),
        })
    }

    fn source_slot(&mut self, source: SourceId, name: &str) -> Option<Slot<'_>> {
        let source = self.network.source_mut(source);
        Some(match (name, &mut source.pattern) {
            ("interval_", Pattern::Telnet(mean)) => Slot::Real(mean),
            (_, Pattern::Bulk | Pattern::Telnet(_)) => return None,
            ("packetSize_" | "packet_size_", _) => Slot::Size(&mut source.message_size, 0, 1 << 30),
            ("rate_", _) => Slot::Rate(&mut source.rate),
            ("maxpkts_", Pattern::Steady | Pattern::Jittered) => Slot::Count(&mut source.limit),
            ("burst_time_", Pattern::OnOff(bursts)) => Slot::Time(&mut bursts.burst),
            ("idle_time_", Pattern::OnOff(bursts)) => Slot::Time(&mut bursts.idle),
            ("shape_", Pattern::OnOff(bursts)) => Slot::Real(bursts.shape.as_mut()?),
            _ => return None,
        })
    }
}

fn red_slot<'a>(red: &'a mut Red, name: &str) -> Option<Slot<'a>> {
    let settings = &mut red.settings;
    Some(match name {
        "thresh_" => Slot::Real(&mut settings.min_threshold),
        "maxthresh_" => Slot::Real(&mut settings.max_threshold),
        "q_weight_" => Slot::Signed(&mut settings.weight),
        "linterm_" => Slot::Real(&mut settings.one_in),
        "mean_pktsize_" => Slot::Size(&mut settings.mean_size, 1, 1 << 30),
        "queue_in_bytes_" => Slot::Flag(&mut settings.is_in_bytes),
        "bytes_" => Slot::Flag(&mut settings.weighs_packets),
        "gentle_" => Slot::Flag(&mut settings.is_gentle),
        "wait_" => Slot::Flag(&mut settings.waits),
        "use_mark_p_" => Slot::Flag(&mut settings.always_draws),
        "drop_front_" => Slot::Flag(&mut settings.drops_front),
        "drop_rand_" => Slot::Flag(&mut settings.drops_at_random),
        "adaptive_" => Slot::Whole(&mut settings.adaptive),
        "alpha_" => Slot::Real(&mut settings.increment),
        "beta_" => Slot::Real(&mut settings.decrease),
        "interval_" => Slot::Real(&mut settings.interval),
        "targetdelay_" => Slot::Real(&mut settings.target_delay),
        "top_" => Slot::Real(&mut settings.most_probability),
        "bottom_" => Slot::Real(&mut settings.least_probability),
        "ave_" => Slot::Real(&mut red.average),
        "curq_" => Slot::Real(&mut red.found),
        "prob1_" => Slot::Real(&mut red.probability),
        "cur_max_p_" => Slot::Real(&mut red.max_probability),
        "thresh_queue_" => Slot::Real(&mut red.thresholds.0),
        "maxthresh_queue_" => Slot::Real(&mut red.thresholds.1),
        _ => return None,
    })
}

fn tcp_slot<'a>(tcb: &'a mut tcp::ControlBlock, name: &str) -> Option<Slot<'a>> {
    let (settings, counts) = (&mut tcb.settings, &mut tcb.counts);
    Some(match name {
        "cwnd_" => Slot::Real(&mut tcb.cwnd),
        "ssthresh_" => Slot::Whole(&mut tcb.ssthresh),
        "window_" => Slot::Real(&mut settings.window),
        "windowInit_" => Slot::Real(&mut settings.initial_window),
        "syn_" => Slot::Flag(&mut settings.has_syn),
        "delay_growth_" => Slot::Flag(&mut settings.delays_growth),
        "singledup_" => Slot::Flag(&mut settings.has_limited_transmit),
        "numdupacks_" => Slot::Whole(&mut settings.duplicate_threshold),
        "maxcwnd_" => Slot::Whole(&mut settings.largest_window),
        "maxburst_" => Slot::Whole(&mut settings.largest_burst),
        "tcpTick_" => Slot::Real(&mut settings.tick),
        "rtxcur_init_" => Slot::Real(&mut settings.first_timeout),
        "minrto_" => Slot::Real(&mut settings.shortest_timeout),
        "maxrto_" => Slot::Real(&mut settings.longest_timeout),
        "v_alpha_" => Slot::Whole(&mut settings.vegas[0]),
        "v_beta_" => Slot::Whole(&mut settings.vegas[1]),
        "v_gamma_" => Slot::Whole(&mut settings.vegas[2]),
        "v_rtt_" => Slot::Real(&mut tcb.fine_round_trip),
        "ndatapack_" => Slot::Whole(&mut counts.segments_sent),
        "ndatabytes_" => Slot::Whole(&mut counts.bytes_sent),
        "nrexmitpack_" => Slot::Whole(&mut counts.segments_resent),
        "nrexmitbytes_" => Slot::Whole(&mut counts.bytes_resent),
        _ => return None,
    })
}
