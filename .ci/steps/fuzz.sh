# shellcheck shell=bash
# Each fuzz target for FUZZ_SECONDS (20 unless set), two at a time. A target that fails leaves its
# input in fuzz/artifacts/TARGET, and the others still run.
. .ci/common.sh
seconds=${FUZZ_SECONDS:-20}
# libFuzzer would take zero, or anything that is no number, to mean for ever.
[[ $seconds =~ ^[1-9][0-9]{0,8}$ ]] || fail "FUZZ_SECONDS must be a whole number of seconds from 1 up, not '$seconds'"
need_crate cargo-fuzz 0.13.2
# Instrumentation needs nightly flags.
export RUSTC_BOOTSTRAP=1
# Otherwise libFuzzer itself is built with the sanitizer.
export CXXFLAGS=-fno-sanitize=address
# No input frees anything like a megabyte, and a failure's own stack is still shown.
export ASAN_OPTIONS=quarantine_size_mb=1:malloc_context_size=0
work=$out/fuzz

# Usage: with_options COMMAND TARGET [ARGUMENT...]. Only the c_ targets reach unsafe code. Tracing
# comparisons would take most of the time, and the inputs have no magic numbers that the seeds lack.
with_options() {
    local sanitizer=none
    [[ $2 != c_* ]] || sanitizer=address
    cargo fuzz "$1" --debug-assertions --sanitizer $sanitizer --no-trace-compares --target-dir "$work/$sanitizer" "${@:2}"
}

# New inputs go to the first folder. Inputs may be long from the start, and are chosen without
# libFuzzer's entropic schedule, which would take up to half the time.
fuzz() {
    local log=$work/$1.log seeds=() length=160
    [ ! -d "fuzz/corpus/$1" ] || seeds=("fuzz/corpus/$1")
    case $1 in
    scenario) seeds+=(tests/scenarios) length=1536 ;;
    c_abi) length=1280 ;;
    c_monitors | guests | snapshot) length=512 ;;
    esac
    tar -xf fuzz/corpus/seeds.tar.gz -C "$work" "$1"
    with_options run "$1" "$work/$1" "${seeds[@]}" -- -max_total_time="$seconds" -timeout=20 \
        -max_len=$length -len_control=0 -entropic=0 >"$log" 2>&1 || fail "$1; any failing input is in fuzz/artifacts/$1"$'\n'"$(tail -n 60 "$log")"
    awk -v name="$1" '/^Done [0-9]+ runs/ { inputs = $2; time = $5 } /^Made [0-9]+ calls/ { calls = $2 }
        $2 == "INITED" { seeded = $4 } $2 == "DONE" { reached = $4 }
        END { if (!calls) exit 1; printf "ok: %s: %d inputs and %d calls a second; %d edges at first, and %d at last\n",
            name, inputs / time, calls / time, seeded, reached }' "$log"
}

mapfile -t targets < <(cargo fuzz list)
for target in "${targets[@]}"; do
    quietly with_options build "$target"
done
status=0
for ((next = 0; next < ${#targets[@]}; next += 2)); do
    running=()
    for target in "${targets[@]:next:2}"; do
        fuzz "$target" &
        running+=($!)
    done
    for job in "${running[@]}"; do
        wait "$job" || status=1
    done
done
exit $status
