//! Short definitions, for terms wherever they occur in the page's sentences.

const TERMS: [(&str, &str); 20] = [
    ("future event set", "All the events that are scheduled but have not yet fired."),
    (
        "dispatch",
        "To take the first event from the set, move the clock to its time, and carry it out.",
    ),
    (
        "priority",
        "Breaks a tie between events at the same time. Among events the smaller goes first, and among tasks the larger.",
    ),
    ("stale", "Still in the set, but what it was meant for is gone. It is discarded at the front."),
    ("timer", "An event that a part of the model schedules for itself, and may cancel."),
    (
        "calendar queue",
        "An event set that files events in buckets by time, as a desk calendar does by day.",
    ),
    ("bucket", "One short sorted list of a calendar queue. It holds the same day of every year."),
    (
        "heap",
        "A tree in which every event is before its children, so that the first is at the top.",
    ),
    (
        "hold model",
        "A benchmark in which each event schedules one successor, so the set keeps its size.",
    ),
    ("lag", "How far the simulated clock is behind where the wall clock says that it should be."),
    ("utilisation", "The share of the time that the servers are busy."),
    (
        "distance vector",
        "Routing in which each node tells its neighbours its cost to every destination.",
    ),
    (
        "link state",
        "Routing in which each node floods its own links, and all work out routes from that map.",
    ),
    (
        "poisoned reverse",
        "Telling a neighbour that the routes which lead through it cost infinity.",
    ),
    ("congestion window", "How many segments TCP may have sent and not yet had acknowledged."),
    ("slice", "A stretch of work on the processor that is given to one task."),
    ("backlog", "The jobs that have fallen due, but that their task has not yet done."),
    ("lost update", "A write that is undone by another, made from an older copy of the record."),
    ("seed", "The number from which all of a run's random numbers follow."),
    (
        "confidence interval",
        "A range, worked out from several runs, that holds the true mean 19 times in 20.",
    ),
];

/// The text in pieces. The first use of each term is a piece of its own, with its definition.
pub fn pieces(text: &str) -> Vec<(&str, Option<&'static str>)> {
    let lower = text.to_ascii_lowercase();
    let first_use = |&(term, definition): &(&str, &'static str)| {
        let stands_alone = |&(at, _): &(usize, &str)| {
            !lower[..at].ends_with(char::is_alphanumeric)
                && !lower[at + term.len()..].starts_with(char::is_alphanumeric)
        };
        lower
            .match_indices(term)
            .find(stands_alone)
            .map(|(at, _)| (at, at + term.len(), definition))
    };
    let mut uses: Vec<_> = TERMS.iter().filter_map(first_use).collect();
    uses.sort_unstable();
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (start, end, definition) in uses {
        if start >= done {
            pieces.extend([(&text[done..start], None), (&text[start..end], Some(definition))]);
            done = end;
        }
    }
    pieces.push((&text[done..], None));
    pieces
}
