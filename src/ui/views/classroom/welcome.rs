//! What the page says of itself on a first visit.

use crate::ui::actions::guide;
use crate::ui::state::State;
use crate::ui::widgets::{button, icon};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    if !state.classroom.is_welcoming || state.is_presenting() {
        return Html::default();
    }
    html! {
        <section class="banner" aria-label="Welcome">
            <p>
                { "This is " }
                <b>{ "discrete-event simulation" }</b>
                { ": press " }
                <b>{ "Step" }</b>
                { " to carry out one event at a time, and see the clock jump between them." }
            </p>
            { button("Take the quick tour", "small", guide::start_tour) }
            { icon("×", "No, thanks", true, guide::decline_tour) }
        </section>
    }
}
