//! All that the page remembers. The simulation itself is inside the player.

mod camera;
mod classroom;
mod course;
mod experiment_run;
mod gesture;
mod guide;
mod lab;
mod layout;
mod look;
pub mod marking;
pub mod randomness;
pub mod saved_work;

pub use crate::scenario::arrangement::{Arrangement, Panel, View};
pub use camera::{Camera, LEAST_SCALE, Lens, Point, distance};
pub use experiment_run::ExperimentRun;
pub use gesture::{Gesture, Subject};
pub use guide::{Answer, Guide};
pub use layout::{Area, Screen};
pub use look::{Look, Selection, Tool};

use crate::player::{EventFacts, Player};
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, NetworkSpec, Problem, Scenario};
use classroom::Classroom;
use gloo_timers::callback::Timeout;
use lab::Lab;
use layout::Layout;
use saved_work::SavedWork;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Menu {
    Scenarios,
    New,
    File,
    Pace,
    Views(Panel),
    Share,
    Keys,
    Until,
    Generate,
    Routing,
    Insert,
    Calendar,
    Convert,
    Teach,
    Calls,
}

pub struct Toast {
    pub text: String,
    pub is_error: bool,
    edition: u64,
    /// Takes a notice away, once it is on show.
    pub expiry: Option<Timeout>,
}

/// What was open before one of its experiment's runs was.
pub struct Detour {
    pub player: Player,
    pub look: Look,
    pub arrangement: Arrangement,
    pub saved_as: Option<(String, f64)>,
    /// Says which run is on show.
    pub words: String,
}

/// A topology that has been read, and what would come of it as its columns stand.
pub struct Importing {
    pub import: crate::scenario::topology::Import,
    pub network: Result<crate::scenario::topology::Network, Problem>,
}

pub struct State {
    pub player: Player,
    pub look: Look,
    /// The scenario as last seen, and how often it has changed.
    pub seen: Rc<Scenario>,
    pub edition: u64,
    pub documents_opened: u32,
    pub layout: Layout,
    pub menu: Option<Menu>,
    pub toast: Option<Toast>,
    pub hovered: Option<EventFacts>,
    pub is_sequence_by_time: bool,
    pub sequence_steps: usize,
    pub generated_nodes: usize,
    /// The link in the share menu, and whether it reached the clipboard.
    pub shared: (String, Option<bool>),
    pub saved_work: SavedWork,
    pub lab: Lab,
    pub randomness: randomness::Randomness,
    pub kept_results: experiment_run::KeptResults,
    pub detour: Option<Detour>,
    pub classroom: Classroom,
    pub course: course::Course,
    pub marking: Option<marking::Marking>,
    pub importing: Option<Importing>,
}

