//! An experiment: its form, its progress, and what comes of it.

mod dots;
mod form;
mod methods;

use crate::models::format::{count, plural};
use crate::player::experiment::{Experiment, MAX_REPLICATIONS, Report};
use crate::player::view::plots::{Form, Unit};
use crate::scenario::Method;
use crate::ui::actions::experiment_run;
use crate::ui::browser;
use crate::ui::state::{ExperimentRun, State, View};
use crate::ui::widgets::{Tile, button, cached, hint, plots, save_buttons, table, tiles_above};
use yew::prelude::*;

pub fn tools(state: &State) -> Html {
    let plot = |state: &State| {
        report(state)
            .iter()
            .map(|(it, measure)| it.for_class(state.scenario()).plot(*measure))
            .collect()
    };
    html! {
        if report(state).is_some() {
            { button("CSV", "small quiet", download) }
            { save_buttons(plot) }
        }
    }
}

fn report(state: &State) -> Option<(&Report, Option<&str>)> {
    let measure = state.scenario().experiment.as_ref().and_then(|spec| spec.measure.as_deref());
    Some((state.look.experiment_run.as_ref()?.report.as_ref()?, measure))
}

fn download(state: &mut State) {
    if let Some((results, _)) = report(state) {
        browser::download(&state.scenario().title, "csv", "text/csv", &results.csv());
    }
}

pub fn view(state: &State) -> Html {
    let run = state.look.experiment_run.as_ref();
    // A thousand quick runs need not each be drawn.
    let progress = run.map(|it| {
        (
            it.experiment.runs_done() * 60 / it.experiment.run_count().max(1),
            it.experiment.run_count(),
            it.report.is_some(),
        )
    });
    html! {
        <div class="experiment">
            <div class="form">{ cached((state.edition, report(state).is_some()), form::view) }</div>
            <div class="outcome">
                if let Some(run) = run {
                    { status(state, run) }
                    { for run.report.iter().flat_map(|it| &it.remarks).take(3).map(|it| html! { <p class="warning">{ it }</p> }) }
                    { cached((state.edition, progress, state.look.dragged_warm_up.map(f64::to_bits)), results) }
                } else {
                    { cached(state.edition, invitation) }
                }
            </div>
        </div>
    }
}

fn invitation(state: &State) -> Html {
    let kept = state.scenario().experiment.as_ref().and_then(|it| it.versus.as_ref());
    if kept.is_some_and(|it| it.runs_like(state.scenario())) {
        return crate::ui::widgets::empty(
            "The model as it is now has been kept as version A. Change it, and that is version B.",
        );
    }
    let words = match Experiment::new(state.scenario()) {
        Err(problem) => return html! {
            <p class="empty" role="status">
                { crate::ui::state::as_sentence(&problem.to_string()) }
            </p>
        },
        Ok(it) => match (it.spec().method, plural(it.run_count() as u64, "run")) {
            (Method::Batches, _) => "One long run is cut into batches, whose means are then treated like runs of their own.".to_owned(),
            (Method::Coverage, runs) => format!("This makes a hundred 95% intervals, from {runs}, to see how many miss the true mean."),
            (_, runs) if kept.is_some() => format!("Version A is the one that was kept, and B is the model as it is now. This makes {runs}: each of A's is paired with one of B's on the same random numbers, and with one on others."),
(_, runs) if it.is_paired() => format!("This makes {runs}, and compares them in pairs: with the same random numbers, and with others."),
            (_, runs) => format!("One run is one sample. This makes {runs}, each with its own random numbers, and gives means with 95% confidence intervals."),
        },
    };
    html! {
        <div class="empty">
            <p>{ words }</p>
            { button("Run the experiment", "primary", experiment_run::start) }
        </div>
    }
}

