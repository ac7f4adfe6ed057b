# shellcheck shell=bash disable=SC2154 # .ci/wine.sh and stories.sh set the variables.
# Runs the programs that tests/d3d9/generator makes.

build_generator() {
    build_program tests/d3d9/generator/{generated,children,devices,references}.c
}

# Usage: fail_at OUTPUT LINE WHY. Shows the seed that printed that line, and its calls up to there.
fail_at() {
    local calls
    calls=$(head -n "$2" "$1" | tr -d '\r' | tac | sed '/^seed /q' | tac)
    fail "$calls"$'\n'"$(cat "$errors")"$'\n'"$machine, ${calls%%$'\n'*}: $3"
}

# Usage: generate MODE FIRST_SEED COUNT. Runs those with the layer, into $work/calls-with.
generate() {
    trace=$work/$machine/generated.scn
    VIDARB_TRACE=$trace play with generated "$@" >"$work/calls-with" 2>"$errors" ||
        fail_at "$work/calls-with" 9999999 "the program failed there"
    target/debug/vidarb-replay --quiet "$trace"
    # They release everything in the end, and the layer must see each device and object go.
    [ "$(grep -cE '^(object |create .* => OK)' "$trace")" = "$(grep -c '^destroy ' "$trace")" ] ||
        fail "$machine: in seeds $2 and on, the end of a device or an object was not seen"
}

# Usage: same_with_and_without FIRST_SEED COUNT
same_with_and_without() {
    local line
    play without generated same "$@" >"$work/calls-without" 2>"$errors" ||
        fail_at "$work/calls-without" 9999999 "the program failed there without the layer"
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
