//! OTcl's objects and classes, and the search for a method.

use super::commands::{self, Command};
use super::limits::VALUE_BYTES;
use super::machine::{Machine, Next};
use super::variables::{Table, Variable};
use super::{Interp, Outcome, Value, fail};
use std::{collections::BTreeMap, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObjectId(pub(super) u32);

pub(super) const OBJECT: ObjectId = ObjectId(0);
pub(super) const CLASS: ObjectId = ObjectId(1);

type Methods = BTreeMap<Rc<str>, Command>;

#[derive(Clone)]
pub(super) struct Object {
    pub name: Value,
    pub class: ObjectId,
    pub variables: Table,
    /// The host has a say in its variables.
    pub is_hosted: bool,
    pub procs: Methods,
    pub instprocs: Methods,
    pub superclasses: Vec<ObjectId>,
    /// Whether it has ever been given as a superclass.
    has_heirs: bool,
    /// A class itself, then its ancestors, in the order in which they are searched.
    pub lineage: Rc<[ObjectId]>,
}

impl Object {
    pub fn method_values(&self) -> impl Iterator<Item = &Value> {
        self.procs.values().chain(self.instprocs.values()).flat_map(Command::values)
    }
}

/// The method that a frame runs.
#[derive(Clone)]
pub struct Context {
    pub object: ObjectId,
    pub method: Value,
    /// Where it was found: 0 on the object, and n in the nth class of its lineage.
    pub rank: usize,
}

impl Interp {
    pub(super) fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id.0 as usize]
    }

    pub(super) fn object_mut(&mut self, id: ObjectId) -> &mut Object {
        Rc::make_mut(&mut Rc::make_mut(&mut self.objects)[id.0 as usize])
    }

    pub(super) fn define_root_classes(&mut self) {
        for (name, lineage) in [("Object", &[OBJECT][..]), ("Class", &[CLASS, OBJECT])] {
            let id = self.create(name, CLASS);
            let class = self.object_mut(id);
            (class.lineage, class.superclasses) = (lineage.into(), lineage[1..].to_vec());
            class.instprocs = commands::methods::of(name).collect();
        }
    }

    pub fn create(&mut self, name: &str, class: ObjectId) -> ObjectId {
        let id = ObjectId(self.objects.len() as u32);
        let is_class = id > CLASS && self.object(class).lineage.contains(&CLASS);
        Rc::make_mut(&mut self.objects).push(Rc::new(Object {
            name: name.into(),
            class,
            variables: Table::default(),
            is_hosted: false,
            has_heirs: id <= CLASS,
            procs: Methods::new(),
            instprocs: Methods::new(),
            superclasses: if is_class { vec![OBJECT] } else { Vec::new() },
            lineage: if is_class { [id, OBJECT].into() } else { [].into() },
        }));
        Rc::make_mut(&mut self.commands).insert(name.into(), Command::Object(id));
        self.allocate(4 * VALUE_BYTES + name.len());
        id
    }

    /// Makes an object under the next handle, without running its `init`.
    pub fn instantiate(&mut self, class: ObjectId) -> ObjectId {
        self.last_handle += 1;
        self.create(&format!("_o{}", self.last_handle), class)
    }

    pub fn define_class(&mut self, name: &str, superclass: &str) -> Outcome<ObjectId> {
        let id = self.create(name, CLASS);
        self.inherit(id, vec![self.class_named(superclass)?]).map(|()| id)
    }

    /// Defines a method that the host runs.
    pub fn define_method(
        &mut self,
        class: ObjectId,
        name: &str,
        usage: &'static str,
        number: usize,
    ) {
        self.object_mut(class).instprocs.insert(name.into(), Command::Hosted(usage, number));
    }

    /// From now on, the host is asked first about the object's variables.
    pub fn host_variables(&mut self, object: ObjectId) {
        self.object_mut(object).is_hosted = true;
    }

    pub(super) fn inherit(&mut self, class: ObjectId, superclasses: Vec<ObjectId>) -> Outcome<()> {
        if superclasses.iter().any(|&parent| self.object(parent).lineage.contains(&class)) {
            return fail("cycle in the superclass graph");
        }
        superclasses.iter().for_each(|&parent| self.object_mut(parent).has_heirs = true);
        self.object_mut(class).superclasses = superclasses;
        let mut heirs: Vec<_> =
            if self.object(class).has_heirs { self.ids().collect() } else { vec![class] };
        self.spend(heirs.len());
        heirs.retain(|&id| self.object(id).lineage.contains(&class));
        // A class with fewer ancestors cannot descend from one with more.
        heirs.sort_by_key(|&heir| self.object(heir).lineage.len());
        for heir in heirs {
            let parents = self.object(heir).superclasses.iter();
            let mut lineage = vec![heir];
            for &ancestor in parents.flat_map(|&parent| self.object(parent).lineage.iter()) {
                lineage.retain(|&earlier| earlier != ancestor);
                lineage.push(ancestor);
            }
            super::list::check_nesting(lineage.len(), 0)?;
            self.object_mut(heir).lineage = lineage.into();
        }
        Ok(())
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = ObjectId> + use<> {
        (0..self.objects.len() as u32).map(ObjectId)
    }

    pub fn object_named(&self, name: &str) -> Option<ObjectId> {
        match self.commands.get(name) {
            Some(Command::Object(id)) => Some(*id),
            _ => None,
        }
    }

    pub fn class_named(&self, name: &str) -> Outcome<ObjectId> {
        match self.object_named(name).filter(|&id| self.is_class(id)) {
            Some(class) => Ok(class),
            None => fail(format!("there is no class \"{name}\"")),
        }
    }

    pub fn is_class(&self, id: ObjectId) -> bool {
        !self.object(id).lineage.is_empty()
    }

    pub fn name_of(&self, id: ObjectId) -> Value {
        self.object(id).name.clone()
    }

    pub fn class_of(&self, id: ObjectId) -> ObjectId {
        self.object(id).class
    }

    /// The class, and then its ancestors.
    pub fn lineage(&self, class: ObjectId) -> &[ObjectId] {
        &self.object(class).lineage
    }

    pub fn has_method(&self, id: ObjectId, name: &str) -> bool {
        self.find_method(id, name, 0).is_some()
    }

    pub fn method_names(&self, id: ObjectId) -> impl Iterator<Item = &str> {
        self.method_tables(id).flat_map(|methods| methods.keys()).map(|name| &**name)
    }

    /// A variable that the interpreter keeps for the object.
    pub fn variable_of(&self, id: ObjectId, name: &str) -> Option<&Value> {
        match self.object(id).variables.get(name) {
            Some(Variable::Scalar(value)) => Some(value),
            _ => None,
        }
    }

    pub fn set_variable_of(&mut self, id: ObjectId, name: &str, value: Value) {
        self.object_mut(id).variables.set(name, Variable::Scalar(value));
    }

    /// The variable of the class, or of its nearest ancestor that has it.
    pub fn default_of(&self, class: ObjectId, name: &str) -> Option<&Value> {
        self.lineage(class).iter().find_map(|&ancestor| self.variable_of(ancestor, name))
    }

    fn method_tables(&self, id: ObjectId) -> impl Iterator<Item = &Methods> {
        let inherited =
            self.lineage(self.class_of(id)).iter().map(|&class| &self.object(class).instprocs);
        std::iter::once(&self.object(id).procs).chain(inherited)
    }

    fn find_method(&self, id: ObjectId, name: &str, from: usize) -> Option<(usize, Command)> {
        let mut tables = self.method_tables(id).enumerate().skip(from);
        tables.find_map(|(rank, methods)| Some((rank, methods.get(name)?.clone())))
    }
}

