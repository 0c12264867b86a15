//! Reads a regular expression into the nodes of Thompson's construction.

use crate::awk::error::{Outcome, fail};
use crate::awk::lexer::escape;
use crate::awk::limits::{MAX_NESTING, Meter};
use crate::runtime::printf::take;
use std::rc::Rc;

const MAX_NODES: usize = 10_000;
pub const NODE_BYTES: usize = 16;

/// Each leads to the next node. A match is a way past the last.
#[derive(Clone)]
pub enum Node {
    Letter(char),
    Set(Rc<Set>),
    Anchor(Anchor),
    /// Leads also to the node this far away.
    Fork(isize),
    /// Leads only there.
    Jump(isize),
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    End,
    WordStart,
    WordEnd,
    WordEdge,
    NoWordEdge,
}

type Class = fn(char) -> bool;

#[derive(Default)]
pub struct Set {
    pub is_negated: bool,
    ranges: Vec<(char, char)>,
    classes: Vec<Class>,
}

impl Set {
    pub fn lists(&self, letter: char) -> bool {
        self.ranges.iter().any(|&(low, high)| (low..=high).contains(&letter))
            || self.classes.iter().any(|class| class(letter))
    }

    pub fn size(&self) -> usize {
        self.ranges.len() + self.classes.len()
    }
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn class_named(name: &str) -> Outcome<Class> {
    Ok(match name {
        "alpha" => char::is_alphabetic,
        "alnum" => char::is_alphanumeric,
        "upper" => char::is_uppercase,
        "lower" => char::is_lowercase,
        "space" => char::is_whitespace,
        "cntrl" => char::is_control,
        "blank" => |it| it == ' ' || it == '\t',
        "digit" => |it| it.is_ascii_digit(),
        "xdigit" => |it| it.is_ascii_hexdigit(),
        "punct" => |it| it.is_ascii_punctuation(),
        "print" => |it| !it.is_control(),
        "graph" => |it| !it.is_control() && !it.is_whitespace(),
        _ => return fail("names a class of characters that does not exist"),
    })
}

/// An error's cause goes on from “the regular expression …”.
pub fn parse(pattern: &str, meter: &mut Meter) -> Outcome<Vec<Node>> {
    Parser { rest: pattern, meter }.alternatives(0)
}

struct Parser<'a> {
    rest: &'a str,
    meter: &'a mut Meter,
}

