//! A field for a distribution, with its picture as it is typed.

use crate::models::format::{general, number};
use crate::models::queueing::Times;
use crate::scenario::Draws;
use crate::ui::state::State;
use crate::ui::widgets::{charts, choice, field, hint, optional};
use std::rc::Rc;
use yew::prelude::*;

/// Each way to write one, with its parameters as multiples of the mean. `k` stays as it is.
const KINDS: [(&str, &str, &[f64]); 13] = [
    ("exponential(mean)", "exponential(#)", &[1.0]),
    ("always the same", "#", &[1.0]),
    ("uniform(a, b)", "uniform(#, #)", &[0.5, 1.5]),
    ("triangular(low, mode, high)", "triangular(#, #, #)", &[0.4, 0.8, 1.8]),
    ("normal(mean, deviation)", "normal(#, #)", &[1.0, 0.25]),
    ("lognormal(mean, deviation)", "lognormal(#, #)", &[1.0, 0.5]),
    ("erlang(k, mean)", "erlang(2, #)", &[1.0]),
    ("gamma(shape, scale)", "gamma(2, #)", &[0.5]),
    ("weibull(shape, scale)", "weibull(2, #)", &[1.128]),
    ("integer(a, b)", "integer(1, 6)", &[]),
    ("poisson(mean)", "poisson(#)", &[1.0]),
    ("table(value: probability, …)", "table(#: 0.25, #: 0.5, #: 0.25)", &[0.5, 1.0, 1.5]),
    ("listed(first, second, …)", "listed(#, #, #)", &[1.0, 1.5, 0.5]),
];

/// An empty field gives `None`.
pub fn distribution(
    label: &str,
    current: Option<&Draws>,
    set: impl Fn(&mut State, Option<Draws>) -> Result<(), String> + 'static,
) -> Html {
    let (text, set) = (current.map(ToString::to_string).unwrap_or_default(), Rc::new(set));
    let mean = current.map(|it| it.times().mean()).filter(|&it| it > 0.0).unwrap_or(4.0);
    let name = text.split_once('(').map_or("always", |it| it.0.trim());
    let place = KINDS.iter().position(|kind| kind.0.starts_with(name));
    let kinds = KINDS
        .iter()
        .map(|kind| kind.0)
        .chain(place.is_none().then_some(name))
        .map(str::to_owned)
        .collect();
    let pick = {
        let set = set.clone();
        move |state: &mut State, kind: usize| {
            let Some((_, form, factors)) = KINDS.get(kind) else { return Ok(()) };
            let text = factors.iter().fold(form.to_string(), |text, factor| {
                text.replacen('#', &general(mean * factor, 3), 1)
            });
            set(state, Some(text.parse()?))
        }
    };
    let kinds = current.map(|_| {
        choice(
            &format!("Kind of {}", label.to_lowercase()),
            "bare",
            kinds,
            place.unwrap_or(KINDS.len()),
            pick,
        )
    });
    let typed = field(label, &text, move |state, text| set(state, optional(text, str::parse)?));
    html! {
        <>
            { typed.class("wide").placeholder("none, or such as uniform(5, 10)").preview(preview).show() }
            { kinds }
        </>
    }
}

fn preview(text: String) -> Html {
    let Some(draws) = text.parse::<Draws>().ok().filter(|it| it.fault().is_none()) else {
        return Html::default();
    };
    let (times, (mean, variance)) = (draws.times(), draws.times().moments());
    let negative = if let Times::Random(it) = times {
        Some(it.negative_share()).filter(|&it| it > 1e-9)
    } else {
        None
    };
    let redrawn = negative.map(|share| {
        format!(" A negative draw, {}% of them, is drawn again.", general(100.0 * share, 2))
    });
    html! {
        <div class="preview">
            { charts::outline(times, (250.0, 58.0)) }
            { hint(&format!("Mean {}, standard deviation {}.{}", number(mean), number(variance.max(0.0).sqrt()), redrawn.unwrap_or_default())) }
        </div>
    }
}
