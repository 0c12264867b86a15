//! The event graph: which routines schedule or cancel which, as far as the text shows.

mod sites;

use super::outline::Outline;
use super::source::Source;
use super::tree::Function;
use sites::{Action, Site, Sites};
use std::collections::BTreeSet;

/// Of the sites that are visited on all the paths through helpers.
const MAX_VISITS: usize = 20_000;
const MAX_CALL_DEPTH: usize = 30;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The functions that are scheduled, in the order in which the arrows reach them.
    pub routines: Vec<usize>,
    pub arrows: Vec<Arrow>,
    /// If the run is sure never to end: the arrow that closes a circle which nothing breaks.
    pub endless: Option<usize>,
}

/// One way in which a routine schedules or cancels another.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    /// `None` is the top level.
    pub from: Option<usize>,
    pub to: usize,
    pub line: u32,
    /// Such as `after exponential(2)`; `None` if it cancels.
    pub timing: Option<String>,
    /// It is taken under any of these. An empty one always holds.
    pub conditions: Vec<String>,
}

impl Arrow {
    pub fn is_certain(&self) -> bool {
        self.conditions.iter().any(String::is_empty)
    }
}

struct Tracer<'a> {
    sites: &'a Sites,
    graph: Graph,
    visits: usize,
}

impl Graph {
    pub(super) fn of(functions: &mut [Function], outline: &Outline, source: &Source) -> Graph {
        let sites = Sites::of(functions, outline, source);
        let mut tracer = Tracer { sites: &sites, graph: Graph::default(), visits: 0 };
        tracer.follow(None, &mut vec![0], &[]);
        for place in 0.. {
            let Some(&routine) = tracer.graph.routines.get(place) else { break };
            tracer.follow(Some(routine), &mut vec![routine + 1], &[]);
        }
        let mut graph = tracer.graph;
        graph.put_in_order();
        graph.endless = graph.certain_circle().filter(|_| !sites.may_stop);
        graph
    }

    /// Depth first, so that what follows from a routine stands beside it.
    fn put_in_order(&mut self) {
        let targets =
            |from| self.arrows.iter().rev().filter(move |it| it.from == from).map(|it| it.to);
        let (mut waiting, mut order): (Vec<usize>, _) = (targets(None).collect(), Vec::new());
        while let Some(routine) = waiting.pop() {
            if !order.contains(&routine) {
                order.push(routine);
                waiting.extend(targets(Some(routine)));
            }
        }
        self.routines = order;
    }

    /// Drops each certain arrow that leads nowhere, until only circles and the ways to them are left.
    fn certain_circle(&self) -> Option<usize> {
        let cancelled: BTreeSet<usize> =
            self.arrows.iter().filter(|it| it.timing.is_none()).map(|it| it.to).collect();
        let is_certain = |arrow: &Arrow| {
            arrow.timing.is_some() && arrow.is_certain() && !cancelled.contains(&arrow.to)
        };
        let mut left: Vec<(usize, &Arrow)> =
            self.arrows.iter().enumerate().filter(|it| is_certain(it.1)).collect();
        loop {
            let (count, sources): (_, BTreeSet<_>) =
                (left.len(), left.iter().map(|it| it.1.from).collect());
            left.retain(|it| sources.contains(&Some(it.1.to)));
            if left.len() == count {
                break;
            }
        }
        let (mut at, mut seen) = (None, BTreeSet::new());
        loop {
            let &(place, arrow) = left.iter().find(|it| it.1.from == at)?;
            if !seen.insert(arrow.to) {
                return Some(place);
            }
            at = Some(arrow.to);
        }
    }
}

impl Tracer<'_> {
    /// Adds the arrows of the last function on the `path`, and of those that it calls.
    fn follow(&mut self, from: Option<usize>, path: &mut Vec<usize>, outer: &[String]) {
        let sites = self.sites;
        for site in &sites.by_function[path[path.len() - 1]] {
            self.visits += 1;
            if self.visits > MAX_VISITS {
                return;
            }
            let conditions = [outer, &site.conditions].concat();
            match &site.action {
                Action::Call(function)
                    if !path.contains(function) && path.len() < MAX_CALL_DEPTH =>
                {
                    path.push(*function);
                    self.follow(from, path, &conditions);
                    path.pop();
                }
                Action::Call(_) => {}
                Action::Schedule(timing, holders) => {
                    self.add(from, site, Some(timing), &sites.routines_in(holders), conditions);
                }
                Action::Cancel(holders) => {
                    self.add(from, site, None, &sites.routines_in(holders), conditions)
                }
            }
        }
    }

    fn add(
        &mut self,
        from: Option<usize>,
        site: &Site,
        timing: Option<&String>,
        targets: &BTreeSet<usize>,
        mut conditions: Vec<String>,
    ) {
        if targets.len() > 1 {
            conditions.push("if it is that routine".to_owned());
        }
        conditions.dedup();
        for &to in targets {
            let (line, timing, condition) = (site.line, timing.cloned(), conditions.join(", "));
            let is_same = |it: &&mut Arrow| {
                (it.from, it.to, it.line, &it.timing) == (from, to, line, &timing)
            };
            match self.graph.arrows.iter_mut().rev().take(200).find(is_same) {
                Some(arrow) if arrow.conditions.contains(&condition) => {}
                Some(arrow) => arrow.conditions.push(condition),
                None => self.graph.arrows.push(Arrow {
                    from,
                    to,
                    line,
                    timing,
                    conditions: vec![condition],
                }),
            }
            if !self.graph.routines.contains(&to) {
                self.graph.routines.push(to);
            }
        }
    }
}
