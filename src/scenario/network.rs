//! A network as a file has it.

use super::check::Checked;
use super::units::{BitRate, Seconds};
use super::{ActionKind, FlowSpec, field_default, is_default, is_one, one};
use super::{DisciplineKind, DisciplineSpec, FlowKind, LanSpec, Offer, Spec, check_network::Names};
use crate::models::network::ErrorUnit;
use crate::models::network::routing::{Protocol, SplitHorizon, Ties};
use serde::{Deserialize, Serialize};

/// Of a network's links and flows, this many each are offered for a sweep. A file can name any.
const MAX_OFFERED: usize = 30;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct NetworkSpec {
    #[serde(default = "default_duration", skip_serializing_if = "is_default_duration")]
    pub duration: Seconds,
    /// A node's place in this list is its number in traces and ties.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<NodeSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub routing: RoutingSpec,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flows: Vec<FlowSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub timeline: Vec<TimelineEntry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub failures: Vec<FailureSpec>,
}

field_default!(default_duration, is_default_duration: Seconds = Seconds::of(10.0, "s"));

impl Default for NetworkSpec {
    fn default() -> Self {
        NetworkSpec {
            duration: default_duration(),
            nodes: Vec::new(),
            links: Vec::new(),
            routing: RoutingSpec::default(),
            flows: Vec::new(),
            timeline: Vec::new(),
            failures: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct NodeSpec {
    /// How the rest of the file names it. It never changes.
    pub id: String,
    /// How the page names it, if not by its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// If set, it is a LAN, and the nodes that are linked to it are its members.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lan: Option<LanSpec>,
}

impl NodeSpec {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct LinkSpec {
    pub from: String,
    pub to: String,
    #[serde(default = "default_bandwidth", skip_serializing_if = "is_default_bandwidth")]
    pub bandwidth: BitRate,
    #[serde(default = "default_delay", skip_serializing_if = "is_default_delay")]
    pub delay: Seconds,
    #[serde(default = "one::<f64>", skip_serializing_if = "is_one")]
    pub cost: f64,
    /// From `to` to `from`, if it differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_back: Option<f64>,
    #[serde(default = "default_queue", skip_serializing_if = "is_default_queue")]
    pub queue: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub queue_back: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bandwidth_back: Option<BitRate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_back: Option<Seconds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub discipline: DisciplineSpec,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discipline_back: Option<DisciplineSpec>,
    /// The chance that a packet is lost on its way from `from` to `to`, and on the way back.
    #[serde(default, skip_serializing_if = "is_default")]
    pub loss: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub loss_back: f64,
    /// Or else that chance is for each of its bytes or bits.
    #[serde(default, skip_serializing_if = "is_default")]
    pub loss_per: ErrorUnit,
    /// ns-2's plain Delayer, which holds one more packet between the queue and the link.
    #[serde(default, skip_serializing_if = "is_default")]
    pub delayer: bool,
    /// Each flow's packets are counted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub monitor: bool,
}

field_default!(default_bandwidth, is_default_bandwidth: BitRate = BitRate::of(1.0, "Mb"));
field_default!(default_delay, is_default_delay: Seconds = Seconds::of(10.0, "ms"));
field_default!(default_queue, is_default_queue: u32 = 50);

impl LinkSpec {
    pub fn new(from: &str, to: &str) -> LinkSpec {
        LinkSpec {
            from: from.to_owned(),
            to: to.to_owned(),
            bandwidth: default_bandwidth(),
            delay: default_delay(),
            cost: 1.0,
            cost_back: None,
            queue: default_queue(),
            queue_back: None,
            bandwidth_back: None,
            delay_back: None,
            discipline: DisciplineSpec::default(),
            discipline_back: None,
            loss: 0.0,
            loss_back: 0.0,
            loss_per: ErrorUnit::default(),
            delayer: false,
            monitor: false,
        }
    }

    /// There, and back.
    pub fn disciplines(&self) -> [&DisciplineSpec; 2] {
        [&self.discipline, self.discipline_back.as_ref().unwrap_or(&self.discipline)]
    }

    /// Whether it has nothing that a link to a LAN cannot.
    pub fn is_plain(&self) -> bool {
        let is_drop_tail = self.disciplines().iter().all(|it| it.kind == DisciplineKind::DropTail);
        is_drop_tail && self.loss + self.loss_back == 0.0 && !self.delayer
    }

    pub fn ends(&self) -> [String; 2] {
        [self.from.clone(), self.to.clone()]
    }

    pub fn joins(&self, a: &str, b: &str) -> bool {
        (self.from == a && self.to == b) || (self.from == b && self.to == a)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct TimelineEntry {
    pub at: Seconds,
    #[serde(rename = "do")]
    pub action: ActionKind,
}

/// Exactly one of `link` and `node` is set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct FailureSpec {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<String>,
    pub up: Seconds,
    pub down: Seconds,
    /// The periods are exponential, with `up` and `down` as their means.
    #[serde(default, skip_serializing_if = "is_default")]
    pub random: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub finish: Option<Seconds>,
}

impl FailureSpec {
    pub fn nodes(&self) -> impl Iterator<Item = &String> {
        self.link.iter().flatten().chain(&self.node)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RoutingSpec {
    #[serde(default = "default_protocols", skip_serializing_if = "is_default_protocols")]
    pub protocols: Vec<ProtocolSpec>,
    #[serde(default = "direct_preference", skip_serializing_if = "is_direct_preference")]
    pub direct_preference: u8,
    #[serde(default, skip_serializing_if = "is_default")]
    pub multipath: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub ties: Ties,
    /// As in ns-2, Session and DV go on forwarding toward a destination that they have lost.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep_last_hop: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub dv: DvSpec,
    /// They count only at nodes that run Manual.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub manual: Vec<ManualSpec>,
}

type Protocols = Vec<ProtocolSpec>;
field_default!(default_protocols, is_default_protocols: Protocols = vec![ProtocolSpec::everywhere(Protocol::Static)]);
field_default!(direct_preference, is_direct_preference: u8 = Protocol::Direct.default_preference());

impl Default for RoutingSpec {
    fn default() -> Self {
        RoutingSpec {
            protocols: default_protocols(),
            direct_preference: direct_preference(),
            multipath: false,
            ties: Ties::default(),
            keep_last_hop: false,
            dv: DvSpec::default(),
            manual: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProtocolSpec {
    pub protocol: Protocol,
    /// If absent, every node.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preference: Option<u8>,
}

impl ProtocolSpec {
    pub fn everywhere(protocol: Protocol) -> ProtocolSpec {
        ProtocolSpec { protocol, nodes: None, preference: None }
    }

    pub fn preference(&self) -> u8 {
        self.preference.unwrap_or(self.protocol.default_preference())
    }

    pub fn covers(&self, node: &str) -> bool {
        self.nodes.as_ref().is_none_or(|nodes| nodes.iter().any(|id| id == node))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct DvSpec {
    #[serde(default = "default_interval", skip_serializing_if = "is_default_interval")]
    pub interval: Seconds,
    #[serde(default = "default_triggered", skip_serializing_if = "is_default_triggered")]
    pub triggered: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub split_horizon: SplitHorizon,
    #[serde(default = "default_infinity", skip_serializing_if = "is_default_infinity")]
    pub infinity: f64,
}

field_default!(default_interval, is_default_interval: Seconds = Seconds::of(2.0, "s"));
field_default!(default_triggered, is_default_triggered: bool = true);
field_default!(default_infinity, is_default_infinity: f64 = 32.0);

impl Default for DvSpec {
    fn default() -> Self {
        DvSpec {
            interval: default_interval(),
            triggered: default_triggered(),
            split_horizon: SplitHorizon::default(),
            infinity: default_infinity(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ManualSpec {
    pub node: String,
    /// If absent, this is the node's default route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    pub via: String,
    /// If absent, that of the Manual protocol.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preference: Option<u8>,
    #[serde(default = "one::<f64>", skip_serializing_if = "is_one")]
    pub metric: f64,
}

impl Spec for NetworkSpec {
    fn check(&self) -> Checked {
        Names::checked(self).map(drop)
    }

    fn duration(&self) -> Option<&Seconds> {
        Some(&self.duration)
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration.unwrap_or(Self::default().duration);
    }

    fn usual_bucket_width(&self) -> Seconds {
        Seconds::of(2.0, "ms")
    }

    fn forget_appearance(&mut self, with_names: bool) {
        for node in &mut self.nodes {
            (node.x, node.y) = (None, None);
            node.name.take_if(|_| with_names);
        }
    }

    fn sweep_offers(&self) -> Vec<Offer> {
        let mut offers = Vec::new();
        for (index, flow) in self.flows.iter().enumerate().take(MAX_OFFERED) {
            let (field, values) = match flow.rate {
                _ if flow.kind == FlowKind::Ftp => continue,
                Some(_) => ("rate", "0.25Mb 0.5Mb 1Mb 2Mb"),
                None => ("interval", "5ms 10ms 20ms 40ms"),
            };
            offers.push(Offer::new(
                format!("network.flows.{index}.{field}"),
                format!("Flow {}: {field}", flow.id),
                values,
            ));
        }
        for (index, link) in self.links.iter().enumerate().take(MAX_OFFERED) {
            let name = format!("{} – {}", self.name_of(&link.from), self.name_of(&link.to));
            if self.lan_of(link).is_some() {
                continue;
            }
            let is_red = link.discipline.kind == DisciplineKind::Red;
            let usual = [
                ("bandwidth", "0.5Mb 1Mb 2Mb 4Mb"),
                ("delay", "1ms 10ms 50ms 100ms"),
                ("queue", "2 5 10 20 50"),
            ];
            let special = [
                (link.loss > 0.0).then_some(("loss", "0.001 0.01 0.03 0.1")),
                (link.discipline.kind != DisciplineKind::DropTail)
                    .then_some(("discipline.kind", "drop-tail red sfq fq drr")),
                is_red.then_some(("discipline.maxThreshold", "10 15 30 45")),
            ];
            for (field, values) in usual.into_iter().chain(special.into_iter().flatten()) {
                let words = field
                    .replace("discipline.kind", "discipline")
                    .replace("discipline.maxThreshold", "upper threshold");
                offers.push(Offer::new(
                    format!("network.links.{index}.{field}"),
                    format!("{name}: {words}"),
                    values,
                ));
            }
        }
        offers
    }
}
