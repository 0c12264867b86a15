//! A hundred intervals, Welch's plot, and the autocorrelation of batch means.

use super::form;
use crate::models::format::general;
use crate::models::time_format::TimeFormat;
use crate::player::experiment::Experiment;
use crate::player::view::plots::Unit;
use crate::ui::actions::experiment_run;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::charts::frame::{Frame, label, path, span};
use crate::ui::widgets::{Tile, rem};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A value on an axis, which is in multiples of the unit's size.
pub fn tick(unit: Unit, value: f64) -> String {
    if unit == Unit::BitRate { unit.show(value) } else { label(value) }
}

fn y_ticks(frame: &Frame, unit: Unit) -> Html {
    frame.y_ticks().into_iter().map(|it| frame.y_label(it, "", tick(unit, it))).collect()
}

fn margin(unit: Unit) -> usize {
    if unit == Unit::BitRate { 9 } else { 6 }
}

pub fn coverage<'a>(experiment: &Experiment, unit: Unit) -> Option<Tile<'a>> {
    let coverage = experiment.coverage()?;
    let (verdict, scale) = (coverage.verdict(unit), unit.size());
    Some(Tile::new(
        verdict,
        "Each upright is one experiment's interval, and those that miss are red and thick.",
        move |size| {
            let range = span(
                coverage
                    .intervals
                    .iter()
                    .flat_map(|it| [it.low, it.high])
                    .chain([coverage.mean])
                    .map(|it| it / scale),
            );
            let frame = Frame::new(size, (0.0, 101.0), range, (margin(unit), 1));
            let uprights = |holds: bool| {
                let own = (1..)
                    .zip(&coverage.intervals)
                    .filter(|(_, it)| it.holds(coverage.mean) == holds);
                own.map(|(place, it)| {
                    frame.line([it.low, it.high].into_iter().map(|y| (f64::from(place), y / scale)))
                })
                .collect()
            };
            let content = html! {
                <>
                    { path("holds", uprights(true)) }
                    { path("misses", uprights(false)) }
                    { path("guide", frame.line([0.0, 101.0].into_iter().map(|x| (x, coverage.mean / scale)))) }
                    { for frame.x_ticks().into_iter().map(|it| frame.x_label(it, "", label(it))) }
                    { y_ticks(&frame, unit) }
                </>
            };
            frame.around("A hundred intervals".to_owned(), content)
        },
    ))
}

/// The warm-up is a slider that lies over the plot, unseen.
pub fn welch<'a>(state: &State, experiment: &Experiment, unit: Unit) -> Option<Tile<'a>> {
    let (welch, format) = (experiment.welch()?, state.scenario().spec().time_format());
    let warm_up =
        state.look.dragged_warm_up.unwrap_or(state.scenario().time_of(&experiment.spec().warm_up));
    let end = welch.end;
    let dragged = move |event: &Event| {
        let time = event.target_unchecked_into::<HtmlInputElement>().value_as_number().min(90.0)
            / 100.0
            * end;
        general(time / format.unit_seconds, 2)
    };
    let oninput = on(move |state, event: InputEvent| {
        state.look.dragged_warm_up = state.time_in(&dragged(&event)).ok().map(|it| it.value())
    });
    let onchange = on(move |state, event: Event| {
        let outcome = state
            .time_in(&dragged(&event))
            .and_then(|time| form::edit(state, &|spec| spec.warm_up = time.clone()));
        state.look.dragged_warm_up = None;
        state.report(outcome);
        experiment_run::start(state);
    });
    let note = "The mean across the runs, slice by slice, and its moving average. Drag the line to where that levels off.";
    Some(Tile::new(format!("Warm-up: {}", format.span(warm_up)), note, move |size| {
        let points = |means: &'_ [Option<f64>]| -> Vec<_> {
            welch
                .times
                .iter()
                .zip(means)
                .filter_map(|(time, mean)| {
                    Some((time / format.unit_seconds, (*mean)? / unit.size()))
                })
                .collect()
        };
        let range = span(points(&welch.means).into_iter().map(|it| it.1));
        let frame = Frame::new(size, (0.0, end / format.unit_seconds), range, (margin(unit), 2));
        let (x, top) = (frame.x(warm_up / format.unit_seconds), frame.y(frame.y_range.1));
        let content = html! {
            <>
                { path("left-out", format!("M{:.1} {top:.1}H{x:.1}V{:.1}H{0:.1}z", frame.left, frame.bottom)) }
                { path("faint", frame.line(points(&welch.means).into_iter())) }
                { path("curve", frame.line(points(&welch.smoothed).into_iter())) }
                { path("handle", format!("M{x:.1} {top:.1}V{:.1}", frame.bottom)) }
                <circle
                    class="handle"
                    cx={format!("{x:.1}")}
                    cy={format!("{:.1}", (top + 2.0 * frame.bottom) / 3.0)}
                    r="8"
                />
                { for frame.x_ticks().into_iter().map(|it| frame.x_label(it, "", label(it))) }
                { y_ticks(&frame, unit) }
            </>
        };
        html! {
            <div class="dragged">
                { frame.around("Welch's plot".to_owned(), content) }
                <input
                    type="range"
                    min="0"
                    max="100"
                    aria-label="End of the warm-up"
                    aria-valuetext={format.span(warm_up)}
                    value={format!("{:.0}", 100.0 * warm_up / end)}
                    style={format!("left:{};width:{}", rem(frame.left - 8.0), rem(frame.right - frame.left + 16.0))}
                    oninput={oninput.clone()}
                    onchange={onchange.clone()}
                />
            </div>
        }
    }))
}

pub fn batches<'a>(experiment: &Experiment, format: TimeFormat) -> Option<Tile<'a>> {
    let batches = experiment.batches()?;
    let note = format!(
        "Each batch is {} long. {} Across is the lag, in batches.",
        format.span(batches.length),
        batches.verdict()
    );
    Some(Tile::new("Autocorrelation", note, move |size| {
        let lags = batches.autocorrelation.len() as f64;
        let frame = Frame::new(size, (0.4, lags + 0.6), (-1.0, 1.0), (4, 1));
        let level = |y: f64| frame.line([0.4, lags + 0.6].into_iter().map(|x| (x, y)));
        let stems = (1..)
            .zip(&batches.autocorrelation)
            .map(|(lag, &it)| frame.line([0.0, it].into_iter().map(|y| (f64::from(lag), y))));
        let content = html! {
            <>
                { path("axis", level(0.0)) }
                { path("guide", level(batches.bound) + &level(-batches.bound)) }
                { path("stems", stems.collect()) }
                { for (1..=lags as u32).map(|lag| frame.x_label(lag.into(), "", lag.to_string())) }
                { y_ticks(&frame, Unit::Count) }
            </>
        };
        frame.around("The batch means' autocorrelation".to_owned(), content)
    }))
}
