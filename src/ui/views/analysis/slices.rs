//! Who ran when: a lane for each task, with its slices along an axis of virtual work.

use crate::models::cellular::tasks::{Processor, Stint, Worker};
use crate::models::format::{count, plural};
use crate::ui::widgets::{rem, table};
use yew::prelude::*;

const NAMES: f64 = 142.0;
const HEADINGS: [&str; 4] = ["Share", "Executions", "Backlog", "Starved"];
const COLUMN_WIDTH: f64 = 82.0;
const TOP: f64 = 22.0;
/// About how wide a slice of the longest kind is drawn.
const SLICE_WIDTH: f64 = 44.0;

pub fn hue(task: usize) -> &'static str {
    ["nc", "rc", "mc", "fc"].get(task).unwrap_or(&"other")
}

pub fn view(processor: &Processor, (width, height): (f64, f64)) -> Html {
    // Where there is no room beside the lanes, the figures go in a table beneath.
    let headings = if width < 780.0 { &[] } else { &HEADINGS[..] };
    let lane = (0.45 * height / processor.workers.len() as f64).clamp(19.0, 54.0).floor();
    let (right, bottom) =
        (width - COLUMN_WIDTH * headings.len() as f64, TOP + lane * processor.workers.len() as f64);
    let longest = processor.slicer.tasks.iter().map(|task| task.slice).max().unwrap_or(1);
    let length =
        |stint: &Stint| (stint.effort.units as f64 / f64::from(longest) * SLICE_WIDTH).max(2.0);
    let mut room = right - NAMES;
    let fits = |stint: &&Stint| {
        room -= length(stint);
        room >= 0.0
    };
    let hidden = processor.stints.len() - processor.stints.iter().rev().take_while(fits).count();
    let text = |class: &'static str, x: f64, y: f64, text: String| {
        html! { <text {class} x={format!("{x:.1}")} y={format!("{y:.1}")}>{ text }</text> }
    };
    let (mut x, mut round) =
        (NAMES, hidden.checked_sub(1).map(|last| processor.stints[last].turn.round));
    let slice = |stint: &Stint| {
        let (left, span, y) = (x, length(stint), TOP + lane * stint.turn.task as f64);
        x += span;
        let begins_round = round.replace(stint.turn.round) != Some(stint.turn.round);
        let trouble = [(stint.has_lost_update, "lost"), (stint.waited.is_some(), "waited")];
        html! {
            <g
                class={classes!("slice", hue(stint.turn.task), trouble.iter().find(|it| it.0).map(|it| it.1))}
            >
                <title>{ words(processor, stint) }</title>
                if begins_round {
                    <path d={format!("M{left:.1} 4V{bottom}")} />
                    if left + 76.0 < right {
                        { text("round", left + 4.0, 9.0, format!("round {}", stint.turn.round)) }
                    }
                }
                <rect
                    x={format!("{:.1}", left + 0.5)}
                    y={(y + 1.0).to_string()}
                    width={format!("{:.1}", span - 1.0)}
                    height={(lane - 2.0).to_string()}
                    rx="3"
                />
                if span > 3.0 + 8.5 * stint.effort.executions.to_string().len() as f64 {
                    { text("count", left + span / 2.0, y + lane / 2.0, stint.effort.executions.to_string()) }
                }
            </g>
        }
    };
    let column = |index: usize| right + COLUMN_WIDTH * (index + 1) as f64 - 4.0;
    let row = |(task, worker): (usize, &Worker)| {
        let y = TOP + lane * (task as f64 + 0.5);
        let figures = figures(processor, worker).into_iter().take(headings.len());
        html! {
            <g class="track">
                <path d={format!("M{NAMES} {y}H{right}")} />
                { text("name", 0.0, y, worker.title().to_owned()) }
                { for figures.enumerate().map(|(index, figure)| text("figure", column(index), y, figure)) }
            </g>
        }
    };
    let named = |worker: &Worker| {
        [worker.title().to_owned()].into_iter().chain(figures(processor, worker)).collect()
    };
    html! {
        <>
            <svg
                class="slices"
                viewBox={format!("0 0 {width} {bottom}")}
                style={format!("width:{}", rem(width))}
                role="img"
                aria-label="Slices, with the executions in each"
            >
                { for headings.iter().enumerate().map(|(index, heading)| text("heading", column(index), 9.0, (*heading).to_owned())) }
                { for processor.workers.iter().enumerate().map(row) }
                { for processor.stints.iter().skip(hidden).map(slice) }
                if processor.stints.is_empty() {
                    { text("round", NAMES, 9.0, "No slice has run yet".to_owned()) }
                }
            </svg>
            if headings.is_empty() {
                { table(&[&["Task"], &HEADINGS[..]].concat(), processor.workers.iter().map(named).collect(), None) }
            }
        </>
    }
}

fn figures(processor: &Processor, worker: &Worker) -> [String; 4] {
    [
        processor.share(worker).map_or("–".to_owned(), |share| format!("{:.1}%", 100.0 * share)),
        count(worker.effort.executions),
        count(worker.backlog.len() as u64),
        plural(processor.rounds_missed(worker), "round"),
    ]
}

fn words(processor: &Processor, stint: &Stint) -> String {
    format!(
        "{}: {}, {}, {}{}{}",
        processor.workers[stint.turn.task].title(),
        plural(stint.effort.units, "unit"),
        plural(stint.effort.executions, "execution"),
        plural(stint.effort.jobs, "job"),
        if stint.waited.is_some() { "; waited for a lock" } else { "" },
        if stint.has_lost_update { "; lost an update" } else { "" },
    )
}
