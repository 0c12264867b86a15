//! What ns-2 has and Tickscope lacks. A script that calls any of it stops there.

use super::{Entry, unsupported};
use crate::ns2::classes;

pub const METHODS: &[Entry] = &[
    ("SimpleLink", "install-error", "?arg ...?", |call, _| {
        Err(unsupported(call.name, "wireless error models"))
    }),
    ("Simulator", "mrtproto", "?arg ...?", |call, _| Err(unsupported(call.name, "multicast"))),
    ("Class", "allocaddr", "", |call, _| Err(unsupported(call.name, "multicast"))),
    ("Node", "join-group leave-group", "?arg ...?", |call, _| {
        Err(unsupported(call.name, "multicast"))
    }),
    ("Simulator", "node-config", "?arg ...?", |call, _| {
        Err(unsupported(call.name, "wireless, satellite or hierarchical nodes"))
    }),
    ("", "create-god", "?arg ...?", |call, _| Err(unsupported(call.name, "wireless networks"))),
    ("Simulator", "set-address-format", "?arg ...?", |call, _| {
        Err(unsupported(call.name, "hierarchical addresses"))
    }),
    (
        "Simulator",
        "create-trace drop-trace create-eventtrace eventtrace-all",
        "?arg ...?",
        |call, _| Err(unsupported(call.name, "trace objects")),
    ),
    ("", "namespace try binary trace glob chan interp vwait coroutine", "?arg ...?", |call, _| {
        Err(unsupported(&format!("Tcl's “{}”", call.name), "that command"))
    }),
    ("Unsupported", "init", "?arg ...?", |call, _| {
        let class = classes::native_class(call.interp, call.object);
        Err(unsupported(class, classes::missing_feature(class).unwrap_or("it")))
    }),
];