impl State {
    pub fn new(player: Player) -> State {
        State {
            seen: player.scenario().clone(),
            layout: Layout::new(player.scenario().usual_arrangement()),
            player,
            look: Look::default(),
            edition: 0,
            documents_opened: 0,
            menu: None,
            toast: None,
            hovered: None,
            is_sequence_by_time: true,
            sequence_steps: 100,
            generated_nodes: 6,
            shared: Default::default(),
            saved_work: SavedWork::default(),
            lab: Lab::default(),
            randomness: Default::default(),
            kept_results: Default::default(),
            detour: None,
            classroom: Classroom::default(),
            course: Default::default(),
            marking: None,
            importing: None,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        self.player.scenario()
    }

    pub fn spec(&self) -> Option<&NetworkSpec> {
        self.scenario().network()
    }

    /// Changes whenever the run or the scenario does.
    pub fn version(&self) -> (u64, u64) {
        (self.edition, self.player.revision())
    }

    /// Reads a time as it was typed. A bare number is in the model's unit.
    pub fn time_in(&self, text: &str) -> Result<Seconds, String> {
        Seconds::typed(text, self.scenario().spec().time_format())
    }

    /// Whether a page of its own stands in the place of the run.
    pub fn is_run_covered(&self) -> bool {
        self.lab.is_open
            || self.course.is_open
            || self.importing.is_some()
            || self.marking.as_ref().is_some_and(|it| it.is_open)
            || self.classroom.sheet.is_some()
    }

    /// Whether a lesson's question waits for its answer.
    pub fn is_run_held(&self) -> bool {
        self.course.attempt.as_ref().is_some_and(|it| it.holds_the_run())
    }

    pub fn is_presenting(&self) -> bool {
        self.layout.presented.is_some()
    }

    pub fn show(&mut self, view: View) {
        self.layout.current_mut().show(view);
        // The reader's layout has room for the main view alone.
        self.layout.is_unfolded |=
            self.layout.screen() == Screen::Reader && view != self.readers_view();
    }

    /// The one view of the reader's layout.
    pub fn readers_view(&self) -> View {
        let arrangement = self.layout.current();
        let pointed = self.classroom.guide.as_ref().and_then(Guide::view);
        let maximised = arrangement.maximised.and_then(|panel| arrangement.view_in(panel));
        let code = arrangement.left.filter(|&view| view == View::Code);
        let mut wishes = [pointed, maximised, code, Some(arrangement.main)].into_iter().flatten();
        wishes.find(|&view| view != View::Events).unwrap_or(View::Model)
    }

    pub fn shows(&self, view: View) -> bool {
        match self.layout.screen() {
            Screen::Reader => self.readers_view() == view,
            Screen::Wide | Screen::Stacked => self.layout.current().shows(view),
        }
    }

    /// The room that a view has for its drawing.
    pub fn room(&self, view: View) -> Point {
        self.layout.size(Area::Drawing(view))
    }

    /// What the camera keeps in sight.
    pub fn landmarks(&self) -> Vec<Point> {
        let mut places = self.player.places();
        places.extend(self.scenario().queues().and_then(|spec| spec.exit_place(&places)));
        places
    }

    pub fn edit_queues(
        &mut self,
        change: &dyn Fn(&mut crate::scenario::QueuesSpec),
    ) -> Result<(), String> {
        self.edit(&|scenario| scenario.queues_mut().into_iter().for_each(change))
    }

    pub fn lens(&self) -> Lens {
        self.look.camera.lens(self.room(View::Model))
    }

    /// A link to this moment. It carries the panels if they are not as the scenario would open.
    pub fn link(&self, page: &str) -> String {
        if self.layout.own == self.scenario().usual_arrangement() {
            return self.player.link(page);
        }
        crate::scenario::link::share_arranged(
            page,
            self.scenario(),
            self.player.position(),
            self.layout.own,
        )
    }

    pub fn notify(&mut self, text: String) {
        self.toast = Some(Toast { text, is_error: false, edition: self.edition, expiry: None });
    }

    /// An error stays until it is dismissed.
    pub fn complain(&mut self, text: String) {
        self.toast = Some(Toast { text, is_error: true, edition: self.edition, expiry: None });
    }

    /// For an edit that has no form to show its error in.
    pub fn report(&mut self, outcome: Result<(), String>) {
        if let Err(cause) = outcome {
            self.notify(as_sentence(&cause));
        }
    }

    pub fn hover(&mut self, id: Option<u64>) {
        self.hovered = id.and_then(|id| self.player.pending_event(id));
    }

    /// The pending event that is pointed at, or else selected.
    pub fn pointed_event(&self) -> Option<EventFacts> {
        let selected = || {
            if let Selection::Event(id) = self.look.selection {
                self.player.pending_event(id)
            } else {
                None
            }
        };
        self.hovered.clone().or_else(selected)
    }

    /// Whether the event is pointed at in any view, selected, or the subject of slow motion.
    pub fn is_lit(&self, id: u64) -> bool {
        self.hovered.as_ref().is_some_and(|event| event.id == id)
            || self.look.selection == Selection::Event(id)
            || self.player.slow_frame().is_some_and(|(frame, ..)| frame.events.contains(&id))
    }

    /// What [`State::is_lit`] depends on, beside the version.
    pub fn lights(&self) -> (Option<u64>, &Selection) {
        (self.hovered.as_ref().map(|event| event.id), &self.look.selection)
    }

    /// The key of an event's element in a list. At speed, every picture has other events, and it is far
    /// cheaper to refill the element at each place than to replace it.
    pub fn list_key(&self, event: u64, place: usize) -> u64 {
        if self.player.is_fast() { u64::MAX - place as u64 } else { event }
    }

    pub fn edit(&mut self, change: &dyn Fn(&mut Scenario)) -> Result<(), String> {
        self.player.edit(change).map_err(cause)
    }

    pub fn edit_network(&mut self, change: &dyn Fn(&mut NetworkSpec)) -> Result<(), String> {
        self.edit(&|scenario| scenario.network_mut().into_iter().for_each(change))
    }

    pub fn act(&mut self, action: ActionKind) -> Result<(), String> {
        self.player.act(action).map_err(cause)
    }

    /// A script makes its network as it runs, so the picture and the selection follow that.
    fn follow_script(&mut self) {
        let Some(script) = self.player.script() else { return };
        let (network, look) = (script.network(), &mut self.look);
        let size =
            [network.nodes().len(), network.links().len(), script.world.drawing().angles.len()];
        if std::mem::replace(&mut look.fitted, size) != size {
            (look.selection, look.destination, look.router, look.settled) = Default::default();
            (look.gesture, look.camera, self.hovered) =
                (Gesture::default(), Camera::fitting(&self.player.places()), None);
            look.journey = None;
        }
    }

    /// Drops what referred to the scenario as it was before a change.
    pub fn follow_scenario(&mut self) {
        self.follow_script();
        self.layout.slow.take_if(|_| !self.player.is_slow());
        if Rc::ptr_eq(&self.seen, self.player.scenario()) {
            return;
        }
        let old = std::mem::replace(&mut self.seen, self.player.scenario().clone());
        self.edition += 1;
        self.menu.take_if(|menu| matches!(menu, Menu::Share | Menu::Convert));
        // A notice is about the scenario as it was.
        self.toast.take_if(|toast| !toast.is_error && toast.edition < self.edition);
        let counts = |scenario: &Scenario| {
            scenario.network().map(|spec| [spec.nodes.len(), spec.links.len(), spec.flows.len()])
        };
        let look = &mut self.look;
        if counts(&old)
            .zip(counts(&self.seen))
            .is_some_and(|(old, new)| (0..3).any(|list| new[list] < old[list]))
        {
            (look.selection, look.first_node, look.destination, look.router) = Default::default();
            look.gesture = Gesture::default();
        }
        let nodes = |scenario: &Scenario| {
            scenario.queues().map(|spec| (spec.sources.len(), spec.stations.len()))
        };
        if nodes(&old) != nodes(&self.seen) {
            (look.selection, look.first_node, look.gesture) = Default::default();
        }
        if !old.runs_like(&self.seen) {
            (look.journey, look.comparison, look.steps, look.steps_page, self.hovered) =
                Default::default();
            look.awk = None;
            if look.selection == Selection::Packet {
                look.selection = Selection::Nothing;
            }
        }
    }
}

/// A form shows an error beside its field, so the place in the file is left out.
pub fn cause(problem: Problem) -> String {
    problem.cause
}

pub fn as_sentence(cause: &str) -> String {
    let mut capitalised = cause.to_owned();
    capitalised.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    if capitalised.ends_with(['.', '?']) { capitalised } else { capitalised + "." }
}
