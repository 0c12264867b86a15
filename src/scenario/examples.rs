//! The files in `scenarios/`, built in.

use super::{Problem, Scenario};

pub struct Example {
    /// The course in which it would be shown.
    pub group: &'static str,
    /// The file's name, without its ending.
    pub name: &'static str,
    /// What running it answers.
    pub question: &'static str,
    /// A scenario file, or a program.
    pub text: &'static str,
}

impl Example {
    pub fn open(&self) -> Result<Scenario, Problem> {
        Scenario::open(self.text).map(|(scenario, _)| scenario)
    }
}

macro_rules! examples {
    ($($group:literal: $($name:literal $ending:ident => $question:literal),+;)+) => {
        &[$($(Example {
            group: $group,
            name: $name,
            question: $question,
            text: include_str!(concat!("../../scenarios/", $name, ".", stringify!($ending))),
        }),+),+]
    };
}

/// The page opens on the first.
pub const EXAMPLES: &[Example] = examples! {
    "Simulation":
        "first-steps" json => "What happens when more arrives than a link can carry?",
        "queue-by-hand" json => "Can you work out each wait before the simulator does?",
        "queue-mm1" json => "How long must a run be to agree with the formula?",
        "queue-mmck" json => "How many callers do three agents turn away?",
        "ties" json => "Which of two simultaneous events fires first?",
        "stale-events" json => "What becomes of an event that should no longer happen?",
        "realtime-echo" json => "When does a simulator fall behind the wall clock?",
        "script-queue" json => "How is a shop written as nothing but events?";
    "Networks of queues":
        "clinic" json => "Where in a clinic do patients wait?",
        "grocery" json => "How do random numbers become a day at a checkout?",
        "able-baker" json => "How is work shared between a quick server and a slow one?",
        "rossetti-bank" json => "Can you fill in the textbook's table?",
        "tandem" json => "What does a full station do to the one before it?",
        "call-centre" json => "How many callers hang up?",
        "one-queue-or-three" json => "Is one line for all the tills any quicker?",
        "open-network" json => "When can each station be worked out by itself?",
        "closed-network" json => "Where do jobs pile up when none can leave?";
    "Models in code":
        "bank" rhai => "What does an event routine do, line by line?",
        "template" rhai => "What is the least that a model needs?",
        "impatient" rhai => "How is an event called off?",
        "repairer" rhai => "How many machines can one repairer look after?",
        "dump-trucks" rhai => "Can you follow six trucks by hand?",
        "epidemic" rhai => "Why does an outbreak end before everyone has had it?",
        "stop-and-wait" rhai => "How many tries does a packet take on a lossy link?",
        "law-mm1" rhai => "Does it give the textbook's figures, digit for digit?",
        "law-inventory" rhai => "What does a rule for reordering cost?",
        "ssq3" rhai => "How do mean counts give mean waits?";
    "Data structures":
        "calendar-figure-1" json => "How does a calendar find the next event without sorting?",
        "calendar-resizing" json => "When should a calendar change its number of buckets?",
        "hundred-thousand" json => "Which event set keeps up with 100,000 events?";
    "Computer networks":
        "two-flows" json => "Whose packet is dropped when two arrive at once?",
        "ping-under-load" json => "Why does a ping slow down when the link is busy?",
        "bursts" json => "Can a queue overflow on a link that is not full?",
        "tcp-timers" json => "Why does TCP's timer so seldom fire?",
        "tcp-variants" json => "Which TCP recovers best from a loss?",
        "tcp-sack" json => "How does a sender learn which segments to send again?",
        "tcp-vegas" json => "Can TCP find its rate without losing a packet?",
        "red-queue" json => "Why drop a packet while there is room for it?",
        "fair-queue" json => "Can a greedy sender crowd out the others?",
        "lossy-link" json => "What do a few random losses do to TCP?",
        "ethernet" json => "What happens when stations speak at once?",
        "script-lab" json => "What does each line of an ns-2 lab do?",
        "script-red" json => "How does a lab get from its trace to a plot?";
    "Computer networks: routing":
        "ring-dv" json => "How does news of a failure spread from neighbour to neighbour?",
        "ring-ls" json => "Does flooding the map heal a ring any sooner?",
        "ring-session" json => "What is lost even if every node knows at once?",
        "count-to-infinity" json => "How can two nodes believe in a route that is gone?",
        "transient-loop" json => "Why do packets bounce between two nodes?",
        "preferences" json => "Which route wins when protocols disagree?",
        "manual-mistake" json => "Why does no reply to the ping ever come?";
    "Mobile networks":
        "cellular-seven" json => "Who interferes with a call?",
        "cellular-day" json => "When in the day are calls blocked?",
        "cellular-engset" json => "How often are all five channels busy?",
        "cellular-figure-6" json => "How many users can one cell take?";
    "Operating systems":
        "tasks-uncontrolled" json => "Who runs next when nobody decides?",
        "tasks-low-clock" json => "What if the scheduler itself gets no turn?",
        "tasks-equal" json => "Do equal slices give equal shares?",
        "tasks-unequal" json => "How do longer slices change the shares?",
        "tasks-priorities" json => "What does a higher priority earn a task?",
        "tasks-lost-update" json => "How can two correct tasks lose a write?",
        "cellular-figure-12" json => "Do the results vary less under a clock?";
};

impl Scenario {
    /// The example whose description or code it has.
    pub fn example(&self) -> Option<&'static Example> {
        let field = format!("\"description\": \"{}\"", self.description);
        let code = self.program().map(|spec| spec.text.as_str());
        EXAMPLES.iter().find(|example| example.text.contains(&field) || Some(example.text) == code)
    }

    /// An example's description tells of its run, and may be false of any other.
    pub(crate) fn disown_example(&mut self) {
        if self.example().is_some() && !self.description.is_empty() {
            self.description.insert_str(0, "Before you changed this example: ");
        }
    }
}
