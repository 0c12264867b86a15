//! The native tests, one file for each behaviour, linked once.

mod allocation;
mod cellular;
mod cli;
mod conversion;
mod drawing;
mod editing;
mod event_sets;
mod experiments;
mod files;
mod fuzzing;
mod generated_scripts;
mod kernel;
mod lab;
mod layering;
mod lessons;
mod library;
mod limits;
mod links;
mod network;
mod ns2;
mod peers;
mod playback;
#[path = "../frozen/v1-program.rs"]
mod program;
mod queueing;
mod rewind;
mod routing;
mod script_advice;
mod script_cli;
mod script_playback;
mod support;
mod tasks;
mod tcl;
mod tcp;
mod topologies;
mod views;
