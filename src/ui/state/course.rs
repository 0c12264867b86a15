//! The course: the page Learn, the lesson that is open, and how far the student has come.

use super::camera::Point;
use crate::player::lessons::{Attempt, Lesson};
use crate::ui::browser::window;
use std::collections::{BTreeMap, BTreeSet};

const KEY: &str = "tickscope.progress.1";

#[derive(Default)]
pub struct Course {
    pub is_open: bool,
    pub attempt: Option<Attempt>,
    /// Where the drag of an event to its place began, and where it is now.
    pub drag: Option<(Point, Point)>,
    /// The cards that are done, by the lesson's name.
    done: BTreeMap<String, BTreeSet<usize>>,
}

fn name_of(lesson: &Lesson) -> String {
    if lesson.place_in_course().is_some() {
        lesson.id.clone()
    } else {
        format!("own/{}", lesson.id)
    }
}

impl Course {
    /// Takes in what storage has, which another tab may have added to.
    pub fn recall(&mut self) {
        let text = window().local_storage().ok().flatten().and_then(|it| it.get_item(KEY).ok()?);
        let stored: BTreeMap<String, BTreeSet<usize>> =
            text.and_then(|it| serde_json::from_str(&it).ok()).unwrap_or_default();
        stored
            .into_iter()
            .for_each(|(name, cards)| self.done.entry(name).or_default().extend(cards));
    }

    pub fn is_done(&self, lesson: &Lesson, card: usize) -> bool {
        self.done.get(&name_of(lesson)).is_some_and(|cards| cards.contains(&card))
    }

    /// The summary is not counted.
    pub fn cards_left(&self, lesson: &Lesson) -> Vec<usize> {
        let done = self.done.get(&name_of(lesson));
        (0..lesson.cards.len() - 1)
            .filter(|card| done.is_none_or(|it| !it.contains(card)))
            .collect()
    }

    pub fn note_done(&mut self, lesson: &Lesson, card: usize, may_store: bool) {
        if self.done.entry(name_of(lesson)).or_default().insert(card) && may_store {
            self.recall();
            self.store();
        }
    }

    pub fn forget(&mut self) {
        self.done.clear();
        self.store();
    }

    fn store(&self) {
        let text = serde_json::to_string(&self.done).unwrap_or_default();
        let _ = window().local_storage().ok().flatten().map(|it| it.set_item(KEY, &text));
    }
}
