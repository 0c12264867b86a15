//! The student is the scheduler: pick the next event, set the clock, and schedule what follows.

use super::{Blank, Board, Cell, Effect, Question, Table, is_near, miss};
use crate::kernel::Time;
use crate::models::format::listing;
use crate::player::{EventFacts, Player};

const MAX_LISTED: usize = 8;
/// How many kinds of event are offered for scheduling, with those that only follow later.
const OFFERED: usize = 3;
/// Two times that are each shown to two decimals may be off by this much together.
pub(super) const TIME_MARGIN: f64 = 0.011;

pub(super) fn next_event(player: &Player) -> Result<EventFacts, String> {
    player.next_event().ok_or("no event is left to ask about".to_owned())
}

/// In the order in which they were scheduled, so that the list does not give the answer away.
pub(super) fn pending(player: &Player) -> Vec<EventFacts> {
    let mut events = player.run.first_events(MAX_LISTED);
    events.sort_by_key(|it| it.id);
    events
}

/// With its number only if another has the same words.
pub(super) fn name(event: &EventFacts, all: &[EventFacts]) -> String {
    let stale = if event.is_stale { " (stale)" } else { "" };
    match all.iter().filter(|it| it.text == event.text).count() {
        1 => format!("{}{stale}", event.text),
        _ => format!("{}{stale}, #{}", event.text, event.id),
    }
}

pub(super) fn event_table(player: &Player, cell: impl Fn(&EventFacts, String) -> Cell) -> Table {
    let (events, format) = (pending(player), player.time_format());
    let is_alike = |a: &EventFacts, b: &EventFacts| {
        a.time != b.time && format.number(a.time.seconds()) == format.number(b.time.seconds())
    };
    let has_tie = events.iter().any(|a| events.iter().any(|b| a.time == b.time && a.id != b.id));
    let row = |event: &EventFacts| {
        let time = if events.iter().any(|it| is_alike(event, it)) {
            format.exact(event.time.seconds())
        } else {
            format.time(event.time.seconds())
        };
        let priority =
            if event.priority == i16::MAX { "last".to_owned() } else { event.priority.to_string() };
        [cell(event, name(event, &events)), Cell::Text(time)]
            .into_iter()
            .chain(has_tie.then_some(Cell::Text(priority)))
            .collect()
    };
    let headings = &["Event", "Due at", "Priority"][..2 + usize::from(has_tie)];
    Table::new(
        "The future event set, in the order of scheduling",
        headings,
        events.iter().map(row).collect(),
    )
}

/// Why this one is not next, without saying which is.
pub(super) fn why_not(player: &Player, chosen: &EventFacts, next: &EventFacts) -> String {
    let format = player.time_format();
    match () {
        () if chosen.is_stale => "That one is stale. It will be thrown away, and never fires.".to_owned(),
        () if chosen.time != next.time && format.looks_tied(next.time.seconds(), chosen.time.seconds()) => {
            "Read the times to their last digits. They tie only if they are exactly equal.".to_owned()
        }
        () if chosen.time != next.time => format!("That one is due at {}. Is anything due sooner?", format.time(chosen.time.seconds())),
        () if chosen.priority != next.priority => "Another is due at the very same time. Then the smaller priority goes first.".to_owned(),
        () => "Another has the same time and the same priority. Then the one that was scheduled first goes first.".to_owned(),
    }
}

fn clock_table(player: &Player, new: Option<Cell>) -> Table {
    let old = Cell::Strong(player.time_format().time(player.position().time.seconds()));
    let headings = if new.is_some() { &["It read", "It now reads"][..] } else { &["It reads"] };
    Table::new("The clock", headings, vec![[old].into_iter().chain(new).collect()])
}

/// If that `is_all`, the event then fires.
pub fn pick(player: &Player, is_all: bool) -> Result<Question, String> {
    let (next, events) = (next_event(player)?, pending(player));
    let hints: Vec<_> = events
        .iter()
        .map(|it| (name(it, &events), (it.id != next.id).then(|| why_not(player, it, &next))))
        .collect();
    let (right, blank) = (
        name(&next, &events),
        Blank::choice("The next event", hints.iter().map(|it| it.0.clone()).collect()),
    );
    let judge = move |entries: &[String]| {
        hints
            .iter()
            .find(|it| it.0 == entries[0])
            .map_or(Some(String::new()), |it| it.1.clone())
            .map_or(Ok(()), |hint| miss(0, hint))
    };
    Ok(Question {
        prompt: "Which event fires next? Pick it in the table.".to_owned(),
        board: Board::Tables(vec![
            clock_table(player, None),
            event_table(player, |_, name| Cell::Pick(name)),
        ]),
        reason: format!("“{right}” {}.", if is_all { "has fired" } else { "is next" }),
        effect: if is_all { Effect::Step } else { Effect::Nothing },
        ..Question::new(vec![blank], vec![right], judge)
    })
}

