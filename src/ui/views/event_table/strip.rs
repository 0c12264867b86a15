//! The pending events on a logarithmic scale of time from now.

use crate::player::view::strip::Mark;
use crate::ui::state::State;
use crate::ui::widgets::glyph;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (strip, format) = (state.player.time_strip(), state.player.time_format());
    let left =
        |place: Option<f64>| format!("left:{:.2}%", place.map_or(0.0, |place| 18.0 + 82.0 * place));
    let (first, last) = strip.decades;
    let tick = |decade: i32| {
        // Whatever lies beyond an end is drawn at it.
        let sign = if decade == first {
            "≤ "
        } else if decade == last {
            "≥ "
        } else {
            "+"
        };
        let label = match decade {
            4.. => format!("{sign}1e{decade} {}", format.unit),
            _ => format!("{sign}{}", format.span(format.unit_seconds * libm::exp10(decade.into()))),
        };
        html! {
            <span style={left(Some(f64::from(decade - first) / f64::from(last - first)))}>
                { label }
            </span>
        }
    };
    let tallest = strip.columns.iter().copied().max().unwrap_or(1) as f64;
    let column = |&events: &usize| {
        html! { <i style={format!("height:{:.0}%", 100.0 * (events as f64 / tallest).sqrt())} /> }
    };
    let mark = |mark: &Mark| {
        html! {
            <b
                style={left(mark.place)}
                data-event={mark.id.to_string()}
                class={classes!(state.is_lit(mark.id).then_some("lit"))}
            >
                { glyph(mark.category) }
            </b>
        }
    };
    html! {
        <div
            class="strip"
            role="img"
            aria-label="Pending events on a logarithmic scale of time from now"
            title="How far ahead each event is, on a logarithmic scale"
        >
            <div class="columns">{ for strip.columns.iter().map(column) }</div>
            { for strip.marks.iter().map(mark) }
            <span style={left(None)}>{ "now" }</span>
            { for (first..=last).step_by(3).map(tick) }
        </div>
    }
}
