use super::{Category, Presentable, Record, Search, Sentence, Step};
use super::{Measured, ModelRef};
use super::{network, network_narration, network_results, strong};
use crate::kernel::{Model, Scheduler, Time};
use crate::models::network::{self as model, Network};
use crate::ns2::{Ending, Event, Note, Script};
use crate::results::{Results, ScriptOutcome, ScriptResults, Warning};
use crate::runtime::Place;
use crate::scenario::Scenario;

impl Presentable for Script {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::Script(self)
    }

    fn category(&self, event: &Event) -> Category {
        if let Event::Network(event) = event {
            self.network().category(event)
        } else {
            Category::AtEvent
        }
    }

    fn label(&self, event: &Event, scenario: &Scenario) -> String {
        let text = self.describe(event);
        let Event::At(at) = event else { return text };
        if !text.contains("_o") {
            return text;
        }
        let source = scenario.script().filter(|_| at.place.source == 0);
        let line =
            source.and_then(|it| it.text.lines().nth((at.place.line as usize).checked_sub(1)?));
        self.without_handles(&text, line.unwrap_or_default())
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        let opening = record.dispatched().and_then(|fired| match &fired.event {
            Event::Network(_) => None,
            Event::Changes(_) => Some(changes(self.network(), &Step::of(record))),
            Event::At(at) => Some(format!(
                "Tcl from {} ran: {}.",
                self.place_words(at.place),
                strong(self.label(&fired.event, scenario))
            )),
        });
        let aside = |note: &Note| match note {
            Note::Network(_) => None,
            Note::Printed(text) => Some(format!("The script printed “{text}”.")),
            Note::Returned => {
                Some("“$ns run” returned, and the script went on from there.".to_owned())
            }
            Note::Exited => self
                .failure()
                .is_none()
                .then(|| "The script has ended, and so has the run.".to_owned()),
        };
        let narrator = network_narration::tell(self.network(), &Step::of(record), opening);
        [narrator]
            .into_iter()
            .chain(record.notes().filter_map(aside).take(4))
            .collect::<Vec<_>>()
            .join(" ")
            .into()
    }

    fn results(&self, now: Time) -> Results {
        let warnings = self.warnings().into_iter().map(|warning| Warning {
            line: warning.place.is_known().then_some(warning.place.line),
            text: warning.text.to_string(),
        });
        let script = ScriptOutcome {
            status: self.ending.as_ref().map(|ending| match ending {
                Ending::Exited(status) => *status,
                Ending::Failed(_) => 1,
            }),
            files: self.interp.files.written().map(|(name, _)| name.to_owned()).collect(),
            warnings: warnings.collect(),
        };
        Results::Script(ScriptResults {
            network: network_results::results(self.network(), now),
            script,
        })
    }

    fn bytes(&self) -> usize {
        Script::bytes(self)
    }

    fn network(&self) -> Option<&Network> {
        Some(Script::network(self))
    }

    fn network_event(event: &Event) -> Option<&model::Event> {
        if let Event::Network(event) = event { Some(event) } else { None }
    }

    fn network_note(note: &Note) -> Option<&model::Note> {
        if let Note::Network(note) = note { Some(note) } else { None }
    }

    fn place(event: &Event) -> Option<Place> {
        match event {
            Event::At(at) => Some(at.place),
            Event::Changes(batch) => Some(batch.place),
            Event::Network(_) => None,
        }
    }

    fn failure(&self) -> Option<String> {
        let failure = Script::failure(self)?;
        let place = if failure.place.is_known() {
            format!(" on {}", self.place_words(failure.place))
        } else {
            String::new()
        };
        Some(format!("The script stopped{place}: {}", failure.words()))
    }

    fn go_on(&mut self, scheduler: &mut Scheduler<Self>) {
        self.work(scheduler);
    }

    fn close(&mut self, _: &mut Scheduler<Self>) {
        let _ = self.interp.files.flush();
    }

    fn meets(&self, record: &Record<Self>, search: &mut Search) -> bool {
        network::meets(self.network(), &Step::of(record), search)
    }

    fn write_trace(&self, record: &Record<Self>, out: &mut String) {
        network::write_trace(self.network(), record, out);
    }
}

impl Measured for Script {
    fn totals(&self, _: f64) -> Vec<(f64, f64)> {
        Vec::new()
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        self.network().state_columns()
    }
}

fn changes(network: &Network, step: &Step) -> String {
    let change = |note: &&model::Note| match **note {
        model::Note::LinkChanged { link, up, .. }
            if link < network.link(link).reverse
                || network.link(network.link(link).reverse).is_absent =>
        {
            Some(format!(
                "{}.",
                network.describe_command(&model::Command::Set(model::Element::Link(link), up))
            ))
        }
        _ => None,
    };
    step.notes.iter().filter_map(change).take(4).collect::<Vec<_>>().join(" ")
}
