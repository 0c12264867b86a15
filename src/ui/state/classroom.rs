//! What is going on in front of a class.

use super::guide::Guide;
use crate::player::jobs::HandTable;
use crate::scenario::{NoteSpec, Position};

#[derive(Default)]
pub struct Classroom {
    pub guide: Option<Guide>,
    /// While presenting: the player's count of jumps, and its position, when notes were last looked for.
    pub passed: (u64, Position),
    /// In another site's frame, where nothing is stored.
    pub is_embedded: bool,
    /// The page says what it is, and offers the tour.
    pub is_welcoming: bool,
    /// The note that a teacher is writing.
    pub draft: NoteSpec,
    pub sheet: Option<HandTable>,
    /// An address that the page has been asked to open, until the user agrees.
    pub remote: Option<String>,
}
