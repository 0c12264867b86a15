//! Packets on a bitmap, for when they move in every frame or are too many for an element each.
//!
//! They are the packets of the latest picture. Until the next one they glide on along their links,
//! and none comes or goes.

use super::packets::{BODY, DIAMOND, LANE, is_dotted, on_wires, progress, short, tint};
use super::scene::{Lane, RADIUS, Scene};
use crate::models::network::{InFlight, Link, PacketKind};
use crate::ui::state::{Lens, Point};
use crate::ui::widgets::colour_of;
use crate::ui::{browser, state::State};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d as Pen, Element, HtmlCanvasElement, Path2d};
use yew::prelude::*;

const MAX_DOTS: usize = 800;

struct Sprite {
    lane: Lane,
    /// When it left, and when it arrives.
    times: (f64, f64),
    kind: PacketKind,
    number: i64,
    /// The class and the style that give its colour.
    paint: (&'static str, String),
}

struct Snapshot {
    time: f64,
    lens: Lens,
    is_dotted: bool,
    sprites: Vec<Sprite>,
    /// With dots, each queue is a bar between two points.
    queues: Vec<[Point; 2]>,
}

thread_local! {
    static SHOWN: RefCell<Option<(HtmlCanvasElement, Rc<Snapshot>, Palette)>> = RefCell::default();
}

pub fn view(state: &State, scene: &Scene) -> Html {
    html! { <Bitmap snapshot={Rc::new(Snapshot::of(state, scene))} /> }
}

/// Moves the packets on to where the run's clock has them.
pub fn glide(state: &State) {
    SHOWN.with_borrow_mut(|shown| {
        if let Some((canvas, snapshot, palette)) =
            shown.as_mut().filter(|it| !it.1.sprites.is_empty())
        {
            snapshot.paint(canvas, palette, state.player.position().time.seconds());
        }
    });
}

#[derive(Properties)]
struct Props {
    snapshot: Rc<Snapshot>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Props) -> bool {
        Rc::ptr_eq(&self.snapshot, &other.snapshot)
    }
}

#[function_component]
fn Bitmap(Props { snapshot }: &Props) -> Html {
    let node = use_node_ref();
    let (canvas, snapshot) = (node.clone(), snapshot.clone());
    use_effect(move || {
        let mut palette = SHOWN.take().map(|shown| shown.2).unwrap_or_default();
        if let Some(canvas) = canvas.cast::<HtmlCanvasElement>() {
            fit_to_screen(&canvas);
            snapshot.paint(&canvas, &mut palette, snapshot.time);
            SHOWN.set(Some((canvas, snapshot, palette)));
        }
    });
    use_effect_with((), |()| || drop(SHOWN.take()));
    html! { <canvas ref={node} aria-hidden="true"><i /></canvas> }
}

