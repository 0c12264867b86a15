//! The calendar queue: all its buckets, smaller as they multiply.
//!
//! Where they are too many to hold their events' times, all are drawn as bars, and those around the
//! bucket in question are drawn again in full.

use super::{chips::Chips, grid::Grid};
use crate::models::format::{count, plural};
use crate::player::view::structure::{Bucket, CalendarView, Chip};
use crate::ui::state::{Area, Point, Screen, State, View};
use crate::ui::store::on;
use crate::ui::widgets::{drawing, icon, rem};
use std::fmt::Write;
use yew::prelude::*;

/// Above the buckets in slow motion, for the arrow from the event in hand.
const ARROW: f64 = 40.0;

pub fn view(chips: &Chips, calendar: &CalendarView) -> Html {
    let (state, format) = (chips.state, chips.format);
    let (total, (width, height)) = (calendar.bucket_count, state.room(View::Structure));
    let letters = chips.letters(calendar.buckets.iter().flat_map(|bucket| &bucket.chips));
    let top = if state.player.is_slow() { ARROW.min(0.12 * height) } else { 0.0 };
    let whole = Grid::fitting(total, letters, (width, height - top))
        .filter(|_| calendar.buckets.len() == total);
    let bars_height = if whole.is_some() { 0.0 } else { (0.3 * height).clamp(30.0, 110.0) };
    let room = (width, height - top - bars_height);
    let part = |count: usize| {
        Some((count, Grid::fitting(count, letters, room).filter(|it| it.columns == count)?))
    };
    let (shown, grid) = whole
        .map(|grid| (total, grid))
        .or_else(|| [8, 4, 2].into_iter().find_map(part))
        .unwrap_or((1, Grid::single(room)));
    let first = calendar.focus / shown * shown;
    let buckets: Vec<&Bucket> =
        calendar.buckets.iter().filter(|it| (first..first + shown).contains(&it.index)).collect();
    let edge = buckets.iter().find_map(|bucket| bucket.edge.as_ref());
    let picture = html! {
        <div style={format!("font-size:{}", rem(grid.type_size))}>
            { in_full(chips, calendar, &buckets, &grid, top) }
            if shown < total { { bars(calendar, first..first + shown, bars_height - 6.0) } }
        </div>
    };
    html! {
        <>
            <div class="summary">
                <p>
                    <b>{ plural(total as u64, "bucket") }</b>
                    { " of " }
                    <b>{ format.span(calendar.width) }</b>
                    if width > 1200.0 || is_roomy(state) {
                        { format!(", so a year is {}. It {}.", format.span(calendar.width * total as f64), calendar.rule) }
                    }
                </p>
                if shown < total { { pager(total, first, shown) } }
                { working(state, calendar, edge) }
            </div>
            { drawing(View::Structure, "buckets", picture) }
            { notes(state, calendar, edge) }
        </>
    }
}

/// Whether there is room for notes beneath the buckets.
fn is_roomy(state: &State) -> bool {
    let panel = state.layout.current().panel_of(View::Structure);
    let (width, height) = panel.map_or((0.0, 0.0), |it| state.layout.size(Area::Panel(it)));
    width > 560.0 && height > 330.0 && state.layout.screen() == Screen::Wide
}

/// How the newest event found its bucket, unless there is news that has no other place.
fn working(state: &State, calendar: &CalendarView, edge: Option<&String>) -> Html {
    if state.player.is_slow() || state.player.is_fast() {
        return Html::default();
    }
    let position = state.player.position();
    let is_just_resized = position.events > 0 && calendar.resized_at == Some(position.time);
    let news = calendar.resize.as_ref().filter(|_| is_just_resized).or(edge);
    match (news.filter(|_| !is_roomy(state)), &calendar.working) {
        (Some(news), _) => html! { <p class="working">{ news }</p> },
        (None, Some(working)) => html! {
            <p class="working" data-event={working.id.to_string()}>
                { "The newest event: " }
                { working.sentence() }
            </p>
        },
        (None, None) => Html::default(),
    }
}

fn notes(state: &State, calendar: &CalendarView, edge: Option<&String>) -> Html {
    let news = edge.into_iter().chain(&calendar.resize).filter(|_| !state.player.is_fast());
    html! {
        if is_roomy(state) {
            <p class="hint notes">
                { "Today is the day of the last event taken out. Dashed events belong to a later year." }
                { for news.map(|text| html! { <span>{ " " }{ text }</span> }) }
            </p>
        }
    }
}

fn place((x, y): Point, (width, height): Point) -> String {
    format!(
        "transform:translate({},{});width:{};height:{}",
        rem(x),
        rem(y),
        rem(width),
        rem(height)
    )
}

