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

# Usage: may_change_system WHAT_IS_MISSING COMMAND_THAT_MENDS_IT. Stops the step unless it is run
# by root, or by `.ci/run --sudo`.
may_change_system() {
    [ "$(id -u)" = 0 ] || [ "${VIDARB_CI_SUDO:-}" = 1 ] || fail "this step needs $1.
Run this as root: $2
Or let the step use sudo: .ci/run --sudo STEP"
}

as_root() {
    may_change_system "root" "$*"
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
    may_change_system "Debian packages that are not installed" "apt-get install ${missing[*]}"
    echo "Installing ${missing[*]}"
    quietly as_root apt-get update
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Lets `need` take packages whose names end in :i386.
need_i386() {
    [[ $(dpkg --print-foreign-architectures) != *i386* ]] || return 0
    may_change_system "Debian's i386 packages" "dpkg --add-architecture i386"
    (flock 9 && as_root dpkg --add-architecture i386) 9>"$out/packages.lock"
}

# Usage: need_conda NAME=VERSION. Installs a conda-forge package in a folder of its own under $out,
# and puts its programs first on PATH. To limit that to a few commands, call it in a subshell.
need_conda() {
    local prefix=$out/conda/${1/=/-}
    (flock 9 && install_from_conda "$1" "$prefix") 9>"$out/conda.lock" || exit
    PATH=$prefix/bin:$PATH
}

install_from_conda() {
    [ ! -e "$2/installed" ] || return 0
    command -v micromamba >/dev/null ||
        fail "this step needs $1 from conda-forge. Put micromamba on PATH, and the step will fetch it."
    echo "Installing $1"
    # An interrupted installation leaves a folder that micromamba would refuse.
    rm -rf "$2"
    quietly micromamba create --yes --prefix "$2" --override-channels --channel conda-forge "$1"
    touch "$2/installed"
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

# Leaves on PATH everything in /usr/bin but Rust. Call it in a subshell.
hide_rust() {
    local folder=$out/without-rust-${0##*/}
    rm -rf "$folder" && mkdir "$folder"
    ln -s /usr/bin/* "$folder"
    rm -f "$folder"/{cargo,rust}*
    PATH=$folder
    if command -v cargo; then fail "cargo is still on PATH"; fi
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
    stray=$(grep -E '^[0-9a-f]* [A-TV-Z] ' <<<"$symbols" | grep -vE " . ($allowed)$" || true)
    stray+=$(grep -E ' U ' <<<"$symbols" | grep -vE " U (_?mem(cpy|move|set|cmp)${3:+|$3})$" || true)
    stray+=$(runtime_symbols <<<"$symbols")
    [ -z "$stray" ] || fail "$2 has symbols that it should not:"$'\n'"$stray"
}

# Filters nm's output down to any panic, allocator or formatting code.
runtime_symbols() {
    grep -E 'panic|rust_begin_unwind|alloc|core::fmt|printf' || true
}

# Usage: eventually DESCRIPTION COMMAND... Waits up to 3 minutes for the command to succeed.
eventually() {
    local deadline=$((SECONDS + 180))
    until "${@:2}" >/dev/null 2>&1; do
        [ $SECONDS -lt $deadline ] || fail "timed out waiting until $1"
        sleep 0.1
    done
}
