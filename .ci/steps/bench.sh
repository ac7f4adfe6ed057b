# shellcheck shell=bash
# Instruction counts and firmware sizes against their budgets, and times as ratios.
. .ci/boards.sh
. .ci/wine.sh
need valgrind strace time
host_archive
bench=$out/bench
archive=$out/host/libvidarb.a
mkdir -p "$bench"

for program in count time; do
    # Binding now keeps the dynamic linker out of the first call's count.
    cc -O2 "${warnings[@]}" -Iinclude tests/bench/{$program,plain}.c "$archive" -Wl,-z,now -o "$bench/$program"
done
mapfile -t entries < <(nm -g --defined-only "$archive" | awk 'NF == 3 { print "--toggle-collect=" $3 }')
valgrind --quiet --tool=callgrind --collect-atstart=no --combine-dumps=yes "${entries[@]}" \
    --toggle-collect='plain_*' --callgrind-out-file="$bench/counts" "$bench/count"
awk -f tests/bench/report.awk tests/bench/budgets.txt "$bench/counts" || fail "a count is outside its budget"
"$bench/time"

cargo build --quiet --locked --release -p vidarb-replay
for lines in 100000 1000000; do
    awk -v lines=$lines 'NF && !/^#/ { round[n++] = $0 }
        END { for (i = 0; i < lines; i++) print round[i % n] }' tests/bench/round.scn >"$bench/$lines.scn"
done
# Usage: replay LINES TIMES. Prints the microseconds for all, and the peak memory in KiB.
replay() {
    local start=${EPOCHREALTIME/./}
    for _ in $(seq "$2"); do
        /usr/bin/time -f %M -o "$bench/memory" target/release/vidarb-replay "$bench/$1.scn" >/dev/null
    done
    echo "$((${EPOCHREALTIME/./} - start)) $(cat "$bench/memory")"
}
# Ten short runs against one long one, in turn, so that both meet the same noise.
for _ in 1 2 3 4 5; do echo "$(replay 100000 10) $(replay 1000000 1)"; done | awk '
    { short += $1; long += $3; small = $2; large = $4 }
    END { printf "Replay: a million lines take %.2f s in %d KiB, %.1f times as long as a tenth of them in %d KiB\n",
        long / NR / 1e6, large, 10 * long / short, small }'

build_layer x86_64
build_program tests/bench/d3d9.c
start_wine
echo "$(play with d3d9 | tail -n 1) $(play without d3d9 | tail -n 1)" | tr -d '\r' | awk '{
    printf "TestCooperativeLevel: %.1f ns through the layer, %.1f times the %.1f ns of Wine alone\n", $1, $1 / $2, $2 }'
strace -o "$bench/calls" wine "$work/with/d3d9.exe" >/dev/null
calls=$(awk '/"mark\\n"/ { at[++marks] = NR } END { if (marks == 3) print at[3] - 2 * at[2] + at[1] }' "$bench/calls")
[ "$calls" = 0 ] || fail "a million calls of TestCooperativeLevel made '$calls' system calls"
passed "a million of those make no system call"

choose_core cortex-m0
measure_core | tee "$work/figures"
within_budget "$work/figures"
