use super::{failure, link_parts, panel::Panel};
use crate::models::network::{AgentId, NodeId, routing::Protocol};
use crate::player::view::close_up::Part;
use crate::player::{Until, view::plots::flow_name};
use crate::ui::state::{Selection, State, View};
use crate::ui::views::close_up;
use crate::ui::widgets::{button, check, field, hint};
use crate::ui::{actions::tools, views::analysis};
use yew::prelude::*;

pub fn view(state: &State, nodes: &[usize]) -> Option<Panel> {
    let Some(spec) = state.spec() else { return of_script(state, NodeId::new(*nodes.last()?)) };
    let ids: Vec<String> =
        nodes.iter().map(|&node| Some(spec.nodes.get(node)?.id.clone())).collect::<Option<_>>()?;
    let protocol = |protocol: Protocol| {
        let is_on =
            spec.routing.protocols.iter().any(|choice| {
                choice.protocol == protocol && ids.iter().all(|id| choice.covers(id))
            });
        let ids = ids.clone();
        check(protocol.name(), is_on, move |state, is_on| {
            let outcome = state.edit_network(&|spec| spec.set_protocol_on(protocol, &ids, is_on));
            outcome.map_err(|cause| {
                format!("{cause}. Switch the whole network in the Routing menu first")
            })
        })
    };
    let protocols = html! { <><h3>{ "Runs" }</h3>{ for Protocol::CHOICES.map(protocol) }</> };
    let delete = button("Delete", "danger", tools::delete_selection);
    let &[node] = nodes else {
        let body = html! {
            <>
                { protocols }
                { hint("Shift-click adds a node to the selection, or takes it out.") }
                { delete }
            </>
        };
        return Some((format!("{} nodes", nodes.len()), body));
    };
    let name = field("Name", spec.nodes[node].name(), move |state, text| {
        state.edit_network(&|spec| spec.rename_node(node, text))
    });
    let flows = spec
        .flows
        .iter()
        .enumerate()
        .filter(|(_, flow)| flow.from == ids[0] || flow.to == ids[0])
        .take(20)
        .map(|(index, flow)| {
            let label = super::flow::title(spec, flow);
            button(&label, "item", move |state| state.look.selection = Selection::Flow(index))
        });
    let is_up = state.player.network()?.nodes()[node].is_up;
    let body = html! {
        <>
            { name.show() }
            { spec.nodes[node].lan.as_ref().map(|lan| link_parts::lan(lan, node)) }
            <div class="actions">
                { run_to(state, NodeId::new(node)) }
                { button(if is_up { "Fail now" } else { "Mend now" }, "", move |state| {
                    let outcome = state.act(state.toggle_node(node));
                    state.report(outcome);
                }) }
                { show_hops(NodeId::new(node)) }
                { delete }
            </div>
            { for flows }
            { analysis::route_card(state, NodeId::new(node)) }
            { protocols }
            { failure::form(spec, None, Some(ids[0].clone())) }
        </>
    };
    Some((format!("Node {}", spec.nodes[node].name()), body))
}

/// A LAN has no events of its own, but has a bus to watch.
fn run_to(state: &State, node: NodeId) -> Html {
    if state.player.network().is_some_and(|network| network.lan_of(node).is_some()) {
        return close_up::opener("Watch the bus", Part::Lan(node));
    }
    button("Run to its next event", "", move |state| state.player.run_until(Until::AtNode(node)))
}

fn show_hops(node: NodeId) -> Html {
    button("Show next hops to it", "", move |state| {
        (state.look.destination, state.look.settled) = (Some(node), None);
        state.show(View::Routes);
    })
}

fn of_script(state: &State, node: NodeId) -> Option<Panel> {
    let network = state.player.network().filter(|network| node.index() < network.nodes().len())?;
    let flows = network
        .senders()
        .filter(|(_, agent)| [agent.address.node, agent.peer.node].contains(&node));
    let flow = |(id, agent): (AgentId, _)| {
        button(&flow_name(network, agent), "item", move |state| {
            state.look.selection = Selection::Flow(id.index())
        })
    };
    let body = html! {
        <>
            { hint(&format!("It is number {node} in the trace.")) }
            <div class="actions">{ run_to(state, node) }{ show_hops(node) }</div>
            { for flows.take(20).map(flow) }
            { analysis::route_card(state, node) }
        </>
    };
    Some((format!("Node {}", network.name(node)), body))
}
