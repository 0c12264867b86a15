//! Views that are not made anew for every frame.

use crate::ui::{browser, state::State, store};
use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use yew::prelude::*;

/// Nobody can read these at the frame rate, so in an animation they take turns.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Panel {
    /// Without the packets in flight.
    Picture,
    Narration,
    Events,
    Dock,
    Controls,
}

const TURNS: [Panel; 6] = {
    use Panel::*;
    [Events, Picture, Narration, Dock, Picture, Controls]
};
const FRAME_SECONDS: f64 = 1.0 / 60.0;
/// The panels rest for this many frames after each one that was lost, but not for too long.
const REST_PER_LOST_FRAME: f64 = 16.0;
const LONGEST_REST: f64 = 60.0;

#[derive(Clone, Copy, Default)]
struct Rota {
    is_animation: bool,
    drawings: u64,
    turn: usize,
    /// The panel that may be made anew in this drawing.
    due: Option<Panel>,
    rest: u32,
    drawn_at: f64,
}

thread_local! {
    static ROTA: Cell<Rota> = Cell::default();
    static ANIMATED: RefCell<Vec<Rc<UseForceUpdateHandle>>> = RefCell::default();
}

/// Has the component made anew in every drawing, whichever panel's turn it is.
#[hook]
pub fn use_every_frame() {
    let handle = Rc::new(use_force_update());
    use_effect_with((), move |()| {
        ANIMATED.with_borrow_mut(|all| all.push(handle.clone()));
        move || ANIMATED.with_borrow_mut(|all| all.retain(|it| !Rc::ptr_eq(it, &handle)))
    });
}

pub fn animate() {
    ANIMATED.with_borrow(Vec::clone).iter().for_each(|handle| handle.force_update());
}

/// Returns whether the page as a whole needs making anew.
pub fn begin_drawing(is_animation: bool) -> bool {
    let (old, now) = (ROTA.get(), browser::now());
    let mut rota = Rota { is_animation, drawings: old.drawings + 1, drawn_at: now, ..old };
    if old.due.is_some() {
        let lost = ((now - old.drawn_at) / FRAME_SECONDS - 0.75).floor();
        rota.rest = (lost * REST_PER_LOST_FRAME).min(LONGEST_REST) as u32;
    }
    rota.due = None;
    if rota.rest > 0 {
        rota.rest -= 1;
    } else if is_animation {
        (rota.due, rota.turn) = (Some(TURNS[rota.turn]), (rota.turn + 1) % TURNS.len());
    }
    ROTA.set(rota);
    animate();
    !is_animation || rota.due.is_some()
}

/// Leaves the other panels as they are.
pub fn begin_drawing_controls() {
    let old = ROTA.get();
    let (drawings, due) = (old.drawings + 1, Some(Panel::Controls));
    ROTA.set(Rota { is_animation: true, drawings, due, ..old });
    animate();
}

/// A view that is made anew in every drawing, but in an animation only in its panel's turn.
pub fn paced(panel: Panel, view: fn(&State) -> Html) -> Html {
    html! { <Cached stamp={ROTA.get().drawings} panel={Some(panel)} {view} /> }
}

/// A view that is made anew only when `depends_on` changes.
pub fn cached(depends_on: impl Hash, view: fn(&State) -> Html) -> Html {
    let mut hasher = DefaultHasher::new();
    (depends_on, view as usize).hash(&mut hasher);
    html! { <Cached stamp={hasher.finish()} panel={None} {view} /> }
}

#[derive(Properties)]
struct Props {
    stamp: u64,
    panel: Option<Panel>,
    view: fn(&State) -> Html,
}

impl PartialEq for Props {
    fn eq(&self, other: &Props) -> bool {
        let rota = ROTA.get();
        let is_waiting = rota.is_animation && self.panel.is_some() && self.panel != rota.due;
        self.panel == other.panel
            && (self.panel.is_none() || self.view as usize == other.view as usize)
            && (self.stamp == other.stamp || is_waiting)
    }
}

#[function_component]
fn Cached(props: &Props) -> Html {
    store::read(props.view)
}
