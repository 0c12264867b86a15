use super::panel::Panel;
use crate::models::format::{bit_rate, count, duration, number};
use crate::models::network::tcp::Variant;
use crate::models::network::{AgentId, DropReason, Network};
use crate::player::view::close_up::Part;
use crate::player::view::plots::flow_name;
use crate::scenario::units::{BitRate, Seconds, parse_number, parse_whole};
use crate::scenario::{ActionKind, FlowKind, FlowSpec, NetworkSpec, TcpSpec};
use crate::ui::actions::tools;
use crate::ui::state::{State, View};
use crate::ui::views::close_up;
use crate::ui::widgets::{button, check, choice, field, optional, table};
use yew::prelude::*;

const KINDS: [(FlowKind, &str); 8] = [
    (FlowKind::Cbr, "constant rate"),
    (FlowKind::Poisson, "Poisson"),
    (FlowKind::OnOff, "on-off"),
    (FlowKind::Pareto, "Pareto on-off"),
    (FlowKind::Ftp, "FTP over TCP"),
    (FlowKind::Telnet, "Telnet over TCP"),
    (FlowKind::Ping, "ping"),
    (FlowKind::Echo, "UDP echo"),
];

/// In a script, `index` is the number of the flow's agent.
pub fn view(state: &State, index: usize) -> Option<Panel> {
    let network = state.player.network()?;
    let Some(spec) = state.spec() else {
        return Some((
            flow_name(network, network.agents().get(index)?),
            so_far(network, AgentId::new(index)),
        ));
    };
    let flow = spec.flows.get(index)?;
    let current = KINDS.iter().position(|kind| kind.0 == flow.kind).unwrap_or(0);
    let kind = choice(
        "Kind",
        "",
        KINDS.map(|kind| kind.1.to_owned()).into(),
        current,
        move |state, kind| edit(state, index, &|flow| flow.set_kind(KINDS[kind].0)),
    );
    let jitter = check("Jitter the gaps by ± a half", flow.jitter, move |state, jitter| {
        edit(state, index, &|flow| flow.jitter = jitter)
    });
    let body = html! {
        <>
            { kind }
            if !flow.kind.is_answered() { { transport(flow, index) } }
            if flow.kind != FlowKind::Ftp { { pace(flow, index) } }
            { moment(spec, "Starts at", ActionKind::Start(flow.id)) }
            { moment(spec, "Stops at", ActionKind::Stop(flow.id)) }
            if flow.kind.can_jitter() { { jitter } }
            <div class="actions">{ button("Delete", "danger", tools::delete_selection) }</div>
            { so_far(network, network.sources()[index].agent) }
        </>
    };
    Some((title(spec, flow), body))
}

pub fn title(spec: &NetworkSpec, flow: &FlowSpec) -> String {
    format!("Flow {}: {} → {}", flow.id, spec.name_of(&flow.from), spec.name_of(&flow.to))
}

fn edit(state: &mut State, index: usize, change: &dyn Fn(&mut FlowSpec)) -> Result<(), String> {
    state.edit_network(&|spec| change(&mut spec.flows[index]))
}

/// A field whose text is read by `parse` and stored by `store`.
fn setting<T: Clone + 'static>(
    index: usize,
    label: &str,
    value: impl ToString,
    parse: fn(&str) -> Result<T, String>,
    store: fn(&mut FlowSpec, T),
) -> Html {
    let commit = move |state: &mut State, text: &str| {
        let value = parse(text)?;
        edit(state, index, &|flow| store(flow, value.clone()))
    };
    html! { <div key={label.to_owned()}>{ field(label, value, commit).show() }</div> }
}

fn pace(flow: &FlowSpec, index: usize) -> Html {
    // Whichever of the two was typed last is kept, and the other follows from it.
    let interval = flow.interval.as_ref().map_or(duration(flow.mean_gap()), Seconds::to_string);
    let rate = flow.rate.as_ref().map_or(bit_rate(flow.bits_per_second()), BitRate::to_string);
    let is_telnet = flow.kind == FlowKind::Telnet;
    let interval_field = setting(
        index,
        if is_telnet { "Mean gap" } else { "Interval" },
        interval,
        str::parse,
        |flow, gap| (flow.interval, flow.rate) = (Some(gap), None),
    );
    let rate_field = setting(index, "Rate", rate, str::parse, |flow, rate| {
        (flow.interval, flow.rate) = (None, Some(rate))
    });
    html! {
        <>
            if !is_telnet {
                { setting(index, "Size in bytes", flow.size(), parse_whole, |flow, size| flow.size = Some(size)) }
            }
            { interval_field }
            if !is_telnet {
                { rate_field }
            }
            if flow.kind.has_bursts() {
                { setting(index, "Mean burst", &flow.burst, str::parse, |flow, burst| flow.burst = burst) }
                { setting(index, "Mean silence", &flow.idle, str::parse, |flow, idle| flow.idle = idle) }
            }
            if flow.kind == FlowKind::Pareto {
                { setting(index, "Shape", flow.shape, parse_number, |flow, shape| flow.shape = shape) }
            }
        </>
    }
}

