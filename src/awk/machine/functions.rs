//! The built-in functions. Positions and lengths count letters, not bytes.

use super::{Host, Machine};
use crate::awk::array::{Array, Key};
use crate::awk::code::{BuiltIn, Pattern, RLENGTH, RSTART, Target, Variable};
use crate::awk::error::Outcome;
use crate::awk::limits::{Meter, STEP, VALUE_BYTES, room_for};
use crate::awk::{record::Separator, value::Value};
use crate::kernel::Stream;

impl Machine {
    pub(super) fn built_in(
        &mut self,
        function: BuiltIn,
        count: usize,
        host: &mut dyn Host,
    ) -> Outcome<Value> {
        Ok(match function {
            BuiltIn::Maths(function) => Value::Number(function(self.pop_number())),
            BuiltIn::Atan2 => {
                let (x, y) = (self.pop_number(), self.pop_number());
                Value::Number(libm::atan2(y, x))
            }
            BuiltIn::Rand => Value::Number(self.random.uniform()),
            BuiltIn::Srand => {
                // There is no clock to take a seed from, since every run must be the same.
                let seed = if count == 0 { self.seed + 1.0 } else { self.pop_number().trunc() };
                self.meter.spend(100 * STEP)?;
                self.random = Stream::new(seed as i64 as u32, 0);
                Value::Number(std::mem::replace(&mut self.seed, seed))
            }
            BuiltIn::Length => self.pop_text()?.chars().count().into(),
            BuiltIn::Substr => {
                let length = if count == 3 { self.pop_number() as usize } else { usize::MAX };
                let (skipped, text) = ((self.pop_number() as usize).saturating_sub(1), self.pop());
                let text = self.text(text)?;
                let start = offset(&text, skipped);
                let part = &text[start..start + offset(&text[start..], length)];
                self.meter.spend(start / 8)?;
                self.meter.allocate(part.len())?;
                Value::Text(part.into())
            }
            BuiltIn::Index => {
                let (wanted, text) = (self.pop_text()?, self.pop_text()?);
                text.find(&*wanted).map_or(0, |at| text[..at].chars().count() + 1).into()
            }
            BuiltIn::Sprintf => {
                self.format(count).map(|()| Value::Text(self.scratch.as_str().into()))?
            }
            BuiltIn::ToLower | BuiltIn::ToUpper => {
                let text = self.pop_text()?;
                self.meter.allocate(text.len())?;
                let changed: String = match function {
                    BuiltIn::ToLower => {
                        text.chars().map(|it| only(it.to_lowercase(), it)).collect()
                    }
                    _ => text.chars().map(|it| only(it.to_uppercase(), it)).collect(),
                };
                Value::Text(changed.into())
            }
            BuiltIn::Close => self.pop_text().map(|name| status(self.streams.close(&name)))?,
            BuiltIn::Fflush => {
                let name = (count == 1).then(|| self.pop_text()).transpose()?.unwrap_or_default();
                self.meter.spend(10 * STEP)?;
                host.flush()?;
                status(name.is_empty() || self.streams.is_writing(&name))
            }
        })
    }

    pub(super) fn length_of(&mut self, variable: Variable) -> Outcome<usize> {
        if let elements @ 1.. = self.array(variable).len() {
            return Ok(elements);
        }
        let location = self.locate(Target::Variable(variable))?;
        self.load(&location).map(|value| self.stack.push(value))?;
        Ok(self.pop_text()?.chars().count())
    }

    pub(super) fn split(&mut self, array: Variable, pattern: &Pattern) -> Outcome<usize> {
        let separator = match pattern {
            Some(regex) => Separator::Regex(regex.clone()),
            None => self.pop_text().and_then(|text| self.separator_for(text))?,
        };
        let (text, mut from, mut parts) = (self.pop_text()?, Some(0), Array::new());
        while let Some(span) = separator.next_field(&text, &mut from, &mut self.meter)? {
            room_for(parts.len() * VALUE_BYTES)?;
            self.meter.allocate(VALUE_BYTES + span.len())?;
            parts.insert(Key::Whole(parts.len() as u32 + 1), Value::Input(text[span].into()));
        }
        let count = parts.len();
        *self.array(array) = parts;
        Ok(count)
    }

