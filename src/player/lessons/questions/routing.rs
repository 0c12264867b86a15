//! A routing table from a neighbour's vector, and Dijkstra's algorithm. Wherever costs tie, each way is right.

use super::{Blank, Board, Cell, Effect, Question, Table, is_near, miss};
use crate::kernel::Time;
use crate::models::format::{listing, number};
use crate::models::network::{Network, NodeId};
use crate::player::view::routes::bellman_ford;
use crate::player::{Player, route_words};

const MAX_NODES: usize = 12;
const MAX_EVENTS_AHEAD: u64 = 5000;
const NO_ROUTE: &str = "none";

fn find<'a>(player: &'a Player, name: &str) -> Result<(&'a Network, NodeId), String> {
    let network = player
        .network()
        .filter(|it| it.nodes().len() <= MAX_NODES)
        .ok_or("this needs a network of at most 12 nodes")?;
    Ok((
        network,
        network
            .node_ids()
            .find(|&it| network.name(it) == name)
            .ok_or(format!("there is no node “{name}”"))?,
    ))
}

/// One neighbour's way to a destination.
struct Offer {
    neighbour: String,
    link: f64,
    said: f64,
    sum: f64,
}

/// The run is taken to just before the vector arrives.
pub fn table(player: &mut Player, name: &str) -> Result<Question, String> {
    let ((before, node), mut run) = (find(player, name)?, player.run.fork());
    let entry = |network: &Network, to: NodeId| {
        let route = &network.routing().table(node)[to];
        route.as_ref().map_or(NO_ROUTE.to_owned(), |it| {
            format!("{} via {}", number(it.metric), route_words(network, it))
        })
    };
    let entries =
        |network: &Network| network.node_ids().map(|to| entry(network, to)).collect::<Vec<_>>();
    let old = entries(before);
    let mut steps = (1..=MAX_EVENTS_AHEAD).map(|steps| {
        run.advance(1, Time::MAX, false);
        (steps, run.network().is_some_and(|it| entries(it) != old))
    });
    let ahead = steps.find(|it| it.1).ok_or("that node's table does not change again")?.0;
    let network = run
        .network()
        .filter(|it| it.routing().routers[node].dv.is_some())
        .ok_or("that node does not run distance vector")?;

    let offers = |to: NodeId| -> Vec<Offer> {
        let terms =
            bellman_ford(network, node, to).into_iter().filter_map(|it| Some((it.link_cost?, it)));
        let offer = |(link, it): (f64, crate::player::view::routes::Term)| {
            // A neighbour that has said nothing yet is still known to be there.
            let (said, sum) = if it.neighbour == to {
                (0.0, link)
            } else {
                (it.advertised.filter(|_| it.sum.is_finite()).unwrap_or(f64::INFINITY), it.sum)
            };
            Offer { neighbour: network.name(it.neighbour).to_owned(), link, said, sum }
        };
        terms.map(offer).collect()
    };
    let all: Vec<(NodeId, String, Vec<Offer>)> = network
        .node_ids()
        .filter(|&to| to != node)
        .map(|to| (to, network.name(to).to_owned(), offers(to)))
        .collect();
    let neighbours = &all[0].2;
    let says =
        neighbours.iter().map(|it| format!("{} says (link: {})", it.neighbour, number(it.link)));
    let headings = ["To".to_owned(), "So far".to_owned()]
        .into_iter()
        .chain(says)
        .chain(["Via", "Cost"].map(str::to_owned))
        .collect();
    let hops: Vec<String> =
        neighbours.iter().map(|it| it.neighbour.clone()).chain([NO_ROUTE.to_owned()]).collect();
    let best = |offers: &[Offer]| offers.iter().map(|it| it.sum).fold(f64::INFINITY, f64::min);
    let installed = |to: NodeId| {
        network.routing().table(node)[to].as_ref().map_or(f64::INFINITY, |it| it.metric)
    };
    if all.iter().any(|(to, _, offers)| best(offers) != installed(*to)) {
        return Err(
            "here a preference decides, and not the least sum, so choose a later moment".to_owned()
        );
    }
    let (mut rows, mut blanks, mut answers, mut sums) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (to, name, offers) in &all {
        let known = [Cell::Strong(name.clone()), Cell::Text(old[to.index()].clone())]
            .into_iter()
            .chain(offers.iter().map(|it| Cell::Text(number(it.said))));
        rows.push(
            known.chain([Cell::Blank(blanks.len()), Cell::Blank(blanks.len() + 1)]).collect(),
        );
        blanks.extend([
            Blank::choice(format!("Via, to {name}"), hops.clone()),
            Blank { may_be_empty: true, ..Blank::number(format!("Cost to {name}"), "") },
        ]);
        let winner = offers.iter().find(|it| it.sum == best(offers) && it.sum.is_finite());
        answers.extend([
            winner.map_or(NO_ROUTE.to_owned(), |it| it.neighbour.clone()),
            number(best(offers)),
        ]);
        sums.extend(winner.filter(|_| entry(network, *to) != old[to.index()]).map(|it| {
            let ties =
                offers.iter().filter(|other| other.sum == it.sum).map(|it| it.neighbour.as_str());
            match ties.collect::<Vec<_>>()[..] {
                [only] => format!(
                    "{name} costs {} + {} = {} via {only}",
                    number(it.link),
                    number(it.said),
                    number(it.sum)
                ),
                ref several => {
                    format!("{name} costs {} via {}", number(it.sum), several.join(" or "))
                }
            }
        }));
    }
    let board = Board::Tables(vec![Table {
        title: format!("{name}'s table, beside what each neighbour last said"),
        headings,
        rows,
    }]);
    let judge = move |entries: &[String]| {
        all.iter().zip(entries.chunks(2)).zip((0..).step_by(2)).try_for_each(
            |(((_, to, offers), entry), blank)| match offers
                .iter()
                .find(|it| it.neighbour == entry[0])
            {
                None if best(offers).is_finite() => {
                    miss(blank, format!("A neighbour does know a way to {to}."))
                }
                None => Ok(()),
                Some(it) if it.sum.is_infinite() => {
                    miss(blank, format!("{} offers no way to {to}.", it.neighbour))
                }
                Some(it) if it.sum > best(offers) => miss(
                    blank,
                    format!(
                        "To {to}, that way costs {} + {}. Try the same sum for each neighbour.",
                        number(it.link),
                        number(it.said)
                    ),
                ),
                Some(it) if is_near(&entry[1], it.sum, 0.0) => Ok(()),
                Some(it) if is_near(&entry[1], it.said, 0.0) => miss(
                    blank + 1,
                    format!(
                        "That is {0}'s own cost to {to}. A packet must first get to {0}.",
                        it.neighbour
                    ),
                ),
                Some(it) => miss(
                    blank + 1,
                    format!(
                        "The cost to {to} is that of the link to {0}, plus what {0} says.",
                        it.neighbour
                    ),
                ),
            },
        )
    };
    player.forward(ahead - 1);
    player.settle();
    Ok(Question {
        prompt: match answers.iter().any(|it| it == NO_ROUTE) {
            true => format!(
                "Fill in {name}'s new table. Where there is no way, choose “{NO_ROUTE}” and leave the cost empty."
            ),
            false => format!("Fill in {name}'s new table."),
        },
        board,
        reason: if sums.is_empty() {
            "A route has gone.".to_owned()
        } else {
            format!("Now {}.", listing(&sums))
        },
        effect: Effect::Step,
        ..Question::new(blanks, answers, judge)
    })
}

