//! Graphviz's DOT.

use super::{Attributes, Graph, MAX_EDGES, MAX_NESTING, Problem, brief, fault, too_many_links};
use std::collections::BTreeSet;

#[derive(Clone, PartialEq)]
enum Token {
    Name { text: String, is_quoted: bool },
    Edge,
    Sign(char),
    End,
}

struct Reader<'a> {
    rest: &'a str,
    line: usize,
    token: Token,
    graph: Graph,
}

pub(super) fn is_one(text: &str) -> bool {
    Reader::new(text).and_then(|mut reader| reader.heading()).is_ok()
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let mut reader = Reader::new(text)?;
    reader.heading()?;
    reader.statements(Attributes::default(), 0)?;
    Ok(reader.graph)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Result<Reader<'a>, Problem> {
        let mut reader = Reader { rest: text, line: 1, token: Token::End, graph: Graph::default() };
        reader.advance().map(|_| reader)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.line) = (rest, self.line + taken.matches('\n').count());
        taken
    }

    /// Returns the token that it leaves behind.
    fn advance(&mut self) -> Result<Token, Problem> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let comments = [("//", "\n"), ("#", "\n"), ("/*", "*/")];
            let Some((_, end)) = comments.into_iter().find(|it| self.rest.starts_with(it.0)) else {
                break;
            };
            self.take(self.rest.find(end).map_or(self.rest.len(), |at| at + end.len()));
        }
        let is_name = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
        let next = match self.rest.chars().next() {
            None => Token::End,
            Some('-') if self.rest[1..].starts_with(['-', '>']) => {
                self.take(2);
                Token::Edge
            }
            Some(open @ ('"' | '<')) => Token::Name { text: self.enclosed(open)?, is_quoted: true },
            Some(first) if first == '-' || is_name(first) => {
                let tail = self.rest[first.len_utf8()..].trim_start_matches(is_name);
                Token::Name {
                    text: self.take(self.rest.len() - tail.len()).to_owned(),
                    is_quoted: false,
                }
            }
            Some(sign) => {
                self.take(sign.len_utf8());
                Token::Sign(sign)
            }
        };
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// A string in quotes, or HTML in angle brackets, of which the text is kept.
    fn enclosed(&mut self, open: char) -> Result<String, Problem> {
        let (mut text, mut depth, mut letters) =
            (String::new(), 1, self.rest.char_indices().skip(1));
        while let Some((at, letter)) = letters.next() {
            match (open, letter) {
                ('"', '\\') => match letters.next().map(|it| it.1) {
                    Some('n' | 'l' | 'r') => text.push(' '),
                    Some('\n' | 'N') | None => {}
                    Some(escaped) => text.push(escaped),
                },
                ('<', '<') => depth += 1,
                ('"', '"') | ('<', '>') => depth -= 1,
                _ if depth == 1 => text.push(letter),
                _ => {}
            }
            if depth == 0 {
                self.take(at + 1);
                return Ok(text);
            }
        }
        Err(fault(self.line, format!("this {open} is never closed")))
    }

    fn eat(&mut self, sign: char) -> Result<bool, Problem> {
        Ok(self.token == Token::Sign(sign) && self.advance().map(|_| true)?)
    }

    fn eat_word(&mut self, word: &str) -> Result<bool, Problem> {
        let is_it = matches!(&self.token, Token::Name { text, is_quoted: false } if text.eq_ignore_ascii_case(word));
        Ok(is_it && self.advance().map(|_| true)?)
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let found = match &self.token {
            Token::End => {
                return fault(self.line, "the text ends too soon; is the file cut short?");
            }
            Token::Name { text, .. } => brief(text),
            Token::Edge => "an edge".to_owned(),
            Token::Sign(sign) => sign.to_string(),
        };
        fault(self.line, format!("DOT needs {wanted} here, not “{found}”"))
    }

    fn name(&mut self) -> Result<String, Problem> {
        let Token::Name { text, .. } = self.token.clone() else {
            return Err(self.unexpected("a name"));
        };
        self.advance().map(|_| text)
    }

    /// An optional name, and the opening brace.
    fn opening(&mut self) -> Result<Option<String>, Problem> {
        let name = matches!(self.token, Token::Name { .. }).then(|| self.name()).transpose()?;
        if self.eat('{')? { Ok(name) } else { Err(self.unexpected("{")) }
    }

    fn heading(&mut self) -> Result<(), Problem> {
        self.eat_word("strict")?;
        if !self.eat_word("graph")? && !self.eat_word("digraph")? {
            return Err(self.unexpected("“graph” or “digraph”"));
        }
        self.graph.title = self.opening()?.filter(|name| name != "G");
        Ok(())
    }

    fn attributes(&mut self, mut attributes: Attributes) -> Result<Attributes, Problem> {
        while self.eat('[')? {
            while !self.eat(']')? {
                let name = self.name()?;
                let value = if self.eat('=')? { self.name()? } else { String::new() };
                attributes.set(&name, &value);
                while self.eat(',')? || self.eat(';')? {}
            }
        }
        Ok(attributes)
    }

    /// Up to the closing brace. Returns the nodes that they name.
    fn statements(
        &mut self,
        mut defaults: Attributes,
        depth: usize,
    ) -> Result<BTreeSet<usize>, Problem> {
        if depth > MAX_NESTING {
            return Err(Problem::too_deep(self.line));
        }
        let mut named = BTreeSet::new();
        while !self.eat('}')? {
            if self.eat_word("edge")? {
                defaults = self.attributes(defaults)?;
            } else if self.eat_word("node")? || self.eat_word("graph")? {
                self.attributes(Attributes::default())?;
            } else if !self.eat(';')? {
                named.extend(self.chain(&defaults, depth)?);
            }
        }
        Ok(named)
    }

    /// A node, or groups of nodes with edges between them.
    fn chain(&mut self, defaults: &Attributes, depth: usize) -> Result<BTreeSet<usize>, Problem> {
        let line = self.line;
        let mut groups = vec![self.group(defaults, depth)?];
        while self.token == Token::Edge {
            if groups.len() > MAX_EDGES {
                return Err(too_many_links(line));
            }
            self.advance()?;
            groups.push(self.group(defaults, depth)?);
        }
        let attributes = self.attributes(if groups.len() > 1 {
            defaults.clone()
        } else {
            Attributes::default()
        })?;
        if let [nodes] = &groups[..] {
            for (name, value) in &attributes.0 {
                nodes.iter().for_each(|&node| self.graph.nodes[node].1.put(name, value.clone()));
            }
        }
        for pair in groups.windows(2) {
            for ends in pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| [from, to])) {
                self.graph.join(ends, attributes.clone(), line)?;
            }
        }
        Ok(groups.into_iter().flatten().collect())
    }

    fn group(&mut self, defaults: &Attributes, depth: usize) -> Result<BTreeSet<usize>, Problem> {
        if self.eat_word("subgraph")? || self.token == Token::Sign('{') {
            self.opening()?;
            return self.statements(defaults.clone(), depth + 1);
        }
        let mut nodes = BTreeSet::new();
        loop {
            let (line, name) = (self.line, self.name()?);
            // An attribute of the graph.
            if self.eat('=')? {
                return self.name().map(|_| nodes);
            }
            nodes.insert(self.graph.node(&name, line)?);
            while self.eat(':')? {
                self.name()?;
            }
            if !self.eat(',')? {
                return Ok(nodes);
            }
        }
    }
}
