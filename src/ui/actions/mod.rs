//! What a click or a key does to the state, where that takes more than a line. Nothing here draws.

pub mod arranging;
pub mod assignment;
pub mod awk;
pub mod backup;
pub mod course;
pub mod documents;
pub mod experiment_run;
pub mod guide;
pub mod import;
pub mod lab;
pub mod marking;
pub mod opening;
pub mod picture;
pub mod playback;
pub mod presentation;
mod queues;
pub mod randomness;
pub mod remote;
mod script;
pub mod steps;
pub mod tools;
mod workers;