/// The search as far as the student has taken it, which may be another way through a tie than the node's own.
#[derive(Clone)]
struct Search {
    names: Vec<String>,
    /// From each node: the neighbour, and the cost.
    links: Vec<Vec<(usize, f64)>>,
    /// The best cost so far, and the node before.
    labels: Vec<(f64, usize)>,
    settled: Vec<usize>,
}

impl Search {
    /// The links from the latest node to those that are not settled.
    fn onward(&self) -> Vec<(usize, f64)> {
        self.settled
            .last()
            .into_iter()
            .flat_map(|&it| self.links[it].iter().copied())
            .filter(|it| !self.settled.contains(&it.0))
            .collect()
    }

    fn relax(&mut self) {
        let from = self.settled[self.settled.len() - 1];
        for (to, cost) in self.onward() {
            if self.labels[from].0 + cost < self.labels[to].0 {
                self.labels[to] = (self.labels[from].0 + cost, from);
            }
        }
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len()).filter(|it| !self.settled.contains(it))
    }

    fn table(&self, is_picking: bool) -> Table {
        let row = |(node, name): (usize, &String)| {
            let ((cost, before), is_settled) = (self.labels[node], self.settled.contains(&node));
            let name = if is_settled {
                Cell::Strong(format!("{name}, settled"))
            } else if is_picking {
                Cell::Pick(name.clone())
            } else {
                Cell::Text(name.clone())
            };
            let before =
                if cost.is_finite() && before != node { &self.names[before] } else { "–" };
            let link = |&(to, cost): &(usize, f64)| format!("{} {}", self.names[to], number(cost));
            let links = self.links[node].iter().map(link).collect::<Vec<_>>().join(", ");
            vec![name, Cell::Text(number(cost)), Cell::Text(before.to_owned()), Cell::Text(links)]
        };
        Table::new(
            format!("The search from {}", self.names[self.settled[0]]),
            &["Node", "Best cost so far", "From", "Its links, with their costs"],
            self.names.iter().enumerate().map(row).collect(),
        )
    }
}

