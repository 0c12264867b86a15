//! The protocol for the whole network, and the protocols' settings.

use crate::models::network::routing::{Protocol, SplitHorizon, Ties};
use crate::scenario::units::{parse_number, parse_preference};
use crate::scenario::{ProtocolSpec, RoutingSpec};
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{check, choice, field, hint};
use yew::prelude::*;

const TIES: [(Ties, &str); 3] = [
    (Ties::LowestId, "lowest neighbour"),
    (Ties::FirstFound, "first one found"),
    (Ties::Random, "a random one"),
];
const HORIZONS: [(SplitHorizon, &str); 3] = [
    (SplitHorizon::Off, "off"),
    (SplitHorizon::Simple, "on"),
    (SplitHorizon::PoisonedReverse, "poisoned reverse"),
];

pub fn label(state: &State) -> String {
    match state.spec().map(|spec| &spec.routing.protocols[..]) {
        Some([ProtocolSpec { protocol, nodes: None, .. }]) => {
            format!("Routing: {}", protocol.name().to_ascii_lowercase())
        }
        Some([]) => "Routing: none".to_owned(),
        _ => "Routing: mixed".to_owned(),
    }
}

fn summary(protocol: Protocol) -> &'static str {
    match protocol {
        Protocol::Static => "Computed once, and never repaired",
        Protocol::Session => "Recomputed at once at each change",
        Protocol::DistanceVector => "Neighbours exchange their costs",
        Protocol::LinkState => "Each node floods its links to all",
        Protocol::Manual | Protocol::Direct => "You type the routes into the tables",
    }
}

fn edit(state: &mut State, change: &dyn Fn(&mut RoutingSpec)) -> Result<(), String> {
    state.edit_network(&|spec| change(&mut spec.routing))
}

fn pick<T: Copy + PartialEq>(
    label: &str,
    options: &'static [(T, &str)],
    current: T,
    set: fn(&mut RoutingSpec, T),
) -> Html {
    let place = options.iter().position(|option| option.0 == current).unwrap_or(0);
    let names = options.iter().map(|option| option.1.to_owned()).collect();
    choice(label, "", names, place, move |state, index| {
        edit(state, &|routing| set(routing, options[index].0))
    })
}

pub fn panel(state: &State) -> Html {
    let Some(routing) = state.spec().map(|spec| &spec.routing) else { return Html::default() };
    let runs = |wanted: fn(Protocol) -> bool| {
        routing.protocols.iter().any(|choice| wanted(choice.protocol))
    };
    let protocol = |protocol: Protocol| {
        let is_chosen = matches!(&routing.protocols[..], [only] if only.protocol == protocol && only.nodes.is_none());
        let onclick = on(move |state, _| crate::ui::actions::tools::use_protocol(state, protocol));
        html! {
            <button type="button" class="item" aria-pressed={is_chosen.to_string()} {onclick}>
                { protocol.name() }
                <small>{ summary(protocol) }</small>
            </button>
        }
    };
    let preference = |(index, chosen): (usize, &ProtocolSpec)| {
        let commit = move |state: &mut State, text: &str| {
            let value = parse_preference(text)?;
            edit(state, &|routing| routing.protocols[index].preference = Some(value))
        };
        field(chosen.protocol.name(), chosen.preference(), commit).show()
    };
    let direct = field("Direct links", routing.direct_preference, |state, text| {
        let value = parse_preference(text)?;
        edit(state, &|routing| routing.direct_preference = value)
    });
    let multipath = check("Use them all in turn (multipath)", routing.multipath, |state, is_on| {
        edit(state, &|routing| routing.multipath = is_on)
    });
    html! {
        <>
            <section>
                <h3>{ "On every node" }</h3>
                { for Protocol::CHOICES.map(protocol) }
                { hint("To mix protocols, select nodes (Shift-click for several) and tick what they run.") }
            </section>
            <section>
                if runs(|protocol| protocol == Protocol::DistanceVector) {
                    { distance_vector(routing) }
                }
                <h3>
                    { "Equal-cost paths" }
                </h3>
                { multipath }
                if !routing.multipath {
                    { pick("A tie goes to", &TIES, routing.ties, |routing, ties| routing.ties = ties) }
                }
                <h3>
                    { "Preference: the lowest wins" }
                </h3>
                { for routing.protocols.iter().enumerate().map(preference) }
                if runs(Protocol::is_dynamic) { { direct.show() } }
            </section>
        </>
    }
}

fn distance_vector(routing: &RoutingSpec) -> Html {
    let interval = field("Advert interval", &routing.dv.interval, |state, text| {
        let interval: crate::scenario::units::Seconds = text.parse()?;
        edit(state, &|routing| routing.dv.interval = interval.clone())
    });
    let infinity = field("Infinity", routing.dv.infinity, |state, text| {
        let infinity = parse_number(text)?;
        edit(state, &|routing| routing.dv.infinity = infinity)
    });
    let horizon = pick("Split horizon", &HORIZONS, routing.dv.split_horizon, |routing, horizon| {
        routing.dv.split_horizon = horizon
    });
    let triggered = check("Triggered updates", routing.dv.triggered, |state, is_on| {
        edit(state, &|routing| routing.dv.triggered = is_on)
    });
    html! {
        <>
            <h3>{ "Distance vector" }</h3>
            { horizon }
            { infinity.show() }
            { interval.show() }
            { triggered }
        </>
    }
}
