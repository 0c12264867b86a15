//! What the editor's tools and keys do.

use super::queues;
use crate::models::network::routing::Protocol;
use crate::player::{Until, jobs::Journey};
use crate::scenario::{ActionKind, LinkSpec};
use crate::ui::state::{Camera, Point, Selection, State, Subject, Tool, View, distance};

const NODE_REACH: f64 = 34.0;
const NUDGE: f64 = 20.0;

/// Uses the current tool on something. `extends` adds a node to the selection.
pub fn apply(state: &mut State, subject: Subject, at: Point, extends: bool) {
    if let Some(outcome) = queues::apply(state, subject, at) {
        return state.report(outcome);
    }
    let Some(spec) = state.spec() else { return select(state, subject, extends) };
    let id = |node: usize| spec.nodes[node].id.clone();
    let outcome = match (state.look.tool, subject, state.look.first_node) {
        (Tool::Node, Subject::Background | Subject::Link(_), _) => {
            state.look.camera.include(at);
            state.edit_network(&|spec| drop(spec.add_node(at)))
        }
        (Tool::Lan, Subject::Background | Subject::Link(_), _) => {
            state.look.camera.include(at);
            state.edit_network(&|spec| spec.add_lan(at))
        }
        (Tool::Link | Tool::Traffic | Tool::Ping, Subject::Node(to), Some(from)) if from != to => {
            join(state, [id(from), id(to)])
        }
        (Tool::Link | Tool::Traffic | Tool::Ping, Subject::Node(node), first) => {
            state.look.first_node = first.xor(Some(node));
            return;
        }
        (Tool::Break, Subject::Link(link), _) => state.act(state.toggle_link(link)),
        (Tool::Break, Subject::Node(node), _) => state.act(state.toggle_node(node)),
        _ => return select(state, subject, extends),
    };
    state.look.first_node = None;
    state.report(outcome);
}

fn join(state: &mut State, [from, to]: [String; 2]) -> Result<(), String> {
    match state.look.tool {
        Tool::Link => state.edit_network(&|spec| spec.links.push(LinkSpec::new(&from, &to))),
        Tool::Ping => state.act(ActionKind::Ping([from, to])),
        _ => {
            state.edit(&|scenario| {
                let flow = scenario.network_mut().map(|spec| spec.add_flow(&from, &to));
                flow.into_iter().for_each(|flow| scenario.start_after_settling(flow));
            })?;
            state.look.selection =
                Selection::Flow(state.spec().map_or(0, |spec| spec.flows.len() - 1));
            Ok(())
        }
    }
}

fn select(state: &mut State, subject: Subject, extends: bool) {
    state.look.first_node = None;
    state.look.selection = match (subject, std::mem::take(&mut state.look.selection)) {
        (Subject::Node(node), Selection::Nodes(mut nodes)) if extends => {
            match nodes.iter().position(|&chosen| chosen == node) {
                Some(place) if nodes.len() > 1 => drop(nodes.remove(place)),
                Some(_) => {}
                None => nodes.push(node),
            }
            Selection::Nodes(nodes)
        }
        (Subject::Node(node), _) => Selection::Nodes(vec![node]),
        (Subject::Link(link), _) => Selection::Link(link),
        (Subject::Packet(uid), _) => return follow_packet(state, uid),
        (Subject::Route(from, to), _) => Selection::Route(from, to),
        (Subject::Background | Subject::Exit, _) => Selection::Nothing,
    };
}

pub fn follow_packet(state: &mut State, uid: u64) {
    state.look.journey = Journey::of(&state.player, uid);
    state.look.selection =
        if state.look.journey.is_some() { Selection::Packet } else { Selection::Nothing };
}

impl State {
    /// The action that fails a link of the scenario, or restores it if it has failed.
    pub fn toggle_link(&self, link: usize) -> ActionKind {
        let ends = self.spec().map(|spec| spec.links[link].ends()).unwrap_or_default();
        let is_cut = self
            .player
            .network()
            .is_some_and(|network| network.link(network.directions(link)[0]).is_cut);
        if is_cut { ActionKind::RestoreLink(ends) } else { ActionKind::FailLink(ends) }
    }

    pub fn toggle_node(&self, node: usize) -> ActionKind {
        let id = self.spec().map(|spec| spec.nodes[node].id.clone()).unwrap_or_default();
        let is_up = self.player.network().is_some_and(|network| network.nodes()[node].is_up);
        if is_up { ActionKind::FailNode(id) } else { ActionKind::RestoreNode(id) }
    }
}

