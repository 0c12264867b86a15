//! From a file's graph to a network, with a note on each thing that was merged or assumed.

use super::graph::{Edge, Graph, MAX_ATTRIBUTES};
use super::{
    Column, Meaning, Network, Problem, fault, names::names, places, quoted_list, too_many_links,
};
use crate::models::format::{count, general, plural};
use crate::models::network::MAX_LINKS;
use crate::scenario::units::{BitRate, Seconds};
use crate::scenario::{LinkSpec, NetworkSpec, NodeSpec, Scenario};
use std::collections::{BTreeMap, BTreeSet};

const LEAST_COST: f64 = 0.001;
const MOST_COST: f64 = 1e9;
const MAX_DESCRIPTION: usize = 2000;
/// The attributes of a node that are read.
const OF_NODES: [&str; 12] = [
    "label",
    "name",
    "hyperedge",
    "x",
    "y",
    "pos",
    "longitude",
    "lon",
    "long",
    "lng",
    "latitude",
    "lat",
];
/// Light in glass.
const KILOMETRES_A_MILLISECOND: f64 = 200.0;
const MIN_MILLISECONDS: f64 = 0.01;

/// What the edges between two nodes say, taken together.
#[derive(Default)]
struct Merged {
    ends: [usize; 2],
    /// There, and back.
    costs: [Option<f64>; 2],
    /// Whether an edge goes that way.
    is_listed: [bool; 2],
    is_directed: bool,
    delay: Option<Seconds>,
    bandwidth: Option<BitRate>,
}

pub(super) fn make(graph: &Graph, columns: &[Column], file_name: &str) -> Result<Network, Problem> {
    let mut notes = graph.notes.clone();
    notes.extend(columns.iter().filter_map(Column::note));
    let merged = merge(&graph.edges, columns, &mut notes)?;
    let pairs: Vec<[usize; 2]> = merged.iter().map(|link| link.ends).collect();
    let attributes: Vec<_> = graph.nodes.iter().map(|node| &node.1).collect();
    let (places, known) = places::in_picture(&attributes, &pairs);
    notes.extend(match graph.nodes.len() - known {
        0 => None,
        _ if known == 0 => Some("The layout is automatic, for want of coordinates.".to_owned()),
        rest => Some(format!(
            "Put beside their neighbours, for want of coordinates: {}.",
            plural(rest as u64, "node")
        )),
    });
    let names = names(graph, &mut notes);
    let links = links(graph, &merged, &names, &mut notes);
    notes.extend(left_out(graph, columns));
    let parts = parts(names.len(), &pairs);
    notes.extend(
        (parts > 1).then(|| format!("It falls into {parts} parts with no link between them.")),
    );
    notes.insert(
        0,
        format!(
            "{} and {}.",
            plural(names.len() as u64, "node"),
            plural(links.len() as u64, "link")
        ),
    );
    let node = |(id, (x, y))| NodeSpec { id, name: None, x: Some(x), y: Some(y), lan: None };
    let nodes = names.into_iter().zip(places).map(node).collect();
    let mut scenario = Scenario::empty_network();
    scenario.model =
        crate::scenario::ModelSpec::Network(NetworkSpec { nodes, links, ..NetworkSpec::default() });
    let title = graph.title.as_deref().unwrap_or(if file_name.len() > 1 {
        file_name
    } else {
        "Imported network"
    });
    scenario.title = title.chars().take(100).collect();
    scenario.description = notes.join(" ").chars().take(MAX_DESCRIPTION).collect();
    scenario.check().map(|()| Network { scenario, notes })
}

fn left_out(graph: &Graph, columns: &[Column]) -> impl Iterator<Item = String> {
    let unused =
        columns.iter().filter(|it| it.meaning == Meaning::LeftOut && !it.sample.is_empty());
    let of_nodes = graph.nodes.iter().flat_map(|node| node.1.iter()).map(|it| it.0);
    let of_nodes: BTreeSet<&str> =
        of_nodes.filter(|name| !OF_NODES.iter().any(|it| it.eq_ignore_ascii_case(name))).collect();
    [
        quoted_list(unused.map(|it| &*it.name))
            .map(|names| format!("Left out of the links: {names}.")),
        quoted_list(of_nodes).map(|names| format!("Left out of the nodes: {names}.")),
        (columns.len() >= MAX_ATTRIBUTES)
            .then(|| "Only the first 100 columns were read.".to_owned()),
    ]
    .into_iter()
    .flatten()
}

/// An edge's value in the column of this meaning.
fn figure<T>(
    edge: &Edge,
    columns: &[Column],
    meaning: Meaning,
    make: impl Fn(f64, &str) -> Result<T, String>,
) -> Result<Option<T>, Problem> {
    let Some(column) = columns.iter().find(|it| it.meaning == meaning) else { return Ok(None) };
    let read = column.read(edge.attributes.text(&[&column.name]).unwrap_or_default());
    let made = read.and_then(|value| value.map(|(number, unit)| make(number, unit)).transpose());
    made.map_err(|cause| fault(edge.line, format!("the {}: {cause}", meaning.name())))
}

fn cost(number: f64, _: &str) -> Result<f64, String> {
    (0.0..=MOST_COST)
        .contains(&number)
        .then_some(number)
        .ok_or_else(|| format!("it must be from 0 to a billion, not {number}"))
}

fn delay(number: f64, unit: &str) -> Result<Seconds, String> {
    match unit {
        "ms there and back" => format!("{}ms", number / 2.0).parse(),
        "km of fibre" => format!("{}ms", number / KILOMETRES_A_MILLISECOND).parse(),
        _ => format!("{number}{unit}").parse(),
    }
}

