//! Questions whose answers the simulator works out, by running on ahead of the live run.

use super::When;
use crate::kernel::sets::Contents;
use crate::kernel::{SetKind, Stream, Time};
use crate::models::format::{count, number};
use crate::models::hold::Increment;
use crate::player::experiment::Experiment;
use crate::player::lab::{Candidate, Setup, Trial};
use crate::player::run::Engine;
use crate::player::{EventFacts, Player, Target};
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, ExperimentSpec, Position, Scenario, link};
use serde::Deserialize;

const MAX_CANDIDATES: usize = 4;

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Ask {
    NextEvent,
    /// Of a new event at this time.
    Bucket(Seconds),
    /// A figure of the results at a later moment, by its JSON pointer.
    Figure {
        of: String,
        then: When,
        options: Vec<f64>,
    },
    /// Which event set makes the fewest comparisons in the hold model.
    Cheapest {
        pending: u32,
        increment: Increment,
    },
    /// How much wall time the next ten simulated seconds take, with this much work per event.
    WallTime {
        work: Seconds,
        options: Vec<f64>,
    },
    /// How many times narrower an interval is with the second count of runs than with the first.
    Narrowing {
        runs: [u32; 2],
        options: Vec<f64>,
    },
    /// A teacher's answers, the right one first.
    #[serde(skip)]
    Own(Vec<String>),
}

/// What the live run does once the student has answered.
#[derive(Clone, Debug)]
enum Showing {
    Nothing,
    GoTo(Target),
    Insert(Seconds),
    UseSet(SetKind),
    PlayWith(Seconds),
}

#[derive(Clone, Debug)]
pub struct Quiz {
    /// Empty if the step's own words ask it.
    pub question: String,
    /// Each answer's label, and what is wrong with it in particular.
    pub options: Vec<(String, String)>,
    pub right: usize,
    pub explanation: String,
    /// The views of the event set would give the answer away.
    pub hides_events: bool,
    asked_at: Position,
    showing: Showing,
}

impl Quiz {
    /// `None` if there is nothing to ask here.
    pub fn new(player: &Player, ask: &Ask) -> Option<Quiz> {
        let quiz = match ask {
            Ask::NextEvent => next_event(player)?,
            Ask::Bucket(time) => bucket(player, time)?,
            Ask::Figure { of, then, options } => figure(player, of, (*then).into(), options)?,
            &Ask::Cheapest { pending, increment } => cheapest(pending, increment)?,
            Ask::WallTime { work, options } => wall_time(player, work, options)?,
            Ask::Narrowing { runs, options } => narrowing(player.scenario(), *runs, options)?,
            Ask::Own(answers) => {
                let options =
                    answers.iter().map(|answer| (answer.clone(), String::new())).collect();
                Quiz::plain(options, 0, String::new(), Showing::Nothing)
                    .shuffled(link::checksum_of(&answers.concat()))
            }
        };
        Some(Quiz { asked_at: player.position(), ..quiz })
    }

    fn plain(
        options: Vec<(String, String)>,
        right: usize,
        explanation: String,
        showing: Showing,
    ) -> Quiz {
        let (question, asked_at) = Default::default();
        Quiz { question, options, right, explanation, hides_events: false, asked_at, showing }
    }

