//! The code, with the lines that ran, their values, and what is wrong with it.

use crate::player::margin_notes;
use crate::program::reference::{CALLS, Call, DRAWS, MATHS, METHODS};
use crate::program::{self, Program};
use crate::scenario::ProgramSpec;
use crate::ui::browser::editor::Mark;
use crate::ui::state::{Menu, State, View};
use crate::ui::store::on;
use crate::ui::views::editor::{self, Remark};
use crate::ui::views::script::output;
use crate::ui::widgets::{menu, pressable};
use yew::prelude::*;

pub fn tools(state: &State) -> Html {
    let toggle = on(|state, _| state.player.set_slow(!state.player.is_slow()));
    html! {
        <>
            { menu(state, Menu::Calls, "Calls", "small quiet calls", calls) }
            { pressable("Slow motion", state.player.is_slow(), toggle) }
        </>
    }
}

fn calls(_: &State) -> Html {
    let lists = [
        ("Events and measuring", CALLS),
        ("Random numbers", DRAWS),
        ("Arrays, as in line.push(3)", METHODS),
        ("Mathematics", MATHS),
    ];
    let list = |(title, calls): (&str, &[Call])| {
        let call = |call: &Call| html! { <p><code>{ call.form }</code>{ " " }{ call.help }</p> };
        html! { <><h3 tabindex="0">{ title }</h3>{ for calls.iter().map(call) }</> }
    };
    lists.into_iter().map(list).collect()
}

pub fn view(state: &State) -> Html {
    let (Some(program), Some(spec)) = (state.player.program(), state.scenario().program()) else {
        return Html::default();
    };
    let remark =
        |class| move |it: &program::Remark| Remark { line: it.line, class, text: it.text.clone() };
    let (mistake, mut marks) = (state.player.mistake(), Vec::new());
    let mut remarks: Vec<Remark> =
        mistake.or(program.failure.as_ref()).map(remark("error")).into_iter().collect();
    let mut followed = remarks.first().map(|error| (error.line, error.line));
    // An old run's lines are those of another text.
    if mistake.is_none() {
        remarks.extend(program.warnings().iter().map(remark("caution")));
        // The last step's values must not pass for those of an event that is yet to come.
        let lit = Some(pointed(state, program))
            .filter(|marks| !marks.is_empty())
            .unwrap_or_else(|| lit_lines(state));
        marks = [lit, overridden(program, spec)].concat();
        followed = pointed_routine(state, program).or(followed).or_else(|| lines_to_follow(state));
    }
    marks.extend(remarks.iter().filter_map(Remark::mark));
    let mut listed = summary(&remarks, mistake.is_some(), program.has_started);
    listed.extend(
        spec.endlessness().filter(|_| program.failure.is_none()).as_ref().map(remark("notice")),
    );
    html! {
        <div class="script">
            { editor::view(state, marks, followed.unwrap_or_default()) }
            <div class="script-side">
                { editor::remark_list(&listed) }
                if !state.shows(View::Output) { { output::latest_lines(&program.world.output) } }
            </div>
        </div>
    }
}

/// What stands at a line is not said again beneath the code, but only pointed to.
fn summary(remarks: &[Remark], is_old: bool, has_started: bool) -> Vec<Remark> {
    let brief = |remark: &Remark| {
        let text = match remark.class {
            _ if remark.line == 0 => &remark.text,
            "error" if is_old => {
                "has a mistake. Until it is mended, the other panels show the last text that ran."
            }
            "error" if !has_started => "has a mistake, so the model cannot start.",
            "error" => "has stopped the run. Press Back to see the state that led to it.",
            _ => "has a warning.",
        };
        Remark { text: text.to_owned(), ..*remark }
    };
    remarks.iter().take(3).map(brief).collect()
}

fn lit_lines(state: &State) -> Vec<Mark> {
    let Some(trace) = super::step::latest(state) else { return Vec::new() };
    let current = state.player.slow_frame().and_then(|(frame, ..)| frame.line);
    let mark = |(line, values)| Mark {
        line,
        kind: if Some(line) == current { "ran current" } else { "ran" },
        values,
        is_draw: trace.draws().any(|draw| draw.0 == line),
        ..Mark::default()
    };
    margin_notes(trace).into_iter().map(mark).collect()
}

/// The code must not seem to say what the run does not do.
fn overridden(program: &Program, spec: &ProgramSpec) -> Vec<Mark> {
    let mark = |(name, value): (&String, &f64)| {
        let remark = format!("In this run {name} is {value}, as set in State.");
        Some(Mark {
            line: program.outline().variable(name)?.line,
            kind: "set",
            remark,
            ..Mark::default()
        })
    };
    spec.set.iter().filter_map(mark).collect()
}

/// The first and the last line of the routine of the event that is pointed at.
fn pointed_routine(state: &State, program: &Program) -> Option<(u32, u32)> {
    let routine = program.outline().routines.get(state.pointed_event()?.target? as usize)?;
    Some((*routine.lines.start(), *routine.lines.end()))
}

fn pointed(state: &State, program: &Program) -> Vec<Mark> {
    let Some((event, (first, last))) = state.pointed_event().zip(pointed_routine(state, program))
    else {
        return Vec::new();
    };
    let mark = |line, kind, values| Mark { line, kind, values, ..Mark::default() };
    let routine = (first..=last).map(|line| {
        mark(
            line,
            "due",
            if line == first { format!("#{} will run this", event.id) } else { String::new() },
        )
    });
    routine
        .chain(
            event.place.map(|place| mark(place.line, "origin", format!("scheduled #{}", event.id))),
        )
        .collect()
}

fn lines_to_follow(state: &State) -> Option<(u32, u32)> {
    let current = state.player.slow_frame().and_then(|(frame, ..)| frame.line);
    let lines = &super::step::latest(state)?.lines;
    let (first, last) = (*lines.first()?, *lines.last()?);
    // If they cannot all be seen, it is the routine that fired that matters most.
    let begun = super::step::latest(state)?.effects.first()?.0;
    Some(current.map(|line| (line, line)).unwrap_or(if last - first < 22 {
        (first, last)
    } else {
        (begun, (begun + 8).min(last))
    }))
}
