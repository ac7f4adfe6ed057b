# shellcheck shell=bash
# The d3d9.dll layer, under real Direct3D 9 programs on Wine with two monitors.
. .ci/wine.sh
need x11-apps
for machine in x86_64 i686; do
    build_layer $machine
    is_sealed $machine-w64-mingw32-nm "$work/$machine/vidarb/libvidarb.a"
    exports=$($machine-w64-mingw32-objdump -p "$work/$machine/d3d9.dll")
    grep -q '] Direct3DCreate9$' <<<"$exports"
    echo "The $machine layer is $work/$machine/d3d9.dll"
done
build_program tests/d3d9/rules.c
build_program tests/d3d9/processes.c
cargo build -q --locked -p vidarb-replay
start_wine

# Usage: traced PROGRAM STORY. It must pass, and so must a replay of its trace.
traced() {
    rm -f "$work/$2.scn"
    VIDARB_TRACE=$work/$2.scn play with "$@"
    grep -q '^create .* => OK' "$work/$2.scn"
    target/debug/vidarb-replay --quiet "$work/$2.scn"
}

traced rules specification
if play without rules specification 2>"$work/errors"; then fail "Wine passes without the layer"; fi
grep 'TEST(preview) gave 0x00000000, not D3DERR_DEVICELOST' "$work/errors"
passed "E1 to E7 hold with the layer, and not without"

xlogo -geometry 100x100+1900+600 2>/dev/null &
eventually "the other program is up" xdotool search --onlyvisible --name xlogo
: >"$work/said"
traced rules focus >"$work/said" &
game=$!
eventually "the game is full-screen" grep -q full-screen "$work/said"
xdotool search --name xlogo windowactivate
eventually "the game is lost" grep -q lost "$work/said"
xdotool search --name '^game$' windowactivate
wait $game
passed "a real focus change gives lost, not-reset and a good Reset on both monitors"

traced processes killed
traced processes killed-with-the-lock
grep -q '^# process [0-9]* has ended' "$work/killed-with-the-lock.scn"
passed "a second process is shut out, and freed when the first is killed, even holding the lock"

traced rules leak
for held in "texture 123x45" "surface 64x64" "state block" "additional swap chain"; do
    grep -m1 "^# still held: $held at " "$work/leak.scn"
done
passed "what blocks a Reset is named in the trace, which replays"

play with rules frame >"$work/frame-with"
play without rules frame | cmp - "$work/frame-with"
[ "$(sort -u "$work/frame-with" | wc -l)" -gt 1000 ] || fail "the frame is blank"
passed "a frame, COM identity and reference counts are the same with and without the layer"

traced rules ex
traced rules reentry
traced rules mode-change
passed "9Ex, window messages that re-enter, and mode changes from inside and outside"

if play with rules state-block 2>"$work/errors"; then fail "a state block did not block Reset"; fi
grep -q 'gave 0x8876086C' "$work/errors"
VIDARB_QUIRKS=typo,Lenient-Reset play with rules state-block 2>"$work/errors"
grep 'ignores: typo' "$work/errors"
play with processes full 2>"$work/errors"
[ "$(grep -c 'the arbiter is full' "$work/errors")" = 1 ] || fail "a full arbiter should say so once"
play with processes unavailable 2>"$work/errors"
grep 'the arbiter is unavailable' "$work/errors"
passed "quirks switch, and a full or unavailable arbiter passes calls through"
