//! Asks before a scenario is fetched from another address.

use crate::ui::actions::remote::{accept, dismiss};
use crate::ui::state::State;
use crate::ui::widgets::button;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let Some(address) = &state.classroom.remote else { return Html::default() };
    html! {
        <section class="banner" aria-label="Open from an address">
            <div class="words">
                <h2>{ "Open a scenario from this address?" }</h2>
                <p><code>{ address }</code></p>
                <p class="hint">
                    { "That site will see the request. Nothing has been fetched yet." }
                </p>
            </div>
            <div class="turns">
                { button("Fetch and open it", "primary", accept) }
                { button("No, thanks", "quiet", |state| drop(dismiss(state))) }
            </div>
        </section>
    }
}
