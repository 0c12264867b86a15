//! The page in front of a class: lessons, notes, presenting, embedding and hand-outs.

pub mod guide;
pub mod menus;
mod notes;
pub mod presentation;
pub mod remote;
pub mod sharing;
pub mod sheet;

use crate::player::view::by_hand::HandTable;
use crate::scenario::NoteSpec;

#[derive(Default)]
pub struct Classroom {
    pub guide: Option<guide::Guide>,
    /// The one or two views that are being presented.
    pub presented: Option<Vec<presentation::Pane>>,
    /// In another site's frame, where nothing is stored.
    pub is_embedded: bool,
    pub offers_tour: bool,
    /// The note that a teacher is writing.
    pub draft: NoteSpec,
    pub sheet: Option<HandTable>,
    /// An address that the page has been asked to open, until the user agrees.
    pub remote: Option<String>,
}
