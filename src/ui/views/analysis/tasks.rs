//! How the cellular network's services are scheduled: settings, priority buckets and slices.

use super::slices;
use crate::kernel::tdm::Control;
use crate::models::cellular::tasks::Processor;
use crate::models::format::plural;
use crate::player::Until;
use crate::scenario::{PRESETS, setting::PRESET};
use crate::ui::state::{State, View};
use crate::ui::widgets::{
    Settings, button, cached, choice, drawing, empty, folded, hint, scrolling, set,
};
use yew::prelude::*;

const KEY: &str = "A slice shows its executions: each does one waiting job, or finds none. \
    A dashed slice waited for a lock, and a red outline marks a lost update. \
    PQ-TDM, priority-queue time-division multiplexing, and the presets are from a \
    paper by Papazoglou, Karras and Papademetriou.";

pub fn view(state: &State) -> Html {
    let Some(model) = state.player.cellular() else { return Html::default() };
    let (width, height) = state.room(View::Tasks);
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
                { slices::view(processor, (width - 18.0, height)) }
                { buckets(processor) }
                { hint(KEY) }
            </div>
        }
    };
    let plain = "Each service is now a plain event, done at once and whole. Choose a preset to run the four as tasks that share one processor.";
    let content = html! {
        <>
            { model.processor.as_ref().map_or_else(|| empty(plain), watch) }
            { cached(state.edition, form) }
        </>
    };
    drawing(View::Tasks, "tasks", scrolling("The tasks", "", content))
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
    // The paper has one of its presets twice.
    let presets: Vec<usize> = (0..PRESETS.len())
        .filter(|&it| PRESETS[..it].iter().all(|earlier| earlier.1 != PRESETS[it].1))
        .collect();
    let mut labels: Vec<String> = presets.iter().map(|&it| PRESETS[it].1.to_owned()).collect();
    labels.extend(spec.preset().is_none().then(|| "your own".to_owned()));
    let preset = choice(
        "Preset",
        "preset",
        labels,
        presets.iter().position(|&it| Some(it) == spec.preset()).unwrap_or(presets.len()),
        move |state, index| {
            presets.get(index).map_or(Ok(()), |&it| set(state, PRESET, &PRESETS[it].0.into()))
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
    let details = html! {
        <>
            { hint("Lists are in the order new call, reallocation check, movement, finish call.") }
            { settings.show(&[("Priorities", "priorities"), ("Slices, in units", "slices")]) }
            if tasks.clock { { clock_settings } }
            { load_settings }
            { settings.choose("Loop in the check", "addedLoop", loops) }
            { settings.show(&[("Units in that loop", "loopWork")]) }
        </>
    };
    html! {
        <>
            <div class="inline-form">{ preset }{ switches }</div>
            { folded("More settings", false, details) }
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
                { processor.workers[task].title() }
                <small>{ format!(" priority {}", slicer.tasks[task].priority) }</small>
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
                    <span class="task">
                        { "Clock" }
                        <small>{ format!(" priority {priority}") }</small>
                    </span>
                </li>
                { for slicer.buckets.iter().enumerate().map(bucket) }
            </ol>
            { hint(&format!(
                "Bucket = ⌊priority / {}⌋ mod ({} − {}). Here a larger priority wins, unlike in the future event set.",
                shape.width, shape.levels, shape.distance,
            )) }
        </>
    }
}
