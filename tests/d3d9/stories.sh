# shellcheck shell=bash disable=SC2154 # .ci/wine.sh sets the variables.
# The test programs' stories, and what the script around each must do and see.

errors=$work/errors

# Usage: traced PROGRAM STORY. It must pass, and so must a replay of its trace, which is left in $trace.
traced() {
    trace=$work/$machine/$2.scn
    rm -f "$trace"
    VIDARB_TRACE=$trace play with "$@" 2>"$errors" || fail "$machine $*"$'\n'"$(cat "$errors" "$trace")"
    grep -q '^create .* => OK' "$trace" || fail "$machine $*: the layer saw no device"
    target/debug/vidarb-replay --quiet "$trace"
}

# Usage: has FILE PATTERN
has() {
    grep -qE -- "$2" "$1" || fail "$1 lacks '$2':"$'\n'"$(head -n 40 "$1")"
}

# Usage: lacks FILE PATTERN
lacks() {
    if grep -E -- "$2" "$1"; then fail "$1 has '$2'"; fi
}

the_rules() {
    local game said=$work/said
    traced rules specification
    if play without rules specification 2>"$errors"; then fail "Wine passes without the layer"; fi
    has "$errors" 'TEST\(preview\) gave 0x00000000, not 0x88760868'
    passed "$machine: E1 to E7 hold with the layer, and not without"

    : >"$said"
    traced rules focus >"$said" &
    game=$!
    eventually "the game is full-screen" grep -q full-screen "$said"
    xdotool windowactivate "$(find_window --limit 1 --name xlogo)"
    eventually "the game is lost" grep -q lost "$said"
    eventually "the game is minimised" sh -c "xprop -name game WM_STATE | grep Iconic"
    xdotool windowactivate "$(find_window --limit 1 --name '^game$')"
    wait $game
    passed "$machine: a real focus change gives lost, not-reset and a good Reset on both monitors"

    play with rules frame >"$work/frame-with"
    play without rules frame | cmp - "$work/frame-with"
    [ "$(sort -u "$work/frame-with" | wc -l)" -gt 1000 ] || fail "the frame is blank"
    passed "$machine: a frame is as without the layer"

    traced rules ex
    traced rules ex-resumes
    traced rules mode-change
    passed "$machine: 9Ex, and mode changes from inside and outside"

    traced rules multihead
    [ "$(grep -c heads "$trace")" = 1 ] || fail "the group should be declared once"
    has "$trace" '^create .* multihead => OK'
    passed "$machine: multihead"
}

other_processes() {
    traced processes killed
    has "$trace" '^# processes.exe .* has ended'
    passed "$machine: a second process is shut out, and freed when the first is killed, even holding the lock"
    traced processes killed-in-a-call
    has "$trace" '^object object-141'
    passed "$machine: the trace replays though a process was killed in the middle of a call"

    traced processes stalled
    has "$errors" 'has held its lock'
    has "$trace" '^destroy object-'
    passed "$machine: a process that could not have the lock catches up"

    traced windows player
    passed "$machine: a player whose focus window declines the foreground keeps its screen"
}

