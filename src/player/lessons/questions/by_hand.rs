//! The next row of a simulation by hand.

use super::scheduler::{clock_hint, event_table, name, next_event, pending, why_not};
use super::{Blank, Board, Cell, Effect, Question, Table, is_near, miss};
use crate::player::jobs::{HandTable, Job};
use crate::player::{Player, Slice};

const ROWS_ABOVE: u64 = 3;
/// The step, the clock and the event come before the state.
const FIRST_OF_STATE: usize = 3;

pub fn row(player: &Player) -> Result<Question, String> {
    let (next, events, format, step) =
        (next_event(player)?, pending(player), player.time_format(), player.position().events);
    let mut table = HandTable::new(player, step.saturating_sub(ROWS_ABOVE - 1)..=step + 1, 1);
    table.work_for(&Slice::endless());
    // The event list has a table of its own.
    table.headings.pop();
    table.rows.iter_mut().for_each(|row| drop(row.pop()));
    let (Some(new), Some(old)) = (table.rows.pop(), table.rows.last().cloned()) else {
        return Err("the run has no next row".to_owned());
    };

    let is_number =
        |column: &usize| [&old, &new].iter().all(|row| row[*column].parse::<f64>().is_ok());
    let asked: Vec<usize> = (FIRST_OF_STATE..new.len()).filter(is_number).collect();
    let mut blanks = vec![
        Blank::number("Clock", ""),
        Blank::choice("Event", events.iter().map(|it| name(it, &events)).collect()),
    ];
    blanks.extend(asked.iter().map(|&it| Blank::number(&table.headings[it], "")));
    let answers = [new[1].clone(), name(&next, &events)]
        .into_iter()
        .chain(asked.iter().map(|&it| new[it].clone()))
        .collect();
    let cell = |column: usize| match column {
        0 => Cell::Text(new[0].clone()),
        1 | 2 => Cell::Blank(column - 1),
        _ => asked
            .iter()
            .position(|&it| it == column)
            .map_or(Cell::Text("…".to_owned()), |place| Cell::Blank(2 + place)),
    };
    let rows = table
        .rows
        .iter()
        .map(|row| row.iter().cloned().map(Cell::Text).collect())
        .chain([(0..new.len()).map(cell).collect()]);
    let title = "Each row is the state just after its event".to_owned();
    let tables = vec![
        Table { title, headings: table.headings.clone(), rows: rows.collect() },
        event_table(player, |_, name| Cell::Text(name)),
    ];

    let wrong_events: Vec<_> = events
        .iter()
        .filter(|it| it.id != next.id)
        .map(|it| (name(it, &events), why_not(player, it, &next)))
        .collect();
    let [now, due] =
        [player.position().time, next.time].map(|it| it.seconds() / format.unit_seconds);
    let value = |row: &[String], column: usize| row[column].parse::<f64>().unwrap_or_default();
    let columns: Vec<_> = asked
        .iter()
        .map(|&it| (table.headings[it].clone(), value(&old, it), value(&new, it)))
        .collect();
    let changes: Vec<String> = columns
        .iter()
        .filter(|it| it.1 != it.2)
        .map(|(name, old, new)| format!("“{name}” goes from {old} to {new}"))
        .collect();
    let judge = move |entries: &[String]| {
        wrong_events.iter().find(|it| it.0 == entries[1]).map_or(Ok(()), |it| miss(1, &it.1))?;
        clock_hint(&entries[0], now, due).map_or(Ok(()), |hint| miss(0, hint))?;
        columns.iter().zip(&entries[2..]).zip(2..).try_for_each(|(((name, old, new), entry), blank)| match () {
            () if is_near(entry, *new, 0.0) => Ok(()),
            () if old == new => miss(blank, format!("Look again at “{name}”. Once the whole event is over, is it any different from the row above?")),
            () if is_near(entry, *old, 0.0) => miss(blank, format!("This event changes “{name}”, which was {old}. Does it go up or down, and by how much?")),
            () => miss(blank, format!("“{name}” does change, but not to that. It was {old} before this event.")),
        })
    };
    let changes = if changes.is_empty() {
        "no count changes".to_owned()
    } else {
        crate::models::format::listing(&changes)
    };
    Ok(Question {
        prompt: format!("Fill in the row of step {}.", step + 1),
        board: Board::Tables(tables),
        reason: format!(
            "“{}” fires at {}, and {changes}.",
            next.text,
            format.time(next.time.seconds())
        ),
        effect: Effect::Step,
        ..Question::new(blanks, answers, judge)
    })
}
