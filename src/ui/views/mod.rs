//! The panels. Each is a function of the state.

mod analysis;
pub mod assignment;
pub mod classroom;
pub mod close_up;
pub mod course;
mod editor;
mod event_table;
pub mod header;
pub mod import;
mod inspector;
pub mod lab;
mod narration;
pub mod panes;
mod program;
mod script;
pub mod stage;
mod structure;
pub mod transport;