fn fit_to_screen(canvas: &HtmlCanvasElement) {
    let (frame, density) =
        (canvas.get_bounding_client_rect(), browser::window().device_pixel_ratio());
    let [width, height] = [frame.width(), frame.height()].map(|it| (it * density).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

/// The style sheet's colours, by class and style.
#[derive(Default)]
struct Palette(Vec<(&'static str, String, Rc<str>)>);

impl Palette {
    fn colour(&mut self, swatch: &Element, class: &'static str, style: &str) -> Rc<str> {
        if let Some(known) = self.0.iter().find(|it| it.0 == class && it.1 == style) {
            return known.2.clone();
        }
        swatch.set_class_name(&format!("packet {class}"));
        let _ = swatch.set_attribute("style", style);
        let computed = browser::window().get_computed_style(swatch).ok().flatten();
        let fill: Rc<str> =
            computed.and_then(|it| it.get_property_value("fill").ok()).unwrap_or_default().into();
        self.0.push((class, style.to_owned(), fill.clone()));
        fill
    }
}

type Colour<'a> = &'a mut dyn FnMut(&'static str, &str) -> Rc<str>;

impl Snapshot {
    fn of(state: &State, scene: &Scene) -> Snapshot {
        let (network, mut sprites, mut queues) = (scene.network, Vec::new(), Vec::new());
        let is_dotted = is_dotted(state, network);
        // Chosen by number, so that a packet that is shown stays so all along its way.
        let one_in = on_wires(network).div_ceil(MAX_DOTS).next_power_of_two() as u64;
        let is_shown = |it: &&InFlight| {
            (it.packet.uid.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) & (one_in - 1) == 0
        };
        for (id, link) in network.link_ids().zip(network.links()).filter(|it| !it.1.wire.is_empty())
        {
            let lane = scene.lane(id);
            let sprite = |InFlight { packet, left, arrives }: &InFlight| Sprite {
                lane,
                times: (*left, *arrives),
                kind: packet.kind,
                number: packet.number(),
                paint: (colour_of(network, packet), tint(state, packet)),
            };
            sprites.extend(link.wire.iter().filter(is_shown).map(sprite));
            queues.extend((is_dotted && link.queue_length() > 0).then(|| bar(link, &lane)));
        }
        let (time, lens) = (state.player.position().time.seconds(), scene.lens);
        Snapshot { time, lens, is_dotted, sprites, queues }
    }

    fn paint(&self, canvas: &HtmlCanvasElement, palette: &mut Palette, now: f64) -> Option<()> {
        let (pen, swatch): (Pen, _) =
            (canvas.get_context("2d").ok()??.unchecked_into(), canvas.first_element_child()?);
        let (width, height) = (canvas.width().into(), canvas.height().into());
        pen.clear_rect(0.0, 0.0, width, height);
        let (scale, (x, y)) = self.lens.projection((width, height));
        pen.save();
        pen.set_transform(scale, 0.0, 0.0, scale, x, y).ok()?;
        let colour: Colour = &mut |class, style| palette.colour(&swatch, class, style);
        if self.is_dotted {
            self.dots(&pen, colour, now);
        } else {
            self.in_full(&pen, colour, now);
        }
        pen.restore();
        Some(())
    }

    /// As the style sheet draws them at rest.
    fn in_full(&self, pen: &Pen, colour: Colour, now: f64) -> Option<()> {
        let [body, diamond] = [BODY, DIAMOND].map(|path| Path2d::new_with_path_string(path).ok());
        let paper = colour("ack", "");
        pen.set_font("650 14px Inter");
        pen.set_text_align("center");
        for Sprite { lane, times, kind, number, paint } in &self.sprites {
            let own = colour(paint.0, &paint.1);
            let (fill, ink) =
                if *kind == PacketKind::TcpAck { (&paper, &own) } else { (&own, &paper) };
            let shape = if kind.is_routing() { diamond.as_ref()? } else { body.as_ref()? };
            let ((x, y), (dx, dy)) = (lane.at(progress(*times, lane, now), LANE), lane.direction);
            pen.save();
            let _ = pen.transform(dx, dy, -dy, dx, x, y);
            pen.set_fill_style_str(fill);
            pen.fill_with_path_2d(shape);
            pen.set_stroke_style_str(ink);
            pen.stroke_with_path(shape);
            if !kind.is_routing() {
                let _ = pen.scale(dx.signum(), dx.signum());
                pen.set_fill_style_str(ink);
                let _ = pen.fill_text(&short(*number), -2.0 * dx.signum(), 5.0);
            }
            pen.restore();
        }
        Some(())
    }

    fn dots(&self, pen: &Pen, colour: Colour, now: f64) {
        let (side, mut latest) = ((5.0 / self.lens.scale).max(10.0), "");
        for Sprite { lane, times, paint: (class, _), .. } in &self.sprites {
            if std::mem::replace(&mut latest, class) != *class {
                pen.set_fill_style_str(&colour(class, ""));
            }
            let (x, y) = lane.at(progress(*times, lane, now), LANE);
            pen.fill_rect(x - side / 2.0, y - side / 2.0, side, side);
        }
        pen.begin_path();
        for [from, to] in &self.queues {
            pen.move_to(from.0, from.1);
            pen.line_to(to.0, to.1);
        }
        pen.set_line_width(side);
        pen.set_stroke_style_str(&colour("waiting", ""));
        pen.stroke();
    }
}

fn bar(link: &Link, lane: &Lane) -> [Point; 2] {
    let share = link.queue_length() as f64 / link.queue_capacity().max(1) as f64;
    [0.0, share.min(1.0) * (lane.length / 2.0 - RADIUS)]
        .map(|along| lane.at(RADIUS + along, 2.0 * LANE))
}
