# shellcheck shell=bash
# A real X server with two monitors and a window manager, for as long as the calling shell lives.

. .ci/common.sh

start_desktop() {
    need xserver-xorg-core xserver-xorg-video-dummy openbox x11-xserver-utils x11-utils xdotool
    desktop=$(mktemp -d)
    trap stop_desktop EXIT
    Xorg -config "$PWD/.ci/xorg.conf" -logfile "$desktop/log" -noreset -nolisten tcp \
        -displayfd 3 3>"$desktop/number" >"$desktop/output" 2>&1 &
    eventually "the X server is up" test -s "$desktop/number"
    DISPLAY=:$(cat "$desktop/number")
    export DISPLAY
    xrandr --addmode DUMMY1 1024x768
    arrange_monitors
    # Until something probes the outputs, clients see only the first.
    xrandr >/dev/null
    openbox >/dev/null 2>&1 &
    eventually "the window manager is up" xdotool get_desktop
}

arrange_monitors() {
    xrandr --output DUMMY0 --mode 1024x768 --primary --output DUMMY1 --mode 1024x768 --right-of DUMMY0
}

stop_desktop() {
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    rm -rf "$desktop"
}

# Usage: find_window SEARCH_ARGUMENT... Prints what `xdotool search` finds. That command dies if any
# window at all closes while it searches, so this tries again.
find_window() {
    local deadline=$((SECONDS + 30))
    until xdotool search "$@" 2>/dev/null; do
        [ $SECONDS -lt $deadline ] || fail "no window matches $*"
        sleep 0.1
    done
}
