# shellcheck shell=bash
# The README's two commands.
cargo run --locked -- tests/scenarios/two-monitors.scn
cargo test --locked --workspace
