//! A discrete-event simulator with glass walls.
//!
//! Without default features, this crate is the [`kernel`] behind the Tickscope playground and
//! nothing else. The feature `scenarios` adds `Scenario`, which opens a scenario file, an ns-2 script
//! or a share link; `Run`, which runs it; and `results`. The default feature, `cli`, includes it.
//! `examples/` has a short program for each use.
//!
//! # A first model
//!
//! A model is a `Clone` struct, an enum of events, and one handler. Here a doorbell rings every
//! two seconds until somebody comes:
//!
//! ```
//! use tickscope::kernel::{Handle, Model, Outcome, Scheduler, Simulation};
//!
//! #[derive(Clone, Default)]
//! struct Door {
//!     rings: u32,
//!     next_ring: Option<Handle>,
//! }
//!
//! #[derive(Clone, Debug)]
//! enum Event {
//!     Ring,
//!     Open,
//! }
//!
//! impl Model for Door {
//!     type Event = Event;
//!     type Note = ();
//!
//!     fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
//!         match event {
//!             Event::Ring => {
//!                 self.rings += 1;
//!                 self.next_ring = Some(scheduler.after(2.0, Event::Ring)?);
//!             }
//!             Event::Open => {
//!                 self.next_ring.and_then(|ring| scheduler.cancel(ring));
//!             }
//!         }
//!         Ok(())
//!     }
//!
//!     fn describe(&self, event: &Event) -> String {
//!         format!("{event:?}")
//!     }
//! }
//!
//! let mut simulation = Simulation::new(Door::default());
//! simulation.act(|_, scheduler| scheduler.at(0.0, Event::Ring))?;
//! simulation.act(|_, scheduler| scheduler.at(5.0, Event::Open))?;
//! simulation.run()?;
//! assert_eq!(simulation.model().rings, 3);
//! assert_eq!(simulation.now().seconds(), 5.0);
//! # Ok::<(), tickscope::kernel::Error>(())
//! ```

#[warn(missing_docs)]
pub mod kernel;

#[cfg(feature = "scenarios")]
mod awk;
#[cfg(feature = "scenarios")]
#[warn(missing_docs)]
mod library;
#[cfg(feature = "scenarios")]
mod models;
#[cfg(feature = "scenarios")]
mod ns2;
#[cfg(feature = "scenarios")]
mod player;
#[cfg(feature = "scenarios")]
mod program;
#[cfg(feature = "scenarios")]
#[warn(missing_docs)]
pub mod results;
#[cfg(feature = "scenarios")]
mod runtime;
#[cfg(feature = "scenarios")]
mod scenario;
#[cfg(feature = "scenarios")]
mod tcl;

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod cli;
#[cfg(all(feature = "page", target_arch = "wasm32"))]
mod ui;

#[cfg(feature = "scenarios")]
pub use library::{Error, Run, Scenario};

/// The entry points of this package's own binaries.
#[doc(hidden)]
pub mod entry {
    #[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
    pub use crate::cli::main as command_line;
    #[cfg(all(feature = "page", target_arch = "wasm32"))]
    pub use crate::ui::start_page;
}

/// The insides, for this package's own tests and benchmarks. They may change in any release.
#[cfg(feature = "scenarios")]
#[doc(hidden)]
pub mod unstable {
    pub mod awk {
        pub use crate::awk::*;
    }
    pub mod models {
        pub use crate::models::*;
    }
    pub mod ns2 {
        pub use crate::ns2::*;
    }
    pub mod player {
        pub use crate::player::*;
    }
    pub mod program {
        pub use crate::program::*;
    }
    pub mod runtime {
        pub use crate::runtime::*;
    }
    pub mod tcl {
        pub use crate::tcl::*;
    }
    pub mod scenario {
        pub use crate::scenario::*;
    }
}
