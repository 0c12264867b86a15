//! What each operation does.

use super::{Frame, Host, Machine, Pause, Phase, Slot};
use crate::awk::array::{self, Array};
use crate::awk::code::{Arithmetic, CONVFMT, Comparison, Operation, SUBSEP, Variable};
use crate::awk::error::{Outcome, fail, past_limit};
use crate::awk::format::write_value;
use crate::awk::limits::{MAX_CALL_DEPTH, STEP, VALUE_BYTES};
use crate::awk::{reader::Reading, value::Value};
use std::cmp::Ordering;

impl Machine {
    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        operation: &Operation,
        host: &mut dyn Host,
    ) -> Outcome<Option<Pause>> {
        let value = match *operation {
            Operation::Push(ref value) => value.clone(),
            Operation::Load(target) => self.locate(target).and_then(|it| self.load(&it))?,
            Operation::LoadField(number) => self.field(number)?,
            Operation::Assign { target, with, is_used } => {
                let location = self.locate(target)?;
                let value = match with {
                    None => self.pop(),
                    Some(operator) => {
                        let (left, right) = (self.load(&location)?, self.pop_number());
                        Value::Number(calculate(operator, self.number(&left), right)?)
                    }
                };
                if is_used {
                    self.stack.push(value.clone());
                }
                return self.store(location, value).map(|()| None);
            }
            Operation::PostIncrement(target, by) => {
                let location = self.locate(target)?;
                let old = self.load(&location).map(|it| self.number(&it))?;
                self.store(location, Value::Number(old + by))?;
                Value::Number(old)
            }
            Operation::Arithmetic(operator) => {
                let (right, left) = (self.pop_number(), self.pop_number());
                Value::Number(calculate(operator, left, right)?)
            }
            Operation::Compare(comparison) => self.compare(comparison)?.into(),
            Operation::Negate => Value::Number(-self.pop_number()),
            Operation::ToNumber => Value::Number(self.pop_number()),
            Operation::Not => (!self.pop_truth()).into(),
            Operation::Concatenate(count) => self.join(count, false)?,
            Operation::Subscript(count) => self.join(count, true)?,
            Operation::In(array) => {
                self.pop_key().map(|key| self.array(array).contains_key(&key))?.into()
            }
            Operation::Matches(ref pattern) => {
                let (regex, text) = (self.pop_regex(pattern)?, self.pop_text()?);
                regex.is_match(&text, &mut self.meter)?.into()
            }
            Operation::MatchesRecord(ref regex) => {
                let text = self.field(0).and_then(|record| self.text(record))?;
                regex.is_match(&text, &mut self.meter)?.into()
            }
            Operation::BuiltIn(function, count) => self.built_in(function, count, host)?,
            Operation::Length(variable) => self.length_of(variable)?.into(),
            Operation::Split(array, ref pattern) => self.split(array, pattern)?.into(),
            Operation::Match(ref pattern) => self.find(pattern)?.into(),
            Operation::Substitute { ref pattern, target, is_global } => {
                self.substitute(pattern, target, is_global)?.into()
            }
            Operation::Getline { target, is_from_file } => {
                match self.getline(target, is_from_file, host)? {
                    Some(result) => Value::Number(result),
                    None => return Ok(self.wait()),
                }
            }
            _ => return self.perform(operation, host),
        };
        self.stack.push(value);
        Ok(None)
    }

    /// The operations that give no value.
    #[inline(always)]
    fn perform(&mut self, operation: &Operation, host: &mut dyn Host) -> Outcome<Option<Pause>> {
        match *operation {
            Operation::Pop => drop(self.pop()),
            Operation::Jump(offset) => self.jump(offset),
            Operation::JumpIf(truth, offset) if self.pop_truth() == truth => self.jump(offset),
            Operation::Delete(array) => {
                self.pop_key().map(|key| array::remove(self.array(array), &key))?
            }
            Operation::DeleteAll(array) => *self.array(array) = Array::new(),
            Operation::StartKeys(array) => {
                let keys = array::sorted_keys(self.array(array));
                let length: usize =
                    keys.iter().map(|key| key.text_length()).fold(0, usize::saturating_add);
                self.meter.allocate(keys.len() * VALUE_BYTES / 4)?;
                self.meter.spend(length.saturating_add(keys.len() * STEP))?;
                self.loops.push(keys.into_iter());
            }
            Operation::NextKey(offset) => match self.loops.last_mut().and_then(Iterator::next) {
                Some(key) => self.stack.push(key.into_value()),
                None => self.jump(offset),
            },
            Operation::EndKeys => drop(self.loops.pop()),
            Operation::Call(function, ref arguments) => self.call(function, arguments)?,
            Operation::Return => {
                if let Some(Frame { next, base, loops, .. }) = self.frames.pop() {
                    self.slots.truncate(self.base);
                    self.loops.truncate(loops);
                    (self.next, self.base) = (next, base);
                }
            }
            Operation::Print { count, is_formatted, is_emptied } => {
                self.print(count, is_formatted, is_emptied, host)?;
            }
            Operation::ReadRecord => {
                self.phase = Phase::Rules;
                match self.next_record(host)? {
                    Reading::Record(text) => self.record.set(text, false, &self.separator),
                    Reading::End => self.begin_end(),
                    Reading::Waiting => return Ok(self.wait()),
                }
            }
            Operation::Next | Operation::NextFile => {
                if self.phase != Phase::Rules {
                    return fail("“next” and “nextfile” cannot be used in BEGIN or END");
                }
                if let Operation::NextFile = operation {
                    self.streams.leave_file();
                }
                self.unwind_to(self.program.rules_start);
            }
            Operation::Exit { has_status } => {
                if has_status {
                    self.status = self.pop_number() as i64 as u8;
                }
                if self.phase == Phase::End {
                    host.files().flush()?;
                    return Ok(Some(Pause::Exited(self.status)));
                }
                self.begin_end();
            }
            _ => {}
        }
        Ok(None)
    }

    #[inline(always)]
    fn jump(&mut self, offset: isize) {
        self.next = self.next.wrapping_add_signed(offset);
    }

    /// The operation will be tried again.
    fn wait(&mut self) -> Option<Pause> {
        self.next -= 1;
        Some(Pause::NeedsInput)
    }

    fn begin_end(&mut self) {
        self.phase = Phase::End;
        self.streams.leave_all_files();
        self.meter.forgive_steps();
        self.unwind_to(self.program.end_start);
    }

    fn unwind_to(&mut self, next: usize) {
        self.next = next;
        self.stack.clear();
        self.frames.clear();
        self.loops.clear();
        self.slots.truncate(self.program.globals.len());
    }

    fn call(&mut self, function: usize, arguments: &[Option<Variable>]) -> Outcome {
        if self.frames.len() >= MAX_CALL_DEPTH {
            return past_limit(
                "calls are nested past the limit of 1,000; does a function call itself without end?",
            );
        }
        let function = &self.program.functions[function];
        let (start, parameters) = (function.start, function.parameters);
        let (base, operands) = (self.slots.len(), self.stack.len() - arguments.len());
        let waiting = operands - self.frames.last().map_or(0, |frame| frame.operands);
        self.meter.allocate((parameters + waiting) * VALUE_BYTES / 4)?;
        for index in 0..parameters {
            let passed = arguments.get(index).copied().flatten();
            let owner = passed.map_or(base + index, |it| self.slots[self.slot(it)].owner);
            let value =
                self.stack.get_mut(operands + index).map(std::mem::take).unwrap_or_default();
            self.slots.push(Slot { value, array: Array::new(), owner });
        }
        self.stack.truncate(operands);
        self.frames.push(Frame {
            next: self.next,
            base: self.base,
            loops: self.loops.len(),
            operands,
        });
        (self.next, self.base) = (start, base);
        Ok(())
    }

    #[inline]
    fn compare(&mut self, comparison: Comparison) -> Outcome<bool> {
        let (right, left) = (self.pop(), self.pop());
        self.meter.work += (left.text_length() + right.text_length()) as u64;
        let order = match right.numeric().and_then(|right| Some((left.numeric()?, right))) {
            Some((left, right)) => left.partial_cmp(&right),
            None => Some(self.text(left)?.cmp(&self.text(right)?)),
        };
        Ok(match comparison {
            Comparison::Less => order.is_some_and(Ordering::is_lt),
            Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
            Comparison::Equal => order.is_some_and(Ordering::is_eq),
            Comparison::NotEqual => order.is_none_or(Ordering::is_ne),
            Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
            Comparison::Greater => order.is_some_and(Ordering::is_gt),
        })
    }

    fn join(&mut self, count: usize, is_subscript: bool) -> Outcome<Value> {
        let (first, convfmt) = (self.stack.len() - count, &self.settings[CONVFMT]);
        let gap = Value::Text(self.settings[SUBSEP].clone());
        self.scratch.clear();
        for (index, value) in self.stack.drain(first..).enumerate() {
            if is_subscript && index > 0 {
                write_value(&mut self.scratch, &gap, convfmt, &mut self.meter)?;
            }
            write_value(&mut self.scratch, &value, convfmt, &mut self.meter)?;
        }
        Ok(Value::Text(self.scratch.as_str().into()))
    }
}

