use super::{failure, link_parts, panel::Panel};
use crate::models::format::{bit_rate, count, duration, number};
use crate::models::network::{Element, LinkId, Network};
use crate::player::view::close_up::{Part, has_workings};
use crate::scenario::units::{BitRate, Seconds, parse_number, parse_whole};
use crate::scenario::{ActionKind, LinkSpec};
use crate::ui::actions::tools;
use crate::ui::state::State;
use crate::ui::views::close_up;
use crate::ui::widgets::{button, field, hint, table};
use yew::prelude::*;

pub fn view(state: &State, index: usize) -> Option<Panel> {
    let network = state.player.network()?;
    let Some(spec) = state.spec() else { return of_script(network, index) };
    let link = spec.links.get(index)?;
    let edit = move |state: &mut State, change: &dyn Fn(&mut LinkSpec)| {
        state.edit_network(&|spec| change(&mut spec.links[index]))
    };
    let bandwidth = field("Bandwidth", &link.bandwidth, move |state, text| {
        let bandwidth: BitRate = text.parse()?;
        edit(state, &|link| (link.bandwidth, link.bandwidth_back) = (bandwidth.clone(), None))
    });
    let delay = field("Delay", &link.delay, move |state, text| {
        let delay: Seconds = text.parse()?;
        edit(state, &|link| (link.delay, link.delay_back) = (delay.clone(), None))
    });
    let queue = field("Queue limit", link.queue, move |state, text| {
        let limit = parse_whole(text)?;
        edit(state, &|link| (link.queue, link.queue_back) = (limit, None))
    });
    let (directions, is_to_lan) = (network.directions(index), spec.lan_of(link).is_some());
    // Goals are checked on the model, and not on what was done in mid-run.
    let has_goals = state.scenario().assignment.is_some() || state.course.attempt.is_some();
    let cost = |id: LinkId| {
        let (is_back, [from, to]) = (id == directions[1], link.ends());
        let ends = if is_back { [to, from] } else { [from, to] };
        let commit = move |state: &mut State, text: &str| {
            let cost = parse_number(text)?;
            if state.player.position().events > 0 && !state.player.is_finished() && !has_goals {
                return state.act(ActionKind::Cost { link: ends.clone(), cost });
            }
            edit(state, &|link| {
                let back = link.cost_back.unwrap_or(link.cost);
                let (there, back) = if is_back { (link.cost, cost) } else { (cost, back) };
                (link.cost, link.cost_back) = (there, Some(back).filter(|&back| back != there));
            })
        };
        // Crossing a LAN takes two links, which get half of their costs each.
        let shown = network.link(id).settings.cost * if is_to_lan { 2.0 } else { 1.0 };
        field(&format!("Cost {}", network.arrow(id)), shown, commit).show()
    };
    let body = html! {
        <>
            if !is_to_lan { { bandwidth.show() }{ delay.show() } }
            { queue.show() }
            if !is_to_lan { { link_parts::discipline(&link.discipline, index) } }
            { for directions.map(cost) }
            if !is_to_lan { { link_parts::losses(spec, index) } }
            <div class="actions">
                { workings(network, &directions) }
                { button(if network.link(directions[0]).is_cut { "Mend now" } else { "Fail now" }, "", move |state| {
                    let outcome = state.act(state.toggle_link(index));
                    state.report(outcome);
                }) }
                { button("Delete", "danger", tools::delete_selection) }
            </div>
            if link.discipline.kind == crate::scenario::DisciplineKind::DropTail {
                { hint("The limit counts the packet that is being sent, so one less may wait.") }
            }
            if !has_goals { { hint("A cost changed in mid-run takes effect at that moment.") } }
            { traffic(network, &directions) }
            { failure::form(spec, Some(link.ends()), None) }
        </>
    };
    Some((format!("Link {} – {}", spec.name_of(&link.from), spec.name_of(&link.to)), body))
}

/// The busier direction is the one to watch.
fn workings(network: &Network, directions: &[LinkId]) -> Option<Html> {
    let special = directions.iter().rev().filter(|&&id| has_workings(network, id));
    let id =
        special.max_by_key(|&&id| (network.link(id).dropped, network.link(id).queue_length()))?;
    Some(close_up::opener("Look inside", Part::Link(*id)))
}

fn traffic(network: &Network, directions: &[LinkId]) -> Html {
    let row = |&id: &LinkId| {
        let link = network.link(id);
        vec![
            network.arrow(id),
            count(link.transmitted),
            count(link.queue_length() as u64),
            count(link.dropped),
        ]
    };
    table(&["Packets", "Sent", "Waiting", "Dropped"], directions.iter().map(row).collect(), None)
}

fn of_script(network: &Network, index: usize) -> Option<Panel> {
    let directions = (index < network.link_count()).then(|| network.directions(index))?;
    let directions: Vec<LinkId> =
        directions.into_iter().filter(|&id| !network.link(id).is_absent).collect();
    let facts = |&id: &LinkId| {
        let settings = network.link(id).settings;
        let (pace, delay) = (bit_rate(settings.bandwidth), duration(settings.delay));
        html! {
            <p>
                <b>{ network.arrow(id) }</b>
                { format!(": {pace}, {delay}, {}, queue limit {}, cost {}", network.link(id).queue.name(), settings.queue_limit, number(settings.cost)) }
            </p>
        }
    };
    let body = html! {
        <>
            { for directions.iter().map(facts) }
            { traffic(network, &directions) }
            <div class="actions">{ workings(network, &directions) }</div>
            { hint("To change it, edit the script.") }
        </>
    };
    Some((network.element_name(Element::Link(*directions.first()?)), body))
}