    /// The right answer is the option nearest to `value`.
    fn numeric(value: f64, options: &[f64], explanation: String, showing: Showing) -> Option<Quiz> {
        let gap = |index: &usize| {
            if options[*index] == value { 0.0 } else { (options[*index] - value).abs() }
        };
        let right = (0..options.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let option = |&option: &f64| {
            let label = number(option);
            let fault = match () {
                () if option.is_infinite() => "∞ would mean that there is no route.".to_owned(),
                () if value.is_infinite() => format!("{label} would mean that a route is left."),
                () if option < value => format!("{label} is too low."),
                () => format!("{label} is too high."),
            };
            (label, fault)
        };
        Some(Quiz::plain(options.iter().map(option).collect(), right, explanation, showing))
    }

    fn shuffled(mut self, seed: u32) -> Quiz {
        let mut stream = Stream::new(seed, 1);
        let mut order: Vec<usize> = (0..self.options.len()).collect();
        (1..order.len()).for_each(|last| order.swap(last, stream.below(last + 1)));
        self.right = order.iter().position(|&index| index == self.right).unwrap_or(0);
        self.options = order.into_iter().map(|index| self.options[index].clone()).collect();
        self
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
        // Should the student have made one of these impossible, the verdict still stands.
        let _ = match self.showing.clone() {
            Showing::Nothing => Ok(()),
            Showing::GoTo(target) => {
                player.go_to(target);
                Ok(())
            }
            Showing::Insert(at) => {
                player.go_to(self.asked_at.into());
                player.settle();
                player.act(ActionKind::Insert { at, priority: 0, label: "Your event".to_owned() })
            }
            Showing::UseSet(kind) => player.choose_set(|set| set.kind = kind),
            Showing::PlayWith(work) => {
                player.choose_playback(|playback| playback.work = work).map(|()| player.play())
            }
        };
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
    let showing = Showing::GoTo(Target::event(player.position().events + 1));
    let quiz = Quiz::plain(options, 0, explanation, showing).shuffled(player.fingerprint() as u32);
    Some(Quiz { question: "Which event fires next?".to_owned(), hides_events: true, ..quiz })
}

fn bucket(player: &Player, time: &Seconds) -> Option<Quiz> {
    let Contents::Calendar(calendar) = player.run.set().contents() else { return None };
    let (width, buckets) = (calendar.width, calendar.chains.len());
    let day = calendar.day_of(Time::new(time.value())?);
    let home = calendar.bucket_of(day);
    let options = (0..buckets.min(16)).map(|bucket| {
        let from = bucket as f64 * width;
        let year = number(width * buckets as f64);
        (
            bucket.to_string(),
            format!(
                "Bucket {bucket} is for {} to {} s, and the same again every {year} s.",
                number(from),
                number(from + width)
            ),
        )
    });
    let explanation = format!(
        "⌊{} / {}⌋ = {day}, and {day} mod {buckets} = {}.",
        number(time.value()),
        number(width),
        home
    );
    let quiz = Quiz::plain(options.collect(), home, explanation, Showing::Insert(time.clone()));
    (buckets <= 16).then(|| Quiz {
        question: format!("Which bucket gets a new event at {} s?", number(time.value())),
        ..quiz
    })
}

fn ahead(player: &Player, target: Target) -> Box<dyn Engine> {
    let mut run = player.run.fork();
    run.advance(
        target.events.saturating_sub(player.position().events),
        target.time.unwrap_or(Time::MAX),
        false,
    );
    target.time.inspect(|&time| run.idle_until(time));
    run
}

/// A figure that is absent, such as the cost of no route, is infinite. A lesson writes that as −1.
fn figure(player: &Player, pointer: &str, then: Target, options: &[f64]) -> Option<Quiz> {
    let results = serde_json::to_value(ahead(player, then).summary().results).ok()?;
    let value = results.pointer(pointer).and_then(|value| value.as_f64()).unwrap_or(f64::INFINITY);
    let options: Vec<f64> =
        options.iter().map(|&it| if it < 0.0 { f64::INFINITY } else { it }).collect();
    Quiz::numeric(value, &options, format!("The run gives {}.", number(value)), Showing::GoTo(then))
}

fn cheapest(pending: u32, increment: Increment) -> Option<Quiz> {
    let candidates =
        [SetKind::List, SetKind::Heap, SetKind::default()].map(|kind| (Candidate::of(kind), kind));
    let setup = Setup { increment, ..Setup::default() };
    let costs = candidates.map(|(candidate, _)| {
        setup
            .measure(Trial { candidate, pending }, &|| 0.0)
            .map_or(f64::INFINITY, |cost| cost.comparisons)
    });
    let right = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]))?;
    let cost = |index: usize| {
        format!(
            "The {} makes {:.1} comparisons an operation.",
            candidates[index].0.name().to_lowercase(),
            costs[index]
        )
    };
    let options = (0..candidates.len())
        .map(|index| (candidates[index].0.name().to_owned(), cost(index)))
        .collect();
    let quiz = Quiz::plain(options, right, cost(right), Showing::UseSet(candidates[right].1));
    Some(Quiz {
        question: format!(
            "With {} events pending, which set compares least?",
            count(pending.into())
        ),
        ..quiz
    })
}

fn wall_time(player: &Player, work: &Seconds, options: &[f64]) -> Option<Quiz> {
    let now = player.position();
    let events =
        ahead(player, Target::time(Time::new(now.time.seconds() + 10.0)?)).position().events
            - now.events;
    let (busy, due) = (events as f64 * work.value(), 10.0 / player.scenario().playback.speed);
    let outcome = if busy > due {
        "It falls behind."
    } else {
        "It waits out the rest, since no event may fire early."
    };
    let explanation =
        format!("They hold {events} events, which are {} s of work. {outcome}", number(busy));
    let quiz = Quiz::numeric(busy.max(due), options, explanation, Showing::PlayWith(work.clone()))?;
    Some(Quiz {
        question: "About how many real seconds do the next 10 simulated seconds take?".to_owned(),
        ..quiz
    })
}

fn narrowing(scenario: &Scenario, runs: [u32; 2], options: &[f64]) -> Option<Quiz> {
    let margin = |replications| {
        let mut short = scenario.clone();
        short.queue_mut()?.customers = Some(1000);
        short.experiment = Some(ExperimentSpec { replications, ..ExperimentSpec::default() });
        let mut experiment = Experiment::new(&short).ok()?;
        experiment.run_all().ok()?;
        let mean = experiment.report().rows().next()?.estimate?.mean;
        Some(mean.high - mean.value)
    };
    let (few, many) = (margin(runs[0])?, margin(runs[1])?);
    let explanation = format!(
        "With 1,000 customers a run, the mean wait came to within ±{few:.3} s, and then ±{many:.3} s: {:.1} times narrower.",
        few / many
    );
    let quiz = Quiz::numeric(few / many, options, explanation, Showing::Nothing)?;
    Some(Quiz {
        question: format!(
            "About how many times narrower is it with {} runs than with {}?",
            runs[1], runs[0]
        ),
        ..quiz
    })
}
