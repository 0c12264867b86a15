//! The panel under Share link: the link, its QR code, and the snippet that embeds it.

use crate::scenario::link;
use crate::ui::state::State;
use crate::ui::widgets::{button, cached, hint};
use crate::ui::{actions::documents, browser};
use qrcodegen::{QrCode, QrCodeEcc};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The blank border that a scanner needs, in modules.
const QUIET_ZONE: i32 = 4;

pub fn view(state: &State) -> Html {
    let (link, is_copied) = &state.shared;
    let what = match state.scenario().assignment.as_ref().map(|it| it.student.trim()) {
        _ if state.lab.is_open => "this set-up of the lab",
        _ if state.course.attempt.is_some() => "this card of the lesson",
        _ if state.look.is_setting => "the assignment as you have set it. Give it to your class",
        Some(name) if !name.is_empty() => "your work, with your name. Send it to your teacher",
        _ => "this scenario at this very event",
    };
    let status = match is_copied {
        Some(true) => format!("Copied. The link opens {what}."),
        Some(false) => {
            format!("The browser did not let the page copy it. Copy it from here: it opens {what}.")
        }
        None => format!("The link opens {what}."),
    };
    let text_box = |label: &'static str, value: String| {
        let onfocus = Callback::from(|event: FocusEvent| {
            event.target_unchecked_into::<HtmlInputElement>().select()
        });
        html! { <input type="text" readonly=true aria-label={label} {value} {onfocus} /> }
    };
    html! {
        <>
            <p role="status"><b>{ status }</b></p>
            { text_box("The link", link.clone()) }
            if let Some(caveat) = link::caveat(link) {
                { hint(caveat) }
                if !state.lab.is_open && state.course.attempt.is_none() {
                    { button("Save the scenario file", "", |state| documents::download(state)) }
                }
            }
            { cached(link, qr_code) }
            if !state.lab.is_open && state.scenario().assignment.as_ref().is_none_or(|it| it.student.is_empty()) {
                <h3>
                    { "Embed it in a course page" }
                    { button("Copy the snippet", "small", copy_snippet) }
                </h3>
                { text_box("The snippet", snippet(link)) }
            }
        </>
    }
}

/// The browser has already escaped any quote in the address.
fn snippet(link: &str) -> String {
    format!(
        r#"<iframe src="{}" title="Tickscope" width="100%" height="520" style="border:0"></iframe>"#,
        link.replacen('#', "?embed#", 1)
    )
}

fn copy_snippet(state: &mut State) {
    let text = snippet(&state.shared.0);
    wasm_bindgen_futures::spawn_local(async move {
        let words = if browser::copy(&text).await {
            "The snippet is copied."
        } else {
            "The browser did not let the page copy it. Copy it from its box."
        };
        crate::ui::store::update(|state| state.notify(words.to_owned()));
    });
}

fn qr_code(state: &State) -> Html {
    let Ok(code) = QrCode::encode_text(&state.shared.0, QrCodeEcc::Low) else {
        return hint(
            "This link is too long for a QR code. Put the scenario's file on a web site, and share this page's address followed by “?open=” and the file's.",
        );
    };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let path: String = modules
        .filter(|&(x, y)| code.get_module(x, y))
        .map(|(x, y)| format!("M{x} {y}h1v1h-1z"))
        .collect();
    let side = code.size() + 2 * QUIET_ZONE;
    html! {
        <svg
            class="qr"
            role="img"
            aria-label="QR code"
            viewBox={format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}")}
        >
            <path d={path} />
        </svg>
    }
}
