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
# Prints the best of five runs in microseconds, and its peak memory in KiB.
replay() {
    local start
    for _ in 1 2 3 4 5; do
        start=${EPOCHREALTIME/./}
        /usr/bin/time -f %M -o "$bench/memory" target/release/vidarb-replay "$bench/$1.scn" >/dev/null
        echo "$((${EPOCHREALTIME/./} - start)) $(cat "$bench/memory")"
    done | sort -n | sed -n 1p
}
echo "$(replay 100000) $(replay 1000000)" | awk '{
    printf "Replay: a million lines take %.2f s and %d KiB; %.1f times as long as a tenth, in %d KiB\n",
        $3 / 1e6, $4, $3 / $1, $2 }'

build_layer x86_64
build_program tests/bench/d3d9.c
start_wine
echo "$(play with d3d9 | tail -n 1) $(play without d3d9 | tail -n 1)" | tr -d '\r' | awk '{
    printf "TestCooperativeLevel: %.1f ns through the layer, %.1f times the %.1f ns of Wine alone\n", $1, $1 / $2, $2 }'
# Only the main thread, from one line of output to the next. Each line is a write and its wrapping.
strace -o "$bench/calls" -s 20 wine "$work/with/d3d9.exe" >/dev/null
calls=$(awk '/"loop ends/ { print n; exit } begun { n++ } /"loop begins/ { begun = 1; n = 0 }' "$bench/calls")
[[ $calls =~ ^[0-9]$ ]] || fail "a million calls of TestCooperativeLevel made '$calls' system calls"
echo "System calls around a million of those: $calls"

choose_core cortex-m0
measure_core | tee "$work/figures"
within_budget "$work/figures"
