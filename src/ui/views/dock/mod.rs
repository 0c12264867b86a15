//! The tabs along the bottom.

mod compare;
mod experiment;
mod plots;
mod real_time;
mod route_detail;
mod routes;
mod sequence;
mod setup;
mod size;
mod slices;
mod slow;
mod structure;
mod tasks;
mod timeline;
mod trace;

pub use routes::card as route_card;
pub use size::needs_room;

use super::script;
use crate::kernel::SetKind;
use crate::ui::state::{Menu, State, Tab, cause};
use crate::ui::store::on;
use crate::ui::widgets::{cached, icon, pressable, segments};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let kind = state.scenario().event_set.kind;
    let (is_network, script) = (state.player.network().is_some(), state.player.script());
    let setup = match () {
        () if script.is_some() => "Traffic",
        () if is_network => "Traffic and timeline",
        () => "Set-up",
    };
    let tabs = [
        (Tab::Script, "Script", script.is_some()),
        (Tab::Output, "Output", script.is_some()),
        (Tab::Structure, kind.title(), true),
        (Tab::Tasks, "Tasks and PQ-TDM", state.scenario().cellular().is_some()),
        (Tab::Setup, setup, true),
        (Tab::Routes, "Routing tables", is_network),
        (Tab::Compare, "Compare", state.spec().is_some()),
        (Tab::Sequence, "Sequence chart", is_network),
        (Tab::Plots, "Plots", is_network),
        (Tab::Experiment, "Experiment", !state.scenario().measures().is_empty()),
        (Tab::RealTime, "Lag", true),
        (Tab::Trace, "Trace", true),
    ];
    let tab = |(tab, label, _): (Tab, &'static str, bool)| {
        html! {
            <button
                type="button"
                role="tab"
                aria-selected={(state.tab == tab).to_string()}
                tabindex={if state.tab == tab { "0" } else { "-1" }}
                onclick={on(move |state, _| state.tab = tab)}
            >
                { label }
                if let Some(script) = script.filter(|_| tab == Tab::Script) {
                    { script::badge(script) }
                }
            </button>
        }
    };
    let body = match state.tab {
        Tab::Structure => cached(
            (
                state.version(),
                state.lights(),
                state.look.bucket,
                state.menu == Some(Menu::Calendar),
            ),
            structure::view,
        ),

        _ => other_view(state),
    };
    html! {
        <section class="card dock" aria-label="Views">
            <div class="tabs">
                <div role="tablist">{ for tabs.into_iter().filter(|tab| tab.2).map(tab) }</div>
                { slow_motion_switch(state) }
                { set_choice(kind) }
                { size_switch(state) }
            </div>
            <div class="body" role="tabpanel" tabindex="0" aria-label="The chosen view">
                { body }
            </div>
        </section>
    }
}

fn slow_motion_switch(state: &State) -> Html {
    let toggle = on(|state, _| {
        state.player.set_slow(!state.player.is_slow());
        state.tab = Tab::Structure;
    });
    html! {
        <div class="segments">{ pressable("Slow motion", state.player.is_slow(), toggle) }</div>
    }
}

fn set_choice(current: SetKind) -> Html {
    let sets: Vec<_> = SetKind::ALL.iter().map(|&kind| (kind, kind.name())).collect();
    segments("Event set", &sets, current, |state, kind| {
        let outcome = state.player.choose_set(|set| set.kind = kind).map_err(cause);
        state.report(outcome);
        state.tab = Tab::Structure;
    })
}

fn size_switch(state: &State) -> Html {
    let (symbol, name) =
        if state.is_dock_tall { ("↓", "Shrink the views") } else { ("↑", "Enlarge the views") };
    icon(symbol, name, true, |state| state.is_dock_tall ^= true)
}

fn other_view(state: &State) -> Html {
    let look = &state.look;
    let size = size::size_stamp(state);
    match state.tab {
        Tab::Structure => Html::default(),
        Tab::Script => cached((state.version(), state.lights(), look.revealed), script::view),
        Tab::Output => cached((state.version(), &look.file), script::output::view),
        Tab::Setup => setup::view(state),
        Tab::Routes => cached(
            (
                state.edition,
                routes::stamp(state),
                look.destination,
                look.router,
                look.settled,
                &look.selection,
            ),
            routes::view,
        ),
        Tab::Compare => compare::view(state),
        Tab::Sequence => cached(
            (state.version(), size, state.is_sequence_by_time, state.sequence_steps),
            sequence::view,
        ),
        Tab::Plots => cached((state.edition, plots::stamp(state), size), plots::view),
        Tab::Tasks => tasks::view(state),
        Tab::Experiment => experiment::view(state),
        Tab::RealTime => real_time::view(state),
        Tab::Trace => cached((state.version(), look.export.is_some()), trace::view),
    }
}
