//! Each series that a program has observed, with its histogram.

use crate::models::format::{number, plural};
use crate::program::{Series, shortened};
use crate::ui::state::{State, View};
use crate::ui::widgets::{Tile, charts, empty, tiles};
use yew::prelude::*;

const MAX_SHOWN: usize = 24;

pub fn view(state: &State) -> Html {
    let Some(program) = state.player.program() else { return Html::default() };
    let (all, outline) = (&program.world.series, program.outline());
    if all.is_empty() {
        return empty(match outline.series.is_empty() && !outline.has_computed_series {
            true => {
                "The code observes nothing. Add a call such as observe(\"wait\", 2.5), and its values are summed up here."
            }
            false => "Nothing has been observed yet. Step or play.",
        });
    }
    let more = (all.len() > MAX_SHOWN).then(|| {
        Tile::new("There are more.", "The command line gives them all.", |_| Html::default())
    });
    tiles(
        View::Statistics,
        state.room(View::Statistics),
        all.iter().take(MAX_SHOWN).map(tile).chain(more).collect(),
    )
}

fn tile(Series { name, tally, histogram }: &Series) -> Tile<'_> {
    let [mean, deviation, min, max] = [tally.mean(), tally.deviation(), tally.min(), tally.max()]
        .map(|it| it.map_or("–".to_owned(), number));
    let name = shortened(name, 60);
    let note = format!(
        "{}, from {min} to {max}, with deviation {deviation}. The dashed line is the mean.",
        plural(tally.count, "observation")
    );
    Tile::new(format!("{name}: mean {mean}"), note, move |size| {
        charts::histogram(
            &name,
            &histogram.bars((size.0 / 14.0) as usize),
            tally.mean(),
            None,
            size,
        )
    })
}
