//! The panel beside the picture, for whatever is selected.

mod cellular;
mod event;
mod failure;
mod flow;
mod link;
mod link_parts;
mod node;
mod packet;
mod panel;
mod queues;
mod station;
mod times;

pub use cellular::interferers;

use crate::scenario::ModelSpec;
use crate::ui::state::{Selection, State};
use crate::ui::widgets::icon;
use std::hash::{DefaultHasher, Hash, Hasher};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let selection = &state.look.selection;
    let panel = match selection {
        Selection::Nothing => None,
        Selection::Settings => match state.scenario().model {
            ModelSpec::Queue(_) => station::view(state),
            ModelSpec::Cellular(_) => cellular::settings(state),
            ModelSpec::Queues(_) => queues::settings(state),
            ModelSpec::Network(_)
            | ModelSpec::Script(_)
            | ModelSpec::List(_)
            | ModelSpec::Program(_) => None,
        },
        Selection::User(id) => state.player.cellular().and_then(|model| cellular::call(model, *id)),
        Selection::Nodes(nodes) if state.scenario().queues().is_some() => {
            queues::view(state, nodes)
        }
        Selection::Route(from, to) => queues::route(state, *from, *to),
        Selection::Nodes(nodes) => node::view(state, nodes),
        Selection::Link(link) => link::view(state, *link),
        Selection::Flow(flow) => flow::view(state, *flow),
        Selection::Event(id) => Some(event::view(state, *id)),
        Selection::Packet => packet::view(state),
    };
    let Some((title, body)) = panel else { return Html::default() };
    // A new key for each subject, so that text refused for one is not shown for the next.
    let mut key = DefaultHasher::new();
    selection.hash(&mut key);
    html! {
        <aside key={key.finish()} class="inspector" aria-label="Details">
            <div class="bar">
                <h2>{ title }</h2>
                { icon("×", "Close", true, |state| state.look.selection = Selection::Nothing) }
            </div>
            <div class="form" tabindex="0">{ body }</div>
        </aside>
    }
}
