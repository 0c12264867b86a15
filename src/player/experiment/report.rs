//! An experiment's results: as rows, plots and CSV.

use super::Experiment;
use super::statistics::{Estimate, Interval, estimate};
use crate::models::format::general;
use crate::player::present::Measure;
use crate::player::view::plots::{Form, Line, Plot, Unit};
use crate::player::view::spreadsheet::{self, text_cell};
use crate::scenario::units::{BitRate, Seconds, parse_number};
use crate::scenario::{PRESETS, Scenario};
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Row {
    /// The swept setting's value.
    pub value: String,
    pub measure: String,
    /// `None` unless the experiment measures over time.
    pub time: Option<f64>,
    #[serde(flatten)]
    pub estimate: Option<Estimate>,
    pub formula: Option<f64>,
}

#[derive(Clone)]
pub struct Report {
    pub setting: String,
    pub is_simultaneous: bool,
    pub remarks: Vec<String>,
    measures: Vec<Measure>,
    /// Of the moments of a run, and of a sweep over a time.
    time_unit: Unit,
    /// By measure, then by the sweep's value, then by moment.
    rows: Vec<Vec<Vec<Row>>>,
}

impl Experiment {
    /// On the runs that are done.
    pub fn report(&self) -> Report {
        let (count, measures) = (self.points.len(), self.measures());
        let rows = |key: &str, index: usize| {
            let (point, formula) = (&self.points[index], self.formula(index, key));
            let row = |moment: usize| {
                let values: Vec<f64> =
                    self.values(index, key, Some(moment)).into_iter().map(|it| it.1).collect();
                let (value, time) = (point.label.clone(), point.order.moments.get(moment).copied());
                Row {
                    value,
                    measure: key.to_owned(),
                    time,
                    estimate: estimate(&values, self.risk(count)),
                    formula,
                }
            };
            (0..point.order.moments.len().max(1)).map(row).collect()
        };
        let remark = |index: usize| {
            Some(format!(
                "{}: {}.",
                self.points[index].label,
                self.first_sample(index)?.remark.as_ref()?
            ))
        };
        let unmet = self.excess().filter(|&it| it > 1.0 && self.is_done());
        let unmet = unmet.map(|_| {
            "The precision was not reached with 1,000 replications, which is the limit.".to_owned()
        });
        Report {
            setting: self.setting.clone(),
            remarks: (0..count).filter_map(remark).chain(unmet).collect(),
            is_simultaneous: self.spec.simultaneous && count > 1,
            time_unit: self
                .time_format
                .clock
                .map_or(Unit::Seconds, |_| Unit::Time(self.time_format)),
            rows: measures
                .iter()
                .map(|measure| (0..count).map(|index| rows(&measure.key, index)).collect())
                .collect(),
            measures,
        }
    }
}

