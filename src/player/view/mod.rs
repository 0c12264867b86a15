//! The plain data that views draw. Each makes only what is visible.

pub mod by_hand;
pub mod canvas;
pub mod causes;
pub mod events;
pub mod highlight;
pub mod plots;
pub mod routes;
pub mod sequence;
pub mod slow;
pub mod spreadsheet;
pub mod strip;
pub mod structure;
pub mod svg;
