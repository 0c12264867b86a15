//! A program's kinds of event, results and measures.

use super::{
    Category, Measure, Measured, ModelRef, Presentable, Record, Sentence, program_narration,
};
use crate::kernel::{Scheduler, Time};
use crate::player::view::plots::Unit;
use crate::program::{Effect, Event, Outline, Program, Value, Variable, short_number};
use crate::results::{Level, Observed, ProgramResults, Results};
use crate::runtime::Place;
use crate::scenario::Scenario;

/// The routines take these in turn.
const SHAPES: [Category; 5] =
    [Category::Data, Category::Timer, Category::Routing, Category::LinkFree, Category::AtEvent];
/// Of the table of steps.
const MAX_COLUMNS: usize = 16;

pub fn category_of(outline: &Outline, routine: usize) -> Category {
    let place = outline.graph.routines.iter().position(|&it| it == routine);
    SHAPES[place.unwrap_or(routine) % SHAPES.len()]
}

pub(super) fn kinds(outline: &Outline) -> Vec<(Category, String)> {
    let kind = |(first, category): (usize, Category)| {
        let routines = outline.graph.routines.iter().skip(first).step_by(SHAPES.len());
        let names: Vec<&str> = routines.take(3).map(|&it| &*outline.routines[it].name).collect();
        (!names.is_empty()).then(|| (category, names.join(", ")))
    };
    SHAPES.into_iter().enumerate().filter_map(kind).collect()
}

/// The state variables that start as something with a mean, each with its place.
fn levels(outline: &Outline) -> impl Iterator<Item = (usize, &Variable)> {
    outline.variables.iter().enumerate().filter(|(_, it)| it.is_numeric && !it.is_constant)
}

/// The observed series, each variable's mean over time, and each variable's last value.
pub(super) fn measures(outline: &Outline) -> Vec<Measure> {
    let observed = outline.series.iter().map(|name| Measure::of_series(name));
    let means = levels(outline).map(|(_, Variable { name, .. })| {
        let key =
            if outline.series.contains(name) { format!("state.{name}") } else { name.clone() };
        Measure::new(key, format!("{name}, mean over time"), Unit::Count)
    });
    let last = levels(outline).map(|(_, Variable { name, .. })| Measure {
        basis: super::Basis::Last,
        ..Measure::new(format!("{name}.value"), format!("{name} at the end"), Unit::Count)
    });
    observed.chain(means).chain(last).collect()
}

impl Measure {
    pub fn of_series(name: &str) -> Measure {
        Measure::new(name, format!("Mean {name}"), Unit::Count)
    }
}

impl Presentable for Program {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::Program(self)
    }

    fn category(&self, event: &Event) -> Category {
        event
            .routine()
            .map_or(Category::AtEvent, |routine| category_of(self.outline(), routine as usize))
    }

    fn narrate(&self, record: &Record<Self>, _: &Scenario) -> Sentence {
        let told = record.dispatched().zip(record.notes().next());
        told.map(|(fired, trace)| program_narration::tell(self, &fired.event, trace))
            .unwrap_or_default()
            .into()
    }

    fn results(&self, now: Time) -> Results {
        let (world, outline) = (&self.world, self.outline());
        let observed = outline
            .series
            .iter()
            .map(String::as_str)
            .chain(world.series.iter().map(|it| &*it.name));
        let observed = observed.map(|name| {
            let tally =
                world.series_named(name).map(|series| series.tally.clone()).unwrap_or_default();
            let (mean, deviation, min, max) =
                (tally.mean(), tally.deviation(), tally.min(), tally.max());
            (name.to_owned(), Observed { count: tally.count, mean, deviation, min, max })
        });
        let state = outline.variables.iter().zip(&world.averages).filter(|(it, _)| !it.is_constant);
        let state = state.filter_map(|(variable, average)| {
            let ((min, max), mean) = (average.range()?, average.mean(now.seconds()));
            Some((variable.name.clone(), Level { value: average.value(), mean, min, max }))
        });
        let parameters = self.variables().filter(|(it, _)| it.is_constant);
        let parameters = parameters
            .filter_map(|(variable, value)| Some((variable.name.clone(), value.number()?)));
        Results::Program(ProgramResults {
            unit: outline.unit.name,
            parameters: parameters.collect(),
            observed: observed.collect(),
            state: state.collect(),
        })
    }

    fn bytes(&self) -> usize {
        Program::bytes(self)
    }

    fn place(event: &Event) -> Option<Place> {
        if let Event::Routine { line, .. } = *event {
            Some(Place { source: 0, line })
        } else {
            None
        }
    }

    fn close(&mut self, scheduler: &mut Scheduler<Self>) {
        self.finish(scheduler);
    }

    fn shorten_for_log(event: &mut Event) {
        event.shorten();
    }

    fn break_off_after(&mut self, effects: usize) {
        self.last_effect = Some(effects);
    }

    fn failure(&self) -> Option<String> {
        let failure = self.failure.as_ref()?;
        Some(match failure.line {
            0 => format!("The program stopped: {}", failure.text),
            _ => format!("The program stopped on {failure}"),
        })
    }
}

impl Measured for Program {
    fn found_measures(&self) -> Vec<String> {
        let names = self.world.series.iter().map(|series| series.name.to_string());
        names.filter(|name| !self.outline().series.contains(name)).collect()
    }

    fn totals(&self, now: f64) -> Vec<(f64, f64)> {
        let (world, outline) = (&self.world, self.outline());
        let of_series = |name: &String| {
            world
                .series_named(name)
                .map(|it| (it.tally.sum, it.tally.count as f64))
                .unwrap_or_default()
        };
        let averages = || levels(outline).map(|(place, _)| &world.averages[place]);
        (outline.series.iter().map(of_series))
            .chain(averages().map(|average| average.totals(now)))
            .chain(
                averages().map(|average| average.value().map(|it| (it, 1.0)).unwrap_or_default()),
            )
            .chain(self.found_measures().iter().map(of_series))
            .collect()
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        let state =
            self.variables().filter(|(variable, _)| !variable.is_constant).take(MAX_COLUMNS);
        let state =
            state.map(|(variable, value): (_, Value)| (variable.name.clone(), value.brief(40)));
        let effects = self.latest.iter().flat_map(|trace| &trace.effects);
        let observed = effects.filter_map(|(_, effect)| match effect {
            Effect::Observed(name, value) => Some(format!("{name} {}", short_number(*value))),
            _ => None,
        });
        let observes = !self.outline().series.is_empty() || self.outline().has_computed_series;
        state
            .chain(
                observes.then(|| {
                    ("Observed".to_owned(), observed.take(4).collect::<Vec<_>>().join(", "))
                }),
            )
            .collect()
    }
}
