//! The customers, who glide from place to place, and the counts that change as they do.

use super::plan::Floor;
use crate::models::format::count;
use crate::models::queueing::{Note, Queues};
use crate::ui::state::{Point, State};
use crate::ui::views::stage::scene::translate;
use yew::prelude::*;

struct Figure {
    number: u64,
    place: Point,
    class: &'static str,
}

pub fn view(state: &State, model: &Queues, floor: &Floor) -> Html {
    let (is_in_sight, is_far, sources) =
        (state.lens().sight(), state.lens().is_far(), model.sources.len());
    let (mut figures, mut counts) = (Vec::new(), Vec::new());
    let mut tally =
        |place: Point, class: &'static str, text: String| {
            counts.extend((!is_far).then(|| html! {
                <text class={classes!("count", class)} transform={translate(place)}>{ text }</text>
            }));
        };
    for (node, source) in model.sources.iter().enumerate() {
        let (x, y) = floor.places[node];
        if let Some(first) = source.outside.values().next() {
            figures.push(Figure { number: first.number, place: (x - 3.0, y), class: "blocked" });
            tally(
                (x, y + if floor.has_captions() { 50.0 } else { 32.0 }),
                "warn",
                format!("{} waiting", count(source.outside.len() as u64)),
            );
        }
    }
    for (station, node) in
        model.stations.iter().zip(sources..).filter(|it| is_in_sight(floor.places[it.1]))
    {
        // The last place holds the count of those for whom there is no room in the picture.
        let shown = if station.waiting > floor.slots(node) {
            floor.slots(node).saturating_sub(1)
        } else {
            station.waiting
        };
        let line = station.line.iter().take(shown).enumerate();
        figures.extend(line.map(|(place, it)| Figure {
            number: it.number,
            place: floor.slot(node, place),
            class: "",
        }));
        if station.waiting > shown {
            tally(
                floor.slot(node, shown),
                "more",
                format!("{}{}", if shown > 0 { "+" } else { "" }, brief(station.waiting - shown)),
            );
        }
        if floor.servers(node).is_none() {
            let servers = floor.spec.stations[node - sources]
                .servers
                .0
                .filter(|&it| it < 100)
                .map(|it| format!("/{it}"));
            tally(
                floor.server(node, 0),
                "",
                format!("{}{}", brief(station.busy), servers.unwrap_or_default()),
            );
            continue;
        }
        figures.extend(station.servers.iter().enumerate().filter_map(|(place, server)| {
            let class = if server.ticket > 0 { "blocked" } else { "" };
            Some(Figure {
                number: server.customer?.number,
                place: floor.server(node, place),
                class,
            })
        }));
    }
    if let Some((x, y)) = floor.exit {
        tally((x, y + 32.0), "dim", format!("{} out", count(model.left)));
        if model.lost.0 > 0 {
            tally((x, y + 50.0), "bad", format!("{} lost", count(model.lost.0)));
        }
    }
    let notes = state
        .player
        .moment(0)
        .filter(|_| !state.player.is_fast())
        .map(|it| it.customers)
        .unwrap_or_default();
    for (place, note) in notes.iter().filter_map(|note| leaver(floor, note)).take(3).enumerate() {
        let (figure, words) = note;
        words.filter(|_| place == 0).inspect(|words| {
            tally((figure.place.0, figure.place.1 + 22.0), "bad", (*words).to_owned())
        });
        figures.push(figure);
    }
    // Each keeps its place among the elements, or it would jump.
    if !state.player.is_fast() {
        figures.sort_by_key(|it| it.number);
    }
    let born = |number: u64| {
        notes.iter().find_map(|note| match *note {
            Note::Arrived { customer, source } if customer == number => {
                Some(floor.places[source as usize])
            }
            _ => None,
        })
    };
    let figure = |(place, it): (usize, &Figure)| {
        let at = |(x, y): Point| format!("translate({x:.1}px,{y:.1}px)");
        let origin = born(it.number).map(|from| format!(";--from:{}", at(from)));
        html! {
            <g
                key={state.list_key(it.number, place)}
                class={classes!("customer", it.class, origin.as_ref().map(|_| "new"))}
                style={format!("transform:{}{}", at(it.place), origin.clone().unwrap_or_default())}
            >
                <circle r="12" />
                if !is_far {
                    <text>
                        { if it.number < 100 { it.number.to_string() } else { format!("’{:02}", it.number % 100) } }
                    </text>
                }
            </g>
        }
    };
    html! { <><g>{ for figures.iter().enumerate().map(figure) }</g><g>{ for counts }</g></> }
}

/// One who has gone in the latest step, where it is last seen, and why.
fn leaver(floor: &Floor, note: &Note) -> Option<(Figure, Option<&'static str>)> {
    let beneath = |station: u32| {
        let node = floor.spec.sources.len() + station as usize;
        (floor.inlet(node).0 - 16.0, floor.places[node].1 + 44.0)
    };
    Some(match *note {
        Note::Left { customer, .. } => {
            (Figure { number: customer, place: floor.exit?, class: "done" }, None)
        }
        Note::GaveUp { customer, station, .. } => {
            (Figure { number: customer, place: beneath(station), class: "lost" }, Some("gave up"))
        }
        Note::TurnedAway { customer, station } => (
            Figure { number: customer, place: beneath(station), class: "lost" },
            Some("turned away"),
        ),
        _ => return None,
    })
}

fn brief(amount: usize) -> String {
    if amount < 1000 { amount.to_string() } else { format!("{}k", amount / 1000) }
}
