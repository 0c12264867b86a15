//! What a step did to the customers, in words.

use super::{ENDING, Record, strong};
use crate::kernel::Model;
use crate::models::format::{number, plural};
use crate::models::queueing::{
    EventKind, Note, Order, Origin, Plan, Purpose, Queues, Route, Rule, Times, Way,
};
use crate::models::time_format::TimeFormat;

/// Of the customers that one step moves.
const MAX_TOLD: usize = 4;

pub(super) fn tell(model: &Queues, record: &Record<Queues>, format: TimeFormat) -> String {
    let notes: Vec<Note> = record.notes().copied().collect();
    match record.dispatched().map(|fired| fired.event) {
        Some(own) if matches!(own.kind, EventKind::Own(_)) => {
            format!("“{}” fired.", model.describe(&own))
        }
        Some(event) if event.kind == EventKind::End => ENDING.to_owned(),
        _ if model.plan.is_lone_station => of_lone_station(&model.plan, &notes, format),
        _ => of_network(&model.plan, &notes, format),
    }
}

fn of_lone_station(plan: &Plan, notes: &[Note], format: TimeFormat) -> String {
    let who = |customer| strong(plan.who(customer));
    let sentence = |note: &Note| {
        Some(match *note {
            Note::Finished { customer, .. }
                if notes.iter().any(|it| matches!(it, Note::Idle { .. })) =>
            {
                format!("{} left.", who(customer))
            }
            Note::Finished { customer, server, .. } => {
                format!("{} left server {}.", who(customer), server + 1)
            }
            Note::Idle { server, .. } => {
                format!("Nobody is waiting, so server {} is idle.", server + 1)
            }
            Note::Started { customer, server, waited: None, service, .. } => {
                format!(
                    "{} arrived and found server {} free. The service will take {}.",
                    who(customer),
                    server + 1,
                    format.span(service)
                )
            }
            Note::Started { customer, waited: Some(waited), service, .. } => {
                format!(
                    "{} took its place after waiting {}; the service will take {}.",
                    who(customer),
                    format.span(waited),
                    format.span(service)
                )
            }
            Note::Joined { customer, ahead: 0, .. } => format!(
                "{} arrived, found no server free, and is first in the queue.",
                who(customer)
            ),
            Note::Joined { customer, ahead, .. } => format!(
                "{} arrived and joined the queue behind {}.",
                who(customer),
                plural(ahead as u64, "other")
            ),
            Note::TurnedAway { customer, .. } => {
                format!("{} arrived, found the station full, and was turned away.", who(customer))
            }
            _ => return None,
        })
    };
    notes.iter().filter_map(sentence).collect::<Vec<_>>().join(" ")
}

/// A sentence for each customer, and then one for the next arrival.
fn of_network(plan: &Plan, notes: &[Note], format: TimeFormat) -> String {
    let mut stories: Vec<(u64, Vec<String>)> = Vec::new();
    for (customer, clause) in notes.iter().take(100).filter_map(|note| clause(plan, note, format)) {
        match stories.iter_mut().find(|story| story.0 == customer) {
            Some(story) => story.1.push(clause),
            None => stories.push((customer, vec![clause])),
        }
    }
    let sentence = |(customer, clauses): &(u64, Vec<String>)| {
        let told = match &clauses[..] {
            [rest @ .., last] if !rest.is_empty() => format!(
                "{}{} and {last}",
                rest.join(", "),
                if rest.len() > 1 || rest[0].contains(',') { "," } else { "" }
            ),
            _ => clauses.concat(),
        };
        format!("{} {told}.", strong(plan.who(*customer)))
    };
    let gap = notes.iter().rev().find_map(|note| match *note {
        Note::Drew { purpose: Purpose::Gap, value, .. } => {
            Some(format!("The next gap was drawn as {}.", format.span(value)))
        }
        _ => None,
    });
    let more = (stories.len() > MAX_TOLD).then(|| "Others moved too.".to_owned());
    let nobody = stories.is_empty().then(|| "This batch was empty.".to_owned());
    stories
        .iter()
        .take(MAX_TOLD)
        .map(sentence)
        .chain(more)
        .chain(nobody)
        .chain(gap)
        .collect::<Vec<_>>()
        .join(" ")
}

fn clause(plan: &Plan, note: &Note, format: TimeFormat) -> Option<(u64, String)> {
    let (name, span) = (|station| strong(plan.name(station)), |time| format.span(time));
    Some(match *note {
        Note::Drew { .. } | Note::Idle { .. } | Note::Routed { way: Way::Only, .. } => return None,
        Note::Arrived { customer, source } if plan.sources.len() > 1 => {
            (customer, format!("came from {}", plan.sources[source as usize].id))
        }
        Note::Arrived { customer, .. } => (customer, "arrived".to_owned()),
        Note::Finished { customer, station, .. } => {
            (customer, format!("was done at {}", plan.name(station)))
        }
        Note::Routed { customer, way: Way::Drawn(uniform, stretch), .. } => {
            (customer, format!("drew {} for its route ({})", number(uniform), between(stretch)))
        }
        Note::Routed { customer, way: Way::ByRule(rule), .. } => {
            let words = match rule {
                Rule::FirstFree => "looked for a free server",
                Rule::ShortestQueue => "looked for the shortest queue",
                Rule::InTurn => "went where it was the turn to go",
            };
            (customer, words.to_owned())
        }
        Note::Joined { customer, station, ahead, patience } => {
            let is_in_line = plan.stations[station as usize].order == Order::Fifo;
            let others = (ahead > 0).then(|| {
                format!(
                    " {} {}",
                    if is_in_line { "behind" } else { "with" },
                    plural(ahead as u64, "other")
                )
            });
            let patience = patience.map(|time| format!(", with patience for {}", span(time)));
            (
                customer,
                format!(
                    "joined the queue for {}{}{}",
                    name(station),
                    others.unwrap_or_default(),
                    patience.unwrap_or_default()
                ),
            )
        }
        Note::Started { customer, station, waited, service, .. } => {
            let is_drawn = matches!(plan.stations[station as usize].service, Times::Random(_));
            let length = if is_drawn { "drawn as" } else { "for" };
            let waited =
                waited.map_or("at once".to_owned(), |time| format!("after waiting {}", span(time)));
            (
                customer,
                format!("began service at {} {waited} ({length} {})", name(station), span(service)),
            )
        }
        Note::TurnedAway { customer, station } => {
            (customer, format!("was turned away, as {} is full", name(station)))
        }
        Note::Blocked { customer, origin, station } => {
            let (route, what) = match origin {
                Origin::Source(own) => (&plan.sources[own as usize].route, "wait outside"),
                Origin::Server(own, _) => {
                    (&plan.stations[own as usize].route, "stay and block its server")
                }
            };
            let why = match route {
                Route::ByRule(Rule::FirstFree | Rule::ShortestQueue, all) if all.len() > 1 => {
                    "none has room".to_owned()
                }
                _ => format!("{} is full", name(station)),
            };
            (customer, format!("must {what}, as {why}"))
        }
        Note::Unblocked { customer, .. } => (customer, "could move on at last".to_owned()),
        Note::GaveUp { customer, station, waited } => {
            (customer, format!("gave up after waiting {} for {}", span(waited), name(station)))
        }
        Note::Left { customer, inside } => {
            (customer, format!("left after {} inside", span(inside)))
        }
    })
}

fn between((low, high): (f64, f64)) -> String {
    match () {
        () if low == 0.0 => format!("under {}", number(high)),
        () if high > 1.0 - 1e-9 => format!("over {}", number(low)),
        () => format!("between {} and {}", number(low), number(high)),
    }
}
