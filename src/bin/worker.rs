fn main() {
    #[cfg(target_arch = "wasm32")]
    tickscope::entry::worker();
}
