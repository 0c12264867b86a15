//! The native tests, one file for each behaviour, linked once.

mod cli;
mod conversion;
mod editing;
mod event_sets;
mod files;
mod generated_scripts;
mod kernel;
mod lab;
mod layering;
mod links;
mod network;
mod ns2;
mod peers;
mod playback;
mod queueing;
mod rewind;
mod routing;
mod script_advice;
mod script_cli;
mod script_playback;
mod support;
mod tcl;
mod tcp;
mod views;
