use crate::models::format::{count, duration, number};
use crate::models::hold::{Increment, Pattern};
use crate::player::lab::{Candidate, Cost, SIZES, Trial};
use crate::player::view::plots::csv;
use crate::ui::actions::lab::start;
use crate::ui::browser;
use crate::ui::state::{Area, Panel, State};
use crate::ui::widgets::{button, choice, empty, hint, plots, save_buttons, table};
use yew::prelude::*;

const PATTERNS: [(Pattern, &str, &str); 3] = [
    (
        Pattern::Hold,
        "Hold model",
        "The set is filled. Then, over and over, the first event is taken and one is scheduled an increment later.",
    ),
    (
        Pattern::UpDown,
        "Up and down",
        "The set is filled from empty and emptied again, over and over, so a calendar must keep resizing.",
    ),
    (
        Pattern::Shift,
        "Sudden change",
        "The events start 1 s apart. Then they hold with increments of microseconds, while their number stays the same.",
    ),
];
const LARGEST: [u32; 4] = [1_000, 10_000, 100_000, 1_000_000];
const TITLE: &str = "scheduler lab";

pub fn view(state: &State) -> Html {
    let (lab, setup) = (&state.lab, &state.lab.setup);
    let current = PATTERNS.iter().position(|pattern| pattern.0 == setup.pattern).unwrap_or(0);
    let own =
        format!("Your scenario: {}", setup.scenario.as_ref().unwrap_or(state.scenario()).title);
    let names = PATTERNS.iter().map(|pattern| pattern.1.to_owned()).chain([own]).collect();
    let workload = choice(
        "Workload",
        "",
        names,
        if setup.scenario.is_some() { PATTERNS.len() } else { current },
        |state, index| {
            let scenario = (index == PATTERNS.len()).then(|| state.scenario().clone());
            state.lab.change(|setup| {
                (setup.pattern, setup.scenario) =
                    (PATTERNS.get(index).map_or(setup.pattern, |pattern| pattern.0), scenario)
            });
            Ok(())
        },
    );
    let names = Increment::ALL
        .map(|increment| format!("{}: {}", increment.name(), increment.formula()))
        .into();
    let increment = choice(
        "Increments",
        "",
        names,
        Increment::ALL.iter().position(|&it| it == setup.increment).unwrap_or(0),
        |state, index| {
            state.lab.change(|setup| setup.increment = Increment::ALL[index]);
            Ok(())
        },
    );
    let largest = choice(
        "Up to",
        "",
        LARGEST.map(|size| format!("{} pending", count(size.into()))).into(),
        LARGEST.partition_point(|&size| size < setup.largest),
        |state, index| {
            state.lab.change(|setup| setup.largest = LARGEST[index]);
            Ok(())
        },
    );
    let explanation = match setup.scenario {
        Some(_) => "The insertions, removals and cancellations of your scenario (up to 400,000 of them) are replayed on each set, without the model.".to_owned(),
        None => format!("{} In the formulas, u and v are uniform between 0 and 1.", PATTERNS[current].2),
    };
    html! {
        <>
            <h2>
                { "Why a calendar queue?" }
                <small>{ "Race five event sets on the same work, on this computer." }</small>
            </h2>
            <div class="inline-form">
                { workload }
                if setup.scenario.is_none() { { increment }{ largest } }
                if let Some(trial) = lab.waiting.front() {
                    { button("Cancel", "", |state| state.lab.cancel()) }
                    <progress
                        aria-label="Race"
                        max={(lab.results.len() + lab.waiting.len()).to_string()}
                        value={lab.results.len().to_string()}
                    />
                    <span class="hint">
                        { trial.candidate.name() }
                        if trial.pending > 0 {
                            { format!(", {} pending", count(trial.pending.into())) }
                        }
                    </span>
                } else {
                    { button("Race", "primary", start) }
                    if !lab.results.is_empty() {
                        { button("CSV", "small quiet", download_csv) }
                        { save_buttons(|state| state.lab.setup.plots(&state.lab.results).into()) }
                    }
                }
            </div>
            { hint(&explanation) }
            if lab.results.is_empty() {
                { empty("Press Race. The plots fill from the left; the whole race takes under a minute.") }
            } else {
                { plots(&setup.plots(&lab.results), room()) }
                { results(&lab.results) }
                { hint("An operation is one insertion or removal. Comparisons count two events compared or one bucket looked at, and are the same on every machine. \
                        A set is cut off once replacing every event takes over 30 million comparisons, plus 50 an event.") }
            }
        </>
    }
}

/// The plots stand side by side where there is room, and else one under another.
pub(super) fn room() -> (f64, f64) {
    let in_lesson = |state: &State| {
        state.layout.lesson.map(|_| state.layout.size(Area::Panel(Panel::Main)).0 - 40.0)
    };
    let in_lesson = crate::ui::store::read(in_lesson);
    let width = in_lesson.unwrap_or(browser::viewport().0 / browser::scale() - 80.0);
    (
        width,
        if width < 660.0 {
            600.0
        } else if in_lesson.is_some() {
            290.0
        } else {
            340.0
        },
    )
}

fn download_csv(State { lab, .. }: &mut State) {
    browser::download(TITLE, "csv", "text/csv", &csv(&lab.setup.plots(&lab.results)));
}

fn results(results: &[(Trial, Option<Cost>)]) -> Html {
    let sizes = [0]
        .into_iter()
        .chain(SIZES)
        .filter(|&size| results.iter().any(|(trial, _)| trial.pending == size));
    let row = |pending: u32| {
        let of = |candidate| {
            results
                .iter()
                .find(|(trial, _)| *trial == Trial { candidate, pending })
                .map(|(_, cost)| *cost)
        };
        let cell = |candidate| match of(candidate) {
            Some(Some(cost)) => format!(
                "{} ({})",
                number((cost.comparisons * 10.0).round() / 10.0),
                duration((cost.seconds * 1e9).round() / 1e9)
            ),
            Some(None) => "cut off".to_owned(),
            None => String::new(),
        };
        let timed = Candidate::all()
            .into_iter()
            .filter_map(|candidate| Some((of(candidate)??.seconds, candidate)));
        let fastest =
            timed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or("", |(_, candidate)| candidate.name());
        let size = if pending == 0 { "your scenario".to_owned() } else { count(pending.into()) };
        [size]
            .into_iter()
            .chain(Candidate::all().into_iter().map(cell))
            .chain([fastest.to_owned()])
            .collect()
    };
    let headings: Vec<&str> = ["Pending"]
        .into_iter()
        .chain(Candidate::all().into_iter().map(Candidate::name))
        .chain(["Fastest"])
        .collect();
    html! {
        <div class="scrolls">
            <h3>{ "Comparisons per operation (and time)" }</h3>
            { table(&headings, sizes.map(row).collect(), None) }
        </div>
    }
}
