//! The page's WebAssembly comes in two parts, so that a first visit can step before it has it all.
//!
//! Whatever can be reached only through [`run`] is left out of the first part, by
//! `scripts/lib/split-wasm.mjs`. Outside the page, `run` is a plain call.

#[cfg(not(all(feature = "page", target_arch = "wasm32")))]
#[inline]
pub fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(all(feature = "page", target_arch = "wasm32"))]
pub use page::{is_loaded, run};

#[cfg(all(feature = "page", target_arch = "wasm32"))]
mod page {
    use std::hint::black_box;
    use wasm_bindgen::prelude::wasm_bindgen;

    // These are in www/start.js.
    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = loader, js_name = isLoaded)]
        pub fn is_loaded() -> bool;
        #[wasm_bindgen(js_namespace = loader, js_name = loadNow)]
        fn load_now();
    }

    /// If the second part has not come yet, the page stands still until it has. So what a user can
    /// set off before then should wait its turn instead, as `store::soon` does.
    pub fn run<T, F: FnOnce() -> T>(work: F) -> T {
        load_now();
        // A call by pointer goes through the table, which the second part has filled anew.
        black_box(second_part as fn(F) -> T)(work)
    }

    /// The build cuts at this name.
    fn second_part<T, F: FnOnce() -> T>(work: F) -> T {
        // Keeps the compiler from merging this with a like function of the first part.
        black_box("second part");
        work()
    }
}
