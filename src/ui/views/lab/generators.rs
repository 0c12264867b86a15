//! A congruential generator with constants of one's own: its period, its pairs and triples, and tests.

use super::race::room;
use crate::models::format::{count, number};
use crate::player::randomness::generator::{Congruential, PRESETS, uniforms};
use crate::player::randomness::goodness::{Test, evenness, kolmogorov_smirnov, runs};
use crate::ui::state::{Point, State};
use crate::ui::store::on;
use crate::ui::widgets::charts::frame::{Frame, path};
use crate::ui::widgets::{Tile, cached, choice, field, hint, table, tile_rows};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const PLOTTED: usize = 3000;
const SIZES: [usize; 4] = [100, 1000, 10_000, 100_000];

pub fn view(state: &State) -> Html {
    let lab = &state.randomness;
    let current = PRESETS.iter().position(|it| it.1 == lab.generator);
    // A lesson comes to generators before it has taught what a test is.
    let has_tests = state.course.attempt.is_none();
    let names = PRESETS
        .iter()
        .map(|it| it.0)
        .chain(current.is_none().then_some("Your own"))
        .map(str::to_owned)
        .collect();
    let preset =
        choice("Generator", "", names, current.unwrap_or(PRESETS.len()), |state, index| {
            PRESETS.get(index).inspect(|it| state.randomness.generator = it.1);
            Ok(())
        });
    let size = choice(
        "Numbers tested",
        "",
        SIZES.map(|it| count(it as u64)).into(),
        SIZES.partition_point(|&it| it < lab.tested),
        |state, index| {
            state.randomness.tested = SIZES[index];
            Ok(())
        },
    );
    let turn = on(|state, event: InputEvent| {
        state.randomness.turn =
            event.target_unchecked_into::<HtmlInputElement>().value_as_number() as u32
    });
    html! {
        <>
            <h2>
                { "Where do random numbers come from?" }
                <small>{ "From a rule. A good one hides its pattern." }</small>
            </h2>
            <div class="inline-form">{ preset }{ lab.generator.map(constants) }</div>
            { cached(lab.generator, rule) }
            { cached((lab.generator, lab.turn, room().0 as u32), pictures) }
            <div class="inline-form">
                <div class="field">
                    <label>
                        <span>{ format!("Turn the cube: {}°", lab.turn) }</span>
                        <input
                            type="range"
                            aria-label="Turn the cube"
                            min="0"
                            max="180"
                            value={lab.turn.to_string()}
                            oninput={turn}
                        />
                    </label>
                </div>
                { has_tests.then_some(size) }
            </div>
            if has_tests { { cached((lab.generator, lab.tested), tests) } }
        </>
    }
}

fn constants(current: Congruential) -> Html {
    let constant = |label, part: fn(&mut Congruential) -> &mut u64| {
        let commit = move |state: &mut State, text: &str| {
            let mut changed = current;
            *part(&mut changed) =
                whole(text).ok_or("write a whole number, such as 65539 or 2^31 - 1")?;
            changed.check().map(|it| state.randomness.generator = Some(it))
        };
        field(label, *part(&mut { current }), commit).class("long").show()
    };
    html! {
        <>
            { constant("Multiplier a", |it| &mut it.multiplier) }
            { constant("Increment c", |it| &mut it.increment) }
            { constant("Modulus m", |it| &mut it.modulus) }
            { constant("Seed", |it| &mut it.seed) }
        </>
    }
}

/// Books write them as `2^31 - 1` and `2,147,483,647`.
fn whole(text: &str) -> Option<u64> {
    let text = text.replace([' ', ','], "").replace("**", "^").replace('−', "-");
    match (text.rsplit_once('-'), text.rsplit_once('+'), text.split_once('^')) {
        _ if text.len() > 40 => None,
        (Some((a, b)), ..) => whole(a)?.checked_sub(whole(b)?),
        (_, Some((a, b)), _) => whole(a)?.checked_add(whole(b)?),
        (.., Some((base, power))) => whole(base)?.checked_pow(power.parse().ok()?),
        _ => text.parse().ok(),
    }
}

