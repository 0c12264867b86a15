//! The picture of a network of queues.

mod customers;
mod plan;
mod routes;
mod shapes;

use super::{editor, footer};
use crate::models::queueing::Queues;
use crate::ui::state::{State, View};
use crate::ui::widgets::{cached_at_any_size, drawing};
use plan::Floor;
use yew::prelude::*;

pub fn view(state: &State, model: &Queues) -> Html {
    let (Some(floor), look) = (Floor::of(state), &state.look) else { return Html::default() };
    let drag = look.gesture.drag.map(|(node, (dx, dy))| (node, dx as i64, dy as i64));
    let shape = (
        state.edition,
        drag,
        state.lens().stamp(),
        floor.exit.map(|it| it.0 as i64),
        &look.selection,
        look.first_node,
    );
    let line = look.first_node.zip(look.gesture.reach).map(|(node, reach)| {
        let (start, (x, y)) = (floor.outlet(node), state.lens().place(reach));
        html! { <path class="drawing inert" d={format!("M{} {}L{x} {y}", start.0, start.1)} /> }
    });
    let layers = html! {
        <>
            <g>{ cached_at_any_size(shape, shapes::view) }</g>
            <g>{ line }</g>
            <g class="inert">{ customers::view(state, model, &floor) }</g>
        </>
    };
    let picture = drawing(View::Model, "", editor::picture(state, "Network of queues", layers));
    editor::frame(state, picture, model.deadlock(), footer::of_network(state, None))
}
