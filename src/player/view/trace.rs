//! The latest lines of the trace as a table, with names in place of the nodes' numbers.

use crate::models::network::{Network, NodeId};
use crate::player::Player;

const NETWORK_HEADINGS: [&str; 11] = [
    "What", "Time (s)", "Link", "Type", "Bytes", "Flags", "Flow", "From", "To", "Sequence",
    "Packet",
];

pub struct TraceTable {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Player {
    /// At most `count` rows, the latest last.
    pub fn trace_table(&self, count: usize) -> TraceTable {
        let Some(network) = self.network() else { return self.dispatches(count) };
        let text = self.recent_trace();
        let mut rows: Vec<_> =
            text.lines().rev().take(count).map(|line| row(network, line)).collect();
        rows.reverse();
        TraceTable { headings: NETWORK_HEADINGS.map(str::to_owned).into(), rows }
    }

    fn dispatches(&self, count: usize) -> TraceTable {
        let format = self.time_format();
        let fired = (0..count).map_while(|back| self.moment(back)).filter_map(|it| it.event);
        let mut rows: Vec<_> = fired
            .map(|it| {
                vec![
                    format.number(it.time.seconds()),
                    it.priority.to_string(),
                    format!("#{}", it.id),
                    it.text,
                ]
            })
            .collect();
        rows.reverse();
        let headings = [&format!("Time ({})", format.unit), "Priority", "Number", "Event"];
        TraceTable { headings: headings.map(str::to_owned).into(), rows }
    }
}

fn row(network: &Network, line: &str) -> Vec<String> {
    let name = |number: &str| match number.parse().ok().filter(|&it| it < network.nodes().len()) {
        Some(node) => network.name(NodeId::new(node)).to_owned(),
        None => number.to_owned(),
    };
    let address = |address: &str| match address.split_once('.') {
        Some((node, port)) => format!("{}, port {port}", name(node)),
        None => address.to_owned(),
    };
    let link = |from, to| format!("{} → {}", name(from), name(to));
    let mut cells: Vec<String> = match line.split(' ').collect::<Vec<_>>()[..] {
        [what, time, from, to, kind, size, flags, flow, source, destination, sequence, uid] => {
            let meaning = match what {
                "+" => "queued",
                "-" => "sent",
                "r" => "received",
                "h" => "handed down",
                "c" => "collided",
                _ => "dropped",
            };
            let what = format!("{what} {meaning}");
            [
                &what,
                time,
                &link(from, to),
                kind,
                size,
                flags,
                flow,
                &address(source),
                &address(destination),
                sequence,
                uid,
            ]
            .map(str::to_owned)
            .into()
        }
        ["v", time, change, from, to] => {
            vec![format!("v {change}"), time.to_owned(), link(from, to)]
        }
        _ => vec![line.to_owned()],
    };
    cells.resize(NETWORK_HEADINGS.len(), String::new());
    cells
}
