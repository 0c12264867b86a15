//! The panels. Each is a function of the state.

pub mod classroom;
pub mod dock;
pub mod event_table;
pub mod header;
mod inspector;
mod key_help;
pub mod lab;
pub mod narration;
mod script;
pub mod stage;
pub mod transport;
