//! The forms of a network of queues: a source, a station, a route, and the whole.

use super::{panel::Panel, times::distribution};
use crate::models::clock_unit::ClockUnit;
use crate::models::format::number;
use crate::models::queueing::{Order, Rule};
use crate::scenario::queues::{Servers, SourceSpec, StationSpec, To, WhenFull};
use crate::scenario::units::{parse_number, parse_whole};
use crate::scenario::{Draws, QueuesSpec};
use crate::ui::actions::tools;
use crate::ui::state::State;
use crate::ui::widgets::{button, choice, field, folded, hint, optional};
use yew::prelude::*;

const ORDERS: [(Order, &str); 5] = [
    (Order::Fifo, "first come"),
    (Order::Lifo, "last come"),
    (Order::Random, "at random"),
    (Order::Priority, "by priority"),
    (Order::Shortest, "shortest service"),
];
/// `None` is by chance.
const RULES: [(Option<Rule>, &str); 4] = [
    (None, "by chance"),
    (Some(Rule::FirstFree), "first free server"),
    (Some(Rule::ShortestQueue), "shortest queue"),
    (Some(Rule::InTurn), "in turn"),
];
const NEEDED: &str = "give a number, or a distribution such as exponential(4)";

pub fn view(state: &State, nodes: &[usize]) -> Option<Panel> {
    let (spec, delete) =
        (state.scenario().queues()?, button("Delete", "danger", tools::delete_selection));
    let &[node] = nodes else { return Some((format!("{} selected", nodes.len()), delete)) };
    let id = (node < spec.node_count()).then(|| spec.node(node).0)?;
    let name = field("Name", id, move |state, text| {
        state.edit_queues(&|spec| spec.rename(node, text))?;
        state.player.take_notice();
        state.follow_scenario();
        state.notify("Its random numbers go by its name, so this is another run.".to_owned());
        Ok(())
    });
    let own = match node.checked_sub(spec.sources.len()) {
        None => source(node, &spec.sources[node]),
        Some(place) => station(place, &spec.stations[place]),
    };
    let body = html! {
        <>{ name.show() }{ own }{ routing(spec, node) }<div class="actions">{ delete }</div></>
    };
    Some((format!("{id} (times in {})", spec.clock_unit().name), body))
}

fn source(place: usize, spec: &SourceSpec) -> Html {
    let edit = move |state: &mut State, change: &dyn Fn(&mut SourceSpec)| {
        state.edit_queues(&|spec| change(&mut spec.sources[place]))
    };
    let gaps = distribution("Time between arrivals", Some(&spec.gaps), move |state, gaps| {
        let gaps = gaps.ok_or(NEEDED)?;
        edit(state, &|it| it.gaps = gaps.clone())
    });
    let limit = field(
        "How many in all",
        spec.limit.map(|it| it.to_string()).unwrap_or_default(),
        move |state, text| {
            let limit = optional(text, parse_whole)?;
            edit(state, &|it| it.limit = limit)
        },
    );
    let batch = field("How many at once", &spec.batch, move |state, text| {
        let batch: Draws = text.parse()?;
        edit(state, &|it| it.batch = batch.clone())
    });
    let priority = field("Priority", spec.priority, move |state, text| {
        let priority = parse_whole(text)?;
        edit(state, &|it| it.priority = priority)
    });
    html! {
        <>{ gaps }{ limit.placeholder("no limit").show() }{ batch.show() }{ priority.show() }</>
    }
}

fn count_in(text: &str) -> Result<Servers, String> {
    let is_unlimited = ["", "unlimited", "∞", "no limit"].contains(&text.trim());
    Ok(Servers((!is_unlimited).then(|| parse_whole(text)).transpose()?))
}

fn station(place: usize, spec: &StationSpec) -> Html {
    let edit = move |state: &mut State, change: &dyn Fn(&mut StationSpec)| {
        state.edit_queues(&|spec| change(&mut spec.stations[place]))
    };
    let shown = |count: Servers| count.0.map(|it| it.to_string()).unwrap_or_default();
    let servers = field("Servers", shown(spec.servers), move |state, text| {
        let servers = count_in(text)?;
        edit(state, &|it| it.servers = servers)
    });
    let service = distribution("Service time", Some(&spec.service), move |state, service| {
        let service = service.ok_or(NEEDED)?;
        edit(state, &|it| it.service = service.clone())
    });
    let capacity = field("Capacity", shown(spec.capacity), move |state, text| {
        let capacity = count_in(text)?;
        edit(state, &|it| it.capacity = capacity)
    });
    let when_full = ["they leave", "they wait, blocking"].map(str::to_owned).into();
    let when_full = choice(
        "When it is full",
        "",
        when_full,
        usize::from(spec.when_full == WhenFull::Wait),
        move |state, index| {
            edit(state, &|it| it.when_full = [WhenFull::Leave, WhenFull::Wait][index])
        },
    );
    let current = ORDERS.iter().position(|it| it.0 == spec.order).unwrap_or(0);
    let order = choice(
        "Served first",
        "",
        ORDERS.map(|it| it.1.to_owned()).into(),
        current,
        move |state, index| edit(state, &|it| it.order = ORDERS[index].0),
    );
    let patience = distribution("Patience", spec.patience.as_ref(), move |state, patience| {
        edit(state, &|it| it.patience = patience.clone())
    });
    let present = field("There at the start", spec.present, move |state, text| {
        let present = optional(text, parse_whole)?.unwrap_or(0);
        edit(state, &|it| it.present = present)
    });
    let is_unusual = spec.order != Order::Fifo || spec.patience.is_some() || spec.present > 0;
    html! {
        <>
            { servers.placeholder("unlimited").show() }
            { service }
            { capacity.placeholder("no limit").show() }
            if spec.capacity.0.is_some() {
                { when_full }
                { hint("The capacity counts those being served.") }
            }
            { folded("Order, patience and the start", is_unusual, html! { <>{ order }{ patience }{ present.show() }</> }) }
        </>
    }
}

