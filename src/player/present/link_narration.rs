//! What a queue discipline or a loss model made of a packet, in a student's words.

use super::strong;
use crate::models::format::{general, number};
use crate::models::network::queue::red::Verdict;
use crate::models::network::{DropReason, Link, Packet, Queue};

/// With digits enough to tell it from the other.
pub fn beside(value: f64, other: f64) -> String {
    let digits = (3..10).find(|&digits| general(value, digits) != general(other, digits));
    general(value, digits.unwrap_or(3))
}

/// `0.02 is not above the chance of 0.05`, or the opposite.
fn against(draw: f64, chance: f64, is_hit: bool) -> String {
    let side = if is_hit { "within" } else { "above" };
    format!(
        "{}, is {side} the chance of {}",
        strong(beside(draw, chance)),
        strong(beside(chance, draw))
    )
}

pub(super) fn red(link: &Link, verdict: Verdict) -> Option<String> {
    let unit = if link.queue.red()?.settings.is_in_bytes { "bytes" } else { "packets" };
    let average = format!("RED's average is {} {unit}", number(verdict.average));
    Some(match verdict.draw {
        _ if verdict.drop == Some(DropReason::QueueFull) => return None,
        None if !verdict.is_above_threshold => format!("{average}, below its lower threshold."),
        None => format!("{average}, but it does not draw yet."),
        Some((_, 0.0)) => format!("{average}, but it is too soon for a drop."),
        Some((draw, chance)) => {
            format!("{average}. Its draw, {}.", against(draw, chance, verdict.drop.is_some()))
        }
    })
}

pub(super) fn loss(draw: f64, chance: f64) -> String {
    format!("The link's draw, {} of a loss.", against(draw, chance, draw < chance))
}

/// `flow 2's line`, or `bucket 3`, in a fair queue.
pub fn line_name(link: &Link, key: i64) -> String {
    if matches!(link.queue, Queue::Fq(_)) {
        format!("flow {key}'s line")
    } else {
        format!("bucket {key}")
    }
}

pub(super) fn line_of(link: &Link, packet: &Packet) -> Option<String> {
    Some(line_name(link, link.queue.discipline().line_of(packet)?))
}

/// Why this packet leaves the queue next, as the start of a sentence.
pub(super) fn turn(link: &Link, packet: &Packet) -> String {
    match (&link.queue, line_of(link, packet)) {
        (Queue::Fq(_), Some(line)) => format!("The head of {line} would finish first, so"),
        (Queue::Drr(_), Some(line)) => format!("The credit of {line} covers its first packet, so"),
        (_, Some(line)) => format!("It is the turn of {line}, so"),
        (_, None) => "Next in the queue,".to_owned(),
    }
}
