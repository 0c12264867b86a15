//! The workings of one part of a network: a queue discipline, a lossy link, a bus, or a TCP sender.

mod bus;
mod link;
mod red;
mod sender;

use crate::player::view::close_up::{Part, parts};
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, choice, empty, tiles};
use yew::prelude::*;

fn chosen(state: &State) -> (Vec<Part>, usize) {
    let all = state.player.network().map(parts).unwrap_or_default();
    let place = all.iter().position(|&it| Some(it) == state.look.close_up).unwrap_or(0);
    (all, place)
}

pub fn tools(state: &State) -> Html {
    let (Some(network), (all, place)) = (state.player.network(), chosen(state)) else {
        return Html::default();
    };
    let names: Vec<String> = all.iter().map(|it| it.name(network)).collect();
    html! {
        if names.len() > 1 {
            { choice("Of", "", names, place, move |state, index| {
                state.look.close_up = all.get(index).copied();
                Ok(())
            }) }
        }
    }
}

pub fn view(state: &State) -> Html {
    let (all, place) = chosen(state);
    let Some((network, &part)) = state.player.network().zip(all.get(place)) else {
        return empty(
            "This shows the workings of RED, fair queues, lossy links, LANs, SACK and Vegas. The network has none of them yet.",
        );
    };
    let shown = match part {
        Part::Link(id) => link::tiles(state, network, id),
        Part::Lan(node) => {
            network.lan_of(node).map(|lan| bus::tiles(state, network, lan)).unwrap_or_default()
        }
        Part::Sender(agent) => sender::tiles(state, network, agent),
    };
    tiles(View::CloseUp, state.room(View::CloseUp), shown)
}

/// For the form of that part.
pub fn opener(label: &str, part: Part) -> Html {
    button(label, "", move |state| {
        state.look.close_up = Some(part);
        state.show(View::CloseUp);
    })
}
