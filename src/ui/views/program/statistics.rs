//! Each series that a program has observed, with its histogram.

use crate::models::format::{number, plural};
use crate::program::{Series, shortened};
use crate::ui::state::{Point, State, View};
use crate::ui::widgets::{charts, drawing, empty, hint, rem, scrolling};
use yew::prelude::*;

const MAX_SHOWN: usize = 24;
/// Of one histogram, and of the words above it.
const LEAST: Point = (300.0, 110.0);
const WORDS: f64 = 72.0;

pub fn view(state: &State) -> Html {
    let Some(program) = state.player.program() else { return Html::default() };
    let (all, outline, room) =
        (&program.world.series, program.outline(), state.room(View::Statistics));
    if all.is_empty() {
        return empty(match outline.series.is_empty() && !outline.has_computed_series {
            true => {
                "The code observes nothing. Add a call such as observe(\"wait\", 2.5), and its values are summed up here."
            }
            false => "Nothing has been observed yet. Step or play.",
        });
    }
    let count = all.len().min(MAX_SHOWN);
    let columns = ((room.0 / LEAST.0) as usize).clamp(1, count);
    let width = ((room.0 - 18.0) / columns as f64).floor();
    let size = (
        width - 12.0,
        (room.1 / count.div_ceil(columns) as f64 - WORDS)
            .clamp(LEAST.1, width.max(LEAST.1))
            .floor(),
    );
    let content = html! {
        <>
            { for all.iter().take(MAX_SHOWN).map(|series| one(series, size)) }
            if all.len() > MAX_SHOWN {
                { hint("Only the first 24 series are shown. The command line gives them all.") }
            }
        </>
    };
    drawing(View::Statistics, "", scrolling("The observations", "series", content))
}

fn one(Series { name, tally, histogram }: &Series, size: Point) -> Html {
    let [mean, deviation, min, max] = [tally.mean(), tally.deviation(), tally.min(), tally.max()]
        .map(|it| it.map_or("–".to_owned(), number));
    let (name, bars) = (shortened(name, 60), histogram.bars((size.0 / 14.0) as usize));
    html! {
        <section style={format!("width:{}", rem(size.0))}>
            <p>
                <b>{ &name }</b>
                { ": mean " }
                <b>{ mean }</b>
                { " of " }
                { plural(tally.count, "observation") }
            </p>
            { hint(&format!("Deviation {deviation}, from {min} to {max}. The dashed line is the mean.")) }
            { charts::histogram(&name, &bars, tally.mean(), size) }
        </section>
    }
}
