//! The links and LANs of an exported script.

use super::{Writer, rate, time};
use crate::models::network::{ErrorUnit, LinkId, Queue};
use crate::scenario::{LanSpec, LinkSpec};

impl Writer<'_> {
    /// Its members join it where their links come.
    pub(super) fn lan(&mut self, key: &str, lan: &LanSpec) {
        let delay = lan.delay.as_ref().map_or(lan.propagation().to_string(), time);
        self.line(format!("Channel set delay_ {delay}"));
        self.line(format!(
            "set n({key}) [$ns make-lan {{}} {} LL Queue/DropTail Mac/802_3]",
            pace(lan)
        ));
        if self.runs(crate::models::network::routing::Protocol::Direct) || self.has_failures() {
            self.note("ns-2 cannot run a LAN under DV or LS, or with failures. Tickscope can run this script.");
        }
    }

    fn has_failures(&self) -> bool {
        !self.spec.failures.is_empty() || self.spec.timeline.iter().any(|it| it.action.is_outage())
    }

    fn ends_of(&self, id: LinkId) -> [String; 2] {
        let link = self.network.link(id);
        [link.from, link.to].map(|node| self.node(&self.spec.nodes[node].id))
    }

    pub(super) fn membership(&mut self, both: [LinkId; 2], lan: &LanSpec) {
        let up =
            both[usize::from(self.network.node(self.network.link(both[0]).from).lan.is_some())];
        let ([member, bus], limit) = (self.ends_of(up), self.network.link(up).settings.queue_limit);
        self.line(format!("\n{bus} addNode {member} {}", pace(lan)));
        self.lines.extend((limit != 50).then(|| format!("$ns queue-limit {member} {bus} {limit}")));
        for id in both {
            let (cost, ends) = (self.network.link(id).settings.cost, self.ends_of(id).join(" "));
            self.lines.extend((cost != 0.5).then(|| format!("$ns cost {ends} {cost}")));
        }
    }

    /// A direction's discipline, losses, Delayer and monitor.
    pub(super) fn parts(&mut self, id: LinkId, spec: &LinkSpec, loss: f64) {
        let (link, ends) = (self.network.link(id), self.ends_of(id).join(" "));
        let settings: Vec<(&str, f64)> = match &link.queue {
            Queue::DropTail(_) => Vec::new(),
            Queue::Red(red) => vec![
                ("thresh_", red.settings.min_threshold),
                ("maxthresh_", red.settings.max_threshold),
                ("q_weight_", red.settings.weight),
                ("linterm_", red.settings.one_in),
                ("adaptive_", red.settings.adaptive as f64),
                ("queue_in_bytes_", red.settings.is_in_bytes.into()),
                ("bytes_", red.settings.weighs_packets.into()),
            ],
            Queue::Sfq(sfq) => {
                vec![("maxqueue_", sfq.limit.into()), ("buckets_", sfq.buckets.into())]
            }
            Queue::Drr(drr) => vec![
                ("blimit_", drr.limit.into()),
                ("buckets_", drr.buckets.into()),
                ("quantum_", drr.quantum.into()),
            ],
            Queue::Fq(fq) => {
                if fq.limit != 50 {
                    self.note("In ns-2, each flow of an FQ queue has 50 places.");
                }
                Vec::new()
            }
        };
        self.lines
            .extend((!settings.is_empty()).then(|| format!("set queue [[$ns link {ends}] queue]")));
        self.lines
            .extend(settings.iter().map(|(name, value)| format!("$queue set {name} {value}")));
        if loss > 0.0 {
            let (unit, rate) = match spec.loss_per {
                ErrorUnit::Packet => ("pkt", loss),
                ErrorUnit::Byte => ("byte", loss),
                // ns-2's own unit for bits does not work.
                ErrorUnit::Bit => ("byte", 1.0 - libm::pow(1.0 - loss, 8.0)),
            };
            self.line(format!("$ns link-lossmodel [new ErrorModel/Uniform {rate} {unit}] {ends}"));
        }
        self.lines.extend(spec.delayer.then(|| format!("$ns insert-delayer {ends} [new Delayer]")));
        self.lines.extend(spec.monitor.then(|| {
            format!("$ns attach-fmon [$ns link {ends}] [set monitor({id}) [$ns makeflowmon Fid]]")
        }));
    }
}

fn pace(lan: &LanSpec) -> String {
    format!("{} {}", rate(&lan.bandwidth), lan.processing.as_ref().map_or("0".to_owned(), time))
}
