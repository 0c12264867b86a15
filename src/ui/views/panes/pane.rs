//! One panel: a bar with its name and tools, and a view beneath.

use super::{catalogue, chooser};
use crate::ui::actions::arranging;
use crate::ui::state::{Area, Panel, State, View};
use crate::ui::views::{inspector, stage};
use crate::ui::widgets::{drawn_icon, empty, gauge};
use yew::prelude::*;

const MAXIMISE: &str = "M9.5 2.5h4v4m0-4L9 7M6.5 13.5h-4v-4m0 4L7 9";
const RESTORE: &str = "M13.5 6.5h-4v-4m0 4L14 2M2.5 9.5h4v4m0-4L2 14";

pub fn view(state: &State, panel: Panel, view: View) -> Html {
    let (arrangement, title) = (state.layout.current(), catalogue::title(state, view));
    let (path, name) = match arrangement.maximised {
        Some(_) => (RESTORE, "Restore the panels".to_owned()),
        None => (MAXIMISE, format!("Maximise {title}")),
    };
    // What is selected is described beside the model or, if that is not in sight, in the largest panel.
    let has_details = view == View::Model
        || (!arrangement.shows(View::Model)
            && panel == arrangement.maximised.unwrap_or(Panel::Main));
    html! {
        <section class={classes_of(state, view)} aria-label={title}>
            { gauge(Area::Panel(panel)) }
            <h2 class="unseen">{ title }</h2>
            <div class="bar">
                { chooser::view(state, panel, view) }
                if view != View::Code && state.player.mistake().is_some() {
                    <i
                        class="badge caution"
                        title="The code has a mistake, so this shows the last text that ran"
                    >
                        { "old run" }
                    </i>
                }
                <div
                    class="tools"
                >
                    { catalogue::tools(state, view) }
                </div>
                { drawn_icon(path, &name, true, move |state| arranging::toggle_maximised(state, panel)) }
            </div>
            if view == View::Model { { stage::toolbar(state) } }
            { content(state, view, has_details) }
        </section>
    }
}

/// With no bar, for the reader's layout.
pub fn bare(state: &State, view: View) -> Html {
    html! {
        <section class={classes_of(state, view)} aria-label={catalogue::title(state, view)}>
            <h2 class="unseen">{ catalogue::title(state, view) }</h2>
            { content(state, view, true) }
        </section>
    }
}

/// With its name, and none of its tools.
pub fn plain(state: &State, panel: Panel, view: View) -> Html {
    let (title, shows_model) =
        (catalogue::title(state, view), state.layout.current().shows(View::Model));
    html! {
        <section key={view as usize} class={classes_of(state, view)} aria-label={title}>
            { gauge(Area::Panel(panel)) }
            <div class="bar"><h3>{ title }</h3></div>
            { content(state, view, view == View::Model || (!shows_model && panel == Panel::Main)) }
        </section>
    }
}

fn classes_of(state: &State, view: View) -> Classes {
    let is_pointed = state.classroom.guide.as_ref().is_some_and(|guide| guide.view() == Some(view));
    let kind = match view {
        View::Model => Some("stage"),
        View::Events => Some("event-set"),
        _ => None,
    };
    classes!("card", "pane", kind, is_pointed.then_some("pointed"))
}

fn content(state: &State, view: View, has_details: bool) -> Html {
    let is_hidden = state.classroom.guide.as_ref().is_some_and(|guide| guide.hides(view));
    html! {
        <div class="content">
            <div class="body" key={view as usize}>
                if is_hidden {
                    { empty("Hidden until you answer") }
                } else {
                    { catalogue::body(state, view) }
                }
            </div>
            <div class="details" key="details">if has_details { { inspector::view(state) } }</div>
        </div>
    }
}
