//! Shares the page's time between the simulation and drawing.
//!
//! A picture is made from the state in one go, with no simulation in between, so all its panels
//! show one moment. [`DrawSchedule`] says when the next is due.

use super::{api, motion};
use crate::player::{Activity, DrawSchedule, Slice, jobs::Job};
use crate::ui::actions::{course, documents, experiment_run, guide, presentation, steps};
use crate::ui::{browser, state::State, state::View, store, views::stage};
use gloo_timers::callback::Timeout;
use std::cell::{Cell, OnceCell, RefCell};
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt, closure::Closure};
use web_sys::MessageChannel;

/// The longest that the simulation keeps a click waiting.
const SLICE_SECONDS: f64 = 0.008;
const NOTICE_MILLISECONDS: u32 = 7000;

#[derive(Default)]
struct Frames {
    schedule: RefCell<DrawSchedule>,
    render: OnceCell<Box<dyn Fn()>>,
    /// The state has changed since the latest picture.
    is_outdated: Cell<bool>,
    /// When the picture began that the browser is still laying out and painting.
    measuring_since: Cell<Option<f64>>,
    is_picture_requested: Cell<bool>,
    is_frame_requested: Cell<bool>,
    is_slice_requested: Cell<bool>,
}

thread_local! {
    static FRAMES: Frames = Frames::default();
    static ON_FRAME: Closure<dyn Fn()> = Closure::new(|| FRAMES.with(Frames::on_frame));
    // Unlike a timer, a message is neither delayed nor throttled in a hidden tab.
    static SLICES: MessageChannel = {
        let channel = MessageChannel::new().unwrap_throw();
        let listener = Closure::<dyn Fn()>::new(|| FRAMES.with(Frames::on_slice)).into_js_value();
        channel.port1().set_onmessage(Some(listener.unchecked_ref()));
        channel
    };
}

/// `render` makes the whole page anew, and has done so when it returns.
pub fn connect(render: impl Fn() + 'static) {
    FRAMES.with(|frames| drop(frames.render.set(Box::new(render))));
}

/// What the user has done is drawn at once, and a short trip ends here and now.
pub fn after_change() {
    FRAMES.with(|frames| {
        frames.work(false);
        // The caller may be a listener that is still running, or may make further changes.
        if !frames.is_picture_requested.replace(true) {
            browser::soon(|| FRAMES.with(Frames::draw));
        }
    });
}

impl Frames {
    fn on_frame(&self) {
        self.is_frame_requested.set(false);
        if !store::read(|state| state.player.is_racing()) {
            self.work(true);
        }
        if !self.is_outdated.get() {
            return;
        }
        if self.is_picture_due() {
            // The slice comes once the browser has painted, and so ends the measurement.
            self.measuring_since.set(Some(browser::now()));
            self.draw();
            self.request_slice();
        } else {
            store::read(stage::glide);
        }
    }

    fn on_slice(&self) {
        self.is_slice_requested.set(false);
        if let Some(began) = self.measuring_since.take() {
            self.schedule.borrow_mut().note_cost(browser::now() - began);
        }
        if store::read(wants_slices) {
            self.work(true);
            let has_arrived = store::read(|state| !state.player.is_under_way() && !has_job(state));
            if self.is_outdated.get() && has_arrived {
                self.draw();
            } else if self.is_outdated.get() && self.is_picture_due() {
                self.request_frame();
            }
        }
    }

    fn is_picture_due(&self) -> bool {
        self.schedule.borrow().is_due(store::read(activity), browser::now())
    }

    fn draw(&self) {
        self.is_picture_requested.set(false);
        self.is_outdated.set(false);
        self.schedule.borrow_mut().note_picture(store::read(activity), browser::now());
        motion::around(|| _ = self.render.get().inspect(|render| render()));
    }

    /// Works for one slice, and asks for the next slice or frame if there is more to do.
    fn work(&self, may_play: bool) {
        if store::write(|state| work(state, may_play)) {
            self.is_outdated.set(true);
        }
        if store::read(wants_slices) {
            self.request_slice();
        }
        if store::read(|state| state.player.activity()) == Activity::Paced {
            self.request_frame();
        }
    }

