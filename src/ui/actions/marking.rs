//! Marks a class's work on a worker, one row after another.

use super::{assignment::NO_WORKER, documents, workers};
use crate::player::Request;
use crate::player::marking::{self, Mark, Submission};
use crate::scenario::{MAX_INPUT_BYTES, Position};
use crate::ui::browser;
use crate::ui::state::{State, marking::Marking};
use crate::ui::store::update;
use web_sys::File;

/// By the assignment that is open. The rows stay, and are marked anew if that has changed.
pub fn open(state: &mut State) {
    let is_visiting = state.marking.as_ref().is_some_and(|it| it.visited.is_some());
    let set = state.scenario().as_set();
    let marking = state.marking.get_or_insert_with(|| {
        let (pasted, from_files, rows, worker, visited) = Default::default();
        Marking { is_open: true, set: set.clone(), pasted, from_files, rows, worker, visited }
    });
    if !is_visiting && marking.set != set {
        (marking.set, marking.rows, marking.worker) = (set, Vec::new(), None);
    }
    (marking.is_open, state.course.is_open, state.menu) = (true, false, None);
    state.player.pause();
    list(state);
}

pub fn is_open(state: &State) -> bool {
    state.marking.as_ref().is_some_and(|it| it.is_open)
}

/// Returns to the teacher's own scenario.
pub fn close(state: &mut State) {
    match state.marking.as_mut().filter(|it| it.visited.is_none()) {
        Some(marking) => marking.is_open = false,
        None => {
            let opened = state
                .marking
                .as_ref()
                .map(|it| it.set.clone())
                .map_or(Ok(()), |set| documents::open(state, set, Position::default()));
            documents::tell(state, "the assignment", opened);
        }
    }
}

pub fn take_text(state: &mut State, text: String) {
    state.marking.iter_mut().for_each(|it| it.pasted.clone_from(&text));
    list(state);
}

pub fn take_files(files: Vec<File>) {
    wasm_bindgen_futures::spawn_local(async move {
        for file in files {
            let found = marking::read(
                &file.name(),
                &browser::bytes_of(&file, MAX_INPUT_BYTES).await.unwrap_or_default(),
            );
            update(|state| {
                state.marking.iter_mut().for_each(|it| it.from_files.extend(found.iter().cloned()));
                list(state);
            });
        }
    });
}

pub fn clear(state: &mut State) {
    state
        .marking
        .iter_mut()
        .for_each(|it| (it.pasted, it.from_files, it.rows, it.worker) = Default::default());
}

/// A row that has its mark keeps it.
fn list(state: &mut State) {
    let Some(marking) = state.marking.as_mut().filter(|it| marking::fault(&it.set).is_none())
    else {
        return;
    };
    let pasted =
        (!marking.pasted.trim().is_empty()).then(|| marking::read("", marking.pasted.as_bytes()));
    let old = std::mem::take(&mut marking.rows);
    let row = |submission: Submission| {
        let mark = old.iter().find(|it| it.0 == submission).and_then(|it| it.1.clone());
        (submission, mark)
    };
    marking.rows =
        marking.from_files.iter().cloned().chain(pasted.into_iter().flatten()).map(row).collect();
    if marking.worker.is_none() && marking.rows.iter().any(|it| it.1.is_none()) {
        marking.worker = workers::start(hear, give_up).map(|worker| (worker, None));
    }
}

fn hear(state: &mut State, answer: Option<&str>) {
    match answer.map(serde_json::from_str) {
        Some(Err(_)) => return give_up(state),
        Some(Ok(mark)) => record(state, mark),
        None => {}
    }
    let Some(marking) = &mut state.marking else { return };
    match (marking.rows.iter().find(|it| it.1.is_none()), &mut marking.worker) {
        (Some((submission, _)), Some((worker, task))) => {
            worker.ask(&Request::Mark(marking.set.clone().into(), submission.clone()));
            *task = Some(submission.clone());
        }
        _ => marking.worker = None,
    }
}

fn record(state: &mut State, mark: Mark) {
    let Some(Marking { rows, worker: Some((_, task)), .. }) = &mut state.marking else { return };
    rows.iter_mut()
        .filter(|it| Some(&it.0) == task.as_ref())
        .for_each(|it| it.1 = Some(mark.clone()));
    *task = None;
}

/// Work that kills the worker costs only its own row.
fn give_up(state: &mut State) {
    let task = state.marking.as_ref().and_then(|it| it.worker.as_ref()?.1.clone());
    task.iter().for_each(|it| {
        record(
            state,
            Mark::spoilt(
                if it.name.is_empty() { &it.place } else { &it.name },
                NO_WORKER.to_owned(),
            ),
        )
    });
    state.marking.iter_mut().for_each(|it| it.worker = None);
    match task {
        Some(_) => list(state),
        None => state.complain("The browser could not run its background worker.".to_owned()),
    }
}

/// With the teacher's goals and seed, whatever the student's link says.
pub fn visit(state: &mut State, row: usize) {
    let Some(marking) = &state.marking else { return };
    let Some((submission, Some(mark))) = marking.rows.get(row).cloned() else { return };
    let opened = marking::open(&marking.set, &submission).map(|mut work| {
        (work.seed, work.assignment) = (marking.set.seed, marking.set.assignment.clone());
        work.assignment.iter_mut().for_each(|it| it.student.clone_from(&mark.name));
        work.keep_original(&marking.set);
        work
    });
    match opened.and_then(|work| {
        documents::open(state, work, Position::default()).map_err(|it| it.to_string())
    }) {
        Ok(()) => state.marking.iter_mut().for_each(|it| it.visited = Some(mark.name.clone())),
        Err(cause) => state.complain(format!("Could not open it. {cause}")),
    }
}
