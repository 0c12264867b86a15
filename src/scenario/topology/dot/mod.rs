//! Graphviz's DOT, with a function for each rule of its grammar.

mod labels;
mod lexer;

use super::graph::{Attributes, Edge, Graph, MAX_EDGES};
use super::{MAX_NESTING, Problem, brief, fault, too_many_links};
use lexer::{Lexer, Quoting, Token};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// What nodes and edges get when they are first named.
#[derive(Clone, Default)]
struct Defaults {
    node: Rc<Attributes>,
    edge: Rc<Attributes>,
}

/// One with a name can be opened again.
#[derive(Default)]
struct Subgraph {
    nodes: BTreeSet<usize>,
    own_defaults: Defaults,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    graph: Graph,
    name: String,
    about: Attributes,
    is_strict: bool,
    subgraphs: BTreeMap<String, Subgraph>,
    /// The edges that a later statement can name again: by their ends in a strict graph, and otherwise by their `key` too.
    keyed: BTreeMap<([usize; 2], String), usize>,
}

pub(super) fn has_heading(text: &str) -> bool {
    Parser::new(text).and_then(|mut parser| parser.heading()).is_ok()
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let mut parser = Parser::new(text)?;
    parser.heading()?;
    parser.statements(&Defaults::default(), &mut Subgraph::default(), 0)?;
    // The closing brace has been read, but nothing after it, which may be anything.
    let is_followed = !matches!(parser.lexer.next(), Ok(Token::End | Token::Sign(';' | '\u{1a}')));
    let Parser { mut graph, name, about, .. } = parser;
    graph.notes.extend(is_followed.then(|| "Only the file's first graph was read.".to_owned()));
    for (id, attributes) in &mut graph.nodes {
        let is_record = attributes.text(&["shape"]).is_some_and(|it| it.ends_with("record"));
        let label = attributes.text(&["label"]).filter(|&it| it != "\\N").unwrap_or(id);
        attributes.set("label", &labels::shown(label, id, &name, is_record));
    }
    let label = about.text(&["label"]).map(|it| labels::shown(it, "", &name, false));
    // Graphviz names an anonymous graph so when it writes one.
    graph.title =
        Some(name).filter(|it| !matches!(&**it, "" | "G") && !it.starts_with('%')).or(label);
    Ok(graph)
}

