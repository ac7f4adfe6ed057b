# shellcheck shell=bash
# Each fuzz target for FUZZ_SECONDS (20 unless set), two at a time.
. .ci/common.sh
need_crate cargo-fuzz 0.13.2
# Instrumentation needs nightly flags.
export RUSTC_BOOTSTRAP=1
# Otherwise libFuzzer itself is built with the sanitizer.
export CXXFLAGS=-fno-sanitize=address
# No input frees anything like a megabyte, and a failure's own stack is still shown.
export ASAN_OPTIONS=quarantine_size_mb=1:malloc_context_size=0
seconds=${FUZZ_SECONDS:-20}
work=$out/fuzz

# Usage: with_options COMMAND TARGET [ARGUMENT...]. Only the c_ targets reach unsafe code. Tracing
# comparisons would take most of the time, and the inputs have no magic numbers that the seeds lack.
with_options() {
    local sanitizer=none
    [[ $2 != c_* ]] || sanitizer=address
    cargo fuzz "$1" --sanitizer $sanitizer --no-trace-compares --target-dir "$work/$sanitizer" "${@:2}"
}

# New inputs go to the first folder, so the committed corpus stays as it is. Inputs may be long from
# the start, and are chosen without libFuzzer's entropic schedule, which would take up to half the time.
fuzz() {
    local log=$work/$1.log seeds=("fuzz/corpus/$1") length=160
    case $1 in
    scenario) seeds+=(tests/scenarios) length=1536 ;;
    c_abi) length=1280 ;;
    c_monitors | guests | snapshot) length=512 ;;
    esac
    mkdir -p "$work/$1"
    with_options run "$1" "$work/$1" "${seeds[@]}" -- -max_total_time="$seconds" -timeout=20 \
        -max_len=$length -len_control=0 -entropic=0 >"$log" 2>&1 || fail "$(tail -n 60 "$log")"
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