fn status(state: &State, run: &ExperimentRun) -> Html {
    let (experiment, (began, before)) = (&run.experiment, run.began);
    let (done, all, replications) =
        (experiment.runs_done(), experiment.run_count(), experiment.replications());
    let left = (done > before + 3).then(|| {
        format!(
            "; about {:.0} s to go",
            (browser::now() - began) * (all - done) as f64 / (done - before) as f64
        )
    });
    let more = replications.min(MAX_REPLICATIONS - replications);
    let run_more = move |state: &mut State| {
        let outcome = form::edit(state, &|spec| spec.replications = replications + more);
        state.report(outcome);
        experiment_run::start(state);
    };
    html! {
        <div class="inline-form">
            if !run.workers.is_empty() {
                { button("Cancel", "small", experiment_run::cancel) }
                <progress aria-label="Experiment" max={all.to_string()} value={done.to_string()} />
                <span class="hint">
                    { format!("{} of {} runs, {} at a time", count(done as u64), count(all as u64), run.workers.len()) }
                    { left }
                </span>
            } else if done < all {
                { button("Run the experiment", "small primary", experiment_run::start) }
                { hint(&format!("{} of its {} runs are done.", count(done as u64), count(all as u64))) }
            } else if more > 0 && matches!(experiment.spec().method, Method::Replications | Method::Welch) {
                { button(&format!("Run {more} more"), "small primary", run_more) }
                { hint(&if experiment.excess().is_some_and(|it| it <= 1.0) { format!("The precision was reached with {replications} replications.") } else if state.course.attempt.is_some() { String::new() } else { "Four times the runs give half the interval.".to_owned() }) }
            }
        </div>
    }
}

fn results(state: &State) -> Html {
    let Some(ExperimentRun { experiment, report, .. }) = &state.look.experiment_run else {
        return Html::default();
    };
    let (measure, format) = (experiment.measure(), state.scenario().spec().time_format());
    let unit = if measure.unit == Unit::Seconds { Unit::Time(format) } else { measure.unit };
    let mut all: Vec<Tile> = methods::coverage(experiment, unit).into_iter().collect();
    if all.is_empty() {
        all.extend(dots::differences(experiment, unit));
        all.push(dots::runs(experiment, &measure.title, unit));
    }
    all.extend(methods::welch(state, experiment, unit));
    all.extend(methods::batches(experiment, format));
    let mut beneath = Html::default();
    if let Some(report) = report.as_ref().filter(|_| experiment.spec().method != Method::Coverage) {
        let report = report.for_class(state.scenario());
        let plot = report.plot(Some(&measure.key));
        if plot.form != Form::Bars {
            all.insert(
                0,
                Tile::new("", "", move |size| plots(std::slice::from_ref(&plot), size))
                    .at_least(170.0),
            );
        }
        beneath = figures(experiment, &report, unit);
    }
    tiles_above(View::Experiment, state.room(View::Experiment), all, beneath)
}

fn figures(experiment: &Experiment, report: &Report, unit: Unit) -> Html {
    let key = experiment.measure().key;
    let (headings, rows) = report.table(Some(&key));
    let is_certain = report
        .final_rows(Some(&key))
        .all(|row| row.estimate.is_some_and(|it| it.deviation.value == 0.0));
    let differences = experiment.is_paired().then(|| experiment.difference_table(unit));
    let changes = experiment
        .spec()
        .versus
        .as_ref()
        .zip(experiment.dots().pop().and_then(|it| it.runs.first().copied()));
    let changes = changes
        .map(|(kept, run)| kept.forbidden_changes(&experiment.scenario_of(run)))
        .filter(|it| !it.is_empty());
    html! {
        <div class="figures">
            { changes.map(|it| hint(&format!("B differs from A in {}. A click on one of A's dots opens that version.", crate::models::format::listing(&it)))) }
            { table(&headings, rows, None) }
            { differences.map(|(headings, rows)| table(&headings, rows, None)) }
            if is_certain {
                { hint("Every run gave the same value, so the intervals have no width. Is anything in this scenario random?") }
            }
        </div>
    }
}
