//! A uniform number is dragged through a distribution's inverse, and the histogram grows.

use super::race::room;
use crate::models::format::{count, number, plural};
use crate::ui::actions::randomness::choose_variates as choose;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{Tile, button, charts, choice, empty, field, tile_rows};
use web_sys::Element;
use yew::prelude::*;

const EXAMPLES: [&str; 11] = [
    "exponential(2)",
    "uniform(1, 4)",
    "triangular(1, 2, 6)",
    "normal(5, 1)",
    "lognormal(2, 1)",
    "erlang(3, 2)",
    "gamma(2, 1.5)",
    "weibull(2, 3)",
    "integer(1, 6)",
    "poisson(3)",
    "table(1: 0.1, 2: 0.6, 5: 0.3)",
];

pub fn view(state: &State) -> Html {
    let lab = &state.randomness.variates;
    let (value, name) =
        (lab.distribution.invert(lab.uniform), lab.text.split('(').next().unwrap_or_default());
    let place = EXAMPLES.iter().position(|it| it.starts_with(name));
    let names = EXAMPLES
        .iter()
        .map(|it| it.split('(').next().unwrap_or_default())
        .chain(place.is_none().then_some(name));
    let kind = choice(
        "Kind",
        "",
        names.map(str::to_owned).collect(),
        place.unwrap_or(EXAMPLES.len()),
        |state, index| EXAMPLES.get(index).map_or(Ok(()), |text| choose(state, text)),
    );
    let draw = |times: usize| {
        button(
            &format!("Draw {}", count(times as u64)),
            if times == 1 { "primary" } else { "" },
            move |state| state.randomness.variates.draw(times),
        )
    };
    let title = format!("{} becomes {}.", number(lab.uniform), number(value));
    let curve = Tile::new(
        title,
        format!(
            "It is {}. The uniform number is up, and the value x across. The curve is the share of values {} x. Drag up and down, and let go to keep the value.",
            lab.distribution.working(lab.uniform),
            if lab.distribution.invert(0.1) > lab.distribution.invert(0.9) {
                "above"
            } else {
                "below"
            }
        ),
        move |size| {
            dragged(
                lab.uniform,
                charts::inversion(&lab.distribution, lab.uniform, number(value), size),
            )
        },
    );
    let summary = lab.tally.mean().map(|mean| {
        format!(
            "Their mean is {}. The curve is what the distribution leads one to expect.",
            number(mean)
        )
    });
    let histogram =
        Tile::new(plural(lab.tally.count, "value"), summary.unwrap_or_default(), move |size| {
            match lab.tally.count {
                0 => empty("Each value that you keep or draw lands here."),
                _ => charts::histogram(
                    &lab.text,
                    &lab.histogram.bars(36),
                    None,
                    Some(&lab.distribution),
                    size,
                ),
            }
        });
    html! {
        <>
            <h2>
                { "How does a uniform number become any other?" }
                <small>
                    { "Go across to the curve, and then down. Where it is steep, many land close together." }
                </small>
            </h2>
            <div class="inline-form">
                { kind }
                { field("Distribution", &lab.text, choose).class("longer").show() }
                <div class="actions">
                    { for [1, 100, 1000].map(draw) }
                    { button("Clear", "", |state| _ = choose(state, &state.randomness.variates.text.clone())) }
                </div>
            </div>
            { tile_rows((room().0, room().1 + 110.0), vec![curve, histogram]) }
        </>
    }
}

/// The whole chart is an upright slider.
fn dragged(uniform: f64, chart: Html) -> Html {
    let follow = |state: &mut State, event: &PointerEvent| {
        let Some(axis) =
            crate::ui::browser::element(".uniform .axis").map(|it| it.get_bounding_client_rect())
        else {
            return;
        };
        let share = (axis.bottom() - f64::from(event.client_y())) / axis.height().max(1.0);
        state.randomness.variates.uniform = (1000.0 * share).round().clamp(1.0, 999.0) / 1000.0;
    };
    let is_held = |event: &PointerEvent| {
        event.target_unchecked_into::<Element>().has_pointer_capture(event.pointer_id())
    };
    let onpointerdown = on(move |state, event: PointerEvent| {
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
        follow(state, &event);
    });
    let onpointermove = move |event: PointerEvent| {
        _ = is_held(&event).then(|| crate::ui::store::update(|state| follow(state, &event)))
    };
    let onpointerup = on(move |state, event: PointerEvent| {
        _ = is_held(&event).then(|| state.randomness.variates.keep())
    });
    let onkeydown = on(|state, event: KeyboardEvent| {
        let lab = &mut state.randomness.variates;
        match &*event.key() {
            "ArrowUp" | "ArrowRight" => lab.uniform = (lab.uniform + 0.02).min(0.999),
            "ArrowDown" | "ArrowLeft" => lab.uniform = (lab.uniform - 0.02).max(0.001),
            "Enter" | " " => lab.keep(),
            _ => return,
        }
        event.prevent_default();
    });
    html! {
        <div
            class="uniform"
            role="slider"
            tabindex="0"
            aria-label="The uniform number"
            aria-orientation="vertical"
            aria-valuemin="0"
            aria-valuemax="1"
            aria-valuenow={number(uniform)}
            {onpointerdown}
            {onpointermove}
            {onpointerup}
            {onkeydown}
        >
            { chart }
        </div>
    }
}
