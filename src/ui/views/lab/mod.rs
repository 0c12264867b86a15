//! The two labs: why a calendar queue, by experiment; and randomness.

mod fitting;
mod generators;
mod race;
mod tuning;
mod variates;

use crate::ui::state::{State, randomness::Bench};
use crate::ui::widgets::{cached, segments};
use yew::prelude::*;

const BENCHES: [(Bench, &str); 3] =
    [(Bench::Generators, "Generators"), (Bench::Variates, "Variates"), (Bench::Fitting, "Fitting")];

/// What the randomness lab has on show.
pub fn bench(state: &State) -> Html {
    match state.randomness.bench {
        Some(Bench::Generators) | None => generators::view(state),
        Some(Bench::Variates) => variates::view(state),
        Some(Bench::Fitting) => fitting::view(state),
    }
}

pub fn view(state: &State) -> Html {
    let content = state.randomness.bench.map(|it| (it, bench(state)));
    if let Some((bench, content)) = content {
        return html! {
            <main class="lab randomness">
                { segments("Randomness lab", &BENCHES, bench, |state, bench| state.randomness.bench = Some(bench)) }
                <section class="card">{ content }</section>
            </main>
        };
    }
    html! {
        <main class="lab">
            <section class="card">{ race::view(state) }</section>
            <section class="card">{ cached(state.lab.edition, tuning::view) }</section>
        </main>
    }
}
