//! What to tell the author of a script that has failed.

use super::{Script, classes, shortened};
use crate::runtime::Place;
use crate::tcl::Error;

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// Line 0 if the fault has no line.
    pub place: Place,
    pub message: String,
    /// What probably went wrong, and what to do about it.
    pub hint: Option<String>,
}

impl Failure {
    /// The message and the hint, as sentences.
    pub fn words(&self) -> String {
        let (message, hint) =
            (self.message.trim_end_matches('.'), self.hint.as_deref().unwrap_or_default());
        format!("{message}{} {hint}", if message.ends_with('?') { "" } else { "." })
            .trim_end()
            .to_owned()
    }
}

/// Characters that word processors put in, and what was meant.
const LOOKALIKES: [(&str, &str, &str); 7] = [
    ("“”„", "a curly quote", "a straight \""),
    ("‘’", "a curly apostrophe", "a straight '"),
    ("–—", "a long dash", "a plain -"),
    ("−‐‑", "a typographic minus or hyphen", "a plain -"),
    (
        "\u{a0}\u{2002}\u{2003}\u{2007}\u{2009}\u{202f}\u{3000}",
        "a non-breaking or special space",
        "a plain space",
    ),
    ("\u{200b}\u{ad}\u{feff}\u{2060}", "an invisible character", "nothing"),
    ("ﬁﬂ∗˜ˆ", "a typographic ligature or symbol", "plain letters"),
];

/// Words that start a command, and so show where a line break was lost.
const STARTERS: [&str; 10] =
    ["set", "proc", "global", "close", "exec", "exit", "puts", "for", "if", "$ns"];

const ARGUMENT_ADVICE: &str = "The script reads argv, and was given no arguments. Type them under Arguments in the page, or after “--” on the command line.";

pub(super) fn explain(script: &Script, error: Error) -> Failure {
    let line = (error.place.source == 0)
        .then(|| script.text.lines().nth((error.place.line as usize).checked_sub(1)?));
    let case = Case { script, error: &error, line: line.flatten().unwrap_or_default() };
    let rules = [
        Case::lookalike,
        Case::trailing_comment,
        Case::loose_unit,
        Case::missing_dollar,
        Case::class,
        Case::joined_lines,
        Case::missing_space,
        Case::arguments,
        Case::method,
        Case::variable,
        Case::command,
        Case::punctuation,
    ];
    let hint = rules.iter().filter(|_| !error.is_fatal).find_map(|rule| rule(&case));
    let message: String = error.message.chars().take(400).collect();
    Failure { place: error.place, message: script.readable(&message), hint }
}

pub(super) fn warn_at_end(script: &mut Script) {
    if script.world.run.has_started || script.failure().is_some() {
        return;
    }
    if lacks_arguments(script) {
        script.interp.warn_at(Place::default(), ARGUMENT_ADVICE);
    } else if script.world.facts.simulator.is_some() {
        script.interp.warn_at(
            Place::default(),
            "The script ended before “$ns run”, so nothing was simulated.",
        );
    }
}

fn lacks_arguments(script: &Script) -> bool {
    let reads_them = |line: &str| {
        !line.trim_start().starts_with('#')
            && ["$argv", "$argc", "::arg"].iter().any(|it| line.replace("$argv0", "").contains(it))
    };
    !script.has_arguments && script.text.lines().any(reads_them)
}

/// The known name that is within a few slips of this one.
pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let slips =
        |candidate: &str| strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase());
    let candidates =
        known.filter(|candidate| *candidate != name && name.len() < 80 && candidate.len() < 80);
    candidates
        .min_by_key(|candidate| slips(candidate))
        .filter(|candidate| slips(candidate) <= name.len().div_ceil(5).min(name.len() / 2))
}

struct Case<'a> {
    script: &'a Script,
    error: &'a Error,
    line: &'a str,
}

