//! The cellular network's settings, and one user's call.

use super::panel::Panel;
use crate::models::cellular::map::decibels;
use crate::models::cellular::{Cellular, Registry, User, UserId};
use crate::player::channel_words;
use crate::ui::state::{Selection, State};
use crate::ui::widgets::{Settings, cached, hint, table_head, text_button};
use yew::prelude::*;

const MAX_LISTED: usize = 8;

pub fn settings(state: &State) -> Option<Panel> {
    state.scenario().cellular()?;
    Some(("The network".to_owned(), cached(state.edition, form)))
}

fn form(state: &State) -> Html {
    let Some(spec) = state.scenario().cellular() else { return Html::default() };
    let settings = Settings::of("cellular", spec);
    html! {
        <>
            { settings.show(&[("Cells", "cells"), ("Users in each", "users"), ("Channels", "channels")]) }
            <h3>{ "Calls" }</h3>
            { settings.show(&[("Mean idle time", "idle"), ("Mean call time", "holding"), ("Daily profile", "profile")]) }
            if !spec.profile.is_empty() { { settings.show(&[("Length of a day", "day")]) } }
            { settings.show(&[("Share of data", "dataShare")]) }
            if spec.data_share > 0.0 {
                { settings.show(&[("Bytes to send", "dataBytes"), ("Channel's rate", "channelRate")]) }
            }
            { settings.show(&[("Share of video", "videoShare")]) }
            if spec.video_share > 0.0 {
                { settings.show(&[("Video channels", "videoChannels")]) }
            }
            <h3>{ "Radio" }</h3>
            { settings.show(&[("Interference", "interference")]) }
            if spec.interference {
                { settings.show(&[
                    ("Threshold, dB", "threshold"), ("Loss exponent", "exponent"), ("Shadowing, dB", "shadowing"),
                    ("Edge signal, dB", "edgeSignal"), ("Check every", "checkEvery"),
                ]) }
                { settings.choose("Channel given", "assignment", &[("the quietest", "best"), ("the first usable", "first")]) }
            }
            { settings.show(&[("Movement", "movement")]) }
            if spec.movement {
                { settings.show(&[("Move every", "moveEvery"), ("Step, cell radii", "step")]) }
            }
        </>
    }
}

/// Who else is on the call's channels, strongest first: the user, the channel, and the strength.
pub fn interferers(registry: &Registry, id: UserId) -> Vec<(UserId, u32, f64)> {
    let user = registry.user(id);
    let on_channel = |channel| {
        registry.others(id, channel).map(move |(other, it)| (other, channel, it.gain(user.cell)))
    };
    let mut all: Vec<_> =
        user.channels.iter().flat_map(on_channel).filter(|it| it.2 > 0.0).collect();
    all.sort_by(|a, b| b.2.total_cmp(&a.2));
    all
}

pub fn call(model: &Cellular, id: UserId) -> Option<Panel> {
    let user = model.registry.users.get(id as usize)?;
    let cell = user.cell + 1;
    let body = html! {
        if user.channels.is_empty() {
            <p>{ format!("Idle, in cell {cell}.") }</p>
        } else {
            <p>
                { format!("A {} call in cell {cell}, on {}.", user.medium.name(), channel_words(user.channels)) }
            </p>
            if user.gains.is_some() {
                { radio(&model.registry, id, user) }
            } else {
                { hint("Interference is off, so nobody disturbs it.") }
            }
        }
    };
    Some((format!("User {}", id + 1), body))
}

fn radio(registry: &Registry, id: UserId, user: &User) -> Html {
    let (quality, threshold) = (registry.worst_quality(id, user), registry.settings.threshold);
    let relative = |strength: f64| format!("{:.1} dB", decibels(strength / user.gain(user.cell)));
    let others = interferers(registry, id);
    let row = |&(other, channel, strength): &(UserId, u32, f64)| {
        let select = move |state: &mut State| state.look.selection = Selection::User(other);
        html! {
            <tr>
                <td>{ text_button(&format!("User {}", other + 1), select) }</td>
                <td>{ registry.user(other).cell + 1 }</td>
                <td>{ channel + 1 }</td>
                <td>{ relative(strength) }</td>
            </tr>
        }
    };
    let against_threshold = format!(
        ", {} the threshold of {:.0} dB.",
        if quality < threshold { "under" } else { "over" },
        decibels(threshold)
    );
    html! {
        <>
            <p>
                { "Carrier to noise plus interference: " }
                <b>{ format!("{:.1} dB", decibels(quality)) }</b>
                { against_threshold }
            </p>
            <table class="facts">
                { table_head(&["Interferer", "Cell", "Channel", "Strength"]) }
                <tbody>
                    { for others.iter().take(MAX_LISTED).map(row) }
                    <tr>
                        <td>{ "Noise" }</td>
                        <td />
                        <td />
                        <td>{ relative(registry.settings.noise) }</td>
                    </tr>
                </tbody>
            </table>
            if others.len() > MAX_LISTED {
                { hint(&format!("And {} weaker ones.", others.len() - MAX_LISTED)) }
            }
            { hint("Strengths are as this call's base station hears them, against the call itself.") }
        </>
    }
}
