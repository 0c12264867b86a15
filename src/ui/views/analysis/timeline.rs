//! The at-events that a network starts with.

use crate::scenario::units::{Seconds, parse_number};
use crate::scenario::{ActionKind, NetworkSpec, TimelineEntry};
use crate::ui::state::State;
use crate::ui::widgets::{button, choice, field, hint, icon};
use yew::prelude::*;

const MAX_ENTRIES: usize = 60;
const MAX_SUBJECTS: usize = 300;
const VERBS: [&str; 9] = [
    "note",
    "start",
    "stop",
    "fail link",
    "mend link",
    "fail node",
    "mend node",
    "set cost",
    "ping",
];

fn verb_of(action: &ActionKind) -> usize {
    match action {
        ActionKind::Start(_) => 1,
        ActionKind::Stop(_) => 2,
        ActionKind::FailLink(_) => 3,
        ActionKind::RestoreLink(_) => 4,
        ActionKind::FailNode(_) => 5,
        ActionKind::RestoreNode(_) => 6,
        ActionKind::Cost { .. } => 7,
        ActionKind::Ping(_) => 8,
        _ => 0,
    }
}

/// Every action that a verb can make in this network.
fn actions(spec: &NetworkSpec, verb: usize, cost: f64) -> Vec<ActionKind> {
    let flows = spec.flows.iter().take(MAX_SUBJECTS).map(|flow| flow.id);
    let links = spec.links.iter().take(MAX_SUBJECTS).map(|link| link.ends());
    let nodes = || spec.nodes.iter().take(MAX_SUBJECTS).map(|node| node.id.clone());
    match verb {
        1 => flows.map(ActionKind::Start).collect(),
        2 => flows.map(ActionKind::Stop).collect(),
        3 => links.map(ActionKind::FailLink).collect(),
        4 => links.map(ActionKind::RestoreLink).collect(),
        5 => nodes().map(ActionKind::FailNode).collect(),
        6 => nodes().map(ActionKind::RestoreNode).collect(),
        7 => links
            .flat_map(|[a, b]| [[a.clone(), b.clone()], [b, a]])
            .map(|link| ActionKind::Cost { link, cost })
            .collect(),
        8 => nodes()
            .flat_map(|a| nodes().map(move |b| [a.clone(), b]))
            .filter(|[a, b]| a != b)
            .take(MAX_SUBJECTS)
            .map(ActionKind::Ping)
            .collect(),
        _ => vec![ActionKind::Note("A note".to_owned())],
    }
}

fn subject(spec: &NetworkSpec, action: &ActionKind) -> String {
    let names: Vec<&str> = action.nodes().iter().map(|id| spec.name_of(id)).collect();
    match action {
        ActionKind::Start(flow) | ActionKind::Stop(flow) => format!("flow {flow}"),
        ActionKind::FailLink(_) | ActionKind::RestoreLink(_) => names.join(" – "),
        _ => names.join(" → "),
    }
}

pub fn view(state: &State) -> Html {
    let Some(spec) = state.spec() else { return Html::default() };
    let add = button("+ Add", "small", |state| {
        let outcome = state.edit_network(&|spec| {
            let at = Seconds::of(spec.duration.value() / 2.0, "s");
            spec.timeline.push(TimelineEntry { at, action: ActionKind::Note("A note".to_owned()) });
        });
        state.report(outcome);
    });
    let by_hand = state.scenario().actions.len();
    let replayed = hint(&format!(
        "Also replayed: {} that you did by hand. Undo takes them back.",
        crate::models::format::plural(by_hand as u64, "thing")
    ));
    html! {
        <>
            <h3>{ "Timeline" }{ add }</h3>
            { for spec.timeline.iter().take(MAX_ENTRIES).enumerate().map(|(index, entry)| row(spec, index, entry)) }
            if spec.timeline.is_empty() {
                { hint("Add an at-event: start or stop a flow, fail a link, or show a note.") }
            }
            if spec.timeline.len() > MAX_ENTRIES {
                { hint("Only the first 60 are shown. Edit the file to change the rest.") }
            }
            if by_hand > 0 { { replayed } }
        </>
    }
}

fn row(spec: &NetworkSpec, index: usize, entry: &TimelineEntry) -> Html {
    let number = index + 1;
    let set = move |state: &mut State, action: ActionKind| {
        state.edit_network(&|spec| spec.timeline[index].action = action.clone())
    };
    let at = field(&format!("Time of at-event {number}"), &entry.at, move |state, text| {
        let at: Seconds = text.parse()?;
        state.edit_network(&|spec| spec.timeline[index].at = at.clone())
    });
    let verb = choice(
        &format!("Kind of at-event {number}"),
        "bare",
        VERBS.map(str::to_owned).into(),
        verb_of(&entry.action),
        move |state, verb| {
            let first = state.spec().and_then(|spec| actions(spec, verb, 1.0).into_iter().next());
            set(state, first.ok_or("the network has nothing to do that to yet")?)
        },
    );
    let cost = match entry.action.clone() {
        ActionKind::Cost { link, cost } => Some((link, cost)),
        _ => None,
    };
    let what = if let ActionKind::Note(text) = &entry.action {
        field(&format!("Text of at-event {number}"), text, move |state, text| {
            set(state, ActionKind::Note(text.to_owned()))
        })
        .class("bare")
        .show()
    } else {
        let mut options =
            actions(spec, verb_of(&entry.action), cost.as_ref().map_or(1.0, |cost| cost.1));
        let current =
            options.iter().position(|action| *action == entry.action).unwrap_or_else(|| {
                options.push(entry.action.clone());
                options.len() - 1
            });
        let names = options.iter().map(|action| subject(spec, action)).collect();
        choice(
            &format!("Subject of at-event {number}"),
            "bare",
            names,
            current,
            move |state, option| set(state, options[option].clone()),
        )
    };
    let cost = cost.map(|(link, cost)| {
        let commit = move |state: &mut State, text: &str| {
            set(state, ActionKind::Cost { link: link.clone(), cost: parse_number(text)? })
        };
        field(&format!("Cost of at-event {number}"), cost, commit).class("bare").show()
    });
    let delete = icon("×", &format!("Delete at-event {number}"), true, move |state| {
        drop(state.edit_network(&|spec| drop(spec.timeline.remove(index))))
    });
    html! {
        <div class="entry">
            { at.class("bare").show() }
            { verb }
            <div class="subject">{ what }{ cost.unwrap_or_default() }</div>
            { delete }
        </div>
    }
}
