//! The page. Views are functions of one [`State`]; whatever the user does goes through [`store`].

mod api;
mod browser;
mod campaign;
mod classroom;
mod dock;
mod documents;
mod event_table;
mod header;
mod inspector;
mod keys;
mod lab;
mod narration;
mod picture;
mod script;
mod shelf;
mod stage;
mod state;
mod store;
mod transport;
mod widgets;
mod worker;

use classroom::{guide, presentation, remote, sheet};
use gloo_events::EventListener;
use state::State;
use store::{on, update};
use yew::prelude::*;

pub fn page() {
    if web_sys::window().is_none() {
        return worker::serve();
    }
    worker::prepare();
    std::panic::set_hook(Box::new(|panic| browser::show_fault(&panic.to_string())));
    update(documents::start);
    keys::listen();
    documents::listen();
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
    use_memo((), |()| store::connect(move || redraw.force_update()));
    let point = Callback::from(|event: MouseEvent| {
        let id = browser::number_at(&event, "data-event");
        if store::read(|state| state.hovered.as_ref().map(|event| event.id)) != id
            && browser::number_at(&event, "data-packet").is_none()
        {
            update(move |state| state.hover(id));
        }
    });
    store::read(|state| {
        let room = &state.classroom;
        let class = classes!(
            "app",
            room.presented.is_some().then_some("presenting"),
            room.is_embedded.then_some("embedded"),
            room.guide.as_ref().is_some_and(|guide| guide.hides_events()).then_some("veiled"),
        );
        let content = match (&room.sheet, &room.presented) {
            (Some(table), _) => sheet::view(state, table),
            (_, Some(panes)) => presentation::view(state, panes),
            _ => {
                html! { <>{ header::view(state) }if state.lab.is_open { { lab::view(state) } } else { { playground(state) } }</> }
            }
        };
        html! {
            <div {class} data-pointing={room.guide.as_ref().and_then(|guide| guide.pointing_at())} onmouseover={point}>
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
            { remote::view(state) }
            { guide::view(state) }
            <main class={classes!("workspace", state.is_dock_tall.then_some("tall-dock"), dock::needs_room(state).then_some("roomy-dock"))}>
                { stage::view(state) }
                <div class="side">
                    { narration::view(state) }
                    { event_table::view(state) }
                </div>
                if !state.classroom.is_embedded { { dock::view(state) } }
            </main>
        </>
    }
}

fn toast(state: &State) -> Html {
    let Some(toast) = &state.toast else { return Html::default() };
    html! {
        <div class={classes!("toast", toast.is_error.then_some("error"))} role={if toast.is_error { "alert" } else { "status" }}>
            <span>{ &toast.text }</span>
            <button class="icon" aria-label="Dismiss" onclick={on(|state, _| state.toast = None)}>{ "×" }</button>
        </div>
    }
}
