//! A task that a teacher has set on a scenario, with the goals by which it is marked.

mod changes;
pub mod examples;

use super::check::{Checked, check_text, require};
use super::{Problem, Scenario, is_default};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct AssignmentSpec {
    pub task: String,
    /// Paths, as a sweep names them. Each covers all below it.
    pub may_change: Vec<String>,
    /// A measure is the mean of so many, from the teacher's seed on.
    pub runs: u32,
    pub goals: Vec<Goal>,
    /// Who hands it in.
    #[serde(skip_serializing_if = "is_default")]
    pub student: String,
    /// The scenario as it was set. The page keeps it here once the model is changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::ScenarioFile>"))]
    pub original: Option<Box<Scenario>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Goal {
    #[serde(skip_serializing_if = "is_default")]
    pub text: String,
    /// An experiment's measure, or the path of a figure in the results.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measure: Option<String>,
    /// A setting's path, for a budget. Several that are joined by + are added up, as are all that a * stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setting: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<f64>,
    /// Shown to a student who has missed it.
    #[serde(skip_serializing_if = "is_default")]
    pub hint: String,
}

impl Default for AssignmentSpec {
    fn default() -> Self {
        let (task, may_change, goals, student, original) = Default::default();
        AssignmentSpec { task, may_change, runs: 10, goals, student, original }
    }
}

impl Goal {
    /// The measure or the setting.
    pub fn subject(&self) -> &str {
        self.measure.as_deref().or(self.setting.as_deref()).unwrap_or_default()
    }

    /// A value that misses only by rounding holds.
    pub fn holds(&self, value: f64) -> bool {
        let slack = |bound: f64| 1e-9 * bound.abs();
        self.at_least.is_none_or(|it| value >= it - slack(it))
            && self.at_most.is_none_or(|it| value <= it + slack(it))
    }

    /// Such as `at most 15`.
    pub fn bounds(&self) -> String {
        match (self.at_least, self.at_most) {
            (Some(least), Some(most)) if least == most => format!("exactly {least}"),
            (Some(least), Some(most)) => format!("from {least} to {most}"),
            (Some(least), None) => format!("at least {least}"),
            (None, most) => format!("at most {}", most.unwrap_or(f64::INFINITY)),
        }
    }

    pub fn title(&self) -> String {
        if self.text.trim().is_empty() {
            format!("{} {}", self.subject(), self.bounds())
        } else {
            self.text.clone()
        }
    }
}

impl AssignmentSpec {
    pub(super) fn check(&self) -> Checked {
        let at = |field: &'static str| move || format!("assignment.{field}");
        check_text(&self.task, at("task"))?;
        check_text(&self.student, at("student"))?;
        require((1..=1000).contains(&self.runs), at("runs"), "there must be from 1 to 1,000 runs")?;
        require(self.goals.len() <= 20, at("goals"), "the limit is 20 goals")?;
        require(self.may_change.len() <= 200, at("mayChange"), "the limit is 200 paths")?;
        self.may_change.iter().try_for_each(|path| check_text(path, at("mayChange")))?;
        for (index, goal) in self.goals.iter().enumerate() {
            let place = || format!("assignment.goals[{index}]");
            [&goal.text, &goal.hint, goal.subject()]
                .into_iter()
                .try_for_each(|text| check_text(text, place))?;
            require(
                goal.measure.is_some() != goal.setting.is_some(),
                place,
                "a goal has either a measure or a setting",
            )?;
            require(
                goal.at_least.or(goal.at_most).is_some(),
                place,
                "a goal needs a least or a greatest value: atLeast, atMost or both",
            )?;
            let is_possible =
                goal.at_least.zip(goal.at_most).is_none_or(|(least, most)| least <= most);
            require(is_possible, place, "its least value is above its greatest")?;
        }
        let Some(original) = &self.original else { return Ok(()) };
        require(
            original.assignment.is_none(),
            at("original"),
            "it cannot have an assignment of its own",
        )?;
        original
            .check()
            .map_err(|it| Problem::new(format!("assignment.original.{}", it.place), it.cause))
    }
}

impl Scenario {
    /// Before anybody worked on it.
    pub fn as_set(&self) -> Scenario {
        let mut assignment = self.assignment.clone();
        let original = assignment.as_mut().and_then(|it| {
            it.student.clear();
            it.original.take()
        });
        let (title, notes) = (self.title.clone(), self.notes.clone());
        Scenario { title, notes, assignment, ..original.map_or_else(|| self.clone(), |it| *it) }
    }

    /// Keeps what an edit has started from, if it is the first to change an assignment's runs.
    pub fn keep_original(&mut self, before: &Scenario) {
        let warm_up =
            |it: &Scenario| it.experiment.as_ref().map_or(0.0, |spec| spec.warm_up.value());
        let is_first =
            |it: &Scenario| it.assignment.as_ref().is_some_and(|spec| spec.original.is_none());
        if is_first(before)
            && is_first(self)
            && !(self.runs_like(before) && warm_up(self) == warm_up(before))
        {
            let original = Scenario { assignment: None, notes: Vec::new(), ..before.clone() };
            self.assignment
                .iter_mut()
                .for_each(|spec| spec.original = Some(original.clone().into()));
        }
    }
}
