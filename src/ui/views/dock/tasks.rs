//! How the cellular network's services are scheduled: settings, priority buckets and slices.

use super::{size::body_size, slices};
use crate::kernel::tdm::Control;
use crate::models::cellular::tasks::Processor;
use crate::models::format::plural;
use crate::player::Until;
use crate::scenario::{PRESETS, setting::PRESET};
use crate::ui::state::State;
use crate::ui::widgets::{Settings, button, cached, choice, empty, hint, set};
use yew::prelude::*;

/// As in the style sheet.
const FORM_WIDTH: f64 = 310.0;

const KEY: &str = "NC is new call, RC reallocation check, MC movement and FC finish call. \
    A slice shows its executions: each does one waiting job, or finds none. \
    A dashed slice waited for a lock, and a red outline marks a lost update. \
    PQ-TDM, priority-queue time-division multiplexing, and the presets and figures are from a \
    paper by Papazoglou, Karras and Papademetriou.";

pub fn view(state: &State) -> Html {
    let Some(model) = state.player.cellular() else { return Html::default() };
    let width = body_size(state).0;
    let watch = |processor: &Processor| {
        let is_chancy = match processor.slicer.control {
            Control::Clock { priority } => {
                processor.slicer.tasks.iter().any(|it| it.priority >= priority)
            }
            Control::Uncontrolled { .. } => true,
        };
        html! {
            <div class="watch">
                <div class="buttons">
                    { button("Next slice", "small", |state| state.player.run_until(Until::Slice)) }
                    { button("Next conflict", "small", |state| state.player.run_until(Until::Conflict)) }
                    if is_chancy { { button("Another seed", "small", reseed) } }
                    <small>
                        { format!(
                        "{}, {}, {}",
                        plural(processor.rounds, "round"), plural(processor.conflicts, "lock"), plural(model.tally.lost_updates, "lost update"),
                    ) }
                    </small>
                    if is_chancy {
                        <span class="badge">
                            { "A seeded model of a pre-emptive scheduler, not real threads" }
                        </span>
                    }
                </div>
                { slices::view(processor, if width > 900.0 { width - FORM_WIDTH - 30.0 } else { width }) }
                { buckets(processor) }
                { hint(KEY) }
            </div>
        }
    };
    html! {
        <div class="tasks">
            <div class="form">{ cached(state.edition, form) }</div>
            { model.processor.as_ref().map_or_else(|| empty(
                "Each service is now a plain event, done at once and whole. Choose a preset to run the four as tasks that share one processor.",
            ), watch) }
        </div>
    }
}

/// Goes to the same moment of a run with the next seed.
fn reseed(state: &mut State) {
    let time = state.player.position().time;
    let outcome = state.edit(&|scenario| scenario.seed = scenario.seed.wrapping_add(1));
    state.report(outcome);
    state.player.take_notice();
    state.player.go_to(crate::player::Target::time(time));
}

fn form(state: &State) -> Html {
    let Some(spec) = state.scenario().cellular() else { return Html::default() };
    let mut labels: Vec<String> =
        PRESETS.iter().map(|(name, words)| format!("{name}: {words}")).collect();
    labels.extend(spec.preset().is_none().then(|| "your own".to_owned()));
    let preset = choice(
        "Preset",
        "preset",
        labels,
        spec.preset().unwrap_or(PRESETS.len()),
        |state, index| {
            PRESETS.get(index).map_or(Ok(()), |(name, _)| set(state, PRESET, &(*name).into()))
        },
    );
    let Some(tasks) = &spec.tasks else { return preset };
    let settings = Settings::of("cellular.tasks", tasks);
    let loops = &[("never", "never"), ("always", "always"), ("under threshold", "conditional")];
    let switches = settings.show(&[
        ("Synchronise on a conflict", "synchronised"),
        ("A clock hands out the slices", "clock"),
    ]);
    let clock_settings = settings.show(&[
        ("Clock's priority", "clockPriority"),
        ("Levels, P", "levels"),
        ("Distance, Dₚ", "distance"),
        ("Width, δ", "width"),
    ]);
    let load_settings = settings.show(&[
        ("A round every", "tick"),
        ("Units an execution", "work"),
        ("Dummy tasks", "dummies"),
        ("Extra tasks", "extras"),
    ]);
    html! {
        <>
            { preset }
            { switches }
            { hint("Lists are in the order NC, RC, MC, FC.") }
            { settings.show(&[("Priorities", "priorities"), ("Slices, in units", "slices")]) }
            if tasks.clock { { clock_settings } }
            { load_settings }
            { settings.choose("Loop in RC", "addedLoop", loops) }
            { settings.show(&[("Units in that loop", "loopWork")]) }
        </>
    }
}

fn buckets(processor: &Processor) -> Html {
    let slicer = &processor.slicer;
    let Control::Clock { priority } = slicer.control else {
        return hint(
            "There is no clock and there are no buckets: each slice goes to a task drawn at random, with its priority as its odds.",
        );
    };
    let running = processor.stints.back().map(|stint| stint.turn.task);
    let task = |&task: &usize| {
        let class =
            classes!("task", slices::hue(task), (running == Some(task)).then_some("running"));
        html! {
            <span {class}>
                { &processor.workers[task].name }
                <small>{ format!(" p {}", slicer.tasks[task].priority) }</small>
            </span>
        }
    };
    let bucket = |(index, tasks): (usize, &Vec<usize>)| {
        html! { <li><small>{ format!("Bucket {index}") }</small>{ for tasks.iter().map(task) }</li> }
    };
    let shape = slicer.shape;
    html! {
        <>
            <ol class="priority-buckets" aria-label="Priority buckets">
                <li class="timekeeper">
                    <span class="task">{ "Clock" }<small>{ format!(" p {priority}") }</small></span>
                </li>
                { for slicer.buckets.iter().enumerate().map(bucket) }
            </ol>
            { hint(&format!(
                "Bucket = ⌊p / {}⌋ mod ({} − {}). Here a larger priority wins, unlike in the future event set.",
                shape.width, shape.levels, shape.distance,
            )) }
        </>
    }
}
