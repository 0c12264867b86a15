// www/start.js starts the page, once it has joined the WebAssembly's parts.
fn main() {
    #[cfg(target_arch = "wasm32")]
    std::hint::black_box(tickscope::entry::start_page as fn());
}
