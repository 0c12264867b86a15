//! A flow of traffic as a file has it.

use super::units::{BitRate, Seconds};
use super::{field_default, is_default};
use crate::models::network::tcp::{Settings, Variant};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum FlowKind {
    #[default]
    Cbr,
    Poisson,
    /// Bursts and silences of exponential length.
    OnOff,
    /// The same, of Pareto length.
    Pareto,
    Ftp,
    Telnet,
    Ping,
    Echo,
}

impl FlowKind {
    pub fn needs_tcp(self) -> bool {
        matches!(self, FlowKind::Ftp | FlowKind::Telnet)
    }

    pub fn is_answered(self) -> bool {
        matches!(self, FlowKind::Ping | FlowKind::Echo)
    }

    pub fn has_bursts(self) -> bool {
        matches!(self, FlowKind::OnOff | FlowKind::Pareto)
    }

    pub fn can_jitter(self) -> bool {
        self == FlowKind::Cbr || self.is_answered()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct FlowSpec {
    /// The number of its random stream and, unless `trace_id` is set, its flow id in traces.
    pub id: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: FlowKind,
    pub from: String,
    pub to: String,
    /// Bytes in each message. If absent, 64 for a ping and 500 otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<u32>,
    /// Exactly one of `rate` and `interval` is set, but FTP needs neither.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate: Option<BitRate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interval: Option<Seconds>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub jitter: bool,
    /// The mean lengths of an on-off source's bursts and silences.
    #[serde(default = "default_length", skip_serializing_if = "is_default_length")]
    pub burst: Seconds,
    #[serde(default = "default_length", skip_serializing_if = "is_default_length")]
    pub idle: Seconds,
    #[serde(default = "default_shape", skip_serializing_if = "is_default_shape")]
    pub shape: f64,
    /// The most messages that it sends; for FTP, segments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// Over UDP, a longer message goes as several packets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_packet: Option<u32>,
    /// If absent, it goes over UDP, unless its kind needs TCP.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tcp: Option<TcpSpec>,
    /// These two keep the trace of a converted script. Flows on one port share its agent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_id: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ports: Option<[u32; 2]>,
}

field_default!(default_length, is_default_length: Seconds = Seconds::of(500.0, "ms"));
field_default!(default_shape, is_default_shape: f64 = 1.5);

impl FlowSpec {
    /// A steady flow that has no rate yet.
    pub fn new(id: u32, from: &str, to: &str) -> FlowSpec {
        FlowSpec {
            id,
            kind: FlowKind::Cbr,
            from: from.to_owned(),
            to: to.to_owned(),
            size: None,
            rate: None,
            interval: None,
            jitter: false,
            burst: default_length(),
            idle: default_length(),
            shape: default_shape(),
            limit: None,
            largest_packet: None,
            tcp: None,
            trace_id: None,
            ports: None,
        }
    }

    pub fn size(&self) -> u32 {
        self.size.unwrap_or(if self.kind == FlowKind::Ping { 64 } else { 500 })
    }

    pub fn bits_per_second(&self) -> f64 {
        let by_interval =
            self.interval.as_ref().map(|gap| f64::from(self.size()) * 8.0 / gap.value());
        self.rate.as_ref().map(BitRate::value).or(by_interval).unwrap_or(0.0)
    }

    pub fn mean_gap(&self) -> f64 {
        self.interval
            .as_ref()
            .map_or(8.0 * f64::from(self.size()) / self.bits_per_second(), Seconds::value)
    }

    /// The TCP that it goes over, if any.
    pub fn transport(&self) -> Option<TcpSpec> {
        self.tcp.clone().or(self.kind.needs_tcp().then(TcpSpec::default))
    }

    /// Changes the kind, and with it whatever no longer fits.
    pub fn set_kind(&mut self, kind: FlowKind) {
        if kind.is_answered() || (self.kind.needs_tcp() && !kind.needs_tcp()) {
            self.tcp = None;
        }
        if self.rate.is_none() && self.interval.is_none() {
            self.interval = Some(Seconds::of(10.0, "ms"));
        }
        (self.kind, self.ports) = (kind, None);
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct TcpSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub variant: Variant,
    /// Bytes of data in each segment.
    #[serde(default = "default_segment", skip_serializing_if = "is_default_segment")]
    pub segment: u32,
    /// The receiver's window, in segments.
    #[serde(default = "default_window", skip_serializing_if = "is_default_window")]
    pub window: f64,
    #[serde(default = "default_initial", skip_serializing_if = "is_default_initial")]
    pub initial_window: f64,
    /// The most that the congestion window grows to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_window: Option<u32>,
    /// If set, the sink holds back every other ack for up to this long.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delayed_ack: Option<Seconds>,
    /// Vegas keeps from so many of its packets waiting, 1 if absent, to so many, 3 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta: Option<u32>,
    /// These keep the trace of a converted script, and are absent where they are ns-2's defaults.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub syn: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_growth: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limited_transmit: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest_burst: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tick: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortest_timeout: Option<Seconds>,
}

field_default!(default_segment, is_default_segment: u32 = 1000);
field_default!(default_window, is_default_window: f64 = Settings::default().window);
field_default!(default_initial, is_default_initial: f64 = Settings::default().initial_window);

impl Default for TcpSpec {
    fn default() -> Self {
        TcpSpec {
            variant: Variant::default(),
            segment: default_segment(),
            window: default_window(),
            initial_window: default_initial(),
            largest_window: None,
            delayed_ack: None,
            alpha: None,
            beta: None,
            syn: None,
            delay_growth: None,
            limited_transmit: None,
            largest_burst: None,
            tick: None,
            shortest_timeout: None,
        }
    }
}

impl TcpSpec {
    pub fn settings(&self) -> Settings {
        let usual = Settings::default();
        Settings {
            window: self.window,
            initial_window: self.initial_window,
            largest_window: self.largest_window.unwrap_or(0).into(),
            has_syn: self.syn.unwrap_or(usual.has_syn),
            delays_growth: self.delay_growth.unwrap_or(usual.delays_growth),
            has_limited_transmit: self.limited_transmit.unwrap_or(usual.has_limited_transmit),
            largest_burst: self.largest_burst.unwrap_or(0).into(),
            tick: self.tick.as_ref().map_or(usual.tick, Seconds::value),
            shortest_timeout: self
                .shortest_timeout
                .as_ref()
                .map_or(usual.shortest_timeout, Seconds::value),
            vegas: [
                self.alpha.map_or(usual.vegas[0], i64::from),
                self.beta.map_or(usual.vegas[1], i64::from),
                usual.vegas[2],
            ],
            ..usual
        }
    }

    /// As near to these settings as a scenario can come.
    pub fn like(settings: &Settings) -> TcpSpec {
        let usual = Settings::default();
        let limit = |most: i64| u32::try_from(most).ok().filter(|&most| most > 0);
        let unusual = |value: f64, usual: f64| (value != usual).then(|| Seconds::of(value, "s"));
        TcpSpec {
            window: settings.window,
            initial_window: settings.initial_window,
            largest_window: limit(settings.largest_window),
            alpha: u32::try_from(settings.vegas[0]).ok().filter(|_| settings.vegas != usual.vegas),
            beta: u32::try_from(settings.vegas[1]).ok().filter(|_| settings.vegas != usual.vegas),
            syn: (!settings.has_syn).then_some(false),
            delay_growth: (!settings.delays_growth).then_some(false),
            limited_transmit: (!settings.has_limited_transmit).then_some(false),
            largest_burst: limit(settings.largest_burst),
            tick: unusual(settings.tick, usual.tick),
            shortest_timeout: unusual(settings.shortest_timeout, usual.shortest_timeout),
            ..TcpSpec::default()
        }
    }
}
