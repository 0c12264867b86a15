//! A lesson's screen: the card, beside only the views that it needs.

use super::{board, card};
use crate::player::lessons::{Attempt, Shown};
use crate::ui::state::{Area, Panel, Screen, State, View};
use crate::ui::views::{lab, narration, panes, transport};
use crate::ui::widgets::gauge;
use yew::prelude::*;

pub fn view(state: &State, attempt: &Attempt) -> Html {
    let is_wide = state.layout.screen() == Screen::Wide;
    let board = attempt.question.as_ref().and_then(|it| board::view(state, attempt, it));
    let is_lab = attempt.views.contains(&Shown::Lab);
    // An experiment's runs are not the one that Step moves.
    let has_run = !is_lab && attempt.views != [Shown::View(View::Experiment)];
    let (views, controls) = (
        if is_lab { bench(state) } else { views(state, attempt) },
        has_run.then(|| transport::for_lesson(state)),
    );
    let has_news = is_wide || !attempt.holds_the_run() || state.player.position().events > 0;
    let told = (has_run && has_news).then(|| narration::view(state));
    // Events go by their numbers only where the set is on show, and it must not mark the answer.
    let is_numbered = attempt.views.contains(&Shown::View(View::Events)) || attempt.card().slow;
    let class = classes!(
        "lesson",
        (!is_numbered).then_some("unnumbered"),
        attempt.holds_the_run().then_some("asking")
    );
    if !is_wide {
        return html! {
            <main {class}>
                <section class="card wording" aria-label="Lesson">
                    { card::words(state, attempt) }
                    if attempt.turn() == (0, 0) && !attempt.views.is_empty() {
                        { card::prompt(attempt) }
                    }
                </section>
                { views }
                { told }
                <section class="card wording" aria-label="Your turn">
                    { card::turn(state, attempt, board, !card::opens_with_doing(attempt)) }
                    { card::ways_on(attempt) }
                </section>
                { controls }
            </main>
        };
    }
    html! {
        <main {class}>
            <section class="card" aria-label="Lesson">
                <div class="wording">
                    { card::words(state, attempt) }
                    { card::turn(state, attempt, None, true) }
                </div>
                { card::ways_on(attempt) }
            </section>
            <div class="down">{ controls }{ views }{ board }{ told }</div>
        </main>
    }
}

fn views(state: &State, attempt: &Attempt) -> Html {
    let arrangement = state.layout.current();
    let pane = |panel| arrangement.view_in(panel).map(|view| panes::plain(state, panel, view));
    // These are wide rather than high.
    let is_beneath = |view| {
        matches!(
            view,
            View::Steps
                | View::Customers
                | View::Results
                | View::Structure
                | View::Routes
                | View::Plots
                | View::Lag
                | View::Experiment
        )
    };
    let is_column = arrangement.side.is_some_and(is_beneath)
        && arrangement.main != View::Code
        && arrangement.bottom.is_none();
    html! {
        if !attempt.views.is_empty() {
            <div class={classes!("lesson-views", is_column.then_some("column"))}>
                { pane(Panel::Main) }
                if arrangement.side.is_some() {
                    <div class="others">{ pane(Panel::Side) }{ pane(Panel::Bottom) }</div>
                }
            </div>
        }
    }
}

fn bench(state: &State) -> Html {
    html! {
        <section class="card bench" aria-label="Randomness lab">
            { gauge(Area::Panel(Panel::Main)) }
            <div class="randomness" tabindex="0">{ lab::bench(state) }</div>
        </section>
    }
}
