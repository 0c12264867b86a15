fn main() {
    #[cfg(target_arch = "wasm32")]
    tickscope::entry::start_page();
}
