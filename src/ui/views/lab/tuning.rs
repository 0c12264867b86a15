//! A fixed calendar whose shape is set by hand, to feel too wide and too narrow.

use crate::models::format::{count, duration, number};
use crate::player::lab::{MAX_BUCKETS, Setup, TUNING_SIZE};
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::hint;
use web_sys::HtmlInputElement;
use yew::prelude::*;

const WIDTHS: [f64; 17] = [
    1e-5, 2e-5, 4e-5, 1e-4, 2e-4, 4e-4, 0.001, 0.002, 0.004, 0.01, 0.02, 0.04, 0.1, 0.2, 0.4, 1.0,
    2.0,
];

fn slider(
    name: &'static str,
    value: String,
    notch: usize,
    last: usize,
    set: fn(&mut Setup, usize),
) -> Html {
    let oninput = on(move |state, event: InputEvent| {
        let notch = event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize;
        state.lab.change(|setup| set(setup, notch));
    });
    html! {
        <div class="field wide">
            <label>
                <span>{ name }{ ": " }<b>{ value }</b></span>
                <input
                    type="range"
                    aria-label={name}
                    min="0"
                    max={last.to_string()}
                    value={notch.to_string()}
                    {oninput}
                />
            </label>
        </div>
    }
}

pub fn view(state: &State) -> Html {
    let setup = &state.lab.setup;
    let tuning = setup.tuning();
    let (walk, scan) = (tuning.comparisons_per_insertion, tuning.looks_per_removal);
    let (class, verdict) = match () {
        () if scan > 4.0 && scan > walk => {
            ("warn", "Too narrow: a removal passes many days with nothing due.")
        }
        () if walk > 4.0 && (setup.buckets as usize) < TUNING_SIZE / 4 => {
            ("warn", "Too few buckets: each is a long list to walk.")
        }
        () if walk > 4.0 => (
            "warn",
            "Too wide: the events crowd into a few buckets, and an insertion walks past many.",
        ),
        () => ("good", "About right: both kinds of operation are cheap."),
    };
    let tallest = tuning.occupancy.iter().copied().max().unwrap_or(0);
    let bars: String = tuning
        .occupancy
        .iter()
        .enumerate()
        .filter(|(_, events)| **events > 0)
        .map(|(bucket, events)| format!("M{bucket} {tallest}v-{events}h1v{events}z"))
        .collect();
    let tenths = |cost: f64| number((cost * 10.0).round() / 10.0);
    let buckets_slider = slider(
        "Buckets",
        count(setup.buckets.into()),
        setup.buckets.ilog2() as usize,
        MAX_BUCKETS.ilog2() as usize,
        |setup, notch| setup.buckets = 1 << notch,
    );
    let width_slider = slider(
        "Width",
        duration(setup.width),
        WIDTHS.partition_point(|&width| width < setup.width),
        WIDTHS.len() - 1,
        |setup, notch| setup.width = WIDTHS[notch],
    );
    html! {
        <>
            <h2>
                { "Tune a calendar by hand" }
                <small>
                    { format!("The hold model with {TUNING_SIZE} pending events and {} increments.", setup.increment.name()) }
                </small>
            </h2>
            <div class="beside">
                <div class="pacing">
                    { buckets_slider }
                    { width_slider }
                    <p>
                        { "Comparisons per insertion: " }
                        <b>{ tenths(walk) }</b>
                        <br />
                        { "Buckets looked at per removal: " }
                        <b>{ tenths(scan) }</b>
                    </p>
                    <p role="status"><b {class}>{ verdict }</b></p>
                </div>
                <div class="histogram">
                    <svg
                        viewBox={format!("0 0 {} {}", setup.buckets, tallest.max(1))}
                        preserveAspectRatio="none"
                        role="img"
                        aria-label="Events in each bucket"
                    >
                        <path d={bars} />
                    </svg>
                    { hint(&format!("Events in each bucket, from today's round the year. The fullest holds {tallest}. The race's fixed calendar has this shape too.")) }
                </div>
            </div>
        </>
    }
}
