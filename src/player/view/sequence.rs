//! The latest steps as a sequence chart: a lane for each node, and an arrow for each message.

use crate::kernel::Model;
use crate::models::network::{DropReason, NodeId, Note, PacketKind};
use crate::player::{Category, Player, present::Presentable};
use crate::scenario::Position;

#[derive(Clone, Debug, PartialEq)]
pub struct Dot {
    pub id: u64,
    pub node: NodeId,
    pub position: Position,
    pub category: Category,
    pub text: String,
    pub has_drop: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub uid: u64,
    pub kind: PacketKind,
    pub from: NodeId,
    pub to: NodeId,
    pub left: Position,
    pub due: f64,
    /// Where it arrived or was lost; `None` while it is on its way.
    pub ended: Option<Position>,
    pub is_lost: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequence {
    /// The nodes at which something happened, in their order.
    pub lanes: Vec<NodeId>,
    pub dots: Vec<Dot>,
    pub arrows: Vec<Arrow>,
}

impl Player {
    /// Where Step stops only at some kinds of event, the chart has only those.
    pub fn sequence(&self, steps: usize) -> Sequence {
        let mut chart = Sequence::default();
        let Some(network) = self.network() else { return chart };
        for record in self.run.network_steps(Some(steps)) {
            let position = record.position;
            if let Some((id, Some(event))) = &record.fired
                && let Some(node) = network.node_of(event)
            {
                let has_drop = record.notes().any(|note| matches!(note, Note::Dropped { .. }));
                let text = network.describe(event);
                chart.dots.push(Dot {
                    id: *id,
                    node,
                    position,
                    category: network.category(event),
                    text,
                    has_drop,
                });
            }
            for note in record.notes().take(200) {
                match note {
                    Note::Transmitted { link, packet, arrives } => chart.arrows.push(Arrow {
                        uid: packet.uid,
                        kind: packet.kind,
                        from: network.link(*link).from,
                        to: network.link(*link).to,
                        left: position,
                        due: *arrives,
                        ended: None,
                        is_lost: false,
                    }),
                    Note::Received { packet, .. } | Note::Dropped { packet, .. } => {
                        let is_open =
                            |arrow: &&mut Arrow| arrow.uid == packet.uid && arrow.ended.is_none();
                        if let Some(arrow) = chart.arrows.iter_mut().rev().find(is_open) {
                            arrow.ended = Some(position);
                            arrow.is_lost = matches!(
                                note,
                                Note::Dropped { reason: DropReason::LinkFailed, .. }
                            );
                        }
                    }
                    _ => {}
                }
            }
        }
        let is_chosen = |category| self.stops().is_empty() || self.stops().contains(category);
        chart.dots.retain(|dot| is_chosen(dot.category));
        chart.arrows.retain(|it| {
            is_chosen(if it.kind.is_routing() { Category::Routing } else { Category::Data })
        });
        chart.lanes = chart
            .dots
            .iter()
            .map(|dot| dot.node)
            .chain(chart.arrows.iter().flat_map(|arrow| [arrow.from, arrow.to]))
            .collect();
        chart.lanes.sort_unstable();
        chart.lanes.dedup();
        chart
    }
}
