//! The set-up of an experiment.

use crate::player::experiment::place_of;
use crate::scenario::setting::{text_of, values_of};
use crate::scenario::units::{parse_number, parse_whole};
use crate::scenario::{ExperimentSpec, Method, Scenario, Sweep};
use crate::ui::state::State;
use crate::ui::widgets::{check, choice, field, folded, optional};
use yew::prelude::*;

const METHODS: [(Method, &str); 4] = [
    (Method::Replications, "many runs"),
    (Method::Welch, "find the warm-up"),
    (Method::Batches, "batch means"),
    (Method::Coverage, "100 intervals"),
];

pub fn edit(state: &mut State, change: &dyn Fn(&mut ExperimentSpec)) -> Result<(), String> {
    state.edit(&|scenario| change(scenario.experiment.get_or_insert_default()))
}

pub fn view(state: &State) -> Html {
    let (scenario, format) = (state.scenario(), state.scenario().spec().time_format());
    let spec = scenario.experiment.clone().unwrap_or_default();
    let unit = format.clock.map(|unit| format!(" ({})", unit.name)).unwrap_or_default();
    let all = state
        .look
        .experiment_run
        .as_ref()
        .map_or_else(|| scenario.measures(), |it| it.experiment.measures());
    let (chosen, titles) = (
        spec.measure.as_ref().and_then(|key| place_of(&all, key)),
        all.iter().map(|it| it.title.clone()).collect(),
    );
    let measure = choice("Measure", "", titles, chosen.unwrap_or(0), move |state, index| {
        edit(state, &|spec| spec.measure = all.get(index).map(|it| it.key.clone()))
    });
    let current = METHODS.iter().position(|it| it.0 == spec.method).unwrap_or(0);
    let method =
        choice("Method", "", METHODS.map(|it| it.1.to_owned()).into(), current, |state, index| {
            edit(state, &|spec| {
                spec.method = METHODS[index].0;
                if matches!(spec.method, Method::Batches | Method::Coverage) {
                    (spec.precision, spec.over_time) = (None, false);
                }
            })
        });
    let end = field(
        &format!("Runs end at{unit}"),
        scenario.duration().map(ToString::to_string).unwrap_or_default(),
        |state, text| {
            let end = optional(text, |text| state.time_in(text))?;
            state.edit(&|scenario| {
                let kept = scenario.experiment.as_mut().and_then(|it| it.versus.as_mut());
                kept.into_iter().for_each(|other| other.spec_mut().set_duration(end.clone()));
                scenario.spec_mut().set_duration(end.clone());
            })
        },
    );
    let warm_up = field(&format!("Warm-up{unit}"), spec.warm_up.on_clock(format), |state, text| {
        let warm_up = state.time_in(text)?;
        edit(state, &|spec| spec.warm_up = warm_up.clone())
    });
    html! {
        <>
            { measure }
            if spec.method != Method::Coverage || spec.sweep.is_some() || spec.versus.is_some() {
                { comparison(state, &spec) }
            }
            { method }
            { size(&spec) }
            { warm_up.show() }
            { end.placeholder("when it stops").show() }
            if matches!(spec.method, Method::Replications | Method::Welch) {
                { folded("More", spec.over_time || spec.simultaneous, more(&spec)) }
            }
        </>
    }
}

fn size(spec: &ExperimentSpec) -> Html {
    let replications = field("Replications", spec.replications, |state, text| {
        let replications = parse_whole(text)?;
        edit(state, &|spec| spec.replications = replications)
    });
    let batches = field("Batches", spec.batches, |state, text| {
        let batches = parse_whole(text)?;
        edit(state, &|spec| spec.batches = batches)
    });
    let precision = field(
        "Precision",
        spec.precision.map(|it| it.to_string()).unwrap_or_default(),
        |state, text| {
            let precision = optional(text, str::parse)?;
            edit(state, &|spec| spec.precision = precision)
        },
    );
    let known = field(
        "Known mean",
        spec.known_mean.map(|it| it.to_string()).unwrap_or_default(),
        |state, text| {
            let mean = optional(text, parse_number)?;
            edit(state, &|spec| spec.known_mean = mean)
        },
    );
    match spec.method {
        Method::Batches => batches.show(),
        Method::Coverage => {
            html! { <>{ replications.show() }{ known.placeholder("optional").show() }</> }
        }
        Method::Replications | Method::Welch => {
            html! {
                <>{ replications.show() }{ precision.placeholder("any, or such as 5%").show() }</>
            }
        }
    }
}

fn comparison(state: &State, spec: &ExperimentSpec) -> Html {
    let values = spec.sweep.as_ref().map(|sweep| {
        let setting = sweep.setting.clone();
        let values = field("Values", text_of(&sweep.values.clone().into()), move |state, text| {
            let values = values_of(text);
            for value in values.iter().take(100) {
                state
                    .scenario()
                    .with_setting(&setting, value)
                    .map_err(|problem| format!("at {}, {}", text_of(value), problem.cause))?;
            }
            edit(state, &|spec| spec.sweep.iter_mut().for_each(|it| it.values.clone_from(&values)))
        });
        let paired = check("Differences, in pairs", spec.paired, |state, is_on| {
            edit(state, &|spec| spec.paired = is_on)
        });
        html! { <>{ values.show() }if spec.method != Method::Batches { { paired } }</> }
    });
    html! { <>{ compared(state, spec) }{ values }</> }
}

/// Nothing, two versions, or the values of a setting.
fn compared(state: &State, spec: &ExperimentSpec) -> Html {
    let offers = state.scenario().spec().sweep_offers();
    let mut labels = vec!["nothing".to_owned(), "two versions".to_owned()];
    labels.extend(offers.iter().map(|offer| offer.label.clone()));
    let current = spec.sweep.as_ref().map_or(usize::from(spec.versus.is_some()), |sweep| {
        // A file may sweep over a setting that is not on offer.
        2 + offers.iter().position(|offer| offer.setting == sweep.setting).unwrap_or_else(|| {
            labels.push(sweep.setting.clone());
            offers.len()
        })
    });
    choice("Compare", "", labels, current, move |state, index| {
        let offer = index.checked_sub(2).and_then(|index| offers.get(index));
        let sweep =
            offer.map(|it| Sweep { setting: it.setting.clone(), values: values_of(&it.values) });
        let kept = (index == 1).then(|| {
            Box::new(Scenario {
                experiment: None,
                notes: Vec::new(),
                description: String::new(),
                ..state.scenario().clone()
            })
        });
        edit(state, &|spec| (spec.sweep, spec.versus) = (sweep.clone(), kept.clone()))
    })
}

fn more(spec: &ExperimentSpec) -> Html {
    let jointly = check("Intervals hold jointly", spec.simultaneous, |state, is_on| {
        edit(state, &|spec| spec.simultaneous = is_on)
    });
    let over_time = check("Plot the spread over time", spec.over_time, |state, is_on| {
        edit(state, &|spec| spec.over_time = is_on)
    });
    html! { <>if spec.sweep.is_some() { { jointly } }{ over_time }</> }
}