fn transport(flow: &FlowSpec, index: usize) -> Html {
    let udp = (!flow.kind.needs_tcp()).then_some(None);
    let options: Vec<Option<Variant>> =
        udp.into_iter().chain(Variant::ALL.iter().copied().map(Some)).collect();
    let names = options
        .iter()
        .map(|option| option.map_or("UDP".to_owned(), |variant| format!("TCP {}", variant.name())))
        .collect();
    let current = options
        .iter()
        .position(|&option| option == flow.transport().map(|tcp| tcp.variant))
        .unwrap_or(0);
    let over = choice("Over", "", names, current, move |state, option| {
        edit(state, index, &|flow| {
            (flow.tcp, flow.ports) = (
                options[option]
                    .map(|variant| TcpSpec { variant, ..flow.tcp.clone().unwrap_or_default() }),
                None,
            )
        })
    });
    let Some(tcp) = flow.transport() else { return html! { <>{ over }</> } };
    let delay = |is_on: bool| is_on.then(|| Seconds::of(100.0, "ms"));
    let segment = setting(index, "Segment bytes", tcp.segment, parse_whole, |flow, size| {
        flow.tcp.get_or_insert_default().segment = size
    });
    let window = setting(index, "Window limit", tcp.window, parse_number, |flow, window| {
        flow.tcp.get_or_insert_default().window = window
    });
    html! {
        <>
            { over }
            { segment }
            { window }
            if tcp.variant == Variant::Vegas {
                { setting(index, "Fewest in queues (α)", tcp.settings().vegas[0], parse_whole, |flow, it| flow.tcp.get_or_insert_default().alpha = Some(it)) }
                { setting(index, "Most in queues (β)", tcp.settings().vegas[1], parse_whole, |flow, it| flow.tcp.get_or_insert_default().beta = Some(it)) }
            }
            { check("Delay every other ack", tcp.delayed_ack.is_some(), move |state, is_on| {
                edit(state, index, &|flow| flow.tcp.get_or_insert_default().delayed_ack = delay(is_on))
            }) }
        </>
    }
}

fn moment(spec: &NetworkSpec, label: &str, action: ActionKind) -> Html {
    let value = spec.time_of(&action).map(Seconds::to_string).unwrap_or_default();
    let commit = move |state: &mut State, text: &str| {
        let time: Option<Seconds> = optional(text, str::parse)?;
        state.edit_network(&|spec| spec.set_time_of(action.clone(), time.clone()))
    };
    field(label, value, commit).placeholder("never").show()
}

fn so_far(network: &Network, agent: AgentId) -> Html {
    let (tally, sender) = (&network.agent(agent).tally, network.tcp(agent));
    let mut rows = vec![
        ("Sent".to_owned(), count(tally.sent)),
        ("Received".to_owned(), count(tally.arrivals.packets)),
    ];
    let drops = DropReason::ALL.into_iter().zip(tally.dropped).filter(|&(_, dropped)| dropped > 0);
    rows.extend(
        drops.map(|(reason, dropped)| (format!("Dropped: {}", reason.words()), count(dropped))),
    );
    let particulars = match sender {
        None => vec![("Gaps in sequence numbers", count(tally.arrivals.lost))],
        Some(sender) => vec![
            ("Congestion window", number(sender.tcb.cwnd)),
            ("Slow start ends at", sender.tcb.ssthresh.to_string()),
            ("Sent again", count(sender.tcb.counts.segments_resent as u64)),
            ("Timeouts", count(sender.tcb.counts.timeouts as u64)),
            ("Next timeout after", duration(sender.tcb.round_trip.timeout(&sender.tcb.settings))),
        ],
    };
    let delay = tally.mean_delay().map(|delay| ("Mean delay", duration(delay)));
    rows.extend(particulars.into_iter().chain(delay).map(|(name, value)| (name.to_owned(), value)));
    html! {
        <>
            { table(&["So far", ""], rows.into_iter().map(|(name, value)| vec![name, value]).collect(), None) }
            if sender.is_some() {
                <div class="actions">
                    { button("Plot its window", "", |state| state.show(View::Plots)) }
                    if sender.is_some_and(|it| it.insight().is_some()) {
                        { close_up::opener("Look inside", Part::Sender(agent)) }
                    }
                </div>
            }
        </>
    }
}
