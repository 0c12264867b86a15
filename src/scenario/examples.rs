//! The files in `scenarios/`, built in.

pub struct Example {
    pub group: &'static str,
    /// The file's name, without `.json`.
    pub name: &'static str,
    pub json: &'static str,
}

macro_rules! examples {
    ($($group:literal: $($name:literal),+;)+) => {
        &[$($(Example {
            group: $group,
            name: $name,
            json: include_str!(concat!("../../scenarios/", $name, ".json")),
        }),+),+]
    };
}

/// The page opens on the first.
pub const EXAMPLES: &[Example] = examples! {
    "Networks": "first-steps", "two-flows", "ping-under-load", "stale-events", "realtime-echo";
    "Routing": "ring-dv", "ring-ls", "ring-session", "count-to-infinity", "transient-loop",
        "preferences", "manual-mistake";
    "TCP and bursts": "tcp-timers", "tcp-variants", "bursts";
    "ns-2 scripts": "script-lab", "script-queue";
    "Queues": "queue-by-hand", "queue-mm1", "queue-mmck";
    "Cellular networks": "cellular-seven", "cellular-day", "cellular-engset", "cellular-figure-6",
        "cellular-figure-12";
    "Concurrent tasks": "tasks-uncontrolled", "tasks-low-clock", "tasks-equal", "tasks-unequal",
        "tasks-priorities", "tasks-lost-update";
    "Event sets": "calendar-figure-1", "ties", "calendar-resizing", "hundred-thousand";
};

impl super::Scenario {
    /// An example's description tells of its run, and may be false of any other.
    pub(crate) fn disown_example(&mut self) {
        let field = format!("\"description\": \"{}\"", self.description);
        if EXAMPLES.iter().any(|example| example.json.contains(&field)) {
            self.description.insert_str(0, "Before you changed this example: ");
        }
    }
}
