//! A plain text area, over a coloured copy of the lines that are in sight.

use crate::player::view::highlight::{Token, highlight};
use crate::scenario::Scenario;
use crate::ui::{browser, store::update, widgets::rem};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// As in the style sheet, at the usual size of type.
const LINE: f64 = 22.0;
/// What has been typed is run after this long a pause, or on leaving the text.
const PAUSE_MILLISECONDS: u32 = 700;

#[derive(Clone, PartialEq)]
pub struct Remark {
    pub line: u32,
    pub class: &'static str,
    pub text: String,
}

/// Compared by identity, since a script may be long.
pub struct Source(pub Rc<Scenario>);

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scenario: Source,
    pub remarks: Vec<Remark>,
    /// The line of the at-event that has just fired, and that of the one pointed at.
    pub fired: Option<u32>,
    pub pointed: Option<u32>,
    /// A line to go to, and a count that changes with each request.
    pub revealed: (u32, u32),
}

#[function_component]
pub fn Editor(props: &Props) -> Html {
    let text = props.scenario.0.script().map_or("", |script| &script.text);
    let (node, redraw) = (use_node_ref(), use_force_update());
    // What has been typed and not yet run, with the timer that will run it.
    let draft = use_mut_ref(|| None::<(String, Timeout)>);
    // Asking the element for this while the page is being made would lay the page out twice.
    let scroll = use_state_eq(|| (0.0, 0.0));

    use_effect_with(Source(props.scenario.0.clone()), {
        let (node, draft) = (node.clone(), draft.clone());
        move |Source(scenario)| {
            let text = scenario.script().map_or("", |script| &script.text);
            if let Some(area) = node
                .cast::<HtmlTextAreaElement>()
                .filter(|area| draft.borrow().is_none() && area.value() != text)
            {
                area.set_value(text);
            }
        }
    });
    let error =
        props.remarks.first().filter(|remark| remark.class == "error").map(|remark| remark.line);
    use_effect_with((error.or(props.fired), props.scenario.0.title.clone()), {
        let node = node.clone();
        move |(line, _)| scroll_to(&node, line.unwrap_or(0), false)
    });
    use_effect_with(props.revealed, {
        let node = node.clone();
        move |(line, _)| scroll_to(&node, *line, true)
    });

    let commit = {
        let draft = draft.clone();
        move || {
            let typed = draft.borrow_mut().take();
            if let Some((text, _)) = typed {
                apply(text);
            }
        }
    };
    let was_empty = text.trim().is_empty();
    let oninput = {
        let (draft, commit, redraw) = (draft.clone(), commit.clone(), redraw.clone());
        Callback::from(move |event: InputEvent| {
            let commit = commit.clone();
            // The timer must not be dropped from inside its own call.
            let timer = Timeout::new(PAUSE_MILLISECONDS, move || browser::soon(commit));
            *draft.borrow_mut() =
                Some((event.target_unchecked_into::<HtmlTextAreaElement>().value(), timer));
            redraw.force_update();
            // A script that is pasted into an empty page is ready to be stepped.
            if was_empty && event.input_type() == "insertFromPaste" {
                event.target_unchecked_into::<HtmlTextAreaElement>().set_scroll_top(0);
                browser::blur();
            }
        })
    };
    let onblur = Callback::from(move |_| {
        let commit = commit.clone();
        browser::soon(commit);
    });
    let (top, left) = *scroll;
    let onscroll = Callback::from(move |event: Event| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        scroll.set((
            f64::from(area.scroll_top()) / browser::scale(),
            f64::from(area.scroll_left()) / browser::scale(),
        ));
    });
    let (first, count) = ((top / LINE).floor(), browser::viewport().1 / LINE);
    let typed = draft.borrow();
    let lines = (1..)
        .zip(typed.as_ref().map_or(text, |(typed, _)| typed).split('\n'))
        .skip(first as usize)
        .take(count as usize);
    let line = |(number, text): (u32, &str)| {
        // Remarks are about the text as it was run.
        let remark = props.remarks.iter().find(|remark| remark.line == number && typed.is_none());
        let is = |line: Option<u32>, class| (line == Some(number)).then_some(class);
        html! {
            <div
                class={classes!("line", remark.map(|remark| remark.class), is(props.fired, "fired"), is(props.pointed, "pointed"))}
            >
                <b>{ number }</b>
                <code style={format!("margin-left:{}", rem(-left))}>
                    { for highlight(text).into_iter().map(part) }
                    if let Some(remark) = remark.filter(|remark| remark.class != "notice") {
                        <em>{ &remark.text }</em>
                    }
                </code>
            </div>
        }
    };
    html! {
        <div class="editor">
            <div
                class="lines"
                aria-hidden="true"
                style={format!("top:{}", rem(first * LINE - top))}
            >
                { for lines.map(line) }
            </div>
            <textarea
                ref={node.clone()}
                aria-label="The script"
                placeholder="set ns [new Simulator]"
                wrap="off"
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                {oninput}
                {onblur}
                {onscroll}
            />
        </div>
    }
}

fn apply(text: String) {
    update(|state| {
        let outcome = state.edit_script(&|script| script.text.clone_from(&text));
        state.report(outcome);
    });
}

fn part((token, text): (Token, &str)) -> Html {
    let class = match token {
        Token::Plain => return html! { { text } },
        Token::Comment => "comment",
        Token::Keyword => "keyword",
        Token::Variable => "variable",
        Token::Number => "number",
        Token::Text => "text",
        Token::Class => "class",
    };
    html! { <span {class}>{ text }</span> }
}

/// Brings a line into sight. Unless it was asked for, text that is being typed in stays put.
fn scroll_to(node: &NodeRef, line: u32, is_asked: bool) {
    let Some(area) = node.cast::<HtmlTextAreaElement>().filter(|_| line > 0) else { return };
    let pitch = LINE * browser::scale();
    let (top, height) = ((f64::from(line - 1) * pitch) as i32, area.client_height());
    let is_in_sight = (area.scroll_top()..area.scroll_top() + height - pitch as i32).contains(&top);
    if is_asked || !(is_in_sight || area.matches(":focus").unwrap_or(false)) {
        area.set_scroll_top(top - height / 2);
    }
}
