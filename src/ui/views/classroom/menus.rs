//! The menus Learn and Teach.

use super::notes;
use crate::player::lessons::Lesson;
use crate::ui::actions::picture::{self, Format};
use crate::ui::actions::{guide, presentation, steps};
use crate::ui::state::State;
use crate::ui::widgets::{button, cached};
use yew::prelude::*;

pub fn learn(_: &State) -> Html {
    let lessons = |_: &State| {
        let item = |(lesson, number): (Lesson, u32)| {
            button(&format!("{number}. {}", lesson.title), "item", move |state| {
                guide::start(state, lesson.clone(), false)
            })
        };
        Lesson::all().into_iter().zip(1..).map(item).collect()
    };
    let practice = button("Practise: predict the next event", "item", |state| {
        guide::start(state, Lesson::practice(), true)
    });
    html! {
        <>
            { button("A quick tour", "item", guide::start_tour) }
            { practice }
            <h3>{ "Lessons" }</h3>
            { cached((), lessons) }
        </>
    }
}

pub fn teach(state: &State) -> Html {
    let save = |format| move |state: &mut State| picture::save_model(state, format);
    html! {
        <>
            { button("Present in large type", "item", presentation::start) }
            { button("Hand-simulation table, to print or as CSV", "item", steps::open_sheet) }
            if state.scenario().list().is_none() {
                { button("Save the picture as SVG", "item", save(Format::Svg)) }
                { button("Save the picture as PNG", "item", save(Format::Png)) }
            }
            { notes::view(state) }
        </>
    }
}
