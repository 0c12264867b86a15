//! Marks work against an assignment's goals, the same for a student, a teacher and the command line.

mod submissions;
mod workbook;

pub use submissions::{Submission, read};

use super::view::spreadsheet::{self, text_cell};
use super::{Batch, Budget, Target};
use crate::kernel::Time;
use crate::models::format::{general, listing};
use crate::program::{nearest, shortened};
use crate::scenario::assignment::Goal;
use crate::scenario::{Origin, Scenario};
use serde::{Deserialize, Serialize};

/// For all the runs of one submission.
const MAX_WORK: u64 = 50_000_000;
const MAX_SECONDS: u64 = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub name: String,
    pub passed: bool,
    /// Empty if there is a problem.
    pub goals: Vec<GoalMark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoalMark {
    pub text: String,
    /// `None` if a run had nothing to measure, or a setting has no limit.
    pub value: Option<f64>,
    pub passed: bool,
}

impl Mark {
    pub fn spoilt(name: &str, problem: String) -> Mark {
        Mark { name: name.to_owned(), passed: false, goals: Vec::new(), problem: Some(problem) }
    }
}

impl GoalMark {
    /// With digits enough that it does not look like a bound that it misses.
    pub fn shown(&self, goal: Option<&Goal>) -> String {
        let Some(value) = self.value else { return "no value".to_owned() };
        let rounded = |digits| general(value, digits).parse().unwrap_or(value);
        let is_fair = |it: &f64| goal.is_none_or(|goal| goal.holds(*it) == self.passed);
        let shown = (4..12).map(rounded).find(is_fair).unwrap_or(value);
        if (1e-6..1e15).contains(&shown.abs()) { shown.to_string() } else { general(shown, 4) }
    }
}

/// Why nobody could be marked fairly by this assignment, if that is so.
pub fn fault(set: &Scenario) -> Option<String> {
    let Some(spec) = set.assignment.as_ref().filter(|it| !it.goals.is_empty()) else {
        return Some("This scenario has no assignment with goals.".to_owned());
    };
    let settings =
        spec.goals.iter().filter_map(|goal| goal.setting.as_deref()).flat_map(|it| it.split('+'));
    if let Some(path) = spec
        .may_change
        .iter()
        .map(String::as_str)
        .chain(settings)
        .find(|path| !set.has_setting(path))
    {
        return Some(format!(
            "The assignment names “{}”, but the scenario has no such setting.",
            shortened(path, 60)
        ));
    }
    // A student's program may observe what the teacher's does not yet.
    let (measures, start) =
        (set.measures(), Batch::new(set.clone().into()).ok().filter(|_| set.program().is_none())?);
    let summary = serde_json::json!(start.summary());
    let is_known = |key: &&str| {
        let first = key.split('.').next().unwrap_or_default();
        let is_deep = ["flows", "routing", "tasks", "script", "set"].contains(&first);
        let is_listed = [&summary["results"], &summary]
            .iter()
            .any(|it| it.pointer(&crate::scenario::setting::pointer(key)).is_some());
        is_deep
            || is_listed
            || super::experiment::place_of(&measures, key).is_some()
            || set.amount_of(key).is_some()
    };
    let unknown =
        spec.goals.iter().filter_map(|goal| goal.measure.as_deref()).find(|key| !is_known(key))?;
    let hint = nearest(unknown, measures.iter().map(|it| &*it.key))
        .map(|it| format!(" Did you mean “{it}”?"));
    Some(format!(
        "A goal's measure is “{}”, which this model does not have.{}",
        shortened(unknown, 60),
        hint.unwrap_or_default()
    ))
}

/// The goals, the seeds and what may be changed come from `set` alone.
pub fn mark(set: &Scenario, submission: &Submission) -> Mark {
    let work = open(set, submission);
    let own_name =
        work.iter().filter_map(|it| it.assignment.as_ref()).map(|it| it.student.trim()).next();
    let names = [&*submission.name, own_name.unwrap_or_default(), &submission.place];
    let name = shortened(
        &names
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default()
            .replace(char::is_control, " "),
        200,
    );
    match work.and_then(|work| judge(set, &work)) {
        Ok(goals) => Mark { name, passed: goals.iter().all(|it| it.passed), goals, problem: None },
        Err(problem) => Mark::spoilt(&name, problem),
    }
}

