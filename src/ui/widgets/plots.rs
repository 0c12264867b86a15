//! Plots that fill their room, with buttons to save them.

use super::gauge::rem;
use crate::player::view::{plots::Plot, svg};
use crate::ui::actions::picture::{self, Format};
use crate::ui::state::{Point, State};
use crate::ui::store::on;
use std::rc::Rc;
use yew::prelude::*;

const LEAST: Point = (310.0, 135.0);
const GAP: f64 = 8.0;

/// In as many columns as give each the best shape. If they cannot all fit, they scroll.
pub fn plots(plots: &[Plot], (width, height): Point) -> Html {
    let size_in = |columns: usize| {
        let share = |room: f64, parts: usize| (room + GAP) / parts as f64 - GAP;
        (share(width - 2.0, columns), share(height - 2.0, plots.len().div_ceil(columns)))
    };
    let merit = |size: &Point| (size.0 / LEAST.0).min(size.1 / LEAST.1);
    let sizes = (2..=plots.len()).map(size_in).filter(|size| size.0 >= LEAST.0).chain([size_in(1)]);
    let size = sizes.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(LEAST);
    // A long legend takes rows of its own.
    let most_lines = plots.iter().map(|plot| plot.lines.len().min(12)).max().unwrap_or(0);
    let least = LEAST.1 + 18.0 * (95.0 * most_lines as f64 / size.0).floor();
    let scrollbar = if size.1 < least { 18.0 } else { 0.0 };
    let (width, height) = (size.0 - scrollbar, size.1.clamp(least, size.0.max(least)));
    // In a large panel the words grow too.
    let zoom = (merit(&size) / 2.0).clamp(1.0, 1.5);
    let picture = |plot| {
        let drawn =
            svg::draw(std::slice::from_ref(plot), (width / zoom).floor(), (height / zoom).floor());
        // The picture escapes all text that users can choose.
        html! {
            <div style={format!("width:{}", rem(width))}>
                { Html::from_html_unchecked(drawn.into()) }
            </div>
        }
    };
    html! {
        <div class="plots" tabindex={(scrollbar > 0.0).then_some("0")}>
            { for plots.iter().map(picture) }
        </div>
    }
}

/// `make` is called only when a button is pressed.
pub fn save_buttons(make: impl Fn(&State) -> Vec<Plot> + 'static) -> Html {
    let make = Rc::new(make);
    let save = |(label, format): (&str, Format)| {
        let make = make.clone();
        let onclick = on(move |state, _| {
            let plots = make(state);
            picture::save(
                state,
                svg::draw(&plots, 640.0, 380.0),
                (640.0 * plots.len() as f64, 380.0),
                format,
            );
        });
        html! { <button type="button" class="small quiet" {onclick}>{ label }</button> }
    };
    [("SVG", Format::Svg), ("PNG", Format::Png)].into_iter().map(save).collect()
}
