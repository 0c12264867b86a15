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
        Note::Dropped { link: Some(link), packet, reason, .. }
            if *reason != DropReason::LinkDown =>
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

/// To the microsecond, as C's `%.15g` would print that.
fn write_time(out: &mut String, now: Time) {
    let microseconds = (now.seconds() * 1e6 + 0.5).floor();
    if !(100.0..1e15).contains(&microseconds) {
        return out.push_str(&general(microseconds / 1e6, 15));
    }
    let _ =
        write!(out, "{}.{:06}", microseconds as u64 / 1_000_000, microseconds as u64 % 1_000_000);
    out.truncate(out.trim_end_matches('0').trim_end_matches('.').len());
}

pub fn write_packet(
    out: &mut String,
    network: &Network,
    now: Time,
    passage: Passage,
    link: LinkId,
    packet: &Packet,
) {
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
    let flags = if packet.follows_cut { "---A---" } else { "-------" };
    out.extend([char::from(passage as u8), ' ']);
    write_time(out, now);
    let _ = writeln!(
        out,
        " {from} {to} {kind} {size} {flags} {} {}.{} {}.{} {sequence} {uid}",
        *flow as i32, source.node, source.port, destination.node, destination.port,
    );
}