fn bandwidth(number: f64, unit: &str) -> Result<BitRate, String> {
    match unit {
        "b/s" => format!("{}Mb", number / 1e6).parse(),
        _ => format!("{number}{}", unit.trim_end_matches("/s")).parse(),
    }
}

fn merge(
    edges: &[Edge],
    columns: &[Column],
    notes: &mut Vec<String>,
) -> Result<Vec<Merged>, Problem> {
    let (mut merged, mut places) = (Vec::<Merged>::new(), BTreeMap::new());
    let (mut loops, mut zeros, mut raised) = (0, 0, 0);
    for edge @ Edge { ends: [a, b], line, .. } in edges {
        if a == b {
            loops += 1;
            continue;
        }
        let place = *places.entry((a.min(b), a.max(b))).or_insert(merged.len());
        if place == MAX_LINKS {
            return Err(too_many_links(*line));
        }
        merged.extend(
            (place == merged.len()).then(|| Merged { ends: [*a, *b], ..Merged::default() }),
        );
        let link = &mut merged[place];
        let cost = figure(edge, columns, Meaning::Cost, cost)?;
        zeros += u64::from(cost == Some(0.0));
        raised += u64::from(cost.is_some_and(|it| 0.0 < it && it < LEAST_COST));
        let cost = cost.filter(|&it| it > 0.0).map(|it| it.max(LEAST_COST));
        let own_way = usize::from(link.ends[0] != *a);
        for way in (0..2).filter(|&way| way == own_way || edge.is_directed == Some(false)) {
            link.costs[way] = link.costs[way].into_iter().chain(cost).reduce(f64::min);
            link.is_listed[way] = true;
        }
        link.is_directed |= edge.is_directed == Some(true);
        let delay = figure(edge, columns, Meaning::Delay, delay)?;
        link.delay = link
            .delay
            .take()
            .into_iter()
            .chain(delay)
            .min_by(|a, b| a.value().total_cmp(&b.value()));
        let rate = figure(edge, columns, Meaning::Bandwidth, |number, unit| {
            (number != 0.0).then(|| bandwidth(number, unit)).transpose()
        })?;
        link.bandwidth = link
            .bandwidth
            .take()
            .into_iter()
            .chain(rate.flatten())
            .max_by(|a, b| a.value().total_cmp(&b.value()));
    }
    let one_way =
        merged.iter().filter(|it| it.is_directed && it.is_listed.contains(&false)).count() as u64;
    let parallel = (edges.len() - merged.len()) as u64 - loops;
    let remarks = [
        (
            parallel > 0,
            format!("Merged, keeping the best figures: {}.", plural(parallel, "parallel link")),
        ),
        (loops > 0, format!("Dropped: {}.", plural(loops, "self-loop"))),
        (
            one_way > 0,
            format!("Made two-way, as every link is: {}.", plural(one_way, "directed edge")),
        ),
        (zeros > 0, format!("A cost of 0 counts as none: {}.", plural(zeros, "edge"))),
        (raised > 0, format!("Raised to the least cost, 0.001: {}.", plural(raised, "edge"))),
    ];
    notes.extend(remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1));
    Ok(merged)
}

fn links(
    graph: &Graph,
    merged: &[Merged],
    names: &[String],
    notes: &mut Vec<String>,
) -> Vec<LinkSpec> {
    let (mut measured, mut without_delay) = (0, 0);
    let link = |merged: &Merged| {
        let mut link = LinkSpec::new(&names[merged.ends[0]], &names[merged.ends[1]]);
        let [there, back] = merged.costs;
        link.cost = there.or(back).unwrap_or(link.cost);
        link.cost_back = back.filter(|&back| back != link.cost);
        link.bandwidth = merged.bandwidth.clone().unwrap_or(link.bandwidth);
        match (&merged.delay, merged.ends.map(|end| places::on_earth(&graph.nodes[end].1))) {
            (Some(delay), _) => link.delay = delay.clone(),
            (None, [Some(a), Some(b)]) => {
                let milliseconds =
                    (places::kilometres(a, b) / KILOMETRES_A_MILLISECOND).max(MIN_MILLISECONDS);
                link.delay =
                    Seconds::of(general(milliseconds, 3).parse().unwrap_or(milliseconds), "ms");
                measured += 1;
            }
            _ => without_delay += 1,
        }
        link
    };
    let links: Vec<LinkSpec> = merged.iter().map(link).collect();
    let without_speed = merged.iter().filter(|link| link.bandwidth.is_none()).count();
    let without_cost = merged.iter().filter(|link| link.costs == [None; 2]).count();
    let remarks = [
        (without_cost, "Cost assumed to be 1"),
        (measured, "Delay from distance, at 200 km/ms and at least 10 µs"),
        (without_delay, "Delay assumed to be 10 ms"),
        (without_speed, "Bandwidth assumed to be 1 Mb/s"),
    ];
    notes.extend(remarks.into_iter().filter(|remark| remark.0 > 0).map(|(amount, what)| {
        format!(
            "{what}: {}.",
            if amount == links.len() {
                "every link".to_owned()
            } else {
                format!("{} of the links", count(amount as u64))
            }
        )
    }));
    links
}

fn parts(nodes: usize, links: &[[usize; 2]]) -> usize {
    let mut part: Vec<usize> = (0..nodes).collect();
    for &[a, b] in links {
        let (kept, absorbed) = (part[a], part[b]);
        if kept != absorbed {
            part.iter_mut().filter(|it| **it == absorbed).for_each(|it| *it = kept);
        }
    }
    part.into_iter().collect::<BTreeSet<_>>().len()
}
