//! The picture of the model: a network's canvas, a station, or a list of events to type in.

mod camera;
mod canvas;
mod cells;
mod event_list;
mod gestures;
mod overlays;
mod packets;
mod routing_menu;
mod station;
mod toolbar;
mod tools;
mod topology;

pub use camera::Camera;
pub use gestures::Gesture;
pub use routing_menu::preference_in;
pub use tools::{add_node_anywhere, delete_selection, fit, follow_packet, nudge};

use super::{inspector, state::State, widgets::glyph};
use crate::player::Category;
use yew::prelude::*;

type Point = (f64, f64);

pub fn view(state: &State) -> Html {
    let picture = match (state.player.network(), state.player.station(), state.player.cellular()) {
        (Some(_), ..) => canvas::view(state),
        (_, Some(station), _) => station::view(state, station),
        (.., Some(cellular)) => cells::view(state, cellular),
        _ => event_list::view(state),
    };
    html! {
        <section class="card stage" aria-label="The model">
            if state.spec().is_some() { { toolbar::view(state) } }
            <div class="scene">{ picture }{ inspector::view(state) }</div>
        </section>
    }
}

fn legend(entries: &[(Category, &str)]) -> Html {
    html! { <p class="legend">{ for entries.iter().map(|&(category, name)| html! { <span>{ glyph(category) }{ name }</span> }) }</p> }
}
