//! A file's content, whatever its format.

use super::{Problem, brief, fault, too_many_links};
use crate::models::format::plural;
use crate::models::network::MAX_NODES;
use crate::scenario::units::parse_number;
use std::{collections::BTreeMap, rc::Rc};

/// Before parallel links are merged.
pub(super) const MAX_EDGES: usize = 100_000;
/// Of one node or edge, and of the columns of a file. With short values, this keeps a default cheap to copy.
pub(super) const MAX_ATTRIBUTES: usize = 100;
const MAX_LETTERS: usize = 100;

/// Names are told apart without their case.
#[derive(Clone, Default)]
pub(super) struct Attributes(Vec<(Rc<str>, Rc<str>)>);

impl Attributes {
    pub fn set(&mut self, name: &str, value: &str) {
        let short = |text: &str| {
            text[..text.char_indices().nth(MAX_LETTERS).map_or(text.len(), |it| it.0)].into()
        };
        self.put(short(name.trim()), short(value.trim()));
    }

    pub fn put(&mut self, name: Rc<str>, value: Rc<str>) {
        match self.0.iter().position(|old| old.0.eq_ignore_ascii_case(&name)) {
            Some(place) => self.0[place].1 = value,
            None if self.0.len() < MAX_ATTRIBUTES => self.0.push((name, value)),
            None => {}
        }
    }

    /// With the other's values in place of its own.
    pub fn with(mut self, other: &Attributes) -> Attributes {
        other.0.iter().for_each(|(name, value)| self.put(name.clone(), value.clone()));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those that are not empty.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (&**name, &**value)).filter(|it| !it.1.is_empty())
    }

    /// The first of these that is there and not empty.
    pub fn text(&self, names: &[&str]) -> Option<&str> {
        names
            .iter()
            .find_map(|name| self.iter().find(|it| it.0.eq_ignore_ascii_case(name)))
            .map(|it| it.1)
    }

    pub fn title(&self) -> Option<String> {
        self.text(&["network", "name", "label"]).map(str::to_owned)
    }

    pub fn number(&self, names: &[&str]) -> Option<f64> {
        parse_number(self.text(names)?).ok()
    }
}

pub(super) struct Edge {
    pub ends: [usize; 2],
    pub attributes: Rc<Attributes>,
    /// `None` if the format does not say. Its cost is then for one way only if the other is listed too.
    pub is_directed: Option<bool>,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub title: Option<String>,
    pub nodes: Vec<(String, Attributes)>,
    indices: BTreeMap<String, usize>,
    pub edges: Vec<Edge>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
}

impl Graph {
    pub fn find(&self, id: &str) -> Option<usize> {
        self.indices.get(id).copied()
    }

    /// Adds the node if it is new.
    pub fn node(&mut self, id: &str, line: usize) -> Result<usize, Problem> {
        if let Some(index) = self.find(id) {
            return Ok(index);
        }
        if self.nodes.len() == MAX_NODES {
            return Err(fault(line, "there are more nodes than the limit of 2,000"));
        }
        self.indices.insert(id.to_owned(), self.nodes.len());
        self.nodes.push((id.to_owned(), Attributes::default()));
        Ok(self.nodes.len() - 1)
    }

    /// For formats in which each node is declared once.
    pub fn declare(
        &mut self,
        id: Option<&str>,
        attributes: Attributes,
        line: usize,
    ) -> Result<usize, Problem> {
        let id = id.ok_or_else(|| fault(line, "a node has no id"))?;
        if self.find(id).is_some() {
            return Err(fault(line, format!("two nodes have the id “{}”", brief(id))));
        }
        let index = self.node(id, line)?;
        self.nodes[index].1 = attributes;
        Ok(index)
    }

    pub fn known(&self, id: Option<&str>, line: usize) -> Result<usize, Problem> {
        let id = id.ok_or_else(|| fault(line, "an edge needs both a source and a target"))?;
        self.find(id).ok_or_else(|| {
            fault(line, format!("an edge leads to “{}”, which is no node", brief(id)))
        })
    }

    pub fn join(&mut self, edge: Edge) -> Result<(), Problem> {
        if self.edges.len() == MAX_EDGES {
            return Err(too_many_links(edge.line));
        }
        self.edges.push(edge);
        Ok(())
    }

    /// A group is a box drawn round other nodes, and is a node itself only if an edge ends on it.
    /// Nodes can no longer be found by their ids after this.
    pub fn drop_groups(&mut self, groups: &[usize]) {
        let mut is_kept = vec![true; self.nodes.len()];
        groups.iter().for_each(|&group| is_kept[group] = false);
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|end| is_kept[end] = true);
        let places: Vec<usize> = is_kept
            .iter()
            .scan(0, |count, &it| Some(std::mem::replace(count, *count + usize::from(it))))
            .collect();
        self.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| places[end]));
        let (before, mut is_kept) = (self.nodes.len(), is_kept.into_iter());
        self.nodes.retain(|_| is_kept.next() == Some(true));
        self.indices.clear();
        if self.nodes.len() < before {
            self.notes.push(format!(
                "Left out, but for the nodes inside: {}.",
                plural((before - self.nodes.len()) as u64, "group")
            ));
        }
    }
}
