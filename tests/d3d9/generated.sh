# shellcheck shell=bash disable=SC2154 # .ci/wine.sh and stories.sh set the variables.
# Runs the programs that tests/d3d9/generator makes.

build_generator() {
    build_program tests/d3d9/generator/{generated,children,devices,references,desktop}.c
}

# Usage: fail_at OUTPUT LINE WHY. Shows the seed that printed that line, and its calls up to there.
fail_at() {
    local calls
    calls=$(head -n "$2" "$1" | tr -d '\r' | awk '/^seed / { calls = "" } { calls = calls $0 "\n" } END { printf "%s", calls }')
    fail "$calls"$'\n'"$(cat "$errors")"$'\n'"$machine, ${calls%%$'\n'*}: $3"
}

# Usage: run_to_the_end with|without MODE FIRST_SEED COUNT. Leaves the calls in $work/calls-with or -without.
run_to_the_end() {
    local calls=$work/calls-$1
    # Wine's exit status can be 0 after a crash.
    if ! play "$1" generated "${@:2}" >"$calls" 2>"$errors" || ! grep -q '^end' "$calls"; then
        fail_at "$calls" "$(grep -c '' "$calls")" "the program stopped there, $1 the layer"
    fi
}

# Usage: generate MODE FIRST_SEED COUNT. Runs those with the layer.
generate() {
    trace=$work/$machine/generated.scn
    VIDARB_TRACE=$trace run_to_the_end with "$@"
    target/debug/vidarb-replay --quiet "$trace"
    # They release everything in the end, and the layer must see each device and object go.
    [ "$(grep -cE '^(object |create .* => OK)' "$trace")" = "$(grep -c '^destroy ' "$trace")" ] ||
        fail "$machine: in seeds $2 and on, the end of a device or an object was not seen"
}

# Usage: same_with_and_without FIRST_SEED COUNT
same_with_and_without() {
    local line
    run_to_the_end without same "$@"
    generate same "$@"
    line=$(cmp "$work/calls-with" "$work/calls-without" | grep -oE '[0-9]+$') || true
    [ -z "$line" ] || fail_at "$work/calls-with" "$line" "without the layer, that is $(sed -n "${line}p" "$work/calls-without")"
    lacks "$errors" vidarb
}

# Usage: leaks_block_exactly FIRST_SEED COUNT
leaks_block_exactly() {
    generate leaks "$@"
    has "$errors" 'still held'
    # Wine refuses many such Resets too, which must not hide a leak that the layer has missed.
    lacks "$trace" 'in the Direct3D underneath'
}

# Usage: share_the_desktop FIRST_SEED COUNT. Their two processes race with each other and with the window
# manager, and Wine can then leave a mode behind. So a failure is shown, and counts if it comes again.
share_the_desktop() {
    trace=$work/$machine/desktop.scn
    if ! (VIDARB_TRACE=$trace run_to_the_end with desktop "$@") 2>"$work/first-failure"; then
        sed 's/^FAILED: /At the first of two tries: /' "$work/first-failure"
        wineserver --kill || true
        wineserver --wait
        arrange_monitors
        wineserver --persistent
        VIDARB_TRACE=$trace run_to_the_end with desktop "$@"
    fi
    target/debug/vidarb-replay --quiet "$trace"
}

generated_programs() {
    local began=$SECONDS seed=${VIDARB_SEED:-1}
    echo "The first seed is $seed. To repeat this run, set VIDARB_SEED to that."
    same_with_and_without "$seed" 20
    leaks_block_exactly $((seed + 20)) 20
    share_the_desktop $((seed + 40)) 4
    passed "$machine: 44 generated programs, in $((SECONDS - began)) s"
}
