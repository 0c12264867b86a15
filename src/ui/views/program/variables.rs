//! A program's state: each variable with what has just changed, its parameters, and a plot over time.

use crate::models::format::{count, number};
use crate::program::{Effect, Program, Trace, Value, Variable};
use crate::scenario::units::parse_number;
use crate::ui::state::{State, View};
use crate::ui::store::on;
use crate::ui::widgets::{charts, drawing, empty, field, scrolling, table_head};
use yew::prelude::*;

const MAX_ROWS: usize = 100;

pub fn view(state: &State) -> Html {
    let Some(program) = state.player.program() else { return Html::default() };
    let (constants, variables): (Vec<_>, Vec<_>) =
        program.variables().take(MAX_ROWS).partition(|it| it.0.is_constant);
    if constants.is_empty() && variables.is_empty() {
        return empty(
            "There is no state yet. Each let at the top level of the code adds a variable here.",
        );
    }
    let plotted = plotted(state, program);
    let table = html! {
        <table class="facts">
            { table_head(&["Variable", "Now", "Mean over time"]) }
            <tbody>
                { for variables.iter().map(|(it, value)| row(state, program, &it.name, value, plotted)) }
                { for constants.iter().map(|(it, value)| constant(it, value)) }
            </tbody>
        </table>
    };
    html! {
        <div class="variables">
            { scrolling("The variables", "", table) }
            { plotted.map(|name| plot(state, program, name)) }
        </div>
    }
}

/// The one that was chosen, or else the first that has a mean.
fn plotted<'a>(state: &'a State, program: &'a Program) -> Option<&'a str> {
    let names = program.outline().variables.iter().map(|it| &*it.name);
    state
        .look
        .plotted
        .as_deref()
        .into_iter()
        .chain(names)
        .find(|name| program.world.average_of(name).is_some())
}

fn row(state: &State, program: &Program, name: &str, value: &Value, plotted: Option<&str>) -> Html {
    let trace = super::step::latest(state);
    let before =
        trace.and_then(|trace| trace.before.iter().find(|it| it.0 == name)).map(|it| &it.1);
    let before = before
        .filter(|&old| old != value || matches!(value, Value::Array(..)) || !value.is_complete());
    let (average, is_array) = (program.world.average_of(name), matches!(value, Value::Array(..)));
    let mean = average.and_then(|average| average.mean(state.player.position().time.seconds()));
    let mean = mean.map_or("–".to_owned(), |mean| {
        format!("{}{}", number(mean), if is_array { " long" } else { "" })
    });
    let chosen = name.to_owned();
    let onclick = on(move |state, _| state.look.plotted = Some(chosen.clone()));
    html! {
        <tr key={name} class={classes!(before.map(|_| "changed"))}>
            <td>
                if average.is_some() {
                    <button
                        type="button"
                        class="plain"
                        title="Plot it over time"
                        aria-pressed={(plotted == Some(name)).to_string()}
                        {onclick}
                    >
                        { name }
                    </button>
                } else {
                    <code>{ name }</code>
                }
            </td>
            <td>
                if let Value::Array(length, items) = value {
                    { queue(name, *length, items, before.zip(trace)) }
                } else {
                    if let Some(old) = before.filter(|&old| old != value) {
                        <del>{ old.brief(60) }</del>
                        { " " }
                    }
                    <code>
                        { value.brief(200) }
                    </code>
                }
            </td>
            <td>{ mean }</td>
        </tr>
    }
}

/// Its front is on the left. What has just been taken out is struck through.
fn queue(name: &str, length: usize, items: &[Value], change: Option<(&Value, &Trace)>) -> Html {
    let old: &[Value] = if let Some((Value::Array(_, old), _)) = change { old } else { &[] };
    let effects = || change.iter().flat_map(|(_, trace)| &trace.effects).map(|it| &it.1);
    let taken = effects().filter_map(|effect| match effect {
        Effect::Took(from, value) if from == name => Some(value),
        _ => None,
    });
    let added =
        effects().filter(|effect| matches!(effect, Effect::Added(to, _) if to == name)).count();
    let is_shifted = added > 0 || taken.clone().next().is_some();
    let item = |(place, item): (usize, &Value)| {
        let is_new = change.is_some()
            && if is_shifted {
                !old.contains(item) && place + added >= length
            } else {
                old.get(place) != Some(item)
            };
        html! { <code class={classes!(is_new.then_some("new"))}>{ item.brief(60) }</code> }
    };
    html! {
        <div class="items">
            { for taken.take(3).map(|item| html! { <del>{ item.brief(60) }</del> }) }
            { for items.iter().enumerate().map(item) }
            if length == 0 { <small>{ "empty" }</small> }
            if length > items.len() {
                <small>{ format!("and {} more", count((length - items.len()) as u64)) }</small>
            }
        </div>
    }
}

fn constant(variable: &Variable, value: &Value) -> Html {
    let (name, own) = (variable.name.clone(), variable.number);
    let commit = move |state: &mut State, text: &str| {
        let value =
            crate::ui::widgets::optional(text, parse_number)?.filter(|&value| Some(value) != own);
        state.edit(&|scenario| {
            if let Some(spec) = scenario.program_mut() {
                spec.set.remove(&name);
                spec.set.extend(value.map(|value| (name.clone(), value)));
            }
        })
    };
    html! {
        <tr key={&*variable.name}>
            <td><code>{ &variable.name }</code></td>
            <td colspan="2">
                if let Some(number) = value.number().filter(|_| variable.is_numeric) {
                    { field(&variable.name, number, commit).class("bare").show() }
                } else {
                    <code>{ value.brief(200) }</code>
                }
            </td>
        </tr>
    }
}

fn plot(state: &State, program: &Program, name: &str) -> Html {
    let Some(average) = program.world.average_of(name) else { return Html::default() };
    let (now, format) = (state.player.position().time.seconds(), state.player.time_format());
    let is_array =
        program.variables().any(|(it, value)| it.name == name && matches!(value, Value::Array(..)));
    let (area, time) = average.totals(now);
    let sum = average.mean(now).map(|_| format!(" = {} ÷ {}", number(area), number(time)));
    html! {
        <>
            <p class="hint">
                if is_array { { "Length of " } }
                <b>{ name }</b>
                { format!(". Mean = shaded area ÷ time{}.", sum.unwrap_or_default()) }
                if average.is_thinned() { { " Each step here averages many changes." } }
            </p>
            { drawing(View::Model, "", charts::area(name, average, now, format, state.room(View::Model))) }
        </>
    }
}
