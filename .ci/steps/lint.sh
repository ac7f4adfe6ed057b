# shellcheck shell=bash
# Formatters and linters. C and C++ get warnings as errors wherever the other steps build them.
. .ci/boards.sh
need clang-format shellcheck eslint node-typescript

for manifest in Cargo.toml fuzz/Cargo.toml $firmware/rust/Cargo.toml; do
    cargo fmt --all --manifest-path "$manifest" --check
done
git ls-files -z '*.c' '*.cpp' '*.h' '*.hpp' ':!include/vidarb.h' ':!include/vidarb_registers.h' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources
rustfmt --edition 2024 --check tests/package/*.rs
page=emulator-glue/replay/src/page/view.js
NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix --no-eslintrc --config .ci/eslint.json $page
tsc --noEmit --allowJs --checkJs --strict --target es2020 --lib es2020,dom,dom.iterable $page
need_conda actionlint=1.7.12
actionlint .github/workflows/*.yml
passed "rustfmt, clang-format, shellcheck, eslint, tsc and actionlint"

need_conda lychee=0.23.0
git ls-files '*.md' | quietly lychee --offline --include-fragments --no-progress --files-from -
# lychee would pass over a link by label that has no target, and one from the root.
if git grep -nE '\]\[|\]\(/' -- '*.md'; then fail "write those links inline, and relative to their page"; fi
for page in docs/*.md; do grep -qF "]($page)" README.md || fail "README.md has no link to $page"; done
passed "every link between the pages leads somewhere"

bash -euo pipefail .ci/test-run.sh

clippy() {
    cargo clippy --quiet --locked "$@" -- -D warnings
}
clippy --workspace --all-targets
# The feature sets that firmware uses. They cannot be unified with the tests' critical-section.
for features in "" lock defmt,trace; do
    clippy -p vidarb-ffi --features "$features"
done
clippy --manifest-path fuzz/Cargo.toml --target-dir target
clippy-driver --edition 2024 -D warnings --crate-type lib --emit=metadata --out-dir "$out" tests/package/other.rs
RUSTDOCFLAGS="-D warnings" cargo doc --quiet --locked --no-deps -p vidarb -p vidarb-ffi -p vidarb-guest-port \
    --features vidarb/critical-section

need rust-web-clippy
choose_core cortex-m0
cross_cargo clippy --features defmt -- -D warnings
passed "clippy and rustdoc"
