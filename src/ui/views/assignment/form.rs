//! Where a teacher writes the task, the goals, and what may be changed.

use crate::player::marking;
use crate::scenario::assignment::{AssignmentSpec, Goal};
use crate::scenario::units::{parse_number, parse_whole};
use crate::scenario::{ModelSpec, Scenario};
use crate::ui::actions::assignment::{edit, start_again};
use crate::ui::actions::documents;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{button, choice, field, hint, icon, optional};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// A path, and its words.
type Named = (String, String);

/// Whole parts of the model, and then single settings.
fn settings(scenario: &Scenario) -> Vec<Named> {
    let parts: &[(&str, &str)] = match scenario.model {
        ModelSpec::Program(_) => {
            &[("program.lines", "the code"), ("program.set", "every parameter")]
        }
        ModelSpec::Script(_) => &[("script.lines", "the script")],
        ModelSpec::Queues(_) => &[
            ("queues.stations", "the stations"),
            ("queues.stations.*.servers", "every station's servers"),
            ("queues.sources", "the sources"),
        ],
        ModelSpec::Network(_) => &[
            ("network.links", "the links"),
            ("network.links.*.bandwidth", "every link's bandwidth"),
            ("network.links.*.cost", "every link's cost"),
            ("network.links.*.costBack", "every link's cost on the way back"),
            ("network.nodes", "the nodes"),
            ("network.flows", "the traffic"),
            ("network.routing", "the routing"),
        ],
        ModelSpec::Cellular(_) => &[("cellular.tasks", "the tasks")],
        ModelSpec::List(_) => &[("list.events", "the events")],
        ModelSpec::Queue(_) => &[],
    };
    let offers = scenario.spec().sweep_offers().into_iter().map(|it| (it.setting, it.label));
    parts.iter().map(|&(path, words)| (path.to_owned(), words.to_owned())).chain(offers).collect()
}

/// In words, if it has any.
pub fn name_of(scenario: &Scenario, path: &str) -> String {
    let (full, all) = (scenario.full_path(path), settings(scenario));
    let in_words = |(_, words): &Named| {
        words
            .split_once(": ")
            .map_or(words.clone(), |(owner, field)| format!("the {field} of {owner}"))
    };
    let of_lines = || all.iter().find(|it| it.0.ends_with(".lines") && full.starts_with(&it.0));
    all.iter()
        .find(|it| it.0 == full)
        .or_else(of_lines)
        .map_or(crate::program::shortened(path, 60), in_words)
}

/// What a goal can be about: the measures, and then the settings that amount to a number.
fn subjects(scenario: &Scenario) -> Vec<(Goal, String)> {
    let unit = |it: &crate::player::Measure| it.unit.suffix();
    let measures = scenario.measures().into_iter().map(|it| {
        (
            Goal { measure: Some(it.key.clone()), ..Goal::default() },
            format!("{}{}", it.title, unit(&it)),
        )
    });
    let budget = |(path, words): Named| {
        let words = match () {
            () if path.contains('*') => format!("Budget: the sum of {words}"),
            () if words.starts_with("the ") => format!("Budget: the size of {words}"),
            () => format!("Budget: {words}"),
        };
        (Goal { setting: Some(path), ..Goal::default() }, words)
    };
    let events = (
        Goal { measure: Some("events".to_owned()), ..Goal::default() },
        "Events in the run".to_owned(),
    );
    let is_amount = |it: &Named| {
        scenario
            .queues()
            .map_or_else(|| scenario.amount_of(&it.0).is_some(), |_| !it.0.ends_with(".order"))
    };
    measures
        .chain([events])
        .chain(settings(scenario).into_iter().take(40).filter(is_amount).map(budget))
        .collect()
}

pub fn view(state: &State, spec: &AssignmentSpec) -> Html {
    let set = state.scenario().as_set();
    let onchange = on(|state, event: Event| {
        let outcome = edit(state, &|spec| {
            spec.task = event.target_unchecked_into::<HtmlTextAreaElement>().value()
        });
        state.report(outcome);
    });
    let subjects = subjects(&set);
    let mut first = Goal { at_most: Some(1.0), ..subjects[0].0.clone() };
    first.text = plain_words(&first, &subjects);
    let add = button("Add a goal", "small", move |state| {
        let outcome = edit(state, &|spec| spec.goals.push(first.clone()));
        state.report(outcome);
    });
    let runs = field("Runs to average", spec.runs, |state, text| {
        let runs = parse_whole(text)?;
        edit(state, &|spec| spec.runs = runs)
    });
    let remove = button("Remove it", "quiet danger", |state| {
        state.look.is_setting = false;
        let _ = state.edit(&|scenario| scenario.assignment = None);
    });
    html! {
        <>
            <h2>{ "Set an assignment" }</h2>
            if spec.original.is_some() {
                <div class="warning">
                    <p>
                        { "The model has changed since you set this. Students will get it as it was." }
                    </p>
                    <div class="actions">
                        { button("Give them this one", "small", |state| _ = edit(state, &|spec| spec.original = None)) }
                        { button("Put it back", "small", start_again) }
                    </div>
                </div>
            }
            <div
                class="field wide"
            >
                <label>
                    <span>{ "Task" }</span>
                    <textarea rows="3" aria-label="Task" value={spec.task.clone()} {onchange} />
                </label>
            </div>
            <h3>{ "Students may change" }</h3>
            { changes(&set, spec) }
            <h3>{ "Goals" }</h3>
            { for spec.goals.iter().enumerate().map(|(place, it)| goal(place, it, &subjects)) }
            <div class="actions">{ add }</div>
            { runs.show() }
            { marking::fault(&set).filter(|_| !spec.goals.is_empty()).map(|it| html! { <p class="warning">{ it }</p> }) }
            <div class="actions">
                { button("Share it with the class", "primary", documents::share) }
                { button("Try it as a student", "", |state| state.look.is_setting = false) }
                { remove }
            </div>
            { hint("Keep the link. To mark the class's work, open it, and choose Teach.") }
        </>
    }
}

