//! Where a student is in a lesson, the tour, notes or practice.

use crate::player::lessons::{Lesson, Quiz, Step, View};

pub struct Guide {
    pub lesson: Lesson,
    /// `None` before the first step, and the count of steps after the last.
    pub index: Option<usize>,
    pub is_practice: bool,
    /// It is made once the run has reached the step's moment.
    pub quiz: Option<Quiz>,
    pub is_quiz_due: bool,
    pub answer: Option<Answer>,
    /// The first answer to each question: its step, and whether it was right.
    pub marks: Vec<(usize, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Chosen(usize),
    /// The student stepped, or a clicker went on, instead of answering. It is not scored.
    Revealed,
}

impl Guide {
    /// It waits for the student to begin, and leaves the run where it is.
    pub fn offering(lesson: Lesson) -> Guide {
        let (index, is_practice, quiz, is_quiz_due, answer, marks) = Default::default();
        Guide { lesson, index, is_practice, quiz, is_quiz_due, answer, marks }
    }

    pub fn step(&self) -> Option<&Step> {
        self.lesson.steps.get(self.index?)
    }

    pub fn open_quiz(&self) -> Option<&Quiz> {
        self.quiz.as_ref().filter(|_| self.answer.is_none())
    }

    pub fn hides_events(&self) -> bool {
        self.open_quiz().is_some_and(|quiz| quiz.hides_events)
    }

    /// The name by which the style sheet outlines the part that the step is about.
    pub fn pointing_at(&self) -> Option<&'static str> {
        Some(match self.step()?.look? {
            View::Header => "header",
            View::Controls => "transport",
            View::Model => "stage",
            View::Narration => "narration",
            View::Events => "event-set",
            View::Routes => "routes",
            _ => "dock",
        })
    }
}
