//! The editor of a program or a script, and the list of its errors and warnings.

use crate::program::reference::{CALLS, DRAWS, MATHS, METHODS};
use crate::scenario::Scenario;
use crate::ui::browser::editor::{self, Call, Listener, Mark, Text};
use crate::ui::state::{State, View};
use crate::ui::store::later;
use crate::ui::widgets::text_button;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Remark {
    /// 0 is no line of this text.
    pub line: u32,
    /// `error`, `caution` or `notice`.
    pub class: &'static str,
    pub text: String,
}

impl Remark {
    /// A notice stands only in the list.
    pub fn mark(&self) -> Option<Mark> {
        let mark = Mark {
            line: self.line,
            kind: self.class,
            remark: self.text.clone(),
            ..Mark::default()
        };
        (self.class != "notice").then_some(mark)
    }
}

pub fn remark_list(remarks: &[Remark]) -> Html {
    let item = |remark: &Remark| {
        let line = remark.line;
        html! {
            <li class={remark.class}>
                if line > 0 {
                    { text_button(&format!("Line {line}"), move |state| state.reveal(line)) }
                }
                { &remark.text }
            </li>
        }
    };
    html! {
        <ol class="remarks" aria-label="Errors and warnings" aria-live="polite">
            { for remarks.iter().map(item) }
        </ol>
    }
}

/// The lines from the first to the last in `followed` are brought into sight when that changes.
pub fn view(state: &State, marks: Vec<Mark>, followed: (u32, u32)) -> Html {
    let source = Source(state.documents_opened, state.player.scenario().clone());
    html! { <Editor {source} {marks} {followed} revealed={state.look.revealed} /> }
}

/// Compared by identity, since a text may be long.
#[derive(Clone)]
struct Source(u32, Rc<Scenario>);

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        self.0 == other.0 && Rc::ptr_eq(&self.1, &other.1)
    }
}

impl Source {
    fn text(&self) -> Text<'_> {
        let Source(document, scenario) = self;
        let (code, script) =
            (scenario.program().map(|it| it.text.as_str()), scenario.script().map(|it| &*it.text));
        Text {
            document: *document,
            text: code.or(script).unwrap_or_default(),
            calls: code.map(|_| calls()),
        }
    }
}

fn calls() -> Vec<Call> {
    let lists =
        [(CALLS, true, false), (DRAWS, true, true), (MATHS, true, false), (METHODS, false, true)];
    let calls = lists.into_iter().flat_map(|(list, is_function, is_method)| {
        list.iter().map(move |call| Call {
            form: call.form,
            help: call.help,
            is_function,
            is_method,
        })
    });
    calls.collect()
}

#[derive(PartialEq, Properties)]
struct Props {
    source: Source,
    marks: Vec<Mark>,
    followed: (u32, u32),
    /// A line to go to, and a count that changes with each request.
    revealed: (u32, u32),
}

const LISTENER: Listener = Listener {
    typed: |text| later(move |state| state.take_code(&text)),
    breakpoints: |lines| later(|state| state.player.set_breakpoints(lines.into_iter().collect())),
    opened: |line| {
        later(move |state| {
            let trace = state.player.program().and_then(|program| program.latest.as_ref());
            let place = trace.and_then(|trace| trace.draws().position(|draw| draw.0 == line));
            state.look.draw = Some((state.player.position().events, place.unwrap_or(0)));
            state.toast.take_if(|toast| !toast.is_error);
            state.show(View::Draws);
        })
    },
};

#[function_component]
fn Editor(props: &Props) -> Html {
    let (host, failures, tries) = (use_node_ref(), use_state(|| 0), use_state(|| 0));
    let (redraw, is_loaded) = (use_force_update(), editor::loaded().is_some());
    use_effect_with((*tries, is_loaded), {
        let (host, failures) = (host.clone(), failures.clone());
        move |&(tries, _)| match editor::loaded().zip(host.cast()) {
            Some((editor, host)) => editor.mount(&host),
            None => wasm_bindgen_futures::spawn_local(async move {
                editor::load(LISTENER)
                    .await
                    .map_or_else(|| failures.set(tries + 1), |_| redraw.force_update());
            }),
        }
    });
    use_effect_with((props.source.clone(), is_loaded), |(source, _)| {
        editor::loaded().inspect(|editor| editor.set_text(&source.text()));
    });
    use_effect_with((props.source.clone(), props.marks.clone(), is_loaded), |(_, marks, _)| {
        editor::loaded().inspect(|editor| editor.mark(marks));
    });
    use_effect_with((props.followed, is_loaded), |&((first, last), _)| {
        editor::loaded().inspect(|editor| editor.reveal(first, last, false));
    });
    use_effect_with((props.revealed, is_loaded), |&((line, _), _)| {
        editor::loaded().inspect(|editor| editor.reveal(line, line, true));
    });
    let has_failed = *failures > *tries;
    html! {
        <div class="editor">
            <div ref={host} />
            if has_failed {
                <div class="empty" role="alert">
                    <p>
                        { "The editor could not be loaded. Your text is safe, and it still runs." }
                    </p>
                    <button type="button" onclick={move |_| tries.set(*tries + 1)}>
                        { "Try again" }
                    </button>
                </div>
            } else if !is_loaded {
                <p class="empty">{ "Loading the editor…" }</p>
            }
        </div>
    }
}
