//! Charts with their captions, in as many columns as suit the room. If they cannot all fit, they scroll.

use super::gauge::{drawing, rem};
use crate::ui::state::{Point, View};
use yew::prelude::*;

const LEAST: Point = (290.0, 120.0);
const GAP: f64 = 18.0;
/// Of a caption: its height, and about the width of a letter.
const LINE: f64 = 19.0;
const LETTER: f64 = 6.7;

pub struct Tile<'a> {
    title: String,
    note: String,
    /// The height that its chart needs.
    least: f64,
    draw: Box<dyn Fn(Point) -> Html + 'a>,
}

impl<'a> Tile<'a> {
    pub fn new(
        title: impl Into<String>,
        note: impl Into<String>,
        draw: impl Fn(Point) -> Html + 'a,
    ) -> Tile<'a> {
        Tile { title: title.into(), note: note.into(), least: LEAST.1, draw: Box::new(draw) }
    }

    pub fn at_least(self, height: f64) -> Tile<'a> {
        Tile { least: height.max(LEAST.1), ..self }
    }
}

pub fn tiles(view: View, room: Point, all: Vec<Tile>) -> Html {
    tiles_above(view, room, all, Html::default())
}

/// The rest is reached by scrolling.
pub fn tiles_above(view: View, room: Point, all: Vec<Tile>, rest: Html) -> Html {
    drawing(
        view,
        "",
        html! {
            <div class="scrolling" tabindex="0" role="group" aria-label="Charts">
                { tile_rows(room, all) }
                { rest }
            </div>
        },
    )
}

pub fn tile_rows(room: Point, all: Vec<Tile>) -> Html {
    let size_in = |columns: usize| {
        (
            (room.0 - GAP * columns as f64) / columns as f64,
            room.1 / all.len().div_ceil(columns).max(1) as f64,
        )
    };
    let merit = |size: &Point| (size.0 / LEAST.0).min(size.1 / (LEAST.1 + 3.0 * LINE));
    let sizes = (2..=all.len()).map(size_in).filter(|size| size.0 >= LEAST.0).chain([size_in(1)]);
    let (width, height) = sizes.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(LEAST);
    let lines = |tile: &Tile| {
        (LETTER
            * (1.25 * tile.title.chars().count() as f64 + tile.note.chars().count() as f64 + 6.0)
            / width)
            .ceil()
    };
    let tile = |tile: &Tile| {
        let size = (
            width.floor(),
            (height - LINE * lines(tile) - 10.0).min(width).max(tile.least).floor(),
        );
        html! {
            <section style={format!("width:{}", rem(size.0))}>
                <p><b>{ &tile.title }</b>{ " " }<small>{ &tile.note }</small></p>
                { (tile.draw)(size) }
            </section>
        }
    };
    html! { <div class="tiles">{ for all.iter().map(tile) }</div> }
}
