use super::Panel;
use crate::models::format::{bit_rate, count, duration};
use crate::models::network::DropReason;
use crate::scenario::units::{BitRate, Seconds, parse_whole};
use crate::scenario::{Deed, FlowKind, FlowSpec};
use crate::ui::stage;
use crate::ui::state::State;
use crate::ui::widgets::{button, check, choice, field, optional, table};
use yew::prelude::*;

const KINDS: [(FlowKind, &str); 4] = [
    (FlowKind::Cbr, "constant rate"),
    (FlowKind::Poisson, "Poisson"),
    (FlowKind::Ping, "ping"),
    (FlowKind::Echo, "UDP echo"),
];

pub fn view(state: &State, index: usize) -> Option<Panel> {
    let spec = state.spec()?;
    let flow = spec.flows.get(index)?;
    let edit = move |state: &mut State, change: &dyn Fn(&mut FlowSpec)| {
        state.edit_network(&|spec| change(&mut spec.flows[index]))
    };
    let current = KINDS.iter().position(|kind| kind.0 == flow.kind).unwrap_or(0);
    let kind = choice(
        "Kind",
        "",
        KINDS.map(|kind| kind.1.to_owned()).into(),
        current,
        move |state, kind| edit(state, &|flow| flow.kind = KINDS[kind].0),
    );
    let size = field("Size in bytes", flow.size(), move |state, text| {
        let size = parse_whole(text)?;
        edit(state, &|flow| flow.size = Some(size))
    });
    // Whichever of the two was typed last is kept, and the other follows from it.
    let gap = duration(8.0 * f64::from(flow.size()) / flow.bits_per_second());
    let interval = field(
        "Interval",
        flow.interval.as_ref().map_or(gap, Seconds::to_string),
        move |state, text| {
            let interval: Seconds = text.parse()?;
            edit(state, &|flow| (flow.interval, flow.rate) = (Some(interval.clone()), None))
        },
    );
    let rate = field(
        "Rate",
        flow.rate.as_ref().map_or(bit_rate(flow.bits_per_second()), BitRate::to_string),
        move |state, text| {
            let rate: BitRate = text.parse()?;
            edit(state, &|flow| (flow.interval, flow.rate) = (None, Some(rate.clone())))
        },
    );
    let moment = |label: &str, deed: Deed| {
        let value = spec.time_of(&deed).map(Seconds::to_string).unwrap_or_default();
        let commit = move |state: &mut State, text: &str| {
            let time: Option<Seconds> = optional(text, str::parse)?;
            state.edit_network(&|spec| spec.set_time_of(deed.clone(), time.clone()))
        };
        field(label, value, commit).placeholder("never").show()
    };
    let tally = &state.player.network()?.agent_of(index as u32).tally;
    let mut rows = vec![
        vec!["Sent".to_owned(), count(tally.sent)],
        vec!["Received".to_owned(), count(tally.received)],
    ];
    let drops = DropReason::ALL.into_iter().zip(tally.dropped).filter(|&(_, dropped)| dropped > 0);
    rows.extend(
        drops.map(|(reason, dropped)| vec![format!("Dropped: {}", reason.words()), count(dropped)]),
    );
    rows.push(vec!["Gaps in sequence numbers".to_owned(), count(tally.lost)]);
    rows.extend(tally.mean_delay().map(|delay| vec!["Mean delay".to_owned(), duration(delay)]));
    let body = html! {
        <>
            { kind }
            { for [size, interval, rate].map(|field| field.show()) }
            { moment("Starts at", Deed::Start(flow.id)) }
            { moment("Stops at", Deed::Stop(flow.id)) }
            if flow.kind != FlowKind::Poisson {
                { check("Jitter the gaps by ± a half", flow.jitter, move |state, jitter| edit(state, &|flow| flow.jitter = jitter)) }
            }
            <div class="actions">{ button("Delete", "danger", stage::delete_selection) }</div>
            { table(&["So far", ""], rows, None) }
        </>
    };
    Some((
        format!("Flow {}: {} → {}", flow.id, spec.name_of(&flow.from), spec.name_of(&flow.to)),
        body,
    ))
}