# Every process waits while one has the lock, so taking it must cost no more in a crowd.
a_crowd() {
    local few many trace=$work/x86_64/crowd.scn
    need strace
    VIDARB_TRACE=$trace WINE_D3D_CONFIG=csmt=0 quietly within_limit strace -o "$work/crowd-calls" \
        /usr/lib/wine/wine64 "$work/x86_64/with/processes.exe" crowd
    read -r few many < <(awk '/^write\(.*"mark/ { at[++marks] = NR }
        END { print at[2] - at[1], at[4] - at[3] }' "$work/crowd-calls")
    ((few > 100 && many > 100 && many < few * 11 / 10)) ||
        fail "100 Resets made $few system calls beside one process, and $many beside twelve"
    [ "$(grep -c 'has ended' "$trace")" = 12 ] || fail "the end of some process was not seen"
    target/debug/vidarb-replay --quiet "$trace"
    passed "twelve other processes make the lock no dearer than one, and each one's end is seen"
}

# Usage: blamed_lines PROGRAM. The source lines that the layer's messages lead to.
blamed_lines() {
    grep -oP "addr2line -e $1.exe \K0x[0-9a-f]+" "$errors" | addr2line -e "$work/$machine/with/$1.exe" |
        grep -oP '\.[ch]:\K[0-9]+' | sort -n
}

lifetimes() {
    traced lifetimes orphan
    VIDARB_D3D9=other/d3d9.dll traced lifetimes orphan
    traced lifetimes kept-underneath
    passed "$machine: a device ends when the real one does, whoever has the last reference"
    traced lifetimes untidy-exit >"$work/said"
    has "$work/said" 'cleaned up'
    passed "$machine: a thread that is ended with one of the layer's locks keeps nobody waiting"
}

things_underneath() {
    local story
    for story in overlay-in-the-table overlay-in-the-code no-overlay forced-mode upgraded on-12; do
        traced underneath $story
    done
    VIDARB_D3D9=other/d3d9.dll traced underneath on-12
    WINEDLLOVERRIDES="$WINEDLLOVERRIDES;d3d8=n" traced underneath direct3d-8
    passed "$machine: overlays and mods underneath, Direct3DCreate9On12, and a d3d8.dll above"
    traced underneath cutscene
    [ "$(grep -c '^object' "$trace")" = 1 ] || fail "the system's object should pass through"
    passed "$machine: the system's video presenter works while the game is full-screen"
}

real_programs() {
    local story
    traced leaks leak
    has "$trace" '^# .*still held: state block.* at leaks.exe\+0x'
    has "$trace" '^# .*still held: additional swap chain.* at leaks.exe\+0x'
    traced leaks d3dx
    has "$errors" 'texture 32x16, made at leaks.exe\+0x'
    traced leaks threads
    passed "$machine: the program's leaks block a Reset, and D3DX's do not"

    traced leaks blame
    [ "$(blamed_lines leaks)" = "$(grep -n 'Blamed\.' tests/d3d9/leaks.c | cut -d: -f1)" ] ||
        fail "the wrong lines are blamed:"$'\n'"$(blamed_lines leaks && cat "$errors")"
    [ "$(grep -c 'cannot tell' "$errors")" = 1 ] || fail "the layer should be unsure of just one leak"
    traced leaks lost-calls
    passed "$machine: a leak is blamed on the reference that is outstanding, and a lost device cannot be read"

    for story in copies-tables hooks-first-above hooks-first-below undoes-a-patch; do
        traced hookers $story
    done
    passed "$machine: other hookers"

    for story in no-focus-window window-remade monitors; do
        traced windows $story
    done
    traced windows switched-off >"$work/said"
    has "$work/said" '^monitor 1, .*: unplugged or switched off'
    has "$work/said" '^monitor 1, .*: free'
    passed "$machine: a focus window that is missing or destroyed, a mode that cannot be read, and a monitor switched off"

    play with hookers ordinals
    VIDARB_D3D9=other/d3d9.dll traced rules specification
    VIDARB_D3D9=$work/$machine/with/other/d3d9.dll traced processes ungrouped
    lacks "$trace" heads
    VIDARB_D3D9=d3d9.dll traced underneath no-overlay
    has "$errors" 'VIDARB_D3D9 is ignored'
    passed "$machine: Windows' ordinals, and a runtime like DXVK underneath"
}

passing_through() {
    if VIDARB_QUIRKS=typo,Lenient-Reset play with underneath no-overlay 2>"$errors"; then fail "the quirk did nothing"; fi
    has "$errors" 'Reset.* gave 0x00000000'
    has "$errors" 'ignores: typo'
    play with processes full 2>"$errors"
    [ "$(grep -c 'the arbiter is full' "$errors")" = 1 ] || fail "a full arbiter should say so once"
    play with processes unavailable 2>"$errors"
    has "$errors" 'the arbiter is unavailable'
    passed "$machine: quirks switch, and a full or unavailable arbiter passes calls through"
}
