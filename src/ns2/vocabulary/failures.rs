//! `rtmodel`: links and nodes that fail and recover.

use super::{Call, Entry, refused};
use crate::kernel::Scheduler;
use crate::models::format::listing;
use crate::models::network::routing::Protocol;
use crate::models::network::{Command, Element, LinkId, NodeId, Outage, trace};
use crate::ns2::reports::write_trace;
use crate::ns2::world::{Act, ROUTING_STREAM};
use crate::ns2::{Event, Script, World, units};
use crate::runtime::Place;
use crate::tcl::{Interp, ObjectId, Outcome, Value, fail, in_array_order};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// The times are Tcl's values, since the text of a sum decides which changes share an event.
#[derive(Clone)]
pub struct Periods {
    pub start: Value,
    pub up: Value,
    pub down: Value,
    pub finish: Option<Value>,
    pub is_random: bool,
}

#[derive(Clone)]
struct FailureModel {
    object: ObjectId,
    place: Place,
    element: Element,
    outage: Rc<Outage>,
    periods: Option<Periods>,
    /// Changes at set times: one for `rtmodel-at`, or those of a file.
    listed: VecDeque<(Value, bool)>,
    is_deleted: bool,
}

/// The changes whose times have the same text share one event, which is made for the first.
#[derive(Debug)]
pub struct Batch {
    time: Value,
    first: (usize, bool),
    /// Where the first was planned.
    pub place: Place,
}

#[derive(Clone, Default)]
pub struct Failures {
    models: Vec<FailureModel>,
    /// By the text of their time: each model, and whether it comes up.
    posted: BTreeMap<String, Vec<(usize, bool)>>,
}

impl Failures {
    pub fn periodic(&self) -> impl Iterator<Item = (Element, &Periods)> {
        self.models.iter().filter_map(|model| Some((model.element, model.periods.as_ref()?)))
    }

    pub fn bytes(&self) -> usize {
        self.models
            .iter()
            .map(|model| size_of::<FailureModel>() + 16 * model.listed.len())
            .sum::<usize>()
            + 96 * self.posted.len()
    }
}

pub const METHODS: &[Entry] = &[
    ("Simulator", "rtmodel-at", "time up|down node ?node?", |call, a| {
        call.add_model(&a[2..], None, [call.change(&a[0], &a[1])?].into())
    }),
    ("Simulator", "rtmodel", "model parameters node ?node?", add_model),
    ("Simulator", "rtmodel-delete", "model", |call, a| {
        let object = call.interp.object_named(&a[0]);
        call.interp.spend(call.world.failures.models.len());
        call.record_call();
        call.world
            .failures
            .models
            .iter_mut()
            .for_each(|model| model.is_deleted |= Some(model.object) == object);
        Ok(Value::default())
    }),
    ("SimpleLink", "dynamic", "", |call, _| {
        let link = call.own_link()?;
        call.world.facts_mut().links[link].is_dynamic = true;
        Ok(Value::default())
    }),
    ("SimpleLink", "trace-dynamics", "simulator channel ?format?", |call, a| {
        let (link, channel) = (call.own_link()?, call.interp.files.writable(&a[1])?);
        call.world.facts_mut().links[link].change_traces.extend((a.len() == 2).then_some(channel));
        call.skip_handles(1);
        Ok(Value::default())
    }),
    ("SimpleLink", "up down", "", |call, _| {
        let link = call.own_link()?;
        if !call.world.facts.links[link].is_dynamic {
            call.interp.warn("As in ns-2, this link cannot fail until “dynamic” has been called on it. Use “$ns rtmodel-at”.");
        } else if !call.record_call() {
            call.set_direction(link, call.name == "up")?;
            call.world.is_unsurveyed = true;
        }
        Ok(Value::default())
    }),
    ("SimpleLink", "up?", "", |call, _| {
        Ok(if call.world.network.link(call.own_link()?).is_up() { "up" } else { "down" }.into())
    }),
];

