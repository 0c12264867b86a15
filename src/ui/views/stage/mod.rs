//! The picture of the model: a network's canvas, a station, a map of cells, or a list of events.

mod canvas;
mod cells;
mod event_list;
mod gestures;
mod legend;
mod outline;
mod overlays;
mod packets;
mod routing_menu;
mod scene;
mod station;
mod toolbar;
mod topology;
mod traffic;

pub use traffic::glide;

use super::inspector;
use crate::player::ModelRef;
use crate::ui::state::{Selection, State};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let may_inspect =
        state.player.network().is_none() || state.look.selection != Selection::Nothing;
    html! {
        <section class="card stage" aria-label="The model">
            if state.spec().is_some() { { toolbar::view(state) } }
            <div class="scene">{ picture(state) }if may_inspect { { inspector::view(state) } }</div>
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
