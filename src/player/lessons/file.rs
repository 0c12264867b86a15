//! A lesson as its file has it. `docs/lessons.md` describes the fields.

use crate::scenario::arrangement::View;
use crate::scenario::{Problem, json, link};
use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

const MAX_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    #[serde(rename = "tickscope")]
    _format: u32,
    /// Its name in addresses.
    #[serde(rename = "lesson")]
    pub id: String,
    pub title: String,
    /// What it answers.
    #[serde(default)]
    pub question: String,
    /// “Other numbers” takes the next value of each.
    #[serde(default)]
    pub numbers: BTreeMap<String, Vec<f64>>,
    #[serde(default)]
    pub models: BTreeMap<String, Value>,
    /// The summary is added as the last.
    pub cards: Vec<Card>,
    #[serde(default)]
    summary: Vec<String>,
    /// The example to go on with.
    pub playground: Option<String>,
    #[serde(skip)]
    pub text: String,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Card {
    pub title: String,
    /// One of the lesson's models, or an example. It is the card before's if absent.
    pub model: String,
    pub set: Map<String, Value>,
    pub at: Option<When>,
    pub views: Vec<Shown>,
    pub slow: bool,
    /// The only kind of event that Step stops at, by its name in the legend.
    pub stops: Option<String>,
    pub lab: Option<Lab>,
    pub figures: BTreeMap<String, Figure>,
    /// What its words take for granted. Numbers that make one false are passed over.
    pub claims: Vec<String>,
    pub say: Vec<String>,
    pub tasks: Vec<Task>,
}

/// A number, or a sum in the lesson's numbers and the card's figures.
#[derive(Clone)]
pub struct Formula(pub String);

/// Whichever comes first. With neither, it is the end of the run.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct When {
    pub events: Option<Formula>,
    pub time: Option<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shown {
    View(View),
    Lab,
}

/// A bench of the randomness lab.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Lab {
    /// The multiplier, the increment, the modulus and the seed; or none, for MRG32k3a.
    Generator(Vec<Formula>),
    Variates(String),
    /// So many values from this distribution.
    Fitting(u16, String),
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Figure {
    pub of: String,
    #[serde(default)]
    pub at: When,
    /// Beyond the card's own.
    #[serde(default)]
    pub set: Map<String, Value>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    #[serde(default)]
    pub ask: String,
    #[serde(rename = "do")]
    pub kind: TaskKind,
    /// For a mistake that has no hint of its own.
    #[serde(default)]
    pub hint: String,
    /// Once it is done, this is said, the run goes to that moment, and those views are shown.
    #[serde(default)]
    pub why: String,
    pub then: Option<When>,
    pub reveal: Option<Vec<Shown>>,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum TaskKind {
    Choose(Vec<Choice>),
    Number {
        answer: Formula,
        within: Option<Formula>,
        #[serde(default)]
        unit: String,
        /// Each wrong answer that is to be expected, with its hint.
        #[serde(default)]
        mistakes: Vec<(Formula, String)>,
        /// The run may be moved to find it out.
        #[serde(default)]
        explore: bool,
    },
    /// Step or play to this moment.
    Run(When),
    /// Run the experiment, until so many runs are done.
    Experiment(usize),
    /// Pick the next event, so many times.
    Pick(usize),
    /// The same, and set the clock, and schedule what follows.
    Schedule(usize),
    /// Fill in so many rows of the table of steps.
    Rows(usize),
    /// Put an event of each of these times into the event set.
    Place(Vec<Formula>),
    /// Fill in this node's table, as the next vector that changes it arrives.
    Routes(String),
    /// From this node, settle so many others.
    Dijkstra(String, usize),
    /// Change the model until it meets an assignment's goals. The solution is a list of settings.
    Goal {
        assignment: Value,
        solution: Map<String, Value>,
    },
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub text: String,
    /// `true`, or a condition on the figures.
    pub right: Option<Formula>,
    #[serde(default)]
    pub hint: String,
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Formula, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Formula(text)),
            plain @ (Value::Number(_) | Value::Bool(_)) => Ok(Formula(plain.to_string())),
            _ => Err(D::Error::custom("expected a number, or a sum in quotes")),
        }
    }
}

