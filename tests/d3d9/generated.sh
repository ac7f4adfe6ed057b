# shellcheck shell=bash disable=SC2154 # .ci/wine.sh and stories.sh set the variables.
# Runs the programs that tests/d3d9/generator makes.

build_generator() {
    build_program tests/d3d9/generator/{generated,children,devices,references}.c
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

generated_programs() {
    local began=$SECONDS
    same_with_and_without 1 20
    leaks_block_exactly 21 20
    passed "$machine: 40 generated programs, in $((SECONDS - began)) s"
}
