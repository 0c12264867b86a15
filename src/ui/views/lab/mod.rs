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

pub fn view(state: &State) -> Html {
    if let Some(bench) = state.randomness.bench {
        let content = match bench {
            Bench::Generators => generators::view(state),
            Bench::Variates => variates::view(state),
            Bench::Fitting => fitting::view(state),
        };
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
