use serde::Serialize;
use std::collections::BTreeMap;

/// A packet network's traffic and routing. The counts are of packets, over all flows.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NetworkResults {
    /// Made by the senders.
    pub sent: u64,
    /// Delivered. A ping or an echo counts once its reply is back.
    pub received: u64,
    /// Dropped, for any reason.
    pub dropped: u64,
    /// Skipped sequence numbers, as ns-2's LossMonitor counts them.
    pub lost: u64,
    /// Each sender's share of those.
    pub flows: Vec<Flow>,
    /// What routing has sent, and its tables.
    pub routing: Routing,
    /// The lines of the plots.
    pub series: Series,
}

/// What became of one sender's packets.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Flow {
    /// Its id in the scenario. Single pings have 0.
    pub id: u32,
    /// The name of the sender's node.
    pub from: String,
    /// The name of the receiver's node.
    pub to: String,
    /// Packets made.
    pub sent: u64,
    /// Packets delivered.
    pub received: u64,
    /// Bytes delivered.
    pub bytes: u64,
    /// Packets dropped.
    pub dropped: u64,
    /// The same by reason, such as `queue full`.
    pub drops: BTreeMap<&'static str, u64>,
    /// Skipped sequence numbers.
    pub lost: u64,
    /// Of the packets that were delivered.
    pub mean_delay: Option<f64>,
    /// The sender's state, if it is TCP.
    pub tcp: Option<Tcp>,
}

/// A TCP sender. Windows are in segments.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tcp {
    /// The congestion window.
    #[serde(rename = "window")]
    pub cwnd: f64,
    /// The window at which slow start ends.
    #[serde(rename = "threshold")]
    pub ssthresh: i64,
    /// The highest segment that has been acknowledged.
    pub acked: i64,
    /// Segments sent again.
    pub resent: i64,
    /// How often the retransmission timer has run out.
    pub timeouts: i64,
}

/// Routing's traffic and state. The state is left out past 300 nodes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Routing {
    /// Routing packets sent.
    pub messages: u64,
    /// Their bytes.
    pub bytes: u64,
    /// Whether every route is a true shortest path.
    pub converged: Option<bool>,
    /// By the name of the node, and then by that of the destination.
    pub tables: Option<BTreeMap<String, BTreeMap<String, Route>>>,
}

/// An entry of a routing table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Route {
    /// The names of the next hops.
    pub via: Vec<String>,
    /// `None` if the destination is known to be lost, and only its last next hop is kept.
    pub cost: Option<f64>,
    /// `static`, `session`, `manual`, `dv`, `ls` or `direct`.
    pub protocol: &'static str,
}

/// For each flow or link by name, a value for each stretch of time that has ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Series {
    /// The length of a stretch; `None` until a script has started its run.
    pub bin_width: Option<f64>,
    /// What each flow delivered.
    pub throughput: BTreeMap<String, Vec<Option<f64>>>,
    /// Each flow's mean delay.
    pub delay: BTreeMap<String, Vec<Option<f64>>>,
    /// The most packets that waited for each link.
    pub queue: BTreeMap<String, Vec<Option<f64>>>,
}
