//! The loop that runs tasks.

use super::compile::{Code, Operation};
use super::limits::{MAX_TASKS, STEP, VALUE_BYTES, room_for, too_deep};
use super::number::Number;
use super::task::{Task, returned};
use super::variables::Name;
use super::{Error, Flow, Host, Interp, Outcome, Place, Value, arithmetic};
use std::rc::Rc;

/// Why [`Interp::run`] returned.
#[derive(Debug)]
pub enum Pause {
    /// The latest script that was begun has ended.
    Done,
    Failed(Box<Error>),
    Exited(i32),
    /// A command of the host's is waiting for [`Interp::answer`].
    Waiting,
    /// The slice is used up. Run it again to go on.
    Unfinished,
}

/// A command's result, or `None` if it has pushed a task that will give it.
pub type Next = Option<Value>;

pub struct Machine<'a> {
    pub interp: &'a mut Interp,
    pub host: &'a mut dyn Host,
}

impl Interp {
    /// Puts a script on top of whatever is waiting, at global level. Its lines, if it has none of
    /// its own, count as `place`.
    pub fn begin(&mut self, script: &Value, place: Place) {
        self.tasks.push(Task::Entry { scope: std::mem::take(&mut self.scope), place });
        self.tasks.push(Task::Code { code: script.script(), next: 0, base: self.operands.len() });
    }

    /// Runs this before the script that has just been begun, as part of it.
    pub fn precede(&mut self, script: &Value) {
        self.tasks.push(Task::Preface);
        self.tasks.push(Task::Code { code: script.script(), next: 0, base: self.operands.len() });
    }

    /// Since the count was last started anew.
    pub fn steps(&self) -> u64 {
        self.meter.work / STEP as u64
    }

    /// Starts the count of steps anew.
    pub fn forgive_steps(&mut self) {
        self.meter.work = 0;
    }

    /// Gives the waiting command its result.
    pub fn answer(&mut self, result: Value) {
        self.answer = Some(result);
    }

    /// The line that is running.
    pub fn place(&self) -> Place {
        let place = |task: &Task| match task {
            Task::Code { code, next, .. } => {
                let running = code.operations.get(next.saturating_sub(1));
                running.map(|&(_, place)| place).filter(|place| place.is_known())
            }
            Task::Entry { place, .. } => Some(*place),
            _ => None,
        };
        self.tasks.iter().rev().find_map(place).unwrap_or_default()
    }

    /// Runs for about so many steps at most.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Pause {
        let slice_end = self.meter.work.saturating_add(steps.saturating_mul(STEP as u64));
        let mut outcome = Ok(self.answer.take());
        let mut machine = Machine { interp: self, host };
        loop {
            let ended = match outcome {
                Ok(None) if machine.interp.meter.work > slice_end => return Pause::Unfinished,
                Ok(None) => {
                    outcome = machine.execute(slice_end);
                    continue;
                }
                Err(Flow::Wait) => return Pause::Waiting,
                Ok(Some(value)) => Ok(value),
                Err(flow) => Err(machine.interp.locate(flow)),
            };
            let interp = &mut *machine.interp;
            if let (Some(Task::Code { .. }), Ok(value)) = (interp.tasks.last(), &ended) {
                interp.operands.push(value.clone());
                outcome = Ok(None);
                continue;
            }
            outcome = match interp.tasks.pop() {
                Some(Task::Code { base, .. }) => {
                    interp.operands.truncate(base);
                    ended.map(Some)
                }
                Some(Task::Entry { scope, place }) => {
                    interp.scope = scope;
                    return finish(ended, place);
                }
                Some(task) => machine.resume(task, ended),
                None => return finish(ended, Place::default()),
            };
        }
    }

    /// Tells a new error where it is.
    fn locate(&self, mut flow: Flow) -> Flow {
        if let Flow::Error(error) = &mut flow
            && !error.place.is_known()
        {
            error.place = self.place();
            let names = self.frames[self.scope].variables.names().take(200);
            error.variables = names.map(str::to_owned).collect();
        }
        flow
    }
}

fn finish(outcome: Outcome, place: Place) -> Pause {
    match returned(outcome) {
        Err(Flow::Exit(status)) => Pause::Exited(status),
        Err(Flow::Error(error)) if error.place.is_known() => Pause::Failed(error),
        Err(Flow::Error(error)) => Pause::Failed(Box::new(Error { place, ..*error })),
        _ => Pause::Done,
    }
}

