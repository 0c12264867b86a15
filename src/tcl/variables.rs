//! Variables, and the frames and objects that hold them.

use super::array::Array;
use super::limits::{STEP, VALUE_BYTES};
use super::machine::Machine;
use super::objects::Context;
use super::{Flow, Interp, ObjectId, Outcome, Value, fail};
use std::{collections::BTreeMap, rc::Rc};

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Frame(usize),
    Object(ObjectId),
}

#[derive(Clone)]
pub enum Variable {
    Scalar(Value),
    Array(Rc<Array>),
    /// Made by `global`, `upvar` or `instvar`. Its target may become an alias later.
    Alias(Rc<(Owner, String, Option<String>)>),
}

/// Shared with checkpoints until it is changed.
#[derive(Clone, Default)]
pub struct Table(Rc<BTreeMap<Rc<str>, Variable>>);

impl Table {
    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.0.get(name)
    }

    pub fn set(&mut self, name: &str, variable: Variable) {
        match self.get_mut(name) {
            Some(old) => *old = variable,
            None => drop(Rc::make_mut(&mut self.0).insert(name.into(), variable)),
        }
    }

    fn get_mut(&mut self, name: &str) -> Option<&mut Variable> {
        Rc::make_mut(&mut self.0).get_mut(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(|name| &**name)
    }

    fn elements(&self) -> impl Iterator<Item = (&str, &Value)> {
        let arrays = self.0.values().filter_map(|variable| match variable {
            Variable::Array(array) => Some(array),
            _ => None,
        });
        arrays.flat_map(|array| array.unordered())
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let scalars = self.0.values().filter_map(|variable| match variable {
            Variable::Scalar(value) => Some(value),
            _ => None,
        });
        scalars.chain(self.elements().map(|(_, value)| value))
    }

    pub fn name_bytes(&self) -> usize {
        let names = self.names().chain(self.elements().map(|(key, _)| key));
        names.map(|name| name.len() + VALUE_BYTES / 2).sum()
    }

    pub fn count(&self) -> usize {
        let count = |variable: &Variable| {
            if let Variable::Array(array) = variable { array.len() } else { 1 }
        };
        self.0.values().map(count).sum()
    }
}

#[derive(Clone, Default)]
pub struct Frame {
    pub variables: Table,
    /// The scope that the call was made from.
    pub caller: usize,
    pub level: usize,
    pub words: Vec<Value>,
    /// Set in a method.
    pub context: Option<Context>,
}

/// A variable as a script names it, or one element of it.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub owner: Owner,
    pub variable: &'a str,
    pub key: Option<&'a str>,
}

