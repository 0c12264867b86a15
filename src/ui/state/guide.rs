//! Where a student is in the tour, notes or practice.

use crate::player::tours::{Part, Quiz, Step, Tour};
use crate::scenario::arrangement::View;

pub struct Guide {
    pub tour: Tour,
    /// `None` before the first step, and the count of steps after the last.
    pub index: Option<usize>,
    pub is_practice: bool,
    /// One of a teacher's notes that a presented run has come to. The run goes on after it.
    pub is_in_passing: bool,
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
    pub fn offering(tour: Tour) -> Guide {
        let (index, is_practice, is_in_passing, quiz, is_quiz_due, answer, marks) =
            Default::default();
        Guide { tour, index, is_practice, is_in_passing, quiz, is_quiz_due, answer, marks }
    }

    pub fn step(&self) -> Option<&Step> {
        self.tour.steps.get(self.index?)
    }

    pub fn open_quiz(&self) -> Option<&Quiz> {
        self.quiz.as_ref().filter(|_| self.answer.is_none())
    }

    /// Whether that view would give the answer away.
    pub fn hides(&self, view: View) -> bool {
        let tells = matches!(view, View::Events | View::Steps | View::Structure);
        tells && self.open_quiz().is_some_and(|quiz| quiz.hides_events)
    }

    /// The part of the page that the step is about.
    pub fn part(&self) -> Option<Part> {
        self.step()?.look
    }

    pub fn view(&self) -> Option<View> {
        Some(match self.part()? {
            Part::Header | Part::Controls | Part::Narration => return None,
            Part::Model => View::Model,
            Part::Events => View::Events,
            Part::Structure => View::Structure,
        })
    }
}
