#!/bin/sh
# Usage: cross-cargo.sh TARGET COMMAND [ARGUMENT...]
# Runs `cargo COMMAND --target TARGET`. Where that target is not installed, it builds Rust's core
# library from source, with whichever toolchain has it: the usual one, or the distribution's.
set -eu
target=$1
command=$2
shift 2
cargo=${CARGO:-cargo}
rustc=${RUSTC:-$(dirname "$(command -v "$cargo")")/rustc}

if [ -d "$("$rustc" --print target-libdir --target "$target")" ]; then
    exec "$cargo" "$command" --target "$target" "$@"
fi
for rustc in "$rustc" /usr/bin/rustc; do
    if [ -x "$rustc" ] && [ -d "$("$rustc" --print sysroot)/lib/rustlib/src/rust/library" ]; then
        PATH=$(dirname "$rustc"):$PATH
        export RUSTC="$rustc" RUSTC_BOOTSTRAP=1
        exec cargo "$command" -Zbuild-std=core --target "$target" "$@"
    fi
done
echo "The Rust target $target is not installed. Run: rustup target add $target" >&2
exit 1
