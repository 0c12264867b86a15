//! A panel's name, which is also the way to its other views.

use super::catalogue::{purpose, title};
use crate::scenario::{ModelSpec, RoutingSpec};
use crate::ui::actions::arranging;
use crate::ui::state::{Area, Menu, Panel, State, View};
use crate::ui::store::on;
use crate::ui::views::script;
use crate::ui::widgets::{button, check, menu};
use yew::prelude::*;

/// A narrower panel has no room for tabs.
const LEAST_FOR_TABS: f64 = 720.0;

pub fn view(state: &State, panel: Panel, current: View) -> Html {
    let all = |state: &State| all_views(state, panel, current);
    let tabs = tabs(state, panel, current);
    if tabs.len() < 2 {
        return html! {
            <>
                { menu(state, Menu::Views(panel), title(state, current), "chooser titled", all) }
                if current == View::Script { { script::badge(state) } }
            </>
        };
    }
    let tab = |view: View| {
        html! {
            <button
                type="button"
                role="tab"
                key={view as usize}
                aria-selected={(view == current).to_string()}
                tabindex={if view == current { "0" } else { "-1" }}
                onclick={on(move |state, _| arranging::choose(state, view, panel))}
            >
                { title(state, view) }
            </button>
        }
    };
    html! {
        <>
            <div role="tablist">{ for tabs.into_iter().map(tab) }</div>
            { menu(state, Menu::Views(panel), "More views", "chooser", all) }
        </>
    }
}

/// The views that are most often wanted here, and the one on show.
fn tabs(state: &State, panel: Panel, current: View) -> Vec<View> {
    use View::{
        Compare, Experiment, Graph, Model, Output, Plots, Routes, Statistics, Steps, Structure,
        Tasks,
    };
    let arrangement = state.layout.current();
    // A program's main panel has no tools beside its tabs.
    let is_bare = panel == Panel::Main
        && matches!(current, Model | Statistics)
        && state.scenario().program().is_some();
    if state.layout.size(Area::Panel(panel)).0 < LEAST_FOR_TABS / if is_bare { 2.0 } else { 1.0 }
        || arrangement != state.layout.own
    {
        return Vec::new();
    }
    let usual: &[View] = match (panel, &state.scenario().model) {
        (Panel::Main, ModelSpec::Cellular(_)) => &[Model, Tasks, Experiment],
        (Panel::Main, ModelSpec::Program(_)) => &[Model, Statistics],
        (Panel::Left | Panel::Main | Panel::Side, _) => &[],
        (Panel::Bottom, ModelSpec::Program(_)) => &[Graph, Steps, Structure],
        (Panel::Bottom, ModelSpec::Network(spec))
            if spec.routing.protocols != RoutingSpec::default().protocols =>
        {
            &[Routes, Compare, Structure]
        }
        (Panel::Bottom, ModelSpec::Script(_)) => &[Structure, Output, Plots],
        (Panel::Bottom, ModelSpec::Queue(_)) => &[Structure, Steps, Experiment],
        (Panel::Bottom, ModelSpec::Queues(_)) => {
            &[View::Results, View::Customers, Plots, Experiment, Structure]
        }
        (Panel::Bottom, ModelSpec::Network(_) | ModelSpec::List(_) | ModelSpec::Cellular(_)) => {
            &[Structure, Steps]
        }
    };
    let is_free = |view: &View| *view == current || arrangement.panel_of(*view).is_none();
    usual
        .iter()
        .copied()
        .filter(is_free)
        .chain((!usual.contains(&current)).then_some(current))
        .collect()
}

fn all_views(state: &State, panel: Panel, current: View) -> Html {
    let item = |view: View| {
        html! {
            <button
                type="button"
                class="item"
                aria-pressed={(view == current).to_string()}
                onclick={on(move |state, _| arranging::choose(state, view, panel))}
            >
                <span>{ title(state, view) }</span>
                <small>{ purpose(view) }</small>
            </button>
        }
    };
    let switch = |(panel, label): (Panel, &str)| {
        check(label, state.layout.current().view_in(panel).is_some(), move |state, _| {
            arranging::toggle_panel(state, panel);
            Ok(())
        })
    };
    html! {
        <>
            <div class="choices">{ for state.scenario().views().into_iter().map(item) }</div>
            <div class="inline-form">
                <span class="dim">{ "More panels:" }</span>
                { for [(Panel::Left, "left"), (Panel::Side, "right"), (Panel::Bottom, "below")].map(switch) }
                { button("Reset the panels", "small pushed", arranging::reset) }
            </div>
        </>
    }
}