fn changes(set: &Scenario, spec: &AssignmentSpec) -> Html {
    let entry = |(place, path): (usize, &String)| {
        let words = name_of(set, path);
        let remove = icon("×", &format!("Do not allow {words}"), true, move |state| {
            _ = edit(state, &|spec| drop(spec.may_change.remove(place)))
        });
        html! { <div class="allowed"><span>{ words }</span>{ remove }</div> }
    };
    let offered: Vec<Named> =
        settings(set).into_iter().filter(|it| !spec.may_change.contains(&it.0)).collect();
    let labels =
        ["choose…".to_owned()].into_iter().chain(offered.iter().map(|it| it.1.clone())).collect();
    let add = choice("Allow", "", labels, 0, move |state, index| {
        edit(state, &|spec| {
            spec.may_change.extend(index.checked_sub(1).map(|it| offered[it].0.clone()))
        })
    });
    let typed =
        field("Or a field's path", "", |state, text| match state.scenario().has_setting(text) {
            true => edit(state, &|spec| spec.may_change.push(text.trim().to_owned())),
            false => Err("the scenario's file has no such field".to_owned()),
        });
    html! {
        <>{ for spec.may_change.iter().enumerate().map(entry) }{ add }{ typed.command().show() }</>
    }
}

/// What a goal says until the teacher writes something else.
fn plain_words(goal: &Goal, subjects: &[(Goal, String)]) -> String {
    let label = subjects.iter().find(|it| it.0.subject() == goal.subject());
    let label = label.map_or(goal.subject(), |it| it.1.trim_start_matches("Budget: "));
    let (first, rest) = label.split_at_checked(1).unwrap_or(("", label));
    format!("{}{rest}: {}", first.to_ascii_uppercase(), goal.bounds())
}

fn change_goal(state: &mut State, place: usize, change: &dyn Fn(&mut Goal)) -> Result<(), String> {
    let subjects = subjects(&state.scenario().as_set());
    edit(state, &|spec| {
        let Some(goal) = spec.goals.get_mut(place) else { return };
        let plain = plain_words(goal, &subjects);
        change(goal);
        if goal.text == plain || goal.text.trim().is_empty() {
            goal.text = plain_words(goal, &subjects);
        }
    })
}

fn goal(place: usize, own: &Goal, subjects: &[(Goal, String)]) -> Html {
    let change =
        move |state: &mut State, change: &dyn Fn(&mut Goal)| change_goal(state, place, change);
    let known = subjects.iter().position(|it| it.0.subject() == own.subject());
    let labels = subjects
        .iter()
        .map(|it| it.1.clone())
        .chain(known.is_none().then(|| own.subject().to_owned()))
        .collect();
    let all = subjects.to_vec();
    let subject =
        choice("About", "", labels, known.unwrap_or(subjects.len()), move |state, index| {
            change(state, &|goal| {
                all.get(index).into_iter().for_each(|(it, _)| {
                    (goal.measure, goal.setting) = (it.measure.clone(), it.setting.clone())
                })
            })
        });
    let bound = |label, part: fn(&mut Goal) -> &mut Option<f64>| {
        let commit = move |state: &mut State, text: &str| {
            let share = |percent: &str| parse_number(percent).map(|it| it / 100.0);
            let bound = optional(text, |it| {
                it.trim().strip_suffix('%').map_or_else(|| parse_number(it), share)
            })?;
            change(state, &|goal| {
                *part(goal) = bound;
                // The bound that is typed wins over one that contradicts it.
                if goal.at_least.zip(goal.at_most).is_some_and(|(least, most)| least > most) {
                    (goal.at_least, goal.at_most) = (None, None);
                    *part(goal) = bound;
                }
            })
        };
        field(label, part(&mut own.clone()).map(|it| it.to_string()).unwrap_or_default(), commit)
            .placeholder("any")
            .show()
    };
    let text = field("In words", &own.text, move |state, text| {
        change(state, &|goal| text.clone_into(&mut goal.text))
    });
    html! {
        <div class="goal" role="group" aria-label={format!("Goal {}", place + 1)}>
            { subject }
            { bound("At least", |it| &mut it.at_least) }
            { bound("At most", |it| &mut it.at_most) }
            { text.placeholder("as students will read it").show() }
            { button("Delete this goal", "plain", move |state| _ = edit(state, &|spec| drop(spec.goals.remove(place)))) }
        </div>
    }
}
