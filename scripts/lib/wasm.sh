# shellcheck shell=bash
# Finds or makes a Rust that builds for WebAssembly.

readonly WASM=wasm32-unknown-unknown

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM/lib" ]; }

# Debian has a recent Rust and the source of its standard library, but no wasm32 build of that.
build_debian_sysroot() {
    local sysroot=$1 scratch library="$1/lib/rustlib/$WASM/lib"
    say "Building Rust's standard library for wasm32 into $sysroot (about two minutes, once)"
    scratch=$(mktemp -d)
    (
        cd "$scratch" || exit
        /usr/bin/cargo init --quiet --lib --vcs none --name placeholder
        RUSTC=/usr/bin/rustc CARGO_TARGET_DIR=target RUSTC_BOOTSTRAP=1 \
            RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
            /usr/bin/cargo build --release --target "$WASM" -Zbuild-std=std,panic_abort
    )
    rm -rf "$sysroot"
    mkdir -p "$library"
    find "$scratch/target/$WASM/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) \
        ! -name 'libplaceholder*' -exec cp {} "$library" \;
    /usr/bin/rustc -V >"$sysroot/version"
    rm -rf "$scratch"
}

wasm_advice() {
    local otherwise="install Rust with rustup, from https://rustup.rs"
    if have rustup; then
        echo "run 'rustup target add $WASM' once the network allows it"
    elif have dnf; then
        echo "run 'sudo dnf install rust-std-static-$WASM', or $otherwise"
    elif have brew; then
        echo "Homebrew's rust cannot add it, so $otherwise"
    else
        echo "$otherwise"
    fi
}

add_wasm_target() {
    local limit=()
    say "Adding rustup's $WASM target"
    # On a closed network rustup can hang instead of failing. At a terminal, the user decides when to give up.
    [ -t 0 ] || ! have timeout || limit=(timeout 120)
    ${limit[@]+"${limit[@]}"} rustup target add "$WASM"
}

# Sets WASM_ENV, the environment in which cargo can build for wasm32.
need_wasm_toolchain() {
    local sysroot="$CACHE/wasm-sysroot" packages=(rustc-web cargo-web rust-web-src rust-web-clippy lld-22)
    WASM_ENV=(CARGO_TARGET_DIR="$PWD/target/wasm")
    has_wasm_target && return
    [ ! -f "$sysroot/version" ] && have rustup && add_wasm_target && return
    if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
        say "This Rust cannot build for $WASM. To mend that, $(wasm_advice)."
        have apt-get || die "the page needs that target"
        # These conflict with Debian's plain rustc and cargo.
        if dpkg-query -W -f '${db:Status-Status}\n' rustc cargo 2>/dev/null | grep -x installed >/dev/null; then
            die "Debian's rustc-web could stand in, but it would replace the Rust that apt has installed here"
        fi
        say "Meanwhile, Debian's rustc-web can build the page"
        install_packages "${packages[@]}"
    fi
    [ "$(cat "$sysroot/version" 2>/dev/null)" = "$(/usr/bin/rustc -V)" ] ||
        build_debian_sysroot "$sysroot"
    # Links, so that nothing else in /usr/bin shadows the user's own programs.
    mkdir -p "$sysroot/bin"
    ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$sysroot/bin/"
    WASM_ENV+=(
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $sysroot"
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
    )
    WASM_PATH="$sysroot/bin:"
}

# Runs a command with the wasm32 toolchain on its PATH.
for_wasm() {
    # By convention any NO_COLOR turns colours off, but Trunk takes only 'true' or 'false'.
    env -u NO_COLOR ${NO_COLOR:+NO_COLOR=true} "${WASM_ENV[@]}" PATH="${WASM_PATH:-}$PATH" "$@"
}
