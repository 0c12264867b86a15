//! What a task asks at each turn. The answers come from the live run, or from a fork of it.

mod by_hand;
mod place;
mod plain;
mod routing;
mod scheduler;

pub use place::Shape;

use super::{Case, Task, TaskKind};
use crate::player::Player;
use crate::program::calculate;

type Judge = Box<dyn Fn(&[String]) -> Result<(), Miss>>;

pub struct Question {
    /// Beyond the task's own words.
    pub prompt: String,
    pub board: Board,
    pub blanks: Vec<Blank>,
    /// One right entry for each blank. There may be others.
    pub answers: Vec<String>,
    pub(super) judge: Judge,
    /// Said once it is answered. It gives the answer, unless it is empty.
    pub(super) reason: String,
    pub(super) effect: Effect,
}

pub(super) struct Miss {
    pub blank: usize,
    pub hint: String,
}

/// What the live run does once the question is answered.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    Nothing,
    Step,
    Insert(f64),
}

#[derive(Clone, Default)]
pub struct Blank {
    pub label: String,
    pub unit: String,
    /// If there are none, it takes a number.
    pub options: Vec<String>,
    pub may_be_empty: bool,
}

/// What the student works on, in the place of a view.
pub enum Board {
    /// The one blank stands in the card.
    None,
    Tables(Vec<Table>),
    /// An event's time, and the structure that it is to go into.
    Structure(String, Shape),
}

pub struct Table {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone)]
pub enum Cell {
    Text(String),
    Strong(String),
    /// By its place among the question's blanks.
    Blank(usize),
    /// A button that gives this option as the answer.
    Pick(String),
}

/// `history` has the entries for each earlier turn. `None` once there are no more, or if the task asks nothing.
pub(super) fn next(
    task: &Task,
    case: &Case,
    player: &mut Player,
    history: &[Vec<String>],
) -> Result<Option<Question>, String> {
    let turn = history.len();
    let question = match &task.kind {
        TaskKind::Choose(choices) if turn == 0 => plain::choose(choices, case)?,
        TaskKind::Number { answer, within, unit, mistakes, .. } if turn == 0 => {
            plain::number(answer, within.as_ref(), unit, mistakes, &task.hint, case)?
        }
        TaskKind::Pick(rounds) if turn < *rounds => scheduler::pick(player, true)?,
        TaskKind::Schedule(rounds) if turn / 3 < *rounds => match turn % 3 {
            0 => scheduler::pick(player, false)?,
            1 => scheduler::set_clock(player)?,
            _ => scheduler::schedule(player)?,
        },
        TaskKind::Rows(rounds) if turn < *rounds => by_hand::row(player)?,
        TaskKind::Place(times) if turn < times.len() => {
            place::event(player, case.value(&times[turn])?)?
        }
        TaskKind::Routes(node) if turn == 0 => routing::table(player, node)?,
        TaskKind::Dijkstra(node, rounds) => {
            return routing::dijkstra(player, node, *rounds, history);
        }
        _ => return Ok(None),
    };
    Ok(Some(question))
}

impl Question {
    fn new(
        blanks: Vec<Blank>,
        answers: Vec<String>,
        judge: impl Fn(&[String]) -> Result<(), Miss> + 'static,
    ) -> Question {
        Question {
            prompt: String::new(),
            board: Board::None,
            blanks,
            answers,
            judge: Box::new(judge),
            reason: String::new(),
            effect: Effect::Nothing,
        }
    }

    /// A slip of the fingers is no wrong answer.
    pub(super) fn unreadable(&self, entries: &[String]) -> Option<Miss> {
        let fault = |(blank, entry): (&Blank, &String)| match () {
            () if entry.trim().is_empty() && blank.may_be_empty => None,
            () if entry.trim().is_empty() && self.blanks.len() == 1 => {
                Some("Give an answer first.".to_owned())
            }
            () if entry.trim().is_empty() => Some(format!("“{}” is still empty.", blank.label)),
            () if blank.options.is_empty() && number_in(entry).is_none() => {
                Some("Type a number, such as 2.5.".to_owned())
            }
            () => None,
        };
        self.blanks
            .iter()
            .zip(entries)
            .enumerate()
            .find_map(|(blank, it)| Some(Miss { blank, hint: fault(it)? }))
    }
}

impl Blank {
    fn number(label: impl Into<String>, unit: &str) -> Blank {
        Blank { label: label.into(), unit: unit.to_owned(), ..Blank::default() }
    }

    fn choice(label: impl Into<String>, options: Vec<String>) -> Blank {
        Blank { label: label.into(), options, ..Blank::default() }
    }
}

impl Table {
    fn new(title: impl Into<String>, headings: &[&str], rows: Vec<Vec<Cell>>) -> Table {
        Table {
            title: title.into(),
            headings: headings.iter().map(|&it| it.to_owned()).collect(),
            rows,
        }
    }
}

fn miss<T>(blank: usize, hint: impl Into<String>) -> Result<T, Miss> {
    Err(Miss { blank, hint: hint.into() })
}

/// As a student types it: with a unit, a decimal comma, or as a sum such as `3/4`.
fn number_in(entry: &str) -> Option<f64> {
    let entry = entry.trim().to_lowercase().replace('−', "-").replace('×', "*").replace('÷', "/");
    if ["∞", "inf", "infinity"].contains(&&*entry) {
        return Some(f64::INFINITY);
    }
    let digits = entry.trim_end_matches(|it: char| it.is_alphabetic() || " %.".contains(it));
    let is_grouped = !digits.starts_with('0') && digits.split(',').skip(1).all(|it| it.len() == 3);
    let plain = digits.replace(',', if is_grouped { "" } else { "." });
    let is_sum =
        plain.len() < 60 && plain.chars().all(|it| it.is_ascii_digit() || " .+-*/()".contains(it));
    plain.parse().ok().or_else(|| {
        calculate(&plain.replace('/', "*1.0/"), &Default::default()).ok().filter(|_| is_sum)
    })
}

/// To the digits that are shown, where a figure on the page is rounded.
fn is_near(entry: &str, value: f64, margin: f64) -> bool {
    number_in(entry)
        .is_some_and(|it| it == value || (it - value).abs() <= margin + 1e-9 * value.abs().min(1e9))
}
