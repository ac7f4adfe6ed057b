# shellcheck shell=bash disable=SC2154 # .ci/wine.sh and stories.sh set the variables.
# The drill's verdicts: on a broken game for each way of failing, and on its mended twin.

verdicts=$work/verdicts patience=1

# Usage: patiently CASE. A broken game uses up the drill's waits, so they are short at first.
patiently() {
    (trap 'kill "${games[@]}" 2>/dev/null || true' EXIT && "$1") &
    wait $! && return
    echo "A wait may have run out on a busy machine, so $1 runs again with waits five times as long."
    patience=5 "$1"
}

# Usage: begin_case NAME. Games run in $stage, with their messages in $errors and a trace in $trace.
begin_case() {
    stage=$work/$machine/stage trace=$work/$machine/$1.scn games=()
    rm -rf "$stage" "$trace"
    mkdir "$stage"
    : >"$errors"
}

# Usage: start_game NAME TRAIT... The game runs as NAME.exe, so that its verdict can be told apart.
start_game() {
    local folder=$work/$machine/with
    [ "$1" = game ] || ln -f "$folder/game-dwarf4.exe" "$folder/$1.exe"
    # Wine's rendering thread spins while it waits, which many games at once cannot afford.
    (cd "$stage" && VIDARB_TRACE=$trace WINE_D3D_CONFIG=csmt=0 exec wine "$folder/$1.exe" "${@:2}" >"$1.said" 2>>"$errors") &
    games+=($!)
    within_limit sh -c "until grep -qs running '$stage/$1.said'; do sleep 0.1; done"
}

# Some have hung, and some have ended.
stop_games() {
    kill "${games[@]}" 2>/dev/null || true
    wait "${games[@]}" 2>/dev/null || true
    games=()
    target/debug/vidarb-replay --quiet "$trace"
}

# Usage: screens EXIT_STATUS ARGUMENT... What it prints is left in $verdicts.
screens() {
    local status=0
    (cd "$stage" && VIDARB_TRACE=$trace within_limit wine "$work/$machine/with/vidarb-screens.exe" "${@:2}") \
        >"$verdicts" 2>&1 || status=$?
    sed -i 's/\r$//' "$verdicts"
    [ $status = "$1" ] || fail "vidarb-screens ${*:2} gave $status:"$'\n'"$(cat "$verdicts" "$errors")"
}

# Usage: drill_game EXIT_STATUS TRAIT... The drill starts the game and ends it.
drill_game() {
    begin_case started
    screens "$1" drill 60 -- "$work/$machine/with/game-dwarf4.exe" "${@:2}"
}

# Usage: verdict_is NAME PATTERN
verdict_is() {
    grep -qE -- "^device-[0-9a-f]+ of $1.exe \(process [0-9]+\): $2" "$verdicts" ||
        fail "$1.exe should have the verdict '$2':"$'\n'"$(cat "$verdicts")"
}

# Usage: line_of MARK. The line of game.c that has that comment.
line_of() {
    grep -nF "/* $1 */" tests/d3d9/game.c | cut -d: -f1
}

# Usage: colours_in PICTURE. Such as "0,0,0 255,128,0".
colours_in() {
    pngtopnm "$1" | ppmhist -noheader | awk '{ print $1 "," $2 "," $3 }' | sort | xargs
}

# Windowed games, which cannot disturb each other. Each row has a design, the bug that breaks it, and
# the verdict on that.
twins() {
    local leak lock='FAIL after a lock screen:'
    leak="still held: render target 512x512, made at [^ ]+ \(in make_shadow_map, .*game.c:$(line_of Leaks.)\)"
    local blank='its picture had content, and has stayed blank'
    cat <<ROWS
|leak|$lock needs a reset: $leak
|no-reset|$lock needs a reset: it has not called Reset
|crash|$lock its program crashed with status 0xC0000005
quits-on-error|leak|$lock its program exited with status 3; its last Reset failed: $leak
quits-on-error|too-early|$lock its program exited with status 3; .*Reset fails .* the screen is locked
quits-on-error remakes|too-early|$lock its program exited with status 3; .*CreateDevice .* the screen is locked
loads|stops|$lock it can draw, but has stopped presenting
|resets|$lock it keeps calling Reset
query|spins|$lock needs a reset: it has not called Reset; its window does not read its messages
score bad-draw|no-buffer|$lock DrawPrimitive at .*game.c:$(line_of Fails.)\) keeps failing with D3DERR_INVALIDCALL
score|no-states|$lock $blank
moves fades multisampled|no-states|$lock $blank
covers-all 16-bit|no-states|$lock $blank
offscreen|no-states|$lock $blank.*it works without presenting
side|no-chain|$lock it has stopped presenting to one of its windows
side-only|dark-chain|$lock $blank
remakes two-devices|no-states|$lock $blank
remakes old-device-lives|no-device|$lock needs a reset
quits-on-error remakes|no-device|$lock it was released, and its program has no working device
ex on-second|no-reset|FAIL after an unplug and a plug of monitor 1: removed for good
ROWS
}

