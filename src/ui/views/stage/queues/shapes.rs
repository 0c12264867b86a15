//! Sources, stations, routes and the exit, which change only with an edit.

use super::plan::{Floor, SLOT};
use super::routes;
use crate::models::format::number;
use crate::models::queueing::Rule;
use crate::program::shortened;
use crate::scenario::queues::To;
use crate::ui::state::{Selection, State};
use crate::ui::views::stage::scene::translate;
use yew::prelude::*;

const MAX_ROUTES: usize = 800;

pub fn view(state: &State) -> Html {
    let Some(floor) = Floor::of(state) else { return Html::default() };
    let (floor, nodes) = (&floor, 0..floor.spec.node_count());
    let ends = nodes.clone().flat_map(|from| {
        // A line from a source that has no route yet could pass for one to a station in its way.
        let is_loose = from < floor.spec.sources.len() && *floor.spec.node(from).1 == To::Exit;
        let leaves = floor.spec.node(from).1.exit_share() > 0.0 && !is_loose;
        floor
            .spec
            .successors(from)
            .into_iter()
            .map(Some)
            .chain(leaves.then_some(None))
            .map(move |to| (from, to))
    });
    html! {
        <>
            <g>
                { for ends.take(MAX_ROUTES).filter_map(|(from, to)| route(state, floor, from, to)) }
            </g>
            <g>{ for nodes.map(|it| node(state, floor, it)) }</g>
            if let Some(place) = floor.exit {
                <g class="exit" transform={translate(place)}>
                    <rect x="-18" y="-18" width="36" height="36" rx="8" />
                    { words(state, "name", -32.0, "Exit".to_owned()) }
                </g>
            }
        </>
    }
}

fn words(state: &State, class: &'static str, y: f64, text: String) -> Html {
    html! { if !state.lens().is_far() { <text {class} y={y.to_string()}>{ text }</text> } }
}

fn node(state: &State, floor: &Floor, node: usize) -> Html {
    let (spec, (width, height), centre) = (floor.spec, floor.half_size(node), floor.places[node]);
    let is_selected = state.look.first_node == Some(node)
        || matches!(&state.look.selection, Selection::Nodes(all) if all.contains(&node));
    let (kind, times, body) = match node.checked_sub(spec.sources.len()) {
        None => (
            "Source",
            &spec.sources[node].gaps,
            html! { <path class="source" d="M-17-19 17 0-17 19z" /> },
        ),
        Some(station) => {
            let (line, own) = (SLOT * floor.slots(node) as f64, &spec.stations[station]);
            // A line that has an end is drawn with one.
            let is_closed =
                own.capacity.most().saturating_sub(own.servers.most()) == floor.slots(node);
            let server = |server| {
                let (x, y) = floor.server(node, server);
                html! {
                    <circle cx={(x - centre.0).to_string()} cy={(y - centre.1).to_string()} r="15" />
                }
            };
            let body = html! {
                <>
                    if line > 0.0 {
                        <path
                            class="line"
                            d={format!("M{}-16h{line}v32h-{line}{}", -width, if is_closed { "z" } else { "" })}
                        />
                    }
                    if let Some(count) = floor.servers(node) {
                        { for (0..count).map(server) }
                    } else {
                        <rect
                            x={(width - 46.0).to_string()}
                            y="-19"
                            width="46"
                            height="38"
                            rx="12"
                        />
                    }
                </>
            };
            ("Station", &own.service, body)
        }
    };
    let id = spec.node(node).0;
    // A lesson gives listed times in its own words.
    let has_times = floor.has_captions()
        && !(state.look.is_for_lesson && times.to_string().starts_with("listed"));
    let letters = floor.letters.min(if kind == "Source" { 18 } else { 24 });
    let times = has_times
        .then(|| words(state, "times", height + 13.0, caption(&times.to_string(), letters)));
    html! {
        <g key={node}>
            <g class="stop" data-node={node.to_string()} transform={translate(centre)}>
                { for times }
            </g>
            <g
                class={classes!("node", "stop", is_selected.then_some("selected"))}
                data-node={node.to_string()}
                transform={translate(centre)}
                tabindex="0"
                role="button"
                aria-label={format!("{kind} {id}").replace(&format!("{kind} {kind}"), kind)}
            >
                <path
                    class="reach"
                    d={format!("M{}-{height}H{width}V{height}H{}z", -width, -width)}
                />
                { body }
                { words(state, "name", -height - 13.0, shortened(id, floor.letters.saturating_sub(2))) }
            </g>
        </g>
    }
}

/// Half a list of numbers would mislead.
fn caption(times: &str, letters: usize) -> String {
    match times.split_once('(') {
        Some((name, _)) if times.chars().count() > letters => format!("{name}(…)"),
        _ => times.to_owned(),
    }
}

fn route(state: &State, floor: &Floor, from: usize, to: Option<usize>) -> Option<Html> {
    let (name, own, rule, _) = floor.spec.node(from);
    let (way, target) =
        (routes::way(floor, from, to)?, to.map_or("the exit", |to| floor.spec.node(to).0));
    let percent = |share: f64| format!("{}%", number(100.0 * share));
    let label = match own {
        To::ByChance(shares) => {
            Some(to.and_then(|_| shares.get(target).copied()).unwrap_or(own.exit_share()))
                .filter(|&it| it < 1.0)
                .map(percent)
        }
        To::ByRule(ids) if ids.len() > 1 => {
            let place = ids.iter().position(|it| it == target).unwrap_or(0) + 1;
            match rule.unwrap_or_default() {
                Rule::FirstFree => Some(
                    ["1st", "2nd", "3rd"]
                        .get(place - 1)
                        .map_or(format!("no. {place}"), |&it| it.to_owned()),
                ),
                Rule::InTurn => Some(format!("turn {place}")),
                Rule::ShortestQueue => {
                    Some("if shortest".to_owned()).filter(|_| floor.has_captions() || place == 1)
                }
            }
        }
        _ => None,
    };
    let is_selected = to.is_some_and(|to| state.look.selection == Selection::Route(from, to));
    Some(html! {
        <g
            class={classes!("link", "route", is_selected.then_some("selected"), to.is_none().then_some("inert"))}
            data-from={from.to_string()}
            data-to={to.map(|it| it.to_string())}
            tabindex={to.map(|_| "0")}
            role={to.map(|_| "button")}
            aria-label={to.map(|_| format!("Route from {name} to {target}{}", label.as_ref().map(|it| format!(": {it}")).unwrap_or_default()))}
        >
            <path class="reach" d={way.path.clone()} />
            <path d={way.path} />
            <path d="M-8-5 0 0-8 5" transform={translate(way.end)} />
            if let Some(label) = label {
                <g transform={translate(way.label)}>{ words(state, "share", 0.0, label) }</g>
            }
        </g>
    })
}
