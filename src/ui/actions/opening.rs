//! Opens whatever a text or a file turns out to be: a scenario, a lesson, or a link to any page.

use super::{awk, course, documents, import};
use crate::player::lab::Setup;
use crate::player::lessons::Lesson;
use crate::scenario::{
    Format, Lab, MAX_INPUT_BYTES, Position, Problem, decode_text, link, too_large,
};
use crate::ui::{browser, state::State, store::update};
use web_sys::File;

/// Of each file of a lab. A larger one is a result, not a source.
const MAX_LAB_FILE_BYTES: usize = 1 << 20;

pub fn open_text(state: &mut State, text: &str) -> Result<(), Problem> {
    open_content(state, "", text)
}

pub fn open_file(file: File) {
    documents::read_file(file, open_content);
}

/// Several files with a script among them are a lab. Otherwise the first is opened.
pub fn open_files(files: Vec<File>) {
    if files.len() > 1 && files.iter().any(|file| Lab::is_script(&file.name())) {
        let named = files.into_iter().map(|file| (file.name(), file)).collect();
        wasm_bindgen_futures::spawn_local(open_lab(named));
    } else {
        files.into_iter().take(1).for_each(open_file);
    }
}

pub async fn open_lab(files: Vec<(String, File)>) {
    let mut texts = Vec::new();
    for (path, file) in files {
        if Lab::may_need(&path) && file.size() <= MAX_LAB_FILE_BYTES as f64 {
            let bytes = browser::bytes_of(&file, MAX_LAB_FILE_BYTES).await;
            texts.extend(bytes.and_then(|bytes| decode_text(&bytes).ok()).map(|text| (path, text)));
        }
    }
    update(|state| {
        let opened = Lab::of(texts).and_then(|Lab { scenario, note }| {
            documents::open(state, scenario, Position::default())?;
            state.player.heed_script();
            state.follow_scenario();
            state.notify(note);
            Ok(())
        });
        documents::tell(state, "the lab", opened);
    });
}

/// Opens what a file of this name holds.
pub fn open_content(state: &mut State, name: &str, text: &str) -> Result<(), Problem> {
    if Lab::is_awk(name) {
        state.menu = None;
        return awk::take_program(state, text).map_err(|cause| Problem::new("", cause));
    }
    if text.len() > MAX_INPUT_BYTES {
        return Err(too_large());
    }
    let (whole, (format, text)) = (text, Format::of(name, text));
    let is_link = match format {
        Format::Topology(read) => return import::offer(state, read?),
        Format::Link => true,
        Format::Json | Format::Script | Format::Program | Format::Unknown => false,
    };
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
            _ => return documents::open_scenario(state, name, whole),
        };
    course::open_card(state, lesson.into(), card, 0)
}
