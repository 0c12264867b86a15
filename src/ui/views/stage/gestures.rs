//! Mouse, pen and touch on the canvas.

use crate::ui::actions::tools;
use crate::ui::browser;
use crate::ui::state::{Gesture, Point, State, Subject, Tool, distance};
use crate::ui::store::{read, update};
use web_sys::{MouseEvent, PointerEvent, WheelEvent};

/// A press that moves less than this many pixels is a click.
const SLOP: f64 = 5.0;

fn spot(event: &MouseEvent) -> Point {
    (event.client_x().into(), event.client_y().into())
}

pub fn subject_of(event: &web_sys::Event) -> Subject {
    let number = |attribute| browser::number_at(event, attribute);
    let node = number("data-node").map(|node| Subject::Node(node as usize));
    let link = || number("data-link").map(|link| Subject::Link(link as usize));
    node.or_else(|| number("data-packet").map(Subject::Packet))
        .or_else(link)
        .or_else(|| {
            Some(Subject::Route(number("data-from")? as usize, number("data-to")? as usize))
        })
        .or_else(|| browser::closest(event, ".exit").map(|_| Subject::Exit))
        .unwrap_or(Subject::Background)
}

pub fn down(event: PointerEvent) {
    if event.button() != 0 {
        return;
    }
    // A form that this click closes must first commit what was typed in it.
    browser::blur();
    let subject = subject_of(&event);
    browser::closest(&event, "svg").map(|svg| svg.set_pointer_capture(event.pointer_id()));
    update(move |state| {
        // A large network's nodes may have no elements of their own.
        let beneath = || tools::node_at(state, state.lens().unproject(spot(&event)));
        let subject = match subject {
            Subject::Background => beneath().map_or(subject, Subject::Node),
            _ => subject,
        };
        let gesture = &mut state.look.gesture;
        if event.is_primary() {
            *gesture = Gesture {
                press: Some((subject, spot(&event))),
                reach: gesture.reach,
                ..Gesture::default()
            };
        } else {
            (gesture.press, gesture.drag) = (None, None);
        }
        gesture.pointers.push((event.pointer_id(), spot(&event)));
    });
}

pub fn moved(event: PointerEvent) {
    if read(|state| !state.look.gesture.pointers.is_empty() || state.look.first_node.is_some()) {
        update(move |state| follow(state, event.pointer_id(), spot(&event)));
    }
}

fn follow(state: &mut State, id: i32, now: Point) {
    let (lens, look) = (state.lens(), &mut state.look);
    let (camera, gesture) = (&mut look.camera, &mut look.gesture);
    let plane = lens.unproject(now);
    gesture.reach = Some(plane);
    let Some(index) = gesture.pointers.iter().position(|pointer| pointer.0 == id) else { return };
    let before = std::mem::replace(&mut gesture.pointers[index].1, now);
    if gesture.pointers.len() == 2 {
        let other = gesture.pointers[1 - index].1;
        return camera.zoom(
            distance(now, other).max(1.0) / distance(before, other).max(1.0),
            Some(lens.unproject(other)),
        );
    }
    let Some((subject, start)) = gesture.press else { return };
    gesture.has_moved |= distance(start, now) > SLOP;
    let since = |earlier: Point| {
        let earlier = lens.unproject(earlier);
        (plane.0 - earlier.0, plane.1 - earlier.1)
    };
    match (subject, look.tool) {
        _ if !gesture.has_moved => {}
        (Subject::Node(node), Tool::Link | Tool::Traffic | Tool::Ping) => {
            look.first_node = Some(node)
        }
        (Subject::Node(node), _) => gesture.drag = Some((node, since(start))),
        _ => {
            let (dx, dy) = since(before);
            camera.pan((-dx, -dy));
        }
    }
}

pub fn up(event: PointerEvent) {
    update(move |state| {
        let plane = state.lens().unproject(spot(&event));
        let gesture = std::mem::replace(
            &mut state.look.gesture,
            Gesture { reach: Some(plane), ..Gesture::default() },
        );
        match (gesture.press, gesture.drag) {
            _ if event.type_() == "pointercancel" => {}
            (_, Some((node, by))) => {
                let nodes = state.look.selection.dragged_with(node);
                tools::move_nodes(state, &nodes, by);
            }
            (Some((subject, _)), _) if !gesture.has_moved => {
                tools::apply(state, subject, plane, event.shift_key())
            }
            (Some((Subject::Node(_), _)), _) => match tools::node_at(state, plane) {
                Some(node) => tools::apply(state, Subject::Node(node), plane, false),
                None if is_over_exit(&event) => tools::apply(state, Subject::Exit, plane, false),
                None => state.look.first_node = None,
            },
            _ => {}
        }
    });
}

/// The picture has captured the pointer, so the event's target does not tell.
fn is_over_exit(event: &PointerEvent) -> bool {
    let beneath =
        browser::document().element_from_point(event.client_x() as f32, event.client_y() as f32);
    beneath.is_some_and(|it| matches!(it.closest(".exit"), Ok(Some(_))))
}

pub fn wheel(event: WheelEvent) {
    event.prevent_default();
    let factor = 1.0 + (event.delta_y().abs() / 400.0).clamp(0.01, 0.25);
    update(move |state| {
        let around = state.lens().unproject(spot(&event));
        state
            .look
            .camera
            .zoom(if event.delta_y() < 0.0 { factor } else { 1.0 / factor }, Some(around));
    });
}
