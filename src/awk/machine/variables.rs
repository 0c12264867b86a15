//! Reading and writing variables, elements and fields, and converting what they hold.

use super::Machine;
use crate::awk::array::{Array, Key};
use crate::awk::code::{
    ARGV, CONVFMT, ENVIRON, FS, NF, OFS, Pattern, RS, SUBSEP, Target, Variable,
};
use crate::awk::error::{Outcome, fail, quoted};
use crate::awk::format::write_value;
use crate::awk::lexer::{is_name, unescaped};
use crate::awk::limits::{STEP, VALUE_BYTES};
use crate::awk::{reader::Terminator, record::Separator, regex::Regex, value::Value};
use std::{collections::hash_map::Entry, rc::Rc};

/// Of the regular expressions that are made from strings, so many are kept.
const MAX_KEPT_REGEXES: usize = 100;

/// A target whose subscript has been worked out.
pub enum Location {
    Slot(usize),
    Element(usize, Key),
    Field(usize),
}

impl Machine {
    #[inline(always)]
    pub(super) fn slot(&self, variable: Variable) -> usize {
        match variable {
            Variable::Global(index) => index as usize,
            Variable::Local(index) => self.base + index as usize,
        }
    }

    pub(super) fn array(&mut self, variable: Variable) -> &mut Array {
        let owner = self.slots[self.slot(variable)].owner;
        &mut self.slots[owner].array
    }

    #[inline(always)]
    pub(super) fn locate(&mut self, target: Target) -> Outcome<Location> {
        Ok(match target {
            Target::Variable(variable) => Location::Slot(self.slot(variable)),
            Target::Element(array) => {
                Location::Element(self.slots[self.slot(array)].owner, self.pop_key()?)
            }
            Target::Field => match self.pop_number() {
                number if number > -1.0 => Location::Field(number as usize),
                _ => {
                    return fail(
                        "a field's number cannot be negative; is a line shorter than expected?",
                    );
                }
            },
        })
    }

