//! The public way to open a scenario, run it and read its results. The command line uses it too.

mod error;
mod run;
mod scenario;

pub use error::Error;
pub use run::Run;
pub use scenario::Scenario;
