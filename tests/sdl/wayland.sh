# shellcheck shell=bash
# A headless Wayland compositor with two monitors, in which tests/sdl/wayland.c runs.

sway_says() {
    swaymsg -t "$1" | jq -e "$2"
}

find_sway() {
    SWAYSOCK=$(compgen -G "$XDG_RUNTIME_DIR/sway-ipc.*") && sway_says get_outputs 'length == 2'
}

# Usage: in_compositor COMMAND... The compositor has no keyboard until `plug_keyboard`.
in_compositor() (
    local user=()
    need sway wtype jq libegl-mesa0 libgl1-mesa-dri
    XDG_RUNTIME_DIR=$(mktemp -d)
    trap 'jobs -p | xargs -r kill 2>/dev/null; wait; rm -rf "$XDG_RUNTIME_DIR"' EXIT
    unset DISPLAY DBUS_SESSION_BUS_ADDRESS
    export XDG_RUNTIME_DIR SWAYSOCK WAYLAND_DISPLAY=wayland-1 SDL_VIDEODRIVER=wayland SDL_VIDEO_WAYLAND_ALLOW_LIBDECOR=0
    printf '%s\n' 'xwayland disable' 'swaybg_command -' 'default_border none' \
        'output HEADLESS-1 mode 640x480 pos 0 0' 'output HEADLESS-2 mode 640x480 pos 640 0' >"$XDG_RUNTIME_DIR/config"
    # sway refuses to run as root.
    if [ "$(id -u)" = 0 ]; then
        chown -R nobody "$XDG_RUNTIME_DIR"
        user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
    fi
    "${user[@]}" env -u WAYLAND_DISPLAY -u SWAYSOCK HOME="$XDG_RUNTIME_DIR" WLR_BACKENDS=headless WLR_HEADLESS_OUTPUTS=2 \
        WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 sway -c "$XDG_RUNTIME_DIR/config" >"$XDG_RUNTIME_DIR/log" 2>&1 &
    eventually "the compositor has two monitors" find_sway
    "$@"
)

# wtype's virtual keyboard is there while it sleeps.
plug_keyboard() {
    wtype -s 600000 a &
    export KEYBOARD_PROCESS=$!
    eventually "the compositor has a keyboard" sway_says get_inputs 'any(.type == "keyboard")'
}

# Usage: wayland_stories PROGRAM STORY...
wayland_stories() {
    local story
    for story in "${@:2}"; do
        eventually "the last story's windows are gone" sway_says get_tree '[.. | .app_id? // empty] == []'
        swaymsg -q focus output HEADLESS-1
        # SDL3 comes with a newer libwayland than Mesa's, which warns of how Mesa shuts down.
        timeout --verbose 600 "$1" "$story" 2>&1 | sed '/still attached/d' || fail "the story $story"
    done
}

# Usage: drive_wayland PROGRAM OLDER_PROGRAM... The older ones have released copies of the glue.
drive_wayland() {
    local program
    for program in "$@"; do wayland_stories "$program" no-keyboard; done
    passed "with no keyboard, a game keeps its monitor, also through a suspension"
    plug_keyboard
    wayland_stories "$1" launcher shown-again
    for program in "$@"; do wayland_stories "$program" slow-start; done
    passed "a game that is slow to present appears, also after a launcher or after hiding its window"
    wayland_stories "$1" second-monitor sent-to-second first-monitor-from-second editor-keeps-focus
    passed "a game fills the monitor that it asked for, though the focus is on the other"
    wayland_stories "$1" switch-while-loading two-monitors
    for program in "$@"; do wayland_stories "$program" switch-away; done
    passed "a real change of focus sends a game to the background, and it comes back"
    wayland_stories "$1" keyboard-unplugged
    passed "unplugging the keyboard does not take the monitor from a game for good"
}

# Usage: drive_example PROGRAM
drive_example() {
    local example
    timeout --verbose 600 "$1" 1 &
    example=$!
    eventually "the example fills the second monitor" \
        sway_says get_tree 'any(.. | objects; .name == "example" and .fullscreen_mode == 1 and .rect.x == 640)'
    swaymsg -q '[title=^example$] kill'
    wait $example
    passed "the manual's example fills a monitor, and quits when its window is closed"
}
