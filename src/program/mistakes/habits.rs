//! Names that a program does not know: misspelt, or brought along from another language.

use super::nearest;
use crate::program::reference::{library, own_call};

/// Names with spaces between them, and what to write instead.
const FUNCTIONS: [(&str, &str); 17] = [
    ("random rand rnd", "Draw a number from 0 to 1 with uniform(0, 1)."),
    ("randint randrange", "Draw a whole number with integer(a, b)."),
    ("expovariate expo", "Write exponential(mean). It takes the mean, which is 1 / rate."),
    ("gauss", "Write normal(mean, deviation)."),
    (
        "choice",
        "Draw with table(values, probabilities), or with values[integer(0, values.len() - 1)].",
    ),
    (
        "sleep wait delay hold timeout setTimeout",
        "A routine never waits. Put what comes later in another routine, and schedule it with after(delay, routine).",
    ),
    ("exit quit halt", "End the run with stop()."),
    ("time clock timestamp", "The simulated clock is now()."),
    ("println printf puts", "Write print(text)."),
    ("str String toString", "Put a value into text with backticks: `it is ${x}`."),
    ("toFixed format", "For text with two decimals, write fixed(x, 2)."),
    ("pow powf", "Write a power as x ** y."),
    ("ceil", "Rhai calls it ceiling."),
    ("size length", "Write len(), as in line.len()."),
    ("add enqueue push_back", "Add to an array with push(value)."),
    ("popleft dequeue pop_front", "Take an array's first value with shift()."),
    (
        "eval import open read_file write_file system fetch",
        "A program can reach no file, module or network.",
    ),
];

const VARIABLES: [(&str, &str); 9] = [
    ("True False", "Write true and false in small letters."),
    ("None undefined", "Rhai writes “nothing” as ()."),
    ("Math math", "Call its functions by their own names, as in floor(x), ln(x) and min(a, b)."),
    ("random np numpy", "Draw with a call such as uniform(0, 1) or exponential(mean)."),
    ("console", "Write print(text)."),
    ("env self", "It is not needed: the clock is now(), and every function sees the state."),
    ("time clock", "The simulated clock is now()."),
    ("pass", "A block may simply be empty: { }."),
    ("Infinity inf", "Use a very large number, such as 1e30."),
];

fn habit(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|row| row.0.split(' ').any(|it| it == name)).map(|row| row.1)
}

pub fn unknown_function<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let hint = habit(&FUNCTIONS, name).map(str::to_owned);
    let hint = hint.or_else(|| Some(format!("Did you mean “{}”?", nearest(name, known)?)));
    let hint = hint.unwrap_or_else(|| format!("Define it with fn {name}() {{ … }}."));
    format!("There is no function called “{name}”. {hint}")
}

pub fn unknown_variable<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let hint = match (habit(&VARIABLES, name), nearest(name, known)) {
        (Some(hint), _) => hint.to_owned(),
        (_, Some(near)) => format!("Did you mean “{near}”?"),
        _ => match own_call(name) {
            Some(call) => format!("To call the function, write {}.", call.form),
            None => format!(
                "To make a variable, write let {name} = …; at the top, it is part of the state."
            ),
        },
    };
    format!("Nothing is called “{name}” here. {hint}")
}

/// For `x.name`, where no map of the program has that field.
pub fn unknown_property<'a>(name: &str, fields: impl IntoIterator<Item = &'a str>) -> String {
    let hint = match (habit(&FUNCTIONS, name), nearest(name, fields)) {
        (_, Some(near)) => format!("Did you mean “{near}”?"),
        _ if library().any(|it| it == name) => format!("To call it, add brackets: {name}()."),
        (Some(hint), _) if matches!(name, "size" | "length") => hint.to_owned(),
        _ => format!("Give it a value first, as in #{{ {name}: 0 }}."),
    };
    format!("Nothing in this program has a field called “{name}”. {hint}")
}