impl Report {
    /// As the page shows it: times in the model's own unit, and presets in words.
    pub fn for_class(&self, scenario: &Scenario) -> Report {
        let mut report =
            Report { time_unit: Unit::Time(scenario.spec().time_format()), ..self.clone() };
        for measure in report.measures.iter_mut().filter(|it| it.unit == Unit::Seconds) {
            measure.unit = report.time_unit;
        }
        for row in report.rows.iter_mut().flatten().flatten() {
            if let Some((_, words)) =
                PRESETS.iter().find(|it| it.0.eq_ignore_ascii_case(&row.value))
            {
                row.value = (*words).to_owned();
            }
        }
        report
    }
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().flatten().flatten()
    }

    /// The measure with this key, or else the first.
    fn index_of(&self, key: Option<&str>) -> usize {
        key.and_then(|key| super::place_of(&self.measures, key)).unwrap_or(0)
    }

    /// With those that the runs came upon.
    pub fn measures(&self) -> &[Measure] {
        &self.measures
    }

    /// For each value of the sweep, the measure at the end of the runs.
    pub fn final_rows(&self, key: Option<&str>) -> impl Iterator<Item = &Row> + Clone {
        self.rows[self.index_of(key)].iter().filter_map(|moments| moments.last())
    }

    /// Headings and cells, for people to read.
    pub fn table(&self, key: Option<&str>) -> (Vec<String>, Vec<Vec<String>>) {
        let Measure { title, unit, .. } = &self.measures[self.index_of(key)];
        let interval = if self.is_simultaneous { "Joint 95% interval" } else { "95% interval" };
        let has_formula = self.final_rows(key).any(|row| row.formula.is_some());
        let is_timed = self.rows().any(|row| row.time.is_some());
        let mut headings = vec![&*self.setting, title, interval];
        headings.extend(has_formula.then_some("Formula"));
        headings.extend(["Std. deviation", interval].into_iter().filter(|_| is_timed));
        let both = |interval: Option<Interval>| match interval {
            Some(it) => {
                [unit.show(it.value), format!("{} to {}", unit.show(it.low), unit.show(it.high))]
            }
            None => ["–", "–"].map(str::to_owned),
        };
        let cells = |row: &Row| {
            let mut cells = vec![row.value.clone()];
            cells.extend(both(row.estimate.map(|it| it.mean)));
            cells.extend(
                has_formula.then(|| row.formula.map_or("–".to_owned(), |it| unit.show(it))),
            );
            cells
                .extend(both(row.estimate.map(|it| it.deviation)).into_iter().filter(|_| is_timed));
            cells
        };
        (
            headings.into_iter().map(str::to_owned).collect(),
            self.final_rows(key).map(cells).collect(),
        )
    }

    pub fn plot(&self, key: Option<&str>) -> Plot {
        let index = self.index_of(key);
        let (Measure { title, unit, .. }, rows) = (&self.measures[index], self.final_rows(key));
        let mean = |row: &Row| row.estimate.map(|estimate| estimate.mean);
        if let Some(end) = self.rows().filter_map(|row| row.time).reduce(f64::max) {
            let spread = |moments: &Vec<Row>| {
                let point =
                    |row: &Row| (row.time.unwrap_or(0.0), row.estimate.map(|it| it.deviation));
                with_intervals(&moments[0].value, moments.iter().map(point))
            };
            let title = format!("{title}: standard deviation across runs");
            let lines = self.rows[index].iter().map(spread).collect();
            return Plot {
                x_unit: self.time_unit,
                ..Plot::over_time(&title, *unit, end * 1.03, lines)
            };
        }
        let plot = Plot::over_time(title, *unit, 1.0, Vec::new());
        let places: Option<Vec<(f64, Unit)>> =
            rows.clone().map(|row| place(&row.value, self.time_unit)).collect();
        let Some(places) = places.filter(|places| places.iter().any(|it| it.0 != places[0].0))
        else {
            let bar = |row: &Row| with_intervals(&row.value, [(0.0, mean(row))].into_iter());
            return Plot { form: Form::Bars, lines: rows.map(bar).collect(), ..plot };
        };
        let mut placed: Vec<(f64, &Row)> = places.iter().map(|place| place.0).zip(rows).collect();
        placed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut lines =
            vec![with_intervals("simulated", placed.iter().map(|&(x, row)| (x, mean(row))))];
        if placed.iter().any(|(_, row)| row.formula.is_some()) {
            lines.push(Line::new(
                "formula",
                placed.iter().map(|&(x, row)| (x, row.formula)).collect(),
            ));
        }
        let (first, last) = (placed[0].0, placed[placed.len() - 1].0);
        let x_range = (first - 0.04 * (last - first), last + 0.04 * (last - first));
        Plot { x_title: self.setting.clone(), x_unit: places[0].1, x_range, lines, ..plot }
    }

    pub fn csv(&self) -> String {
        let setting = text_cell(if self.setting.is_empty() { "value" } else { &self.setting });
        let time = format!("time{}", self.time_unit.suffix());
        let headings = [
            &setting,
            "measure",
            &time,
            "runs",
            "mean",
            "mean low",
            "mean high",
            "deviation",
            "deviation low",
            "deviation high",
            "formula",
        ];
        let cells = |row: &Row| {
            let parts = |interval: Option<Interval>| {
                interval.map_or([None; 3], |it| [it.value, it.low, it.high].map(Some))
            };
            let figures = [row.time, row.estimate.map(|it| it.runs as f64)]
                .into_iter()
                .chain(parts(row.estimate.map(|it| it.mean)))
                .chain(parts(row.estimate.map(|it| it.deviation)))
                .chain([row.formula]);
            let figures = figures.map(|it| it.map(|it| general(it, 10)).unwrap_or_default());
            let value = if parse_number(&row.value).is_ok() {
                row.value.clone()
            } else {
                text_cell(&row.value)
            };
            let is_plain =
                row.measure.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
            [value, if is_plain { row.measure.clone() } else { text_cell(&row.measure) }]
                .into_iter()
                .chain(figures)
        };
        spreadsheet::write([headings]) + &spreadsheet::write(self.rows().map(cells))
    }
}

fn with_intervals(name: &str, points: impl Iterator<Item = (f64, Option<Interval>)>) -> Line {
    let (points, intervals) =
        points.map(|(x, y)| ((x, y.map(|it| it.value)), y.map(|it| (it.low, it.high)))).unzip();
    Line { intervals, ..Line::new(name, points) }
}

/// Where a value of the sweep lies on an axis, if it is a quantity.
fn place(text: &str, time_unit: Unit) -> Option<(f64, Unit)> {
    let plain = parse_number(text).map(|number| (number, Unit::Count));
    plain
        .or_else(|_| text.parse().map(|time: Seconds| (time.value(), time_unit)))
        .or_else(|_| text.parse().map(|rate: BitRate| (rate.value(), Unit::BitRate)))
        .ok()
}
