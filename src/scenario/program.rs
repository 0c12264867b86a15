//! A program in Rhai, as a scenario has it.

use super::check::{Checked, require};
use super::script::{as_lines, from_lines, plain_lines};
use super::units::Seconds;
use super::{ModelSpec, Offer, Problem, Scenario, Spec, is_default};
use crate::models::format::listing;
use crate::models::{clock_unit::ClockUnit, time_format::TimeFormat};
use crate::program::{MAX_TEXT_BYTES, Outline, Remark, nearest, outline_of};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// The start of the path by which a sweep names a parameter.
pub const PARAMETERS: &str = "program.set.";
pub const UNTITLED_PROGRAM: &str = "My model";
const TEMPLATE: &str = include_str!("../../scenarios/template.rhai");

/// A text with a mistake is a valid scenario too, so that work in progress can be saved and shared.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProgramSpec {
    #[serde(rename = "lines")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<String>"))]
    pub text: ProgramText,
    /// Values for its parameters, in the place of those in the text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub set: BTreeMap<String, f64>,
    /// The run ends here at the latest. A number is in the program's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<Seconds>,
}

/// It is parsed when first asked about, and its copies share the result.
#[derive(Clone, Debug)]
pub struct ProgramText(Arc<(String, OnceLock<Result<Outline, Remark>>)>);

impl ProgramText {
    pub fn new(text: &str) -> ProgramText {
        ProgramText(Arc::new((plain_lines(text), OnceLock::new())))
    }

    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    pub fn outline(&self) -> Result<&Outline, &Remark> {
        self.0.1.get_or_init(|| outline_of(self.as_str())).as_ref()
    }

    /// Its first line, if that is a short comment.
    pub fn heading(&self) -> Option<&str> {
        let comment = self.as_str().lines().next()?.strip_prefix("//")?;
        Some(comment.trim_start_matches(['/', '!']).trim().trim_end_matches('.'))
            .filter(|it| (1..=60).contains(&it.len()))
    }

    /// While the text has a mistake, it is read from the bare words, so that times keep their label.
    fn unit(&self) -> ClockUnit {
        let written =
            || ClockUnit::named(self.as_str().split_once("unit(\"")?.1.split('"').next()?);
        self.outline().map_or_else(|_| written().unwrap_or_default(), |outline| outline.unit)
    }
}

impl PartialEq for ProgramText {
    fn eq(&self, other: &ProgramText) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Serialize for ProgramText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_lines(self.as_str(), serializer)
    }
}

impl<'de> Deserialize<'de> for ProgramText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<ProgramText, D::Error> {
        from_lines(deserializer).map(|text| ProgramText::new(&text))
    }
}

impl Scenario {
    /// Its title is the comment that it opens with, or else `name`, which is its file's.
    pub fn of_program(name: &str, text: &str) -> Result<Scenario, Problem> {
        let spec =
            ProgramSpec { text: ProgramText::new(text), set: BTreeMap::new(), duration: None };
        spec.check()?;
        let name = name.rsplit(['/', '\\']).next().filter(|name| !["", "-"].contains(name));
        let title: String =
            spec.text.heading().or(name).unwrap_or(UNTITLED_PROGRAM).chars().take(200).collect();
        let speed = spec.text.unit().seconds;
        let mut scenario = Scenario::new(&title, ModelSpec::Program(spec));
        scenario.playback.speed = speed;
        Ok(scenario)
    }

    pub fn new_program() -> Scenario {
        Scenario::of_program("", TEMPLATE).unwrap_or_else(|_| Scenario::empty_list())
    }
}

impl ProgramSpec {
    /// If nothing will ever end the run: the line that keeps it going, and why.
    pub fn endlessness(&self) -> Option<Remark> {
        let outline = self.text.outline().ok().filter(|_| self.duration.is_none())?;
        let arrow = &outline.graph.arrows[outline.graph.endless?];
        let name = &outline.routines[arrow.to].name;
        let text = format!(
            "This model never ends: {name} is always scheduled again, and nothing calls stop()."
        );
        Some(Remark::new(arrow.line, text))
    }

    fn check_parameter(outline: &Outline, name: &str) -> Checked {
        let names: Vec<String> = outline.parameters().map(|it| it.name.clone()).collect();
        let hint = match nearest(name, names.iter().map(String::as_str)) {
            _ if names.iter().any(|it| it == name) => return Ok(()),
            Some(near) => format!("did you mean “{near}”?"),
            None if names.is_empty() => "a parameter is a const number at the top level".to_owned(),
            None => format!("it has {}", listing(&names)),
        };
        let name = super::units::quoted(name);
        Err(Problem::new("program.set", format!("the program has no parameter {name}; {hint}")))
    }
}

impl Spec for ProgramSpec {
    fn check(&self) -> Checked {
        require(
            self.text.as_str().len() <= MAX_TEXT_BYTES,
            || "program".to_owned(),
            "the text is longer than the limit of 1 MB",
        )?;
        let Ok(outline) = self.text.outline() else { return Ok(()) };
        self.set.keys().try_for_each(|name| ProgramSpec::check_parameter(outline, name))
    }

    fn duration(&self) -> Option<&Seconds> {
        self.duration.as_ref()
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration;
    }

    fn time_format(&self) -> TimeFormat {
        TimeFormat::counting_in(self.text.unit())
    }

    fn sweep_offers(&self) -> Vec<Offer> {
        let parameters = self.text.outline().into_iter().flat_map(Outline::parameters);
        parameters
            .map(|parameter| {
                let own =
                    self.set.get(&parameter.name).copied().or(parameter.number).unwrap_or(1.0);
                let around = |step: f64| match own {
                    0.0 => step + 1.0,
                    _ if parameter.is_whole => own + step * (own / 4.0).round().max(1.0),
                    _ => own * (4.0 + step) / 4.0,
                };
                let steps = if parameter.is_whole && own == 1.0 {
                    [0.0, 1.0, 2.0]
                } else {
                    [-1.0, 0.0, 1.0]
                };
                let values =
                    steps.map(|step| crate::models::format::general(around(step), 10)).join(" ");
                Offer::new(format!("{PARAMETERS}{}", parameter.name), &parameter.name, values)
            })
            .collect()
    }
}
