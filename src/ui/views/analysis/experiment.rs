//! Replications, a warm-up and a sweep, and what comes of them.

use crate::models::format::{count, plural};
use crate::player::experiment::{Report, place_of};
use crate::scenario::setting::{text_of, values_of};
use crate::scenario::units::parse_whole;
use crate::scenario::{ExperimentSpec, Sweep};
use crate::ui::state::{State, View};
use crate::ui::widgets::{
    button, cached, check, choice, drawing, field, hint, optional, plots, save_buttons, scrolling,
    table,
};
use crate::ui::{actions::experiment_run, browser};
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

fn edit(state: &mut State, change: &dyn Fn(&mut ExperimentSpec)) -> Result<(), String> {
    state.edit(&|scenario| change(scenario.experiment.get_or_insert_default()))
}

pub fn view(state: &State) -> Html {
    let spec = state.scenario().experiment.clone().unwrap_or_default();
    let values = spec.sweep.as_ref().map_or(1, |sweep| sweep.values.len());
    let outcome = match &state.look.experiment_run {
        None => html! {
            <div class="empty">
                <p>
                    { format!(
                    "One run is one sample. This makes {}, each with its own random numbers, and gives means with 95% confidence intervals.",
                    plural((values * spec.replications as usize) as u64, "run"),
                ) }
                </p>
                { button("Run the experiment", "primary", experiment_run::start) }
            </div>
        },
        Some(experiment_run) if experiment_run.report.is_none() => {
            let (done, all) =
                (experiment_run.experiment.runs_done(), experiment_run.experiment.run_count());
            let left = (browser::now() - experiment_run.began) * (all - done) as f64 / done as f64;
            let progress = format!(
                "{} of {} runs, on {}",
                count(done as u64),
                count(all as u64),
                plural(experiment_run.worker_count() as u64, "worker")
            );
            html! {
                <div class="empty">
                    <progress
                        aria-label="Experiment"
                        max={all.to_string()}
                        value={done.to_string()}
                    />
                    <p>{ progress }if done > 3 { { format!("; about {left:.0} s to go") } }</p>
                    { button("Cancel", "", |state| state.look.experiment_run = None) }
                </div>
            }
        }
        Some(_) => cached(state.edition, results),
    };
    html! {
        <div class="experiment">
            <div class="form">{ cached((state.edition, report(state).is_some()), form) }</div>
            { outcome }
        </div>
    }
}

fn form(state: &State) -> Html {
    let scenario = state.scenario();
    let spec = scenario.experiment.clone().unwrap_or_default();
    let replications = field("Replications", spec.replications, |state, text| {
        let replications = parse_whole(text)?;
        edit(state, &|spec| spec.replications = replications)
    });
    let format = scenario.spec().time_format();
    let unit = format.clock.map(|unit| format!(" ({})", unit.name)).unwrap_or_default();
    let end = scenario.duration().map(ToString::to_string).unwrap_or_default();
    let end = field(&format!("Runs end at{unit}"), end, |state, text| {
        let end = optional(text, |text| state.time_in(text))?;
        state.edit(&|scenario| scenario.spec_mut().set_duration(end.clone()))
    });
    let end = scenario.program().map(|_| end.placeholder("when it stops").show());
    let warm_up = field(&format!("Warm-up{unit}"), spec.warm_up.on_clock(format), |state, text| {
        let warm_up = state.time_in(text)?;
        edit(state, &|spec| spec.warm_up = warm_up.clone())
    });
    let all = report(state).map_or_else(|| scenario.measures(), |(it, _)| it.measures().to_vec());
    let chosen = spec.measure.as_ref().and_then(|key| place_of(&all, key)).unwrap_or(0);
    let titles = all.iter().map(|measure| measure.title.clone()).collect();
    let measure = choice("Measure", "", titles, chosen, move |state, index| {
        edit(state, &|spec| spec.measure = all.get(index).map(|it| it.key.clone()))
    });
    let values = spec.sweep.as_ref().map(|sweep| {
        let values = field("Values", text_of(&sweep.values.clone().into()), |state, text| {
            let values = values_of(text);
            if let Some(sweep) =
                state.scenario().experiment.as_ref().and_then(|it| it.sweep.as_ref())
            {
                for value in values.iter().take(100) {
                    let tried = state.scenario().with_setting(&sweep.setting, value);
                    tried.map_err(|problem| format!("at {}, {}", text_of(value), problem.cause))?;
                }
            }
            edit(state, &|spec| spec.sweep.iter_mut().for_each(|it| it.values.clone_from(&values)))
        });
        let jointly = check("Intervals hold jointly", spec.simultaneous, |state, is_on| {
            edit(state, &|spec| spec.simultaneous = is_on)
        });
        html! { <>{ values.show() }{ jointly }</> }
    });
    let over_time = check("Plot the spread over time", spec.over_time, |state, is_on| {
        edit(state, &|spec| spec.over_time = is_on)
    });
    html! {
        <>
            { measure }
            { replications.show() }
            { end }
            { warm_up.show() }
            { sweep_choice(state, &spec) }
            { values }
            { over_time }
        </>
    }
}

fn sweep_choice(state: &State, spec: &ExperimentSpec) -> Html {
    let offers = state.scenario().spec().sweep_offers();
    let mut labels = vec!["nothing".to_owned()];
    labels.extend(offers.iter().map(|offer| offer.label.clone()));
    let current = spec.sweep.as_ref().map_or(0, |sweep| {
        // A file may sweep over a setting that is not on offer.
        1 + offers.iter().position(|offer| offer.setting == sweep.setting).unwrap_or_else(|| {
            labels.push(sweep.setting.clone());
            offers.len()
        })
    });
    choice("Sweep over", "", labels, current, move |state, index| {
        let offer = index.checked_sub(1).and_then(|index| offers.get(index));
        let sweep =
            offer.map(|it| Sweep { setting: it.setting.clone(), values: values_of(&it.values) });
        edit(state, &|spec| spec.sweep.clone_from(&sweep))
    })
}

fn report(state: &State) -> Option<(&Report, Option<&str>)> {
    let measure = state.scenario().experiment.as_ref().and_then(|spec| spec.measure.as_deref());
    Some((state.look.experiment_run.as_ref()?.report.as_ref()?, measure))
}

fn results(state: &State) -> Html {
    let Some((results, measure)) = report(state) else { return Html::default() };
    let results = results.for_class(state.scenario());
    let (headings, rows) = results.table(measure);
    let is_certain = results
        .final_rows(measure)
        .all(|row| row.estimate.is_some_and(|it| it.deviation.value == 0.0));
    let figures = html! {
        <>
            { table(&headings, rows, None) }
            if is_certain {
                { hint("Every run gave the same value, so the intervals have no width. Is anything in this scenario random?") }
            }
            { for results.remarks.iter().map(|remark| hint(remark)) }
        </>
    };
    html! {
        <div class="outcome">
            { drawing(View::Experiment, "", plots(&[results.plot(measure)], state.room(View::Experiment))) }
            { scrolling("The results", "figures", figures) }
        </div>
    }
}

fn download(state: &mut State) {
    if let Some((results, _)) = report(state) {
        browser::download(&state.scenario().title, "csv", "text/csv", &results.csv());
    }
}
