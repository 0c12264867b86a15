//! The whole page: what starts it, and what holds its panels.

mod api;
mod arrivals;
mod focus;
mod frames;
mod keys;

use crate::ui::browser::{self, worker};
use crate::ui::state::State;
use crate::ui::store::{self, on, update};
use crate::ui::views::classroom::{guide, presentation, remote, sheet};
use crate::ui::views::{dock, event_table, header, lab, narration, stage, transport};
use gloo_events::EventListener;
use yew::prelude::*;

/// Runs in the page, and in each of its workers.
pub fn start_page() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    if web_sys::window().is_none() {
        return worker::serve();
    }
    store::subscribe(frames::after_change);
    update(arrivals::open_first);
    keys::listen();
    focus::listen();
    arrivals::listen();
    api::install();
    EventListener::new(&browser::window(), "resize", |_| update(|_| ())).forget();
    EventListener::new(&browser::document(), "visibilitychange", |_| {
        update(|state| state.player.overlook_gap())
    })
    .forget();
    yew::Renderer::<App>::new().render();
}

#[function_component]
fn App() -> Html {
    let redraw = use_force_update();
    use_memo((), |()| frames::connect(move || redraw.force_update()));
    use_effect(focus::recover);
    let point = Callback::from(|event: MouseEvent| {
        let id = browser::number_at(&event, "data-event");
        if store::read(|state| state.hovered.as_ref().map(|event| event.id)) != id
            && browser::number_at(&event, "data-packet").is_none()
        {
            update(move |state| state.hover(id));
        }
    });
    store::read(|state| {
        let (room, player) = (&state.classroom, &state.player);
        let guide = room.guide.as_ref();
        let class = classes!(
            "app",
            room.presented.is_some().then_some("presenting"),
            room.is_embedded.then_some("embedded"),
            guide.is_some_and(|guide| guide.hides_events()).then_some("veiled"),
            (player.is_playing() && (player.is_racing() || player.is_streaming()))
                .then_some("racing"),
        );
        let content = match (&room.sheet, &room.presented) {
            (Some(table), _) => sheet::view(state, table),
            (_, Some(panes)) => presentation::view(state, panes),
            _ => html! {
                <>
                    { header::view(state) }
                    if state.lab.is_open { { lab::view(state) } } else { { playground(state) } }
                </>
            },
        };
        html! {
            <div
                {class}
                data-pointing={guide.and_then(|guide| guide.pointing_at())}
                onmouseover={point}
            >
                { content }
                { toast(state) }
            </div>
        }
    })
}

fn playground(state: &State) -> Html {
    html! {
        <>
            { transport::view(state) }
            if state.classroom.remote.is_some() { { remote::view(state) } }
            if state.classroom.guide.is_some() { { guide::view(state) } }
            <main
                class={classes!("workspace", state.is_dock_tall.then_some("tall-dock"), dock::needs_room(state).then_some("roomy-dock"))}
            >
                { stage::view(state) }
                <div class="side">{ narration::view(state) }{ event_table::view(state) }</div>
                if !state.classroom.is_embedded { { dock::view(state) } }
            </main>
        </>
    }
}

fn toast(state: &State) -> Html {
    let Some(toast) = &state.toast else { return Html::default() };
    html! {
        <div
            class={classes!("toast", toast.is_error.then_some("error"))}
            role={if toast.is_error { "alert" } else { "status" }}
        >
            <span>{ &toast.text }</span>
            <button class="icon" aria-label="Dismiss" onclick={on(|state, _| state.toast = None)}>
                { "×" }
            </button>
        </div>
    }
}
