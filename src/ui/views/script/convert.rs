//! The menu that turns a network into a script, or a script into a network.

use crate::player::Conversion;
use crate::scenario::Position;
use crate::ui::state::{Menu, State};
use crate::ui::widgets::button;
use crate::ui::{actions::documents, browser};
use yew::prelude::*;

/// For the File menu.
pub fn item(state: &State) -> Html {
    match (state.spec(), state.scenario().script()) {
        (Some(_), _) => button("Convert to an ns-2 script", "item", convert),
        (_, Some(_)) => button("Convert to a network that you can edit", "item", convert),
        _ => Html::default(),
    }
}

fn convert(state: &mut State) {
    state.menu = Some(Menu::Convert);
    state.look.conversion = Some(match state.scenario().script() {
        Some(_) => Conversion::to_network(state.scenario(), None),
        None => Conversion::to_script(state.scenario()),
    });
}

pub fn panel(state: &State) -> Html {
    let conversion = match &state.look.conversion {
        Some(Ok(conversion)) => conversion,
        Some(Err(problem)) => return html! { <p role="alert">{ problem.to_string() }</p> },
        None => return Html::default(),
    };
    let is_script = conversion.scenario.script().is_some();
    let Some((verdict, notes)) = conversion.notes.split_last() else { return Html::default() };
    let heading = if is_script {
        "This network, as a script that ns-2 runs"
    } else {
        "This script, as a network that you can edit"
    };
    html! {
        <>
            <p><b>{ heading }</b></p>
            <p class={if conversion.is_exact { "good" } else { "warn" }} role="status">
                { verdict }
            </p>
            { for notes.iter().map(|note| html! { <p class="hint">{ note }</p> }) }
            <div class="actions">
                if is_script { { button("Download the script", "primary", download) } }
                { button("Open it here", if is_script { "" } else { "primary" }, open) }
            </div>
        </>
    }
}

fn download(state: &mut State) {
    if let Some(script) =
        state.look.conversion.iter().flatten().find_map(|conversion| conversion.scenario.script())
    {
        browser::download(&state.scenario().title, "tcl", "text/plain", &script.text);
    }
}

fn open(state: &mut State) {
    if let Some(Ok(conversion)) = state.look.conversion.take() {
        let opened = documents::open(state, conversion.scenario, Position::default());
        documents::tell(state, "it", opened);
    }
}