# Usage: drill_twins EXIT_STATUS SECONDS [OPTION]. Each line of its input has the traits of a game.
drill_twins() {
    local traits
    begin_case twins
    while read -ra traits; do
        start_game twin$((${#games[@]} + 1)) waits "${traits[@]}" </dev/null
    done
    touch "$stage/drilling"
    screens "$1" drill $(($2 * patience)) "${@:3}"
    stop_games
}

broken_twins() {
    local verdict row=0
    drill_twins 1 8 < <(twins | awk -F'|' '{ print $1, "bug-" $2 }')
    while IFS='|' read -r _ _ verdict; do
        verdict_is twin$((++row)) "$verdict"
    done < <(twins)
    [ "$(grep -c ': PASS' "$verdicts")" = 1 ] || fail "only the sound one of two devices should pass"
    passed "$row broken games fail, each for its own reason"
}

mended_twins() {
    local row
    row=$(($(twins | cut -d'|' -f1 | sort -u | wc -l) + 1))
    drill_twins 0 12 < <(twins | cut -d'|' -f1 | sort -u && echo plain)
    # One of them has two devices.
    [ "$(grep -c ': PASS' "$verdicts")" = $((row + 1)) ] || fail "not all have passed:"$'\n'"$(cat "$verdicts")"
    [ "$(grep -c 'PASS, .*it works without presenting' "$verdicts")" = 1 ] || fail "one does not present"
    verdict_is twin$row 'PASS, though its picture was blank before the drill too'
    [ "$(grep -cE '^(suspend|mode-change|unplug)' "$trace")" = 5 ] || fail "a loss is missing from the drill"
    lacks "$verdicts" Alt-Tab
    passed "their mended twins pass"
}

alt_tab() {
    local bug
    drill_game 0 fullscreen rests
    sed -n '/^Drill: an Alt-Tab/,$p' "$verdicts" | tr '\n' ' ' | grep -q ' deactivated.* activated.*: PASS' ||
        fail "the game should hear of Alt-Tab and of the return:"$'\n'"$(cat "$verdicts")"
    has "$trace" '^deactivate '
    passed "$machine: a full-screen game passes, Alt-Tab included"
    [ "$machine" = x86_64 ] || return 0

    for bug in "rests bug-stays-paused" bug-no-messages; do
        drill_twins 1 4 <<<"fullscreen $bug"
        verdict_is twin1 'FAIL after an Alt-Tab and a return'
    done
    drill_game 0 ex fullscreen
    has "$verdicts" '^Drill: an Alt-Tab'
    passed "games that only Alt-Tab breaks fail, and a full-screen 9Ex one passes"
}

a_still_scene() {
    drill_twins 1 8 --still < <(printf '%s\n' score "score bug-no-score" moves resets)
    verdict_is twin1 PASS
    verdict_is twin2 'FAIL after a lock screen: .*: 16 of its 4096 pixels \(0.391%\) differ; device-181-after'
    [ "$(colours_in "$stage/device-181-after-lock-difference.png")" = "0,0,0 255,0,255 63,32,0" ] || fail "the differences are wrong"
    verdict_is twin3 'NOT DRILLED, .*stands still .* did not'
    verdict_is twin4 'NOT DRILLED, as it keeps calling Reset before any loss'
    passed "a still scene must come back exactly, and one that moves is not blamed"
}

# Usage: advice_is PATTERN ARGUMENT...
advice_is() {
    screens 2 drill $((2 * patience)) "${@:2}"
    has "$verdicts" "^vidarb-screens: .*$1"
}

no_device() {
    local game=$work/$machine/with/game.exe
    begin_case no-device
    sed 's/d3d9\.dll/gone.dll/' "$game" >"$stage/needy.exe"
    advice_is 'there is no such program' -- no-such-game.exe
    advice_is 'cannot be written' --pictures "$verdicts/under-a-file" -- no-such-game.exe
    advice_is 'could not start, because a DLL' -- needy.exe
    advice_is 'ended before' -- cmd /c exit 3
    advice_is 'is running, but was not seen to load' -- notepad
    WINEDLLOVERRIDES=d3d9=b advice_is 'runs without the layer' -- "$game"
    advice_is 'has the layer, but no device yet' -- "$game" never-starts
    passed "$machine: a game that makes no device gets the advice that fits it"
}

a_late_start() {
    begin_case late
    screens 0 drill -- "$work/$machine/with/game.exe" starts-late
    passed "by default, a game has longer to start than to recover"
}

# The manual's two blocks: one as root, and one in the game's folder, with no X server or Wine prefix.
the_recipe() {
    local block
    begin_case recipe
    cp "$work/$machine"/with/{game.exe,d3d9.dll,vidarb-screens.exe} "$stage"
    for block in 1 2; do
        sed -n '/^## .* in CI$/,$p' docs/d3d9.md | awk -v RS='```' -v FS='^sh' "NR == 2 * $block { print \$2 }" >"$stage/$block.sh"
    done
    if [ "$(id -u)" = 0 ] || [ -n "${VIDARB_CI_SUDO:-}" ]; then
        (flock 9 && quietly as_root sh -e "$stage/1.sh") 9>"$out/packages.lock"
    else
        need xvfb xauth
        echo "The manual's lines that install packages take root, and were not run."
    fi
    (cd "$stage" && within_limit env -i PATH="$PATH" HOME="$desktop" sh -e 2.sh) >"$verdicts" 2>&1 || fail "$(cat "$verdicts")"
    verdict_is game PASS
    passed "the manual's lines for CI give a verdict"
}

not_drilled() {
    begin_case idle
    start_game twin1 rests
    start_game twin2 rests never-draws
    eventually "the first game is in the background" grep -q deactivated "$stage/twin1.said"
    screens 2 drill 2
    stop_games
    verdict_is twin1 'NOT DRILLED, .*its window is not in front'
    verdict_is twin2 'NOT DRILLED, as it was not seen working steadily within 2 s; if it was still loading'
    lacks "$trace" '^(suspend|mode-change|unplug)'

    drill_game 2 bug-crash-early
    has "$verdicts" '^The game crashed with status 0xC0000005'
    lacks "$verdicts" 'PASS|FAIL'
    play with verdicts
    passed "a game that is not seen working meets no loss, and where the drill cannot tell it says so"
}

started_by_the_drill() {
    drill_game 0 launcher
    verdict_is game-dwarf4 PASS
    drill_game 0 probes ignores-close 'two  words' '"quoted"' -- ''
    [ "$(grep -c '^device-' "$verdicts")" = 1 ] || fail "the probe should have no verdict"
    [ "$(grep -cxF -e 'trait <two  words>' -e 'trait <"quoted">' -e 'trait <-->' -e 'trait <>' "$verdicts")" = 4 ] ||
        fail "the game's arguments have changed:"$'\n'"$(cat "$verdicts")"
    screens 2 status
    passed "the drill starts a game, sees past its launcher or its probe device, and ends it"
}

# game.exe has DWARF 5, in which Wine's dbghelp finds no lines.
a_leak_and_a_blank_picture() {
    local lookup
    begin_case leak
    start_game game bug-leak
    start_game twin bug-no-states
    start_game twin2 score bug-no-buffer
    screens 1 drill $((3 * patience)) --pictures "$stage/new/pictures"
    # For the_page. A twin that outlives the game by a moment would add the game's end to the trace.
    cp "$trace" "$work/$machine/stuck.scn"
    stop_games
    verdict_is game 'FAIL after a lock screen: needs a reset: still held: render target 512x512'
    [ "$(grep -c 'still held' "$errors")" = 1 ] || fail "the leak should be named once"
    [ "$(grep -c '^reset device-180' "$trace")" = 1 ] || fail "trying again each frame should not fill the trace"
    read -ra lookup < <(grep -o 'addr2line -e game.exe 0x[0-9a-f]*' "$verdicts")
    (cd "$work/$machine/with" && "${lookup[@]}") | grep -E "game.c:$(line_of Leaks.)\b" ||
        fail "the verdict leads to another line"
    verdict_is twin2 "FAIL after a lock screen: DrawPrimitive .*in draw_scene, .*game.c:$(line_of Fails.)\)"
    verdict_is twin 'FAIL after a lock screen: its picture had content'
    [ "$(colours_in "$stage/new/pictures/device-181-before.png")" = "0,0,0 255,128,0" ] || fail "the picture before is wrong"
    [ "$(colours_in "$stage/new/pictures/device-181-after-lock.png")" = 0,0,0 ] || fail "the picture after is wrong"
    passed "$machine: a leak's verdict leads to its line, and a blank picture is saved with the one before"
}

the_drill() {
    local layer=emulator-glue/d3d9
    need netpbm
    "$machine-w64-mingw32-gcc" -O0 -gdwarf-4 "${warnings[@]}" tests/d3d9/game.c -ld3d9 \
        -o "$work/$machine/with/game-dwarf4.exe"
    patiently a_leak_and_a_blank_picture
    patiently alt_tab
    [ "$machine" = x86_64 ] || the_recipe
    patiently no_device
    [ "$machine" = x86_64 ] || return 0
    build_program tests/d3d9/verdicts.c $layer/tool/{verdict,content}.c -I$layer/{tool,shared} -Iinclude
    patiently broken_twins
    patiently mended_twins
    patiently a_still_scene
    patiently a_late_start
    not_drilled
    started_by_the_drill
}
