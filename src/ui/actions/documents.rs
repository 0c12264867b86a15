//! Opening, saving and sharing. Whatever has been changed is put away before anything replaces it.

use super::arranging;
use crate::player::{Player, tours::Tour};
use crate::scenario::{
    self, MAX_INPUT_BYTES, Opened, Origin, Position, Problem, Scenario, examples::EXAMPLES, link,
};
use crate::ui::browser;
use crate::ui::state::{
    Camera, Guide, Look, Menu, State,
    saved_work::{Entry, SavedWork},
};
use crate::ui::store::{self, update};
use gloo_timers::callback::Timeout;
use web_sys::File;

const SAVE_DELAY_MILLISECONDS: u32 = 300;

pub fn open(state: &mut State, scenario: Scenario, position: Position) -> Result<(), Problem> {
    let player = Player::new(scenario)?;
    browser::editor::take_typed().inspect(|text| state.take_code(text));
    save(state);
    (state.player, state.documents_opened) = (player, state.documents_opened + 1);
    if position != Position::default() {
        state.player.go_to(position.into());
    }
    (state.course.is_open, state.course.attempt, state.layout.lesson) = (false, None, None);
    state.marking.iter_mut().for_each(|it| (it.is_open, it.visited) = (false, None));
    state.importing = None;
    state.follow_scenario();
    state.look = Look { camera: Camera::fitting(&state.landmarks()), ..Look::default() };
    arranging::begin(state, None);
    (state.menu, state.toast, state.hovered, state.lab.is_open) = (None, None, None, false);
    (state.classroom.sheet, state.classroom.is_welcoming, state.detour) = (None, false, None);
    let notes = &state.scenario().notes;
    // A link that was made at a note's moment opens on that note.
    let index = notes.iter().position(|note| note.position() == position);
    let is_quiz_due =
        index.is_some_and(|index| notes[index].predict || !notes[index].answers.is_empty());
    state.classroom.guide = (!notes.is_empty()).then(|| Guide {
        index,
        is_quiz_due,
        ..Guide::offering(Tour::of_notes(notes))
    });
    (state.saved_work.open, state.saved_work.stored_edition) = (None, state.edition);
    browser::forget_fragment();
    Ok(())
}

/// Opens what was open last, or else the first example.
pub fn resume(state: &mut State) {
    let resumed = SavedWork::current()
        .filter(|_| !state.classroom.is_embedded)
        .map(|entry| open_entry(state, &entry));
    if !matches!(resumed, Some(Ok(()))) {
        let opened = EXAMPLES[0].open().and_then(|it| open(state, it, Position::default()));
        tell(state, "what you had open last", resumed.unwrap_or(opened));
    }
}

/// Opens the scenario that a link, or a file of this name, holds.
pub fn open_scenario(state: &mut State, name: &str, text: &str) -> Result<(), Problem> {
    let Opened { scenario, position, origin } = Scenario::open_file(name, text)?;
    open(state, scenario, position)?;
    if origin == Origin::Script {
        state.player.heed_script();
    } else if origin == Origin::Link {
        arranging::begin(state, link::arrangement_in(text));
    }
    Ok(())
}

pub fn open_entry(state: &mut State, entry: &Entry) -> Result<(), Problem> {
    open_scenario(state, "", &entry.link)?;
    state.saved_work.open = entry.id.clone().map(|id| (id, entry.saved));
    Ok(())
}

/// `take` gets the file's name and its text.
pub fn read_file(file: File, take: fn(&mut State, &str, &str) -> Result<(), Problem>) {
    wasm_bindgen_futures::spawn_local(async move {
        let text = if file.size() > MAX_INPUT_BYTES as f64 {
            Err(scenario::too_large())
        } else {
            let buffer = wasm_bindgen_futures::JsFuture::from(file.array_buffer()).await;
            let buffer = buffer.map_err(|_| Problem::new("", "The browser could not read it."));
            buffer.and_then(|buffer| {
                scenario::decode_text(&js_sys::Uint8Array::new(&buffer).to_vec())
            })
        };
        update(|state| {
            let opened = text.and_then(|text| take(state, &file.name(), &text));
            tell(state, &file.name(), opened);
        });
    });
}

pub fn tell(state: &mut State, what: &str, opened: Result<(), Problem>) {
    if let Err(problem) = opened {
        state.menu = None;
        state.complain(format!("Could not open {what}. {problem}"));
    }
}

pub fn download(state: &State) {
    browser::download(
        &state.scenario().title,
        "json",
        "application/json",
        &state.scenario().to_json(),
    );
}

pub fn share(state: &mut State) {
    let page = browser::page_address();
    let link = match &state.course.attempt {
        _ if state.lab.is_open => state.lab.setup.link(&page),
        Some(attempt) => attempt.lesson.link(&page, attempt.index),
        None if state.look.is_setting => {
            link::share_scenario(&page, &state.scenario().as_set(), Position::default())
        }
        None => state.link(&page),
    };
    (state.shared, state.menu) = ((link.clone(), None), Some(Menu::Share));
    wasm_bindgen_futures::spawn_local(async move {
        let is_copied = browser::copy(&link).await;
        update(|state| state.shared.1 = Some(is_copied));
    });
}

pub fn save_soon(state: &mut State) {
    let is_edited = state.edition != state.saved_work.stored_edition;
    let is_due = is_edited || (!is_remembered(state) && !state.player.is_moving());
    if is_due && state.saved_work.timer.is_none() {
        state.saved_work.timer =
            Some(Timeout::new(SAVE_DELAY_MILLISECONDS, || browser::soon(save_unseen)));
    }
}

/// A run that is moving has its own schedule of pictures, and needs no other.
fn save_unseen() {
    if store::read(|state| state.player.is_moving()) { store::write(save) } else { update(save) }
}

fn is_remembered(state: &State) -> bool {
    state.saved_work.remembered == Some((state.version(), state.layout.own))
}

pub fn save(state: &mut State) {
    state.saved_work.timer = None;
    state.follow_scenario();
    let is_edited =
        std::mem::replace(&mut state.saved_work.stored_edition, state.edition) != state.edition;
    // A reload comes back to the experiment, and not to the one of its runs that is being looked at.
    let is_marked = state.marking.as_ref().is_some_and(|it| it.visited.is_some());
    let is_visiting = ((state.detour.is_some() || is_marked) && !state.player.can_undo())
        || state.layout.lesson.is_some();
    let is_due =
        state.edition > 0 && !is_visiting && !is_remembered(state) && !state.classroom.is_embedded;
    state.saved_work.remembered = Some((state.version(), state.layout.own));
    if !is_due {
        return;
    }
    let (title, link) = (state.scenario().title.clone(), state.link(""));
    let is_own_work = state.player.can_undo() || state.saved_work.open.is_some();
    if is_edited && is_own_work && !state.look.is_for_lesson {
        browser::forget_fragment();
        if !state.saved_work.store(&title, &link) {
            state.complain("The browser's storage is full or blocked, so your work will last only as long as this tab. To keep it, save it from the File menu.".to_owned());
        }
        if !std::mem::replace(&mut state.saved_work.has_asked, true) {
            check_persistence(true);
        }
    }
    state.saved_work.remember(&title, &link);
}

/// Some browsers ask the user, so the page `asks` only once there is work to keep.
pub fn check_persistence(asks: bool) {
    wasm_bindgen_futures::spawn_local(async move {
        let is_persistent = browser::is_storage_persistent(asks).await;
        store::write(|state| state.saved_work.is_persistent = is_persistent);
    });
}
