//! The views that explain or measure a run, beside its model and its event set.

pub mod awk;
pub mod compare;
pub mod customers;
pub mod draws;
pub mod experiment;
pub mod plots;
pub mod queue_results;
pub mod real_time;
mod route_detail;
pub mod routes;
pub mod sequence;
pub mod setup;
mod slices;
pub mod steps;
pub mod tasks;
mod timeline;
pub mod trace;

pub use routes::card as route_card;
