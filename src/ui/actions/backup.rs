//! Guards the user's work against a browser that clears its storage.

use super::documents;
use crate::scenario::link;
use crate::ui::browser;
use crate::ui::state::State;
use std::io::{Cursor, Write};
use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

/// One archive, with an ordinary scenario file for each entry of "Your work".
pub fn download_all(state: &mut State) {
    documents::save(state);
    match archive(state) {
        Ok(bytes) => browser::download_as("tickscope-work.zip", "application/zip", bytes),
        Err(error) => state.complain(format!("Could not pack your work: {error}.")),
    }
}

fn archive(state: &State) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (entry, number) in state.saved_work.works().into_iter().zip(1..) {
        // What a newer version has stored is kept as its link.
        let (extension, text) = match link::open_scenario(&entry.link) {
            Ok((scenario, _)) => ("json", scenario.to_json()),
            Err(_) => ("txt", entry.link),
        };
        zip.start_file(
            format!("{number}-{}", browser::file_name(&entry.title, extension)),
            SimpleFileOptions::default(),
        )?;
        zip.write_all(text.as_bytes())?;
    }
    Ok(zip.finish()?.into_inner())
}
