//! A topology's way from its file to a network, by the user's say on its columns.

use super::documents;
use crate::scenario::topology::Import;
use crate::scenario::{Position, Problem};
use crate::ui::state::{Importing, State};

/// A file with no columns leaves nothing to ask.
pub fn offer(state: &mut State, import: Import) -> Result<(), Problem> {
    let has_choices = import.columns.iter().any(|it| it.has_figures) || import.columns.len() > 2;
    let network = import.network();
    if !has_choices {
        return documents::open(state, network?.scenario, Position::default());
    }
    state.player.pause();
    (state.menu, state.lab.is_open, state.course.is_open) = (None, false, false);
    state.importing = Some(Importing { import, network });
    crate::ui::browser::focus_soon(".import h2");
    Ok(())
}

pub fn change(state: &mut State, change: impl FnOnce(&mut Import)) -> Result<(), String> {
    if let Some(Importing { import, network }) = &mut state.importing {
        change(import);
        *network = import.network();
    }
    Ok(())
}

pub fn accept(state: &mut State) -> Result<(), Problem> {
    let Some(importing) = state.importing.take() else { return Ok(()) };
    documents::open(state, importing.network?.scenario, Position::default())
}
