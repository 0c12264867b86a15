//! The commands and methods that scripts call.

mod agents;
mod applications;
pub mod error_models;
pub mod failures;
pub mod flow_monitors;
mod lans;
mod missing;
pub mod monitors;
pub mod programs;
pub mod queues;
pub mod random;
pub mod routing;
mod simulator;
mod tables;
mod topology;

use super::world::{Act, NativeObject, World};
use super::{Event, Script};
use crate::kernel::{Refused, Scheduler};
use crate::models::network::{AgentId, LinkId, NodeId};
use crate::tcl::{Flow, Host, Interp, ObjectId, Outcome, Value, fail};

/// A class (empty for a plain command), names that do the same, their usage, and what they do.
type Entry = (&'static str, &'static str, &'static str, fn(&mut Call, &[Value]) -> Outcome);

const TABLES: [&[Entry]; 15] = [
    error_models::METHODS,
    flow_monitors::METHODS,
    lans::METHODS,
    queues::METHODS,
    agents::METHODS,
    applications::METHODS,
    failures::METHODS,
    missing::METHODS,
    monitors::METHODS,
    programs::METHODS,
    random::METHODS,
    routing::METHODS,
    tables::METHODS,
    simulator::METHODS,
    topology::METHODS,
];

pub fn define(interp: &mut Interp) {
    for (table, entries) in TABLES.iter().enumerate() {
        for (index, &(class, names, usage, _)) in entries.iter().enumerate() {
            for name in names.split_ascii_whitespace() {
                let number = index * TABLES.len() + table;
                match interp.class_named(class) {
                    Ok(class) => interp.define_method(class, name, usage, number),
                    Err(_) => interp.define_command(name, usage, number),
                }
            }
        }
    }
}

/// For what is accepted and has no effect here. Most of it matters only to nam.
fn nothing(_: &mut Call, _: &[Value]) -> Outcome {
    Ok(Value::default())
}

/// It cannot be caught, so that a script never runs on with a substitute.
pub fn unsupported(what: &str, feature: &str) -> Flow {
    Flow::fatal(format!("the script needs {what}, and Tickscope does not support {feature}"))
}

pub fn refused(refused: Refused<Event>) -> Flow {
    Flow::error(format!("cannot schedule an event: {}", refused.reason()))
}

/// The world and the scheduler, while Tcl runs.
pub struct Session<'a> {
    pub world: &'a mut World,
    pub scheduler: &'a mut Scheduler<Script>,
}

/// One call of a method, or one use of an object's variable.
pub struct Call<'a> {
    pub world: &'a mut World,
    pub scheduler: &'a mut Scheduler<Script>,
    pub interp: &'a mut Interp,
    pub object: ObjectId,
    /// The name by which the method was called.
    pub name: &'a str,
}

impl Session<'_> {
    fn on<'a>(&'a mut self, interp: &'a mut Interp, object: ObjectId, name: &'a str) -> Call<'a> {
        Call { world: self.world, scheduler: self.scheduler, interp, object, name }
    }
}

impl Host for Session<'_> {
    fn call(
        &mut self,
        interp: &mut Interp,
        number: usize,
        object: ObjectId,
        words: &[Value],
    ) -> Outcome {
        let (run, made) = (
            TABLES[number % TABLES.len()][number / TABLES.len()].3,
            self.world.network.packets_made(),
        );
        let was_unsurveyed = self.world.is_unsurveyed;
        let outcome = run(&mut self.on(interp, object, &words[0]), &words[1..]);
        if was_unsurveyed && !self.world.is_unsurveyed {
            interp
                .spend(16 * (self.world.network.nodes().len() + self.world.network.links().len()));
        }
        interp.allocate(512 * (self.world.network.packets_made() - made) as usize);
        self.world.take_reports(interp, self.scheduler).and(outcome)
    }

    fn read(&mut self, interp: &mut Interp, object: ObjectId, name: &str) -> Option<Value> {
        self.on(interp, object, "set").read_variable(name)
    }

    fn write(
        &mut self,
        interp: &mut Interp,
        object: ObjectId,
        name: &str,
        value: &Value,
    ) -> Outcome<bool> {
        let is_kept = self.on(interp, object, "set").write_variable(name, value)?;
        self.world.take_reports(interp, self.scheduler).map(|()| is_kept)
    }

    fn bytes(&self) -> usize {
        self.world.pending.held_bytes + 3 * self.world.bytes()
    }
}

