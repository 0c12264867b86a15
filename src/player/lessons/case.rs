//! A card with one set of numbers: its scenario, and the figures that the simulator gives for it.

use super::file::{Card, Figure, Formula, Lab, Lesson, When, from_value};
use crate::kernel::{Stream, Time};
use crate::models::format::{count, general, number};
use crate::models::queueing::Times;
use crate::player::experiment::Experiment;
use crate::player::randomness::{fit::Fitting, generator::Congruential};
use crate::player::{Batch, Budget, Target};
use crate::program::calculate;
use crate::scenario::{Draws, Scenario, examples::EXAMPLES, setting::pointer};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

/// A card opens in one go, so its figures get only so much work.
const MAX_WORK: u64 = 4_000_000;
const MAX_SECONDS: u64 = 20;
/// From one case's seed to the next, so that their experiments share no runs.
const SEED_STRIDE: u32 = 10_000;
/// How many cases are tried for one whose claims hold.
const MAX_TRIES: u32 = 8;

pub struct Case {
    /// From 0, which has the first of each number and the model's own seed.
    pub number: u32,
    values: BTreeMap<String, f64>,
    pub scenario: Scenario,
    pub at: Target,
    /// For the lab: the generator, unless it is MRG32k3a; and the measurements.
    pub generator: Option<Congruential>,
    pub data: String,
}

impl Case {
    /// The first, from this one on, of which the card's claims are true.
    pub fn find(lesson: &Lesson, card: &Card, first: u32) -> Result<Case, String> {
        let mut budget = Budget::new(MAX_WORK, MAX_SECONDS);
        for number in first..first + MAX_TRIES {
            let case = Case::new(lesson, card, number, &mut budget)?;
            if case.false_claim(card)?.is_none() {
                return Ok(case);
            }
        }
        Err("its claims are false with all the numbers that were tried".to_owned())
    }

    pub fn new(
        lesson: &Lesson,
        card: &Card,
        number: u32,
        budget: &mut Budget,
    ) -> Result<Case, String> {
        let values = lesson
            .numbers
            .iter()
            .map(|(name, all)| (name.clone(), all[number as usize % all.len()]))
            .collect();
        let mut case = Case {
            number,
            values,
            scenario: Scenario::empty_list(),
            at: Target::event(0),
            generator: None,
            data: String::new(),
        };
        let mut scenario = case.with_settings(&case.model(lesson, &card.model)?, &card.set)?;
        (scenario.seed, scenario.description) =
            (scenario.seed.wrapping_add(number.wrapping_mul(SEED_STRIDE)), String::new());
        (scenario.notes, scenario.assignment) = (Vec::new(), None);
        case.scenario = scenario;
        if let Some(at) = &card.at {
            case.at = case.moment(at)?;
            case.run(&case.scenario, case.at, budget)?;
        }
        let (of_lab, mut experiments) = (case.set_up_lab(card.lab.as_ref())?, Vec::new());
        for (name, figure) in &card.figures {
            let value = case
                .figure(figure, &of_lab, &mut experiments, budget)
                .map_err(|cause| format!("figures.{name}: {cause}"))?;
            case.values.insert(name.clone(), value);
        }
        Ok(case)
    }