impl Case<'_> {
    /// What the message quotes after these words.
    fn quoted_after(&self, start: &str) -> Option<&str> {
        let rest = self.error.message.strip_prefix(start)?.strip_prefix('"')?;
        Some(&rest[..rest.find("\": ").or(rest.rfind('"'))?])
    }

    fn unknown_command(&self) -> Option<&str> {
        self.quoted_after("invalid command name ")
    }

    fn unknown_variable(&self) -> Option<&str> {
        self.quoted_after("can't read ")
            .filter(|_| self.error.message.ends_with("no such variable"))
    }

    fn unknown_method(&self) -> Option<(crate::tcl::ObjectId, &str)> {
        let (object, method) = self.error.message.split_once(": unable to dispatch method ")?;
        Some((self.script.interp.object_named(object)?, method))
    }

    fn is_miscounted(&self) -> bool {
        self.error.message.starts_with("wrong # args")
    }

    fn lookalike(&self) -> Option<String> {
        let code = self.line.split(";#").next().filter(|code| !code.trim_start().starts_with('#'));
        // Our own messages put curly quotes round names, and Tcl's put straight ones.
        let quoted =
            self.error.message.split('"').nth(1).filter(|_| !self.error.message.contains("awk"));
        quoted.unwrap_or_default().chars().chain(code.unwrap_or_default().chars()).find_map(|letter| {
            let (_, name, plain) = LOOKALIKES.iter().find(|entry| entry.0.contains(letter))?;
            Some(format!("There is {name} here ({letter}, U+{:04X}), as from a handout. Replace it with {plain}.", u32::from(letter)))
        })
    }

    fn trailing_comment(&self) -> Option<String> {
        let (code, _) = self.line.split_once('#')?;
        let is_trailing = !code.trim().is_empty()
            && !code.trim_end().ends_with(';')
            && code.matches('"').count() % 2 == 0;
        is_trailing.then(|| {
            "A comment after a command needs a semicolon first: write “;#” in place of “#”."
                .to_owned()
        })
    }

    fn loose_unit(&self) -> Option<String> {
        let words: Vec<&str> = self.line.split_whitespace().collect();
        let is_unit = |word: &str| {
            ["mb", "kb", "gb", "mbps", "kbps", "ms", "us", "s"]
                .contains(&&*word.to_ascii_lowercase())
        };
        let pair =
            words.windows(2).find(|pair| pair[0].parse::<f64>().is_ok() && is_unit(pair[1]))?;
        Some(format!("A number and its unit are one word: write “{}{}”.", pair[0], pair[1]))
    }

    fn missing_dollar(&self) -> Option<String> {
        let (_, name) = self.error.message.split_once(" but got \"")?;
        let name = name
            .strip_suffix('"')
            .filter(|name| self.script.interp.globals().any(|(global, _)| global == *name))?;
        Some(format!("{name} is a variable. Write “${name}” to use what it holds."))
    }

    fn class(&self) -> Option<String> {
        let name = self.quoted_after("there is no class ").or(self
            .unknown_command()
            .filter(|name| name.contains('/') && name.starts_with(char::is_uppercase)))?;
        let family = |known: &&str| name.starts_with(&format!("{known}/"));
        let guess = nearest(name, classes::names())
            .or_else(|| classes::supported_names().filter(family).max_by_key(|known| known.len()));
        let guess = guess.or_else(|| {
            classes::supported_names()
                .min_by_key(|known| strsim::osa_distance(&shortened(name), known))
        })?;
        Some(format!(
            "Tickscope has no class {}, and stock ns-2 may have none either. The nearest known one is {guess}.",
            shortened(name)
        ))
    }

    fn joined_lines(&self) -> Option<String> {
        let is_suspect = self.is_miscounted()
            || self.error.message.starts_with("extra characters")
            || self.unknown_method().is_some()
            || self.unknown_command().is_some()
            || self.unknown_variable().is_some()
            || self.quoted_after("there is no class ").is_some();
        let (mut depth, mut is_quoted, mut previous) = (0, false, ';');
        for (at, letter) in self.line.char_indices().take(1000).filter(|_| is_suspect) {
            let (before, rest) = self.line.split_at(at);
            let word = rest.split(' ').next().unwrap_or_default();
            let is_variable_set = word.starts_with('$') && rest[word.len()..].starts_with(" set ");
            let is_method = word == "set" && !before.trim().contains(' ');
            let starts_word = !before.ends_with(|last: char| last.is_alphabetic() || last == '$')
                || letter == '$';
            if depth == 0
                && !is_quoted
                && previous != ';'
                && starts_word
                && !is_method
                && (STARTERS.contains(&word) || is_variable_set)
                && before.trim_start().starts_with(|first: char| {
                    first == '$'
                        || STARTERS
                            .iter()
                            .any(|it| before.trim_start().starts_with(&format!("{it} ")))
                })
            {
                return Some(format!(
                    "Two lines seem to have been joined. Start a new line before “{}”.",
                    shortened(rest)
                ));
            }
            is_quoted ^= letter == '"';
            depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
            previous = if letter.is_whitespace() { previous } else { letter };
        }
        None
    }

    fn missing_space(&self) -> Option<String> {
        let interp = &self.script.interp;
        let longest_start = |word: &str, known: &mut dyn Iterator<Item = &str>, least: usize| {
            known
                .filter(|name| {
                    name.len() >= least && word.len() > name.len() && word.starts_with(name)
                })
                .map(str::len)
                .max()
        };
        let between = |word: &str, at: usize| {
            format!(
                "A space seems to be missing between “{}” and “{}”.",
                &word[..at],
                shortened(&word[at..])
            )
        };
        if let Some((object, method)) = self
            .unknown_method()
            .filter(|(object, method)| nearest(method, interp.method_names(*object)).is_none())
        {
            let at = longest_start(method, &mut interp.method_names(object), 2)
                .filter(|&at| !method[at..].starts_with('-'))?;
            let method = self.script.readable(method);
            return method.is_char_boundary(at).then(|| between(&method, at));
        }
        if let Some(name) = self.unknown_variable().filter(|name| !name.contains("_o")) {
            let holds_object_with = |variable: &str, method: &str| {
                let object = interp
                    .globals()
                    .find(|(name, _)| name == variable)
                    .and_then(|(_, value)| interp.object_named(value));
                object.is_some_and(|object| {
                    interp.method_names(object).any(|known| known.split('-').next() == Some(method))
                })
            };
            let at = (1..name.len().min(40)).find(|&at| {
                name.is_char_boundary(at) && holds_object_with(&name[..at], &name[at..])
            })?;
            return Some(between(&format!("${name}"), at + 1));
        }
        if let Some(name) = self.unknown_command().filter(|_| self.line.contains(['$', '[', '{'])) {
            let starts = [
                "set", "proc", "new", "open", "close", "puts", "expr", "for", "if", "while",
                "global", "exec", "exit", "incr",
            ];
            let at = longest_start(name, &mut starts.into_iter(), 2).filter(|_| {
                nearest(name, interp.command_names()).is_none()
                    || name.starts_with("set")
                    || name.contains('/')
            });
            if let Some(at) = at {
                return Some(between(name, at));
            }
        }
        // A word that runs into a variable, a bracket, a brace or a quote.
        let touches = |&(at, letter): &(usize, char)| {
            let (before, word) =
                (&self.line[..at], self.line[..at].rsplit(' ').next().unwrap_or_default());
            let is_in_code = before.matches('"').count() % 2 == 0
                && !before.contains("expr")
                && word.matches('(').count() == word.matches(')').count();
            is_in_code
                && "$[{\"".contains(letter)
                && before.ends_with(|last: char| last.is_alphanumeric() || "}])_".contains(last))
        };
        let (at, _) = self
            .line
            .char_indices()
            .take(1000)
            .find(touches)
            .filter(|_| self.quoted_after("couldn't open ").is_none())?;
        let (start, end) = (
            self.line[..at].rfind([' ', '\t']).map_or(0, |space| space + 1),
            at + self.line[at..].find(' ').unwrap_or(self.line.len() - at),
        );
        Some(between(&self.line[start..end], at - start))
    }

    fn arguments(&self) -> Option<String> {
        lacks_arguments(self.script).then(|| ARGUMENT_ADVICE.to_owned())
    }

    fn method(&self) -> Option<String> {
        let (object, method) = self.unknown_method()?;
        let class = self.script.interp.name_of(self.script.interp.class_of(object));
        if matches!(method, "start" | "stop") && class.starts_with("Agent") {
            return Some("An agent only carries traffic. Start and stop the application that is attached to it, such as CBR or FTP.".to_owned());
        }
        if method == "recv" {
            return Some(format!(
                "A ping's reply is handed to the script. Define “{class} instproc recv {{from rtt}} {{…}}”."
            ));
        }
        let guess = nearest(method, self.script.interp.method_names(object))
            .map(|guess| format!(" Did you mean “{guess}”?"));
        Some(format!("{class} has no such method here.{}", guess.unwrap_or_default()))
    }

    fn variable(&self) -> Option<String> {
        let name = self.unknown_variable()?;
        let name = name.split('(').next().unwrap_or(name);
        let is_global =
            self.script.interp.globals().any(|(global, _)| global.split('(').next() == Some(name));
        if is_global && self.line.contains(&format!("${name}")) {
            return Some(format!(
                "{name} is a global variable. To use it in a proc, first write “global {name}”."
            ));
        }
        nearest(name, self.error.variables.iter().map(String::as_str))
            .map(|guess| format!("Did you mean “{guess}”?"))
    }

    fn command(&self) -> Option<String> {
        let name = self.unknown_command()?;
        let is_code = self.line.contains(['$', '[', '{', '"']);
        Some(match nearest(name, self.script.interp.command_names()) {
            _ if name.is_empty() => "An empty value is used as an object here. Does that link or node exist?".to_owned(),
            Some(guess) if is_code || self.line.split_whitespace().count() <= 2 => format!("Did you mean “{guess}”?"),
            _ if self.script.interp.globals().any(|(global, _)| global == name) => format!("{name} is a variable. Write “${name}” to use what it holds."),
            _ if is_code && !self.line.trim_start().starts_with(name) => format!("No proc called {} has been defined by then.", shortened(name)),
            _ => "This line is not a command. If it is prose, a file name or a page number, delete it or put “#” before it.".to_owned(),
        })
    }

    fn punctuation(&self) -> Option<String> {
        let message = &self.error.message;
        let advice = match () {
            () if message.starts_with("missing close-") || message.starts_with("missing \"") => {
                "It is opened in the command that starts on this line, and never closed."
            }
            () if self.is_miscounted()
                && STARTERS[1..].iter().any(|word| self.line.trim_start().starts_with(word))
                && self.line.trim_end().ends_with('}') =>
            {
                "The brace that opens the body must be on this same line."
            }
            () if message.starts_with("couldn't open")
                && message.contains("no such")
                && message.contains('/') =>
            {
                "Does that folder exist? Make it first, or write to the current one."
            }
            () if message.starts_with("couldn't") && message.contains("no such") => {
                "The script needs that file. Put it beside the script or, in the page, add it beside the script's text."
            }
            () => return None,
        };
        Some(advice.to_owned())
    }
}
