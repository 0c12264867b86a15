use super::{is_default, units::Seconds};
use crate::kernel::Time;
use serde::{Deserialize, Serialize};

/// Something done to a run, by an at-event or by hand. Nodes and flows are named by their ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum ActionKind {
    Start(u32),
    Stop(u32),
    Note(String),
    FailLink([String; 2]),
    RestoreLink([String; 2]),
    FailNode(String),
    RestoreNode(String),
    /// For one direction.
    Cost {
        link: [String; 2],
        cost: f64,
    },
    Ping([String; 2]),
    /// Schedules an event of the user's own, which does nothing but fire.
    Insert {
        at: Seconds,
        #[serde(default, skip_serializing_if = "is_default")]
        priority: i16,
        label: String,
    },
    /// Cancels one of the user's own events, by its number.
    Cancel(u64),
    Reprioritise {
        event: u64,
        priority: i16,
    },
}

impl ActionKind {
    /// Whether it concerns the user's own events, and so fits any model but no timeline.
    pub fn is_on_own_event(&self) -> bool {
        matches!(
            self,
            ActionKind::Insert { .. } | ActionKind::Cancel(_) | ActionKind::Reprioritise { .. }
        )
    }

    pub fn is_outage(&self) -> bool {
        matches!(
            self,
            ActionKind::FailLink(_)
                | ActionKind::RestoreLink(_)
                | ActionKind::FailNode(_)
                | ActionKind::RestoreNode(_)
        )
    }

    pub fn nodes(&self) -> &[String] {
        match self {
            ActionKind::FailNode(node) | ActionKind::RestoreNode(node) => {
                std::slice::from_ref(node)
            }
            ActionKind::Ping(ends) => ends,
            _ => self.link().map_or(&[], |ends| ends),
        }
    }

    pub fn link(&self) -> Option<&[String; 2]> {
        match self {
            ActionKind::FailLink(ends)
            | ActionKind::RestoreLink(ends)
            | ActionKind::Cost { link: ends, .. } => Some(ends),
            _ => None,
        }
    }

    pub fn flow(&self) -> Option<u32> {
        match *self {
            ActionKind::Start(flow) | ActionKind::Stop(flow) => Some(flow),
            _ => None,
        }
    }
}

/// An action done by hand between two events. Keyed by the count of events, it replays exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Action {
    /// How many events had been dispatched.
    pub after: u64,
    pub time: Time,
    #[serde(rename = "do")]
    pub kind: ActionKind,
}
