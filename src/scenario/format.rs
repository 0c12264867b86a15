//! Tells what a text is. Nothing else does.
//!
//! Each reader of topologies that has a grammar is asked about the whole text. The extension settles the rest.
//! Code must open even with mistakes in it, so it is known instead by how many of its lines are Tcl's or Rhai's.

use super::topology::{Import, Reader};
use super::{Problem, link};

pub enum Format {
    /// A scenario or a lesson, perhaps a damaged one.
    Json,
    Link,
    Script,
    Program,
    /// An error is that of the reader that it seems to be meant for.
    Topology(Result<Import, Problem>),
    Unknown,
}

impl Format {
    /// Also gives the text itself, without a byte-order mark or a Markdown fence.
    pub fn of<'a>(name: &str, text: &'a str) -> (Format, &'a str) {
        let text = text.trim_start_matches('\u{feff}');
        let (language, text) = fenced(text).unwrap_or(("", text));
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let (stem, extension) = file.rsplit_once('.').unwrap_or((file, language));
        (Format::of_bare(stem, &extension.to_ascii_lowercase(), text), text)
    }

    fn of_bare(stem: &str, extension: &str, text: &str) -> Format {
        let start = text.trim_start();
        match extension {
            _ if start.starts_with('{') => return Format::Json,
            "tcl" => return Format::Script,
            "rhai" => return Format::Program,
            _ => {}
        }
        let plain = text.replace("\r\n", "\n").replace('\r', "\n");
        let read = |reader: Reader| Import::read(reader, stem, &plain);
        let mut refusals = Vec::new();
        for reader in Reader::WITH_GRAMMAR {
            match read(reader) {
                Ok(import) => return Format::Topology(Ok(import)),
                Err(problem) => refusals.push((reader, problem)),
            }
        }
        let meant = |is_meant: &dyn Fn(Reader) -> bool| {
            refusals.iter().find(|it| is_meant(it.0)).map(|it| Format::Topology(Err(it.1.clone())))
        };
        if let Some(damaged) = meant(&|reader| reader.has_heading_of(&plain)) {
            return damaged;
        }
        let is_named_table = Reader::Table.extensions().contains(&extension);
        let is_table = is_named_table || Reader::Table.has_heading_of(&plain);
        let lines = CodeLines::of(&plain);
        // A link that was quoted in a mail has two words on each line, as a table does.
        let is_link = link::looks_like_one(text) && start.lines().next().is_some_and(link::has_tag);
        match lines.language() {
            Some(code) if !is_table || lines.are_most() => code,
            _ if is_link => Format::Link,
            _ if start.starts_with('[') => Format::Unknown,
            _ => meant(&|reader| reader.extensions().contains(&extension)).unwrap_or_else(
                || match () {
                    () if is_table => Format::Topology(read(Reader::Table)),
                    () if link::looks_like_one(text) => Format::Link,
                    () => Format::Unknown,
                },
            ),
        }
    }
}

/// The language and the content of the longest fenced block, as a chat or a forum gives it.
fn fenced(text: &str) -> Option<(&str, &str)> {
    let (mut blocks, mut open, mut outside, mut at) = (Vec::new(), None, String::new(), 0);
    for line in text.split_inclusive('\n') {
        let after_fence = ["```", "~~~"].iter().find_map(|fence| line.trim().strip_prefix(fence));
        let word = after_fence.map(|rest| rest.trim_start_matches(['`', '~']).trim());
        match (word, open) {
            (Some(""), Some((language, start))) => {
                blocks.push((language, &text[start..at]));
                open = None;
            }
            (Some(language), None) => open = Some((language, at + line.len())),
            (None, None) => outside += line,
            (_, Some(_)) => {}
        }
        at += line.len();
    }
    blocks.extend(open.map(|(language, start)| (language, &text[start..])));
    // Code may have a fence in one of its strings.
    let longest = blocks.into_iter().max_by_key(|block| block.1.len())?;
    (CodeLines::of(&outside).language().is_none() && !longest.1.trim().is_empty())
        .then_some(longest)
}

#[derive(Default)]
struct CodeLines {
    tcl: usize,
    rhai: usize,
    /// But for empty ones and comments.
    all: usize,
}

impl CodeLines {
    fn of(text: &str) -> CodeLines {
        let mut lines = CodeLines::default();
        for line in text
            .lines()
            .map(str::trim)
            .filter(|it| !it.is_empty() && !it.starts_with(['#', '/', '}']))
        {
            let is_rhai = is_rhai(line);
            lines.rhai += usize::from(is_rhai);
            lines.tcl += usize::from(!is_rhai && is_tcl(line));
            lines.all += 1;
        }
        lines
    }

    fn language(&self) -> Option<Format> {
        match (self.tcl, self.rhai) {
            (0, 0) => None,
            (tcl, rhai) if tcl > rhai => Some(Format::Script),
            _ => Some(Format::Program),
        }
    }

    fn are_most(&self) -> bool {
        2 * (self.tcl + self.rhai) > self.all
    }
}

/// Such as `fn arrive(`, `let busy =`, or a call of ours.
fn is_rhai(line: &str) -> bool {
    let declares = |keyword: &str, sign: char| {
        let name =
            line.strip_prefix(keyword).and_then(|rest| rest.split_once(sign)).map(|it| it.0.trim());
        name.is_some_and(|name| {
            !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')
        })
    };
    let calls = ["after(", "at(", "print(", "unit("].iter().any(|call| line.starts_with(call));
    declares("fn ", '(') || declares("let ", '=') || declares("const ", '=') || calls
}

/// A usual command, with arguments of the form that it takes.
fn is_tcl(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let (command, first) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    line.contains("new Simulator")
        || match command {
            "set" | "proc" | "foreach" | "Class" => !first.is_empty(),
            "for" | "while" | "if" => {
                first.starts_with(['{', '$', '[', '"']) || first.parse::<u8>().is_ok()
            }
            "source" => first.contains(['.', '$', '/']),
            "puts" => {
                words.next().is_none()
                    || !first.starts_with(char::is_alphanumeric)
                    || first.starts_with("std")
            }
            _ => ["puts", "$", "Agent/"].iter().any(|start| command.starts_with(start)),
        }
}
