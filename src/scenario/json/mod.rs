//! JSON in and out, with errors that name the field.

mod layout;

pub(crate) use layout::{Layout, write};

use super::{FORMAT, MAX_NESTING, Problem, Spot};
use serde::{Deserialize, de::DeserializeOwned, de::IgnoredAny};

pub(crate) fn read<T: DeserializeOwned>(text: &str) -> Result<T, Problem> {
    check_nesting(text)?;
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut deserializer)
        .map_err(|error| explain(text, &error.path().to_string(), error.inner()))?;
    deserializer.end().map_err(|error| explain(text, ".", &error))?;
    Ok(value)
}

fn check_nesting(text: &str) -> Result<(), Problem> {
    let (mut depth, mut line, mut is_quoted, mut bytes) = (0usize, 1, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\n' => line += 1,
            b'"' => is_quoted = !is_quoted,
            b'\\' => drop(bytes.next()),
            _ if is_quoted => {}
            b'[' | b'{' if depth == MAX_NESTING => return Err(Problem::too_deep(line)),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Looks at the version first, so that a newer file is not blamed for fields that are new.
pub(crate) fn read_versioned<T: DeserializeOwned>(text: &str) -> Result<T, Problem> {
    #[derive(Deserialize)]
    struct Header {
        tickscope: Option<u32>,
    }

    let not_ours =
        |why: &str| Err(Problem::new("", format!("This is not a Tickscope scenario: {why}.")));
    match text.trim_start().chars().next() {
        None => return not_ours("it is empty"),
        Some('{') => {}
        Some(_) => {
            return not_ours(
                "it is neither JSON that starts with “{” nor a program, an ns-2 script, GraphML, GML, DOT or an edge list",
            );
        }
    }
    match read::<Header>(text)?.tickscope {
        Some(FORMAT) => read(text),
        None | Some(0) => not_ours("it lacks the line \"tickscope\": 1"),
        Some(version) => Err(newer(version)),
    }
}

pub(super) fn newer(version: u32) -> Problem {
    Problem::new(
        "",
        format!(
            "This was saved in format {version}, by a newer Tickscope. This one reads format {FORMAT}."
        ),
    )
}

fn explain(text: &str, path: &str, error: &serde_json::Error) -> Problem {
    let spot = format!("line {}, column {}", error.line(), error.column());
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    // Some values of the wrong shape are reported as faults of syntax.
    let is_malformed = error.is_syntax() && serde_json::from_str::<IgnoredAny>(text).is_err();
    // A number that is cut after its sign or point is reported as malformed, not as unfinished.
    let is_cut = error.is_eof() || (is_malformed && text.ends_with(|c: char| "-+.eE".contains(c)));
    let cause = match () {
        () if is_cut => "the text ends too soon; is the file cut short?".to_owned(),
        () if is_malformed => format!("this is not valid JSON ({cause})"),
        () => in_plain_words(cause).chars().take(400).collect(),
    };
    let is_unplaced = path == "." || path.contains('?') || path.len() > 200;
    let place = if is_unplaced { spot } else { format!("{path} ({spot})") };
    let spot = Spot { line: error.line(), byte: Some(error.column().saturating_sub(1)) };
    Problem { place, cause, spot: Some(spot) }
}

/// Serde speaks of Rust's types.
fn in_plain_words(cause: &str) -> String {
    const CHOICE: &str = "one choice: a word in quotes, or an object with one field";
    const KINDS: [(&str, &str); 21] = [
        ("u8", "a whole number from 0 to 255"),
        ("u16", "a whole number from 0 to 65,535"),
        ("u32", "a whole number from 0 to 4,294,967,295"),
        ("u64", "a whole number from 0 up"),
        ("usize", "a whole number from 0 up"),
        ("i16", "a whole number from −32,768 to 32,767"),
        ("i32", "a whole number within ±2,147,483,647"),
        ("i64", "a whole number"),
        ("f64", "a number"),
        ("a boolean", "true or false"),
        ("a string", "text in quotes"),
        ("a sequence", "a list"),
        ("sequence", "a list"),
        ("a tuple of size 2", "a list of two"),
        ("an array of length 2", "a list of two"),
        ("a map", "an object"),
        ("map", "an object"),
        ("struct ", "an object"),
        ("unit", "a bare word"),
        ("newtype variant", "an object"),
        ("variant identifier", CHOICE),
    ];
    fn plain(words: &str) -> &str {
        KINDS.iter().find(|kind| words.starts_with(kind.0)).map_or(words, |kind| kind.1)
    }

    let mismatch = cause.strip_prefix("invalid ").and_then(|rest| rest.rsplit_once(", expected "));
    let Some((found, wanted)) = mismatch else {
        return match cause {
            "expected value" => format!("expected {CHOICE}"),
            "trailing characters" => "this list is too long".to_owned(),
            _ => cause.replacen("unknown variant", "unknown choice", 1),
        };
    };
    let found = found.split_once(": ").map_or(found, |(_, found)| found);
    let found = match found.split_once(' ') {
        Some(("length", count)) => format!("a list of {count}"),
        Some(("string", text)) => format!("the text {text}"),
        _ => found.split('`').nth(1).unwrap_or(plain(found)).to_owned(),
    };
    format!("expected {}, not {found}", plain(wanted))
}
