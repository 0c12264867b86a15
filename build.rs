fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // After a stack overflow, www/fault.js resets the stack so that it can rescue the scenario.
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|target| target == "wasm32") {
        println!("cargo::rustc-link-arg-bins=--export=__stack_pointer");
        // A program's calls may go 200 deep. www/fault.js knows this size.
        println!("cargo::rustc-link-arg-bins=-zstack-size={}", 4 << 20);
        // wasm-bindgen reads this section, which stripping would remove.
        println!("cargo::rustc-link-arg-bins=--keep-section=target_features");
    }
}
