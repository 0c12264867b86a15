//! The whole page: what starts it, and what holds its panels.

mod api;
mod arrivals;
mod focus;
mod frames;
mod keys;
mod motion;

use crate::player::tours::Part;
use crate::ui::browser::{self, worker};
use crate::ui::state::{Screen, State};
use crate::ui::store::{self, on, update};
use crate::ui::views::classroom::{remote, sheet, welcome};
use crate::ui::views::{assignment, course, header, lab, panes, transport};
use gloo_events::EventListener;
use yew::prelude::*;

/// Runs in the page, and in each of its workers.
pub fn start_page() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    let _ = crate::program::HAS_STACK_ROOM.set(browser::has_stack_room);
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
    use_effect(focus::keep_menu_in_sight);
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
        browser::set_root_class("presenting", state.is_presenting());
        let screen = match state.layout.screen() {
            Screen::Reader if !state.is_run_covered() => "reader",
            Screen::Wide => "wide",
            Screen::Stacked if room.is_embedded && !state.layout.is_unfolded => "wide",
            Screen::Reader | Screen::Stacked => "stacked",
        };
        let pointed = match room.guide.as_ref().and_then(|guide| guide.part()) {
            Some(Part::Header) => Some("at-header"),
            Some(Part::Controls) => Some("at-transport"),
            Some(Part::Narration) => Some("at-narration"),
            _ => None,
        };
        let class = classes!(
            "app",
            screen,
            pointed,
            room.is_embedded.then_some("embedded"),
            room.sheet.is_some().then_some("printing"),
            state.player.mistake().map(|_| "outdated"),
            state.player.is_fast().then_some("racing"),
        );
        html! {
            <div {class} onmouseover={point}>
                if let Some(table) = &room.sheet {
                    { sheet::view(state, table) }
                } else {
                    { header::view(state) }
                    { page(state) }
                }
                { toast(state) }
            </div>
        }
    })
}

fn page(state: &State) -> Html {
    match (state.marking.as_ref().filter(|it| it.is_open), &state.course.attempt) {
        _ if state.lab.is_open => lab::view(state),
        _ if state.course.is_open => course::path::view(state),
        _ if state.importing.is_some() => crate::ui::views::import::view(state),
        (Some(marking), _) => assignment::marks::view(marking),
        (None, Some(attempt)) => course::lesson::view(state, attempt),
        (None, None) => playground(state),
    }
}

fn playground(state: &State) -> Html {
    if state.layout.screen() == Screen::Reader {
        return html! {
            <>
                { detour(state) }
                { remote::view(state) }
                { panes::for_reader(state) }
                { transport::for_reader(state) }
            </>
        };
    }
    html! {
        <>
            { transport::view(state) }
            { welcome::view(state) }
            { detour(state) }
            { remote::view(state) }
            { panes::view(state) }
        </>
    }
}

fn detour(state: &State) -> Html {
    if let Some(name) = state.marking.as_ref().and_then(|it| it.visited.as_ref()) {
        return html! {
            <section class="banner" aria-label="One student's work">
                <p>{ format!("This is the work of {name}.") }</p>
                { crate::ui::widgets::button("Back to the marks", "small primary", crate::ui::actions::marking::open) }
            </section>
        };
    }
    let Some(detour) = &state.detour else { return Html::default() };
    html! {
        <section class="banner" aria-label="One run of an experiment">
            <p>{ &detour.words }</p>
            { crate::ui::widgets::button("Back to the experiment", "small primary", crate::ui::actions::experiment_run::come_back) }
        </section>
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