fn marked(player: &Player, next: &EventFacts) -> Table {
    event_table(
        player,
        |event, name| if event.id == next.id { Cell::Strong(name) } else { Cell::Text(name) },
    )
}

/// A hint, unless the entry is the time of the next event. Both are in the model's unit.
pub(super) fn clock_hint(entry: &str, now: f64, due: f64) -> Option<&'static str> {
    Some(match () {
        () if is_near(entry, due, TIME_MARGIN) => return None,
        () if is_near(entry, now, TIME_MARGIN) => {
            "The clock must move. An event happens at its own time."
        }
        () if is_near(entry, now + due, TIME_MARGIN) => {
            "You have added the two. An event's time is a reading of the clock, and not a delay."
        }
        () if is_near(entry, now + 1.0, 0.0) => {
            "This clock does not tick. It goes straight to the time of the event."
        }
        () => "The clock is set to the time at which the next event is due.",
    })
}

pub fn set_clock(player: &Player) -> Result<Question, String> {
    let (next, format) = (next_event(player)?, player.time_format());
    let [now, due] =
        [player.position().time, next.time].map(|it| it.seconds() / format.unit_seconds);
    let judge = move |entries: &[String]| {
        clock_hint(&entries[0], now, due).map_or(Ok(()), |hint| miss(0, hint))
    };
    Ok(Question {
        prompt: "Now set the clock.".to_owned(),
        board: Board::Tables(vec![
            clock_table(player, Some(Cell::Blank(0))),
            marked(player, &next),
        ]),
        reason: format!("The clock reads {}.", format.time(next.time.seconds())),
        ..Question::new(
            vec![Blank::number("The clock", format.unit)],
            vec![format.number(next.time.seconds())],
            judge,
        )
    })
}

pub fn schedule(player: &Player) -> Result<Question, String> {
    let (next, format, mut run) = (next_event(player)?, player.time_format(), player.run.fork());
    let mut scheduled_by_step = std::iter::repeat_with(|| {
        run.advance(1, Time::MAX, true);
        run.moment(0).map(|it| it.scheduled).unwrap_or_default()
    });
    let own = scheduled_by_step.next().unwrap_or_default();
    let mut offers: Vec<(String, Option<f64>)> =
        own.iter().take(MAX_LISTED).map(|it| (name(it, &own), Some(it.time.seconds()))).collect();
    for later in scheduled_by_step.take(8).flatten() {
        if offers.len() < OFFERED && offers.iter().all(|it| it.0 != later.text) {
            offers.push((later.text, None));
        }
    }
    offers.sort_by(|a, b| a.0.cmp(&b.0));
    let blanks = offers
        .iter()
        .map(|it| Blank { may_be_empty: true, ..Blank::number(&it.0, format.unit) })
        .collect();
    let answers =
        offers.iter().map(|it| it.1.map(|time| format.number(time)).unwrap_or_default()).collect();
    let rows = offers
        .iter()
        .enumerate()
        .map(|(blank, it)| vec![Cell::Text(it.0.clone()), Cell::Blank(blank)])
        .collect();
    let told: Vec<String> = own
        .iter()
        .map(|it| format!("“{}” for {}", it.text, format.time(it.time.seconds())))
        .collect();
    let (now, clock) =
        (next.time.seconds() / format.unit_seconds, format.time(next.time.seconds()));
    let tables = vec![
        clock_table(player, Some(Cell::Strong(clock.clone()))),
        Table::new(
            format!("What “{}” schedules", next.text),
            &["New event", "Due at, if it is scheduled now"],
            rows,
        ),
    ];
    let judge = move |entries: &[String]| {
        // One that is filled in by mistake says more than one that is missing.
        let mut all: Vec<_> = offers.iter().zip(entries).enumerate().collect();
        all.sort_by_key(|(_, (offer, _))| offer.1.is_some());
        all.into_iter().try_for_each(|(blank, ((name, due), entry))| match due.map(|it| it / format.unit_seconds) {
            None if entry.trim().is_empty() => Ok(()),
            None => miss(blank, format!("“{name}” is not scheduled yet. Schedule only what this very event sets going.")),
            Some(_) if entry.trim().is_empty() => miss(blank, "Something is missing. What does this event set going, that must end or come later?"),
            Some(due) if is_near(entry, due, TIME_MARGIN) => Ok(()),
            Some(due) if is_near(entry, due - now, TIME_MARGIN) => miss(blank, format!("That is how long it takes. Add it to the clock, which reads {clock}.")),
            Some(_) => miss(blank, format!("“{name}” does follow, but not then. Start from {clock}, and add how long it takes.")),
        })
    };
    Ok(Question {
        prompt: format!(
            "Carry out “{}”. Give a time to each event that it schedules, and leave the others empty.",
            next.text
        ),
        board: Board::Tables(tables),
        reason: format!(
            "It has scheduled {}.",
            if told.is_empty() { "nothing".to_owned() } else { listing(&told) }
        ),
        effect: Effect::Step,
        ..Question::new(blanks, answers, judge)
    })
}
