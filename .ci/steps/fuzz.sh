# shellcheck shell=bash
# Each fuzz target for FUZZ_SECONDS (20 unless set), two at a time.
. .ci/common.sh
need_crate cargo-fuzz 0.13.2
# Instrumentation needs nightly flags.
export RUSTC_BOOTSTRAP=1
seconds=${FUZZ_SECONDS:-20}
work=$out/fuzz

# Usage: with_options COMMAND TARGET [ARGUMENT...]. Only c_abi reaches unsafe code. Tracing
# comparisons would take most of the time, and the inputs have no magic numbers that the seeds lack.
with_options() {
    local sanitizer=none
    [ "$2" != c_abi ] || sanitizer=address
    cargo fuzz "$1" --sanitizer $sanitizer --no-trace-compares --codegen-units 16 --target-dir "$work/$sanitizer" "${@:2}"
}

# New inputs go to the first folder, so the committed corpus stays as it is.
fuzz() {
    local log=$work/$1.log seeds=fuzz/corpus/$1 length=256
    case $1 in
    scenario) seeds=tests/scenarios length=512 ;;
    snapshot) length=512 ;;
    esac
    mkdir -p "$work/$1"
    with_options run "$1" "$work/$1" "$seeds" -- -max_total_time="$seconds" -max_len=$length -timeout=20 \
        >"$log" 2>&1 || fail "$(tail -n 60 "$log")"
    awk -v name="$1" '/^Done [0-9]+ runs/ { inputs = $2; time = $5 } /^Made [0-9]+ calls/ { calls = $2 }
        END { if (!calls) exit 1; printf "ok: %s: %d inputs and %d calls a second\n", name, inputs / time, calls / time }' "$log"
}

mapfile -t targets < <(cargo fuzz list)
for target in "${targets[@]}"; do
    quietly with_options build "$target"
done
for ((next = 0; next < ${#targets[@]}; next += 2)); do
    fuzz "${targets[next]}" &
    [ -z "${targets[next + 1]:-}" ] || fuzz "${targets[next + 1]}"
    wait $!
done
