//! The picture of the model: a network's canvas, a station, a map of cells, or a list of events.

mod camera;
mod canvas;
mod cells;
mod event_list;
mod gestures;
mod outline;
mod overlays;
mod packets;
mod routing_menu;
mod station;
mod toolbar;
mod tools;
mod topology;
mod traffic;

pub use camera::Camera;
pub use gestures::Gesture;
pub use routing_menu::preference_in;
pub use tools::{add_node_anywhere, delete_selection, fit, follow_packet, nudge};
pub use traffic::glide;

use super::inspector;
use super::state::{Selection, State};
use super::widgets::glyph;
use crate::player::{Category, ModelRef};
use yew::prelude::*;

type Point = (f64, f64);

pub fn view(state: &State) -> Html {
    let may_inspect =
        state.player.network().is_none() || state.look.selection != Selection::Nothing;
    html! {
        <section class="card stage" aria-label="The model">
            if state.spec().is_some() { { toolbar::view(state) } }
            <div class="scene">
                { picture(state) }
                if may_inspect { { inspector::view(state) } }
            </div>
        </section>
    }
}

fn picture(state: &State) -> Html {
    match state.player.model() {
        ModelRef::Network(_) | ModelRef::Script(_) => canvas::view(state),
        ModelRef::Queue(station) => station::view(state, station),
        ModelRef::List(_) => event_list::view(state),
        ModelRef::Cellular(cellular) => cells::view(state, cellular),
    }
}

fn legend(entries: &[(Category, &str)]) -> Html {
    html! { <p class="legend">{ for entries.iter().map(|&(category, name)| html! { <span>{ glyph(category) }{ name }</span> }) }</p> }
}
