//! A dot for each run, with the interval as a band and the formula as a line.

use crate::player::experiment::statistics::Interval;
use crate::player::experiment::{Experiment, RunId};
use crate::player::view::plots::Unit;
use crate::program::shortened;
use crate::scenario::Method;
use crate::ui::actions::experiment_run::open_run;
use crate::ui::state::Point;
use crate::ui::store::{on, update};
use crate::ui::widgets::Tile;
use crate::ui::widgets::charts::frame::{Frame, path, span, text};
use yew::prelude::*;

/// In all the rows together. Those past it are drawn, but cannot be opened.
const MAX_OPENABLE: usize = 1000;
const ROW: f64 = 30.0;

struct Row {
    label: String,
    values: Vec<f64>,
    /// Empty if the values are not runs.
    runs: Vec<RunId>,
    mean: Option<Interval>,
    /// Such as the formula's value.
    mark: Option<f64>,
}

pub fn runs<'a>(experiment: &Experiment, title: &str, unit: Unit) -> Tile<'a> {
    let (all, is_batched) = (experiment.dots(), experiment.spec().method == Method::Batches);
    let heading = match &all[..] {
        [only] => only.mean.map_or(title.to_owned(), |it| format!("{title}: {}", it.show(unit))),
        _ => title.to_owned(),
    };
    let formula = all.iter().find_map(|it| it.formula).map(|it| match all.len() {
        1 => format!(" The dashed line is the formula's {}.", unit.show(it)),
        _ => " A dashed line is the formula.".to_owned(),
    });
    let dot =
        if is_batched { "Each dot is a batch." } else { "Each dot is a run, which a click opens." };
    let note = format!("{dot} The band is the 95% interval.{}", formula.unwrap_or_default());
    let row = |it: crate::player::experiment::Dots| Row {
        label: it.label,
        values: it.values,
        runs: if is_batched { Vec::new() } else { it.runs },
        mean: it.mean,
        mark: it.formula,
    };
    tile(heading, note, all.into_iter().map(row).collect(), unit)
}

pub fn differences<'a>(experiment: &Experiment, unit: Unit) -> Option<Tile<'a>> {
    let (all, first) = (experiment.differences(), experiment.dots().into_iter().next()?.label);
    let (heading, note) = match &all[..] {
        [] => return None,
        [only] => (
            format!(
                "{} − {first}{}",
                only.label,
                only.paired.map(|it| format!(": {}", it.show(unit))).unwrap_or_default()
            ),
            only.verdict(&first).unwrap_or_default(),
        ),
        _ => (
            "Differences".to_owned(),
            format!("Each dot is a run, less one with the value {first}."),
        ),
    };
    let is_alone = all.len() == 1;
    let rows = all.into_iter().flat_map(|it| {
        let kinds = [("common", it.paired), ("independent", it.independent)];
        kinds.into_iter().zip(it.values).map(move |((kind, mean), values)| {
            let label = if is_alone {
                kind.to_owned()
            } else {
                format!("{} {kind}", shortened(&it.label, 8))
            };
            Row { label, values, runs: Vec::new(), mean, mark: Some(0.0) }
        })
    });
    Some(tile(
        heading,
        format!("{note} Common random numbers give both the same luck."),
        rows.collect(),
        unit,
    ))
}

fn tile<'a>(heading: String, note: String, rows: Vec<Row>, unit: Unit) -> Tile<'a> {
    let height = ROW * rows.len() as f64 + 30.0;
    Tile::new(heading.clone(), note, move |size| chart(&heading, &rows, unit, size))
        .at_least(height)
}

fn chart(name: &str, rows: &[Row], unit: Unit, size: Point) -> Html {
    let ends = rows
        .iter()
        .flat_map(|row| row.mean.iter().flat_map(|it| [it.low, it.high]).chain(row.mark));
    let (low, high) = span(rows.iter().flat_map(|row| row.values.iter().copied()).chain(ends));
    let letters = if rows.len() > 1 {
        rows.iter().map(|row| row.label.chars().count().min(20)).max().unwrap_or(0)
    } else {
        0
    };
    let frame = Frame::new(
        size,
        (low / unit.size(), high / unit.size()),
        (0.0, rows.len() as f64),
        (letters, 1),
    );
    let x = |value: f64| frame.x(value / unit.size());
    let row = |(place, row): (usize, &Row)| {
        let y = |share: f64| frame.y((rows.len() - place) as f64 - share);
        let (top, bottom) = (y(0.06), y(0.94));
        // The golden ratio spreads them evenly, however many there are so far.
        let dots = row.values.iter().enumerate().map(|(run, &value)| {
            (x(value), y(0.16 + 0.68 * (0.3 + 0.618_034 * run as f64).fract()))
        });
        let openable = row.runs.len().min(MAX_OPENABLE / rows.len());
        let dot = |(run, (x, y)): (usize, Point)| {
            let of = if rows.len() > 1 { format!(" of {}", row.label) } else { String::new() };
            let (id, name) =
                (row.runs[run], format!("Run {}{of}: {}", run + 1, unit.show(row.values[run])));
            let words = format!(
                "{name} in the experiment. Here it is by itself, with any warm-up counted in."
            );
            let onkeydown = {
                let words = words.clone();
                move |event: KeyboardEvent| {
                    _ = (event.key() == "Enter")
                        .then(|| update(|state| open_run(state, id, words.clone())))
                }
            };
            html! {
                <circle
                    class="run"
                    cx={format!("{x:.1}")}
                    cy={format!("{y:.1}")}
                    r={if row.values.len() > 150 { "3" } else { "4.5" }}
                    role="button"
                    aria-label={name.clone()}
                    tabindex={if run < 3 { "0" } else { "-1" }}
                    {onkeydown}
                    onclick={on(move |state, _| open_run(state, id, words.clone()))}
                >
                    <title>{ name }</title>
                </circle>
            }
        };
        html! {
            <>
                if let Some(Interval { value, low, high }) = row.mean {
                    { path("band", format!("M{:.1} {top:.1}H{:.1}V{bottom:.1}H{0:.1}z", x(low), x(high))) }
                    { path("curve", format!("M{:.1} {top:.1}V{bottom:.1}", x(value))) }
                }
                { row.mark.map(|it| path("guide", format!("M{:.1} {:.1}V{:.1}", x(it), y(0.0), y(1.0)))) }
                { path("dots", dots.clone().skip(openable).map(|(x, y)| format!("M{x:.1} {y:.1}h0")).collect()) }
                { for dots.take(openable).enumerate().map(dot) }
                if rows.len() > 1 {
                    { text((frame.left - 6.0, y(0.5)), "end", "", shortened(&row.label, 20)) }
                }
            </>
        }
    };
    let ticks = frame
        .x_ticks()
        .into_iter()
        .map(|tick| frame.x_label(tick, "", super::methods::tick(unit, tick)));
    frame.around_controls(
        name.to_owned(),
        html! { <>{ for rows.iter().enumerate().map(row) }{ for ticks }</> },
    )
}
