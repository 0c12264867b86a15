//! The files in `assignments/`, built in.

macro_rules! files {
    ($($name:literal),+) => {
        [$(($name, include_str!(concat!("../../../assignments/", $name, ".json")))),+]
    };
}

/// Each with its name.
pub const ASSIGNMENTS: [(&str, &str); 5] =
    files!["second-pump", "help-desk", "staff-the-clinic", "reorder-rule", "failing-link"];
