# shellcheck shell=bash
# Drives the SDL demo from outside, and asks the X server what became of its windows.

window() {
    find_window --onlyvisible --name "^$1"
}

# Usage: is WINDOW STATE PLACE. PLACE is a monitor that it fills, or "windowed".
is() {
    local id geometry fullscreen=no
    id=$(window "$1") || return 1
    [ "$(xdotool getwindowname "$id" | sed 's/ \[.*//')" = "$1: $2" ] || return 1
    geometry=$(xwininfo -id "$id" | awk '/Absolute|Width|Height/ { printf "%s ", $NF }')
    if xprop -id "$id" _NET_WM_STATE | grep -q FULLSCREEN; then fullscreen=yes; fi
    case $3 in
    windowed) [[ $fullscreen = no && $geometry = *" 640 300 " ]] ;;
    *) [[ $fullscreen = yes && $geometry = "$(($3 * 1024)) 0 1024 768 " ]] ;;
    esac
}

expect() {
    eventually "$1 is '$2' ($3)" is "$@"
}

# Usage: await WINDOW WORD. Waits until the demo puts the word in the window's title.
await() {
    eventually "the title of $1 says $2" xdotool search --name "^$1: .*\\[$2"
}

focus() {
    xdotool windowactivate "$(window "$1")"
    await "$1" focus
}

# With a texture leaked, the game cannot recover from a loss.
leak() {
    xdotool key l
    await "Game, left" leaking
}

game_is_fullscreen() {
    expect "Game, left" "drawing, full-screen" 0
    expect "Game, right" "drawing, full-screen" 1
    expect Editor "lost: other-object other-window adapter-taken" windowed
}

game_is() {
    expect "Game, left" "$1" windowed
    expect "Game, right" "$1" windowed
}

# Usage: start_demo COMMAND...
start_demo() {
    "$@" &
    demo=$!
    game_is drawing
    expect Editor drawing windowed
    focus "Game, left"
    xdotool key f
    game_is_fullscreen
    passed "the game fills both monitors, and the editor is lost"
}

quit_demo() {
    xdotool key q
    wait "$demo"
}

# The window manager has the keyboard for as long as Tab is down, so it cannot miss Alt's release.
alt_tab() {
    xdotool keydown alt keydown Tab keyup alt keyup Tab
}

# The window manager goes back and forth between the last two windows to have the focus.
drive_alt_tab() {
    leak
    focus Editor
    game_is "lost: background"
    alt_tab
    game_is "needs a reset: reset blocked by something held"
    alt_tab
    game_is "lost: background"
    expect Editor drawing windowed
    alt_tab
    game_is "needs a reset: reset blocked by something held"
    xdotool key l
    game_is_fullscreen
    passed "Alt-Tab goes round the lost cycle"
}

drive_story() {
    leak
    focus Editor
    game_is "lost: background"
    expect Editor drawing windowed
    passed "switching to the editor takes the game off both monitors"

    focus "Game, left"
    game_is "needs a reset: reset blocked by something held"
    xdotool key l
    game_is_fullscreen
    passed "the game comes back once it frees its texture"

    # The dummy driver never disconnects an output, but clients are told that a non-desktop one has.
    xrandr --output DUMMY0 --set non-desktop 1
    expect "Game, left" "lost: removed" windowed
    expect "Game, right" "drawing, full-screen" 1
    passed "unplugging the first monitor does not shift the second's ordinal"

    xrandr --output DUMMY0 --set non-desktop 0
    game_is_fullscreen
    passed "plugged in again, it is adapter 0 though SDL now lists it last"

    xrandr --output DUMMY1 --set non-desktop 1
    expect "Game, right" "lost: removed" windowed
    expect "Game, left" "drawing, full-screen" 0
    expect Editor "lost: removed" windowed
    passed "unplugging the second monitor leaves the game on the first"
    xrandr --output DUMMY1 --set non-desktop 0
    game_is_fullscreen
}
