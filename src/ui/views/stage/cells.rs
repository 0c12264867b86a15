//! The map of a cellular network: its cells, users and calls, and where calls were lost.

use crate::models::cellular::{Cellular, Medium, Registry, User, UserId, Verdict};
use crate::models::format::{count, number};
use crate::ui::browser;
use crate::ui::state::{Selection, State, View};
use crate::ui::store::on;
use crate::ui::views::inspector::interferers;
use crate::ui::widgets::{button, cached, drawing, table};
use std::fmt::Write;
use yew::prelude::*;

/// The picture's units in a cell's radius.
const RADIUS: f64 = 100.0;
/// Past this many cells there is no room for numbers.
const MAX_NUMBERED: usize = 19;

pub fn view(state: &State, model: &Cellular) -> Html {
    let tally = &model.tally;
    let share = |share: Option<f64>| share.map_or("–".to_owned(), number);
    let mut rows = vec![
        ("In progress", count(model.registry.calls().count() as u64)),
        ("Admitted", count(tally.admitted)),
        ("Blocked", count(tally.blocked)),
        ("Dropped", count(tally.dropped)),
        ("Handovers", count(tally.handovers)),
        ("Blocking", share(tally.blocking())),
    ];
    rows.extend(
        model.expected_blocking().ok().map(|blocking| ("Engset's formula", number(blocking))),
    );
    rows.push(("Dropping", share(tally.dropping())));
    let settings = model.settings();
    let minutes = (state.player.position().time.seconds() / settings.day % 1.0 * 1440.0) as u32;
    rows.extend(
        (!settings.profile.is_empty())
            .then(|| ("Time of day", format!("{:02}:{:02}", minutes / 60, minutes % 60))),
    );
    let rows = rows.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
    let onpointerdown = on(|state, event: PointerEvent| {
        let user = browser::number_at(&event, "data-user");
        state.look.selection =
            user.map_or(Selection::Nothing, |user| Selection::User(user as UserId));
    });
    html! {
        <div class="cells">
            <div class="map" {onpointerdown}>
                { drawing(View::Model, "", cached((state.version(), &state.look.selection), picture)) }
            </div>
            <div class="tally" tabindex="0">
                { table(&["Calls", ""], rows, None) }
                if model.settings().has_interference {
                    { button("Show the weakest call", "small", select_weakest) }
                }
                <p
                    class="hint"
                >
                    { "● voice ■ data ◆ video, coloured by channel. " }
                    <span class="lost">{ "× blocked ▽ dropped" }</span>
                    { ". Dropping is a share of the calls that are over." }
                </p>
            </div>
        </div>
    }
}

fn select_weakest(state: &mut State) {
    let weakest = state.player.cellular().and_then(|Cellular { registry, .. }| {
        let qualities = registry.calls().map(|(id, user)| (id, registry.worst_quality(id, user)));
        qualities.min_by(|a, b| a.1.total_cmp(&b.1))
    });
    match weakest {
        Some((id, _)) => state.look.selection = Selection::User(id),
        None => state.notify("Nobody is on a call just now. Press Play first.".to_owned()),
    }
}

fn place((x, y): (f64, f64)) -> (i32, i32) {
    ((x * RADIUS).round() as i32, (y * RADIUS).round() as i32)
}

