//! The menu Teach.

use super::notes;
use crate::ui::actions::picture::{self, Format};
use crate::ui::actions::{assignment, marking, presentation, steps};
use crate::ui::state::State;
use crate::ui::widgets::button;
use yew::prelude::*;

pub fn teach(state: &State) -> Html {
    let save = |format| move |state: &mut State| picture::save_model(state, format);
    html! {
        <>
            { button("Present in large type", "item", presentation::start) }
            { button(if state.scenario().assignment.is_some() { "Change this assignment" } else { "Set an assignment on this scenario" }, "item", assignment::start_setting) }
            { button("Mark a class's work", "item", marking::open) }
            { button("Hand-simulation table, to print or as CSV", "item", steps::open_sheet) }
            if state.scenario().list().is_none() {
                { button("Save the picture as SVG", "item", save(Format::Svg)) }
                { button("Save the picture as PNG", "item", save(Format::Png)) }
            }
            { notes::view(state) }
        </>
    }
}
