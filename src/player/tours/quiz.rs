//! One question with answers to choose from: which event is next, or a teacher's own.

use crate::kernel::{Stream, Time};
use crate::player::{EventFacts, Player, Target};
use crate::scenario::{Position, link};

const MAX_CANDIDATES: usize = 4;

#[derive(Clone, Debug)]
pub enum Ask {
    NextEvent,
    /// A teacher's answers, the right one first.
    Own(Vec<String>),
}

#[derive(Clone, Debug, Default)]
pub struct Quiz {
    /// Empty if the step's own words ask it.
    pub question: String,
    /// Each answer's label, and what is wrong with it in particular.
    pub options: Vec<(String, String)>,
    pub right: usize,
    pub explanation: String,
    /// The views of the event set would give the answer away, and a step shows it.
    pub hides_events: bool,
    asked_at: Position,
}

/// The same seed always gives the same order.
pub fn shuffle<T>(items: &mut [T], seed: u32) {
    let mut stream = Stream::new(seed, 1);
    (1..items.len()).for_each(|last| items.swap(last, stream.below(last + 1)));
}

impl Quiz {
    /// `None` if there is nothing to ask here.
    pub fn new(player: &Player, ask: &Ask) -> Option<Quiz> {
        let (quiz, seed) = match ask {
            Ask::NextEvent => (next_event(player)?, player.fingerprint() as u32),
            Ask::Own(answers) => {
                let options =
                    answers.iter().map(|answer| (answer.clone(), String::new())).collect();
                (Quiz { options, ..Quiz::default() }, link::checksum_of(&answers.concat()))
            }
        };
        let mut order: Vec<usize> = (0..quiz.options.len()).collect();
        shuffle(&mut order, seed);
        let options = order.iter().map(|&index| quiz.options[index].clone()).collect();
        Some(Quiz {
            options,
            right: order.iter().position(|&index| index == 0)?,
            asked_at: player.position(),
            ..quiz
        })
    }

    /// Why that answer is right or wrong.
    pub fn verdict(&self, chosen: usize) -> String {
        let fault = if chosen == self.right { "" } else { &self.options[chosen].1 };
        format!("{fault} {}", self.explanation).trim().to_owned()
    }

    /// Whether the run has been moved on, and so has given the answer away.
    pub fn is_overtaken(&self, player: &Player) -> bool {
        self.hides_events && player.position().events > self.asked_at.events
    }

    /// Lets the live run show the answer.
    pub fn show(&self, player: &mut Player) {
        if self.hides_events {
            player.go_to(Target::event(self.asked_at.events + 1));
        }
    }
}

/// Why the first fires before the second.
fn precedence(first: &EventFacts, second: &EventFacts, time: &dyn Fn(Time) -> String) -> String {
    let (a, b) = (first.id, second.id);
    match () {
        () if second.is_stale => format!("#{b} is stale, so it is discarded and never fires."),
        () if first.time != second.time => {
            format!(
                "#{b} is due at {}, which is after #{a}'s {}.",
                time(second.time),
                time(first.time)
            )
        }
        () if first.priority != second.priority => {
            format!(
                "#{a} and #{b} are due at the same time, so the smaller priority goes first: {} before {}.",
                first.priority, second.priority
            )
        }
        () => format!(
            "#{a} and #{b} tie in time and priority, so the one that was inserted first wins."
        ),
    }
}

fn next_event(player: &Player) -> Option<Quiz> {
    let next = player.next_event()?;
    let front = player.run.first_events(MAX_CANDIDATES);
    // All the digits, only where nothing less tells two times apart.
    let time = |time: Time| {
        let short = |time: Time| player.time_format().time(time.seconds());
        let is_alike = |it: &EventFacts| it.time != time && short(it.time) == short(time);
        if front.iter().any(is_alike) { format!("{time} s") } else { short(time) }
    };
    let option = |event: &EventFacts| {
        let stale = if event.is_stale { ", stale" } else { "" };
        let (id, text, at) = (event.id, &event.text, time(event.time));
        let label = format!("#{id} {text} (at {at}, priority {}{stale})", event.priority);
        (label, precedence(&next, event, &time))
    };
    let others = front.iter().filter(|event| event.id != next.id);
    let options = [&next].into_iter().chain(others).take(MAX_CANDIDATES).map(option).collect();
    let among = if front.first()?.is_stale { "Of the events that are not stale, " } else { "" };
    let explanation =
        format!("{among}#{} is first by time, then priority, then insertion.", next.id);
    Some(Quiz {
        question: "Which event fires next?".to_owned(),
        options,
        explanation,
        hides_events: true,
        ..Quiz::default()
    })
}
