//! Links and nodes that fail and recover.

use super::{Event, Host, LinkId, Network, NodeId, Note};
use crate::kernel::{Outcome, Scheduler, Stream};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Element {
    /// Both directions of the link.
    Link(LinkId),
    /// All of the node's links. Its agents keep running.
    Node(NodeId),
}

/// What fails and recovers with an element.
pub struct Outage {
    pub directions: Vec<LinkId>,
    /// The nodes that notice.
    pub nodes: Vec<NodeId>,
}

/// Takes one element down and up again, over and over.
#[derive(Clone, Debug)]
pub struct FailureModel {
    pub element: Element,
    /// The first up period begins here.
    pub start: f64,
    pub up_for: f64,
    pub down_for: f64,
    /// Nothing fails after this, and what is down recovers.
    pub finish: f64,
    /// If set, the periods are exponential with those means.
    pub stream: Option<Stream>,
}

/// How links and nodes fail.
#[derive(Clone, Default)]
pub(super) struct Dynamics {
    pub failures: Vec<FailureModel>,
    arrange_outage: Option<fn(&Network, &mut Outage)>,
}

impl Network {
    pub fn add_failure(&mut self, failure: FailureModel) {
        self.dynamics.failures.push(failure);
    }

    pub fn failures(&self) -> &[FailureModel] {
        &self.dynamics.failures
    }

    /// `arrange` puts an outage's links and nodes in the order in which they are dealt with.
    pub fn arrange_outages_by(&mut self, arrange: fn(&Network, &mut Outage)) {
        self.dynamics.arrange_outage = Some(arrange);
    }

    pub fn element_name(&self, element: Element) -> String {
        match element {
            Element::Link(link) => {
                format!(
                    "Link {} – {}",
                    self.name(self.link(link).from),
                    self.name(self.link(link).to)
                )
            }
            Element::Node(node) => format!("Node {}", self.name(node)),
        }
    }

    /// Posts the failure that ends the up period which begins at `from`. Like ns-2 it goes by way of
    /// the delay, which can change the last bit.
    pub(super) fn post_change<H: Host>(
        &mut self,
        model: u32,
        from: f64,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let failure = &mut self.dynamics.failures[model as usize];
        let time = from + failure.period(failure.up_for);
        if time <= failure.finish {
            scheduler.after(
                time - scheduler.now().seconds(),
                Event::Change { model, up: false }.into(),
            )?;
        }
        Ok(())
    }

    pub(super) fn apply_change<H: Host>(
        &mut self,
        model: u32,
        up: bool,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let now = scheduler.now().seconds();
        if up {
            self.post_change(model, now, scheduler)?;
        } else {
            let failure = &mut self.dynamics.failures[model as usize];
            let time = (now + failure.period(failure.down_for)).min(failure.finish);
            scheduler.after((time - now).max(0.0), Event::Change { model, up: true }.into())?;
        }
        self.set_state(self.dynamics.failures[model as usize].element, up, scheduler)
    }

    pub(super) fn set_state<H: Host>(
        &mut self,
        element: Element,
        up: bool,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if let Element::Node(node) = element {
            self.topology.nodes[node].is_up = up;
        }
        let Outage { directions, nodes } = self.outage(element);
        for id in directions {
            let link = &mut self.topology.links[id];
            if matches!(element, Element::Link(_)) {
                link.is_cut = !up;
            }
            let ends_are_up =
                [link.from, link.to].iter().all(|&end| self.topology.nodes[end].is_up);
            if (!link.is_cut && ends_are_up) == up {
                self.set_direction(id, up, scheduler);
            }
        }
        self.notice_changes(&nodes, scheduler)
    }

    pub fn outage(&self, element: Element) -> Outage {
        let (node, mut outgoing) = match element {
            Element::Link(link) => (self.link(link).from, vec![link]),
            Element::Node(node) => (node, self.topology.nodes[node].links.clone()),
        };
        outgoing.sort_unstable();
        let both_ways = outgoing.iter().flat_map(|&link| [link, self.link(link).reverse]);
        let mut outage = Outage {
            directions: both_ways.filter(|&link| !self.link(link).is_absent).collect(),
            nodes: [node]
                .into_iter()
                .chain(outgoing.iter().map(|&link| self.link(link).to))
                .collect(),
        };
        self.dynamics.arrange_outage.inspect(|arrange| arrange(self, &mut outage));
        outage
    }

    /// Takes one direction of a link down or up. Routing is not told.
    pub fn set_direction<H: Host>(&mut self, id: LinkId, up: bool, scheduler: &mut Scheduler<H>) {
        let link = &mut self.topology.links[id];
        let is_news = link.is_up() != up;
        if is_news {
            link.down_since = (!up).then(|| scheduler.now());
        }
        if is_news && !up {
            self.flush(id, scheduler);
        }
        scheduler.note(|| Note::LinkChanged { link: id, up, is_news }.into());
    }
}

impl FailureModel {
    fn period(&mut self, mean: f64) -> f64 {
        self.stream.as_mut().map_or(mean, |stream| stream.exponential(mean))
    }
}
