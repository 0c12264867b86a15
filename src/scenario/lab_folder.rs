//! Makes one scenario of a lab's files: its script, with the awk programs and the files that it names.

use super::script::plain_lines;
use super::{Problem, Scenario};
use crate::models::format::listing;

/// A file's path, with `/` between folders, and its text.
pub type LabFile = (String, String);

pub struct Lab {
    pub scenario: Scenario,
    /// What was opened, and what was not.
    pub note: String,
}

fn has_extension(path: &str, extension: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, last)| last.eq_ignore_ascii_case(extension))
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// As a word of its own, outside comments, so that `a.tcl` is not found in `data.tcl`.
fn names(text: &str, path: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let is_in_name = |letter: char| letter.is_alphanumeric() || "._-".contains(letter);
    let name = last_part(path);
    lines.flat_map(|line| line.match_indices(name).map(move |(at, _)| (line, at))).any(
        |(line, at)| {
            !line[..at].ends_with(is_in_name) && !line[at + name.len()..].starts_with(is_in_name)
        },
    )
}

impl Lab {
    /// Traces and animations are what a run writes, and are too large to carry along.
    pub fn may_need(path: &str) -> bool {
        !["tr", "nam"].iter().any(|it| has_extension(path, it))
            && !path.split('/').any(|part| part.starts_with('.'))
    }

    pub fn is_script(path: &str) -> bool {
        has_extension(path, "tcl")
    }

    pub fn is_awk(path: &str) -> bool {
        has_extension(path, "awk")
    }

    pub fn of(mut files: Vec<LabFile>) -> Result<Lab, Problem> {
        files.sort();
        let is_sourced = |path: &str| {
            files
                .iter()
                .any(|(other, text)| other != path && Lab::is_script(other) && names(text, path))
        };
        let mut scripts: Vec<&LabFile> =
            files.iter().filter(|(path, _)| Lab::is_script(path)).collect();
        scripts.sort_by_cached_key(|(path, text)| (is_sourced(path), !text.contains("Simulator")));
        let Some(&(path, text)) = scripts.first() else {
            return Err(Problem::new(
                "",
                "None of these files is an ns-2 script, with a name that ends in .tcl.",
            ));
        };
        let folder = &path[..path.len() - last_part(path).len()];
        let beside = files.iter().filter(|(other, _)| other != path);
        let mut left: Vec<_> =
            beside.filter_map(|(other, text)| Some((other.strip_prefix(folder)?, text))).collect();

        let mut scenario = Scenario::of_script(last_part(path), text);
        let (mut unread, mut taken) = (vec![text], Vec::new());
        while let Some(text) = unread.pop() {
            for file in left.extract_if(.., |(name, _)| Lab::is_awk(name) || names(text, name)) {
                unread.push(file.1);
                taken.push(file);
            }
        }
        if let Some(script) = scenario.script_mut() {
            script.files =
                taken.iter().map(|&(name, text)| (name.to_owned(), plain_lines(text))).collect();
        }
        let list =
            |names: Vec<&str>| listing(&names.iter().map(|it| it.to_string()).collect::<Vec<_>>());
        let mut note = format!("Opened {}", last_part(path));
        if !taken.is_empty() {
            note += &format!(" with {}", list(taken.iter().map(|file| file.0).collect()));
        }
        let others: Vec<&str> =
            scripts[1..].iter().map(|file| &*file.0).filter(|it| !is_sourced(it)).collect();
        if !others.is_empty() {
            note += &format!(
                ". To open another script instead, drop it with its own files. Left out: {}",
                list(others)
            );
        }
        Ok(Lab { scenario, note: note + "." })
    }
}
