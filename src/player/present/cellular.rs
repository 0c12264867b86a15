//! The cellular network's words and results.

use super::{Category, Presentable, Record, Search, Sentence, strong};
use super::{ENDING, Measure, Measured, ModelRef};
use crate::kernel::tdm::Control;
use crate::kernel::{Model, Time};
use crate::models::cellular::map::decibels;
use crate::models::cellular::tasks::{Processor, Role, Stint, Worker};
use crate::models::cellular::{
    Cellular, Channels, Done, Event, Job, Medium, Note, Service, User, Verdict,
};
use crate::models::format::{count, listing, plural};
use crate::player::Until;
use crate::player::view::plots::Unit;
use crate::results::{CellularResults, Results, Task, Tasks};
use crate::scenario::Scenario;

impl Presentable for Cellular {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::Cellular(self)
    }

    fn category(&self, event: &Event) -> Category {
        match event {
            Event::Due(Job { service: Service::NewCall, .. }) => Category::Data,
            Event::Due(Job { service: Service::Reallocation, .. }) => Category::Routing,
            Event::Due(Job { service: Service::Movement, .. }) => Category::LinkFree,
            Event::Due(Job { service: Service::Finish, .. }) => Category::Timer,
            _ => Category::AtEvent,
        }
    }

    fn label(&self, event: &Event, _: &Scenario) -> String {
        let text = self.describe(event);
        match (event, &self.processor) {
            (Event::Due(job), _) => {
                text.replacen(&format!("{}: user", job.service.code()), "User", 1)
            }
            (Event::Slice(turn), Some(processor)) => {
                let worker = &processor.workers[turn.task];
                text.replacen(&worker.name, worker.title(), 1)
            }
            _ => text,
        }
    }

    fn narrate(&self, record: &Record<Self>, _: &Scenario) -> Sentence {
        let event = record.dispatched().map(|fired| fired.event);
        let text = match (event, record.notes().next(), &self.processor) {
            (_, Some(&Note::Done(done)), _) => outcome(done),
            (_, Some(&Note::Ran(stint, backlog)), Some(processor)) => {
                slice(processor, stint, backlog, completed(record).collect())
            }
            (Some(Event::Due(job)), Some(&Note::Backlogged(ahead)), _) => format!(
                "{}'s {} fell due. It waits for a slice in that task's backlog, {}.",
                who(job.user),
                job.service.name(),
                if ahead == 0 {
                    "at the front".to_owned()
                } else {
                    format!("behind {}", plural(ahead as u64, "other"))
                }
            ),
            (Some(own @ Event::Own(_)), ..) => format!("“{}” fired.", self.describe(&own)),
            _ => ENDING.to_owned(),
        };
        text.into()
    }

    fn results(&self, _: Time) -> Results {
        Results::Cellular(results(self))
    }

    fn bytes(&self) -> usize {
        let calls: usize = self.registry.senders.iter().map(Vec::len).sum();
        let tasks = self.processor.as_ref().map_or(0, |processor| {
            let jobs: usize = processor.workers.iter().map(|worker| worker.backlog.len()).sum();
            processor.stints.len() * size_of::<Stint>()
                + processor.workers.len() * size_of::<Worker>()
                + jobs * size_of::<Job>()
        });
        self.registry.users.len() * (size_of::<User>() + 4)
            + calls * 4 * (self.settings().cells as usize + 5)
            + tasks
    }

    fn meets(&self, record: &Record<Self>, search: &mut Search) -> bool {
        completed(record).any(|done| match search.until {
            Until::Drop => matches!(done.verdict, Verdict::Blocked { .. } | Verdict::Dropped),
            Until::Conflict => done.overwrote.is_some(),
            _ => false,
        }) || record.notes().any(|note| match (search.until, note) {
            (Until::Slice, Note::Ran(..)) => true,
            (Until::Conflict, Note::Ran(stint, _)) => stint.waited.is_some(),
            _ => false,
        })
    }
}

pub(super) fn measures() -> Vec<Measure> {
    vec![
        Measure::new("blocking", "Blocking", Unit::Count),
        Measure::new("dropping", "Dropping", Unit::Count),
    ]
}

impl Measured for Cellular {
    fn totals(&self, _: f64) -> Vec<(f64, f64)> {
        let (tally, share) =
            (&self.tally, |part: u64, rest: u64| (part as f64, (part + rest) as f64));
        vec![share(tally.blocked, tally.admitted), share(tally.dropped, tally.finished)]
    }

    fn formulas(&self) -> Vec<Option<f64>> {
        vec![self.expected_blocking().ok()]
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        let calls = self.registry.calls().count() as u64;
        super::measures::counts([
            ("Calls", calls),
            ("Blocked", self.tally.blocked),
            ("Dropped", self.tally.dropped),
        ])
    }
}

fn results(model: &Cellular) -> CellularResults {
    let tasks = |processor: &Processor| {
        let task = |worker: &Worker| Task {
            name: worker.name.clone(),
            share: processor.share(worker),
            executions: worker.effort.executions,
            jobs: worker.effort.jobs,
            backlog: worker.backlog.len(),
            rounds_missed: processor.rounds_missed(worker),
        };
        let Processor { rounds, slices, conflicts, .. } = *processor;
        Tasks { rounds, slices, conflicts, tasks: processor.workers.iter().map(task).collect() }
    };
    let tally = &model.tally;
    CellularResults {
        admitted: tally.admitted,
        blocked: tally.blocked,
        finished: tally.finished,
        dropped: tally.dropped,
        in_progress: model.registry.calls().count(),
        reallocations: tally.reallocations,
        handovers: tally.handovers,
        lost_updates: tally.lost_updates,
        blocking: tally.blocking(),
        dropping: tally.dropping(),
        engset: model.expected_blocking().ok(),
        tasks: model.processor.as_ref().map(tasks),
    }
}

