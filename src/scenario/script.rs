//! An ns-2 script as a scenario has it.

use super::check::{Checked, require};
use super::units::Seconds;
use super::{MAX_INPUT_BYTES, ModelSpec, Scenario, Spec, field_default, is_default};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ScriptSpec {
    /// What the script sees as `argv0`.
    #[serde(default = "default_name", skip_serializing_if = "is_default_name")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub arguments: Vec<String>,
    /// Its standard input.
    #[serde(default, skip_serializing_if = "is_default")]
    pub input: String,
    #[serde(rename = "lines", serialize_with = "as_lines", deserialize_with = "from_lines")]
    pub text: String,
    /// Files that it may read or source, by name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub files: BTreeMap<String, String>,
    /// Where nodes have been dragged to, by number.
    #[serde(default, skip_serializing_if = "is_default")]
    pub places: BTreeMap<u32, (f64, f64)>,
}

field_default!(default_name, is_default_name: String = "script.tcl".to_owned());

/// With no byte-order mark, and one kind of line end.
pub(super) fn plain_lines(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

pub(super) fn as_lines<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(text.split('\n'))
}

pub(super) fn from_lines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Ok(Vec::<String>::deserialize(deserializer)?.join("\n"))
}

impl Scenario {
    pub fn of_script(name: &str, text: &str) -> Scenario {
        let text = plain_lines(text);
        let (arguments, input, files, places) = Default::default();
        let name: String = name.chars().take(200).collect();
        let script = ScriptSpec { name: name.clone(), arguments, input, text, files, places };
        let title = name.rsplit(['/', '\\']).next().unwrap_or_default();
        let mut scenario = Scenario::new(title, ModelSpec::Script(script));
        scenario.playback.speed = 0.05;
        scenario
    }

    pub fn new_script() -> Scenario {
        Scenario { title: "My script".to_owned(), ..Scenario::of_script(&default_name(), "") }
    }
}

impl Spec for ScriptSpec {
    fn check(&self) -> Checked {
        let texts =
            [&self.text, &self.input].into_iter().chain(&self.arguments).chain(self.files.values());
        require(
            texts.map(String::len).sum::<usize>() <= MAX_INPUT_BYTES,
            || "script".to_owned(),
            "with its files, it is larger than the limit of 16 MB",
        )?;
        let is_near = |&(x, y): &(f64, f64)| x.abs().max(y.abs()) <= 1e7;
        require(
            self.places.values().all(is_near),
            || "script.places".to_owned(),
            "x and y must be within ±10,000,000",
        )
    }

    /// The script ends its own run.
    fn duration(&self) -> Option<&Seconds> {
        None
    }

    fn set_duration(&mut self, _: Option<Seconds>) {}

    /// Its plots say, once it has started.
    fn likely_length(&self) -> Option<f64> {
        Some(0.0)
    }

    fn usual_bucket_width(&self) -> Seconds {
        Seconds::of(2.0, "ms")
    }

    fn forget_appearance(&mut self, _: bool) {
        self.places.clear();
    }
}
