//! The page in front of a class: lessons, notes, presenting, embedding and hand-outs.

pub mod guide;
pub mod menus;
mod notes;
pub mod remote;
pub mod sharing;
pub mod sheet;
pub mod welcome;
