//! The awk program that is kept with a network or a script, to run on what it writes.

use super::defaults::is_default;
use super::script::{as_lines, from_lines};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct AwkSpec {
    /// The file of a script that it reads. Without one, it reads the run's trace.
    #[serde(default, skip_serializing_if = "is_default")]
    pub file: Option<String>,
    #[serde(rename = "lines", serialize_with = "as_lines", deserialize_with = "from_lines")]
    pub text: String,
}
