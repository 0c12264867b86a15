//! The event graph, with the latest step lit, and its arrows in words.

use crate::player::Category;
use crate::player::category_of;
use crate::player::view::event_graph::{self, Edge, VERTEX_HEIGHT, Vertex};
use crate::program::{Arrow, Effect, Outline, Trace};
use crate::ui::state::{State, View};
use crate::ui::store::on;
use crate::ui::widgets::{category_class, drawing, empty, hint, rem, scrolling};
use yew::prelude::*;

/// It grows with its panel, up to this.
const MAX_ZOOM: f64 = 1.7;

pub fn view(state: &State) -> Html {
    let Some(outline) = state.player.program().map(|program| program.outline()) else {
        return Html::default();
    };
    if outline.graph.arrows.is_empty() {
        return empty("Each routine that the code schedules becomes a vertex here.");
    }
    let (room, trace) = (state.room(View::Graph), super::step::latest(state));
    let tight = event_graph::draw(outline, (0.0, 0.0));
    let zoom = (0.8 * (room.0 / tight.width).min(room.1 / (tight.extent.1 - tight.extent.0)))
        .clamp(1.0, MAX_ZOOM);
    let graph = event_graph::draw(outline, (room.0 / zoom - 2.0, room.1 / zoom - 2.0));
    let (top, height) = (graph.extent.0, graph.extent.1 - graph.extent.0);
    // The top level's trace has no routine, and neither has an event of the user's own.
    let fired = trace
        .map(|it| it.routine.map(|it| it as usize))
        .filter(|it| it.is_some() || state.player.position().events == 0);
    let is_lit = |arrow: &Arrow| {
        fired == Some(arrow.from) && trace.is_some_and(|trace| was_taken(arrow, trace))
    };
    let picture = html! {
        <svg
            viewBox={format!("0 {top:.1} {:.1} {height:.1}", graph.width)}
            style={format!("width:{}", rem(graph.width * zoom))}
            role="img"
            aria-label="The event graph"
        >
            { for graph.edges.iter().map(|it| edge(it, is_lit(it.arrow))) }
            { for graph.edges.iter().map(|it| badge(it, is_lit(it.arrow))) }
            { for graph.vertices.iter().map(|it| vertex(outline, it, fired == Some(it.routine))) }
        </svg>
    };
    let mut arrows: Vec<&Arrow> = graph.edges.iter().map(|edge| edge.arrow).collect();
    arrows.sort_by_key(|arrow| (!is_lit(arrow), arrow.line));
    let ways = html! {
        <>
            <ol>{ for arrows.iter().map(|arrow| way(outline, arrow, is_lit(arrow))) }</ol>
            { hint("A number is a line of the code. A dashed arrow cancels.") }
            if arrows.len() < outline.graph.arrows.len() {
                { hint("The graph is too large to be drawn whole.") }
            }
        </>
    };
    html! {
        <div class="beside event-graph">
            { drawing(View::Graph, "", scrolling("The graph", "", picture)) }
            { scrolling("Its arrows", "ways", ways) }
        </div>
    }
}

fn was_taken(arrow: &Arrow, trace: &Trace) -> bool {
    trace.effects.iter().filter(|it| it.0 == arrow.line).any(|(_, effect)| match *effect {
        Effect::Scheduled { routine, .. } => arrow.timing.is_some() && routine as usize == arrow.to,
        Effect::Cancelled { routine, .. } => {
            arrow.timing.is_none() && routine == Some(arrow.to as u32)
        }
        _ => false,
    })
}

fn edge(edge: &Edge, is_lit: bool) -> Html {
    let [a, b, c, d] = edge.points.map(|(x, y)| format!("{x:.1} {y:.1}"));
    let [.., before, end] = edge.points;
    let angle = libm::atan2(end.1 - before.1, end.0 - before.0).to_degrees();
    html! {
        <g
            class={classes!("edge", is_lit.then_some("lit"), edge.arrow.timing.is_none().then_some("cancels"))}
        >
            <path d={format!("M{a}C{b} {c} {d}")} />
            <polygon
                points="0,0 -9,-4 -9,4"
                transform={format!("translate({d}) rotate({angle:.0})")}
            />
        </g>
    }
}

fn badge(edge: &Edge, is_lit: bool) -> Html {
    let ((x, y), line) = (edge.middle(), edge.arrow.line);
    let width = 6.0 + 7.5 * line.to_string().len() as f64;
    html! {
        <g
            class={classes!("number", is_lit.then_some("lit"))}
            transform={format!("translate({x:.1} {y:.1})")}
            onclick={on(move |state, _| state.reveal(line))}
        >
            <rect
                x={format!("{}", -width / 2.0)}
                y="-8"
                width={width.to_string()}
                height="16"
                rx="8"
            />
            <text>{ line }</text>
        </g>
    }
}

fn vertex(outline: &Outline, vertex: &Vertex, is_lit: bool) -> Html {
    let category = vertex.routine.map(|routine| category_of(outline, routine));
    let shape = category.map(|category| match category {
        Category::Data | Category::LinkFree => "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
        Category::Timer => "M0-5 5.5 5h-11z",
        Category::Routing => "M0-6 6 0 0 6-6 0z",
        Category::AtEvent => "M-4.5-4.5h9v9h-9z",
    });
    html! {
        <g
            class={classes!("vertex", category.map(category_class), is_lit.then_some("lit"))}
            transform={format!("translate({:.1})", vertex.x)}
        >
            <rect
                x={format!("{:.1}", -vertex.width / 2.0)}
                y={(-VERTEX_HEIGHT / 2.0).to_string()}
                width={format!("{:.1}", vertex.width)}
                height={VERTEX_HEIGHT.to_string()}
                rx={if shape.is_some() { "14" } else { "4" }}
            />
            if let Some(d) = shape {
                <path {d} transform={format!("translate({:.1})", 15.0 - vertex.width / 2.0)} />
            }
            <text
                x={if shape.is_some() { "8" } else { "0" }}
            >
                { &vertex.name }
            </text>
        </g>
    }
}

fn way(outline: &Outline, arrow: &Arrow, is_lit: bool) -> Html {
    let name = |routine: usize| html! { <b>{ &outline.routines[routine].name }</b> };
    let conditions = (!arrow.is_certain()).then(|| format!(", {}", arrow.conditions.join("; or ")));
    html! {
        <li class={classes!(is_lit.then_some("lit"))}>
            <small>{ arrow.line }</small>
            <span>
                { arrow.from.map_or(html! { "The start" }, name) }
                { if arrow.timing.is_some() { " schedules " } else { " cancels " } }
                { name(arrow.to) }
                { arrow.timing.as_ref().map(|timing| format!(" {timing}")) }
                { conditions }
            </span>
        </li>
    }
}
