//! Programs for the questions that most labs ask of a trace.

/// Each one's title and text.
pub const READY_PROGRAMS: [(&str, &str); 3] = [
    ("Throughput", include_str!("programs/throughput.awk")),
    ("Loss", include_str!("programs/loss.awk")),
    ("Delay", include_str!("programs/delay.awk")),
];
