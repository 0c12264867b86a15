//! The picture of the model: a network's canvas, a station, a map of cells, or a list of events.

mod canvas;
mod cells;
mod editor;
mod event_list;
mod footer;
mod gestures;
mod labels;
mod lans;
mod outline;
mod overlays;
mod packets;
mod queues;
mod routing_menu;
mod scene;
mod station;
mod toolbar;
mod topology;
mod traffic;

pub use traffic::glide;

use crate::player::ModelRef;
use crate::ui::state::{Selection, State};
use crate::ui::store::on;
use crate::ui::widgets::{cached, pressable};
use yew::prelude::*;

/// For the panel's bar.
pub fn tools(state: &State) -> Html {
    let toggle = on(|state, _| {
        let is_open = state.look.selection == Selection::Settings;
        state.look.selection = if is_open { Selection::Nothing } else { Selection::Settings };
    });
    match state.player.model() {
        ModelRef::Network(_) | ModelRef::Queues(_) => toolbar::switches(state),
        ModelRef::Queue(_) | ModelRef::Cellular(_) => {
            pressable("Settings", state.look.selection == Selection::Settings, toggle)
        }
        ModelRef::List(_) => event_list::tools(),
        ModelRef::Script(_) | ModelRef::Program(_) => Html::default(),
    }
}

/// For beneath the bar.
pub fn toolbar(state: &State) -> Html {
    html! {
        if (state.spec().is_some() || state.scenario().queues().is_some()) && state.layout.has_tools {
            { toolbar::view(state) }
        }
    }
}

pub fn view(state: &State) -> Html {
    match state.player.model() {
        ModelRef::Network(_) | ModelRef::Script(_) => canvas::view(state),
        ModelRef::Queue(station) => station::view(state, station),
        ModelRef::Queues(model) => queues::view(state, model),
        ModelRef::List(_) => event_list::view(state),
        ModelRef::Program(_) => {
            cached((state.version(), &state.look.plotted), super::program::variables::view)
        }
        ModelRef::Cellular(cellular) => cells::view(state, cellular),
    }
}
