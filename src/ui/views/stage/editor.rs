//! The canvas on which networks of nodes and of queues are drawn and edited alike.

use super::gestures;
use crate::scenario::Pace;
use crate::ui::actions::tools;
use crate::ui::state::{State, Subject, Tool};
use crate::ui::store::{read, update};
use crate::ui::widgets::skip_link;
use yew::prelude::*;

/// The picture, which takes the mouse, touch and keys.
pub fn picture(state: &State, name: &'static str, layers: Html) -> Html {
    let onkeydown = Callback::from(|event: KeyboardEvent| {
        if event.key() == "Enter" {
            update(move |state| {
                tools::apply(
                    state,
                    gestures::subject_of(&event),
                    state.look.camera.centre(),
                    event.shift_key(),
                )
            });
        }
    });
    let onmouseover = Callback::from(|event: MouseEvent| {
        if let Subject::Packet(uid) = gestures::subject_of(&event) {
            let arrival = read(|state| state.player.arrival_of(uid));
            update(|state| state.hover(arrival));
        }
    });
    html! {
        <svg
            viewBox={state.lens().view_box()}
            role="group"
            aria-label={name}
            {onkeydown}
            {onmouseover}
            onwheel={gestures::wheel}
            onpointerdown={gestures::down}
            onpointermove={gestures::moved}
            onpointerup={gestures::up}
            onpointercancel={gestures::up}
        >
            { layers }
        </svg>
    }
}

/// What stands around the picture. `warning` goes with those of the scenario.
pub fn frame(state: &State, content: Html, warning: Option<String>, footer: Html) -> Html {
    let glides = !state.player.is_playing()
        || (state.scenario().playback.pace == Pace::EventByEvent && !state.player.is_streaming());
    let class = classes!(
        "canvas",
        state.lens().is_far().then_some("far"),
        matches!(state.look.tool, Tool::Node | Tool::Source | Tool::Lan).then_some("adding"),
        (glides && state.look.gesture.drag.is_none()).then_some("glides")
    );
    html! {
        <div {class}>
            { skip_link("Skip the nodes and links", ".after-canvas") }
            { content }
            <span class="after-canvas" tabindex="-1" />
            <div class="notices">
                { for state.player.warnings().iter().chain(&warning).map(|it| html! { <p class="warning" role="status">{ it }</p> }) }
            </div>
            { footer }
        </div>
    }
}
