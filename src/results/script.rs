use super::NetworkResults;
use serde::Serialize;

/// An ns-2 script's network, and how the script itself fared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScriptResults {
    /// The network that it built.
    #[serde(flatten)]
    pub network: NetworkResults,
    /// The script itself.
    pub script: ScriptOutcome,
}

/// A script's status, files and warnings.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScriptOutcome {
    /// What it gave to `exit`, or 1 after an error; `None` while it runs.
    pub status: Option<i32>,
    /// The names of the files that it has written.
    pub files: Vec<String>,
    /// In the order of their lines.
    pub warnings: Vec<Warning>,
}

/// Something that a script's author should know.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The line that it is about, if any.
    pub line: Option<u32>,
    /// A sentence or two.
    pub text: String,
}