fn in_full(
    chips: &Chips,
    calendar: &CalendarView,
    buckets: &[&Bucket],
    grid: &Grid,
    top: f64,
) -> Html {
    let frame = chips.state.player.slow_frame().map(|(frame, ..)| frame);
    let (mut frames, mut placed, mut marks) =
        (Vec::new(), Vec::<(&Chip, String)>::new(), Vec::new());
    for (number, bucket) in buckets.iter().enumerate() {
        let (x, y) = grid.corner(number);
        let row = |row: usize| {
            place(
                (x + 4.0, top + y + grid.pitch() * (row + 1) as f64),
                (grid.cell.0 - 8.0, grid.pitch() - 3.0),
            )
        };
        let is_looked_at = frame.is_some_and(|frame| frame.bucket == Some(bucket.index));
        let slot = chips
            .passed()
            .filter(|_| is_looked_at)
            .map(|passed| bucket.len - passed)
            .filter(|&it| it <= bucket.chips.len());
        let mut entries: Vec<Option<&Chip>> = bucket.chips.iter().map(Some).collect();
        slot.into_iter().for_each(|slot| entries.insert(slot, None));
        // A full bucket scrolls to what is lit.
        let lit = entries.iter().rposition(|entry| {
            entry.is_none_or(|chip| chips.state.is_lit(chip.id) && chips.state.hovered.is_none())
        });
        let skipped = lit.map_or(0, |lit| (lit + 1).saturating_sub(grid.capacity().max(1)));
        let in_sight = || entries.iter().skip(skipped).take(grid.capacity().max(1));
        for (index, entry) in in_sight().enumerate() {
            match entry {
                Some(chip) => placed.push((chip, row(index))),
                None => marks.push(html! { <i class="slot" style={row(index)} /> }),
            }
        }
        if is_looked_at && y == 0.0 && frame.is_some_and(|frame| frame.working.is_some()) {
            marks.push(arrow(chips.state, x + grid.cell.0 / 2.0, top));
        }
        let (is_today, hidden) =
            (bucket.index == calendar.today, bucket.len - in_sight().flatten().count());
        let has_room = grid.cell.0 > grid.type_size * if hidden > 0 { 9.5 } else { 5.4 };
        frames.push(html! {
            <div
                key={bucket.index}
                class={classes!("bucket", is_today.then_some("today"), is_looked_at.then_some("looked-at"))}
                style={place((x, top + y), grid.cell)}
                title={format!("Its next day starts at {}", chips.format.time(bucket.from))}
            >
                <b>{ bucket.index }</b>
                if is_today && has_room { <span>{ "today" }</span> }
                if hidden > 0 {
                    <span class="more">
                        { format!("+{}", count(hidden as u64)) }
                        { if has_room { " more" } else { "" } }
                    </span>
                }
            </div>
        });
    }
    html! { <><div>{ for frames }</div>{ chips.placed(placed) }<div>{ for marks }</div></> }
}

/// From the event in hand, in the middle, down to its bucket.
fn arrow(state: &State, x: f64, height: f64) -> Html {
    let (width, tip) = (state.room(View::Structure).0, height - 3.0);
    html! {
        <svg class="arrow" viewBox={format!("0 0 {width} {height}")} aria-hidden="true">
            <path
                d={format!("M{} 0V{half}H{x}V{tip}m-6-8 6 8 6-8", width / 2.0, half = 0.35 * height)}
            />
        </svg>
    }
}

/// Every bucket as a bar as high as it is full. A click on one brings it into the part above.
fn bars(calendar: &CalendarView, shown: std::ops::Range<usize>, height: f64) -> Html {
    let (total, columns) = (calendar.bucket_count, calendar.occupancy.len());
    let tallest = calendar.occupancy.iter().copied().max().unwrap_or(0).max(3) as f64;
    // Outlines too thin to be told apart are one background.
    let is_outlined = columns <= 256;
    let (mut outlines, mut filled) =
        (if is_outlined { String::new() } else { format!("M0 0h{columns}v1H0z") }, String::new());
    for (column, &events) in calendar.occupancy.iter().enumerate() {
        if is_outlined {
            let _ = write!(outlines, "M{column}.1 0h.8v1h-.8z");
        }
        if events > 0 {
            let _ = write!(filled, "M{column}.1 1h.8v-{:.3}h-.8z", events as f64 / tallest);
        }
    }
    let share = |buckets: usize| format!("{:.2}%", 100.0 * buckets as f64 / total as f64);
    let onclick = on(move |state, event: MouseEvent| {
        let Some(frame) = crate::ui::browser::closest(&event, ".overview")
            .map(|it| it.get_bounding_client_rect())
        else {
            return;
        };
        show_bucket(
            state,
            (((f64::from(event.client_x()) - frame.left()) / frame.width() * total as f64)
                as usize)
                .min(total - 1),
        );
    });
    html! {
        <div class="overview" style={format!("height:{}", rem(height))} {onclick}>
            <svg
                viewBox={format!("0 0 {columns} 1")}
                preserveAspectRatio="none"
                role="img"
                aria-label={format!("The events in each of the {total} buckets")}
            >
                <path class="outlines" d={outlines} />
                <path d={filled} />
            </svg>
            <i style={format!("left:{};width:{}", share(shown.start), share(shown.len()))} />
        </div>
    }
}

fn show_bucket(state: &mut State, bucket: usize) {
    state.look.bucket = Some((bucket, state.player.position().events));
}

fn pager(total: usize, first: usize, shown: usize) -> Html {
    let later = if first + shown < total { first + shown } else { 0 };
    html! {
        <span class="pager">
            { icon("‹", "Earlier buckets", true, move |state| show_bucket(state, (first + total - 1) % total)) }
            { icon("›", "Later buckets", true, move |state| show_bucket(state, later)) }
        </span>
    }
}
