//! A student's way through one card: each task in turn, with hints before answers.

use super::file::from_value;
use super::questions::{self, Effect, Question};
use super::{Card, Case, Lesson, Shown, Task, TaskKind};
use crate::player::marking::Mark;
use crate::player::{Kinds, Player, Target};
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, Scenario};
use std::rc::Rc;

/// The first wrong answer gets a hint and another try. After the second, the answer may be asked for.
const MISSES_BEFORE_ANSWER: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Right,
    Hint,
    /// The answer was asked for.
    Revealed,
    /// There was nothing to get wrong.
    Told,
}

pub struct Attempt {
    pub lesson: Rc<Lesson>,
    pub index: usize,
    pub case: Case,
    pub paragraphs: Vec<String>,
    /// What is to be done now.
    pub prompt: String,
    pub views: Vec<Shown>,
    pub question: Option<Question>,
    /// For each of its blanks.
    pub entries: Vec<String>,
    /// The blank that the hint is about.
    pub wrong_blank: Option<usize>,
    /// What was said as each task ended, and about the latest answer.
    pub said: Vec<(Tone, String)>,
    pub feedback: Option<(Tone, String)>,
    /// For a goal: the card's scenario with its assignment, and the latest mark.
    pub assignment: Option<Scenario>,
    pub mark: Option<Mark>,
    /// How many tasks are done, and the right entries to this one's questions so far.
    done: usize,
    history: Vec<Vec<String>>,
    misses: u32,
    /// The task is set up once the run has arrived.
    is_due: bool,
}

impl Attempt {
    /// A player of `case.scenario` is then to be given to [`Attempt::begin`].
    pub fn new(lesson: Rc<Lesson>, index: usize, case: u32) -> Result<Attempt, String> {
        let index = index.min(lesson.cards.len() - 1);
        let (card, placed) = (&lesson.cards[index], |cause| format!("Card {}: {cause}", index + 1));
        let case = Case::find(&lesson, card, case).map_err(placed)?;
        let paragraphs =
            card.say.iter().map(|it| case.words(it)).collect::<Result<_, _>>().map_err(placed)?;
        let (
            prompt,
            question,
            entries,
            wrong_blank,
            said,
            feedback,
            assignment,
            mark,
            done,
            history,
            misses,
        ) = Default::default();
        let views = card.views.clone();
        Ok(Attempt {
            lesson,
            index,
            case,
            paragraphs,
            prompt,
            views,
            question,
            entries,
            wrong_blank,
            said,
            feedback,
            assignment,
            mark,
            done,
            history,
            misses,
            is_due: true,
        })
    }

    pub fn begin(&self, player: &mut Player) {
        player.go_to(self.case.at);
        player.settle();
        player.set_slow(self.card().slow);
        let stop =
            player.model().kinds().into_iter().find(|it| Some(&it.1) == self.card().stops.as_ref());
        player.stop_at(stop.map(|it| Kinds::only(it.0)).unwrap_or_default());
    }

    pub fn card(&self) -> &Card {
        &self.lesson.cards[self.index]
    }

    pub fn is_summary(&self) -> bool {
        self.index + 1 == self.lesson.cards.len()
    }

    /// `None` once the card is done.
    pub fn task(&self) -> Option<&Task> {
        self.card().tasks.get(self.done)
    }

    /// Changes whenever another question or task is up.
    pub fn turn(&self) -> (usize, usize) {
        (self.done, self.history.len())
    }

    /// Whether moving the run would give an answer away.
    pub fn holds_the_run(&self) -> bool {
        self.task().is_some_and(|task| match task.kind {
            TaskKind::Number { explore, .. } => !explore,
            TaskKind::Run(_) | TaskKind::Experiment(_) | TaskKind::Goal { .. } => false,
            _ => true,
        })
    }

    /// Whether the simulator works out an answer here, so that other numbers are worth having.
    pub fn can_vary(&self) -> bool {
        let is_worked_out = |task: &Task| match &task.kind {
            TaskKind::Number { answer, .. } => answer.0.parse::<f64>().is_err(),
            TaskKind::Choose(_) | TaskKind::Run(_) | TaskKind::Goal { .. } => false,
            _ => true,
        };
        let has_numbers = |model: &serde_json::Value| model.to_string().contains("{{");
        let model = self.lesson.models.get(&self.card().model);
        self.card().tasks.iter().any(is_worked_out)
            && model.is_some_and(|it| has_numbers(it) || !self.card().figures.is_empty())
    }

    pub fn may_reveal(&self) -> bool {
        self.misses >= MISSES_BEFORE_ANSWER
    }

    /// Sets up what is due, and sees whether a run or an experiment has come far enough.
    /// An error is a fault in the lesson's file.
    pub fn follow(&mut self, player: &mut Player, experiment_runs: usize) -> Result<(), String> {
        while let Some(task) = self.task().cloned().filter(|_| !(self.is_due && player.is_moving()))
        {
            if std::mem::take(&mut self.is_due) {
                self.set_up(&task, player)?;
                continue;
            }
            let has_arrived = match &task.kind {
                TaskKind::Run(when) => has_reached(player, self.case.moment(when)?),
                TaskKind::Experiment(runs) => experiment_runs >= *runs,
                _ => false,
            };
            if !has_arrived {
                break;
            }
            if self.done + 1 < self.card().tasks.len() {
                player.pause();
            }
            self.finish(Tone::Told, String::new(), player)?;
        }
        Ok(())
    }

