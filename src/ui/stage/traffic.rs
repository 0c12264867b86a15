//! Packets on a bitmap, for when they move in every frame or are too many for an element each.

use super::packets::{BODY, DIAMOND, LANE, colour_of, on_wires, progress, short, tint};
use super::topology::{RADIUS, Scene};
use crate::models::network::{Network, Packet, PacketKind};
use crate::ui::{browser, state::State, store, widgets::use_every_frame};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d as Pen, Element, HtmlCanvasElement, Path2d};
use yew::prelude::*;

/// Past this many they are dots.
const MAX_IN_FULL: usize = 60;
const MAX_DOTS: usize = 800;

pub fn is_dotted(state: &State, network: &Network) -> bool {
    on_wires(network) > MAX_IN_FULL || state.look.camera.is_far()
}

#[function_component]
pub fn Traffic() -> Html {
    let (node, palette) = (use_node_ref(), use_mut_ref(Palette::default));
    use_every_frame();
    use_effect({
        let node = node.clone();
        move || {
            _ = node
                .cast()
                .map(|it| store::read(|state| paint(state, &it, &mut palette.borrow_mut())))
        }
    });
    html! { <canvas ref={node} aria-hidden="true"><i></i></canvas> }
}

/// The style sheet's colours, by class and style.
#[derive(Default)]
struct Palette(Vec<(&'static str, String, Rc<str>)>);

impl Palette {
    fn colour(&mut self, swatch: &Element, class: &'static str, style: String) -> Rc<str> {
        if let Some(known) = self.0.iter().find(|it| it.0 == class && it.1 == style) {
            return known.2.clone();
        }
        swatch.set_class_name(&format!("packet {class}"));
        let _ = swatch.set_attribute("style", &style);
        let computed = browser::window().get_computed_style(swatch).ok().flatten();
        let fill: Rc<str> =
            computed.and_then(|it| it.get_property_value("fill").ok()).unwrap_or_default().into();
        self.0.push((class, style, fill.clone()));
        fill
    }
}

fn paint(state: &State, canvas: &HtmlCanvasElement, palette: &mut Palette) -> Option<()> {
    let (network, swatch) = (state.player.network()?, canvas.first_element_child()?);
    let (frame, density) =
        (canvas.get_bounding_client_rect(), browser::window().device_pixel_ratio());
    let (width, height) = ((frame.width() * density).round(), (frame.height() * density).round());
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let pen: Pen = canvas.get_context("2d").ok()??.unchecked_into();
    pen.clear_rect(0.0, 0.0, width, height);
    let (scale, (x, y)) = state.look.camera.projection((width, height));
    pen.save();
    pen.set_transform(scale, 0.0, 0.0, scale, x, y).ok()?;
    let mut colour = |class, style| palette.colour(&swatch, class, style);
    let scene = Scene::of(state, network);
    if is_dotted(state, network) {
        dots(state, &scene, &pen, &mut colour);
    } else {
        in_full(state, &scene, &pen, &mut colour);
    }
    pen.restore();
    Some(())
}

type Colour<'a> = &'a mut dyn FnMut(&'static str, String) -> Rc<str>;

/// As the style sheet draws them at rest.
fn in_full(state: &State, scene: &Scene, pen: &Pen, colour: Colour) -> Option<()> {
    let [body, diamond] = [BODY, DIAMOND].map(|path| Path2d::new_with_path_string(path).ok());
    let (now, paper) = (state.player.position().time.seconds(), colour("ack", String::new()));
    pen.set_font("650 10.5px Inter");
    pen.set_text_align("center");
    for (id, link) in scene
        .network
        .link_ids()
        .zip(scene.network.links())
        .filter(|(_, link)| !link.wire.is_empty())
    {
        let lane = scene.lane(id);
        for flight in &link.wire {
            let (packet, (dx, dy)) = (&flight.packet, lane.direction);
            let own = colour(colour_of(scene.network, packet), tint(state, packet));
            let (fill, ink) =
                if packet.kind == PacketKind::TcpAck { (&paper, &own) } else { (&own, &paper) };
            let shape = if packet.kind.is_routing() { diamond.as_ref()? } else { body.as_ref()? };
            let (x, y) = lane.at(progress(flight, &lane, now), LANE);
            pen.save();
            let _ = pen.transform(dx, dy, -dy, dx, x, y);
            pen.set_fill_style_str(fill);
            pen.fill_with_path_2d(shape);
            pen.set_stroke_style_str(ink);
            pen.stroke_with_path(shape);
            if !packet.kind.is_routing() {
                let _ = pen.scale(dx.signum(), dx.signum());
                pen.set_fill_style_str(ink);
                let _ = pen.fill_text(&short(packet.number()), -2.0 * dx.signum(), 3.8);
            }
            pen.restore();
        }
    }
    Some(())
}

/// With queues as bars.
fn dots(state: &State, scene: &Scene, pen: &Pen, colour: Colour) {
    // Chosen by number, so that a packet that is shown stays so all along its way.
    let one_in = on_wires(scene.network).div_ceil(MAX_DOTS).next_power_of_two() as u64;
    let is_shown =
        |it: &Packet| (it.uid.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) & (one_in - 1) == 0;
    let (now, side) =
        (state.player.position().time.seconds(), (state.look.camera.extent() / 160.0).max(10.0));
    let mut latest = "";
    pen.begin_path();
    for (id, link) in scene
        .network
        .link_ids()
        .zip(scene.network.links())
        .filter(|(_, link)| !link.wire.is_empty())
    {
        let lane = scene.lane(id);
        for flight in link.wire.iter().filter(|flight| is_shown(&flight.packet)) {
            let ((x, y), class) = (
                lane.at(progress(flight, &lane, now), LANE),
                colour_of(scene.network, &flight.packet),
            );
            if std::mem::replace(&mut latest, class) != class {
                pen.set_fill_style_str(&colour(class, String::new()));
            }
            pen.fill_rect(x - side / 2.0, y - side / 2.0, side, side);
        }
        if link.queue_length() > 0 {
            let share = link.queue_length() as f64 / link.queue_capacity().max(1) as f64;
            let [(x1, y1), (x2, y2)] = [0.0, share.min(1.0) * (lane.length / 2.0 - RADIUS)]
                .map(|along| lane.at(RADIUS + along, 2.0 * LANE));
            pen.move_to(x1, y1);
            pen.line_to(x2, y2);
        }
    }
    pen.set_line_width(side);
    pen.set_stroke_style_str(&colour("waiting", String::new()));
    pen.stroke();
}
