//! The files in `scenarios/`, built in.

pub struct Example {
    /// The course in which it would be shown.
    pub group: &'static str,
    /// The file's name, without `.json`.
    pub name: &'static str,
    /// What running it answers.
    pub question: &'static str,
    pub json: &'static str,
}

macro_rules! examples {
    ($($group:literal: $($name:literal => $question:literal),+;)+) => {
        &[$($(Example {
            group: $group,
            name: $name,
            question: $question,
            json: include_str!(concat!("../../scenarios/", $name, ".json")),
        }),+),+]
    };
}

/// The page opens on the first.
pub const EXAMPLES: &[Example] = examples! {
    "Simulation":
        "first-steps" => "What happens when more arrives than a link can carry?",
        "queue-by-hand" => "Can you work out each wait before the simulator does?",
        "queue-mm1" => "How long must a run be to agree with the formula?",
        "queue-mmck" => "How many callers do three agents turn away?",
        "ties" => "Which of two simultaneous events fires first?",
        "stale-events" => "What becomes of an event that should no longer happen?",
        "realtime-echo" => "When does a simulator fall behind the wall clock?",
        "script-queue" => "How is a shop written as nothing but events?";
    "Data structures":
        "calendar-figure-1" => "How does a calendar find the next event without sorting?",
        "calendar-resizing" => "When should a calendar change its number of buckets?",
        "hundred-thousand" => "Which event set keeps up with 100,000 events?";
    "Computer networks":
        "two-flows" => "Whose packet is dropped when two arrive at once?",
        "ping-under-load" => "Why does a ping slow down when the link is busy?",
        "bursts" => "Can a queue overflow on a link that is not full?",
        "tcp-timers" => "Why does TCP's timer so seldom fire?",
        "tcp-variants" => "Which TCP recovers best from a loss?",
        "script-lab" => "What does each line of an ns-2 lab do?";
    "Computer networks: routing":
        "ring-dv" => "How does news of a failure spread from neighbour to neighbour?",
        "ring-ls" => "Does flooding the map heal a ring any sooner?",
        "ring-session" => "What is lost even if every node knows at once?",
        "count-to-infinity" => "How can two nodes believe in a route that is gone?",
        "transient-loop" => "Why do packets bounce between two nodes?",
        "preferences" => "Which route wins when protocols disagree?",
        "manual-mistake" => "Why does no reply to the ping ever come?";
    "Mobile networks":
        "cellular-seven" => "Who interferes with a call?",
        "cellular-day" => "When in the day are calls blocked?",
        "cellular-engset" => "How often are all five channels busy?",
        "cellular-figure-6" => "How many users can one cell take?";
    "Operating systems":
        "tasks-uncontrolled" => "Who runs next when nobody decides?",
        "tasks-low-clock" => "What if the scheduler itself gets no turn?",
        "tasks-equal" => "Do equal slices give equal shares?",
        "tasks-unequal" => "How do longer slices change the shares?",
        "tasks-priorities" => "What does a higher priority earn a task?",
        "tasks-lost-update" => "How can two correct tasks lose a write?",
        "cellular-figure-12" => "Do the results vary less under a clock?";
};

impl super::Scenario {
    /// The example whose description it has.
    pub fn example(&self) -> Option<&'static Example> {
        let field = format!("\"description\": \"{}\"", self.description);
        EXAMPLES.iter().find(|example| example.json.contains(&field))
    }

    /// An example's description tells of its run, and may be false of any other.
    pub(crate) fn disown_example(&mut self) {
        if self.example().is_some() {
            self.description.insert_str(0, "Before you changed this example: ");
        }
    }
}