fn rule(state: &State) -> Html {
    let Some(it) = state.randomness.generator else {
        return html! {
            <p>
                { "Two recurrences, each on its own last three values, are combined. The " }
                <b>{ "period is about 3 × 10⁵⁷" }</b>
                { "." }
            </p>
        };
    };
    let (period, first) =
        (it.period(), it.states().take(8).map(|it| it.to_string()).collect::<Vec<_>>().join(", "));
    let verdict = match it.modulus - period {
        0 if state.course.attempt.is_some() => "for these constants".to_owned(),
        0 => "all that this modulus allows".to_owned(),
        1 if it.increment == 0 => "all that it can be without an increment".to_owned(),
        _ => format!("of a possible {}", count(it.modulus)),
    };
    html! {
        <p>
            <code>{ "x ← (a × x + c) mod m" }</code>
            { format!(" gives {first}, … and each uniform number is x ÷ m. The ") }
            <b>{ format!("period is {}", count(period)) }</b>
            { format!(", {verdict}. After that it repeats.") }
        </p>
    }
}

fn pictures(state: &State) -> Html {
    let (numbers, lab) = (&uniforms(state.randomness.generator, PLOTTED + 2), &state.randomness);
    let square = |size: Point| (size.0.min(size.1 + 20.0), size.1);
    let pairs =
        Tile::new(
            "Pairs",
            "Each number against the next. They should fill the square evenly.",
            move |size| {
                let frame = Frame::new(square(size), (0.0, 1.0), (0.0, 1.0), (3, 1));
                frame.around("Pairs".to_owned(), html! {
                    <>
                        { path("specks", frame.dots(numbers.windows(2).map(|it| (it[0], it[1])))) }
                        { frame.ticks() }
                    </>
                })
            },
        );
    let note = if lab.generator == PRESETS[1].1 {
        "Three in a row, in a cube. Turn it to 56°."
    } else {
        "Three in a row, in a cube. Turn it, and look for a pattern."
    };
    let (sine, cosine) = pxfm::f_sincos(f64::from(lab.turn).to_radians());
    // Seen from a little above, except near the angle at which RANDU's planes are edge on.
    let tilt = 0.2 * ((f64::from(lab.turn) - 56.0).abs() / 25.0).min(1.0);
    let project = move |[x, y, z]: [f64; 3]| {
        (
            (x - 0.5) * sine - (y - 0.5) * cosine,
            z - 0.5 + tilt * ((x - 0.5) * cosine + (y - 0.5) * sine),
        )
    };
    let triples = Tile::new("Triples", note, move |size| {
        let frame = Frame::new(square(size), (-0.72, 0.72), (-0.66, 0.66), (0, 0));
        let corner = |bits: u8| project([1, 2, 4].map(|bit| f64::from(bits & bit != 0)));
        let edges = (0..8).flat_map(|from| {
            [1, 2, 4].map(|bit| frame.line([from, from | bit].into_iter().map(corner)))
        });
        let content = html! {
            <>
                { path("axis", edges.collect()) }
                { path("specks", frame.dots(numbers.windows(3).map(|it| project([it[0], it[1], it[2]])))) }
            </>
        };
        html! { <div class="cube">{ frame.around("Triples".to_owned(), content) }</div> }
    });
    tile_rows((room().0, room().1 + 10.0), vec![pairs, triples])
}

fn tests(state: &State) -> Html {
    let numbers = uniforms(state.randomness.generator, state.randomness.tested);
    let mut rising = numbers.clone();
    rising.sort_by(f64::total_cmp);
    let side = ((libm::cbrt(numbers.len() as f64 / 15.0)) as usize).max(2);
    let all = [
        ("Chi-squared", "Do 10 equal bins fill evenly?".to_owned(), evenness(&numbers, 1, 10, 0)),
        (
            "Kolmogorov-Smirnov",
            "How far does their cumulative share stray?".to_owned(),
            Some(kolmogorov_smirnov(&rising)),
        ),
        (
            "Runs up and down",
            "Do they turn as often as they should?".to_owned(),
            Some(runs(&numbers)),
        ),
        (
            "Chi-squared on triples",
            format!("Do the {} cells of a cube fill evenly?", count(side.pow(3) as u64)),
            evenness(&numbers, 3, side, 0),
        ),
    ];
    let row = |(name, question, test): (&str, String, Option<Test>)| {
        let Test { statistic, p, .. } = test?;
        let verdict = match p {
            ..0.05 => "fails at 5%",
            0.999.. if name != "Runs up and down" => "too even to be true",
            _ => "passes",
        };
        Some(vec![
            name.to_owned(),
            question,
            number(statistic),
            super::fitting::p_value(p),
            verdict.to_owned(),
        ])
    };
    html! {
        <div class="scrolls" tabindex="0" role="group" aria-label="Tests">
            { table(&["Test", "It asks", "Statistic", "p-value", "Verdict"], all.into_iter().filter_map(row).collect(), None) }
            { hint("Even a perfect generator fails one test in twenty, and passing proves nothing.") }
        </div>
    }
}
