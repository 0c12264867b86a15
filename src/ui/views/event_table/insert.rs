//! The form under + Event, which schedules an event of the user's own.

use crate::scenario::ActionKind;
use crate::scenario::units::{Seconds, parse_whole};
use crate::ui::state::{State, as_sentence};
use crate::ui::store::update;
use crate::ui::widgets::{hint, optional};
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct InsertProps {
    pub now: String,
    pub unit: &'static str,
}

#[function_component]
pub fn InsertForm(props: &InsertProps) -> Html {
    let inputs = [use_node_ref(), use_node_ref(), use_node_ref()];
    let error = use_state(|| None::<String>);
    // Not a form's own submission, which a sandboxed frame forbids.
    let submit = {
        let (inputs, error) = (inputs.clone(), error.clone());
        Callback::from(move |()| {
            let [at, priority, label] = inputs.each_ref().map(|input| {
                input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default()
            });
            error.set(update(|state| insert(state, &at, &priority, &label)).err());
        })
    };
    let onkeydown =
        submit.filter_reform(|event: KeyboardEvent| (event.key() == "Enter").then_some(()));
    let onkeydown = Callback::from(move |event| _ = onkeydown.emit(event));
    let input = |label: &'static str, index: usize, placeholder: String| {
        html! {
            <div class="field">
                <label>
                    <span>{ label }</span>
                    <input
                        type="text"
                        ref={inputs[index].clone()}
                        {placeholder}
                        onkeydown={onkeydown.clone()}
                    />
                </label>
            </div>
        }
    };
    html! {
        <div class="form">
            { input("Time", 0, format!("now: {} {}", props.now, props.unit)) }
            { input("Priority", 1, "0".to_owned()) }
            { input("Label", 2, "My event".to_owned()) }
            if let Some(error) = &*error {
                <p class="refusal" role="alert">{ as_sentence(error) }</p>
            }
            <button
                type="button"
                class="primary"
                onclick={submit.reform(|_| ())}
            >
                { "Schedule it" }
            </button>
            { hint("It does nothing but fire. Click it later to cancel it or change its priority.") }
        </div>
    }
}

fn insert(state: &mut State, at: &str, priority: &str, label: &str) -> Result<(), String> {
    let unit = if state.player.time_format().clock.is_some() { "" } else { "s" };
    let now = Seconds::of(state.player.position().time.seconds(), unit);
    let at = optional(at, |text| state.time_in(text))?.unwrap_or(now);
    let priority = optional(priority, parse_whole)?.unwrap_or(0);
    let label =
        Some(label.trim()).filter(|label| !label.is_empty()).unwrap_or("My event").to_owned();
    state.act(ActionKind::Insert { at, priority, label })?;
    state.menu = None;
    Ok(())
}
