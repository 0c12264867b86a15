//! The systems that can be simulated. They know the kernel, and nothing of files or pages.

pub mod cellular;
pub mod clock_unit;
pub mod distribution;
pub mod event_list;
pub mod format;
pub mod hold;
pub mod network;
pub mod queueing;
pub mod statistics;
pub mod time_format;
