//! How the window is shared out: the panels, and the room that each drawing has been given.

use super::camera::Point;
use crate::scenario::arrangement::{Arrangement, Panel, View};
use std::collections::HashMap;

/// A part of the page whose size a drawing depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Area {
    Panel(Panel),
    /// Where that view draws, without its forms and captions.
    Drawing(View),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Screen {
    Wide,
    /// The panels stand one under another.
    Stacked,
    /// On a phone, just what it takes to follow a run.
    Reader,
}

pub struct Layout {
    /// The playground's own, which is remembered and shared.
    pub own: Arrangement,
    /// These stand in for it while they last.
    pub presented: Option<Arrangement>,
    pub slow: Option<Arrangement>,
    pub lesson: Option<Arrangement>,
    /// On a phone, the whole playground has been asked for.
    pub is_unfolded: bool,
    /// The tools for changing a network are out.
    pub has_tools: bool,
    sizes: HashMap<Area, Point>,
    /// Changes whenever a size does.
    pub revision: u64,
}

impl Layout {
    pub fn new(own: Arrangement) -> Layout {
        let (presented, slow, lesson, is_unfolded, has_tools, sizes, revision) = Default::default();
        Layout { own, presented, slow, lesson, is_unfolded, has_tools, sizes, revision }
    }

    pub fn current(&self) -> Arrangement {
        self.lesson.or(self.slow).or(self.presented).unwrap_or(self.own)
    }

    pub fn current_mut(&mut self) -> &mut Arrangement {
        self.lesson
            .as_mut()
            .or(self.slow.as_mut())
            .or(self.presented.as_mut())
            .unwrap_or(&mut self.own)
    }

    /// In sixteenths of the page's type size. The first picture is drawn before any is known.
    pub fn size(&self, area: Area) -> Point {
        self.sizes.get(&area).copied().unwrap_or((760.0, 300.0))
    }

    pub fn set_size(&mut self, area: Area, size: Point) {
        self.revision += u64::from(self.sizes.insert(area, size) != Some(size));
    }

    pub fn screen(&self) -> Screen {
        let (width, height) = crate::ui::browser::viewport();
        let is_phone = width <= 640.0 || (width <= 950.0 && height <= 450.0);
        match () {
            () if is_phone && !self.is_unfolded && self.lesson.is_none() => Screen::Reader,
            () if width <= 900.0 => Screen::Stacked,
            () => Screen::Wide,
        }
    }
}