impl Machine<'_> {
    /// `words` are the object's name, the method and its arguments.
    pub fn send(&mut self, object: ObjectId, mut words: Vec<Value>) -> Outcome<Next> {
        let Some(method) = words.get(1).cloned() else {
            return Err(super::error::wrong_arguments(&words[0], "message ?args ...?"));
        };
        if let Some((rank, command)) = self.interp.find_method(object, &method, 0) {
            return self.apply(&command, Some(Context { object, method, rank }), words);
        }
        if self.interp.find_method(object, "unknown", 0).is_none() {
            return fail(format!("{}: unable to dispatch method {method}", words[0]));
        }
        words.insert(1, "unknown".into());
        self.send(object, words)
    }

    /// Runs the method that the current one overrides, if there is one.
    pub fn send_next(&mut self, arguments: &[Value]) -> Outcome<Next> {
        let Some(Context { object, method, rank }) =
            self.interp.frames[self.interp.scope].context.clone()
        else {
            return fail("\"next\" works only inside a method");
        };
        let Some((rank, command)) = self.interp.find_method(object, &method, rank + 1) else {
            return Ok(Some(Value::default()));
        };
        // The built-in one would find itself again, without end.
        if method.text() == "next" && matches!(command, Command::BuiltIn(_)) {
            return Ok(Some(Value::default()));
        }
        let words = [&[self.interp.name_of(object), method.clone()], arguments].concat();
        self.apply(&command, Some(Context { object, method, rank }), words)
    }
}