impl<'a> Name<'a> {
    pub fn of(owner: Owner, text: &'a str) -> Name<'a> {
        let parts = text.strip_suffix(')').and_then(|text| text.split_once('('));
        let (variable, key) = parts.map_or((text, None), |(variable, key)| (variable, Some(key)));
        match variable.strip_prefix("::") {
            Some(variable) => Name { owner: Owner::Frame(0), variable, key },
            None => Name { owner, variable, key },
        }
    }

    fn refusal(self, verb: &str, why: &str) -> Flow {
        let key = self.key.map(|key| format!("({key})")).unwrap_or_default();
        Flow::error(format!("can't {verb} \"{}{key}\": {why}", self.variable))
    }
}

impl Interp {
    pub(super) fn name<'a>(&self, text: &'a str) -> Name<'a> {
        Name::of(Owner::Frame(self.scope), text)
    }

    pub(super) fn table(&self, owner: Owner) -> &Table {
        match owner {
            Owner::Frame(frame) => &self.frames[frame].variables,
            Owner::Object(object) => &self.object(object).variables,
        }
    }

    pub(super) fn table_mut(&mut self, owner: Owner) -> &mut Table {
        match owner {
            Owner::Frame(frame) => &mut self.frames[frame].variables,
            Owner::Object(object) => &mut self.object_mut(object).variables,
        }
    }

    pub fn set_global(&mut self, name: &str, value: Value) {
        self.frames[0].variables.set(name, Variable::Scalar(value));
    }

    /// Does nothing if the object has a variable of that name that is no array.
    pub fn set_element_of(&mut self, object: ObjectId, name: &str, key: &str, value: Value) {
        let table = self.table_mut(Owner::Object(object));
        if table.get(name).is_none() {
            table.set(name, Variable::Array(Rc::default()));
        }
        if let Some(Variable::Array(array)) = table.get_mut(name) {
            Rc::make_mut(array).set(key, value);
        }
    }

    /// The globals that hold one value each, with `name(key)` for an array's elements.
    pub fn globals(&self) -> impl Iterator<Item = (String, &Value)> {
        self.frames[0].variables.0.iter().flat_map(|(name, variable)| match variable {
            Variable::Scalar(value) => vec![(name.to_string(), value)],
            Variable::Array(array) => {
                array.unordered().map(|(key, value)| (format!("{name}({key})"), value)).collect()
            }
            Variable::Alias(_) => Vec::new(),
        })
    }

    /// The frame that a level such as `1` or `#0` stands for.
    pub(super) fn frame_at(&self, level: &str) -> Outcome<usize> {
        let here = self.frames[self.scope].level;
        let wanted = match level.strip_prefix('#') {
            Some(absolute) => absolute.parse().ok().filter(|&absolute| absolute <= here),
            None => level.parse().ok().and_then(|up| here.checked_sub(up)),
        };
        let Some(wanted) = wanted else { return fail(format!("bad level \"{level}\"")) };
        Ok((wanted..here).fold(self.scope, |frame, _| self.frames[frame].caller))
    }
}

