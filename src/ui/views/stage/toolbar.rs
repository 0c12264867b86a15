//! The tools that change a network.

use super::routing_menu;
use crate::models::format::plural;
use crate::scenario::generate::{self, Shape};
use crate::scenario::units::parse_whole;
use crate::ui::actions::{documents, tools};
use crate::ui::browser::keyboard;
use crate::ui::state::{Menu, Selection, State, Tool};
use crate::ui::store::on;
use crate::ui::widgets::{button, field, hint, menu, pressable};
use yew::prelude::*;

const TOOLS: [(Tool, &str); 7] = [
    (Tool::Select, "Select"),
    (Tool::Node, "+ Node"),
    (Tool::Lan, "+ LAN"),
    (Tool::Link, "+ Link"),
    (Tool::Traffic, "+ Traffic"),
    (Tool::Ping, "Ping"),
    (Tool::Break, "Break"),
];

const QUEUE_TOOLS: [(Tool, &str); 4] = [
    (Tool::Select, "Select"),
    (Tool::Source, "+ Source"),
    (Tool::Node, "+ Station"),
    (Tool::Link, "+ Route"),
];

/// With the tools put away, a network that can heal still offers to be broken.
pub fn switches(state: &State) -> Html {
    let is_dynamic = state.spec().is_some_and(|spec| {
        spec.routing.protocols != crate::scenario::RoutingSpec::default().protocols
    });
    let toggle = on(|state, _| {
        state.layout.has_tools ^= true;
        (state.look.tool, state.look.first_node) = (Tool::Select, None);
    });
    html! {
        <>
            if is_dynamic || (state.layout.has_tools && state.spec().is_some()) {
                { menu(state, Menu::Routing, &routing_menu::label(state), "small to-left routing-menu", routing_menu::panel) }
            }
            if is_dynamic && !state.layout.has_tools {
                { tool(state, Tool::Break, "Break") }
            }
            { pressable("Edit", state.layout.has_tools, toggle) }
        </>
    }
}

pub fn view(state: &State) -> Html {
    let tools: &[_] = if state.spec().is_some() { &TOOLS } else { &QUEUE_TOOLS };
    let settings = |state: &mut State| {
        (state.look.selection, state.look.tool) = (Selection::Settings, Tool::Select)
    };
    html! {
        <div class="toolbar">
            <div class="segments" role="group" aria-label="Tools">
                { for tools.iter().map(|&(it, label)| tool(state, it, label)) }
            </div>
            if state.spec().is_some() {
                { menu(state, Menu::Generate, "Generate", "small quiet", generators) }
            } else {
                { button("Unit and length", "small quiet", settings) }
            }
        </div>
    }
}

fn tool(state: &State, tool: Tool, label: &str) -> Html {
    let choose = on(move |state, event: MouseEvent| {
        let is_put_down = state.look.tool == tool && !state.layout.has_tools;
        let tool = if is_put_down { Tool::Select } else { tool };
        (state.look.tool, state.look.first_node, state.look.selection) =
            (tool, None, Selection::Nothing);
        // A keyboard cannot point at a place, so the button itself adds the node.
        if matches!(tool, Tool::Node | Tool::Source | Tool::Lan) && event.detail() == 0 {
            tools::add_node_anywhere(state);
        }
    });
    pressable(label, state.look.tool == tool, choose)
}

