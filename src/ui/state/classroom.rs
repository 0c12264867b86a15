//! What is going on in front of a class.

use super::guide::Guide;
use crate::player::view::by_hand::HandTable;
use crate::scenario::NoteSpec;

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Pane {
    Model,
    Events,
    Tabs,
}

#[derive(Default)]
pub struct Classroom {
    pub guide: Option<Guide>,
    /// The one or two views that are being presented.
    pub presented: Option<Vec<Pane>>,
    /// In another site's frame, where nothing is stored.
    pub is_embedded: bool,
    pub offers_tour: bool,
    /// The note that a teacher is writing.
    pub draft: NoteSpec,
    pub sheet: Option<HandTable>,
    /// An address that the page has been asked to open, until the user agrees.
    pub remote: Option<String>,
}
