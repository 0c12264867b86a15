//! The scheduler lab: why a calendar queue, by experiment.

mod race;
mod tuning;

use crate::ui::state::State;
use crate::ui::widgets::cached;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    html! {
        <main class="lab">
            <section class="card">{ race::view(state) }</section>
            <section class="card">{ cached(state.lab.edition, tuning::view) }</section>
        </main>
    }
}
