fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // scripts/lib/split-wasm.mjs follows these to find what the first download needs.
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|target| target == "wasm32") {
        println!("cargo::rustc-link-arg-bins=--emit-relocs");
    }
}
