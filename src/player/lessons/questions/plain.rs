//! Choosing an answer, and typing a number.

use super::{Blank, Question, is_near, miss, number_in};
use crate::models::format::number as shown;
use crate::player::lessons::Case;
use crate::player::lessons::file::{Choice, Formula};
use crate::player::tours::shuffle;
use crate::scenario::link::checksum_of;

pub fn choose(choices: &[Choice], case: &Case) -> Result<Question, String> {
    let option = |it: &Choice| {
        let is_right = it.right.as_ref().map_or(Ok(0.0), |condition| case.value(condition))? != 0.0;
        Ok((case.words(&it.text)?, is_right, case.words(&it.hint)?))
    };
    let mut options = choices.iter().take(8).map(option).collect::<Result<Vec<_>, String>>()?;
    // Where the figures decide, the options are in an order of their own, which tells nothing.
    if choices.iter().filter(|it| it.right.is_some()).count() == 1 {
        let seed = checksum_of(&options[0].0);
        shuffle(&mut options, seed);
    }
    let right = options.iter().find(|it| it.1).ok_or("none of the choices is right")?.0.clone();
    let blank = Blank::choice("Answers", options.iter().map(|it| it.0.clone()).collect());
    let judge = move |entries: &[String]| match options.iter().find(|it| it.0 == entries[0]) {
        Some((_, true, _)) => Ok(()),
        other => miss(0, other.map_or("", |it| &it.2)),
    };
    Ok(Question {
        reason: format!("“{}”.", right.trim_end_matches('.')),
        ..Question::new(vec![blank], vec![right], judge)
    })
}

/// A time that was typed in another unit.
fn in_unit(entry: &str, unit: &str) -> Option<String> {
    let size = |unit| {
        [("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("h", 3600.0)].into_iter().find(|it| it.0 == unit)
    };
    let typed = entry.trim().trim_start_matches(|it: char| !it.is_alphabetic());
    Some((number_in(entry)? * size(typed)?.1 / size(unit)?.1).to_string())
}

pub fn number(
    answer: &Formula,
    within: Option<&Formula>,
    unit: &str,
    mistakes: &[(Formula, String)],
    hint: &str,
    case: &Case,
) -> Result<Question, String> {
    let (answer, hint) = (case.value(answer)?, case.words(hint)?);
    // Unless the lesson says otherwise, a whole number must be exact, and any other right to three digits.
    let usual = if answer.fract() == 0.0 { 0.0 } else { 0.005 * answer.abs().min(1e9) };
    let margin = within.map_or(Ok(usual), |it| case.value(it))?;
    let mistakes = mistakes
        .iter()
        .map(|(value, hint)| Ok((case.value(value)?, case.words(hint)?)))
        .collect::<Result<Vec<_>, String>>()?;
    let own_unit = unit.to_owned();
    let judge = move |entries: &[String]| {
        let entries = [in_unit(&entries[0], &own_unit).unwrap_or(entries[0].clone())];
        let is_like =
            |value: f64| is_near(&entries[0], value, margin.max(0.005 * value.abs().min(1e9)));
        match mistakes.iter().find(|it| is_like(it.0)) {
            _ if is_near(&entries[0], answer, margin) => Ok(()),
            Some((_, hint)) => miss(0, hint),
            None => {
                let side = if number_in(&entries[0]) < Some(answer) { "low" } else { "high" };
                miss(0, format!("That is too {side}. {hint}").trim())
            }
        }
    };
    let reason = format!(
        "It is {}.",
        format!("{}{}{unit}", shown(answer), if unit == "%" { "" } else { " " }).trim()
    );
    Ok(Question {
        reason,
        ..Question::new(vec![Blank::number("Your answer", unit)], vec![shown(answer)], judge)
    })
}
