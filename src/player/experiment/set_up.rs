//! From a scenario to the runs of its experiment.

use super::{Experiment, Order, Point};
use crate::player::present::Measure;
use crate::scenario::{ExperimentSpec, Method, Problem, ProgramSpec, Scenario, setting};

/// Of a run, when it is measured over time.
const MOMENTS: u32 = 20;

fn refuse<T>(cause: impl Into<String>) -> Result<T, Problem> {
    Err(Problem::new("", cause))
}

impl Experiment {
    pub fn new(scenario: &Scenario) -> Result<Experiment, Problem> {
        let (spec, measures) =
            (scenario.experiment.clone().unwrap_or_default(), scenario.measures());
        check_measures(scenario, &spec, &measures)?;
        check_method(&spec)?;
        let mut base = Scenario { experiment: None, notes: Vec::new(), ..scenario.clone() };
        base.pin_actions();
        let (setting, scenarios) = variants(base, &spec)?;
        let followed = &measures
            .get(spec.measure.as_ref().and_then(|key| place_of(&measures, key)).unwrap_or(0));
        let point =
            |(label, scenario)| Point::new(label, scenario, &spec, followed.map(|it| &*it.key));
        let points = scenarios.into_iter().map(point).collect::<Result<_, _>>()?;
        let (time_format, replications, (runs, done, samples)) =
            (scenario.spec().time_format(), spec.replications, Default::default());
        let mut experiment = Experiment {
            spec,
            measures,
            time_format,
            setting,
            points,
            replications,
            runs,
            done,
            samples,
        };
        experiment.plan();
        Ok(experiment)
    }
}

fn check_measures(
    scenario: &Scenario,
    spec: &ExperimentSpec,
    measures: &[Measure],
) -> Result<(), Problem> {
    let outline = scenario.program().map(|spec| spec.text.outline()).transpose();
    let outline =
        outline.or_else(|mistake| refuse(format!("The program has a mistake on {mistake}")))?;
    match &spec.measure {
        // Its runs may come upon measures that its text does not name.
        _ if outline.is_some_and(|outline| outline.has_computed_series) => Ok(()),
        _ if measures.is_empty() && outline.is_some() => refuse(
            "The program has nothing to measure. Observe something, or give it a state variable.",
        ),
        _ if measures.is_empty() && scenario.queues().is_some() => {
            refuse("There is nothing to measure yet. Add a source and a station.")
        }
        _ if measures.is_empty() => refuse(
            "Experiments are for networks, queues, programs and cellular networks. Convert a script to a network first.",
        ),
        Some(key) if place_of(measures, key).is_none() => {
            let keys: Vec<_> = measures.iter().take(24).map(|measure| &*measure.key).collect();
            Err(Problem::new(
                "experiment.measure",
                format!("“{key}” is not one of {}", keys.join(", ")),
            ))
        }
        _ => Ok(()),
    }
}

fn check_method(spec: &ExperimentSpec) -> Result<(), Problem> {
    let compares = spec.sweep.is_some() || spec.versus.is_some();
    match spec.method {
        _ if spec.sweep.is_some() && spec.versus.is_some() => {
            refuse("Compare either two versions or the values of a sweep, and not both.")
        }
        Method::Coverage if compares => {
            refuse("A hundred intervals are for one system, so compare it with nothing.")
        }
        Method::Coverage if spec.replications > 100 => {
            refuse("For a hundred intervals, each may have 100 replications at most.")
        }
        Method::Batches | Method::Coverage if spec.precision.is_some() => refuse(
            "A precision is reached by adding replications, so it does not go with this method.",
        ),
        Method::Batches | Method::Coverage if spec.over_time => refuse(
            "The spread over time is that of replications, so it does not go with this method.",
        ),
        _ => Ok(()),
    }
}

/// What tells the scenarios apart, and each with its label.
fn variants(
    base: Scenario,
    spec: &ExperimentSpec,
) -> Result<(String, Vec<(String, Scenario)>), Problem> {
    if let Some(other) = &spec.versus {
        let kind = |it: &Scenario| {
            (std::mem::discriminant(&it.model), it.spec().time_format().kernel_unit())
        };
        if kind(other) != kind(&base) {
            return refuse("The two versions must be of one kind of model, and in one unit.");
        }
        let mut other = Scenario { seed: base.seed, ..Scenario::clone(other) };
        other.pin_actions();
        return Ok(("Version".to_owned(), vec![("A".to_owned(), other), ("B".to_owned(), base)]));
    }
    let Some(sweep) = &spec.sweep else {
        return Ok((String::new(), vec![("All runs".to_owned(), base)]));
    };
    let variant = |value| {
        let label = setting::text_of(value);
        let changed = base.with_setting(&sweep.setting, value);
        let changed = changed.map_err(|problem| {
            Problem::new(format!("With {} at “{label}”", sweep.setting), problem.cause)
        })?;
        Ok((label, changed))
    };
    let offer = base
        .spec()
        .sweep_offers()
        .into_iter()
        .find(|it| it.setting == base.by_number(&sweep.setting));
    Ok((
        offer.map_or(sweep.setting.clone(), |offer| offer.label),
        sweep.values.iter().map(variant).collect::<Result<_, _>>()?,
    ))
}

/// A measure may also be named as the results have it, such as `observed.wait.mean`, or a station's
/// without `stations.`.
pub fn place_of(measures: &[Measure], key: &str) -> Option<usize> {
    let meant = key.strip_suffix(".mean").unwrap_or(key);
    let short = meant.strip_prefix("observed.").or(meant.strip_prefix("state.")).unwrap_or(meant);
    [key, meant, short, &format!("stations.{key}")]
        .into_iter()
        .find_map(|key| measures.iter().position(|it| it.key == key))
}

impl Point {
    fn new(
        label: String,
        scenario: Scenario,
        spec: &ExperimentSpec,
        followed: Option<&str>,
    ) -> Result<Point, Problem> {
        let (warm_up, end) =
            (scenario.time_of(&spec.warm_up), scenario.duration().map(|end| scenario.time_of(end)));
        let moments = match end {
            Some(end) if warm_up >= end => {
                return refuse("The warm-up must be over before the run is.");
            }
            _ if !spec.over_time => Vec::new(),
            None => return refuse("To measure over time, give the scenario a time to end at."),
            Some(end) => {
                let moment = |step| end - (end - warm_up) * f64::from(step) / f64::from(MOMENTS);
                (0..MOMENTS).rev().map(moment).collect()
            }
        };
        if scenario.is_endless() {
            let why = scenario.program().and_then(ProgramSpec::endlessness).map(|it| it.text);
            return refuse(format!(
                "{} Give the runs a time to end at.",
                why.as_deref().unwrap_or("This scenario never ends.")
            ));
        }
        let measures = scenario.measures();
        let followed = measures
            .iter()
            .position(|it| Some(&*it.key) == followed)
            .filter(|_| spec.method == Method::Welch);
        let order = Order {
            scenario: scenario.stripped(false),
            warm_up,
            bases: measures.iter().map(|it| it.basis).collect(),
            moments,
            batches: (spec.method == Method::Batches).then_some(spec.batches),
            followed: followed.map(|measure| (measure, scenario.seed)),
        };
        Ok(Point { label, scenario, measures, order })
    }
}