fn add_model(call: &mut Call, a: &[Value]) -> Outcome {
    let (ends, parameters) = (&a[2..], a[1].items()?);
    let listed = match (a[0].text(), parameters) {
        ("Manual", [time, state]) => [call.change(time, state)?].into(),
        ("Trace", _) => call.changes_in_file(&a[1], ends)?,
        ("Deterministic" | "Exponential", _) if parameters.len() <= 4 => {
            let is_random = a[0].text() == "Exponential";
            let class = call.interp.class_named("rtModel")?;
            let default = |name| call.interp.default_of(class, name).cloned().unwrap_or_default();
            let mut values = [
                default("startTime_"),
                if is_random { "10.0" } else { "2.0" }.into(),
                "1.0".into(),
                default("finishTime_"),
            ];
            for (value, given) in values[usize::from(parameters.len() < 3)..]
                .iter_mut()
                .zip(parameters)
                .filter(|(_, given)| given.text() != "-")
            {
                *value = given.clone();
            }
            let [start, up, down, finish] = values;
            let finish = Some(finish).filter(|finish| finish.text() != "-");
            if [&start, &up, &down]
                .into_iter()
                .chain(&finish)
                .map(Value::double)
                .collect::<Outcome<Vec<_>>>()?
                .iter()
                .any(|&time| time < 0.0)
            {
                return fail("rtmodel: a time cannot be negative");
            }
            return call.add_model(
                ends,
                Some(Periods { start, up, down, finish, is_random }),
                VecDeque::new(),
            );
        }
        _ => {
            return fail(
                "rtmodel: expected Deterministic or Exponential with {?start? up down ?finish?}, Manual with {time up|down}, or Trace with a file",
            );
        }
    };
    call.add_model(ends, None, listed)
}

/// As `expr` would add them.
fn sum(a: &Value, b: &Value) -> Outcome {
    Ok(match a.integer().ok().zip(b.integer().ok()).and_then(|(a, b)| a.checked_add(b)) {
        Some(whole) => whole.into(),
        None => (a.double()? + b.double()?).into(),
    })
}