/// The results of a run up to `limit` in which the operating system schedules the tasks.
pub fn results_on_threads(scenario: &Scenario, limit: Time) -> Result<CellularResults, String> {
    let spec = scenario.cellular().ok_or("this is not a cellular network")?;
    let mut simulation = scenario.build_cellular(spec, true).map_err(|error| error.to_string())?;
    simulation.dispatch(u64::MAX, limit).map_err(|error| error.to_string())?;
    Ok(results(simulation.model()))
}

fn completed(record: &Record<Cellular>) -> impl Iterator<Item = Done> {
    record.notes().filter_map(|note| if let Note::Done(done) = note { Some(*done) } else { None })
}

fn who(user: u32) -> String {
    strong(format!("User {}", user + 1))
}

/// `channel 3`, `channels 1 and 4`.
pub fn channel_words(channels: Channels) -> String {
    let numbers: Vec<String> = channels.iter().map(|channel| (channel + 1).to_string()).collect();
    format!("channel{} {}", if numbers.len() == 1 { "" } else { "s" }, listing(&numbers))
}

fn outcome(Done { job, verdict, cell, overwrote, is_late }: Done) -> String {
    let (who, cell) = (who(job.user), cell + 1);
    if let Some(victim) = overwrote {
        let ghost = is_late && !verdict.ends_call();
        return format!(
            "{}: {} wrote back the record of {who} as it had read it, and so undid what {} wrote in between.{}",
            strong("Lost update"),
            job.service.title(),
            victim.title(),
            if ghost { " A call that had ended holds its channel again." } else { "" }
        );
    }
    match verdict {
        Verdict::Admitted(medium, channels) => {
            format!(
                "{who} began a {} call in cell {cell}, on {}.",
                medium.name(),
                channel_words(channels)
            )
        }
        Verdict::Blocked { medium, free } => {
            let why = match (free, medium) {
                (0, _) => format!("every channel is in use in cell {cell}"),
                (_, Medium::Video) => format!(
                    "too few of the {} free in cell {cell} will do",
                    plural(free.into(), "channel")
                ),
                _ => format!(
                    "cell {cell} has {} free, but none that meets the threshold",
                    plural(free.into(), "channel")
                ),
            };
            format!("{who}'s {} call was {}: {why}.", medium.name(), strong("blocked"))
        }
        Verdict::Kept(ratio) => format!(
            "{who}'s signal is {:.1} dB above noise and interference. That meets the threshold, so nothing changes.",
            decibels(ratio)
        ),
        Verdict::Reallocated { from, to, kept } => {
            let moved = match to {
                Channels(0) => "nothing better was free".to_owned(),
                to => format!("it moved to {}", channel_words(to)),
            };
            let rest = if kept.is_empty() {
                String::new()
            } else {
                format!(" It keeps {}.", channel_words(kept))
            };
            format!(
                "{who}'s call fell under the threshold on {}, and {moved}.{rest}",
                channel_words(from)
            )
        }
        Verdict::Moved => format!("{who} moved, and is still in cell {cell}."),
        Verdict::HandedOver { from, channels } => format!(
            "{who} crossed from cell {} into cell {cell}, and was handed over to {}.",
            from + 1,
            channel_words(channels)
        ),
        Verdict::Dropped if job.service == Service::Movement => format!(
            "{who} crossed into cell {cell}, which has no usable channel, so the call was {}.",
            strong("dropped")
        ),
        Verdict::Dropped => format!(
            "{who}'s call fell under the threshold, and no other channel meets it, so it was {}.",
            strong("dropped")
        ),
        Verdict::Finished => {
            format!("{who}'s call in cell {cell} is over, and its channels are free again.")
        }
    }
}

fn slice(processor: &Processor, stint: Stint, backlog: usize, jobs: Vec<Done>) -> String {
    let worker = &processor.workers[stint.turn.task];
    let (name, units) = (strong(worker.title()), plural(stint.effort.units, "unit"));
    let mut parts = vec![match processor.slicer.control {
        _ if stint.turn.is_overstay => {
            format!("The clock could not get the processor, so {name} kept it for another {units}.")
        }
        Control::Clock { .. } => format!("The clock gave {name} a slice of {units}."),
        Control::Uncontrolled { .. } => format!("By chance, {name} got the processor for {units}."),
    }];
    parts.push(match worker.role {
        Role::Service(_) => format!(
            "In {} it did {}; {} left.",
            plural(stint.effort.executions, "execution"),
            plural(stint.effort.jobs, "job"),
            match backlog {
                0 => "none is".to_owned(),
                1 => "1 is".to_owned(),
                _ => format!("{} are", count(backlog as u64)),
            }
        ),
        _ => "It does nothing for the network.".to_owned(),
    });
    // Of many jobs, only the most telling is told.
    let dullness = |done: &Done| {
        let is_routine = matches!(done.verdict, Verdict::Kept(_) | Verdict::Moved);
        (done.overwrote.is_none(), !done.verdict.ends_call(), is_routine)
    };
    let telling = jobs.iter().copied().min_by_key(dullness);
    parts.extend(
        telling.filter(|done| jobs.len() == 1 || dullness(done) != (true, true, true)).map(outcome),
    );
    parts.extend(stint.waited.map(|(user, rival)| {
        format!(
            "{} has flagged {}, so it waits for the lock.",
            processor.workers[rival].title(),
            who(user)
        )
    }));
    parts.extend(
        stint
            .unfinished
            .map(|user| format!("It has read {}'s record, but not yet written it.", who(user))),
    );
    parts.join(" ")
}
