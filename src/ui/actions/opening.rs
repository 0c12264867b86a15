//! Opens whatever a text or a file turns out to be: a scenario, a lesson, or a link to any page.

use super::{course, documents};
use crate::player::lab::Setup;
use crate::player::lessons::Lesson;
use crate::scenario::{Problem, link, looks_like_script};
use crate::ui::state::State;
use web_sys::File;

pub fn open_text(state: &mut State, text: &str) -> Result<(), Problem> {
    open_content(state, "", text)
}

pub fn open_file(file: File) {
    documents::read_file(file, open_content);
}

/// Opens what a file of this name holds.
pub fn open_content(state: &mut State, name: &str, text: &str) -> Result<(), Problem> {
    let is_link = link::looks_like_one(text) && !looks_like_script(text);
    let (lesson, card) =
        match (is_link.then(|| link::kind_of(text)), text.split_once(course::FRAGMENT)) {
            (Some(_), Some((_, path))) => return course::open_address(state, path),
            (Some(link::Kind::Lab), _) => {
                state.lab.open(Setup::from_link(text)?);
                (state.menu, state.randomness.bench, state.course.is_open) = (None, None, false);
                return Ok(());
            }
            (Some(link::Kind::Lesson), _) => Lesson::from_link(text)?,
            (None, _) if Lesson::is_one(text) => (Lesson::read(text)?, 0),
            _ => return documents::open_scenario(state, name, text),
        };
    course::open_card(state, lesson.into(), card, 0)
}
