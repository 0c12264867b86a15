//! What the editor's tools do to a network of queues.

use crate::scenario::queues::To;
use crate::ui::state::{Point, Selection, State, Subject, Tool};

/// `None` if the tool has no use for the subject, which is then selected.
pub fn apply(state: &mut State, subject: Subject, at: Point) -> Option<Result<(), String>> {
    let spec = state.scenario().queues()?;
    Some(match (state.look.tool, subject, state.look.first_node) {
        (tool @ (Tool::Node | Tool::Source), Subject::Background | Subject::Route(..), _) => {
            state.look.camera.include(at);
            state.edit_queues(&|spec| spec.add_node(tool == Tool::Source, at))
        }
        (Tool::Link, Subject::Node(node), None) => {
            state.look.first_node = Some(node);
            return Some(Ok(()));
        }
        (Tool::Link, Subject::Node(to), Some(from)) => {
            let (id, is_source) = (spec.node(to).0.to_owned(), to < spec.sources.len());
            state.look.first_node = None;
            match () {
                () if from == to => Ok(()),
                () if is_source => {
                    Err("a route leads to a station, and never to a source".to_owned())
                }
                () => state.edit_queues(&|spec| spec.add_route(from, &id)),
            }
        }
        (Tool::Link, Subject::Exit, Some(from)) => {
            (state.look.first_node, state.look.selection) = (None, Selection::Nodes(vec![from]));
            state.edit_queues(&|spec| {
                if let (to @ To::One(_), _) = spec.route_mut(from) {
                    *to =
                        To::ByChance(to.ids().into_iter().map(|id| (id.to_owned(), 0.5)).collect());
                }
            })
        }
        _ => return None,
    })
}

pub fn delete_selection(state: &mut State) -> Result<(), String> {
    let selection = std::mem::take(&mut state.look.selection);
    state.edit_queues(&|spec| match &selection {
        Selection::Nodes(nodes) => {
            let ids: Vec<String> = nodes.iter().map(|&node| spec.node(node).0.to_owned()).collect();
            ids.iter().for_each(|id| spec.remove_node(id));
        }
        &Selection::Route(from, to) => {
            let id = spec.node(to).0.to_owned();
            spec.remove_route(from, &id);
        }
        _ => {}
    })
}
