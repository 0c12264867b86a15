//! The sequence chart. A click on an event or a message goes back to it.

use crate::models::format::count;
use crate::models::network::NodeId;
use crate::player::view::sequence::{Arrow, Dot};
use crate::scenario::Position;
use crate::ui::state::{State, View};
use crate::ui::store::on;
use crate::ui::widgets::{category_class, drawing, empty, rem, scrolling, segments};
use yew::prelude::*;

const LEFT: f64 = 86.0;
const TOP: f64 = 12.0;

pub fn view(state: &State) -> Html {
    let chart = state.player.sequence(state.sequence_steps);
    let (Some(network), Some(first)) = (state.player.network(), chart.dots.first()) else {
        return empty("Step or play: each node gets a lane here, and each message an arrow.");
    };
    let ((width, room), format) = (state.room(View::Sequence), state.player.time_format());
    let width = (width - 18.0).max(320.0);
    let pitch = ((room - 44.0) / (chart.lanes.len().max(2) - 1) as f64).clamp(18.0, 160.0);
    let bottom = TOP + pitch * (chart.lanes.len() - 1) as f64;
    let y_of = |node: NodeId| TOP + pitch * chart.lanes.binary_search(&node).unwrap_or(0) as f64;
    let now = state.player.position();
    let measure = |position: Position| {
        if state.is_sequence_by_time { position.time.seconds() } else { position.events as f64 }
    };
    let (start, span) =
        (measure(first.position), (measure(now) - measure(first.position)).max(1e-12));
    let x_of =
        |position| LEFT + (width - LEFT - 50.0) * ((measure(position) - start) / span).max(0.0);
    let jump =
        |position: Position| on(move |state, _: MouseEvent| state.player.go_to(position.into()));

    let lane = |&node: &NodeId| {
        html! {
            <>
                <path class="lane" d={format!("M{} {}H{width}", LEFT - 8.0, y_of(node))} />
                <text class="name" x={(LEFT - 14.0).to_string()} y={y_of(node).to_string()}>
                    { network.name(node).chars().take(9).collect::<String>() }
                </text>
            </>
        }
    };
    let arrow = |arrow: &Arrow| {
        let end = arrow.ended.unwrap_or(now);
        // One that is still on its way, or was lost, gets as far as it came.
        let flown = (end.time.seconds() - arrow.left.time.seconds())
            / (arrow.due - arrow.left.time.seconds());
        let share = if arrow.ended.is_some() && !arrow.is_lost {
            1.0
        } else if flown.is_nan() {
            0.0
        } else {
            flown.clamp(0.0, 1.0)
        };
        let (x1, y1, x2) = (x_of(arrow.left), y_of(arrow.from), x_of(end));
        let y2 = y1 + share * (y_of(arrow.to) - y1);
        let length = ((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1)).sqrt().max(1e-6);
        let turn = format!(
            "matrix({0} {1} {2} {0} {x2} {y2})",
            (x2 - x1) / length,
            (y2 - y1) / length,
            (y1 - y2) / length
        );
        let head = if arrow.is_lost { "M-4-4 4 4M-4 4 4-4" } else { "M-13-3.5-5 0-13 3.5z" };
        let class = classes!(
            "message",
            if arrow.kind.is_routing() { "routing" } else { "data" },
            arrow.ended.is_none().then_some("underway"),
            arrow.is_lost.then_some("lost")
        );
        html! {
            <g {class} onclick={jump(arrow.ended.unwrap_or(arrow.left))}>
                <title>{ format!("{} {}", arrow.kind.noun(), arrow.uid) }</title>
                <path d={format!("M{x1:.1} {y1}L{x2:.1} {y2:.1}")} />
                if arrow.ended.is_some() { <path class="head" transform={turn} d={head} /> }
            </g>
        }
    };
    let dot = |dot: &Dot| {
        html! {
            <circle
                class={classes!("dot", category_class(dot.category), dot.has_drop.then_some("lost"))}
                r="4.5"
                cx={format!("{:.1}", x_of(dot.position))}
                cy={y_of(dot.node).to_string()}
                onclick={jump(dot.position)}
            >
                <title>
                    { format!("#{} at {}: {}", dot.id, format.time(dot.position.time.seconds()), dot.text) }
                </title>
            </circle>
        }
    };
    let tick = |quarter: u32| {
        let (share, value) = (f64::from(quarter) / 4.0, start + span * f64::from(quarter) / 4.0);
        let text = if state.is_sequence_by_time {
            format.time(value)
        } else {
            format!("event {}", count(value.round() as u64))
        };
        html! {
            <text
                class="tick"
                x={(LEFT + (width - LEFT - 50.0) * share).to_string()}
                y={(bottom + 19.0).to_string()}
            >
                { text }
            </text>
        }
    };
    let picture = html! {
        <svg
            viewBox={format!("0 0 {width} {}", bottom + 28.0)}
            style={format!("width:{}", rem(width))}
            role="img"
            aria-label="Sequence chart"
        >
            { for chart.lanes.iter().map(lane) }
            { for (0..=4).step_by(if width < 640.0 { 2 } else { 1 }).map(tick) }
            { for chart.arrows.iter().map(arrow) }
            { for chart.dots.iter().map(dot) }
        </svg>
    };
    drawing(View::Sequence, "sequence", scrolling("The latest events", "", picture))
}

pub fn tools(state: &State) -> Html {
    let axis_choice = segments(
        "Axis",
        &[(true, "Time"), (false, "Order")],
        state.is_sequence_by_time,
        |state, by_time| state.is_sequence_by_time = by_time,
    );
    let length_choice = segments(
        "Events shown",
        &[(30, "30"), (100, "100"), (400, "400")],
        state.sequence_steps,
        |state, steps| state.sequence_steps = steps,
    );
    html! {
        <>
            <small>{ "Click an event to go back to it. Red is a drop." }</small>
            { axis_choice }
            { length_choice }
        </>
    }
}