impl Machine<'_> {
    /// Does `work` on what the name finally stands for.
    fn resolved<T>(&mut self, name: Name, work: impl FnOnce(&mut Self, Name) -> T) -> T {
        let Some(Variable::Alias(alias)) = self.interp.table(name.owner).get(name.variable) else {
            return work(self, name);
        };
        let mut alias = alias.clone();
        while let Some(Variable::Alias(next)) = self.interp.table(alias.0).get(&alias.1) {
            alias = Rc::new((next.0, next.1.clone(), alias.2.clone().or(next.2.clone())));
            self.interp.spend(STEP);
        }
        let (owner, variable, key) = &*alias;
        work(self, Name { owner: *owner, variable, key: name.key.or(key.as_deref()) })
    }

    /// The host's object, if the name may be one of the variables that the host keeps.
    fn hosted(&self, name: Name) -> Option<ObjectId> {
        let Owner::Object(object) = name.owner else { return None };
        (name.key.is_none() && self.interp.object(object).is_hosted).then_some(object)
    }

    pub fn read(&mut self, name: Name) -> Outcome {
        let found = self.resolved(name, |machine, name| {
            let hosted = machine.hosted(name);
            if let Some(value) =
                hosted.and_then(|object| machine.host.read(machine.interp, object, name.variable))
            {
                return Ok(value);
            }
            match (machine.interp.table(name.owner).get(name.variable), name.key) {
                (Some(Variable::Scalar(value)), None) => Ok(value.clone()),
                (Some(Variable::Scalar(_)), Some(_)) => Err("variable isn't array"),
                (Some(Variable::Array(_)), None) => Err("variable is array"),
                (Some(Variable::Array(array)), Some(key)) => {
                    array.get(key).cloned().ok_or("no such element in array")
                }
                _ => Err("no such variable"),
            }
        });
        found.map_err(|why| name.refusal("read", why))
    }

    pub fn write(&mut self, name: Name, value: Value) -> Outcome<()> {
        self.resolved(name, |machine, found| {
            if let Some(object) = machine.hosted(found)
                && machine.host.write(machine.interp, object, found.variable, &value)?
            {
                return Ok(());
            }
            if found.variable == "tcl_precision" && found.owner == Owner::Frame(0) {
                machine.interp.precision = value.integer()?.clamp(0, 17) as usize;
            }
            machine
                .interp
                .allocate(VALUE_BYTES + found.variable.len() + found.key.map_or(0, str::len));
            let table = machine.interp.table_mut(found.owner);
            match (table.get_mut(found.variable), found.key) {
                (Some(Variable::Array(array)), Some(key)) => Rc::make_mut(array).set(key, value),
                (Some(Variable::Array(_)), None) => {
                    return Err(name.refusal("set", "variable is array"));
                }
                (Some(_), Some(_)) => return Err(name.refusal("set", "variable isn't array")),
                (Some(old), None) => *old = Variable::Scalar(value),
                (None, None) => table.set(found.variable, Variable::Scalar(value)),
                (None, Some(key)) => {
                    let mut array = Array::default();
                    array.set(key, value);
                    table.set(found.variable, Variable::Array(Rc::new(array)));
                }
            }
            Ok(())
        })
    }

    pub fn get(&mut self, name: &str) -> Outcome {
        self.read(self.interp.name(name))
    }

    pub fn set(&mut self, name: &str, value: Value) -> Outcome<()> {
        self.write(self.interp.name(name), value)
    }

    /// Changes a value, in place if the variable alone holds it. A missing one starts as empty.
    pub fn update(
        &mut self,
        name: &str,
        change: impl FnOnce(&mut Value) -> Outcome<()>,
    ) -> Outcome {
        let name = self.interp.name(name);
        let mut value = self.read(name).unwrap_or_default();
        if self.resolved(name, |machine, name| {
            machine.hosted(name).is_none() && name.variable != "tcl_precision"
        }) {
            self.write(name, Value::default())?;
        }
        let kept = if value.is_shared() { 0 } else { value.bytes() };
        let outcome = change(&mut value);
        self.interp.allocate(value.bytes().saturating_sub(kept));
        self.write(name, value.clone())?;
        outcome.map(|()| value)
    }

    pub fn unset(&mut self, name: Name) -> Outcome<()> {
        let is_gone = self.resolved(name, |machine, name| {
            let table = machine.interp.table_mut(name.owner);
            match (table.get_mut(name.variable), name.key) {
                (Some(Variable::Array(array)), Some(key)) => {
                    Rc::make_mut(array).remove(key).is_some()
                }
                (_, Some(_)) => false,
                (_, None) => Rc::make_mut(&mut table.0).remove(name.variable).is_some(),
            }
        });
        if is_gone { Ok(()) } else { Err(name.refusal("unset", "no such variable")) }
    }

    pub fn array(&mut self, name: Name) -> Option<Rc<Array>> {
        self.resolved(name, |machine, name| {
            match machine.interp.table(name.owner).get(name.variable) {
                Some(Variable::Array(array)) if name.key.is_none() => Some(array.clone()),
                _ => None,
            }
        })
    }

    pub fn make_array(&mut self, name: Name) -> Outcome<()> {
        self.resolved(name, |machine, found| {
            let table = machine.interp.table_mut(found.owner);
            match table.get(found.variable) {
                None => table.set(found.variable, Variable::Array(Rc::default())),
                Some(Variable::Array(_)) => {}
                Some(_) => return Err(name.refusal("array set", "variable isn't array")),
            }
            Ok(())
        })
    }

    /// Makes `local` another name for `target`.
    pub fn alias(&mut self, local: &str, target: Name) -> Outcome<()> {
        let here = Owner::Frame(self.interp.scope);
        let alias = self.resolved(target, |_, name| {
            (name.owner, name.variable.to_owned(), name.key.map(str::to_owned))
        });
        if alias.0 == here && alias.1 == local {
            return fail("can't upvar from variable to itself");
        }
        self.interp.allocate(VALUE_BYTES + local.len());
        let table = self.interp.table_mut(here);
        if let Some(Variable::Scalar(_) | Variable::Array(_)) = table.get(local) {
            return fail(format!("variable \"{local}\" already exists"));
        }
        table.set(local, Variable::Alias(Rc::new(alias)));
        Ok(())
    }
}