impl<'de> Deserialize<'de> for Shown {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Shown, D::Error> {
        match Value::deserialize(deserializer)? {
            word if word == "lab" => Ok(Shown::Lab),
            word => View::deserialize(word).map(Shown::View).map_err(D::Error::custom),
        }
    }
}

/// What a link to a teacher's own lesson holds.
#[derive(Serialize, Deserialize)]
struct Shared {
    lesson: Value,
    card: usize,
}

/// For JSON that has been filled in, and so has no lines that a teacher would know.
pub(super) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    json::read(&value.to_string()).map_err(|it| {
        format!("{}: {}", it.place.split(" (line").next().unwrap_or_default(), it.cause)
    })
}

impl Lesson {
    pub fn is_one(text: &str) -> bool {
        #[derive(Deserialize)]
        struct Header {
            lesson: Option<IgnoredAny>,
        }
        // One that is not valid JSON gets a scenario's error, which would be the same.
        json::read::<Header>(text.trim_start_matches('\u{feff}'))
            .is_ok_and(|it| it.lesson.is_some())
    }

    pub fn read(text: &str) -> Result<Lesson, Problem> {
        if text.len() > MAX_BYTES {
            return Err(Problem::new("", "A lesson is at most 1 MB."));
        }
        let mut lesson: Lesson = json::read_versioned(text.trim_start_matches('\u{feff}'))?;
        lesson.check()?;
        for place in 1..lesson.cards.len() {
            if lesson.cards[place].model.is_empty() {
                lesson.cards[place].model = lesson.cards[place - 1].model.clone();
            }
        }
        let (Card { model, set, at, views, lab, .. }, say) =
            (lesson.cards[0].clone(), lesson.summary.clone());
        lesson.cards.push(Card {
            title: "What you have learnt".to_owned(),
            model,
            set,
            at,
            views,
            lab,
            say,
            ..Card::default()
        });
        Ok(Lesson { text: text.to_owned(), ..lesson })
    }

    fn check(&self) -> Result<(), Problem> {
        let is_large = |card: &Card| {
            card.tasks.len() > 20
                || card.figures.len() > 30
                || card.set.len() > 30
                || card.views.len() > 3
        };
        let (place, cause) = match (
            self.cards.iter().position(is_large),
            self.numbers.iter().find(|it| it.1.is_empty()),
        ) {
            _ if !(1..=100).contains(&self.cards.len()) => {
                ("cards".to_owned(), "a lesson has from 1 to 100 cards")
            }
            _ if self.numbers.len() > 100 => ("numbers".to_owned(), "the limit is 100 names"),
            _ if self.cards[0].model.is_empty() => {
                ("cards[0].model".to_owned(), "the first card must name a model or an example")
            }
            (Some(card), _) => (
                format!("cards[{card}]"),
                "a card has at most 3 views, 20 tasks, 30 figures and 30 settings",
            ),
            (_, Some((name, _))) => (format!("numbers.{name}"), "list one value at least"),
            (None, None) => return Ok(()),
        };
        Err(Problem::new(place, cause))
    }

    /// One of the course's has a short address. Any other travels whole in its link.
    pub fn link(&self, page: &str, card: usize) -> String {
        match self.place_in_course() {
            Some(_) => format!("{page}#learn/{}/{}", self.id, card + 1),
            None => {
                let lesson = serde_json::from_str(self.text.trim_start_matches('\u{feff}'))
                    .unwrap_or_default();
                link::seal(page, link::Kind::Lesson, &Shared { lesson, card })
            }
        }
    }

    pub fn from_link(text: &str) -> Result<(Lesson, usize), Problem> {
        let Shared { lesson, card } = link::unseal(text, link::Kind::Lesson)?;
        Ok((Lesson::read(&json::write(&lesson, json::Layout::Readable))?, card))
    }
}