#[inline(always)]
fn calculate(operator: Arithmetic, left: f64, right: f64) -> Outcome<f64> {
    Ok(match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide | Arithmetic::Remainder if right == 0.0 => {
            return fail("division by zero; if the divisor is a count, perhaps no line matched");
        }
        Arithmetic::Divide => left / right,
        Arithmetic::Remainder => remainder(left, right),
        Arithmetic::Power => power(left, right),
    })
}

/// Whole numbers are the rule, and far quicker as such.
fn remainder(left: f64, right: f64) -> f64 {
    match (left as u32, right as u32) {
        (a @ 1.., b @ 1..) if f64::from(a) == left && f64::from(b) == right => (a % b).into(),
        _ => libm::fmod(left, right),
    }
}

/// A whole exponent is taken by repeated squaring, which rounds as gawk does.
fn power(base: f64, exponent: f64) -> f64 {
    if exponent as i64 as f64 != exponent {
        return pxfm::f_pow(base, exponent);
    }
    let (mut product, mut square, mut bits) = (1.0, base, (exponent as i64).unsigned_abs());
    while bits > 0 {
        product *= if bits % 2 == 1 { square } else { 1.0 };
        (square, bits) = (square * square, bits / 2);
    }
    if exponent < 0.0 { 1.0 / product } else { product }
}