impl Call<'_> {
    fn change(&self, time: &Value, state: &str) -> Outcome<(Value, bool)> {
        match state {
            "up" | "down" => Ok((time.clone(), state == "up")),
            _ => fail(format!("{}: expected \"up\" or \"down\" but got \"{state}\"", self.name)),
        }
    }

    fn changes_in_file(&mut self, path: &str, ends: &[Value]) -> Outcome<VecDeque<(Value, bool)>> {
        let text = self
            .interp
            .files
            .read(path)
            .or_else(|why| fail(format!("couldn't read file \"{path}\": {why}")))?;
        self.interp.allocate(16 * text.len());
        let outage = self.world.network.outage(self.element(ends)?);
        let covers = |from: &str, to: &str| {
            let mut links = outage.directions.iter().map(|&link| self.world.network.link(link));
            links.any(|link| (from.parse(), to.parse()) == (Ok(link.from.0), Ok(link.to.0)))
        };
        let mut changes: Vec<(Value, bool)> = Vec::new();
        for line in text.lines() {
            if let ["v", time, state @ ("link-up" | "link-down"), from, to] =
                line.split_whitespace().collect::<Vec<_>>()[..]
                && covers(from, to)
                && changes
                    .last()
                    .is_none_or(|(last, _)| time.parse::<f64>().ok() > last.double().ok())
            {
                changes.push((time.into(), state == "link-up"));
            }
        }
        Ok(changes.into())
    }

    fn element(&self, ends: &[Value]) -> Outcome<Element> {
        match ends {
            [from, to] => self.link(from, to).map(Element::Link),
            _ => self.node(&ends[0]).map(Element::Node),
        }
    }

    fn add_model(
        &mut self,
        ends: &[Value],
        periods: Option<Periods>,
        listed: VecDeque<(Value, bool)>,
    ) -> Outcome {
        let element = self.element(ends)?;
        let (object, outage) =
            (self.make("rtModel", None)?, Rc::new(self.world.network.outage(element)));
        let (trace, kinds) = (self.world.facts.trace, self.world.trace_files());
        let facts = self.world.facts_mut();
        for &link in &outage.directions {
            facts.links[link].is_dynamic = true;
            facts.links[link].change_traces.extend(trace);
        }
        for &link in &outage.directions {
            self.world.network.link_mut(link).announcements += 1;
            self.interp.allocate(256);
        }
        self.skip_handles(kinds * outage.directions.len());
        if self.world.run.has_started {
            self.interp.warn("As in ns-2, a failure that is planned after the run has started never happens. Call “rtmodel-at” before “$ns run”.");
        }
        self.world.failures.models.push(FailureModel {
            object,
            place: self.interp.place(),
            element,
            outage,
            periods,
            listed,
            is_deleted: false,
        });
        self.name_of(object)
    }

    pub(super) fn post_first_changes(&mut self) -> Outcome<()> {
        (0..self.world.failures.models.len()).try_for_each(|model| self.post_next(model, None))
    }

    /// `last` is whether the model has just come up, unless this is its first change.
    fn post_next(&mut self, index: usize, last: Option<bool>) -> Outcome<()> {
        let (now, model) = (units::shown(self.now()), &mut self.world.failures.models[index]);
        let Some(Periods { start, up, down, finish, is_random }) = &model.periods else {
            return model
                .listed
                .pop_front()
                .map_or(Ok(()), |(time, up)| self.post(time, (index, up)));
        };
        let comes_up = last == Some(false);
        let mut period = if comes_up { down } else { up }.clone();
        if *is_random {
            period = (self.world.network.stream_mut(ROUTING_STREAM).coarse_exponential(1.0)
                * period.double()?)
            .into();
        }
        let time = sum(if last.is_none() { start } else { &now }, &period)?;
        match finish.clone() {
            Some(finish) if time.double()? > finish.double()? => {
                if comes_up {
                    self.post(finish, (index, true))
                } else {
                    Ok(())
                }
            }
            _ => self.post(time, (index, comes_up)),
        }
    }

    fn post(&mut self, time: Value, change: (usize, bool)) -> Outcome<()> {
        let (seconds, place) =
            (units::moment(self.interp, &time), self.world.failures.models[change.0].place);
        if seconds <= self.now() {
            self.interp.warn_at(place, "As in ns-2, a change that is planned for time zero, or for the very moment of the last one, never happens.");
            return Ok(());
        }
        let changes = self.world.failures.posted.entry(time.to_string()).or_default();
        changes.push(change);
        if changes.len() == 1 {
            self.scheduler
                .at(
                    self.by_way_of_delay(seconds),
                    Event::Changes(Rc::new(Batch { time, first: change, place })),
                )
                .map_err(refused)?;
        }
        Ok(())
    }

    fn set_direction(&mut self, link: LinkId, up: bool) -> Outcome<()> {
        if !up {
            self.reset_monitor_of(link);
        }
        if !up
            && self.world.network.link(link).queue.name() == "FQ"
            && self.world.facts.plan.reacts()
        {
            self.interp.warn("ns-2's routing never notices that an FQ link has failed. That defect is not copied, so from there its trace may differ.");
        }
        self.world.run.arrivals_lost += self.world.network.link(link).wire.len() as u64;
        self.world.network.set_direction(link, up, self.scheduler);
        self.world.network.link_mut(link).is_cut = !up;
        self.world.take_reports(self.interp, self.scheduler)?;
        let mut line = String::new();
        trace::write_change(&mut line, &self.world.network, self.scheduler.now(), link, up);
        self.world.facts.links[link]
            .change_traces
            .iter()
            .try_for_each(|&channel| write_trace(self.interp, channel, &line))
    }

    fn apply(&mut self, index: usize, up: bool) -> Outcome<()> {
        let FailureModel { element, outage, periods, .. } =
            self.world.failures.models[index].clone();
        if let Element::Node(node) = element {
            self.world.network.node_mut(node).is_up = up;
        }
        if periods.is_some() || !self.record(|_| Act::Set(element, up)) {
            outage.directions.iter().try_for_each(|&link| self.set_direction(link, up))?;
        }
        self.world.network.update_truth(&outage.nodes, self.scheduler.now());
        self.post_next(index, Some(up))
    }

    fn notify(&mut self, index: usize) -> Outcome<()> {
        let (facts, interp) = (self.world.facts.clone(), &*self.interp);
        for &node in &self.world.failures.models[index].outage.clone().nodes {
            let network = &mut self.world.network;
            let handle =
                |neighbour: NodeId| interp.name_of(facts.nodes[neighbour].object).to_string();
            let neighbours = in_array_order(&facts.nodes[node].neighbours, handle);
            let order: Vec<_> = neighbours
                .into_iter()
                .filter_map(|neighbour| network.link_between(node, neighbour))
                .collect();
            let arrange = |links: &[LinkId]| {
                order.iter().copied().filter(|link| links.contains(link)).collect()
            };
            network.notify(node, arrange, self.scheduler).map_err(refused)?;
        }
        self.world.network.recompute(Protocol::Session, self.scheduler);
        Ok(())
    }
}

impl World {
    /// Makes all the changes first, and only then tells routing of each.
    pub(in crate::ns2) fn apply_changes(
        &mut self,
        batch: &Batch,
        interp: &mut Interp,
        scheduler: &mut Scheduler<Script>,
    ) -> Outcome<()> {
        self.survey();
        let mut changes = self.failures.posted.remove(batch.time.text()).unwrap_or_default();
        changes.retain(|&(model, _)| !self.failures.models[model].is_deleted);
        let object = self.failures.models[batch.first.0].object;
        let mut call = Call { world: self, scheduler, interp, object, name: "rtmodel" };
        changes.iter().try_for_each(|&(model, up)| call.apply(model, up))?;
        changes.iter().try_for_each(|&(model, _)| call.notify(model))
    }

    pub(in crate::ns2) fn describe_changes(&self, batch: &Batch) -> String {
        let first = [batch.first];
        let changes = self.failures.posted.get(batch.time.text()).map_or(&first[..], Vec::as_slice);
        let words = |&(model, up): &(usize, bool)| {
            self.network.describe_command(&Command::Set(self.failures.models[model].element, up))
        };
        listing(&changes.iter().map(words).collect::<Vec<_>>())
    }
}
