//! Small charts that explain one figure each. They are drawn to the size that they are given.

mod area;
mod frame;
mod histogram;
mod inversion;

pub use area::area;
pub use histogram::histogram;
pub use inversion::inversion;
