//! The table of keyboard shortcuts. `app/keys.rs` carries them out.

use crate::ui::{state::State, widgets::table};
use yew::prelude::*;

const HELP: [(&str, &str); 14] = [
    ("→", "Step"),
    ("←", "Step back"),
    ("Space", "Play or pause"),
    ("R", "Reset"),
    ("P", "Present"),
    ("Page Down, Page Up, B", "While presenting: on, back, and play or pause"),
    ("N", "Add a node"),
    ("Tab, Enter", "Reach a node or link, and use the tool on it"),
    ("Shift + arrows", "Move the selected nodes, or pan"),
    ("Delete", "Delete what is selected"),
    ("F, +, −", "Fit and zoom"),
    ("Ctrl + Z, Y", "Undo and redo"),
    ("Tab, arrows", "Reach the gap between two panels, and move it"),
    ("Escape", "Close a menu, restore the panels, or stop presenting"),
];

pub fn view(_: &State) -> Html {
    table(
        &["Key", "Does"],
        HELP.iter().map(|&(key, action)| vec![key.to_owned(), action.to_owned()]).collect(),
        None,
    )
}
