//! The current record, and how it is split into fields.

use super::error::Outcome;
use super::format::write_value;
use super::limits::{Meter, OPERATION, VALUE_BYTES, room_for};
use super::{regex::Regex, value::Value};
use std::{ops::Range, rc::Rc};

#[derive(Clone, Default)]
pub enum Separator {
    /// Runs of blanks, with those at the ends ignored.
    #[default]
    Blanks,
    /// Either of two letters. They differ only in paragraph mode, where a line's end also separates.
    Letters([char; 2]),
    /// Each letter is a field.
    Nothing,
    Regex(Rc<Regex>),
}

impl Separator {
    /// The field at `from`, which is moved on. It is `None` after the last field.
    #[inline]
    pub fn next_field(
        &self,
        text: &str,
        from: &mut Option<usize>,
        meter: &mut Meter,
    ) -> Outcome<Option<Range<usize>>> {
        let Some(start) = from.take().filter(|_| !text.is_empty()) else { return Ok(None) };
        let gap = match self {
            Separator::Blanks => {
                let bytes = text.as_bytes();
                let skip = |at: usize, is_blank: bool| {
                    let is_other = |byte| matches!(byte, &(b' ' | b'\t' | b'\n')) != is_blank;
                    bytes[at..].iter().position(is_other).map_or(bytes.len(), |length| at + length)
                };
                let first = skip(start, true);
                let end = skip(first, false);
                *from = Some(end).filter(|_| first < end);
                return Ok(from.map(|end| first..end));
            }
            Separator::Letters(letters) => {
                let found = text[start..].char_indices().find(|it| letters.contains(&it.1));
                found.map(|(at, letter)| start + at..start + at + letter.len_utf8())
            }
            Separator::Nothing => {
                text[start..].char_indices().nth(1).map(|(at, _)| start + at..start + at)
            }
            Separator::Regex(regex) => regex.find_filled(text, start, meter)?,
        };
        *from = gap.as_ref().map(|gap| gap.end);
        Ok(Some(start..gap.map_or(text.len(), |gap| gap.start)))
    }
}

#[derive(Default)]
pub struct Record {
    text: Rc<str>,
    /// The program made the text, so `$0` is no numeric string.
    is_made: bool,
    /// As it was when the record was read.
    separator: Separator,
    /// The text is split only as far as the program looks.
    spans: Vec<Range<usize>>,
    unsplit: Option<usize>,
    /// All the fields, once one has been assigned to.
    assigned: Option<Vec<Value>>,
    /// The text has yet to be joined from those.
    is_stale: bool,
}

impl Record {
    pub fn set(&mut self, text: Rc<str>, is_made: bool, separator: &Separator) {
        (self.text, self.is_made, self.separator) = (text, is_made, separator.clone());
        (self.unsplit, self.assigned, self.is_stale) = (Some(0), None, false);
        self.spans.clear();
    }

    pub fn refresh(&mut self, ofs: &Rc<str>, convfmt: &str, meter: &mut Meter) -> Outcome {
        if !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let (mut text, gap) = (String::new(), Value::Text(ofs.clone()));
        for (index, field) in self.assigned.iter().flatten().enumerate() {
            meter.spend(OPERATION)?;
            if index > 0 {
                write_value(&mut text, &gap, convfmt, meter)?;
            }
            write_value(&mut text, field, convfmt, meter)?;
        }
        (self.text, self.is_made) = (text.into(), true);
        Ok(())
    }

    /// `$0`, as of the latest [`Record::refresh`].
    pub fn whole(&self) -> Value {
        if self.is_made { Value::Text(self.text.clone()) } else { Value::Input(self.text.clone()) }
    }

    #[inline]
    fn split_up_to(&mut self, count: usize, meter: &mut Meter) -> Outcome {
        while self.spans.len() < count
            && let Some(span) = self.separator.next_field(&self.text, &mut self.unsplit, meter)?
        {
            meter.spend(OPERATION)?;
            room_for(self.spans.len() * VALUE_BYTES)?;
            self.spans.push(span);
        }
        Ok(())
    }

    pub fn count(&mut self, meter: &mut Meter) -> Outcome<usize> {
        match &self.assigned {
            Some(fields) => Ok(fields.len()),
            None => self.split_up_to(usize::MAX, meter).map(|()| self.spans.len()),
        }
    }

    /// `number` is from 1.
    #[inline]
    pub fn field(&mut self, number: usize, meter: &mut Meter) -> Outcome<Value> {
        if let Some(fields) = &self.assigned {
            return Ok(fields.get(number - 1).cloned().unwrap_or_else(empty));
        }
        self.split_up_to(number, meter)?;
        let text = self.spans.get(number - 1).map_or("", |span| &self.text[span.clone()]);
        meter.allocate(text.len())?;
        Ok(Value::Input(text.into()))
    }

    /// Drops fields, or adds empty ones.
    pub fn resize(&mut self, count: usize, meter: &mut Meter) -> Outcome<&mut [Value]> {
        if self.assigned.is_none() {
            let known = self.count(meter)?;
            meter.allocate(known * VALUE_BYTES)?;
            let fields = (1..=known).map(|number| self.field(number, meter));
            self.assigned = Some(fields.collect::<Outcome<_>>()?);
        }
        let fields = self.assigned.get_or_insert_default();
        meter.allocate(count.saturating_sub(fields.len()).saturating_mul(VALUE_BYTES))?;
        fields.resize_with(count, empty);
        self.is_stale = true;
        Ok(fields)
    }

    pub fn set_field(&mut self, number: usize, value: Value, meter: &mut Meter) -> Outcome {
        let count = self.count(meter)?.max(number);
        self.resize(count, meter)?[number - 1] = value;
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        let fields = self.assigned.iter().flatten().map(|field| VALUE_BYTES + field.bytes());
        self.whole().bytes() + fields.sum::<usize>()
    }
}

fn empty() -> Value {
    Value::Input(Rc::default())
}
