//! The native tests, one file for each behaviour, linked once.

mod cli;
mod editing;
mod event_sets;
mod files;
mod kernel;
mod lab;
mod layering;
mod links;
mod network;
mod ns2;
mod playback;
mod queueing;
mod rewind;
mod routing;
mod support;
mod views;
