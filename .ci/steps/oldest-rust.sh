# shellcheck shell=bash
# The oldest Rust that Cargo.toml promises accepts every crate and test, and builds a sound C library.
. .ci/common.sh
version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
work=$out/oldest-rust
need_conda "rust=$version"
[[ $(rustc --version) = "rustc $version."* ]] || fail "this is $(rustc --version), and not $version"
grep -qF "Rust $version" README.md || fail "README.md does not ask for Rust $version"

check() {
    quietly cargo check --locked --target-dir "$work/check" "$@"
}
check --workspace --all-targets
check -p vidarb-ffi --features defmt,trace
passed "Rust $version accepts the crates, their tests and the features for firmware"

# Whether a panic can be reached depends on what the compiler can prove.
build . "$work/library" -DVIDARB_CARGO="$(command -v cargo)"
is_sealed nm "$work/library/libvidarb.a"
cc "${warnings[@]}" -Iinclude ffi/examples/two_monitors.c "$work/library/libvidarb.a" -o "$work/story"
"$work/story" | diff -u tests/fixtures/two_monitors.txt -
passed "its C library has no reachable panic, and runs the example"
