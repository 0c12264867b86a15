//! Form controls that try a change and, if it is refused, say why right beside it.

use crate::ui::state::{State, as_sentence};
use crate::ui::{browser, browser::keyboard, store::update};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

type Commit<T> = Callback<T, Result<(), String>>;

pub fn field(
    label: &str,
    value: impl ToString,
    commit: impl Fn(&mut State, &str) -> Result<(), String> + 'static,
) -> Field {
    let commit = Callback::from(move |text: String| update(|state| commit(state, &text)));
    Field {
        label: label.to_owned(),
        value: value.to_string(),
        placeholder: "",
        class: "",
        is_command: false,
        preview: None,
        edition: crate::ui::store::read(|state| state.edition),
        commit,
    }
}

/// Reads a field that may be left empty.
pub fn optional<T>(
    text: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    (!text.trim().is_empty()).then(|| parse(text)).transpose()
}

/// A line of text, committed by Enter or by leaving it. Refused text stays, to be mended.
#[derive(Clone, PartialEq, Properties)]
pub struct Field {
    label: String,
    value: String,
    placeholder: &'static str,
    class: &'static str,
    is_command: bool,
    /// Shown beneath it, for the text as it is typed.
    preview: Option<Callback<String, Html>>,
    /// Refused text goes once the scenario has changed in another way, as by Undo.
    edition: u64,
    commit: Commit<String>,
}

impl Field {
    pub fn placeholder(self, placeholder: &'static str) -> Field {
        Field { placeholder, ..self }
    }

    /// `bare` hides the label, `wide` takes a whole row.
    pub fn class(self, class: &'static str) -> Field {
        Field { class, ..self }
    }

    /// It does something rather than holds something, so only Enter or its button commits it.
    pub fn command(self) -> Field {
        Field { is_command: true, ..self }
    }

    pub fn preview(self, preview: fn(String) -> Html) -> Field {
        Field { preview: Some(preview.into()), ..self }
    }

    pub fn show(self) -> Html {
        html! { <TextInput ..self /> }
    }
}

fn labelled(label: &str, class: &'static str, control: Html, error: Option<&str>) -> Html {
    html! {
        <div class={classes!("field", class)}>
            <label><span>{ label }</span>{ control }</label>
            if let Some(error) = error { <p class="refusal" role="alert">{ as_sentence(error) }</p> }
        </div>
    }
}

#[function_component]
fn TextInput(props: &Field) -> Html {
    let (draft, error) = (use_state(|| None::<String>), use_state(|| None::<String>));
    let node = use_node_ref();
    let forget_if = |is_due: bool| {
        let (draft, error) = (draft.clone(), error.clone());
        move || is_due.then(|| (draft.set(None), error.set(None)))
    };
    let (on_value, on_edition) = (forget_if(draft.is_some()), forget_if(error.is_some()));
    use_effect_with(props.value.clone(), move |_| _ = on_value());
    use_effect_with(props.edition, move |_| _ = on_edition());
    let commit = {
        let (draft, error, commit, node) =
            (draft.clone(), error.clone(), props.commit.clone(), node.clone());
        Callback::from(move |()| {
            let outcome = commit.emit(
                node.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default(),
            );
            if outcome.is_ok() {
                draft.set(None);
            }
            error.set(outcome.err());
        })
    };
    let oninput = {
        let draft = draft.clone();
        Callback::from(move |event: InputEvent| {
            draft.set(Some(event.target_unchecked_into::<HtmlInputElement>().value()))
        })
    };
    let onchange = (!props.is_command).then(|| commit.reform(|_: Event| ()));
    let onkeydown = props.is_command.then(|| {
        let commit = commit.clone();
        Callback::from(move |event: KeyboardEvent| {
            if event.key() == "Enter" {
                commit.emit(());
            }
        })
    });
    let control = html! {
        <>
            <input
                ref={node}
                type="text"
                autocomplete="off"
                spellcheck="false"
                placeholder={props.placeholder}
                aria-label={props.label.clone()}
                aria-invalid={error.is_some().to_string()}
                value={(*draft).clone().unwrap_or(props.value.clone())}
                {oninput}
                {onchange}
                {onkeydown}
            />
            if props.is_command {
                <button type="button" onclick={commit.reform(|_| ())}>{ "Go" }</button>
            }
        </>
    };
    let preview =
        props.preview.as_ref().map(|it| it.emit((*draft).clone().unwrap_or(props.value.clone())));
    html! { <>{ labelled(&props.label, props.class, control, error.as_deref()) }{ preview }</> }
}

/// A drop-down list. `commit` gets the index of the option.
pub fn choice(
    label: &str,
    class: &'static str,
    options: Vec<String>,
    current: usize,
    commit: impl Fn(&mut State, usize) -> Result<(), String> + 'static,
) -> Html {
    let commit = Callback::from(move |index| update(|state| commit(state, index)));
    html! { <Choice label={label.to_owned()} {class} {options} {current} {commit} /> }
}

#[derive(PartialEq, Properties)]
struct ChoiceProps {
    label: String,
    class: &'static str,
    options: Vec<String>,
    current: usize,
    commit: Commit<usize>,
}

#[function_component]
fn Choice(props: &ChoiceProps) -> Html {
    let (node, error) = (use_node_ref(), use_state(|| None::<String>));
    // Once a user has chosen, the `selected` attribute has no more say.
    use_effect({
        let (node, current) = (node.clone(), props.current as i32);
        move || {
            if let Some(select) =
                node.cast::<HtmlSelectElement>().filter(|select| select.selected_index() != current)
            {
                select.set_selected_index(current);
            }
        }
    });
    let oninput = {
        let (error, commit) = (error.clone(), props.commit.clone());
        Callback::from(move |event: InputEvent| {
            error.set(
                commit
                    .emit(
                        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0)
                            as usize,
                    )
                    .err(),
            );
            // After a choice by mouse, the arrow keys should step the run again.
            if !keyboard::is_tabbing() {
                browser::blur();
            }
        })
    };
    let options = props.options.iter().map(|option| html! { <option>{ option }</option> });
    let control = html! {
        <select ref={node} aria-label={props.label.clone()} {oninput}>{ for options }</select>
    };
    labelled(&props.label, props.class, control, error.as_deref())
}

pub fn check(
    label: &str,
    is_on: bool,
    commit: impl Fn(&mut State, bool) -> Result<(), String> + 'static,
) -> Html {
    let commit = Callback::from(move |is_on| update(|state| commit(state, is_on)));
    html! { <Check label={label.to_owned()} {is_on} {commit} /> }
}

#[derive(PartialEq, Properties)]
struct CheckProps {
    label: String,
    is_on: bool,
    commit: Commit<bool>,
}

#[function_component]
fn Check(props: &CheckProps) -> Html {
    let error = use_state(|| None::<String>);
    let onclick = {
        let (error, commit, wanted) = (error.clone(), props.commit.clone(), !props.is_on);
        Callback::from(move |_| error.set(commit.emit(wanted).err()))
    };
    labelled(
        &props.label,
        "check",
        html! { <input type="checkbox" checked={props.is_on} {onclick} /> },
        error.as_deref(),
    )
}
