# shellcheck shell=bash
# The whole exhaustive check. The manual's table must say what it explored.
. .ci/common.sh

cargo run --quiet --locked --profile prove --bin prove | tee "$out/prove.txt"
if grep -vxFf docs/verification.md "$out/prove.txt"; then
    fail "docs/verification.md lacks those rows"
fi
