# shellcheck shell=bash
# Installs what is missing, and says so first. Sourced by the other scripts from the project's root.

readonly WASM=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14
readonly CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/tickscope"

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

have cargo || die "Rust is needed: see https://rustup.rs"
have npm || die "Node.js 20.15 or later is needed: see https://nodejs.org"

install_packages() {
    have apt-get || die "please install with your package manager: $*"
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    say "Installing system packages: $*"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_npm_packages() {
    cmp -s package-lock.json node_modules/.installed && return
    say "Installing the npm packages in package.json (fonts and test tools) into node_modules/"
    npm ci --no-audit --no-fund --silent
    cp package-lock.json node_modules/.installed
}

# need_cargo_tool PROGRAM CRATE VERSION [INSTALL FLAGS...]
need_cargo_tool() {
    local program=$1 crate=$2 version=$3 root="$CACHE/$1-$3"
    shift 3
    PATH="$root/bin:$PATH"
    [ "$("$program" --version 2>/dev/null)" = "$program $version" ] && return
    say "Building $program $version into $root (a few minutes, once)"
    # Unoptimised builds of these tools are fast enough, and far quicker to compile.
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
        cargo install "$crate" --version "$version" --bin "$program" --root "$root" "$@"
}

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

# Sets WASM_ENV, the environment in which cargo can build for wasm32.
need_wasm_toolchain() {
    local sysroot="$CACHE/wasm-sysroot" limit=()
    WASM_ENV=(CARGO_TARGET_DIR="$PWD/target/wasm")
    has_wasm_target && return
    if [ ! -f "$sysroot/version" ] && have rustup; then
        say "Adding rustup's $WASM target"
        # On a closed network rustup can hang instead of failing.
        have timeout && limit=(timeout 120)
        ${limit[@]+"${limit[@]}"} rustup target add "$WASM" && return
        say "rustup could not fetch it, so Debian's Rust will build the page instead"
    fi
    local packages=(rustc-web cargo-web rust-web-src rust-web-clippy lld-22)
    dpkg -s "${packages[@]}" >/dev/null 2>&1 || install_packages "${packages[@]}"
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

need_page_tools() {
    local bindgen
    bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    need_npm_packages
    need_wasm_toolchain
    # Trunk is told to stay offline, and passes that on to cargo.
    cargo fetch --quiet --locked
    need_cargo_tool trunk trunk "$TRUNK_VERSION" --locked --no-default-features
    need_cargo_tool wasm-bindgen wasm-bindgen-cli "$bindgen"
}

# Runs a command with the wasm32 toolchain on its PATH.
for_wasm() { env "${WASM_ENV[@]}" PATH="${WASM_PATH:-}$PATH" "$@"; }

# Exports FIREFOX, in which the main flows are tested too.
need_firefox() {
    FIREFOX=$(command -v "${FIREFOX:-firefox-esr}" || command -v firefox ||
        command -v /Applications/Firefox.app/Contents/MacOS/firefox) || {
        install_packages firefox-esr
        FIREFOX=$(command -v firefox-esr)
    }
    export FIREFOX
}

# Safari's engine, as Debian packages it. Elsewhere its test is skipped.
need_webkit() {
    { have WebKitWebDriver && have xvfb-run; } || ! have apt-get ||
        install_packages webkit2gtk-driver xvfb xauth
}

# Exports CHROMIUM, the browser that the tests drive.
need_chromium() {
    local candidate
    for candidate in "${CHROMIUM:-chromium}" chromium-browser google-chrome \
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
        CHROMIUM=$(command -v "$candidate") && export CHROMIUM && return
    done
    install_packages chromium fonts-dejavu-core
    CHROMIUM=$(command -v chromium)
    export CHROMIUM
}

# Real ns-2 and tclsh are the tests' independent witnesses. Without them, frozen figures stand in.
need_ns2() {
    { have ns && have tclsh; } || ! have apt-get || install_packages ns2 tcl
}

# gawk is awk's witness, and its benchmark's peer.
need_gawk() {
    have gawk || ! have apt-get || install_packages gawk
}

# SimPy is a benchmark's peer, and mypy checks that benchmark's types.
need_python_packages() {
    [ -x target/python/bin/mypy ] && target/python/bin/python -c 'import ciw' 2>/dev/null && return
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv target/python
    target/python/bin/pip install --quiet simpy==4.1.1 ciw==3.2.7 mypy==1.18.2
}