impl Call<'_> {
    fn now(&self) -> f64 {
        self.scheduler.now().seconds()
    }

    fn name_of(&self, object: ObjectId) -> Outcome {
        Ok(self.interp.name_of(object))
    }

    /// Makes an object of one of ns-2's classes under the next handle.
    fn make(&mut self, class: &str, native: Option<NativeObject>) -> Outcome<ObjectId> {
        let object = self.interp.instantiate(self.interp.class_named(class)?);
        if let Some(native) = native {
            self.world.bind(self.interp, object, native);
        }
        Ok(object)
    }

    /// ns-2 makes so many objects here that have no counterpart. Their handles decide ties.
    fn skip_handles(&mut self, count: usize) {
        self.interp.last_handle += count as u64;
    }

    /// What the handle stands for, if it is of the kind that `pick` takes.
    fn expect<T>(
        &self,
        handle: &str,
        kind: &str,
        pick: fn(NativeObject) -> Option<T>,
    ) -> Outcome<T> {
        let object = self.interp.object_named(handle);
        object.and_then(|object| pick(self.world.native(object)?)).ok_or_else(|| {
            let class = object.map(|object| {
                format!(", which is of class {}", self.interp.name_of(self.interp.class_of(object)))
            });
            Flow::error(format!(
                "{}: expected {kind} but got \"{handle}\"{}",
                self.name,
                class.unwrap_or_default()
            ))
        })
    }

    /// The same for the object whose method this is.
    fn own<T>(&self, pick: fn(NativeObject) -> Option<T>) -> Outcome<T> {
        match self.world.native(self.object).and_then(pick) {
            Some(found) => Ok(found),
            None => fail(format!(
                "{}: {} was not set up; does its \"init\" call \"$self next\"?",
                self.name,
                self.interp.name_of(self.object)
            )),
        }
    }

    fn node(&self, handle: &str) -> Outcome<NodeId> {
        self.expect(handle, "a node", |native| {
            if let NativeObject::Node(node) = native { Some(node) } else { None }
        })
    }

    fn node_or_id(&self, text: &Value) -> Outcome<NodeId> {
        text.integer()
            .ok()
            .and_then(|id| self.world.network.node_numbered(id))
            .map_or_else(|| self.node(text), Ok)
    }

    fn agent(&self, handle: &str) -> Outcome<AgentId> {
        self.expect(handle, "an agent", |native| {
            if let NativeObject::Agent(agent) = native { Some(agent) } else { None }
        })
    }

    fn link_named(&self, handle: &str) -> Outcome<LinkId> {
        self.expect(handle, "a link", |native| {
            if let NativeObject::Link(link) = native { Some(link) } else { None }
        })
    }

    fn find_link(&self, from: &Value, to: &Value) -> Outcome<Option<LinkId>> {
        let found = self.world.network.link_between(self.node_or_id(from)?, self.node_or_id(to)?);
        Ok(found.filter(|&link| !self.world.facts.links[link].objects.is_empty()))
    }

    fn link(&self, from: &Value, to: &Value) -> Outcome<LinkId> {
        self.find_link(from, to)?
            .ok_or_else(|| Flow::error(format!("there is no link from {from} to {to}")))
    }

    /// Records the act, if a record is kept. Returns true in a dry run: it is not to be done.
    fn record(&mut self, act: impl FnOnce(&Interp) -> Act) -> bool {
        if let Some(acts) = &mut self.world.recorder.acts {
            acts.push((self.scheduler.now().seconds(), act(self.interp)));
        }
        self.world.recorder.is_dry_run
    }

    /// The same for something that no scenario can do, with the thing that it is done to.
    pub fn record_other(&mut self, verb: &str, noun: &str) -> bool {
        self.record(|interp| Act::Other(format!("{verb} “{noun}”"), interp.place()))
    }

    /// The same for the method being called.
    fn record_call(&mut self) -> bool {
        self.record_other("calls", self.name)
    }
}
