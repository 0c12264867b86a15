//! Measurements, the distributions that fit them, and how well each does.

use super::race::room;
use crate::kernel::Stream;
use crate::models::distribution::Distribution;
use crate::models::format::{number, plural};
use crate::player::randomness::column::Mark;
use crate::player::randomness::fit::{CAVEAT, Fit, Fitting};
use crate::player::randomness::goodness::Test;
use crate::scenario::Scenario;
use crate::ui::actions::randomness;
use crate::ui::state::{State, as_sentence};
use crate::ui::store::on;
use crate::ui::widgets::charts::frame::{Frame, path, span};
use crate::ui::widgets::{
    Tile, button, charts, choice, file_button, hint, pressable, table_head, tile_rows,
};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, HtmlTextAreaElement};
use yew::prelude::*;

/// A longer text would slow the box down, so it is read but not shown.
const MAX_SHOWN_BYTES: usize = 100_000;
const MARKS: [(Option<Mark>, &str); 3] =
    [(None, "as the data show"), (Some(Mark::Point), "a point"), (Some(Mark::Comma), "a comma")];

pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".to_owned() } else { format!("{p:.3}") }
}

pub fn view(state: &State) -> Html {
    let data = &state.randomness.measurements;
    html! {
        <>
            <h2>
                { "Which distribution do my measurements follow?" }
                <small>{ "Paste a column, or drop a file. Nothing is uploaded." }</small>
            </h2>
            if state.course.attempt.is_none() { { input(state) } }
            if data.worker.is_some() {
                <p role="status">{ "Fitting…" }</p>
            } else if let Some(Err(cause)) = &data.fitting {
                <p class="refusal" role="alert">{ as_sentence(cause) }</p>
            } else if let Some(Ok(fitting)) = &data.fitting {
                { results(state, fitting) }
            }
        </>
    }
}

fn input(state: &State) -> Html {
    let data = &state.randomness.measurements;
    let typed = on(|state, event: InputEvent| {
        randomness::take_text(state, event.target_unchecked_into::<HtmlTextAreaElement>().value())
    });
    let pasted = on(|state, event: Event| {
        let text = event
            .dyn_ref::<ClipboardEvent>()
            .and_then(|it| it.clipboard_data()?.get_data("text").ok());
        if let Some(text) = text.filter(|it| it.len() > MAX_SHOWN_BYTES) {
            event.prevent_default();
            randomness::take_text(state, text);
        }
    });
    let current = MARKS.iter().position(|it| it.0 == data.choices.mark).unwrap_or(0);
    let mark = choice(
        "Decimal mark",
        "",
        MARKS.map(|it| it.1.to_owned()).into(),
        current,
        |state, index| {
            state.randomness.measurements.choices.mark = MARKS[index].0;
            randomness::fit(state);
            Ok(())
        },
    );
    let columns = data.fitting.iter().flatten().find(|it| it.columns.len() > 1).map(|fitting| {
        let (places, names): (Vec<usize>, _) = fitting.columns.iter().cloned().unzip();
        choice(
            "Column",
            "",
            names,
            places.iter().position(|&it| it == fitting.column).unwrap_or(0),
            move |state, index| {
                state.randomness.measurements.choices.column = Some(places[index]);
                randomness::fit(state);
                Ok(())
            },
        )
    });
    let is_long = data.text.len() > MAX_SHOWN_BYTES;
    html! {
        <div class="inline-form">
            <textarea
                aria-label="Measurements"
                rows="3"
                spellcheck="false"
                oninput={typed}
                onpaste={pasted}
                value={if is_long { String::new() } else { data.text.clone() }}
                placeholder={if is_long { "Your data are too long to show here." } else { "2.4\n0.9\n3.1" }}
            />
            { file_button("Open a file", false, |files| files.into_iter().for_each(randomness::take_file)) }
            { button("Try made-up data", "small", |state| randomness::take_text(state, made_up())) }
            if !data.text.is_empty() { { mark } }
            { columns }
        </div>
    }
}

fn made_up() -> String {
    let (mut stream, source) = (Stream::new(2, 5), Distribution::Gamma { shape: 2.5, scale: 1.2 });
    (0..200).map(|_| format!("{:.2}\n", source.invert(stream.uniform()))).collect()
}