    fn set_up(&mut self, task: &Task, player: &mut Player) -> Result<(), String> {
        self.question = questions::next(task, &self.case, player, &self.history)?;
        let own = self.question.as_ref().map_or("", |it| &it.prompt);
        let ask = if self.history.is_empty() { self.case.words(&task.ask)? } else { String::new() };
        self.prompt = format!("{ask} {own}").trim().to_owned();
        self.entries = vec![String::new(); self.question.as_ref().map_or(0, |it| it.blanks.len())];
        if let TaskKind::Goal { assignment, .. } = &task.kind {
            let set = Scenario {
                assignment: Some(from_value(&self.case.filled(assignment)?)?),
                ..self.case.scenario.clone()
            };
            set.check().map_err(|it| it.to_string())?;
            self.assignment = Some(set);
        }
        Ok(())
    }

    /// Judges the entries.
    pub fn submit(&mut self, player: &mut Player) -> Result<(), String> {
        let Some(question) = &self.question else { return Ok(()) };
        if let Some(miss) = question.unreadable(&self.entries) {
            (self.wrong_blank, self.feedback) = (Some(miss.blank), Some((Tone::Told, miss.hint)));
            return Ok(());
        }
        match (question.judge)(&self.entries) {
            Ok(()) => self.accept(Tone::Right, player),
            Err(miss) => {
                self.wrong_blank = Some(miss.blank);
                self.miss(miss.hint)
            }
        }
    }

    /// The task's own hint joins in if there is no other, or if that has not helped.
    fn miss(&mut self, hint: String) -> Result<(), String> {
        let own =
            self.task().filter(|_| hint.is_empty() || self.misses > 0).map_or("", |it| &it.hint);
        let own = Some(self.case.words(own)?).filter(|it| !hint.contains(it)).unwrap_or_default();
        let hint = format!("{hint} {own}").trim().to_owned();
        (self.misses, self.feedback) = (self.misses + 1, Some((Tone::Hint, hint)));
        Ok(())
    }

    /// Gives the answer, or does what was to be done.
    pub fn reveal(&mut self, player: &mut Player) -> Result<(), String> {
        match (&self.question, self.task().map(|it| it.kind.clone())) {
            (Some(question), _) => {
                self.entries.clone_from(&question.answers);
                self.accept(Tone::Revealed, player)
            }
            (None, Some(TaskKind::Goal { solution, .. })) => {
                let solved = self.case.with_settings(&self.case.scenario, &solution)?;
                player.edit(|scenario| *scenario = solved).map_err(|it| it.to_string())?;
                player.take_notice();
                self.finish(Tone::Revealed, "The model now has one solution.".to_owned(), player)
            }
            (None, Some(TaskKind::Run(when))) => {
                player.go_to(self.case.moment(&when)?);
                Ok(())
            }
            (None, _) => Ok(()),
        }
    }

    pub fn take_mark(&mut self, mark: Mark, player: &mut Player) -> Result<(), String> {
        let Some(spec) = self.assignment.as_ref().and_then(|it| it.assignment.as_ref()) else {
            return Ok(());
        };
        let missed = mark.goals.iter().zip(&spec.goals).find(|it| !it.0.passed);
        let (is_passed, hint) =
            (mark.passed, mark.problem.clone().or(missed.map(|it| it.1.hint.clone())));
        self.mark = Some(mark);
        if is_passed {
            self.finish(Tone::Right, String::new(), player)
        } else {
            self.miss(hint.unwrap_or_default())
        }
    }

    fn accept(&mut self, tone: Tone, player: &mut Player) -> Result<(), String> {
        let (Some(question), Some(task)) = (self.question.take(), self.task().cloned()) else {
            return Ok(());
        };
        match question.effect {
            Effect::Nothing => {}
            Effect::Step => player.forward(1),
            Effect::Insert(time) => {
                let insert = ActionKind::Insert {
                    at: Seconds::of(time, ""),
                    priority: 0,
                    label: "Your event".to_owned(),
                };
                player.act(insert).map_err(|it| it.to_string())?
            }
        }
        player.settle();
        self.history.push(std::mem::take(&mut self.entries));
        let reason = match tone {
            Tone::Revealed if question.reason.is_empty() => {
                format!("It is {}.", question.answers.join(", ").trim_end_matches('.'))
            }
            _ => question.reason,
        };
        (self.misses, self.wrong_blank, self.feedback) = (0, None, Some((tone, reason.clone())));
        self.set_up(&task, player)?;
        if self.question.is_none() { self.finish(tone, reason, player) } else { Ok(()) }
    }

    fn finish(&mut self, tone: Tone, reason: String, player: &mut Player) -> Result<(), String> {
        let Some(task) = self.task().cloned() else { return Ok(()) };
        self.said
            .push((tone, format!("{reason} {}", self.case.words(&task.why)?).trim().to_owned()));
        if let Some(then) = &task.then {
            player.go_to(self.case.moment(then)?);
        }
        self.views = task.reveal.unwrap_or(std::mem::take(&mut self.views));
        (self.prompt, self.feedback, self.assignment, self.history, self.misses) =
            Default::default();
        (self.done, self.is_due) = (self.done + 1, true);
        Ok(())
    }
}

fn has_reached(player: &Player, target: Target) -> bool {
    let is_between_events = player.slow_frame().is_none_or(|(_, number, count)| number == count);
    let is_past = player.position().events >= target.events
        || target.time.is_some_and(|it| player.position().time >= it);
    is_between_events && (is_past || player.is_finished())
}
