//! Small parts that many views use.

mod cached;
mod field;
mod settings;

pub use cached::cached;
pub use field::{check, choice, field, optional};
pub use settings::{Settings, set};

use crate::player::view::{plots::Plot, svg};
use crate::player::{Category, EventFacts, lessons::glossary};
use crate::ui::actions::picture::{self, Format};
use crate::ui::state::{Menu, Selection, State};
use crate::ui::store::on;
use std::rc::Rc;
use yew::prelude::*;

pub fn button(label: &str, class: &'static str, action: impl Fn(&mut State) + 'static) -> Html {
    plain_button(label, class, None, true, on(move |state, _| action(state)))
}

/// A button whose label is a symbol, and which therefore needs a name.
pub fn icon(
    symbol: &str,
    name: &str,
    is_enabled: bool,
    action: impl Fn(&mut State) + 'static,
) -> Html {
    plain_button(
        symbol,
        "icon",
        Some(name.to_owned()),
        is_enabled,
        on(move |state, _| action(state)),
    )
}

fn plain_button(
    label: &str,
    class: &'static str,
    name: Option<String>,
    is_enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! {
        <button
            type="button"
            {class}
            title={name.clone()}
            aria-label={name}
            disabled={!is_enabled}
            {onclick}
        >
            { label }
        </button>
    }
}

/// A button that looks like text.
pub fn text_button(label: &str, action: impl Fn(&mut State) + 'static) -> Html {
    button(label, "plain", action)
}

/// Lets a keyboard jump to the first thing that matches `selector`.
pub fn skip_link(label: &str, selector: &'static str) -> Html {
    let onclick = move |_| crate::ui::browser::focus_soon(selector);
    html! { <button type="button" class="skip" {onclick}>{ label }</button> }
}

/// Lines of output, which scroll.
pub fn log(name: &str, class: Option<&'static str>, text: &str) -> Html {
    html! {
        <div
            class={classes!("trace", class)}
            tabindex="0"
            role="log"
            aria-live="off"
            aria-label={name.to_owned()}
        >
            <pre>{ text }</pre>
        </div>
    }
}

/// A row of buttons, of which one is pressed.
pub fn segments<T: Copy + PartialEq + 'static>(
    name: &'static str,
    options: &[(T, &'static str)],
    current: T,
    choose: impl Fn(&mut State, T) + Copy + 'static,
) -> Html {
    let segment = |&(value, label): &(T, &'static str)| {
        pressable(label, value == current, on(move |state, _| choose(state, value)))
    };
    html! {
        <div class="segments" role="group" aria-label={name}>
            { for options.iter().map(segment) }
        </div>
    }
}

pub fn pressable(label: &str, is_pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" aria-pressed={is_pressed.to_string()} {onclick}>{ label }</button>
    }
}

/// A button that opens a panel beneath it. `class` places the panel.
pub fn menu(
    state: &State,
    which: Menu,
    label: &str,
    class: &'static str,
    panel: impl FnOnce(&State) -> Html,
) -> Html {
    opener(which, label, class, (state.menu == Some(which)).then(|| panel(state)))
}

fn opener(which: Menu, label: &str, class: &'static str, panel: Option<Html>) -> Html {
    let onclick = on(move |state, _| state.menu = (state.menu != Some(which)).then_some(which));
    html! {
        <div class={classes!("menu", class)}>
            <button
                type="button"
                class="opener"
                aria-expanded={panel.is_some().to_string()}
                {onclick}
            >
                <span>{ label }</span>
            </button>
            if let Some(panel) = panel {
                <div class="panel"><h2 class="unseen">{ label }</h2>{ panel }</div>
            }
        </div>
    }
}

pub fn category_class(category: Category) -> &'static str {
    match category {
        Category::Data => "data",
        Category::Routing => "routing",
        Category::Timer => "timer",
        Category::AtEvent => "at-event",
        Category::LinkFree => "link-free",
    }
}

pub fn glyph(category: Category) -> Html {
    html! { <i class={classes!("glyph", category_class(category))} /> }
}

pub fn select_event(id: u64) -> Callback<MouseEvent> {
    on(move |state, _| state.look.selection = Selection::Event(id))
}

/// An event's number, which lights it up elsewhere and opens it on a click.
pub fn tag(state: &State, event: &EventFacts, class: &'static str) -> Html {
    html! {
        <button
            type="button"
            class={classes!("tag", class, state.is_lit(event.id).then_some("lit"))}
            data-event={event.id.to_string()}
            title={event.text.clone()}
            onclick={select_event(event.id)}
        >
            { format!("#{}", event.id) }
        </button>
    }
}

/// Text in which each term of the glossary shows its definition when pointed at or focused.
pub fn defined(text: &str) -> Html {
    let piece = |(words, definition): (&str, Option<&'static str>)| match definition {
        Some(it) => {
            html! {
                <span class="term" tabindex="0" aria-description={it} data-definition={it}>
                    { words }
                </span>
            }
        }
        None => html! { { words } },
    };
    glossary::pieces(text).into_iter().map(piece).collect()
}

pub fn hint(text: &str) -> Html {
    html! { <p class="hint">{ text }</p> }
}

pub fn empty(text: &str) -> Html {
    html! { <p class="empty">{ text }</p> }
}

pub fn table_head(headings: &[&str]) -> Html {
    let cell =
        |&heading: &&str| html! { if heading.is_empty() { <td /> } else { <th>{ heading }</th> } };
    html! { <thead><tr>{ for headings.iter().map(cell) }</tr></thead> }
}

/// A table of plain text. The row `chosen` stands out.
pub fn table(headings: &[&str], rows: Vec<Vec<String>>, chosen: Option<usize>) -> Html {
    let row = |(index, cells): (usize, Vec<String>)| {
        let cells = cells.into_iter().map(|cell| html! { <td>{ cell }</td> });
        html! {
            <tr class={classes!((chosen == Some(index)).then_some("chosen"))}>{ for cells }</tr>
        }
    };
    html! {
        <table class="facts">
            { table_head(headings) }
            <tbody>{ for rows.into_iter().enumerate().map(row) }</tbody>
        </table>
    }
}

/// The plots side by side if they fit in `width`, and else one under another.
pub fn plots(plots: &[Plot], width: f64, height: f64) -> Html {
    let each = width / plots.len() as f64 - 8.0;
    let each = if each < 300.0 { width } else { each }.floor();
    // The picture escapes all text that users can choose.
    let picture = |plot| {
        Html::from_html_unchecked(svg::draw(std::slice::from_ref(plot), each, height).into())
    };
    let kept: Rc<[Plot]> = plots.into();
    let save = |(label, format): (&str, Format)| {
        let plots = kept.clone();
        button(label, "quiet", move |state| {
            picture::save(
                state,
                svg::draw(&plots, 640.0, 380.0),
                (640.0 * plots.len() as f64, 380.0),
                format,
            )
        })
    };
    html! {
        <div class="plots">
            { for plots.iter().map(|plot| html! { <div style={format!("width:{each}px")}>{ picture(plot) }</div> }) }
            <span class="saves">
                { for [("SVG", Format::Svg), ("PNG", Format::Png)].map(save) }
            </span>
        </div>
    }
}
