//! Nodes and links, which change only with an edit or a failure.

use super::outline;
use super::scene::{Lane, RADIUS, Scene, translate};
use crate::models::format::{bit_rate, duration, number};
use crate::models::network::{Link, NodeId};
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
        let drawing = state.player.script().map(|script| &script.world.drawing().links);
        let mark = drawing.and_then(|marks| marks.get(&id).or(marks.get(&link.reverse)));
        let (lane, (x, y)) = (scene.lane(id), scene.place(link.to));
        let path = format!("M{} {}L{x} {y}", lane.start.0, lane.start.1);
        let class = classes!(
            "link",
            (!link.is_up()).then_some("down"),
            (state.look.selection == Selection::Link(index)).then_some("selected")
        );
        let figures = label(link, network.link(link.reverse), &lane, mark);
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
                if !state.look.camera.is_far() && lane.length > 100.0 {
                    <g transform={lane.turned(lane.length / 2.0, 0.0)}>
                        <text transform={lane.upright()} y="-28">{ figures }</text>
                    </g>
                }
            </g>
        }
    };
    (0..network.link_count()).filter(is_drawn).map(link).collect()
}

/// The colour that a script has given to something.
fn tint(mark: Option<&Mark>) -> Option<String> {
    Some(format!("--tint:{}", mark?.colour.as_ref()?))
}

fn label(link: &Link, back: &Link, lane: &Lane, mark: Option<&Mark>) -> String {
    if let Some(since) = link.down_since {
        return format!("× down since {}", duration(since.seconds()));
    }
    let (forth, against) =
        (link.settings.cost, if back.is_absent { link } else { back }.settings.cost);
    // The label reads from left to right, whichever way the link was drawn.
    let (right, left) = if lane.direction.0 < 0.0 { (against, forth) } else { (forth, against) };
    let cost = match () {
        () if forth != against => format!(" · cost {} →, {} ←", number(right), number(left)),
        () if forth != 1.0 => format!(" · cost {}", number(forth)),
        () => String::new(),
    };
    let way = match () {
        () if !back.is_absent => "",
        () if lane.direction.0 < 0.0 => "← only · ",
        () => "→ only · ",
    };
    let name = mark
        .filter(|mark| !mark.label.is_empty())
        .map(|mark| format!("{} · ", mark.label))
        .unwrap_or_default();
    let pace = |link: &Link| {
        format!("{} · {}", bit_rate(link.settings.bandwidth), duration(link.settings.delay))
    };
    let other_way = if back.is_absent || pace(back) == pace(link) {
        String::new()
    } else {
        format!(", back {}", pace(back))
    };
    format!("{name}{way}{}{other_way}{cost}", pace(link))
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
            (!network.nodes()[index].is_up).then_some("down")
        );
        let mark = state.player.script().and_then(|script| script.world.drawing().nodes.get(&id));
        let size = match name.chars().count() {
            0..=3 => "",
            4..=6 => "long",
            _ => "outside",
        };
        let label =
            mark.map(|mark| &*mark.label).filter(|label| !label.is_empty() && *label != name);
        let above = label.or((size == "outside").then_some(name));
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
                if mark.is_some_and(|mark| mark.is_square) {
                    <rect x="-21" y="-21" width="42" height="42" rx="6" />
                } else {
                    <circle r={RADIUS.to_string()} />
                }
                if size != "outside" { <text class={size}>{ name }</text> }
                if let Some(text) = above { <text class="outside" y="-34">{ text }</text> }
            </g>
        }
    };
    let in_detail = outline::in_detail(state, &scene);
    network.node_ids().filter(|&id| in_detail[id]).map(node).collect()
}