    /// awk's `match`.
    pub(super) fn find(&mut self, pattern: &Pattern) -> Outcome<usize> {
        let (regex, text) = (self.pop_regex(pattern)?, self.pop_text()?);
        let found = regex.find(&text, 0, &mut self.meter)?;
        let start = found.as_ref().map_or(0, |it| text[..it.start].chars().count() + 1);
        self.slots[RSTART].value = start.into();
        self.slots[RLENGTH].value =
            found.map_or(Value::Number(-1.0), |it| text[it].chars().count().into());
        Ok(start)
    }

    pub(super) fn substitute(
        &mut self,
        pattern: &Pattern,
        target: Option<Target>,
        is_global: bool,
    ) -> Outcome<usize> {
        let location = target.map(|target| self.locate(target)).transpose()?;
        if let Some(location) = &location {
            self.load(location).map(|value| self.stack.push(value))?;
        }
        let (text, template, regex) =
            (self.pop_text()?, self.pop_text()?, self.pop_regex(pattern)?);
        let (mut result, mut count, mut copied, mut from) = (String::new(), 0, 0, Some(0));
        while let Some(start) = from
            && let Some(found) = regex.find(&text, start, &mut self.meter)?
        {
            // A match of nothing does not count straight after another match.
            if !(found.is_empty() && count > 0 && found.start == copied) {
                result.push_str(&text[copied..found.start]);
                expand(&mut result, &template, &text[found.clone()], &mut self.meter)?;
                (count, copied) = (count + 1, found.end);
            }
            let next = text[found.end..].chars().next().filter(|_| is_global);
            from = next.map(|it| found.end + if found.is_empty() { it.len_utf8() } else { 0 });
        }
        if let Some(location) = location.filter(|_| count > 0) {
            self.meter.allocate(result.len() + text.len() - copied)?;
            self.store(location, Value::Text((result + &text[copied..]).into()))?;
        }
        Ok(count)
    }
}

fn status(has_succeeded: bool) -> Value {
    Value::Number(if has_succeeded { 0.0 } else { -1.0 })
}

/// A letter's other case, unless that takes several letters.
fn only(mut letters: impl ExactSizeIterator<Item = char>, otherwise: char) -> char {
    if letters.len() == 1 { letters.next().unwrap_or(otherwise) } else { otherwise }
}

/// In bytes, of what follows so many letters.
fn offset(text: &str, letters: usize) -> usize {
    let guess = letters.min(text.len());
    if text.as_bytes()[..guess].is_ascii() {
        return guess;
    }
    text.char_indices().nth(letters).map_or(text.len(), |it| it.0)
}

/// Appends a replacement, in which `&` stands for what was matched. The backslashes are gawk's.
fn expand(out: &mut String, mut template: &str, matched: &str, meter: &mut Meter) -> Outcome {
    while let Some(letter) = template.chars().next() {
        let (text, length) = match template.as_bytes() {
            [b'\\', b'\\', b'\\', b'&', ..] => ("\\&", 4),
            [b'\\', b'\\', b'\\', b'\\', ..] => ("\\\\", 4),
            [b'\\', b'\\', b'&', ..] => ("\\", 2),
            [b'\\', b'&', ..] => ("&", 2),
            [b'&', ..] => (matched, 1),
            _ => (&template[..letter.len_utf8()], letter.len_utf8()),
        };
        meter.spend(4 + text.len())?;
        room_for(out.len() + text.len())?;
        out.push_str(text);
        template = &template[length..];
    }
    Ok(())
}
