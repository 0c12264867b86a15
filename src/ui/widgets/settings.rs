//! Form controls for a model's settings, each named by its path in the file.

use super::field::{check, choice, field};
use crate::scenario::setting::{pointer, text_of, value_of, values_of};
use crate::ui::state::{State, cause};
use serde_json::Value;
use yew::prelude::*;

/// The fields of `cellular`, or of a part of it.
pub struct Settings {
    part: &'static str,
    values: Value,
}

pub fn set(state: &mut State, path: &str, value: &Value) -> Result<(), String> {
    let changed = state.scenario().with_setting(path, value).map_err(cause)?;
    state.edit(&|scenario| scenario.model.clone_from(&changed.model))
}

impl Settings {
    pub fn of(part: &'static str, spec: &impl serde::Serialize) -> Settings {
        Settings { part, values: serde_json::json!(spec) }
    }

    fn get(&self, name: &str) -> (String, &Value) {
        (
            format!("{}.{name}", self.part),
            self.values.pointer(&pointer(name)).unwrap_or(&Value::Null),
        )
    }

    /// A tick box or a line of text for each label and name, as its value requires.
    pub fn show(&self, fields: &[(&str, &str)]) -> Html {
        let control = |&(label, name): &(&str, &str)| match self.get(name) {
            (path, Value::Bool(is_on)) => {
                check(label, *is_on, move |state, is_on| set(state, &path, &is_on.into()))
            }
            (path, value) => {
                let is_list = value.is_array();
                let commit = move |state: &mut State, text: &str| {
                    set(
                        state,
                        &path,
                        &if is_list { values_of(text).into() } else { value_of(text) },
                    )
                };
                field(label, text_of(value), commit)
                    .placeholder(if is_list { "none" } else { "" })
                    .show()
            }
        };
        fields.iter().map(control).collect()
    }

    /// Each option is a label and its value.
    pub fn choose(&self, label: &str, name: &str, options: &'static [(&str, &str)]) -> Html {
        let (path, value) = self.get(name);
        let current = options.iter().position(|option| value == option.1).unwrap_or(0);
        let labels = options.iter().map(|option| option.0.to_owned()).collect();
        choice(label, "", labels, current, move |state, index| {
            set(state, &path, &options[index].1.into())
        })
    }
}
