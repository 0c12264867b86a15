//! The examples, each with a picture and a question, grouped by course.

use super::{thumbnail::thumbnail, work};
use crate::scenario::examples::{EXAMPLES, Example};
use crate::ui::actions::documents;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::cached;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let works = (state.edition, state.saved_work.works().len(), state.saved_work.is_persistent);
    let (own, examples) = (cached(works, work::view), cached((), examples));
    if works.1 > 0 {
        html! { <>{ own }{ examples }</> }
    } else {
        html! { <>{ examples }{ own }</> }
    }
}

fn examples(_: &State) -> Html {
    let course = |examples: &'static [Example]| {
        html! {
            <section>
                <h3>{ examples[0].group }</h3>
                <div class="gallery">{ for examples.iter().filter_map(card) }</div>
            </section>
        }
    };
    EXAMPLES.chunk_by(|a, b| a.group == b.group).map(course).collect()
}

fn card(example: &'static Example) -> Option<Html> {
    let scenario = example.open().ok()?;
    let onclick = on(|state, _| {
        let opened = documents::open_scenario(state, "", example.text);
        documents::tell(state, "the example", opened);
    });
    Some(html! {
        <button type="button" class="example" {onclick}>
            { thumbnail(&scenario) }
            <span><b>{ &scenario.title }</b><small>{ example.question }</small></span>
        </button>
    })
}