impl Parser<'_> {
    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn letter(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|letter| self.rest = &self.rest[letter.len_utf8()..])
    }

    fn append(&mut self, nodes: &mut Vec<Node>, more: &[Node]) -> Outcome {
        if nodes.len() + more.len() > MAX_NODES {
            return fail("is past the limit of 10,000 parts");
        }
        nodes.extend_from_slice(more);
        self.meter.allocate((more.len() + 1) * NODE_BYTES)
    }

    fn alternatives(&mut self, depth: usize) -> Outcome<Vec<Node>> {
        if depth > MAX_NESTING {
            return fail("is nested past the limit of 200");
        }
        let (mut nodes, mut exits) = (Vec::new(), Vec::new());
        let mut branch = self.sequence(depth)?;
        while self.eat("|") {
            nodes.push(Node::Fork(branch.len() as isize + 2));
            self.append(&mut nodes, &branch)?;
            exits.push(nodes.len());
            nodes.push(Node::Jump(0));
            branch = self.sequence(depth)?;
        }
        self.append(&mut nodes, &branch)?;
        for exit in exits {
            nodes[exit] = Node::Jump((nodes.len() - exit) as isize);
        }
        Ok(nodes)
    }

    fn sequence(&mut self, depth: usize) -> Outcome<Vec<Node>> {
        let mut nodes = Vec::new();
        while !(self.rest.starts_with('|') || depth > 0 && self.rest.starts_with(')')) {
            let Some(letter) = self.letter() else { break };
            let mut atom = match letter {
                '(' => match (self.alternatives(depth + 1)?, self.eat(")")) {
                    (group, true) => group,
                    _ => return fail("has a ( that is never closed; a plain one is written \\("),
                },
                '[' => vec![Node::Set(Rc::new(self.set()?))],
                '.' => vec![Node::Set(Rc::new(Set { is_negated: true, ..Set::default() }))],
                '^' => vec![Node::Anchor(Anchor::Start)],
                '$' => vec![Node::Anchor(Anchor::End)],
                '\\' => vec![self.escaped()?],
                // Even `+` is plain with nothing to repeat, and labs match a trace's lines by /^+/.
                _ => vec![Node::Letter(letter)],
            };
            while letter != '^'
                && let Some((least, most)) = self.repetition()
            {
                atom = self.repeated(&atom, least, most)?;
            }
            self.append(&mut nodes, &atom)?;
        }
        Ok(nodes)
    }

    fn repetition(&mut self) -> Option<(usize, Option<usize>)> {
        for (sign, counts) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(sign) {
                return Some(counts);
            }
        }
        let mut rest = self.rest.strip_prefix('{')?;
        let count = |rest: &mut &str| {
            let digits = Some(take(rest, |it| it.is_ascii_digit())).filter(|it| !it.is_empty());
            digits.map(|digits| digits.parse().unwrap_or(usize::MAX).min(MAX_NODES + 1))
        };
        let least = count(&mut rest);
        let most = match rest.strip_prefix(',') {
            Some(after) => {
                rest = after;
                count(&mut rest)
            }
            None => Some(least?),
        };
        self.rest = rest.strip_prefix('}')?;
        Some((least.unwrap_or(0), most))
    }

    fn repeated(&mut self, atom: &[Node], least: usize, most: Option<usize>) -> Outcome<Vec<Node>> {
        if most.is_some_and(|most| most < least) {
            return fail("has an interval whose end is before its start");
        }
        let (mut nodes, length) = (Vec::new(), atom.len() as isize);
        for copy in 0..most.unwrap_or(least.max(1)) {
            if copy >= least {
                nodes.push(Node::Fork(length + 1));
            }
            self.append(&mut nodes, atom)?;
        }
        nodes.extend(most.is_none().then_some(Node::Fork(-length)));
        Ok(nodes)
    }

    fn escaped(&mut self) -> Outcome<Node> {
        if let Some(letter) = escape(&mut self.rest) {
            return Ok(Node::Letter(letter));
        }
        let set = |class: Class, is_negated| {
            Node::Set(Rc::new(Set { is_negated, ranges: Vec::new(), classes: vec![class] }))
        };
        Ok(match self.letter() {
            None => return fail("ends in a backslash"),
            Some(letter @ ('s' | 'S')) => set(char::is_whitespace, letter == 'S'),
            Some(letter @ ('w' | 'W')) => set(is_in_word, letter == 'W'),
            Some('<') => Node::Anchor(Anchor::WordStart),
            Some('>') => Node::Anchor(Anchor::WordEnd),
            Some('y') => Node::Anchor(Anchor::WordEdge),
            Some('B') => Node::Anchor(Anchor::NoWordEdge),
            Some(letter) => Node::Letter(letter),
        })
    }

    fn set(&mut self) -> Outcome<Set> {
        let mut set = Set { is_negated: self.eat("^"), ..Set::default() };
        while set.size() == 0 || !self.eat("]") {
            self.meter.allocate(NODE_BYTES)?;
            if self.eat("[:") {
                let name = take(&mut self.rest, char::is_alphabetic);
                set.classes.push(class_named(if self.eat(":]") { name } else { "" })?);
                continue;
            }
            let low = self.member()?;
            let is_range = !self.rest.starts_with("-]") && self.eat("-");
            let high = if is_range { self.member()? } else { low };
            if high < low {
                return fail("has a range whose end is before its start");
            }
            set.ranges.push((low, high));
        }
        Ok(set)
    }

    fn member(&mut self) -> Outcome<char> {
        let mut letters = self.rest.chars();
        // A collating symbol or an equivalence class, each of one letter in this locale.
        if let [Some('['), Some(mark @ ('.' | '=')), Some(letter), Some(again), Some(']')] =
            [(); 5].map(|()| letters.next())
            && mark == again
        {
            self.rest = letters.as_str();
            return Ok(letter);
        }
        let letter = match self.letter() {
            Some('\\') => escape(&mut self.rest).or_else(|| self.letter()),
            letter => letter,
        };
        letter.map_or_else(|| fail("has a [ that is never closed; a plain one is written \\["), Ok)
    }
}
