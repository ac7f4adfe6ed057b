# shellcheck shell=bash
# Each fuzz target, under AddressSanitizer, for FUZZ_SECONDS (20 unless set).
. .ci/common.sh
need_crate cargo-fuzz 0.13.2
# Sanitizers need nightly flags.
export RUSTC_BOOTSTRAP=1

# New inputs go to the first folder, so the committed corpus stays as it is.
fuzz() {
    local runs log=$out/fuzz/$1.log seeds=fuzz/corpus/$1
    [ "$1" != scenario ] || seeds=tests/scenarios
    mkdir -p "$out/fuzz/$1"
    cargo fuzz run --codegen-units 16 "$1" "$out/fuzz/$1" "$seeds" -- \
        -max_total_time="${FUZZ_SECONDS:-20}" -timeout=20 >"$log" 2>&1 || fail "$(tail -n 60 "$log")"
    runs=$(grep -E '^Done [1-9][0-9]* runs' "$log")
    passed "$1: $runs"
}

quietly cargo fuzz build --codegen-units 16
for target in $(cargo fuzz list); do
    fuzz "$target"
done
