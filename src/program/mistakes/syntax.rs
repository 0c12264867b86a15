//! Why Rhai could not parse a text. Its own message is about tokens, and often about the next line.

use super::Remark;
use crate::program::source::{Source, is_in_word};
use regex_lite::Regex;
use rhai::{LexError, ParseError, ParseErrorType as Kind};

/// A pattern in a line of code, and what to say of it. The first that fits is used.
const HABITS: &[(&str, &str)] = &[
    (
        "[“”„‘’]",
        "These are curly quotes, as a word processor makes them. Type straight ones: \"like this\".",
    ),
    ("[−–—]", "This dash is not the minus sign. Type it again: -."),
    (
        "[\u{a0}\u{200b}\u{2009}\u{202f}]",
        "This line has an invisible character, as copying from a document leaves them. Type its spaces again.",
    ),
    ("[×÷≤≥≠]", "Write this sign with the keyboard's own: * / <= >= !=."),
    (r"#($|[^{])", "A comment begins with //, and not with #."),
    (
        r"^\s*(import|from|require|use)\b",
        "A program imports nothing. Its clock, its draws and its statistics are built in.",
    ),
    (
        r"^\s*(def|function|func|void)\s+\w",
        "A function begins with fn, and its body stands in braces: fn arrive() { … }.",
    ),
    (
        r"^\s*(class|struct)\s+\w",
        "Rhai has no classes. Keep a thing's fields in a map: #{ arrived: now(), size: 2 }.",
    ),
    (
        r"^\s*(global|nonlocal)\s+\w",
        "This line is not needed: every function sees and changes the state.",
    ),
    (
        r"\b(yield|await|async)\b",
        "A routine never waits. Put what comes later in another routine, and schedule it with after(delay, routine).",
    ),
    (r"\blet\s+mut\s", "Leave out mut: every variable can change."),
    (
        r"^\s*(var|int|float|double|bool|boolean)\s+\w",
        "Declare a variable with let, and no type: let count = 0;",
    ),
    (r"\belif\b", "Write else if, and not elif."),
    (r"\sand\s", "Write “and” as &&."),
    (r"\sor\s", "Write “or” as ||."),
    (r"\bnot\s", "Write “not” as !, as in !busy."),
    (
        r"^\s*(if|else|while|for|fn)\b[^{]*:\s*$",
        "A block stands in braces, with no colon: if busy == 0 { … }.",
    ),
    (r"\bfor\s*\(.*;", "Count with a range: for i in 0..10 { … }."),
    (r"\bfor\s*\(?.*\bof\b", "Go through an array with in: for customer in line { … }."),
    (r"\w\+\+|\+\+\w", "Rhai has no ++. To add one, write += 1."),
    (r"\w--|--\w", "Rhai has no --. To take one away, write -= 1."),
    ("===|!==", "Compare with == and !=, which have two signs each."),
    (r"\b(null|nil)\b", "Rhai writes “nothing” as ()."),
    (
        r"\blambda\b|[(,=]\s*(\(\w*(, *\w+)*\)|\w+)\s*=>|\bfunction\s*\(",
        "To schedule something, give the name of a function: after(1, arrive). Elsewhere, a short function is written |x| x + 1.",
    ),
    (r"\bnew\s+[A-Z]", "Rhai has no new. An empty array is [], and an empty map is #{}."),
    (r#"\bf["']"#, "Put a value into text with backticks: `it is ${x}`."),
    (r"[=(,\[]\s*\{\s*(\w+|.\s*.)\s*:", "A map begins with #, as in #{ arrived: now() }."),
    (r"\s\?\s.*:", "Rhai has no ?: operator. Write if busy { 1 } else { 0 }."),
    (
        r"\blet\s+\w+\s*:|\bfn\s+\w+\([^)]*:|\)\s*->",
        "Leave out the types: let count = 0; and fn depart(server) { … }.",
    ),
    (r"\blet\s+\w+(\s*=\s*[\w.]+)?\s*,", "Each variable needs a let of its own."),
    ("global::", "Leave out global::, since every function sees the state and the constants."),
    (
        r"\b(if|while)\b[^{]*[^=!<>]=[^=]",
        "To compare, write ==. A single = gives a variable a value.",
    ),
    (r"(^|[^\w.)\]])\.\d", "A number needs a digit before its point: 0.5."),
];

pub fn of_syntax(error: &ParseError, source: &Source) -> Remark {
    let offset = source.offset(error.1);
    // The last thing that Rhai could still make sense of.
    let previous = source.line_at(source.code[..offset].trim_end().len().saturating_sub(1));
    let line =
        if source.code[offset..].trim().is_empty() { previous } else { source.line_at(offset) };
    let is_after_line = !source.code_of_line(previous).trim_end().ends_with([';', '{', '}']);
    let suspects = [is_after_line.then_some(previous), Some(line)];
    let habit = suspects.into_iter().flatten().find_map(|line| habit_on(line, source));
    habit.unwrap_or_else(|| plainly(&error.0, source, offset, [previous, line]))
}

fn habit_on(line: u32, source: &Source) -> Option<Remark> {
    let code: String = source.code_of_line(line).chars().take(400).collect();
    let fits = |habit: &&(&str, &str)| Regex::new(habit.0).is_ok_and(|it| it.is_match(&code));
    HABITS.iter().find(fits).map(|habit| Remark::new(line, habit.1))
}

fn plainly(kind: &Kind, source: &Source, offset: usize, [previous, line]: [u32; 2]) -> Remark {
    let found: String = match source.code[offset..].chars().next() {
        Some(letter) if !is_in_word(letter) => letter.into(),
        _ => source.code[offset..].chars().take_while(|&it| is_in_word(it)).take(30).collect(),
    };
    // In a list, a new line more often lacks its comma than the list its end.
    let is_end = |opener: char| {
        opener == '{'
            || ["", ";", "{", "}", "let", "fn", "if"].contains(&&*found)
            || (opener == '(' && previous < line)
    };
    let unclosed =
        innermost_open(&source.code[..offset]).filter(|it| is_end(it.1)).map(|(at, opener)| {
            let line = if opener == '{' { unclosed_block(source, at) } else { source.line_at(at) };
            Remark::new(
                line,
                format!(
                    "The {opener} on this line is never closed. Add its {}.",
                    closer_of(opener)
                ),
            )
        });
    let unclosed = unclosed.filter(|_| !matches!(kind, Kind::MissingToken(token, _) if token == "," && !["", ";", "{", "}"].contains(&&*found) && previous == line));
    let text = match kind {
        Kind::MissingToken(token, _) if token == ";" && [")", "]"].contains(&&*found) => {
            format!("This {found} closes nothing. Count the brackets on this line.")
        }
        Kind::MissingToken(token, _) if token == ";" && previous < line => {
            return Remark::new(previous, "A semicolon is missing. End this line with ;");
        }
        Kind::MissingToken(token, _) if token == ";" => {
            format!(
                "Something is missing before “{found}”: a semicolon, a comma or an operator such as +."
            )
        }
        Kind::MissingToken(token, _) if token == "{" => {
            let text = "A { is missing. What an if, a loop or a function does stands in braces, even if it is one line.";
            return Remark::new(previous, text);
        }
        Kind::MissingToken(..) | Kind::UnexpectedEOF | Kind::WrongFnDefinition
            if unclosed.is_some() =>
        {
            return unclosed.unwrap_or_default();
        }
        Kind::MissingToken(token, _) if token == "," => {
            format!("A comma or an operator is missing before “{found}”.")
        }
        Kind::MissingToken(token, purpose) => format!("A {token} is missing {purpose}."),
        Kind::WrongFnDefinition => "A function cannot stand inside a block. Move it out.".into(),
        Kind::UnexpectedEOF => "The program breaks off here. Finish this line.".into(),
        Kind::BadInput(LexError::UnterminatedString) => {
            "This text has no closing quote. End it with \" on the same line.".into()
        }
        Kind::BadInput(LexError::MalformedChar(_)) => {
            "Text stands in double quotes, \"like this\". Single ones are for one letter.".into()
        }
        Kind::BadInput(LexError::UnexpectedInput(_))
            if found == "}" && innermost_open(&source.code[..offset]).is_none() =>
        {
            "This } closes nothing. Remove it, or add the { that is missing above.".into()
        }
        Kind::BadInput(LexError::UnexpectedInput(_)) if found == "else" => {
            "This else follows no if. Is there a semicolon before it, or is a } missing?".into()
        }
        Kind::BadInput(LexError::UnexpectedInput(text)) => {
            format!(
                "A value is needed here, but there is “{text}”. Is something missing before it?"
            )
        }
        Kind::Reserved(word) => format!("Rhai keeps “{word}” for itself. Choose another name."),
        Kind::AssignmentToConstant(name) => constant_changed(name),
        Kind::AssignmentToInvalidLHS(_) => {
            "Only a variable can be given a value. To compare, write ==.".into()
        }
        Kind::FnDuplicatedDefinition(name, _) => {
            format!("There are two functions called “{name}”. Rename one, or remove it.")
        }
        Kind::FnMissingParams(name) => {
            format!("A function's name needs brackets: fn {name}() {{ … }}.")
        }
        Kind::FnMissingBody(name) => format!("The body of {name} must follow, in braces: {{ … }}."),
        Kind::FnMissingName | Kind::VariableExpected => {
            format!("A name is needed here, and “{found}” cannot be one. Choose another.")
        }
        Kind::LoopBreak => {
            "There is no loop here to leave. To leave a function, write return;".into()
        }
        Kind::ExprTooDeep => "This is nested too deeply. Split it into several steps.".into(),
        other => format!("{}.", other.to_string().trim_end_matches(['.', '?'])),
    };
    Remark::new(line, text)
}

pub fn constant_changed(name: &str) -> String {
    format!("“{name}” is a const, so it cannot change. If it should, declare it with let.")
}

fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// The last bracket that is still open at the end of this code, and where it is.
fn innermost_open(code: &str) -> Option<(usize, char)> {
    let mut open = Vec::new();
    for (at, letter) in code.char_indices() {
        match letter {
            '(' | '[' | '{' => open.push((at, letter)),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

/// An inner block that lacks its brace takes the outer one's. The indenting tells which it was.
fn unclosed_block(source: &Source, outermost: usize) -> u32 {
    let indent =
        |line: u32| source.code_of_line(line).len() - source.code_of_line(line).trim_start().len();
    let mut open = Vec::new();
    for (at, brace) in source.code[outermost..].match_indices(['{', '}']).take(2000) {
        let line = source.line_at(outermost + at);
        if brace == "{" {
            open.push(line);
        } else if let Some(opened) = open.pop().filter(|&opened| indent(opened) > indent(line)) {
            return opened;
        }
    }
    source.line_at(outermost)
}