/// A bare program or script takes the place of the teacher's text.
pub fn open(set: &Scenario, submission: &Submission) -> Result<Scenario, String> {
    let opened = Scenario::open_file(&submission.place, submission.work.as_ref()?)
        .map_err(|it| it.to_string())?;
    let mut whole = set.clone();
    match (opened.origin, &opened.scenario) {
        (Origin::Program, work) if set.program().is_some() => whole
            .program_mut()
            .into_iter()
            .zip(work.program())
            .for_each(|(own, it)| own.text = it.text.clone()),
        (Origin::Script, work) if set.script().is_some() => whole
            .script_mut()
            .into_iter()
            .zip(work.script())
            .for_each(|(own, it)| own.text.clone_from(&it.text)),
        _ => return Ok(opened.scenario),
    }
    whole.check().map(|()| whole).map_err(|it| it.to_string())
}

fn judge(set: &Scenario, work: &Scenario) -> Result<Vec<GoalMark>, String> {
    let spec = set.assignment.as_ref().ok_or("This scenario has no assignment.")?;
    if std::mem::discriminant(&set.model) != std::mem::discriminant(&work.model) {
        return Err("It is another kind of model than the assignment's.".to_owned());
    }
    let changes: Vec<String> =
        set.forbidden_changes(work).iter().map(|it| shortened(it, 60)).collect();
    if !changes.is_empty() {
        return Err(format!("It changes what it may not: {}.", listing(&changes)));
    }
    let model = set.handed_in(work);
    if let Some(why) = model
        .never_ends(None)
        .map(str::to_owned)
        .or_else(|| Some(model.program()?.endlessness()?.text))
    {
        return Err(why);
    }
    let warm_up = set.experiment.as_ref().map_or(0.0, |it| set.time_of(&it.warm_up));
    let (mut sums, mut budget) =
        (vec![Some(0.0); spec.goals.len()], Budget::new(MAX_WORK, MAX_SECONDS));
    let runs = if spec.goals.iter().any(|it| it.measure.is_some()) { spec.runs } else { 0 };
    for run in 0..runs {
        let seeded = Scenario { seed: set.seed.wrapping_add(run), ..model.clone() };
        let values = measure(seeded, warm_up, &spec.goals, &mut budget)?;
        sums.iter_mut()
            .zip(values)
            .for_each(|(sum, value)| *sum = sum.zip(value).map(|it| it.0 + it.1));
    }
    let judged = |(goal, sum): (&Goal, Option<f64>)| {
        let mean = goal.measure.as_ref().and(sum).map(|it| it / f64::from(runs));
        let value = mean.or_else(|| model.amount_of(goal.subject()));
        GoalMark {
            text: goal.title(),
            passed: value.is_some_and(|it| goal.holds(it)),
            value: value.filter(|it| it.is_finite()),
        }
    };
    Ok(spec.goals.iter().zip(sums).map(judged).collect())
}

/// Each goal's measure in one run.
fn measure(
    model: Scenario,
    warm_up: f64,
    goals: &[Goal],
    budget: &mut Budget,
) -> Result<Vec<Option<f64>>, String> {
    let (measures, mut start) = (model.measures(), Vec::new());
    let mut batch = Batch::new(model.into()).map_err(|it| it.to_string())?;
    // As in an experiment, what happens just as the warm-up ends is measured.
    if let Some((before, end)) =
        Time::new(warm_up * (1.0 - 1e-12)).zip(Time::new(warm_up)).filter(|_| warm_up > 0.0)
    {
        batch.run_within(Target::time(before), budget)?;
        batch.idle_until(end, None);
        start = batch.totals();
    }
    batch.run_within(Target::END, budget)?;
    Ok(goals.iter().map(|goal| batch.figure(goal.measure.as_ref()?, &measures, &start)).collect())
}

/// A row for each mark, with a value and a verdict for each goal.
pub fn csv<'a>(goals: &[Goal], marks: impl Iterator<Item = &'a Mark>) -> String {
    let word = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
    let titles = goals
        .iter()
        .flat_map(|goal| [text_cell(&goal.title()), text_cell(&format!("Met: {}", goal.title()))]);
    let headings = ["name", "passed", "goals met"]
        .map(str::to_owned)
        .into_iter()
        .chain(titles)
        .chain(["problem".to_owned()]);
    let row = |mark: &Mark| {
        let cells = |it: &GoalMark| {
            [it.value.map(|value| general(value, 10)).unwrap_or_default(), word(it.passed)]
        };
        let met = mark.goals.iter().filter(|it| it.passed).count().to_string();
        let values =
            (0..goals.len()).flat_map(|goal| mark.goals.get(goal).map(cells).unwrap_or_default());
        let problem = mark.problem.as_deref().map(text_cell).unwrap_or_default();
        [text_cell(&mark.name), word(mark.passed), met]
            .into_iter()
            .chain(values)
            .chain([problem])
            .collect::<Vec<_>>()
    };
    spreadsheet::write([headings]) + &spreadsheet::write(marks.map(row))
}
