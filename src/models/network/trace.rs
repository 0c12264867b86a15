//! ns-2's trace format.

use super::{DropReason, LinkId, Network, Note, Packet, PacketKind, Passage};
use crate::kernel::Time;
use crate::models::format::general;
use std::fmt::Write;

/// Appends the line that ns-2 writes for a note, if it writes one.
pub fn write_line(out: &mut String, network: &Network, now: Time, note: &Note) {
    let mut packet_line =
        |passage, link, packet| write_packet(out, network, now, passage, link, packet);
    match note {
        Note::Offered { link, packet, .. } => packet_line(Passage::Queued, *link, packet),
        Note::Transmitted { link, packet, .. } => packet_line(Passage::Sent, *link, packet),
        Note::Received { link, packet } => packet_line(Passage::Received, *link, packet),
        Note::Lan { link, packet, what } => {
            if let Some(passage) = network.lan_at(*link).and_then(|lan| what.passage(lan)) {
                packet_line(passage, *link, packet);
            }
        }
        Note::Dropped { link: Some(link), packet, reason, .. }
            if !matches!(reason, DropReason::LinkDown | DropReason::Collisions) =>
        {
            packet_line(Passage::Dropped, *link, packet);
        }
        Note::LinkChanged { link, up, .. } => {
            for _ in 0..network.link(*link).announcements.max(1) {
                write_change(out, network, now, *link, *up);
            }
        }
        Note::Annotated(text) => write_annotation(out, now, text),
        _ => {}
    }
}

/// nam evaluates annotations, so a user's text must not be able to close its braces.
pub fn braced_safely(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('{', "\\{")
        .replace('}', "\\}")
        .replace(char::is_control, " ")
}

pub fn write_annotation(out: &mut String, now: Time, text: &str) {
    let _ =
        writeln!(out, "v {} eval {{set sim_annotation {{{text}}}}}", general(now.seconds(), 17));
}

pub fn write_change(out: &mut String, network: &Network, now: Time, link: LinkId, up: bool) {
    let (link, state) = (network.link(link), if up { "up" } else { "down" });
    let _ =
        writeln!(out, "v {} link-{state} {} {}", general(now.seconds(), 17), link.from, link.to);
}

/// A line in the making. Traces run to millions of lines, and `write!` is five times as slow.
struct Line {
    bytes: [u8; 256],
    len: usize,
}

impl Line {
    #[inline(always)]
    fn text(&mut self, text: &str) {
        self.bytes[self.len..self.len + text.len()].copy_from_slice(text.as_bytes());
        self.len += text.len();
    }

    /// The last `count` of eight digits.
    #[inline(always)]
    fn digits(&mut self, digits: u64, count: usize) {
        let letters = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * (8 - count));
        self.bytes[self.len..self.len + 8].copy_from_slice(&letters.to_le_bytes());
        self.len += count;
    }

    #[inline(always)]
    fn number(&mut self, before: &str, number: impl Into<i64>) {
        self.text(before);
        match number.into() {
            number @ 0..10 => self.digits((number as u64) << 56, 1),
            number @ 10..100_000_000 => {
                let digits = eight_digits(number as u64);
                self.digits(digits, 8 - digits.trailing_zeros() as usize / 8);
            }
            -1 => self.text("-1"),
            number => self.rare_number(number),
        }
    }

    #[cold]
    fn rare_number(&mut self, number: i64) {
        self.text(&number.to_string());
    }

    /// To the microsecond, as C's `%.15g` would print that.
    fn time(&mut self, now: Time) {
        let rounded = now.seconds() * 1e6 + 0.5;
        if !(100.0..1e15).contains(&rounded) {
            return self.text(&general(rounded.floor() / 1e6, 15));
        }
        self.number("", rounded as i64 / 1_000_000);
        self.text(".");
        let digits = eight_digits(rounded as u64 % 1_000_000);
        self.digits(digits, 6);
        // Without the zeros at its end, or the point if that is all there is.
        self.len -= (digits.leading_zeros() as usize / 8).min(7);
    }
}

/// One in each byte, the first in the lowest. The halves are split side by side, and then theirs.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    // In these ranges, × 5,243 >> 19 divides by 100, and × 103 >> 10 by 10.
    let hundreds = (fours * 5243) >> 19 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

pub fn write_packet(
    out: &mut String,
    network: &Network,
    now: Time,
    passage: Passage,
    link: LinkId,
    packet: &Packet,
) {
    let Some(symbol) = passage.symbol() else { return };
    let kind = match packet.kind {
        PacketKind::Cbr => "cbr",
        PacketKind::Exponential => "exp",
        PacketKind::Pareto => "pareto",
        PacketKind::Segment => "tcp",
        PacketKind::TcpAck => "ack",
        PacketKind::Ping | PacketKind::PingReply => "ping",
        PacketKind::Udp | PacketKind::Echo | PacketKind::EchoReply => "udp",
        PacketKind::Vector => "rtProtoDV",
        PacketKind::Advert | PacketKind::Database | PacketKind::Ack => "rtProtoLS",
    };
    let (from, to) = (network.link(link).from, network.link(link).to);
    let Packet { size, flow, source, destination, uid, .. } = packet;
    // ns-2 looks for the number in the header that goes with the packet's kind.
    let is_mislabelled = packet.is_tcp && !matches!(kind, "tcp" | "ack");
    let sequence = if is_mislabelled { 0 } else { packet.sequence };
    let mut line = Line { bytes: [b' '; 256], len: 2 };
    line.bytes[0] = symbol;
    line.time(now);
    line.number(" ", from.0);
    line.number(" ", to.0);
    line.text(" ");
    line.text(kind);
    line.number(" ", *size);
    line.text(if packet.follows_cut { " ---A---" } else { " -------" });
    line.number(" ", *flow as i32);
    for address in [source, destination] {
        line.number(" ", address.node.0);
        line.number(".", address.port);
    }
    line.number(" ", sequence);
    line.number(" ", *uid as i64);
    line.text("\n");
    out.push_str(str::from_utf8(&line.bytes[..line.len]).unwrap_or_default());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(write: impl FnOnce(&mut Line)) -> String {
        let mut line = Line { bytes: [0; 256], len: 0 };
        write(&mut line);
        String::from_utf8(line.bytes[..line.len].into()).unwrap()
    }

    #[test]
    fn numbers_and_times_are_as_printf_writes_them() {
        let small = (-3..10_001).flat_map(|it| [it, it * 10_000, it * 9_973 + 7]);
        for number in small.chain([99_999_999, i64::MAX, i64::MIN]) {
            assert_eq!(written(|line| line.number("", number)), number.to_string());
            let seconds = (number % (1 << 40)).abs() as f64 / 1e6;
            assert_eq!(
                written(|line| line.time(Time::new(seconds).unwrap())),
                general(seconds, 15)
            );
        }
    }
}
