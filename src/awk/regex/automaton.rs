//! A deterministic automaton, whose states are built as the text calls for them.

use super::syntax::{Anchor, NODE_BYTES, Node, is_in_word};
use crate::awk::error::Outcome;
use crate::awk::limits::{Meter, OPERATION, STEP};
use std::collections::BTreeMap;

/// Past this, the states are forgotten and built again.
const MAX_STATE_BYTES: usize = 1 << 20;
/// A state remembers its move for each ASCII letter, and for the end of the text.
const END: usize = 128;
const STATE_BYTES: usize = 4 * (END + 1) + 128;

/// What is on one side of a place in the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Nothing,
    Word,
    Other,
}

impl Side {
    fn of(letter: Option<char>) -> Side {
        letter.map_or(Side::Nothing, |it| if is_in_word(it) { Side::Word } else { Side::Other })
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// Forks and anchors have yet to be followed, since an anchor depends on the next letter.
    nodes: Vec<u32>,
    before: Side,
    /// A match may also start at any later letter.
    is_searching: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Move {
    state: u16,
    /// A match ends before the letter.
    has_matched: bool,
    /// None can end after it.
    is_dead: bool,
}

#[derive(Default)]
struct Cache {
    states: Vec<State>,
    numbers: BTreeMap<State, u16>,
    moves: Vec<[Option<Move>; END + 1]>,
    /// By whether it is searching, and by what is before it.
    starts: [[Option<u16>; 3]; 2],
    bytes: usize,
}

pub struct Automaton {
    nodes: Vec<Node>,
    ignores_case: bool,
    /// Only a `^` starts a match, so a search need not go on.
    is_anchored: bool,
    cache: Cache,
}

impl Automaton {
    pub fn new(nodes: Vec<Node>, ignores_case: bool) -> Automaton {
        let is_anchored = matches!(nodes.first(), Some(Node::Anchor(Anchor::Start)));
        Automaton { nodes, ignores_case, is_anchored, cache: Cache::default() }
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * NODE_BYTES + self.cache.bytes
    }

    /// Of any match from there on.
    pub fn earliest_end(
        &mut self,
        text: &str,
        from: usize,
        meter: &mut Meter,
    ) -> Outcome<Option<usize>> {
        self.scan(text, from, true, meter)
    }

    /// Of a match that starts just there.
    pub fn longest_end(
        &mut self,
        text: &str,
        start: usize,
        meter: &mut Meter,
    ) -> Outcome<Option<usize>> {
        self.scan(text, start, false, meter)
    }

    fn scan(
        &mut self,
        text: &str,
        start: usize,
        is_search: bool,
        meter: &mut Meter,
    ) -> Outcome<Option<usize>> {
        let before = Side::of(text[..start].chars().next_back());
        let mut state = self.start(before, is_search && !self.is_anchored);
        let (mut at, mut end) = (start, None);
        loop {
            // Most letters leave a search in the state that it is in.
            let moves = &self.cache.moves[usize::from(state)];
            let stay = Some(Move { state, has_matched: false, is_dead: false });
            let stays = |byte: &&u8| byte.is_ascii() && moves[usize::from(**byte)] == stay;
            at += text.as_bytes()[at..].iter().take_while(stays).count();
            let letter = text[at..].chars().next();
            let column = letter.map_or(Some(END), |it| it.is_ascii().then_some(it as usize));
            let next = match column.and_then(|it| self.cache.moves[usize::from(state)][it]) {
                Some(known) => known,
                None => self.learn(state, letter, column, meter)?,
            };
            if next.has_matched {
                end = Some(at);
            }
            if next.is_dead || next.has_matched && is_search {
                return meter.spend(OPERATION + at - start).map(|()| end);
            }
            (state, at) = (next.state, at + letter.map_or(0, char::len_utf8));
        }
    }

    fn start(&mut self, before: Side, is_searching: bool) -> u16 {
        let (row, column) = (usize::from(is_searching), before as usize);
        self.cache.starts[row][column].unwrap_or_else(|| {
            let number = self.number(State { nodes: vec![0], before, is_searching });
            *self.cache.starts[row][column].insert(number)
        })
    }

    fn number(&mut self, state: State) -> u16 {
        let Cache { states, numbers, moves, bytes, .. } = &mut self.cache;
        *numbers.entry(state).or_insert_with_key(|state| {
            *bytes += STATE_BYTES + 8 * state.nodes.len();
            states.push(state.clone());
            moves.push([None; END + 1]);
            states.len() as u16 - 1
        })
    }

    #[cold]
    fn learn(
        &mut self,
        from: u16,
        letter: Option<char>,
        column: Option<usize>,
        meter: &mut Meter,
    ) -> Outcome<Move> {
        let state = self.cache.states[usize::from(from)].clone();
        let (nodes, has_matched) = self.successors(&state, letter, meter)?;
        let is_full = self.cache.bytes > MAX_STATE_BYTES;
        if is_full {
            self.cache = Cache::default();
        }
        let (is_dead, bytes) = (letter.is_none() || nodes.is_empty(), self.cache.bytes);
        let state = self.number(State { nodes, before: Side::of(letter), ..state });
        let next = Move { state, has_matched, is_dead };
        if let Some(column) = column.filter(|_| !is_full) {
            self.cache.moves[usize::from(from)][column] = Some(next);
        }
        meter.allocate(self.cache.bytes - bytes).map(|()| next)
    }

    /// The nodes that are reached over the letter, and whether a match ends before it.
    fn successors(
        &self,
        state: &State,
        letter: Option<char>,
        meter: &mut Meter,
    ) -> Outcome<(Vec<u32>, bool)> {
        let cases = letter.map(|it| match self.ignores_case {
            true => {
                [it.to_lowercase().next(), it.to_uppercase().next()].map(|case| case.unwrap_or(it))
            }
            false => [it; 2],
        });
        let (mut pending, mut is_seen) = (state.nodes.clone(), vec![false; self.nodes.len() + 1]);
        let mut reached = Vec::from_iter(state.is_searching.then_some(0));
        let mut work = 2 * STEP + self.nodes.len() / 8;
        while let Some(at) = pending.pop() {
            if std::mem::replace(&mut is_seen[at as usize], true) {
                continue;
            }
            work += OPERATION;
            let away = |offset: isize| at.wrapping_add_signed(offset as i32);
            match (self.nodes.get(at as usize), cases) {
                (Some(Node::Fork(offset)), _) => pending.extend([at + 1, away(*offset)]),
                (Some(Node::Jump(offset)), _) => pending.push(away(*offset)),
                (Some(Node::Anchor(anchor)), _)
                    if holds(*anchor, state.before, Side::of(letter)) =>
                {
                    pending.push(at + 1);
                }
                (Some(Node::Letter(own)), Some(cases)) if cases.contains(own) => {
                    reached.push(at + 1)
                }
                (Some(Node::Set(set)), Some(cases)) => {
                    meter.spend(2 * set.size())?;
                    if cases.iter().any(|&it| set.lists(it)) != set.is_negated {
                        reached.push(at + 1);
                    }
                }
                _ => {}
            }
        }
        reached.sort_unstable();
        meter.spend(work).map(|()| (reached, is_seen[self.nodes.len()]))
    }
}

fn holds(anchor: Anchor, before: Side, after: Side) -> bool {
    let words = (before == Side::Word, after == Side::Word);
    match anchor {
        Anchor::Start => before == Side::Nothing,
        Anchor::End => after == Side::Nothing,
        Anchor::WordStart => words == (false, true),
        Anchor::WordEnd => words == (true, false),
        Anchor::WordEdge => words.0 != words.1,
        Anchor::NoWordEdge => words.0 == words.1,
    }
}
