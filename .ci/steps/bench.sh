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

build_layer
build_program tests/bench/d3d9.c
start_wine
# Wine's rendering thread would add system calls of its own, and noise far above the layer's cost.
export WINE_D3D_CONFIG=csmt=0
# Whether glibc gives the software renderer's memory back after each frame depends on what the
# process happens to have freed before. A frame takes four times as long when it does.
export MALLOC_TRIM_THRESHOLD_=$((1 << 30)) MALLOC_MMAP_THRESHOLD_=$((1 << 25))
play with d3d9 times | tr -d '\r'
play with d3d9 looks | tr -d '\r'
strace -o "$bench/calls" \
    /usr/lib/wine/wine64 "$work/$machine/with/d3d9.exe" marks >/dev/null
awk -F'"' '/^write\(.*"mark: / { between = NR - last; last = NR; name = substr($2, 7); sub(/\\n/, "", name)
        if (++marks == 2) nothing = between
        if (marks > 2 && between != nothing) { print name " made " between - nothing " system calls"; made = 1 } }
    END { exit made || marks < 10 }' "$bench/calls" || fail "the layer's frequent calls should make no system call"
passed "between looks at the monitors, a windowed device makes no system call"

choose_core cortex-m0
measure_core | tee "$work/figures"
within_budget "$work/figures"
