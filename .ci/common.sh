# shellcheck shell=bash
# What the steps share. They run from the top of the checkout, each in its own shell.

# Build products, kept between runs.
out=$PWD/target/ci
# shellcheck disable=SC2034 # The steps use it.
warnings=(-Wall -Wextra -Wpedantic -Werror)
mkdir -p "$out"

passed() {
    echo "ok: $*"
}

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    local log
    log=$("$@" 2>&1) || fail "$*"$'\n'"$log"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs whichever of these Debian packages are missing. Two steps may be running, so they take turns.
need() {
    (flock 9 && install_missing "$@") 9>"$out/packages.lock"
}

install_missing() {
    local package missing=() installed
    installed=$(dpkg-query -Wf '${db:Status-Status} ${Package}:${Architecture}\n' |
        sed -nE "s/:(all|$(dpkg --print-architecture))\$//; s/^installed //p")
    for package in "$@"; do
        grep -qxF "$package" <<<"$installed" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    quietly as_root apt-get update
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Lets `need` take packages whose names end in :i386.
need_i386() {
    as_root flock "$out/packages.lock" dpkg --add-architecture i386
}

# Installs a program from crates.io, unoptimised because that builds sooner.
need_crate() {
    command -v "$1" >/dev/null || quietly cargo install --locked --debug "$1" --version "$2" \
        --config profile.dev.debug=0 --config 'profile.dev.package."*".opt-level=0'
}

# What the build falls back on when rustup lacks a target.
need_cross_rust() {
    need rustc-web cargo-web rust-web-src
}

# Usage: build SOURCE FOLDER [CMAKE_OPTION...]
build() {
    need cmake make
    mkdir -p "$2"
    quietly flock "$2" cmake -S "$1" -B "$2" "${@:3}"
    quietly flock "$2" cmake --build "$2"
}

# The archive as it ships, in $out/host.
host_archive() {
    build . "$out/host"
}

# Usage: is_sealed NM ARCHIVE [PATTERN]. It defines only vidarb's symbols, needs only the mem*
# functions, and has no panic, allocator or formatting code. PATTERN allows more outside symbols.
is_sealed() {
    local symbols stray allowed="_?vidarb_.*${3:+|$3}"
    symbols=$("$1" --demangle "$2")
    grep -q 'T _\?vidarb_init_sized' <<<"$symbols" || fail "$2 lacks vidarb_init_sized"
    stray=$(grep -E ' [A-TV-Z] ' <<<"$symbols" | grep -vE " . ($allowed)$" || true)
    stray+=$(grep -E ' U ' <<<"$symbols" | grep -vE " U (_?mem(cpy|move|set|cmp)${3:+|$3})$" || true)
    stray+=$(runtime_symbols <<<"$symbols")
    [ -z "$stray" ] || fail "$2 has symbols that it should not:"$'\n'"$stray"
}

# Filters nm's output down to any panic, allocator or formatting code.
runtime_symbols() {
    grep -E 'panic|rust_begin_unwind|alloc|core::fmt|printf' || true
}

# Usage: eventually DESCRIPTION COMMAND... Waits up to 30 seconds for the command to succeed.
eventually() {
    local deadline=$((SECONDS + 30))
    until "${@:2}" >/dev/null 2>&1; do
        [ $SECONDS -lt $deadline ] || fail "timed out waiting until $1"
        sleep 0.1
    done
}
