//! What a routine did, in words: for a whole step, for one line, and beside the code.

use super::{ENDING, strong};
use crate::kernel::Model;
use crate::models::time_format::TimeFormat;
use crate::program::{Effect, Event, Outline, Program, Trace, short_number};
use std::collections::BTreeMap;

/// In one sentence.
const MAX_CLAUSES: usize = 6;
/// Beside one line.
const MAX_NOTES: usize = 3;

pub(super) fn tell(program: &Program, event: &Event, trace: &Trace) -> String {
    let (outline, name) = (program.outline(), program.describe(event));
    let finishing = trace.effects.iter().position(|(_, effect)| *effect == Effect::Finishing);
    let (own, rest) = trace.effects.split_at(finishing.unwrap_or(trace.effects.len()));
    let deeds = |effects, is_last: bool| {
        let mut clauses = summary(effects, trace, outline);
        if is_last && trace.is_cut_short {
            clauses.push("did much more".to_owned());
        }
        if is_last && trace.has_failed {
            clauses.push("ran into an error".to_owned());
        }
        joined(&clauses).unwrap_or("changed nothing".to_owned())
    };
    let opening = match event {
        Event::Routine { .. } => format!("{} {}.", strong(name), deeds(own, finishing.is_none())),
        Event::Own(_) => format!("“{name}” fired."),
        Event::End => ENDING.to_owned(),
    };
    match finishing {
        Some(_) => format!("{opening} At the end, {} {}.", strong("finish"), deeds(rest, true)),
        None => opening,
    }
}

/// What changed beyond the routine itself. Of several values given to one variable, the last counts.
fn summary(effects: &[(u32, Effect)], trace: &Trace, outline: &Outline) -> Vec<String> {
    let is_told = |place: usize, effect: &Effect| match effect {
        Effect::Assigned(name, value) => {
            let is_again =
                |later: &(u32, Effect)| matches!(&later.1, Effect::Assigned(it, _) if it == name);
            let is_same = value.is_complete()
                && trace.before.iter().any(|old| old.0 == *name && old.1 == *value);
            outline.variable(name).is_some()
                && !is_same
                && !effects[place + 1..].iter().any(is_again)
        }
        Effect::Added(name, _) | Effect::Took(name, _) => outline.variable(name).is_some(),
        Effect::Ran | Effect::Tested(_) | Effect::Drew(_) => false,
        _ => true,
    };
    let told = effects.iter().enumerate().filter(|(place, (_, effect))| is_told(*place, effect));
    capped(told.filter_map(|(_, (_, effect))| clause(effect, outline, strong)).collect())
}

fn capped(mut clauses: Vec<String>) -> Vec<String> {
    if clauses.len() > MAX_CLAUSES {
        let rest = clauses.drain(MAX_CLAUSES - 1..).count();
        clauses.push(format!("did {rest} more things"));
    }
    clauses
}

fn joined(clauses: &[String]) -> Option<String> {
    match clauses {
        [] => None,
        [only] => Some(only.clone()),
        [first, second] => Some(format!("{first} and {second}")),
        [rest @ .., last] => Some(format!("{}, and {last}", rest.join(", "))),
    }
}

/// `mark` makes a name stand out.
fn clause<'a>(
    effect: &'a Effect,
    outline: &'a Outline,
    mark: fn(&'a str) -> String,
) -> Option<String> {
    let routine = |place: &u32| mark(&outline.routines[*place as usize].name);
    Some(match effect {
        Effect::Ran | Effect::Finishing => return None,
        Effect::Tested(truth) => format!("found its test {truth}"),
        Effect::Assigned(name, value) => format!("set {} to {}", mark(name), value.brief(40)),
        Effect::Added(name, value) => format!("added {} to {}", value.brief(40), mark(name)),
        Effect::Took(name, value) => format!("took {} out of {}", value.brief(40), mark(name)),
        Effect::Drew(draw) => format!("drew {} from {}", draw.value.brief(40), draw.call),
        Effect::Observed(name, value) => {
            format!("observed {} as {}", short_number(*value), mark(name))
        }
        Effect::Scheduled { routine: place, time, .. } => {
            format!(
                "scheduled {} for {}",
                routine(place),
                TimeFormat::counting_in(outline.unit).time(*time)
            )
        }
        Effect::Cancelled { id, routine: Some(place) } => {
            format!("cancelled {} (#{id})", routine(place))
        }
        Effect::Cancelled { id, routine: None } => {
            format!("found that #{id} was no longer pending")
        }
        Effect::Printed(text) => format!("printed “{text}”"),
        Effect::Stopped => "stopped the run".to_owned(),
    })
}

/// For slow motion, of one stay on a line.
pub fn line_caption(line: u32, effects: &[(u32, Effect)], outline: &Outline) -> String {
    let clauses = effects.iter().filter_map(|(_, effect)| clause(effect, outline, str::to_owned));
    let entered = outline.routines.iter().find(|routine| *routine.lines.start() == line);
    match (joined(&capped(clauses.collect())), entered) {
        (Some(deeds), _) => format!("Line {line} {deeds}."),
        (None, Some(routine)) => format!("{} begins, on line {line}.", routine.name),
        (None, None) => format!("Line {line} runs."),
    }
}

/// For each line that ran, the values that it assigned, drew or scheduled. It may be empty.
pub fn margin_notes(trace: &Trace) -> BTreeMap<u32, String> {
    let mut notes: BTreeMap<u32, Vec<String>> =
        trace.lines.iter().map(|&line| (line, Vec::new())).collect();
    for (line, effect) in &trace.effects {
        let Some(notes) = notes.get_mut(line) else { continue };
        let note = match effect {
            Effect::Tested(truth) => truth.to_string(),
            Effect::Assigned(_, value) | Effect::Added(_, value) | Effect::Took(_, value) => {
                value.brief(22)
            }
            Effect::Drew(draw) => draw.value.brief(22),
            Effect::Observed(_, value) => short_number(*value),
            Effect::Scheduled { id, .. } => format!("→ #{id}"),
            Effect::Cancelled { id, routine: Some(_) } => format!("✕ #{id}"),
            _ => continue,
        };
        notes.extend((notes.last() != Some(&note)).then_some(note));
    }
    let latest = |notes: Vec<String>| {
        let skipped = notes.len().saturating_sub(MAX_NOTES);
        format!(
            "{}{}",
            if skipped > 0 { "… " } else { "" },
            notes[skipped..].join(", ").replace(", →", " →")
        )
    };
    notes.into_iter().map(|(line, notes)| (line, latest(notes))).collect()
}