/// Written as text, since it may have thousands of parts. None of it comes from users.
fn picture(state: &State) -> Html {
    let Some(Cellular { registry, mishaps, .. }) = state.player.cellular() else {
        return Html::default();
    };
    let centres: Vec<(i32, i32)> = registry.map.centres.iter().copied().map(place).collect();
    let span = |axis: fn(&(i32, i32)) -> i32| {
        let least = centres.iter().map(axis).min().unwrap_or(0) - 108;
        (least, centres.iter().map(axis).max().unwrap_or(0) + 108 - least)
    };
    let ((left, width), (top, height)) = (span(|it| it.0), span(|it| it.1));
    let room = state.room(View::Model);
    let scale = (room.0 / f64::from(width)).min(room.1 / f64::from(height));
    // A channel's number needs a mark of 18 pixels, of which a small cell holds too few.
    let is_numbered = centres.len() <= MAX_NUMBERED && scale * RADIUS >= 62.0;
    let size = if is_numbered {
        (f64::from(height) / 48.0).max(9.0 / scale)
    } else {
        (f64::from(height) / 130.0).max(RADIUS / 12.0)
    };
    let mut svg = format!(
        r#"<svg viewBox="{left} {top} {width} {height}" role="img" aria-label="The cells, their users and their calls" font-size="{:.1}">"#,
        1.35 * size
    );
    let hexagons: String = centres
        .iter()
        .map(|(x, y)| format!("M{x} {}l87 50v100l-87 50l-87-50v-100z", y - 100))
        .collect();
    let masts: String = centres.iter().map(|(x, y)| format!("M{x} {}l7 16h-14z", y - 9)).collect();
    let idle = registry.users.iter().filter(|user| user.channels.is_empty());
    let dots = idle.map(|user| place(user.position)).fold(String::new(), |mut dots, (x, y)| {
        let _ = write!(dots, "M{x} {y}h0");
        dots
    });
    let _ = write!(
        svg,
        r#"<path class="hexagons" d="{hexagons}"/><path class="idle" stroke-width="{:.1}" d="{dots}"/><path class="masts" d="{masts}"/>"#,
        0.5 * size
    );
    for ((x, y), cell) in centres.iter().zip(1..).filter(|_| is_numbered) {
        let _ = write!(svg, r#"<text class="cell" x="{x}" y="{}">{cell}</text>"#, y - 78);
    }
    for (age, (position, verdict)) in mishaps.iter().rev().enumerate() {
        let shape =
            if *verdict == Verdict::Dropped { "M-1-.8H1L0 1z" } else { "M-.8-.8L.8.8M.8-.8L-.8.8" };
        let (x, y) = place(*position);
        let _ = write!(
            svg,
            r#"<path class="mishap" transform="translate({x} {y})scale({:.1})" opacity="{:.2}" d="{shape}"/>"#,
            size * if is_numbered { 0.7 } else { 1.3 },
            1.0 - age as f64 / 30.0
        );
    }
    let selected = match state.look.selection {
        Selection::User(id) if (id as usize) < registry.users.len() => Some(id),
        _ => None,
    };
    svg.extend(selected.map(|id| beams(registry, id, size)));
    let shared = selected.map(|id| registry.user(id).channels).filter(|it| !it.is_empty());
    for (id, user) in registry.calls() {
        let is_faint = shared.is_some_and(|channels| channels.0 & user.channels.0 == 0);
        svg += &call(id, user, size, is_faint, is_numbered);
    }
    Html::from_html_unchecked((svg + "</svg>").into())
}

fn call(id: UserId, user: &User, size: f64, is_faint: bool, is_numbered: bool) -> String {
    let ((x, y), channel) = (place(user.position), user.channels.iter().next().unwrap_or(0));
    let shape = match user.medium {
        Medium::Voice => "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
        Medium::Data => "M-.92-.92H.92V.92H-.92z",
        Medium::Video => "M0-1.4L1.4 0L0 1.4L-1.4 0z",
    };
    let label = if is_numbered { format!("<text>{}</text>", channel + 1) } else { String::new() };
    // The golden angle keeps the hues of neighbouring channels far apart.
    format!(
        r#"<g class="call{}" data-user="{id}" transform="translate({x} {y})"><path transform="scale({size:.1})" fill="hsl({}, 62%, 34%)" d="{shape}"/>{label}</g>"#,
        if is_faint { " faint" } else { "" },
        (210 + channel * 137) % 360,
    )
}

/// What reaches the user's base station on its channels. The stronger, the thicker.
fn beams(registry: &Registry, id: UserId, size: f64) -> String {
    let user = registry.user(id);
    let ((x, y), (mast_x, mast_y)) =
        (place(user.position), place(registry.map.centres[user.cell as usize]));
    let mut svg = format!(r#"<circle class="halo" cx="{x}" cy="{y}" r="{:.1}"/>"#, 2.0 * size);
    let others = interferers(registry, id);
    for &(other, _, strength) in &others {
        let ((x, y), weight) =
            (place(registry.user(other).position), (strength / others[0].2).sqrt());
        let _ = write!(
            svg,
            r#"<path class="beam" stroke-width="{:.1}" opacity="{:.2}" d="M{x} {y}L{mast_x} {mast_y}"/>"#,
            0.8 + 2.2 * weight,
            0.35 + 0.65 * weight
        );
    }
    if !user.channels.is_empty() {
        let _ = write!(svg, r#"<path class="carrier" d="M{x} {y}L{mast_x} {mast_y}"/>"#);
    }
    svg
}