fn merged(defaults: &Rc<Attributes>, own: &Attributes) -> Rc<Attributes> {
    if own.is_empty() { defaults.clone() } else { Attributes::clone(defaults).with(own).into() }
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Parser<'a>, Problem> {
        let mut lexer = Lexer::new(text);
        let (graph, name, about, subgraphs, keyed) = Default::default();
        Ok(Parser {
            token: lexer.next()?,
            lexer,
            graph,
            name,
            about,
            is_strict: false,
            subgraphs,
            keyed,
        })
    }

    /// Returns the token that it leaves behind.
    fn advance(&mut self) -> Result<Token, Problem> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn eat(&mut self, sign: char) -> Result<bool, Problem> {
        Ok(self.token == Token::Sign(sign) && self.advance().map(|_| true)?)
    }

    fn is_keyword(&self, word: &str) -> bool {
        matches!(&self.token, Token::Id(text, Quoting::None) if text.eq_ignore_ascii_case(word))
    }

    fn eat_keyword(&mut self, word: &str) -> Result<bool, Problem> {
        Ok(self.is_keyword(word) && self.advance().map(|_| true)?)
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let found = match &self.token {
            Token::End => {
                return fault(self.lexer.line, "the text ends too soon; is the file cut short?");
            }
            Token::Id(text, _) => brief(text),
            Token::Edge { .. } => "an edge".to_owned(),
            Token::Sign(sign) => sign.to_string(),
        };
        fault(self.lexer.line, format!("DOT needs {wanted} here, not “{found}”"))
    }

    fn id(&mut self) -> Result<String, Problem> {
        let Token::Id(text, quoting) = self.token.clone() else {
            return Err(self.unexpected("a name"));
        };
        self.advance().map(|_| if quoting == Quoting::Html { labels::of_html(&text) } else { text })
    }

    /// `[ID] '{'`
    fn opening(&mut self) -> Result<Option<String>, Problem> {
        let name = matches!(self.token, Token::Id(..)).then(|| self.id()).transpose()?;
        if self.eat('{')? { Ok(name) } else { Err(self.unexpected("{")) }
    }

    /// `[strict] (graph | digraph) [ID] '{'`
    fn heading(&mut self) -> Result<(), Problem> {
        self.is_strict = self.eat_keyword("strict")?;
        if !self.eat_keyword("graph")? && !self.eat_keyword("digraph")? {
            return Err(self.unexpected("“graph” or “digraph”"));
        }
        self.name = self.opening()?.unwrap_or_default();
        Ok(())
    }

    /// `attr_list`, which may be absent.
    fn attributes(&mut self) -> Result<Attributes, Problem> {
        let mut attributes = Attributes::default();
        while self.eat('[')? {
            while !self.eat(']')? {
                let name = self.id()?;
                let value = if self.eat('=')? { self.id()? } else { "true".to_owned() };
                attributes.set(&name, &value);
                while self.eat(',')? || self.eat(';')? {}
            }
        }
        Ok(attributes)
    }

    /// `stmt_list`, up to the closing brace.
    fn statements(
        &mut self,
        outer: &Defaults,
        scope: &mut Subgraph,
        depth: usize,
    ) -> Result<(), Problem> {
        if depth > MAX_NESTING {
            return Err(Problem::too_deep(self.lexer.line));
        }
        let own = &scope.own_defaults;
        let mut defaults =
            Defaults { node: merged(&outer.node, &own.node), edge: merged(&outer.edge, &own.edge) };
        while self.token != Token::Sign('}') {
            let own = &mut scope.own_defaults;
            if self.is_keyword("node") || self.is_keyword("edge") {
                let changed = if self.is_keyword("node") {
                    [&mut defaults.node, &mut own.node]
                } else {
                    [&mut defaults.edge, &mut own.edge]
                };
                let attributes = self.advance().and_then(|_| self.attributes())?;
                changed.into_iter().for_each(|it| *it = merged(it, &attributes));
            } else if self.eat_keyword("graph")? {
                let attributes = self.attributes()?;
                attributes
                    .text(&["label"])
                    .filter(|_| depth == 0)
                    .inspect(|it| self.about.set("label", it));
            } else if !self.eat(';')? {
                scope.nodes.extend(self.node_or_edges(&defaults, depth)?);
            }
        }
        Ok(())
    }

    /// `node_stmt`, `edge_stmt`, `subgraph` or `ID '=' ID`. Returns the nodes that it names.
    fn node_or_edges(
        &mut self,
        defaults: &Defaults,
        depth: usize,
    ) -> Result<BTreeSet<usize>, Problem> {
        let (line, is_subgraph) = (self.lexer.line, self.is_at_subgraph());
        let (mut groups, mut arrows) = (vec![self.operand(defaults, depth)?], Vec::new());
        while let Token::Edge { is_directed } = self.token {
            if groups.len() > MAX_EDGES {
                return Err(too_many_links(line));
            }
            self.advance()?;
            groups.push(self.operand(defaults, depth)?);
            arrows.push(is_directed);
        }
        let own = self.attributes()?;
        if let ([nodes], false) = (&groups[..], is_subgraph) {
            for &node in nodes {
                let attributes = &mut self.graph.nodes[node].1;
                *attributes = std::mem::take(attributes).with(&own);
            }
        }
        let attributes = merged(&defaults.edge, &own);
        let goes_both_ways = matches!(attributes.text(&["dir"]), Some("both" | "none"));
        for (pair, is_arrow) in groups.windows(2).zip(arrows) {
            for ends in pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| [from, to])) {
                let is_directed = Some(is_arrow && !goes_both_ways);
                self.add_edge(
                    Edge { ends, attributes: attributes.clone(), is_directed, line },
                    is_arrow,
                    &own,
                )?;
            }
        }
        Ok(groups.into_iter().flatten().collect())
    }

    /// An edge that is named again takes the statement's own attributes, but not the defaults.
    fn add_edge(
        &mut self,
        mut edge: Edge,
        is_arrow: bool,
        own: &Attributes,
    ) -> Result<(), Problem> {
        let key = if self.is_strict { Some("") } else { own.text(&["key"]) };
        if let Some(key) = key {
            let [a, b] = edge.ends;
            let ends = if is_arrow { [a, b] } else { [a.min(b), a.max(b)] };
            let first = *self.keyed.entry((ends, key.to_owned())).or_insert(self.graph.edges.len());
            if let Some(earlier) = self.graph.edges.get_mut(first) {
                earlier.attributes = merged(&earlier.attributes, own);
                // It still counts toward the limit, and among the merged, but has no figures of its own.
                edge.attributes = Rc::default();
            }
        }
        self.graph.join(edge)
    }

    fn is_at_subgraph(&self) -> bool {
        self.is_keyword("subgraph") || self.token == Token::Sign('{')
    }

    /// `[subgraph [ID]] '{' stmt_list '}'`
    fn subgraph(&mut self, defaults: &Defaults, depth: usize) -> Result<BTreeSet<usize>, Problem> {
        self.eat_keyword("subgraph")?;
        let name = self.opening()?;
        let mut scope =
            name.as_ref().and_then(|name| self.subgraphs.remove(name)).unwrap_or_default();
        self.statements(defaults, &mut scope, depth + 1)?;
        self.advance()?;
        let nodes = scope.nodes.clone();
        self.subgraphs.extend(name.map(|name| (name, scope)));
        Ok(nodes)
    }

    /// A subgraph, or `node_id`s with commas between them.
    fn operand(&mut self, defaults: &Defaults, depth: usize) -> Result<BTreeSet<usize>, Problem> {
        if self.is_at_subgraph() {
            return self.subgraph(defaults, depth);
        }
        let mut nodes = BTreeSet::new();
        loop {
            let (line, id) = (self.lexer.line, self.id()?);
            if self.eat('=')? {
                let value = self.id()?;
                if depth == 0 {
                    self.about.set(&id, &value);
                }
                return Ok(nodes);
            }
            let (count, node) = (self.graph.nodes.len(), self.graph.node(&id, line)?);
            if node == count {
                self.graph.nodes[node].1 = Attributes::clone(&defaults.node);
            }
            nodes.insert(node);
            // A port, and a compass point.
            while self.eat(':')? {
                self.id()?;
            }
            if !self.eat(',')? {
                return Ok(nodes);
            }
        }
    }
}