pub fn node_at(state: &State, point: Point) -> Option<usize> {
    // A station is twice as wide as a network's node.
    let squeeze = state.spec().map(|_| 1.0).or(state.scenario().queues().map(|_| 0.5))?;
    let is_near = |&(x, y): &Point| {
        distance((squeeze * x, y), (squeeze * point.0, point.1)) < NODE_REACH / state.lens().spread
    };
    state.player.places().iter().position(is_near)
}

/// For the keyboard: on a grid around the middle of the view, at the first place that is free.
pub fn add_node_anywhere(state: &mut State) {
    state.layout.has_tools = state.spec().is_some() || state.scenario().queues().is_some();
    let (x, y) = state.look.camera.centre();
    let place = |index: u32| {
        (x + f64::from(index % 4) * 160.0 - 240.0, y + f64::from(index / 4) * 110.0 - 110.0)
    };
    let free = (0..).map(place).find(|&point| node_at(state, point).is_none()).unwrap_or_default();
    state.look.camera.include(free);
    let (is_source, is_lan) = (state.look.tool == Tool::Source, state.look.tool == Tool::Lan);
    let outcome = state.edit(&|scenario| {
        if let Some(spec) = scenario.network_mut() {
            if is_lan { spec.add_lan(free) } else { drop(spec.add_node(free)) }
        }
        scenario.queues_mut().into_iter().for_each(|spec| spec.add_node(is_source, free));
    });
    state.report(outcome);
}

pub fn move_nodes(state: &mut State, nodes: &[usize], (dx, dy): Point) {
    let places = state.player.places();
    let outcome = state.edit(&|scenario| {
        for &node in nodes {
            let (x, y) = ((places[node].0 + dx).round(), (places[node].1 + dy).round());
            scenario.queues_mut().into_iter().for_each(|spec| spec.put(node, (x, y)));
            scenario
                .script_mut()
                .into_iter()
                .for_each(|script| _ = script.places.insert(node as u32, (x, y)));
            scenario
                .network_mut()
                .into_iter()
                .for_each(|spec| (spec.nodes[node].x, spec.nodes[node].y) = (Some(x), Some(y)));
        }
    });
    state.report(outcome);
}

/// Moves the selected nodes, or else the view.
pub fn nudge(state: &mut State, dx: f64, dy: f64) {
    let stride = state.lens().window().1.0 / state.lens().spread / 12.0;
    match state.look.selection.clone() {
        Selection::Nodes(nodes) => move_nodes(state, &nodes, (dx * NUDGE, dy * NUDGE)),
        _ => state.look.camera.pan((dx * stride, dy * stride)),
    }
}

/// Traffic that starts at zero waits for the new protocol's routes. If a link is down, the new run
/// is taken to its failure.
pub fn use_protocol(state: &mut State, protocol: Protocol) {
    let first_start = |state: &State| {
        let starts =
            state.spec()?.timeline.iter().filter(|it| matches!(it.action, ActionKind::Start(_)));
        starts.map(|it| it.at.value()).reduce(f64::min)
    };
    let (start, failure) = (first_start(state), state.player.latest_failure());
    let outcome = state.edit(&|scenario| {
        scenario.network_mut().into_iter().for_each(|spec| spec.use_only(protocol));
        scenario.delay_until_settled();
    });
    state.report(outcome);
    if let Some(delay) = first_start(state).filter(|&it| Some(it) != start) {
        state.player.take_notice();
        state.follow_scenario();
        state.notify(format!("The run starts over, with its traffic and failures {delay} s later, once routing has settled."));
    }
    if failure.is_some() && state.player.latest_failure().is_none() {
        state.player.run_until(Until::LinkChange);
        state.menu = None;
    }
    state.show(View::Routes);
}

pub fn fit(state: &mut State) {
    state.look.camera = Camera::fitting(&state.landmarks());
}

pub fn delete_selection(state: &mut State) {
    if state.scenario().queues().is_some() {
        let outcome = queues::delete_selection(state);
        return state.report(outcome);
    }
    let selection = state.look.selection.clone();
    let outcome = state.edit_network(&|spec| match &selection {
        Selection::Nodes(nodes) => {
            let ids: Vec<String> = nodes.iter().map(|&node| spec.nodes[node].id.clone()).collect();
            ids.iter().for_each(|id| spec.remove_node(id));
        }
        Selection::Link(link) => {
            let [a, b] = spec.links[*link].ends();
            spec.remove_link(&a, &b);
        }
        Selection::Flow(flow) => spec.remove_flow(spec.flows[*flow].id),
        _ => {}
    });
    state.report(outcome);
}
