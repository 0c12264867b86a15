//! What TCP made of an ack or a timeout, in a student's words.

use super::strong;
use crate::models::format::{duration, listing, number};
use crate::models::network::Note;
use crate::models::network::tcp::{Cause, Round};

/// `5 to 7 and 9`.
pub(super) fn runs(blocks: &[std::ops::Range<i64>]) -> String {
    let run = |it: &std::ops::Range<i64>| match it.end - 1 {
        last if last == it.start => last.to_string(),
        last => format!("{} to {last}", it.start),
    };
    listing(&blocks.iter().map(run).collect::<Vec<_>>())
}

pub(super) fn tell(note: &Note) -> Option<String> {
    Some(match *note {
        Note::Round(Round { round_trip, base, backlog, .. }) => format!(
            "A round is over. It took {} against the shortest of {}, so Vegas reckons that {} of its packets are in queues.",
            duration(round_trip),
            duration(base),
            strong(backlog.max(0).to_string())
        ),
        Note::AckHeld(delay) => format!(
            "The sink holds back its ack for up to {}, in case another segment follows.",
            duration(delay)
        ),
        Note::DuplicateAck { count, missing } => {
            format!("It is duplicate no. {count}: segment {missing} is still missing.")
        }
        Note::Window { old, new, ssthresh, cause } => {
            let change = match () {
                () if new == old => format!("stays at {}", strong(number(new))),
                () => format!(
                    "{} from {} to {}",
                    if new > old { "grows" } else { "falls" },
                    number(old),
                    strong(number(new))
                ),
            };

            match cause {
                Cause::Handshake => format!("The connection is open, and the window {change}."),
                Cause::SlowStart => {
                    format!("In slow start each ack adds one, so the window {change}.")
                }
                Cause::Avoidance => format!(
                    "In congestion avoidance each ack adds 1 / window, so the window {change}."
                ),
                Cause::Restart => format!(
                    "Tahoe takes it as lost and starts over: the window {change}, and slow start will end at {ssthresh}."
                ),
                Cause::FastRecovery => format!(
                    "TCP takes it as lost and goes into fast recovery: the window {change}."
                ),
                Cause::PartialAck => format!(
                    "This ack leaves a gap, so NewReno stays in recovery, and the window {change}."
                ),
                Cause::HolesLeft => format!(
                    "This ack leaves holes, so SACK stays in recovery, and the window {change}."
                ),
                Cause::Recovered => {
                    format!("The loss is mended, so recovery ends, and the window {change}.")
                }
                Cause::SmallBacklog => {
                    format!("Too few of its packets are in queues, so the window {change}.")
                }
                Cause::LargeBacklog => format!("That is too many, so the window {change}."),
                Cause::Capped => format!("The window has reached its cap, and {change}."),
                Cause::EarlyResend => format!(
                    "Vegas takes it as lost. With one for each duplicate, the window {change}."
                ),
                Cause::Inflation => {
                    format!("One more packet has left the network, so the window {change}.")
                }
                Cause::Timeout => format!(
                    "The window {change}, slow start will end at {ssthresh}, and the next timeout is longer."
                ),
                Cause::Idle => format!(
                    "Nothing was outstanding, so nothing is resent. After this silence the window {change}."
                ),
            }
        }
        _ => return None,
    })
}
