# shellcheck shell=bash disable=SC2154 # .ci/wine.sh and stories.sh set the variables.
# Finding out why a device is lost: the layer's messages, vidarb-screens, and the replay tool's page.

. tests/d3d9/drill.sh

messages() {
    traced rules specification
    has "$errors" '^vidarb: Reset fails with D3DERR_DEVICELOST because another Direct3D object, of rules.exe \(process [0-9]+\), is full-screen.*; wait until'
    has "$errors" '^vidarb: CreateDevice on monitor 1 fails .* because another device, of rules.exe .* went full-screen on monitor 1'
    [ -z "$(sort "$errors" | uniq -d)" ] || fail "something was said twice"
    traced rules warnings
    has "$errors" 'warning: Reset was called on another thread'
    has "$errors" 'warning: TestCooperativeLevel was called on another thread'
    has "$errors" 'warning: .* is a child window'
    [ "$(grep -c warning "$errors")" = 3 ] || fail "each warning should come once"
    VIDARB_QUIET=1 traced rules warnings
    lacks "$errors" vidarb
    has "$trace" '^# device-180: warning: Reset'
    WINEDEBUG=-all,warn+debugstr play with rules warnings 2>"$errors"
    has "$errors" 'OutputDebugStringA "vidarb: warning: '
    passed "$machine: refusals and warnings are said once, also to the debugger, unless silenced"
}

status_has() {
    screens 0 status
    grep -E -- "$1" "$verdicts"
}

by_hand() {
    begin_case by-hand
    screens 2 status
    screens 2 drill 1
    start_game game fullscreen
    screens 0
    has "$verdicts" '^game.exe \(process [0-9]+\) owns exclusive mode'
    has "$verdicts" '^monitor 0, .*DISPLAY1: device-180 of game.exe'
    screens 0 lock
    status_has 'lost \(suspended\): the screen is locked'
    screens 2 drill
    screens 0 unlock
    eventually "the game has recovered" status_has 'full-screen on monitor 0: can draw'
    screens 0 unplug 0
    status_has 'lost \(removed\)'
    screens 0 plug 0
    eventually "the game has recovered" status_has 'can draw'
    screens 0 mode-change 0
    has "$trace" '^mode-change 0'
    for mistake in "unplug 2" "unplug" "plug -1" "drill 0" "drill 1 2" "drill game.exe" "drill --" \
        "drill --pictures" "lock 1" "unplg 0"; do
        # shellcheck disable=SC2086 # They are separate words.
        screens 2 $mistake
        lacks "$verdicts" Drill
    done

    wine "$work/$machine/with/vidarb-screens.exe" drill >/dev/null &
    eventually "the drill has locked the screen" grep -q '^# drill: a lock screen' "$trace"
    kill -KILL $!
    wait $! 2>/dev/null || true
    eventually "the game is let in again" grep -q '^# the drill has ended before' "$trace"
    eventually "the game has recovered" status_has 'can draw'
    stop_games
    passed "each loss by hand, mistakes on the command line, and a drill that is killed"
}

# Usage: render SCENARIO [#LINE]. Leaves in $work/drawn what Chromium made of its page, less the scripts.
render() {
    local options=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
        --disable-component-update --disable-sync --user-data-dir="$desktop/chromium")
    [ "$(id -u)" != 0 ] || options+=(--no-sandbox)
    target/debug/vidarb-replay --quiet --html "$work/page.html" "$1"
    within_limit chromium "${options[@]}" --dump-dom "file://$work/page.html${2:-}" >"$work/drawn" 2>"$errors" || fail "$(cat "$errors")"
    sed -i '/^<script/,$d' "$work/drawn"
}

the_page() {
    render "$work/$machine/stuck.scn"
    has "$work/drawn" '<div class="stuck">.*device-180 of game.exe .*render target 512x512, made at game.exe\+0x'
    has "$work/drawn" '<th[^>]*>monitor 1</th><th[^>]*>device-180 of game.exe'
    has "$work/drawn" 'suspend =&gt; OK.*class="lane lost changed"><b[^>]*>lost</b>the system is suspended'

    printf '%s\n' 'object </script><h2>a' 'create <img/src=x> </script><h2>a windowed' '# <!--<script><h2>' suspend >"$work/markup.scn"
    render "$work/markup.scn"
    has "$work/drawn" '&lt;img/src=x&gt; has not drawn'
    lacks "$work/drawn" '<h2|<img'

    awk 'BEGIN { print "object a\ncreate b a windowed"; for (i = 0; i < 500; i++) print "mode-change 0\nreset b windowed" }' >"$work/long.scn"
    render "$work/long.scn" '#777'
    has "$work/drawn" 'Sheet 4 of 5'
    has "$work/drawn" '<tr class="chosen"><td class="line">777</td>'
    passed "the page names the leak, shows names as text, and finds a line in a long trace"
}
