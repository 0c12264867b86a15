//! Which view stands in which panel, and how large the panels are. A share link can carry this.
//!
//! ```text
//! | left | main    | side |
//! |      | bottom         |
//! ```

use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    Model,
    Events,
    Structure,
    Steps,
    Script,
    Output,
    Setup,
    Routes,
    Compare,
    Sequence,
    Plots,
    Tasks,
    Experiment,
    Lag,
    Trace,
    Code,
    Statistics,
    Graph,
    Draws,
    Results,
    Customers,
    CloseUp,
    Awk,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Panel {
    Left,
    Main,
    Side,
    Bottom,
}

impl Panel {
    pub const ALL: [Panel; 4] = [Panel::Left, Panel::Main, Panel::Side, Panel::Bottom];
}

/// In percent of the room that each shares with the main panel.
#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Sizes {
    left: u8,
    side: u8,
    bottom: u8,
}

impl Sizes {
    pub const RANGE: RangeInclusive<u8> = 18..=75;

    /// Of the lower panel, for a view that needs the room.
    pub const ROOMY: u8 = 50;

    pub const fn new(left: u8, side: u8, bottom: u8) -> Sizes {
        Sizes { left, side, bottom }
    }

    /// A link may hold any number, so it is here that they are kept in range.
    pub fn of(self, panel: Panel) -> u8 {
        let size = match panel {
            Panel::Left => self.left,
            Panel::Main => return 100 - self.of(Panel::Side),
            Panel::Side => self.side,
            Panel::Bottom => self.bottom,
        };
        size.clamp(*Sizes::RANGE.start(), *Sizes::RANGE.end())
    }

    pub fn set(&mut self, panel: Panel, percent: f64) {
        let size = percent.round() as u8;
        match panel {
            Panel::Left => self.left = size,
            Panel::Main => self.side = 100u8.saturating_sub(size),
            Panel::Side => self.side = size,
            Panel::Bottom => self.bottom = size,
        }
    }
}

/// No view is in two panels, and the main one is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Arrangement {
    pub main: View,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<View>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side: Option<View>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bottom: Option<View>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maximised: Option<Panel>,
    pub sizes: Sizes,
}

impl Arrangement {
    /// Two views side by side, of which the second takes `percent` of the width.
    pub const fn pair(main: View, side: View, percent: u8) -> Arrangement {
        let sizes = Sizes::new(38, percent, 36);
        Arrangement { main, left: None, side: Some(side), bottom: None, maximised: None, sizes }
    }

    pub fn view_in(&self, panel: Panel) -> Option<View> {
        match panel {
            Panel::Left => self.left,
            Panel::Main => Some(self.main),
            Panel::Side => self.side,
            Panel::Bottom => self.bottom,
        }
    }

    pub fn panel_of(&self, view: View) -> Option<Panel> {
        Panel::ALL.into_iter().find(|&panel| self.view_in(panel) == Some(view))
    }

    /// Whether it is in a panel that no maximised one covers.
    pub fn shows(&self, view: View) -> bool {
        self.panel_of(view).is_some_and(|panel| self.maximised.is_none_or(|it| it == panel))
    }

    /// A view that stands elsewhere changes places with this panel's.
    pub fn put(&mut self, view: View, panel: Panel) {
        match (self.panel_of(view), self.view_in(panel)) {
            (Some(Panel::Main), None) => return,
            (Some(other), displaced) => self.set(other, displaced),
            (None, _) => {}
        }
        self.set(panel, Some(view));
    }

    /// Brings a view into sight, where it least disturbs the others.
    pub fn show(&mut self, view: View) {
        if self.shows(view) {
            return;
        }
        self.maximised = None;
        let order = match view {
            View::Model => [Panel::Main; 3],
            View::Events => [Panel::Side, Panel::Bottom, Panel::Main],
            View::Script | View::Code => [Panel::Left, Panel::Bottom, Panel::Main],
            _ => [Panel::Bottom, Panel::Side, Panel::Main],
        };
        if self.panel_of(view).is_none() {
            let open = order.into_iter().find(|&panel| self.view_in(panel).is_some());
            self.choose(view, open.unwrap_or(Panel::Main));
        }
    }

    /// Puts it there, and heightens the lower panel for a view whose plots would be a mere strip.
    pub fn choose(&mut self, view: View, panel: Panel) {
        self.put(view, panel);
        if matches!(view, View::Plots | View::Experiment | View::Compare) {
            self.make_room_for(view);
        }
    }

    /// If it is in the lower panel, that gets half the height at least.
    pub fn make_room_for(&mut self, view: View) {
        if self.bottom == Some(view) {
            self.sizes.bottom = self.sizes.bottom.max(Sizes::ROOMY);
        }
    }

    pub fn close(&mut self, panel: Panel) {
        self.set(panel, None);
        self.maximised.take_if(|it| *it == panel);
    }

    /// Without the views that are not `offered`, and without any that is there twice.
    pub fn limited_to(self, offered: &[View]) -> Arrangement {
        let main = Some(self.main).filter(|it| offered.contains(it)).unwrap_or(View::Model);
        let mut limited = Arrangement { main, left: None, side: None, bottom: None, ..self };
        for panel in [Panel::Left, Panel::Side, Panel::Bottom] {
            let is_fit = |view: &View| offered.contains(view) && limited.panel_of(*view).is_none();
            match self.view_in(panel).filter(is_fit) {
                Some(view) => limited.put(view, panel),
                None => limited.close(panel),
            }
        }
        limited
    }

    fn set(&mut self, panel: Panel, view: Option<View>) {
        match panel {
            Panel::Left => self.left = view,
            Panel::Main => self.main = view.unwrap_or(self.main),
            Panel::Side => self.side = view,
            Panel::Bottom => self.bottom = view,
        }
    }
}