fn share_field(label: &str, node: usize, to: &To, id: &str) -> Html {
    let (share, id) = (
        if let To::ByChance(shares) = to { shares.get(id).copied().unwrap_or(0.0) } else { 1.0 },
        id.to_owned(),
    );
    let commit = move |state: &mut State, text: &str| {
        let share = parse_number(text.trim().trim_end_matches('%'))?
            / if text.contains('%') { 100.0 } else { 1.0 };
        state.edit_queues(&|spec| spec.set_share(node, &id, share))
    };
    field(label, crate::models::format::general(share, 10), commit).show()
}

fn rule_choice(spec: &QueuesSpec, node: usize) -> Html {
    let (_, to, rule, _) = spec.node(node);
    let current = RULES
        .iter()
        .position(|it| it.0 == matches!(to, To::ByRule(_)).then(|| rule.unwrap_or_default()))
        .unwrap_or(0);
    let choose = move |state: &mut State, index: usize| {
        state.edit_queues(&|spec| {
            let (to, rule) = spec.route_mut(node);
            let ids = to.ids().into_iter().map(str::to_owned).collect();
            (*to, *rule) =
                (if index == 0 { To::evenly(ids) } else { To::ByRule(ids) }, RULES[index].0);
        })
    };
    html! {
        if to.ids().len() > 1 {
            { choice("They choose", "", RULES.map(|it| it.1.to_owned()).into(), current, choose) }
        }
    }
}

fn routing(spec: &QueuesSpec, node: usize) -> Html {
    let (to, ids) = (spec.node(node).1, spec.node(node).1.ids());
    let others: Vec<String> =
        spec.stations.iter().map(|it| it.id.clone()).filter(|id| !ids.contains(&&**id)).collect();
    let labels = ["…".to_owned()].into_iter().chain(others.iter().cloned()).collect();
    let add = choice("Add a route to", "", labels, 0, move |state, index| {
        state.edit_queues(&|spec| {
            index.checked_sub(1).into_iter().for_each(|it| spec.add_route(node, &others[it]))
        })
    });
    html! {
        <>
            <h3>{ "Where they go next" }</h3>
            { rule_choice(spec, node) }
            if matches!(to, To::ByRule(_)) {
                { hint(&format!("In this order: {}.", ids.join(", "))) }
            } else {
                { for ids.iter().take(20).map(|id| share_field(&format!("Chance of {id}"), node, to, id)) }
            }
            if to.exit_share() > 0.0 {
                { hint(&format!("{}% go to the exit.", number(100.0 * to.exit_share()))) }
            }
            { add }
        </>
    }
}

pub fn route(state: &State, from: usize, to: usize) -> Option<Panel> {
    let spec = state
        .scenario()
        .queues()
        .filter(|spec| from < spec.node_count() && spec.successors(from).contains(&to))?;
    let (name, own, id) = (spec.node(from).0, spec.node(from).1, spec.node(to).0);
    let body = html! {
        <>
            { rule_choice(spec, from) }
            if !matches!(own, To::ByRule(_)) {
                { share_field("Probability", from, own, id) }
                { hint("Whoever takes no route goes to the exit.") }
            }
            <div
                class="actions"
            >
                { button("Delete", "danger", tools::delete_selection) }
            </div>
        </>
    };
    Some((format!("{name} → {id}"), body))
}

pub fn settings(state: &State) -> Option<Panel> {
    let (spec, units) = (state.scenario().queues()?, ClockUnit::names());
    let current = units.iter().position(|it| *it == spec.clock_unit().name).unwrap_or(0);
    let unit = choice(
        "Unit of time",
        "",
        units.map(str::to_owned).into(),
        current,
        move |state, index| state.edit_queues(&|spec| spec.unit = Some(units[index].to_owned())),
    );
    let end = field(
        "Ends at",
        spec.duration.as_ref().map(ToString::to_string).unwrap_or_default(),
        |state, text| {
            let end = optional(text, |text| state.time_in(text))?;
            state.edit_queues(&|spec| spec.duration = end.clone())
        },
    );
    let noun = field("A customer is a", &spec.customer, |state, text| {
        state.edit_queues(&|spec| text.trim().clone_into(&mut spec.customer))
    });
    let body = html! {
        <>
            { unit }
            { hint("It labels the clock, and changes no number.") }
            { end.placeholder("when nobody is left").show() }
            { noun.placeholder("customer").show() }
        </>
    };
    Some(("The whole network".to_owned(), body))
}
