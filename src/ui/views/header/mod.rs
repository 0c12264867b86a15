//! The top bar: which scenario is open, and the ways in and out of the page.

mod files;
mod gallery;
mod key_help;
mod thumbnail;
mod work;

use super::classroom::{menus, sharing};
use crate::ui::actions::{course, documents, marking, randomness};
use crate::ui::browser;
use crate::ui::state::randomness::Bench;
use crate::ui::state::{Menu, Screen, State};
use crate::ui::widgets::{button, cached, drawn_icon, menu, skip_link};
use yew::prelude::*;

const UNDO: &str = "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7";
const REDO: &str = "M10.5 3l3 3-3 3m3-3H6a3.5 3.5 0 0 0 0 7h3";

pub fn view(state: &State) -> Html {
    let title = Some(&*state.scenario().title)
        .filter(|title| !title.trim().is_empty())
        .unwrap_or("Untitled");
    if state.classroom.is_embedded {
        let moment = (!state.player.is_moving()).then(|| (state.version(), state.layout.own));
        return html! {
            <header>
                <h1 class="title">{ title }</h1>
                { cached((state.edition, moment), link_out) }
            </header>
        };
    }
    if state.is_presenting() {
        let stop = button("Stop presenting", "small", |state| {
            state.layout.presented = None;
            browser::focus_soon(".transport button.primary");
        });
        return html! { <header><h1 class="title">{ title }</h1>{ stop }</header> };
    }
    if state.lab.is_open {
        let back = button("← Back to the playground", "", |state| state.lab.is_open = false);
        return html! {
            <header>
                { logo() }
                { back }
                if state.randomness.bench.is_none() {
                    <nav aria-label="Files and pages">{ share_menu(state) }</nav>
                }
            </header>
        };
    }
    if state.is_run_covered() {
        let back = button("← Back to the playground", "", |state| {
            if state.course.is_open {
                course::close_path(state);
            } else if state.importing.take().is_none() {
                marking::close(state);
            }
            if crate::ui::browser::keyboard::is_tabbing() {
                crate::ui::browser::focus_soon(".transport button.primary");
            }
        });
        return html! { <header>{ logo() }{ back }</header> };
    }
    if let Some(attempt) = &state.course.attempt {
        let number = attempt.lesson.place_in_course().map(|it| format!("Lesson {}: ", it + 1));
        return html! {
            <header class="of-lesson">
                { logo() }
                { button("← Learn", "", course::open_path) }
                <p class="title">{ number }{ &attempt.lesson.title }</p>
                { share_menu(state) }
            </header>
        };
    }
    let gallery = menu(state, Menu::Scenarios, title, "scenarios", gallery::view);
    if state.layout.screen() == Screen::Reader {
        return html! {
            <header>
                { logo() }
                { gallery }
                { button("Learn", "", course::open_path) }
                { button("Edit", "", |state| state.layout.is_unfolded = true) }
            </header>
        };
    }
    html! {
        <header>
            { skip_link("Skip to the controls", ".transport button:enabled") }
            { logo() }
            { gallery }
            if state.layout.is_unfolded {
                { button("Done", "fold", |state| state.layout.is_unfolded = false) }
            }
            { navigation(state) }
        </header>
    }
}

fn logo() -> Html {
    html! {
        <h1>
            <svg viewBox="0 0 24 24" aria-hidden="true">
                <circle cx="12" cy="12" r="10" />
                <path d="M12 6.5V12l4 2.5" />
            </svg>
            <span>{ "Tickscope" }</span>
        </h1>
    }
}

fn link_out(state: &State) -> Html {
    let href = state.link(&browser::page_address());
    html! { <a {href} target="_blank" rel="noopener">{ "Open in Tickscope" }</a> }
}

fn navigation(state: &State) -> Html {
    let open_lab = |state: &mut State| {
        state.player.pause();
        state.lab.open(state.lab.setup.clone());
        state.randomness.bench = None;
    };
    let (can_undo, can_redo) = (state.player.can_undo(), state.player.can_redo());
    html! {
        <nav aria-label="Files and pages">
            { menu(state, Menu::New, "New", "quiet new", files::new) }
            if can_undo || can_redo {
                { drawn_icon(UNDO, "Undo", can_undo, |state| state.player.undo()) }
                { drawn_icon(REDO, "Redo", can_redo, |state| state.player.redo()) }
            }
            { button("Learn", "quiet pushed", course::open_path) }
            { menu(state, Menu::Teach, "Teach", "quiet to-left teach", menus::teach) }
            { button("Scheduler lab", "quiet", open_lab) }
            { button("Randomness lab", "quiet", |state| randomness::open(state, Bench::Generators)) }
            { files::menu(state) }
            { share_menu(state) }
        </nav>
    }
}

fn share_menu(state: &State) -> Html {
    let is_open = state.menu == Some(Menu::Share);
    html! {
        <div class={classes!("menu", "to-left", "sharing", is_open.then_some("open"))}>
            { button("Share link", "primary", documents::share) }
            if is_open {
                <div class="panel">
                    <h2 class="unseen">{ "Sharing" }</h2>
                    { sharing::view(state) }
                </div>
            }
        </div>
    }
}
