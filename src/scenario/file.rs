//! A scenario as JSON holds it, with a field for each kind of model.

use super::{
    Action, CellularSpec, ExperimentSpec, FORMAT, ListSpec, ModelSpec, NetworkSpec, NoteSpec,
    Playback, Problem, ProgramSpec, QueueSpec, QueuesSpec, Scenario, ScriptSpec, SetSpec,
    is_default, is_one, json, one,
};
use serde::{Deserialize, Serialize};

/// A scenario has exactly one of `network`, `script`, `queue`, `queues`, `list`, `cellular` and `program`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(rename = "Scenario"))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ScenarioFile {
    /// The format's version.
    tickscope: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    description: String,
    #[serde(default = "one::<u32>", skip_serializing_if = "is_one")]
    seed: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    event_set: SetSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    playback: Playback,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<NetworkSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    script: Option<ScriptSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    queue: Option<QueueSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    list: Option<ListSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cellular: Option<CellularSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    program: Option<ProgramSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    queues: Option<QueuesSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    experiment: Option<ExperimentSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    assignment: Option<super::assignment::AssignmentSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    awk: Option<super::AwkSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    notes: Vec<NoteSpec>,
    /// What was done by hand during the run, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    actions: Vec<Action>,
}

impl From<Scenario> for ScenarioFile {
    fn from(scenario: Scenario) -> ScenarioFile {
        let Scenario {
            title,
            description,
            seed,
            event_set,
            playback,
            experiment,
            assignment,
            awk,
            notes,
            actions,
            model,
        } = scenario;
        let mut file = ScenarioFile {
            tickscope: FORMAT,
            title,
            description,
            seed,
            event_set,
            playback,
            experiment,
            assignment,
            awk,
            notes,
            actions,
            network: None,
            script: None,
            queue: None,
            list: None,
            cellular: None,
            program: None,
            queues: None,
        };
        match model {
            ModelSpec::Network(spec) => file.network = Some(spec),
            ModelSpec::Script(spec) => file.script = Some(spec),
            ModelSpec::Queue(spec) => file.queue = Some(spec),
            ModelSpec::List(spec) => file.list = Some(spec),
            ModelSpec::Cellular(spec) => file.cellular = Some(spec),
            ModelSpec::Program(spec) => file.program = Some(spec),
            ModelSpec::Queues(spec) => file.queues = Some(spec),
        }
        file
    }
}

impl TryFrom<ScenarioFile> for Scenario {
    type Error = Problem;

    fn try_from(file: ScenarioFile) -> Result<Scenario, Problem> {
        // No `..` here, so that a new kind's field cannot be forgotten.
        let ScenarioFile {
            tickscope,
            title,
            description,
            seed,
            event_set,
            playback,
            experiment,
            assignment,
            awk,
            notes,
            actions,
            network,
            script,
            queue,
            list,
            cellular,
            program,
            queues,
        } = file;
        if tickscope != FORMAT {
            return Err(json::newer(tickscope));
        }
        let present = [
            network.map(ModelSpec::Network),
            script.map(ModelSpec::Script),
            queue.map(ModelSpec::Queue),
            list.map(ModelSpec::List),
            cellular.map(ModelSpec::Cellular),
            program.map(ModelSpec::Program),
            queues.map(ModelSpec::Queues),
        ];
        let mut present = present.into_iter().flatten();
        let (Some(model), None) = (present.next(), present.next()) else {
            return Err(Problem::new(
                "",
                "A scenario has exactly one of “network”, “script”, “queue”, “queues”, “list”, “cellular” and “program”.",
            ));
        };
        let mut scenario = Scenario {
            title,
            description,
            seed,
            event_set,
            playback,
            experiment,
            assignment,
            awk,
            notes,
            actions,
            model,
        };
        scenario.put_times_on_clock();
        Ok(scenario)
    }
}
