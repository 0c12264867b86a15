//! From a file's graph to a network, with a note on each thing that was merged or assumed.

use super::{Edge, Graph, Problem, brief, fault, places, too_many_links};
use crate::models::format::{count, general, plural};
use crate::models::network::MAX_LINKS;
use crate::scenario::units::{BitRate, Seconds, parse_number};
use crate::scenario::{LinkSpec, NetworkSpec, NodeSpec, Scenario};
use std::collections::{BTreeMap, BTreeSet};

pub(super) const COST: &[&str] = &["cost", "weight", "metric"];
const DELAY: &[&str] = &["delay", "latency"];
const BANDWIDTH: &[&str] = &["linkspeedraw", "bandwidth", "capacity", "speed"];
/// Light in glass.
const KILOMETRES_A_MILLISECOND: f64 = 200.0;
const MIN_MILLISECONDS: f64 = 0.01;

pub(super) fn is_meaningful(attribute: &str) -> bool {
    [COST, DELAY, BANDWIDTH].iter().any(|names| names.contains(&attribute))
}

/// What the edges between two nodes say, taken together.
#[derive(Default)]
struct Merged {
    ends: [usize; 2],
    /// There, and back.
    costs: [Option<f64>; 2],
    delay: Option<Seconds>,
    bandwidth: Option<BitRate>,
}

pub(super) fn scenario(graph: Graph, file_name: &str) -> Result<Scenario, Problem> {
    if graph.nodes.is_empty() {
        return Err(Problem::new("", "There are no nodes in this file."));
    }
    let mut notes = graph.notes.clone();
    let merged = merge(&graph.edges, &mut notes)?;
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
    let names = names(&graph, &mut notes);
    let links = links(&graph, &merged, &names, &mut notes);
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
    let node = |(id, (x, y))| NodeSpec { id, name: None, x: Some(x), y: Some(y) };
    let nodes = names.into_iter().zip(places).map(node).collect();
    let mut scenario = Scenario::empty_network();
    scenario.model =
        crate::scenario::ModelSpec::Network(NetworkSpec { nodes, links, ..NetworkSpec::default() });
    let title = graph.title.as_deref().unwrap_or(if file_name.len() > 1 {
        file_name
    } else {
        "Imported network"
    });
    (scenario.title, scenario.description) = (title.chars().take(100).collect(), notes.join(" "));
    scenario.check().map(|()| scenario)
}

fn merge(edges: &[Edge], notes: &mut Vec<String>) -> Result<Vec<Merged>, Problem> {
    let (mut merged, mut places) = (Vec::<Merged>::new(), BTreeMap::new());
    let (mut loops, mut assumes_milliseconds, mut assumes_megabits) = (0, false, false);
    for Edge { ends: [a, b], attributes, line } in edges {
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
        let (link, refuse) = (&mut merged[place], |what: &str, cause: String| {
            fault(*line, format!("the {what}: {cause}"))
        });
        let cost = attributes
            .text(COST)
            .map(parse_number)
            .transpose()
            .map_err(|cause| refuse("cost", cause))?;
        if let Some(cost) = cost.filter(|cost| *cost <= 0.0) {
            return Err(refuse("cost", format!("it must be more than zero, not {cost}")));
        }
        let way = &mut link.costs[usize::from(link.ends[0] != *a)];
        *way = way.iter().copied().chain(cost).reduce(f64::min);
        if let Some(text) = attributes.text(DELAY) {
            let is_bare = parse_number(text).is_ok();
            assumes_milliseconds |= is_bare;
            let delay: Seconds = format!("{text}{}", if is_bare { "ms" } else { "" })
                .parse()
                .map_err(|cause| refuse("delay", cause))?;
            link.delay =
                link.delay.take().filter(|old| old.value() <= delay.value()).or(Some(delay));
        }
        if let Some(text) = attributes.text(BANDWIDTH).filter(|text| parse_number(text) != Ok(0.0))
        {
            let rate = match parse_number(text) {
                Ok(number) if number > 1000.0 || attributes.text(&BANDWIDTH[..1]).is_some() => {
                    format!("{}Mb", number / 1e6)
                }
                Ok(number) => {
                    assumes_megabits = true;
                    format!("{number}Mb")
                }
                Err(_) => text.to_owned(),
            };
            let rate: BitRate = rate.parse().map_err(|cause| refuse("bandwidth", cause))?;
            link.bandwidth =
                link.bandwidth.take().filter(|old| old.value() >= rate.value()).or(Some(rate));
        }
    }
    let parallel = (edges.len() - merged.len()) as u64 - loops;
    let remarks = [
        (
            parallel > 0,
            format!("Merged, keeping the best figures: {}.", plural(parallel, "parallel link")),
        ),
        (loops > 0, format!("Dropped: {}.", plural(loops, "self-loop"))),
        (assumes_milliseconds, "Delays with no unit were read as milliseconds.".to_owned()),
        (assumes_megabits, "Speeds of up to 1,000 with no unit were read as Mb/s.".to_owned()),
    ];
    notes.extend(remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1));
    Ok(merged)
}

/// What is left of a name without its case, width, final full stop and accented letters.
fn skeleton(name: &str) -> String {
    let mut skeleton = String::new();
    for letter in name.trim_end_matches('.').to_lowercase().chars() {
        match letter {
            '\u{300}'..='\u{36f}' => {
                skeleton.pop();
                skeleton.push('?');
            }
            '\u{e0}'..='\u{24f}' => skeleton.push('?'),
            '\u{ff01}'..='\u{ff5e}' => skeleton.push((letter as u32 - 0xfee0) as u8 as char),
            _ => skeleton.push(letter),
        }
    }
    skeleton
}

/// Labels, or else ids, with a number after each repeat.
fn names(graph: &Graph, notes: &mut Vec<String>) -> Vec<String> {
    let (mut taken, mut numbers, mut repeats) = (BTreeSet::new(), BTreeMap::new(), 0);
    let name = |(id, attributes): &(String, super::Attributes)| {
        let label = match attributes.text(&["label", "name"]) {
            // The Topology Zoo's stand-in for a place where several links meet.
            None | Some("None") if attributes.text(&["hyperedge"]) == Some("1") => "Junction",
            label => label.unwrap_or(id),
        };
        let label = label.replace(char::is_control, " ");
        let label = label.split_whitespace().collect::<Vec<_>>().join(" ");
        let label: String =
            if label.is_empty() { "?".to_owned() } else { label.chars().take(33).collect() };
        let mut name = label.trim_end().to_owned();
        repeats += u64::from(taken.contains(&name));
        let number = numbers.entry(label.clone()).or_insert(1);
        while !taken.insert(name.clone()) {
            *number += 1;
            name = format!("{label} ({number})");
        }
        name
    };
    let names: Vec<String> = graph.nodes.iter().map(name).collect();
    let mut spellings = BTreeMap::new();
    let alike =
        graph.nodes.iter().find_map(|(id, _)| Some((spellings.insert(skeleton(id), id)?, id)));
    notes.extend(alike.map(|(a, b)| {
        format!("“{}” and “{}” look alike, but were kept as two nodes.", brief(a), brief(b))
    }));
    notes.extend(
        (repeats > 0).then(|| {
            format!("Numbered, to tell them apart: {}.", plural(repeats, "repeated name"))
        }),
    );
    names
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
    let remarks = [
        (measured, "Delay from distance, at 200 km/ms and at least 10 µs"),
        (without_delay, "Delay assumed to be 10 ms"),
        (without_speed, "Speed assumed to be 1 Mb/s"),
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
