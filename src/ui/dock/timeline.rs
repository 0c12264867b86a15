//! The at-events that a network starts with.

use crate::scenario::units::{Seconds, parse_number};
use crate::scenario::{Deed, NetworkSpec, TimelineEntry};
use crate::ui::state::State;
use crate::ui::widgets::{button, choice, field, hint, icon};
use yew::prelude::*;

const MOST_ENTRIES: usize = 60;
const MOST_SUBJECTS: usize = 300;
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

fn verb_of(deed: &Deed) -> usize {
    match deed {
        Deed::Start(_) => 1,
        Deed::Stop(_) => 2,
        Deed::FailLink(_) => 3,
        Deed::RestoreLink(_) => 4,
        Deed::FailNode(_) => 5,
        Deed::RestoreNode(_) => 6,
        Deed::Cost { .. } => 7,
        Deed::Ping(_) => 8,
        _ => 0,
    }
}

/// Every deed that a verb can make in this network.
fn deeds(spec: &NetworkSpec, verb: usize, cost: f64) -> Vec<Deed> {
    let flows = spec.flows.iter().take(MOST_SUBJECTS).map(|flow| flow.id);
    let links = spec.links.iter().take(MOST_SUBJECTS).map(|link| link.ends());
    let nodes = || spec.nodes.iter().take(MOST_SUBJECTS).map(|node| node.id.clone());
    match verb {
        1 => flows.map(Deed::Start).collect(),
        2 => flows.map(Deed::Stop).collect(),
        3 => links.map(Deed::FailLink).collect(),
        4 => links.map(Deed::RestoreLink).collect(),
        5 => nodes().map(Deed::FailNode).collect(),
        6 => nodes().map(Deed::RestoreNode).collect(),
        7 => links
            .flat_map(|[a, b]| [[a.clone(), b.clone()], [b, a]])
            .map(|link| Deed::Cost { link, cost })
            .collect(),
        8 => nodes()
            .flat_map(|a| nodes().map(move |b| [a.clone(), b]))
            .filter(|[a, b]| a != b)
            .take(MOST_SUBJECTS)
            .map(Deed::Ping)
            .collect(),
        _ => vec![Deed::Note("A note".to_owned())],
    }
}

fn subject(spec: &NetworkSpec, deed: &Deed) -> String {
    let names: Vec<&str> = deed.nodes().iter().map(|id| spec.name_of(id)).collect();
    match deed {
        Deed::Start(flow) | Deed::Stop(flow) => format!("flow {flow}"),
        Deed::FailLink(_) | Deed::RestoreLink(_) => names.join(" – "),
        _ => names.join(" → "),
    }
}

pub fn view(state: &State) -> Html {
    let Some(spec) = state.spec() else { return Html::default() };
    let add = button("+ Add", "small", |state| {
        let outcome = state.edit_network(&|spec| {
            let at = Seconds::of(spec.duration.value() / 2.0, "s");
            spec.timeline.push(TimelineEntry { at, deed: Deed::Note("A note".to_owned()) });
        });
        state.report(outcome);
    });
    let by_hand = state.scenario().actions.len();
    html! {
        <>
            <h3>{ "Timeline" }{ add }</h3>
            { for spec.timeline.iter().take(MOST_ENTRIES).enumerate().map(|(index, entry)| row(spec, index, entry)) }
            if spec.timeline.is_empty() { { hint("Add an at-event: start or stop a flow, fail a link, or show a note.") } }
            if spec.timeline.len() > MOST_ENTRIES { { hint("Only the first 60 are shown. Edit the file to change the rest.") } }
            if by_hand > 0 { { hint(&format!("Also replayed: {} that you did by hand. Undo takes them back.", crate::models::format::plural(by_hand as u64, "thing"))) } }
        </>
    }
}

fn row(spec: &NetworkSpec, index: usize, entry: &TimelineEntry) -> Html {
    let number = index + 1;
    let set = move |state: &mut State, deed: Deed| {
        state.edit_network(&|spec| spec.timeline[index].deed = deed.clone())
    };
    let at = field(&format!("Time of at-event {number}"), &entry.at, move |state, text| {
        let at: Seconds = text.parse()?;
        state.edit_network(&|spec| spec.timeline[index].at = at.clone())
    });
    let verb = choice(
        &format!("Kind of at-event {number}"),
        "bare",
        VERBS.map(str::to_owned).into(),
        verb_of(&entry.deed),
        move |state, verb| {
            let first = state.spec().and_then(|spec| deeds(spec, verb, 1.0).into_iter().next());
            set(state, first.ok_or("the network has nothing to do that to yet")?)
        },
    );
    let cost = match entry.deed.clone() {
        Deed::Cost { link, cost } => Some((link, cost)),
        _ => None,
    };
    let what = if let Deed::Note(text) = &entry.deed {
        field(&format!("Text of at-event {number}"), text, move |state, text| {
            set(state, Deed::Note(text.to_owned()))
        })
        .class("bare")
        .show()
    } else {
        let mut options =
            deeds(spec, verb_of(&entry.deed), cost.as_ref().map_or(1.0, |cost| cost.1));
        let current = options.iter().position(|deed| *deed == entry.deed).unwrap_or_else(|| {
            options.push(entry.deed.clone());
            options.len() - 1
        });
        let names = options.iter().map(|deed| subject(spec, deed)).collect();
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
            set(state, Deed::Cost { link: link.clone(), cost: parse_number(text)? })
        };
        field(&format!("Cost of at-event {number}"), cost, commit).class("bare").show()
    });
    html! {
        <div class="entry">
            { at.class("bare").show() }{ verb }
            <div class="subject">{ what }{ cost.unwrap_or_default() }</div>
            { icon("×", &format!("Delete at-event {number}"), true, move |state| drop(state.edit_network(&|spec| drop(spec.timeline.remove(index))))) }
        </div>
    }
}
