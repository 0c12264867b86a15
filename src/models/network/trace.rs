//! ns-2's trace format.

use super::{DropReason, LinkId, Network, Note, Packet, PacketKind};
use crate::kernel::Time;
use crate::models::format::general;
use std::fmt::Write;

/// Appends the line that ns-2 writes for a note, if it writes one.
pub fn write_line(out: &mut String, network: &Network, now: Time, note: &Note) {
    let mut packet_line =
        |symbol, link, packet| write_packet(out, network, now, symbol, link, packet);
    match note {
        Note::Offered { link, packet, .. } => packet_line('+', *link, packet),
        Note::Transmitted { link, packet, .. } => packet_line('-', *link, packet),
        Note::Received { link, packet } => packet_line('r', *link, packet),
        Note::Dropped { link: Some(link), packet, reason, .. }
            if *reason != DropReason::LinkDown =>
        {
            packet_line('d', *link, packet);
        }
        Note::LinkChanged { link, up } => {
            let (link, state) = (network.link(*link), if *up { "up" } else { "down" });
            let _ = writeln!(
                out,
                "v {} link-{state} {} {}",
                general(now.seconds(), 17),
                link.from,
                link.to
            );
        }
        Note::Annotated(text) => {
            // nam evaluates these lines, so the text must not be able to close its braces.
            let text = text.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}");
            let text = text.replace(char::is_control, " ");
            let _ = writeln!(
                out,
                "v {} eval {{set sim_annotation {{{text}}}}}",
                general(now.seconds(), 17)
            );
        }
        _ => {}
    }
}

fn write_packet(
    out: &mut String,
    network: &Network,
    now: Time,
    symbol: char,
    link: LinkId,
    packet: &Packet,
) {
    let kind = match packet.kind {
        PacketKind::Cbr => "cbr",
        PacketKind::Poisson => "exp",
        PacketKind::Ping | PacketKind::PingReply => "ping",
        PacketKind::Echo | PacketKind::EchoReply => "udp",
        PacketKind::Vector => "rtProtoDV",
        PacketKind::Advert | PacketKind::Database | PacketKind::Ack => "rtProtoLS",
    };
    let time = general((now.seconds() * 1e6 + 0.5).floor() / 1e6, 15);
    let (from, to) = (network.link(link).from, network.link(link).to);
    let Packet { size, flow, source, destination, sequence, uid, .. } = packet;
    let _ = writeln!(
        out,
        "{symbol} {time} {from} {to} {kind} {size} ------- {flow} {}.{} {}.{} {sequence} {uid}",
        source.node, source.port, destination.node, destination.port,
    );
}