    #[inline(always)]
    pub(super) fn load(&mut self, location: &Location) -> Outcome<Value> {
        match *location {
            Location::Slot(NF) => self.record.count(&mut self.meter).map(Value::from),
            Location::Slot(slot) => Ok(self.slots[slot].value.clone()),
            Location::Element(slot, ref key) => self.element(slot, key.clone()).cloned(),
            Location::Field(number) => self.field(number),
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, location: Location, value: Value) -> Outcome {
        match location {
            Location::Slot(slot) => self.set_slot(slot, value),
            Location::Element(slot, key) => self.element(slot, key).map(|element| *element = value),
            Location::Field(number) => self.set_field(number, value),
        }
    }

    /// Looking at an element makes it.
    fn element(&mut self, slot: usize, key: Key) -> Outcome<&mut Value> {
        Ok(match self.slots[slot].array.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                self.meter.allocate(VALUE_BYTES)?;
                entry.insert(Value::Unset)
            }
        })
    }

    #[inline]
    pub(super) fn field(&mut self, number: usize) -> Outcome<Value> {
        match number {
            0 => self.refresh_record().map(|()| self.record.whole()),
            _ => self.record.field(number, &mut self.meter),
        }
    }

    fn set_field(&mut self, number: usize, value: Value) -> Outcome {
        if number > 0 {
            return self.record.set_field(number, value, &mut self.meter);
        }
        let (is_made, text) = (matches!(value, Value::Text(_)), self.text(value)?);
        // It may have to be split.
        self.meter.spend(text.len())?;
        self.record.set(text, is_made, &self.separator);
        Ok(())
    }

    fn refresh_record(&mut self) -> Outcome {
        self.record.refresh(&self.settings[OFS], &self.settings[CONVFMT], &mut self.meter)
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: usize, value: Value) -> Outcome {
        if slot <= SUBSEP {
            self.change_setting(slot, value.clone())?;
        }
        self.slots[slot].value = value;
        Ok(())
    }

    fn change_setting(&mut self, slot: usize, value: Value) -> Outcome {
        if slot == NF {
            return match self.number(&value) {
                count if count > -1.0 => {
                    self.record.resize(count as usize, &mut self.meter).map(drop)
                }
                _ => fail("NF cannot be negative"),
            };
        }
        if slot == OFS {
            self.refresh_record()?;
        }
        self.settings[slot] = self.text(value)?;
        if slot == FS || slot == RS {
            let rs = self.settings[RS].clone();
            self.terminator = match only_letter(&rs) {
                Some(letter) => Terminator::Letter(letter),
                None if rs.is_empty() => Terminator::Paragraph(self.regex("\n\n+".into())?),
                None => Terminator::Regex(self.regex(rs.clone())?),
            };
            self.separator = match self.separator_for(self.settings[FS].clone())? {
                Separator::Letters([letter, _]) if rs.is_empty() => {
                    Separator::Letters([letter, '\n'])
                }
                separator => separator,
            };
        }
        Ok(())
    }

    pub(super) fn separator_for(&mut self, text: Rc<str>) -> Outcome<Separator> {
        Ok(match only_letter(&text) {
            Some(' ') => Separator::Blanks,
            Some(letter) => Separator::Letters([letter; 2]),
            None if text.is_empty() => Separator::Nothing,
            None => Separator::Regex(self.regex(text)?),
        })
    }

    /// For `-v`, and for an operand such as `x=1`.
    pub(super) fn assign_by_name(&mut self, name: &str, text: &str) -> Outcome {
        if !is_name(name) {
            return fail(format!("{} cannot be the name of a variable", quoted(name)));
        }
        self.meter.allocate(text.len())?;
        match self.program.globals.get(name).map(|&slot| slot as usize) {
            Some(ARGV | ENVIRON) => fail(format!("{name} is an array")),
            Some(slot) => self.set_slot(slot, Value::Input(unescaped(text).into())),
            None => Ok(()),
        }
    }

    fn regex(&mut self, pattern: Rc<str>) -> Outcome<Rc<Regex>> {
        self.meter.spend(STEP + pattern.len())?;
        if let Some(regex) = self.regexes.get(&pattern) {
            return Ok(regex.clone());
        }
        if self.regexes.len() >= MAX_KEPT_REGEXES {
            self.regexes.clear();
        }
        let regex = Rc::new(Regex::new(&pattern, false, &mut self.meter)?);
        self.regexes.insert(pattern, regex.clone());
        Ok(regex)
    }

    pub(super) fn pop_regex(&mut self, pattern: &Pattern) -> Outcome<Rc<Regex>> {
        match pattern {
            Some(regex) => Ok(regex.clone()),
            None => self.pop_text().and_then(|text| self.regex(text)),
        }
    }

    #[inline]
    pub(super) fn text(&mut self, value: Value) -> Outcome<Rc<str>> {
        if let Value::Text(text) | Value::Input(text) = value {
            return Ok(text);
        }
        let mut text = String::new();
        write_value(&mut text, &value, &self.settings[CONVFMT], &mut self.meter)?;
        Ok(text.into())
    }

    /// For a text that is about to be worked through.
    pub(super) fn pop_text(&mut self) -> Outcome<Rc<str>> {
        let value = self.pop();
        self.meter.spend(value.text_length())?;
        self.text(value)
    }

    #[inline(always)]
    pub(super) fn number(&mut self, value: &Value) -> f64 {
        self.meter.work += value.text_length() as u64;
        value.number()
    }

    #[inline(always)]
    pub(super) fn pop_number(&mut self) -> f64 {
        let value = self.pop();
        self.number(&value)
    }

    #[inline(always)]
    pub(super) fn pop_truth(&mut self) -> bool {
        let value = self.pop();
        self.meter.work += value.text_length() as u64;
        value.is_true()
    }

    pub(super) fn pop_key(&mut self) -> Outcome<Key> {
        if let Some(&Value::Number(number)) = self.stack.last()
            && let Some(key) = Key::of_number(number)
        {
            self.pop();
            return Ok(key);
        }
        self.pop_text().map(Key::of_text)
    }
}

fn only_letter(text: &str) -> Option<char> {
    text.chars().next().filter(|letter| letter.len_utf8() == text.len())
}