fn results(state: &State, fitting: &Fitting) -> Html {
    let data = &state.randomness.measurements;
    let (shown, is_usable) = (fitting.fits.get(data.shown), state.course.attempt.is_none());
    let distribution = shown.and_then(Fit::distribution);
    let summary = format!(
        "Mean {}, standard deviation {}.{}",
        number(fitting.mean),
        number(fitting.deviation),
        shown.map(|it| format!(" The curve is {}.", it.text)).unwrap_or_default()
    );
    let histogram = Tile::new(plural(fitting.count as u64, "value"), summary, move |size| {
        charts::histogram("the data", &fitting.bars, None, distribution.as_ref(), size)
    });
    let targets: Vec<String> = randomness::targets(state).into_iter().map(|it| it.0).collect();
    let target = choice(
        "Use it for",
        "",
        targets.clone(),
        data.target.min(targets.len() - 1),
        |state, index| {
            state.randomness.measurements.target = index;
            Ok(())
        },
    );
    let tested = |test: Option<Test>| {
        test.map_or("–".to_owned(), |it| {
            format!(
                "{} (p {}{})",
                number(it.statistic),
                if it.p < 0.001 { "" } else { "= " },
                p_value(it.p)
            )
        })
    };
    let row = |(place, fit): (usize, &Fit)| {
        html! {
            <tr class={classes!((place == data.shown).then_some("chosen"))}>
                <td>
                    { pressable(&fit.text, place == data.shown, on(move |state, _| state.randomness.measurements.shown = place)) }
                </td>
                <td>{ format!("{:.1}", fit.aic) }</td>
                <td>{ tested(fit.ks) }</td>
                <td>{ tested(fit.chi_squared) }</td>
                <td>if is_usable { { use_button(&format!("Use {}", fit.name), &fit.text) } }</td>
            </tr>
        }
    };
    html! {
        <>
            { for fitting.notes.iter().map(|note| hint(note)) }
            { tile_rows((room().0, room().1 - if state.course.attempt.is_some() { 0.0 } else { 110.0 }), [histogram].into_iter().chain(shown.map(quantiles)).collect()) }
            if is_usable {
                <div class="inline-form">
                    { target }
                    { use_button("Use the data themselves", &fitting.own) }
                    { unit(state, fitting) }
                </div>
            }
            <div
                class="scrolls"
            >
                <table class="facts fits">
                    { table_head(&["Most likely fit, the best first", "AIC (smaller is better)", "Kolmogorov-Smirnov", "Chi-squared", ""]) }
                    <tbody>{ for fitting.fits.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
            { hint(&format!("A small p speaks against a fit. {CAVEAT}")) }
        </>
    }
}

/// A station takes the numbers to be in its model's unit.
fn unit(state: &State, fitting: &Fitting) -> Html {
    let own = state
        .scenario()
        .queues()
        .filter(|_| state.randomness.measurements.target + 1 < randomness::targets(state).len());
    let own = own
        .cloned()
        .or(Scenario::empty_queues().queues().cloned())
        .unwrap_or_default()
        .clock_unit();
    let Some(factor) = fitting.unit.map(|it| it / own.seconds).filter(|it| (it - 1.0).abs() > 1e-9)
    else {
        return hint(&format!("The model will take them to be in {}.", own.name));
    };
    let convert = button(&format!("Convert them to {}", own.name), "small primary", move |state| {
        let choices = &mut state.randomness.measurements.choices;
        choices.factor = Some(factor * choices.factor.unwrap_or(1.0));
        randomness::fit(state);
    });
    html! {
        <>
            <b class="warn">{ format!("The model counts in {}, and these do not.", own.name) }</b>
            { convert }
        </>
    }
}

fn use_button(label: &str, text: &str) -> Html {
    let text = text.to_owned();
    button(label, "small", move |state| {
        let outcome = randomness::put_to_use(state, &text);
        state.report(outcome);
    })
}

fn quantiles(fit: &Fit) -> Tile<'_> {
    Tile::new(
        "Q-Q plot",
        "The data's quantiles, up, against the fit's, across. A good fit keeps to the line.",
        move |size| {
            let range = span(fit.quantiles.iter().flat_map(|it| [it.0, it.1]));
            let frame = Frame::new(size, range, range, (5, 1));
            let diagonal = frame.line([range.0, range.1].into_iter().map(|it| (it, it)));
            frame.around(
                "Q-Q plot".to_owned(),
                html! {
                    <>
                        { path("guide", diagonal) }
                        { path("dots small", frame.dots(fit.quantiles.iter().copied())) }
                        { frame.ticks() }
                    </>
                },
            )
        },
    )
}
