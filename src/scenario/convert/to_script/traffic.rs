//! The agents and sources of an exported script.

use super::{Writer, rate, time};
use crate::models::network::tcp::Settings;
use crate::models::network::{AgentId, Role, SourceId};
use crate::scenario::{ActionKind, FlowKind, FlowSpec};
use std::collections::BTreeSet;

impl Writer<'_> {
    pub(super) fn agent(&self, agent: AgentId) -> String {
        format!("$agent({agent})")
    }

    pub(super) fn agents(&mut self) {
        let (mut taken, mut lowest_free) = (BTreeSet::new(), vec![0; self.spec.nodes.len()]);
        for (id, agent) in AgentId::all().zip(self.network.agents()) {
            let (name, node) = (self.agent(id), self.node(&self.spec.nodes[agent.address.node].id));
            let (sender, sink) =
                (self.network.tcp(id), self.network.tcp_sink(id).and_then(|sink| sink.delay));
            let has_sack = self.network.tcp_sink(id).is_some_and(|sink| sink.most_blocks.is_some());
            let class = match (agent.role, sender.map(|sender| sender.variant)) {
                (_, Some(variant)) => variant.class(),
                _ if has_sack && sink.is_some() => "Agent/TCPSink/Sack1/DelAck",
                _ if has_sack => "Agent/TCPSink/Sack1",
                (Role::TcpSink(_), _) if sink.is_some() => "Agent/TCPSink/DelAck",
                (Role::TcpSink(_), _) => "Agent/TCPSink",
                (Role::Ping, _) => "Agent/Ping",
                (Role::Sink, _) => "Agent/Null",
                _ => "Agent/UDP",
            };
            self.line(format!(
                "{}set agent({id}) [new {class}]",
                if agent.listed.is_some() { "\n" } else { "" }
            ));
            let free = &mut lowest_free[agent.address.node];
            let is_next = agent.address.port <= *free;
            taken.insert((agent.address.node, agent.address.port));
            while taken.contains(&(agent.address.node, *free)) {
                *free += 1;
            }
            self.line(if is_next {
                format!("$ns attach-agent {node} {name}")
            } else {
                format!("{node} attach {name} {}", agent.address.port)
            });
            let size = if agent.role == Role::Responder { 65_535 } else { agent.size.min(65_535) };
            let mut settings = match agent.role {
                Role::Sink | Role::TcpSink(_) => vec![("interval_", sink.unwrap_or(0.1), 0.1)],
                _ => vec![
                    ("fid_", f64::from(agent.flow as i32), 0.0),
                    (
                        "packetSize_",
                        size.into(),
                        if agent.role == Role::Ping { 64.0 } else { 1000.0 },
                    ),
                ],
            };
            if let Some(tcp) = sender.map(|sender| &sender.tcb.settings) {
                let usual = Settings::default();
                settings.extend([
                    ("window_", tcp.window, usual.window),
                    ("windowInit_", tcp.initial_window, usual.initial_window),
                    ("maxcwnd_", tcp.largest_window as f64, usual.largest_window as f64),
                    ("syn_", tcp.has_syn.into(), usual.has_syn.into()),
                    ("delay_growth_", tcp.delays_growth.into(), usual.delays_growth.into()),
                    (
                        "singledup_",
                        tcp.has_limited_transmit.into(),
                        usual.has_limited_transmit.into(),
                    ),
                    ("maxburst_", tcp.largest_burst as f64, usual.largest_burst as f64),
                    ("v_alpha_", tcp.vegas[0] as f64, usual.vegas[0] as f64),
                    ("v_beta_", tcp.vegas[1] as f64, usual.vegas[1] as f64),
                    ("tcpTick_", tcp.tick, usual.tick),
                    ("minrto_", tcp.shortest_timeout, usual.shortest_timeout),
                ]);
            }
            self.lines.extend(
                settings
                    .iter()
                    .filter(|setting| setting.1 != setting.2)
                    .map(|(variable, value, _)| format!("{name} set {variable} {value}")),
            );
            self.lines.extend((agent.role == Role::Responder).then(|| {
                format!("{name} proc process_data {{size data}} {{ $self send $data 0 }}")
            }));
        }
        let has_pings = self.network.agents().iter().any(|agent| agent.role == Role::Ping)
            || self.spec.timeline.iter().any(|entry| matches!(entry.action, ActionKind::Ping(_)));
        self.lines.extend(has_pings.then(|| "\nAgent/Ping instproc recv {from rtt} {}".to_owned()));
    }

    pub(super) fn source(&mut self, flow: &FlowSpec, source: SourceId) {
        let (id, agent) = (flow.id, self.network.source(source).agent);
        let (name, sender) = (format!("$flow({id})"), self.agent(agent));
        let peer = self.network.agent_at(self.network.agent(agent).peer).unwrap_or(agent);
        self.line(format!("\n$ns connect {sender} {}", self.agent(peer)));
        let class = match flow.kind {
            FlowKind::Ping | FlowKind::Echo => {
                let bytes = if flow.kind == FlowKind::Echo {
                    format!(" {0} {0}", flow.size())
                } else {
                    String::new()
                };
                self.line(format!(
                    "set send({id}) \"{sender} send{bytes}\"\nset gap({id}) {}\nset left({id}) {}",
                    flow.mean_gap(),
                    flow.limit.unwrap_or(1 << 62)
                ));
                if flow.jitter {
                    self.note("Pings and echoes go without their jitter.");
                }
                return;
            }
            FlowKind::Cbr => "Traffic/CBR",
            FlowKind::Poisson | FlowKind::OnOff => "Traffic/Exponential",
            FlowKind::Pareto => "Traffic/Pareto",
            FlowKind::Ftp => "FTP",
            FlowKind::Telnet => "Telnet",
        };
        self.line(format!("set flow({id}) [{sender} attach-app {class}]"));
        let speed = flow.rate.as_ref().map_or(flow.bits_per_second().to_string(), rate);
        let mut settings = vec![("packetSize_", flow.size().to_string())];
        match flow.kind {
            FlowKind::Ftp => settings.clear(),
            FlowKind::Telnet => settings = vec![("interval_", flow.mean_gap().to_string())],
            FlowKind::Poisson => settings.extend([
                ("burst_time_", "0".to_owned()),
                ("idle_time_", flow.mean_gap().to_string()),
                ("rate_", "1e15".to_owned()),
            ]),
            FlowKind::Cbr => settings.push(
                flow.interval.as_ref().map_or(("rate_", speed), |gap| ("interval_", time(gap))),
            ),
            _ => settings.extend([
                ("rate_", speed),
                ("burst_time_", time(&flow.burst)),
                ("idle_time_", time(&flow.idle)),
            ]),
        }
        settings
            .extend((flow.kind == FlowKind::Pareto).then(|| ("shape_", flow.shape.to_string())));
        settings.extend(
            (flow.kind == FlowKind::Cbr && flow.jitter).then(|| ("random_", "1".to_owned())),
        );
        match (flow.kind, flow.limit) {
            (FlowKind::Cbr, Some(limit)) => {
                settings.push(("maxpkts_", limit.min(1 << 28).to_string()))
            }
            (FlowKind::Ftp, _) | (_, None) => {}
            _ => self.note("ns-2's random sources have no limit on their messages."),
        }
        self.lines.extend(
            settings.iter().map(|(variable, value)| format!("{name} set {variable} {value}")),
        );
    }
}
