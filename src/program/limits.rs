//! What a stranger's program may use.
//!
//! Rhai's own limits on size walk a whole array at each `push`, so they are off. Instead, every
//! copy of a value counts as operations, which bounds what one routine can allocate. Between
//! routines, the state is measured whenever enough has been done to have filled it.

use rhai::{Dynamic, FnPtr};
use std::time::Duration;

pub const MAX_OPERATIONS: u64 = 20_000_000;
pub const BYTES_PER_OPERATION: usize = 32;
pub const MAX_CALL_DEPTH: usize = 200;
/// The depth of calls times their nesting inside a function. A browser's stack has room for 900 to 2,400,
/// by its thread and by how far it has optimised the code, so past a fifth of this it is asked.
pub const MAX_NESTING_IN_CALLS: usize = 2000;
/// What an operator or a call counts for in that, where a statement counts for 1.
pub const NESTING_OF_AN_OPERATOR: usize = 2;
pub const MAX_PENDING: usize = 1_000_000;
/// Of arrays and maps inside one another. Copying and freeing them are recursive.
pub const MAX_VALUE_DEPTH: usize = 50;
pub const MAX_SERIES: usize = 1000;
/// At one moment of the clock.
pub const MAX_TIES: u64 = 5_000_000;
/// For work that allocates nothing and so is hardly counted, such as reversing a huge array.
pub const MAX_WALL_TIME: Duration = Duration::from_secs(10);

/// Events with more operations than this are few enough to a frame that the page must be let in
/// between them, once they have added up to the second figure.
pub const HEAVY_EVENT: u64 = 1000;
pub const OPERATIONS_IN_A_TURN: u64 = 300_000;

pub const TOO_MUCH_STATE: &str = "The program's values are past the limit of 256 MB of state. Does an array or a text only ever grow?";

/// Says whether the browser's own stack, which WebAssembly cannot see, has room for one more call.
pub static HAS_STACK_ROOM: std::sync::OnceLock<fn() -> bool> = std::sync::OnceLock::new();

/// About how much memory a copy takes, the same on every machine. `None` if it is nested too deeply.
#[inline]
pub fn bytes_of(value: &Dynamic) -> Option<usize> {
    if value.is_float() || value.is_int() { Some(16) } else { bytes_within(value, MAX_VALUE_DEPTH) }
}

fn bytes_within(value: &Dynamic, depth: usize) -> Option<usize> {
    let add = |sum: usize, item: &Dynamic| {
        Some(sum.saturating_add(bytes_within(item, depth.checked_sub(1)?)?))
    };
    if let Ok(items) = value.as_array_ref() {
        items.iter().try_fold(64, add)
    } else if let Ok(fields) = value.as_map_ref() {
        // A node of the map's tree has room for eleven fields, and is at least half full.
        let nodes = 64 + 480 * fields.len().div_ceil(8);
        fields.values().try_fold(nodes + fields.keys().map(|key| key.len()).sum::<usize>(), add)
    } else if let Ok(text) = value.as_immutable_string_ref() {
        Some(64 + text.len())
    } else if let Some(pointer) = value.read_lock::<FnPtr>() {
        pointer.iter_curry().try_fold(96, add)
    } else {
        Some(if value.is_variant() { 64 } else { 16 })
    }
}

/// Gives back the room that a value has kept from when it was larger, which no measure would see.
pub fn shrink(value: &mut Dynamic) {
    let is_wasteful = |length: usize, capacity: usize| capacity > 2 * length + 64;
    if let Ok(mut items) = value.as_array_mut() {
        if is_wasteful(items.len(), items.capacity()) {
            items.shrink_to_fit();
        }
        return items.iter_mut().for_each(shrink);
    }
    if let Ok(mut fields) = value.as_map_mut() {
        return fields.values_mut().for_each(shrink);
    }
    if let Ok(mut text) = value.as_immutable_string_mut()
        && is_wasteful(text.len(), AsRef::<rhai::Identifier>::as_ref(&*text).capacity())
    {
        *text = text.as_str().into();
    }
}
