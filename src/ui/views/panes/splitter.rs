//! The gap between two panels, which is dragged or moved with the arrow keys.

use crate::scenario::arrangement::Sizes;
use crate::ui::actions::arranging::resize;
use crate::ui::state::{Panel, State};
use crate::ui::{browser, store::update};
use web_sys::Element;
use yew::prelude::*;

/// In percent, for each press of a key.
const STRIDE: f64 = 4.0;

/// Between `panel` and the main one.
pub fn splitter(state: &State, panel: Panel) -> Html {
    let size = state.layout.current().sizes.of(panel);
    let (name, orientation, grows, shrinks) = match panel {
        Panel::Left => ("Width of the left panel", "vertical", "ArrowRight", "ArrowLeft"),
        Panel::Main | Panel::Side => {
            ("Width of the right panel", "vertical", "ArrowLeft", "ArrowRight")
        }
        Panel::Bottom => ("Height of the lower panel", "horizontal", "ArrowUp", "ArrowDown"),
    };
    let onkeydown = move |event: KeyboardEvent| {
        let change = [(grows, STRIDE), (shrinks, -STRIDE), ("Home", -100.0), ("End", 100.0)];
        if let Some((_, change)) = change.into_iter().find(|it| it.0 == event.key()) {
            event.prevent_default();
            update(|state| resize(state, panel, f64::from(size) + change));
        }
    };
    let onpointerdown = |event: PointerEvent| {
        // So it takes no focus, and the arrows go on stepping the run.
        event.prevent_default();
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    html! {
        <div
            class={classes!("splitter", orientation)}
            role="separator"
            tabindex="0"
            aria-label={name}
            aria-orientation={orientation}
            aria-valuenow={size.to_string()}
            aria-valuemin={Sizes::RANGE.start().to_string()}
            aria-valuemax={Sizes::RANGE.end().to_string()}
            {onkeydown}
            {onpointerdown}
            onmousedown={|event: MouseEvent| event.prevent_default()}
            onpointermove={move |event| _ = drag(&event, panel)}
        />
    }
}

fn drag(event: &PointerEvent, panel: Panel) -> Option<()> {
    let splitter = browser::closest(event, ".splitter")
        .filter(|it| it.has_pointer_capture(event.pointer_id()))?;
    let room = splitter.parent_element()?.get_bounding_client_rect();
    let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
    let share = match panel {
        Panel::Left => (x - room.left()) / room.width(),
        Panel::Main | Panel::Side => (room.right() - x) / room.width(),
        Panel::Bottom => (room.bottom() - y) / room.height(),
    };
    update(|state| resize(state, panel, 100.0 * share));
    Some(())
}
