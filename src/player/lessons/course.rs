//! The files in `lessons/`, built in, in the order of the course.

use super::Lesson;
use std::rc::Rc;

macro_rules! parts {
    ($($title:literal: $($name:literal),+;)+) => {
        [$(($title, &[$(include_str!(concat!("../../../lessons/", $name, ".json"))),+])),+]
    };
}

/// Each part's title, and the texts of its lessons.
pub const PARTS: [(&str, &[&str]); 5] = parts! {
    "How a simulator works": "01-clock", "02-by-hand", "03-routines", "04-first-model", "05-ties", "06-timers";
    "The event set": "07-list-and-heap", "08-calendar", "09-resizing";
    "Chance": "10-random-numbers", "11-fitting", "12-confidence", "13-comparing";
    "Time and concurrency": "14-real-time", "15-threads";
    "Networks": "16-packets", "17-distance-vector", "18-link-state";
};

pub fn lessons() -> Vec<Rc<Lesson>> {
    thread_local! {
        static ALL: Vec<Rc<Lesson>> = PARTS.iter().flat_map(|part| part.1).filter_map(|text| Lesson::read(text).ok().map(Rc::new)).collect();
    }
    ALL.with(Vec::clone)
}

impl Lesson {
    /// From 0. A teacher's changed copy has none.
    pub fn place_in_course(&self) -> Option<usize> {
        PARTS.iter().flat_map(|part| part.1).position(|text| *text == self.text)
    }
}