pub fn dijkstra(
    player: &Player,
    name: &str,
    rounds: usize,
    history: &[Vec<String>],
) -> Result<Option<Question>, String> {
    let (network, source) = find(player, name)?;
    let links_of = |node| {
        network
            .node(node)
            .links
            .iter()
            .map(|&it| network.link(it))
            .filter(|it| it.is_up())
            .map(|it| (it.to.index(), it.settings.cost))
            .collect()
    };
    let mut search = Search {
        names: network.node_ids().map(|it| network.name(it).to_owned()).collect(),
        links: network.node_ids().map(links_of).collect(),
        labels: network
            .node_ids()
            .map(|it| (if it == source { 0.0 } else { f64::INFINITY }, it.index()))
            .collect(),
        settled: vec![source.index()],
    };
    let mut history = history.iter();
    search.relax();
    while search.settled.len() <= rounds && search.open().any(|it| search.labels[it].0.is_finite())
    {
        let Some(picked) = history.next() else { return Ok(Some(settle(search))) };
        search
            .settled
            .extend(search.names.iter().position(|it| *it == picked[0]).or(Some(source.index())));
        if !search.onward().is_empty() && history.next().is_none() {
            return Ok(Some(relax(search)));
        }
        search.relax();
    }
    Ok(None)
}

fn settle(search: Search) -> Question {
    let least = search.open().map(|it| search.labels[it].0).fold(f64::INFINITY, f64::min);
    let cheapest: Vec<String> = search
        .open()
        .filter(|&it| search.labels[it].0 == least)
        .map(|it| search.names[it].clone())
        .collect();
    let reason = match &cheapest[..] {
        [only] => format!(
            "{only} is the cheapest, at {}. Any other way to it would pass a node that costs more already.",
            number(least)
        ),
        _ => format!("{} tie at {}, so either may be settled.", listing(&cheapest), number(least)),
    };
    let (board, blank) = (
        Board::Tables(vec![search.table(true)]),
        Blank::choice("The next node", search.open().map(|it| search.names[it].clone()).collect()),
    );
    let judge = move |entries: &[String]| match search
        .open()
        .find(|&it| search.names[it] == entries[0])
        .map(|it| search.labels[it].0)
    {
        Some(cost) if cost == least => Ok(()),
        Some(cost) if cost.is_finite() => miss(
            0,
            format!(
                "{} costs {} so far, but a way through a cheaper node might still beat that.",
                entries[0],
                number(cost)
            ),
        ),
        _ => miss(0, "No way to that node has been found yet."),
    };
    Question {
        prompt: "Which node is settled next? Pick it in the table.".to_owned(),
        board,
        reason,
        ..Question::new(vec![blank], vec![cheapest[0].clone()], judge)
    }
}

fn relax(search: Search) -> Question {
    let (from, onward) = (search.settled[search.settled.len() - 1], search.onward());
    let (name, base) = (search.names[from].clone(), search.labels[from].0);
    let cases: Vec<(String, f64, f64)> = onward
        .iter()
        .map(|&(to, link)| (search.names[to].clone(), link, search.labels[to].0))
        .collect();
    let rows = cases.iter().enumerate().map(|(blank, (to, link, _))| {
        vec![Cell::Text(to.clone()), Cell::Text(number(*link)), Cell::Blank(blank)]
    });
    let tables = vec![
        search.table(false),
        Table::new(
            format!("The links from {name}"),
            &["To", "Link", "Best cost now"],
            rows.collect(),
        ),
    ];
    let blanks =
        cases.iter().map(|it| Blank::number(format!("Best cost to {}", it.0), "")).collect();
    let answers = cases.iter().map(|(_, link, old)| number(old.min(base + link))).collect();
    let outcome = |(to, link, old): &(String, f64, f64)| {
        format!(
            "{to} {} {}",
            if base + link < *old { "falls to" } else { "stays at" },
            number(old.min(base + link))
        )
    };
    let (prompt, reason) = (
        format!("Try each link from {name}. What is the best cost to each of those nodes now?"),
        listing(&cases.iter().map(outcome).collect::<Vec<_>>()) + ".",
    );
    let judge = move |entries: &[String]| {
        cases.iter().zip(entries).enumerate().try_for_each(|(blank, ((to, link, old), entry))| match () {
            () if is_near(entry, old.min(base + link), 0.0) => Ok(()),
            () if is_near(entry, base + link, 0.0) => miss(blank, format!("That is the cost through {name}, but {to} has a way already. Keep the cheaper.")),
            () if is_near(entry, *link, 0.0) => miss(blank, format!("That is the last link alone. Getting to {name} costs something too.")),
            () => miss(blank, format!("Add {name}'s cost and the link to {to}. Is that less than {to}'s best so far?")),
        })
    };
    Question {
        prompt,
        board: Board::Tables(tables),
        reason,
        ..Question::new(blanks, answers, judge)
    }
}
