//! The plain data that views draw. Each makes only what is visible.

pub mod canvas;
pub mod causes;
pub mod close_up;
pub mod event_graph;
pub mod events;
pub mod labels;
mod offered;
pub mod plots;
pub mod routes;
pub mod sequence;
pub mod slow;
pub mod spreadsheet;
pub mod strip;
pub mod structure;
pub mod svg;
pub mod trace;
pub mod working;
pub mod xgraph;
