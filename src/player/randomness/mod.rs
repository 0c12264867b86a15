//! The lab for randomness: generators and their tests, and fitting distributions to measurements.

pub mod column;
pub mod fit;
pub mod generator;
pub mod goodness;
mod likelihood;
