//! Keeps the keyboard's place when what had the focus goes away.

use crate::ui::browser::{self, keyboard};
use crate::ui::store::{later, read};
use gloo_events::EventListener;
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement};

const FOCUSABLE: &str = "button:enabled, input:enabled, select, textarea, [tabindex]";
const STEP: &str = ".transport button.primary:enabled";

thread_local! {
    /// What had the focus last, and then each element around it.
    static TRAIL: RefCell<Vec<Element>> = const { RefCell::new(Vec::new()) };
}

pub fn listen() {
    EventListener::new(&browser::document(), "focusin", |event| {
        let target = browser::closest(event, "*");
        TRAIL.set(std::iter::successors(target, |it| it.parent_element()).collect());
        if keyboard::is_tabbing() && has_left_menu(event) {
            later(|state| state.menu = None);
        }
    })
    .forget();
}

fn has_left_menu(event: &Event) -> bool {
    browser::element(".menu.open").is_some() && browser::closest(event, ".menu.open").is_none()
}

/// After each drawing. The focus goes to the nearest thing that is still there.
pub fn recover() {
    let is_gone = |it: &Element| !it.is_connected() || it.has_attribute("disabled");
    if !keyboard::is_tabbing() || !TRAIL.with_borrow(|trail| trail.first().is_some_and(is_gone)) {
        return;
    }
    let heir = |around: &Element| match () {
        () if around.has_attribute("tabindex") => Some(around.clone()),
        () if around.matches(".app, .workspace") == Ok(true)
            && !read(|state| state.lab.is_open) =>
        {
            browser::element(STEP).or_else(|| around.query_selector(FOCUSABLE).ok()?)
        }
        () => around.query_selector(FOCUSABLE).ok()?,
    };
    let heir = TRAIL.take().iter().filter(|it| !is_gone(it)).find_map(heir);
    let _ = heir.map(|it| it.unchecked_into::<HtmlElement>().focus());
}

/// Chooses the tab beside the one that has the focus.
pub fn to_next_tab(event: &Event, is_forward: bool) {
    let Some(tab) = browser::closest(event, "[role=tab]") else { return };
    let next = if is_forward { tab.next_element_sibling() } else { tab.previous_element_sibling() };
    if let Some(next) = next.map(JsCast::unchecked_into::<HtmlElement>) {
        let _ = next.focus();
        next.click();
    }
}

/// After each drawing. An open menu that reaches out of the window is moved back in.
pub fn keep_menu_in_sight() {
    const MARGIN: f64 = 8.0;
    let Some(panel) = browser::element(".menu.open > .panel") else { return };
    let _ = panel.remove_attribute("style");
    let (frame, (width, height)) = (panel.get_bounding_client_rect(), browser::viewport());
    let shift =
        |start: f64, end: f64, room: f64| (room - MARGIN - end).min(0.0).max(MARGIN - start);
    let (x, y) =
        (shift(frame.left(), frame.right(), width), shift(frame.top(), frame.bottom(), height));
    let _ = panel.set_attribute("style", &format!("translate:{x:.0}px {y:.0}px"));
}
