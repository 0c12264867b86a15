//! A teacher's note or question, at one moment of a scenario.

use super::check::{Checked, check_text, require};
use super::{Position, is_default};
use crate::kernel::Time;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct NoteSpec {
    /// Its moment: after this many events, or at this time, whichever comes first.
    pub after: u64,
    pub time: Time,
    pub text: String,
    /// Students predict the next event, and the simulator marks them.
    #[serde(skip_serializing_if = "is_default")]
    pub predict: bool,
    /// If there are any, the text is a question. The first is right; students see them shuffled.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<String>,
    /// Shown once a student has answered.
    #[serde(skip_serializing_if = "is_default")]
    pub reason: String,
}

impl NoteSpec {
    pub fn position(&self) -> Position {
        Position { events: self.after, time: self.time }
    }
}

pub(super) fn check(notes: &[NoteSpec]) -> Checked {
    require(notes.len() <= 200, || "notes".to_owned(), "the limit is 200 notes")?;
    notes.iter().enumerate().try_for_each(|(index, note)| {
        let place = || format!("notes[{index}]");
        require(
            note.predict || !note.text.trim().is_empty(),
            place,
            "write the note or the question first",
        )?;
        require(
            matches!(note.answers.len(), 0 | 2..=6),
            place,
            "a question needs the right answer, and from 1 to 5 wrong ones",
        )?;
        [&note.text, &note.reason]
            .into_iter()
            .chain(&note.answers)
            .try_for_each(|text| check_text(text, place))
    })
}
