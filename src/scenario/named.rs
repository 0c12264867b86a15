//! The kernel's choices, by the words that files and flags have for them.

use crate::kernel::{CalendarPolicy, SetKind};
use serde::{Deserialize, Deserializer, Serializer, de::Error};

pub trait Named: Copy + PartialEq + 'static {
    const CHOICES: &[Self];

    fn word(self) -> String;

    fn from_word(word: &str) -> Option<Self> {
        Self::CHOICES.iter().copied().find(|choice| choice.word() == word)
    }

    fn words() -> Vec<String> {
        Self::CHOICES.iter().map(|choice| choice.word()).collect()
    }
}

impl Named for SetKind {
    const CHOICES: &[SetKind] = SetKind::ALL;

    fn word(self) -> String {
        self.name().to_ascii_lowercase()
    }
}

impl Named for CalendarPolicy {
    const CHOICES: &[Self] = &[Self::Fixed, Self::Brown, Self::SelfTuning];

    fn word(self) -> String {
        match self {
            Self::Fixed => "fixed",
            Self::Brown => "brown",
            Self::SelfTuning => "self-tuning",
        }
        .to_owned()
    }
}

// These serve `#[serde(with = "named")]`.

pub fn serialize<T: Named, S: Serializer>(choice: &T, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&choice.word())
}

pub fn deserialize<'de, T: Named, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let word = String::deserialize(deserializer)?;
    T::from_word(&word).ok_or_else(|| {
        let known = T::words().join("`, `");
        D::Error::custom(format!("unknown choice `{word}`, expected one of `{known}`"))
    })
}

#[cfg(feature = "schema")]
pub fn schema<T: Named>(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
    schemars::json_schema!({ "type": "string", "enum": T::words() })
}
