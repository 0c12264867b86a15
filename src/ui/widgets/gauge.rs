//! Tells the state how much room the browser has given to a part of the page.

use crate::ui::state::{Area, State, View};
use crate::ui::{browser, store};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// Fills what room is left, whatever its content, so that the content can be made to fit it.
pub fn drawing(view: View, class: &'static str, content: Html) -> Html {
    html! { <div class={classes!("drawing", class)}>{ gauge(Area::Drawing(view)) }{ content }</div> }
}

/// Measures the nearest positioned element around it.
pub fn gauge(area: Area) -> Html {
    html! { <Gauge {area} /> }
}

/// A length of a drawing, for a style. It grows with the page's type.
pub fn rem(length: f64) -> String {
    format!("{:.3}rem", length / 16.0)
}

#[derive(PartialEq, Properties)]
struct Props {
    area: Area,
}

#[function_component]
fn Gauge(props: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(props.area, {
        let node = node.clone();
        move |&area| {
            let element = node.cast::<Element>();
            let listener = Closure::<dyn Fn()>::new(move || measure(&node, area));
            let observer = ResizeObserver::new(listener.as_ref().unchecked_ref()).ok();
            observer.iter().zip(&element).for_each(|(observer, element)| observer.observe(element));
            move || {
                observer.inspect(ResizeObserver::disconnect);
                drop(listener);
            }
        }
    });
    html! { <i class="gauge" ref={node} /> }
}

fn measure(node: &NodeRef, area: Area) {
    let Some(frame) = node.cast::<Element>().map(|it| it.get_bounding_client_rect()) else {
        return;
    };
    let [width, height] =
        [frame.width(), frame.height()].map(|it| (it / browser::scale()).floor().max(1.0));
    let set = move |state: &mut State| state.layout.set_size(area, (width, height));
    if store::read(|state| state.player.is_fast()) {
        // Its next picture is on the way.
        store::write(set);
    } else if store::read(|state| state.layout.size(area)) != (width, height) {
        store::later(set);
    }
}
