# shellcheck shell=bash
# Installs what is missing, and says so first. Sourced by the other scripts from the project's root.

readonly CACHE="${XDG_CACHE_HOME:-$HOME/.cache}/tickscope"

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

have cargo || die "Rust is needed: see https://rustup.rs"
have npm || die "Node.js 20.15 or later is needed: see https://nodejs.org"

source scripts/lib/packages.sh
source scripts/lib/tools.sh
source scripts/lib/wasm.sh

need_npm_packages() {
    cmp -s package-lock.json node_modules/.installed && return
    say "Installing the npm packages in package.json (fonts and test tools) into node_modules/"
    npm ci --no-audit --no-fund --silent
    cp package-lock.json node_modules/.installed
}

need_page_tools() {
    need_npm_packages
    need_wasm_toolchain
    # Trunk is told to stay offline, and passes that on to cargo.
    cargo fetch --quiet --locked
    need_trunk
    need_wasm_bindgen
}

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

# Graphviz and NetworkX write the files that the readers of topologies are tested on.
need_graph_writers() {
    { have dot && /usr/bin/python3 -c 'import networkx' 2>/dev/null; } || ! have apt-get ||
        install_packages graphviz python3-networkx
}

# SimPy and Ciw are a benchmark's peers, and mypy checks that benchmark's types.
need_python_packages() {
    [ -x target/python/bin/mypy ] && target/python/bin/python -c 'import ciw' 2>/dev/null && return
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv target/python
    target/python/bin/pip install --quiet simpy==4.1.1 ciw==3.2.7 mypy==1.18.2
}
