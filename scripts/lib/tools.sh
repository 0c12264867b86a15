# shellcheck shell=bash
# Puts Trunk and wasm-bindgen on PATH: a copy that is here already, or its makers' binary, or else a build from source.

readonly TRUNK_VERSION=0.21.14
# A mirror can stand in, if it has the same paths.
readonly RELEASES=${TICKSCOPE_RELEASES:-https://github.com}

is_version() { [ "$("$1" --version 2>/dev/null | cut -d ' ' -f 2 | tr -d '\r')" = "$2" ]; }

# use_copy PROGRAM VERSION
use_copy() {
    local folder caches=${XDG_CACHE_HOME:-$HOME/.cache}
    is_version "$1" "$2" && return
    # The last two are where Trunk keeps what it has downloaded, on Linux and on macOS.
    for folder in "$CACHE/$1-$2/bin" "${CARGO_HOME:-$HOME/.cargo}/bin" \
        "$caches/trunk/$1-$2" "$HOME/Library/Caches/dev.trunkrs.trunk/$1-$2"; do
        if is_version "$folder/$1" "$2"; then
            PATH="$folder:$PATH"
            return
        fi
    done
    return 1
}

# This machine, as the makers name it in their files. The musl builds run on any Linux.
platform() {
    local processor
    processor=$(uname -m | sed 's/arm64/aarch64/; s/amd64/x86_64/')
    case $(uname -s) in
    Linux) echo "$processor-unknown-linux-musl" ;;
    Darwin) echo "$processor-apple-darwin" ;;
    *) echo "$processor-pc-windows-msvc" ;;
    esac
}

sha256_of() { if have sha256sum; then sha256sum; else shasum -a 256; fi <"$1" | cut -c 1-64; }
fetch() { curl --fail --silent --location --connect-timeout 10 --speed-limit 1000 --speed-time 30 "$@"; }

# unpack_release PROGRAM ADDRESS CHECKSUM_ENDING SCRATCH: prints the program's path.
unpack_release() {
    local archive="$4/archive" checksum
    checksum=$(fetch "$2$3") && fetch --output "$archive" "$2" || return
    if [ "${checksum:0:64}" != "$(sha256_of "$archive")" ]; then
        say "The download of $1 does not match its makers' checksum, so it is not used"
        return 1
    fi
    if [[ $2 == *.zip ]]; then unzip -q "$archive" -d "$4"; else tar -xzf "$archive" -C "$4"; fi || return
    find "$4" -type f \( -name "$1" -o -name "$1.exe" \) | grep -m 1 .
}

# use_release PROGRAM VERSION ADDRESS CHECKSUM_ENDING
use_release() {
    local scratch program
    have curl || return
    say "Downloading $3"
    scratch=$(mktemp -d)
    if program=$(unpack_release "$1" "$3" "$4" "$scratch") && is_version "$program" "$2"; then
        mkdir -p "$CACHE/$1-$2/bin"
        cp "$program" "$CACHE/$1-$2/bin/"
    fi
    rm -rf "$scratch"
    use_copy "$1" "$2"
}

# use_source PROGRAM VERSION CRATE [INSTALL FLAGS...]
use_source() {
    local root="$CACHE/$1-$2"
    say "Building $1 $2 into $root (a few minutes, once)"
    # Unoptimised builds of these tools are fast enough, and far quicker to compile.
    CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
        cargo install "$3" --version "$2" --bin "$1" --root "$root" "${@:4}"
    PATH="$root/bin:$PATH"
}

need_trunk() {
    local version=$TRUNK_VERSION file
    file=trunk-$(platform).tar.gz
    use_copy trunk "$version" ||
        use_release trunk "$version" "$RELEASES/trunk-rs/trunk/releases/download/v$version/${file/msvc.tar.gz/msvc.zip}" .sha256 ||
        use_source trunk "$version" trunk --locked --no-default-features
}

# Its version must be that of the crate.
need_wasm_bindgen() {
    local version address
    version=$(sed -n '/^name = "wasm-bindgen".\{0,1\}$/{n;s/version = "\(.*\)".*/\1/p;}' Cargo.lock)
    address=$RELEASES/wasm-bindgen/wasm-bindgen/releases/download/$version/wasm-bindgen-$version-$(platform).tar.gz
    use_copy wasm-bindgen "$version" ||
        use_release wasm-bindgen "$version" "$address" .sha256sum ||
        use_source wasm-bindgen "$version" wasm-bindgen-cli
}
