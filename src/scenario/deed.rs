use super::{is_default, units::Seconds};
use crate::kernel::Time;
use serde::{Deserialize, Serialize};

/// Something done to a run, by an at-event or by hand. Nodes and flows are named by their ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Deed {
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

impl Deed {
    /// Whether it concerns the user's own events, and so fits any model but no timeline.
    pub fn is_on_own_event(&self) -> bool {
        matches!(self, Deed::Insert { .. } | Deed::Cancel(_) | Deed::Reprioritise { .. })
    }

    pub fn is_outage(&self) -> bool {
        matches!(
            self,
            Deed::FailLink(_) | Deed::RestoreLink(_) | Deed::FailNode(_) | Deed::RestoreNode(_)
        )
    }

    pub fn nodes(&self) -> &[String] {
        match self {
            Deed::FailNode(node) | Deed::RestoreNode(node) => std::slice::from_ref(node),
            Deed::Ping(ends) => ends,
            _ => self.link().map_or(&[], |ends| ends),
        }
    }

    pub fn link(&self) -> Option<&[String; 2]> {
        match self {
            Deed::FailLink(ends) | Deed::RestoreLink(ends) | Deed::Cost { link: ends, .. } => {
                Some(ends)
            }
            _ => None,
        }
    }

    pub fn flow(&self) -> Option<u32> {
        match *self {
            Deed::Start(flow) | Deed::Stop(flow) => Some(flow),
            _ => None,
        }
    }
}

/// A deed done by hand between two events. Keyed by the count of events, it replays exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Action {
    /// How many events had been dispatched.
    pub after: u64,
    pub time: Time,
    #[serde(rename = "do")]
    pub deed: Deed,
}
