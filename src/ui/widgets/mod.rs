//! Small parts that many views use.

mod cached;
pub mod charts;
mod colours;
mod field;
mod gauge;
mod plots;
mod settings;
mod tiles;

pub use cached::{cached, cached_at_any_size};
pub use colours::colour_of;
pub use field::{check, choice, field, optional};
pub use gauge::{drawing, gauge, rem};
pub use plots::{plots, save_buttons};
pub use settings::{Settings, set};
pub use tiles::{Tile, tile_rows, tiles, tiles_above};

use crate::player::{Category, EventFacts, glossary};
use crate::ui::state::{Menu, Selection, State};
use crate::ui::store::on;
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

/// The same with a drawn symbol: the path of a pen on a grid of 16 by 16.
pub fn drawn_icon(
    path: &'static str,
    name: &str,
    is_enabled: bool,
    action: impl Fn(&mut State) + 'static,
) -> Html {
    html! {
        <button
            type="button"
            class="icon"
            title={name.to_owned()}
            aria-label={name.to_owned()}
            disabled={!is_enabled}
            onclick={on(move |state, _| action(state))}
        >
            <svg viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>
        </button>
    }
}

/// Settings that stay out of the way until they are wanted.
pub fn folded(title: &str, is_open: bool, content: Html) -> Html {
    html! {
        <details open={is_open}>
            <summary>{ title }</summary>
            <div class="form">{ content }</div>
        </details>
    }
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

/// The same where the panel may be that of a menu within this one.
pub fn opener(which: Menu, label: &str, class: &'static str, panel: Option<Html>) -> Html {
    let is_open = panel.is_some();
    let onclick = on(move |state, _| state.menu = (!is_open).then_some(which));
    html! {
        <div class={classes!("menu", class, is_open.then_some("open"))}>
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

/// A lesson's words. `**` marks what stands out, and `` ` `` marks code. There is no other markup.
pub fn rich(text: &str) -> Html {
    let words = |(text, is_strong): (&str, bool)| {
        if is_strong {
            html! { <b>{ text }</b> }
        } else {
            defined(text)
        }
    };
    let piece = |(text, is_code): (&str, bool)| match is_code {
        true => html! { <code>{ text }</code> },
        false => text.split("**").zip([false, true].into_iter().cycle()).map(words).collect(),
    };
    text.split('`').zip([false, true].into_iter().cycle()).map(piece).collect()
}

/// A button that asks for files.
pub fn file_button(label: &str, takes_many: bool, take: fn(Vec<web_sys::File>)) -> Html {
    let onchange = move |event: Event| {
        let input: web_sys::HtmlInputElement = event.target_unchecked_into();
        take(crate::ui::browser::files_in(input.files()));
        input.set_value("");
    };
    html! {
        <label class="small file-button">
            { label }
            <input type="file" multiple={takes_many} {onchange} />
        </label>
    }
}

pub fn hint(text: &str) -> Html {
    html! { <p class="hint">{ text }</p> }
}

pub fn empty(text: &str) -> Html {
    html! { <p class="empty">{ text }</p> }
}

/// A region that scrolls, and that a keyboard can therefore reach.
pub fn scrolling(name: &'static str, class: &'static str, content: Html) -> Html {
    html! {
        <div class={classes!("scrolling", class)} tabindex="0" role="group" aria-label={name}>
            { content }
        </div>
    }
}

pub fn table_head(headings: &[impl AsRef<str>]) -> Html {
    let cell =
        |heading: &str| html! { if heading.is_empty() { <td /> } else { <th>{ heading }</th> } };
    html! { <thead><tr>{ for headings.iter().map(AsRef::as_ref).map(cell) }</tr></thead> }
}

/// A table of plain text. The row `chosen` stands out.
pub fn table(headings: &[impl AsRef<str>], rows: Vec<Vec<String>>, chosen: Option<usize>) -> Html {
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

/// It advises only what can be done.
pub fn why_no_events(state: &State) -> &'static str {
    match () {
        () if state.player.position().events > 0 => {
            "No event is left. Step back, or press Reset to run it again."
        }
        () if state.player.is_busy() => "Nothing is scheduled yet.",
        () if state.scenario().script().is_some() => {
            "The script has scheduled nothing. It does that with “$ns at”."
        }
        () if state.scenario().program().is_some() => {
            "The program has scheduled nothing. It does that with after or at."
        }
        () if state.scenario().queues().is_some() => "Nothing is scheduled yet. Add a source.",
        () => "Nothing is scheduled yet. Add an event.",
    }
}