    pub fn false_claim<'a>(&self, card: &'a Card) -> Result<Option<&'a str>, String> {
        let truths: Vec<f64> = card
            .claims
            .iter()
            .map(|claim| calculate(claim, &self.values))
            .collect::<Result<_, _>>()?;
        Ok(card.claims.iter().zip(truths).find(|it| it.1 == 0.0).map(|it| it.0.as_str()))
    }

    pub(super) fn value(&self, formula: &Formula) -> Result<f64, String> {
        calculate(&formula.0, &self.values)
    }

    pub(super) fn moment(&self, when: &When) -> Result<Target, String> {
        let [events, time] = [&when.events, &when.time]
            .map(|it| it.as_ref().map(|formula| self.value(formula)).transpose());
        let time = time?.map(|it| Time::new(it).ok_or("a time cannot be negative")).transpose()?;
        Ok(Target { events: events?.map_or(u64::MAX, |it| it as u64), time })
    }

    /// With the value of each sum that stands between `{{` and `}}`, as people read it.
    pub fn words(&self, text: &str) -> Result<String, String> {
        let shown = |value: f64| match value {
            1e4..1e15 => count(value.round() as u64),
            _ if value.abs() < 1e-12 => "0".to_owned(),
            _ => number(value).replace('-', "−"),
        };
        self.fill(text, shown)
    }

    fn fill(&self, text: &str, show: fn(f64) -> String) -> Result<String, String> {
        let mut pieces = text.split("{{");
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.try_fold(start, |filled, piece| {
            let (formula, rest) = piece.split_once("}}").ok_or("a “{{” has no “}}” after it")?;
            Ok(filled + &show(calculate(formula, &self.values)?) + rest)
        })
    }

    /// The same with every digit. A string that is nothing but one sum becomes a number.
    pub(super) fn filled(&self, value: &Value) -> Result<Value, String> {
        Ok(match value {
            Value::String(text) => {
                let filled = self.fill(text, |value| general(value, 12))?;
                let number = filled
                    .parse::<Value>()
                    .ok()
                    .filter(|it| it.is_number() && text.starts_with("{{"));
                number.unwrap_or(filled.into())
            }
            Value::Array(items) => {
                items.iter().map(|it| self.filled(it)).collect::<Result<_, _>>()?
            }
            Value::Object(fields) => Value::Object(
                fields
                    .iter()
                    .map(|(key, it)| Ok((key.clone(), self.filled(it)?)))
                    .collect::<Result<_, String>>()?,
            ),
            plain => plain.clone(),
        })
    }

    fn model(&self, lesson: &Lesson, name: &str) -> Result<Scenario, String> {
        let Some(mut fields) = lesson.models.get(name).map(|it| self.filled(it)).transpose()?
        else {
            let example = EXAMPLES
                .iter()
                .find(|it| it.name == name)
                .ok_or(format!("“{name}” is neither one of the lesson's models nor an example"))?;
            return example.open().map_err(|it| it.to_string());
        };
        fields.as_object_mut().map(|it| it.entry("tickscope").or_insert(1.into()));
        let scenario: Scenario =
            from_value(&fields).map_err(|cause| format!("models.{name}.{cause}"))?;
        scenario.check().map(|()| scenario).map_err(|it| format!("models.{name}.{it}"))
    }

    pub(super) fn with_settings(
        &self,
        scenario: &Scenario,
        settings: &Map<String, Value>,
    ) -> Result<Scenario, String> {
        settings.iter().try_fold(scenario.clone(), |scenario, (path, value)| {
            scenario.with_setting(path, &self.filled(value)?).map_err(|it| it.to_string())
        })
    }

    fn run(
        &self,
        scenario: &Scenario,
        target: Target,
        budget: &mut Budget,
    ) -> Result<Batch, String> {
        let mut batch = Batch::new(scenario.clone().into()).map_err(|it| it.to_string())?;
        batch.run_within(target, budget)?;
        target
            .time
            .filter(|_| batch.events() < target.events)
            .inspect(|&time| batch.idle_until(time, None));
        Ok(batch)
    }

    /// Returns the lab's figures.
    fn set_up_lab(&mut self, lab: Option<&Lab>) -> Result<Value, String> {
        match lab {
            Some(Lab::Generator(constants)) if !constants.is_empty() => {
                let constants = constants
                    .iter()
                    .map(|it| self.value(it).map(|it| it as u64))
                    .collect::<Result<Vec<_>, _>>()?;
                let [multiplier, increment, modulus, seed] = constants[..] else {
                    return Err("a generator has four constants".to_owned());
                };
                let generator = Congruential { multiplier, increment, modulus, seed }.check()?;
                self.generator = Some(generator);
                Ok(
                    json!({ "period": generator.period(), "states": generator.states().take(8).collect::<Vec<_>>() }),
                )
            }
            Some(Lab::Variates(text)) => {
                self.data = self.fill(text, |value| general(value, 12))?;
                let distribution = random(&self.data)?;
                let values =
                    (0..100).map(|percent| distribution.invert(f64::from(percent.max(1)) / 100.0));
                Ok(json!({ "values": values.collect::<Vec<_>>() }))
            }
            Some(Lab::Fitting(size, text)) => {
                let (distribution, mut stream) = (
                    random(&self.fill(text, |value| general(value, 12))?)?,
                    Stream::new(self.scenario.seed, 5),
                );
                self.data = (0..*size)
                    .map(|_| general(distribution.invert(stream.uniform()), 3) + "\n")
                    .collect();
                let fitting = Fitting::of(&self.data, Default::default())?;
                let fits: Map<_, _> =
                    fitting.fits.iter().map(|it| (it.name.clone(), json!(it))).collect();
                Ok(
                    json!({ "mean": fitting.mean, "deviation": fitting.deviation, "best": fitting.fits.first(), "fits": fits }),
                )
            }
            Some(Lab::Generator(_)) | None => Ok(Value::Null),
        }
    }

    /// One that is absent, such as the cost of no route, is infinite. `experiments` keeps those that have been run.
    fn figure<'a>(
        &self,
        figure: &'a Figure,
        of_lab: &Value,
        experiments: &mut Vec<(&'a Map<String, Value>, Value)>,
        budget: &mut Budget,
    ) -> Result<f64, String> {
        let scenario = self.with_settings(&self.scenario, &figure.set)?;
        let within = |tree: &Value, path| {
            tree.pointer(&pointer(path))
                .and_then(Value::as_f64)
                .ok_or(format!("there is no figure “{}”", figure.of))
        };
        match self.fill(&figure.of, |value| general(value, 12))?.split_once('.') {
            Some(("lab", path)) => within(of_lab, path),
            Some(("experiment", path)) => {
                if experiments.iter().all(|it| *it.0 != figure.set) {
                    experiments.push((&figure.set, outcome(&scenario, budget)?));
                }
                within(
                    experiments
                        .iter()
                        .find(|it| *it.0 == figure.set)
                        .map_or(&Value::Null, |it| &it.1),
                    path,
                )
            }
            _ => {
                let found = self.run(&scenario, self.moment(&figure.at)?, budget)?.figure(
                    &figure.of,
                    &scenario.measures(),
                    &[],
                );
                found
                    .or(figure.of.starts_with("routing.tables.").then_some(f64::INFINITY))
                    .ok_or(format!("the run has no figure “{}”", figure.of))
            }
        }
    }
}

fn random(text: &str) -> Result<crate::models::distribution::Distribution, String> {
    match text.parse::<Draws>()?.times() {
        Times::Random(distribution) => Ok(distribution.clone()),
        _ => Err(format!("“{text}” is not random")),
    }
}

/// The figures of the scenario's experiment, just as its view will show them.
fn outcome(scenario: &Scenario, budget: &mut Budget) -> Result<Value, String> {
    let mut experiment = Experiment::new(scenario).map_err(|it| it.to_string())?;
    experiment.run_all(budget)?;
    let point = |it: crate::player::experiment::Dots| {
        let (least, most) = it.values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| {
            (least.min(value), most.max(value))
        });
        json!({ "mean": it.mean, "formula": it.formula, "least": least, "most": most, "values": it.values })
    };
    let points: Vec<Value> = experiment.dots().into_iter().map(point).collect();
    Ok(
        json!({ "points": points, "differences": experiment.differences(), "coverage": experiment.coverage() }),
    )
}