/// What to do next with the current tool.
pub fn instruction(state: &State) -> Option<String> {
    let Some(spec) = state.spec() else { return queue_instruction(state) };
    let first = state.look.first_node.map(|node| spec.nodes[node].name());
    let words = match (state.look.tool, first) {
        (Tool::Node, _) if keyboard::is_tabbing() => {
            return Some("Press N to add a node, and Shift and the arrows to move it.".to_owned());
        }
        (Tool::Node, _) if spec.nodes.len() >= 2 => {
            "Click to add another node, or go on to + Link.".to_owned()
        }
        (Tool::Node, _) => "Click anywhere to add a node.".to_owned(),
        (Tool::Lan, _) => {
            "Click to add an Ethernet bus. Then use + Link to join nodes to it.".to_owned()
        }
        (_, _) if spec.nodes.is_empty() => {
            let lead = if state.layout.has_tools { "Choose" } else { "Press Edit, then choose" };
            format!("{lead} + Node and click here, or generate a network.")
        }
        (Tool::Link, None) => {
            "Click two nodes to link them, or drag from one to the other.".to_owned()
        }
        (Tool::Link, Some(first)) => format!("Now click the node to link {first} with."),
        (Tool::Traffic | Tool::Ping, None) => "Click the node that sends.".to_owned(),
        (Tool::Traffic | Tool::Ping, Some(first)) => {
            format!("Now click the node that {first} sends to.")
        }
        (Tool::Break, _) => {
            "Click a link or node to make it fail now, and again to mend it.".to_owned()
        }
        (Tool::Select | Tool::Source, _) => return None,
    };
    Some(if keyboard::is_tabbing() { words + " Tab and Enter do as a click does." } else { words })
}

fn queue_instruction(state: &State) -> Option<String> {
    let spec = state.scenario().queues()?;
    Some(match (state.look.tool, state.look.first_node) {
        (Tool::Source | Tool::Node, _) if keyboard::is_tabbing() => {
            "Press N to add one, and Shift and the arrows to move it.".to_owned()
        }
        (Tool::Source, _) if spec.sources.is_empty() => {
            "Click where customers are to come from.".to_owned()
        }
        (Tool::Source, _) => "Click to add another source, or go on to + Station.".to_owned(),
        (Tool::Node, _) if spec.stations.is_empty() => {
            "Click to add a station: a queue with its servers.".to_owned()
        }
        (Tool::Node, _) => "Click to add another station, or go on to + Route.".to_owned(),
        (Tool::Link, None) => {
            "Click where customers come from, and then where they go. With no route, they leave."
                .to_owned()
        }
        (Tool::Link, Some(first)) => {
            format!("Now click the station that customers go to from {}.", spec.node(first).0)
        }
        _ if spec.node_count() == 0 => {
            "Press Edit, then choose + Source and click here.".to_owned()
        }
        _ if state.layout.has_tools && state.look.selection == Selection::Nothing => {
            "Click a source, a station or a route to change it.".to_owned()
        }
        _ => return None,
    })
}

fn generators(state: &State) -> Html {
    let shape = |shape: Shape| {
        button(shape.name(), "", move |state| {
            let outcome = replace(state, shape);
            state.report(outcome);
        })
    };
    let size = field("Nodes", state.generated_nodes, |state, text| {
        parse_whole(text).map(|count| state.generated_nodes = count)
    })
    .show();
    html! {
        <>
            { size }
            <div class="shapes">{ for Shape::ALL.map(shape) }</div>
            { hint("This replaces the network. The old one stays under Your work, and Undo brings it back.") }
        </>
    }
}

fn replace(state: &mut State, shape: Shape) -> Result<(), String> {
    let Some(old) = state.spec() else { return Ok(()) };
    let new = generate::network(
        shape,
        state.generated_nodes,
        (js_sys::Math::random() * 1e9) as u32,
        old,
    )?;
    let title = format!("{} of {}", shape.name(), plural(new.nodes.len() as u64, "node"));
    // The old network stays among the saved work, and this one gets an entry of its own.
    documents::save(state);
    state.saved_work.open = None;
    state.edit(&|scenario| {
        (scenario.model, scenario.title, scenario.description) =
            (crate::scenario::ModelSpec::Network(new.clone()), title.clone(), String::new())
    })?;
    (state.menu, state.look.tool, state.look.selection) = (None, Tool::Traffic, Selection::Nothing);
    tools::fit(state);
    Ok(())
}
