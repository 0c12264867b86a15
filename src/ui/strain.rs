//! Notices when the browser loses frames to packets that glide, so that they can jump instead.

use std::cell::Cell;

const LATE_SECONDS: f64 = 1.5 / 60.0;
/// A late frame adds this much strain, and a timely one takes 1 away.
const PER_LATE_FRAME: u32 = 10;
const MOST: u32 = 20;

thread_local! {
    static STRAIN: Cell<u32> = const { Cell::new(0) };
    /// When the last frame began, if nothing was made anew in it.
    static IDLE_FRAME: Cell<Option<f64>> = const { Cell::new(None) };
}

pub fn note_frame(began: f64, has_changed: bool) {
    if let Some(last) = IDLE_FRAME.replace((!has_changed).then_some(began))
        && !is_high()
    {
        let (old, is_late) = (STRAIN.get(), began - last > LATE_SECONDS);
        STRAIN.set(if is_late { old + PER_LATE_FRAME } else { old.saturating_sub(1) });
    }
}

/// Once so, it stays so until [`forget`]: without the glides, nothing tells if they would do now.
pub fn is_high() -> bool {
    STRAIN.get() > MOST
}

pub fn forget() {
    STRAIN.set(0);
    IDLE_FRAME.set(None);
}
