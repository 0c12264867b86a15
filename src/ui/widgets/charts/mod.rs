//! Small charts that explain one figure each. They are drawn to the size that they are given.

mod area;
pub mod frame;
mod histogram;
mod inversion;
mod outline;

pub use area::area;
pub use histogram::histogram;
pub use inversion::inversion;
pub use outline::outline;
