//! Nodes and links, which change only with an edit or a failure.

use super::outline;
use super::scene::{RADIUS, Scene, translate};
use crate::models::format::{bit_rate, duration, number};
use crate::models::network::{Link, LinkId, Network, NodeId, lan::Mac};
use crate::ns2::Mark;
use crate::ui::state::{Selection, State};
use yew::prelude::*;

pub fn links(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let scene = Scene::of(state, network);
    let in_detail = outline::in_detail(state, &scene);
    let is_drawn = |&index: &usize| {
        let (_, link) = network.drawn_direction(index);
        let stands_out = !link.is_up() || state.look.selection == Selection::Link(index);
        !link.is_absent && (stands_out || in_detail[link.from] || in_detail[link.to])
    };
    let link = |index: usize| {
        let (id, link) = network.drawn_direction(index);
        let mark = link_mark(state, id, link);
        let (lane, (x, y)) = (scene.lane(id), scene.place(link.to));
        let path = format!("M{} {}L{x} {y}", lane.start.0, lane.start.1);
        let class = classes!(
            "link",
            (!link.is_up()).then_some("down"),
            (state.look.selection == Selection::Link(index)).then_some("selected")
        );
        let figures = if link.is_up() {
            figures(state, &scene, id, true).join(" · ")
        } else {
            "down".to_owned()
        };
        let name =
            format!("Link {} – {}: {figures}", network.name(link.from), network.name(link.to));
        html! {
            <g
                key={index}
                {class}
                style={tint(mark)}
                data-link={index.to_string()}
                tabindex="0"
                role="button"
                aria-label={name}
            >
                <path class="reach" d={path.clone()} />
                <path d={path} />
            </g>
        }
    };
    (0..network.link_count()).filter(is_drawn).map(link).collect()
}

/// The colour that a script has given to something.
fn tint(mark: Option<&Mark>) -> Option<String> {
    Some(format!("--tint:{}", mark?.colour.as_ref()?))
}

fn link_mark<'a>(state: &'a State, id: LinkId, link: &Link) -> Option<&'a Mark> {
    let marks = &state.player.script()?.world.drawing().links;
    marks.get(&id).or(marks.get(&link.reverse))
}

fn node_mark(state: &State, node: NodeId) -> Option<&Mark> {
    state.player.script()?.world.drawing().nodes.get(&node)
}

fn pace(link: &Link) -> [String; 2] {
    [bit_rate(link.settings.bandwidth), duration(link.settings.delay)]
}

/// What several links all have in common is said once.
pub fn shared_pace(network: &Network) -> Option<String> {
    let figures = |link: &Link| (link.settings.bandwidth, link.settings.delay);
    let mut links = network.links().iter().filter(|link| !link.is_absent);
    let first = links.next().filter(|_| network.link_count() > 3 && network.lans().is_empty())?;
    links.all(|link| figures(link) == figures(first)).then(|| pace(first).join(" · "))
}

/// The parts of a link's label. It reads from left to right, whichever way the link was drawn.
pub fn figures(state: &State, scene: &Scene, id: LinkId, with_pace: bool) -> Vec<String> {
    let (link, is_leftward) = (scene.network.link(id), scene.lane(id).direction.0 < 0.0);
    let back = Some(scene.network.link(link.reverse)).filter(|back| !back.is_absent);
    let mut parts: Vec<String> = link_mark(state, id, link)
        .map(|mark| mark.label.to_string())
        .filter(|it| !it.is_empty())
        .into_iter()
        .collect();
    // The bus has the pace, and crossing it usually costs two halves.
    if link.seat().is_some() {
        let costs = [link, scene.network.link(link.reverse)].map(|it| it.settings.cost);
        parts.extend((costs != [0.5; 2]).then(|| format!("cost {}", number(link.settings.cost))));
        return parts;
    }
    let mut traits: Vec<&str> =
        [Some(link), back].into_iter().flatten().map(|it| it.queue.name()).collect();
    traits.dedup();
    traits.retain(|&it| it != "DropTail");
    traits.extend(
        [Some(link), back]
            .into_iter()
            .flatten()
            .any(|it| it.loss_models().next().is_some())
            .then_some("lossy"),
    );
    parts.extend(traits.into_iter().map(str::to_owned));
    parts.extend(back.is_none().then(|| if is_leftward { "← only" } else { "→ only" }.to_owned()));
    if with_pace {
        parts.extend(pace(link));
        parts.extend(
            back.map(pace)
                .filter(|it| *it != pace(link))
                .map(|it| format!("back {}", it.join(", "))),
        );
    }
    let (forth, against) = (link.settings.cost, back.unwrap_or(link).settings.cost);
    let (right, left) = if is_leftward { (against, forth) } else { (forth, against) };
    if forth != against {
        parts.push(format!("cost {} →, {} ←", number(right), number(left)));
    } else if scene.has_costs {
        parts.push(format!("cost {}", number(forth)));
    }
    parts
}

fn holds_name(scene: &Scene, node: NodeId) -> bool {
    let name = [scene.network.name(node).to_owned()];
    !scene.lens.is_far() && crate::player::view::labels::size_of(&name).0 <= 2.0 * RADIUS - 2.0
}

/// A name that does not fit in the node, and the label that a script has given it.
pub fn words_outside(state: &State, scene: &Scene, node: NodeId) -> Vec<String> {
    let name = scene.network.name(node);
    let label = node_mark(state, node)
        .map(|mark| &*mark.label)
        .filter(|label| !label.is_empty() && *label != name);
    let station = scene.network.lan_of(node).and_then(|lan| Some((lan.mac, lan.stations.first()?)));
    let bus = station.map(|(mac, first)| match mac {
        Mac::Plain { .. } => "never collides".to_owned(),
        Mac::Ethernet(_) => bit_rate(scene.network.link(first.link).settings.bandwidth),
    });
    (!holds_name(scene, node))
        .then_some(name)
        .into_iter()
        .chain(label)
        .map(str::to_owned)
        .chain(bus)
        .collect()
}

pub fn nodes(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let scene = Scene::of(state, network);
    let node = |id: NodeId| {
        let (index, name) = (id.index(), network.name(id));
        let is_selected = state.look.first_node == Some(index)
            || matches!(&state.look.selection, Selection::Nodes(nodes) if nodes.contains(&index));
        let class = classes!(
            "node",
            is_selected.then_some("selected"),
            network.node(id).lan.map(|_| "lan"),
            (!network.nodes()[index].is_up).then_some("down")
        );
        let mark = node_mark(state, id);
        let label =
            mark.map(|mark| &*mark.label).filter(|label| !label.is_empty() && *label != name);
        let spoken = format!("Node {name} {}", label.unwrap_or_default()).trim_end().to_owned();
        html! {
            <g
                key={index}
                {class}
                style={tint(mark)}
                data-node={index.to_string()}
                transform={translate(scene.place(id))}
                tabindex="0"
                role="button"
                aria-label={spoken}
            >
                if network.node(id).lan.is_some() {
                    <rect x="-34" y="-14" width="68" height="28" rx="4" />
                } else if mark.is_some_and(|mark| mark.is_square) {
                    <rect x="-21" y="-21" width="42" height="42" rx="6" />
                } else {
                    <circle r={RADIUS.to_string()} />
                }
                if holds_name(&scene, id) {
                    <text class={classes!((name.chars().count() > 2).then_some("long"))}>
                        { name }
                    </text>
                }
            </g>
        }
    };
    let in_detail = outline::in_detail(state, &scene);
    network.node_ids().filter(|&id| in_detail[id]).map(node).collect()
}