    fn request_frame(&self) {
        if !self.is_frame_requested.replace(true) {
            let request = |it: &Closure<_>| {
                browser::window().request_animation_frame(it.as_ref().unchecked_ref())
            };
            let _ = ON_FRAME.with(request);
        }
    }

    /// It comes as soon as the browser has seen to any input.
    fn request_slice(&self) {
        if !self.is_slice_requested.replace(true) {
            let _ = SLICES.with(|channel| channel.port2().post_message(&JsValue::NULL));
        }
    }
}

fn activity(state: &State) -> Activity {
    match state.player.activity() {
        Activity::Still if has_job(state) => Activity::Seeking,
        activity => activity,
    }
}

fn wants_slices(state: &State) -> bool {
    (state.player.is_racing() && !is_held(state)) || has_job(state)
}

/// A run does not play on while nobody can see it.
fn is_held(state: &State) -> bool {
    state.player.is_playing() && browser::document().hidden()
}

/// Returns whether anything has changed.
fn work(state: &mut State, may_play: bool) -> bool {
    let (before, slice) = (state.player.revision(), Slice::new(&browser::now, SLICE_SECONDS));
    state.player.go_by_line(state.shows(View::Code));
    // A pause is shown first, and its log is refilled afterwards.
    let may_wait = state.player.is_playing() || !state.player.is_under_way();
    if !may_wait || (may_play && !is_held(state)) {
        state.player.tick(&slice);
    }
    api::serve(state, &slice);
    state.follow_scenario();
    let jumps = state.player.jumps();
    presentation::follow(state);
    if state.player.jumps() != jumps {
        state.player.settle();
    }
    guide::follow(state);
    steps::follow(state);
    experiment_run::follow(state);
    let turn = |state: &State| state.course.attempt.as_ref().map(|it| (it.turn(), it.prompt.len()));
    let turn_before = turn(state);
    course::follow(state);
    let had_job = has_job(state);
    work_on_job(state, &slice);
    if let Some(notice) = state.player.take_notice() {
        state.notify(notice);
    }
    if let Some(notice) = state.toast.as_mut().filter(|toast| !toast.is_error) {
        let dismiss = || store::later(|state| state.toast = None);
        notice.expiry.get_or_insert_with(|| Timeout::new(NOTICE_MILLISECONDS, dismiss));
    }
    documents::save_soon(state);
    had_job || state.player.revision() != before || turn(state) != turn_before
}

fn has_job(State { look, classroom, .. }: &State) -> bool {
    look.steps.iter().chain(&classroom.sheet).any(|table| !table.is_done())
        || look.journey.as_ref().is_some_and(|journey| !journey.is_done())
        || look.comparison.as_ref().is_some_and(|comparison| !comparison.is_done())
        || look.awk.iter().flatten().any(|run| !run.is_done())
        || look.export.is_some()
}

fn work_on_job(state: &mut State, slice: &Slice) {
    let look = &mut state.look;
    if let Some(table) =
        look.steps.iter_mut().chain(&mut state.classroom.sheet).find(|it| !it.is_done())
    {
        table.work_for(slice);
    } else if let Some(journey) = look.journey.as_mut().filter(|journey| !journey.is_done()) {
        journey.work_for(slice);
    } else if let Some(comparison) = look.comparison.as_mut().filter(|it| !it.is_done()) {
        comparison.work_for(slice);
    } else if let Some(run) = look.awk.iter_mut().flatten().find(|run| !run.is_done()) {
        run.work_for(slice);
    } else if let Some(export) = look.export.take_if(|export| export.work_for(slice)) {
        browser::download(&state.scenario().title, "tr", "text/plain", &export.text);
        if export.is_cut_short() {
            state.complain("The trace was cut at the page's limit of 256 MB. The command line writes all of it.".to_owned());
        }
    }
}
