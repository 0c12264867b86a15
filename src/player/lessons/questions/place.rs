//! Putting an event into a list, a heap or a calendar. Its right place is where the real structure puts it.

use super::{Blank, Board, Effect, Question, miss};
use crate::kernel::Time;
use crate::kernel::sets::Key;
use crate::models::format::plural;
use crate::player::view::structure::{Chip, StructureView, Viewer};
use crate::player::{Category, Player};

const MAX_EVENTS: usize = 14;
const MAX_BUCKETS: usize = 16;

/// The times of its events. An answer is a place's number from 0 or, in a calendar, `bucket.place`.
pub enum Shape {
    List(Vec<String>),
    /// Its array.
    Heap(Vec<String>),
    Calendar {
        width: String,
        buckets: Vec<Vec<String>>,
    },
}

/// A list and a heap are one chain.
fn chains(view: &StructureView) -> Vec<Vec<Chip>> {
    match view {
        StructureView::List { front: chips, .. } | StructureView::Heap { array: chips, .. } => {
            vec![chips.clone()]
        }
        StructureView::Calendar(calendar) => {
            calendar.buckets.iter().map(|it| it.chips.clone()).collect()
        }
    }
}

pub fn event(player: &Player, seconds: f64) -> Result<Question, String> {
    let (format, mut set) = (player.time_format(), player.run.set().clone());
    let time = Time::new(seconds)
        .filter(|&it| it >= player.position().time)
        .ok_or("that time is in the past")?;
    let (id, comparisons) =
        (set.keys().map(|it| it.0.id()).max().unwrap_or(0) + 1, set.comparisons());
    let view = |set: &_| Viewer { set, category: &|_, _| Category::AtEvent, format }.view(None);
    let before = chains(&view(&set));
    set.insert(Key::new(time, 0, id), &mut ());
    let (after, cost) = (view(&set), plural(set.comparisons() - comparisons, "comparison"));
    let found = chains(&after)
        .iter()
        .enumerate()
        .find_map(|(chain, chips)| Some((chain, chips.iter().position(|it| it.id == id)?)));
    let is_small = set.len() <= MAX_EVENTS
        && before.len() <= MAX_BUCKETS
        && before.len() == chains(&after).len();
    let (bucket, place) = found
        .filter(|_| is_small)
        .ok_or("placing needs fewer than 14 events, and at most 16 buckets that do not resize")?;

    let (held, times) = (
        format.number(seconds),
        before
            .iter()
            .map(|chips| chips.iter().map(|it| format.number(it.time)).collect())
            .collect::<Vec<Vec<_>>>(),
    );
    let mut hints: Vec<(String, Option<String>)> = Vec::new();
    let (shape, reason) = match &after {
        StructureView::List { .. } => {
            hints.extend(
                (0..=times[0].len())
                    .map(|it| (it.to_string(), order_hint(&times[0], &held, it, place))),
            );
            (
                Shape::List(times[0].clone()),
                format!(
                    "Walking from the tail, {held} passed {}, which took {cost}.",
                    plural((times[0].len() - place) as u64, "event")
                ),
            )
        }
        StructureView::Heap { .. } => {
            hints.extend(
                (0..=times[0].len())
                    .map(|it| (it.to_string(), heap_hint(&times[0], &held, it, place))),
            );
            let rises = u64::from((times[0].len() + 1).ilog2() - (place + 1).ilog2());
            (
                Shape::Heap(times[0].clone()),
                format!(
                    "{held} started in the free place and rose {}, which took {cost}.",
                    plural(rises, "level")
                ),
            )
        }
        StructureView::Calendar(calendar) => {
            let (count, width) = (calendar.bucket_count, format.span(calendar.width));
            let day = (seconds / calendar.width) as usize;
            for (chosen, chain) in times.iter().enumerate() {
                let hint = |it| {
                    match () {
                    () if chosen == bucket => order_hint(chain, &held, it, place).map(|hint| format!("Right bucket, wrong place. {hint}")),
                    () if chosen == (day + 1) % count => Some("That is one bucket too far. Round the day down, and count days and buckets from 0.".to_owned()),
                    () if chosen == seconds as usize % count => Some(format!("A day is {width} long here, so divide the time by that first.")),
                    () if day < count => Some(format!("Not that bucket. Which day is {held} in, if each is {width} long?")),
                    () => Some(format!("Not that bucket. Which day is {held} in, if each is {width} long? Then take away whole years of {count} days.")),
                }
                };
                hints.extend((0..=chain.len()).map(|it| (format!("{chosen}.{it}"), hint(it))));
            }
            // In the first year, which is taught first, the remainder would only puzzle.
            let sum = calendar.working.as_ref().filter(|_| day >= count).map_or_else(
                || format!("{held} is in day {day}, so it goes into bucket {bucket}."),
                |it| it.sentence(),
            );
            (
                Shape::Calendar { width, buckets: times },
                format!("{sum} Finding its place there took {cost}."),
            )
        }
    };
    let right = hints.iter().find(|it| it.1.is_none()).map(|it| it.0.clone()).unwrap_or_default();
    let blank = Blank::choice("Place", hints.iter().map(|it| it.0.clone()).collect());
    let judge = move |entries: &[String]| {
        hints
            .iter()
            .find(|it| it.0 == entries[0])
            .map_or(Some(String::new()), |it| it.1.clone())
            .map_or(Ok(()), |hint| miss(0, hint))
    };
    let place_words =
        if matches!(shape, Shape::Heap(_)) { "the place where it ends up" } else { "its place" };
    Ok(Question {
        prompt: format!(
            "A new event is due at {}. Drag it to {place_words}, or click there.",
            format.time(seconds)
        ),
        board: Board::Structure(held, shape),
        reason,
        effect: Effect::Insert(seconds),
        ..Question::new(vec![blank], vec![right], judge)
    })
}

fn order_hint(times: &[String], held: &str, chosen: usize, right: usize) -> Option<String> {
    let other = if chosen < right {
        &times[chosen]
    } else {
        times.get(chosen.checked_sub(1)?).filter(|_| chosen > right)?
    };
    Some(match () {
        () if other == held => {
            "Of two events with the same time, the newer goes behind.".to_owned()
        }
        () if chosen < right => format!("That puts {held} ahead of {other}. Which is due sooner?"),
        () => format!("That puts {held} behind {other}. Which is due sooner?"),
    })
}

fn heap_hint(times: &[String], held: &str, chosen: usize, right: usize) -> Option<String> {
    let is_on_the_way = std::iter::successors(Some(times.len()), |it| Some(it.checked_sub(1)? / 2))
        .any(|it| it == chosen);
    Some(match () {
        () if chosen == right => return None,
        () if !is_on_the_way => "It can never get there. It starts in the free place, and only ever changes places with its parent.".to_owned(),
        () if chosen > right => format!("There its parent would be {}. May a parent be later than its child?", times[(chosen - 1) / 2]),
        () => format!("That is too high. To get there, {held} would have to pass {}, which is not later.", times[(right - 1) / 2]),
    })
}