impl Machine<'_> {
    pub fn start(&mut self, code: Rc<Code>) -> Outcome<Next> {
        if self.interp.tasks.len() >= MAX_TASKS {
            return Err(too_deep());
        }
        self.interp.tasks.push(Task::Code { code, next: 0, base: self.interp.operands.len() });
        Ok(None)
    }

    /// Runs `code` on behalf of `task`.
    pub fn start_for(&mut self, task: Task, code: Rc<Code>) -> Outcome<Next> {
        self.interp.tasks.push(task);
        self.start(code)
    }

    /// Runs one command from the loop, so that Rust's stack does not grow.
    pub fn start_command(&mut self, words: Vec<Value>) -> Outcome<Next> {
        let invocation = Operation::Invoke(words.len(), Box::default());
        let operations = words.into_iter().map(Operation::Push).chain([invocation]);
        let operations = operations.map(|operation| (operation, Place::default())).collect();
        self.start(Rc::new(Code { operations }))
    }

    /// Runs the code on top until it ends, starts another task or uses up the slice.
    fn execute(&mut self, slice_end: u64) -> Outcome<Next> {
        let height = self.interp.tasks.len();
        let Some(Task::Code { code, next, .. }) = self.interp.tasks.last() else {
            return Ok(Some(Value::default()));
        };
        let (code, mut at) = (code.clone(), *next);
        while let Some((operation, _)) = code.operations.get(at) {
            at += 1;
            self.move_to(at);
            self.interp.spend(1);
            self.interp.check_limits(|| self.host.bytes())?;
            let value = match operation {
                Operation::Jump(target) => {
                    at = *target;
                    continue;
                }
                Operation::JumpUnless(target) => {
                    at = if self.pop().boolean()? { at } else { *target };
                    continue;
                }
                Operation::Pop => {
                    self.pop();
                    continue;
                }
                Operation::Invoke(count, expanded) => {
                    let words = self.words(*count, expanded)?;
                    match self.invoke(words)? {
                        Some(value) if self.interp.tasks.len() == height => value,
                        next => return Ok(next),
                    }
                }
                _ => self.compute(operation)?,
            };
            self.interp.operands.push(value);
            if self.interp.meter.work > slice_end {
                return Ok(None);
            }
        }
        self.interp.tasks.pop();
        Ok(Some(self.pop()))
    }

    fn move_to(&mut self, at: usize) {
        if let Some(Task::Code { next, .. }) = self.interp.tasks.last_mut() {
            *next = at;
        }
    }

    fn pop(&mut self) -> Value {
        self.interp.operands.pop().unwrap_or_default()
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.interp.operands.split_off(self.interp.operands.len() - count)
    }

    fn words(&mut self, count: usize, expanded: &[usize]) -> Outcome<Vec<Value>> {
        let written = self.pop_many(count);
        if expanded.is_empty() {
            return Ok(written);
        }
        let mut words = Vec::new();
        for (index, word) in written.into_iter().enumerate() {
            match expanded.binary_search(&index) {
                Ok(_) => words.extend_from_slice(word.items()?),
                Err(_) => words.push(word),
            }
            room_for(words.len() * VALUE_BYTES)?;
        }
        self.interp.spend(8 * words.len());
        Ok(words)
    }

    fn compute(&mut self, operation: &Operation) -> Outcome {
        match operation {
            Operation::Push(value) => Ok(value.clone()),
            Operation::Load(name) => self.get(name),
            Operation::LoadElement(name) => {
                let key = self.pop();
                self.read(Name { key: Some(&key), ..self.interp.name(name) })
            }
            Operation::Join(count) => {
                let parts = self.pop_many(*count);
                let length = parts.iter().map(|part| part.len()).fold(0, usize::saturating_add);
                room_for(length)?;
                self.interp.allocate(length);
                Ok(parts.iter().map(Value::text).collect::<String>().into())
            }
            Operation::Unary(operator) => arithmetic::unary(*operator, &self.pop()),
            Operation::Binary(operator) => {
                let (right, left) = (self.pop(), self.pop());
                self.interp.spend((left.bytes() + right.bytes()).saturating_sub(3 * VALUE_BYTES));
                arithmetic::binary(*operator, &left, &right)
            }
            Operation::Function(name, count) => {
                let arguments = self.pop_many(*count);
                self.interp.is_random_seeded |= &**name == "srand";
                if &**name == "rand" && !std::mem::replace(&mut self.interp.is_random_seeded, true)
                {
                    self.interp.warn("In ns-2, rand() gives other values in each run, unless srand() comes first. Here they follow from the scenario's seed.");
                }
                arithmetic::function(name, &arguments, &mut self.interp.random)
            }
            Operation::ToBoolean => Ok(self.pop().boolean()?.into()),
            Operation::Fail(error) => Err(Flow::Error(error.clone())),
            _ => {
                let value = self.pop();
                Ok(match (value.number(), self.interp.precision) {
                    (Some(Number::Double(double)), digits @ ..17) => Value::rounded(double, digits),
                    (Some(number), _)
                        if matches!(operation, Operation::Normalise(true))
                            && value.bytes() > VALUE_BYTES =>
                    {
                        number.into()
                    }
                    _ => value,
                })
            }
        }
    }
}
