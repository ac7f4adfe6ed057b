# shellcheck shell=bash
# Wine for 64-bit and 32-bit programs, and the d3d9.dll layer, for the steps that need them.

. .ci/desktop.sh
work=$out/d3d9
# Which programs the functions below build and run: x86_64 or i686.
machine=x86_64

need_mingw() {
    need gcc-mingw-w64-x86-64 gcc-mingw-w64-i686
    need_cross_rust
}

build_layer() {
    need_mingw
    build emulator-glue/d3d9 "$work/$machine/build" "-DCMAKE_C_FLAGS=${warnings[*]}" \
        -DCMAKE_TOOLCHAIN_FILE="$PWD/emulator-glue/d3d9/$machine.cmake"
    mkdir -p "$work/$machine"/{with,without}
    cp "$work/$machine"/build/{d3d9.dll,vidarb-screens.exe} "$work/$machine/with"
}

# Usage: build_program SOURCE [SOURCE_OR_FLAG...]. Puts it in a folder with the layer, and in one without.
build_program() {
    local program
    program=$work/$machine/without/$(basename "$1" .c).exe
    "$machine-w64-mingw32-gcc" -O2 -g "${warnings[@]}" "$@" -ld3d9 -ldxguid -luuid -o "$program"
    cp "$program" "$work/$machine/with"
}

start_wine() {
    need_i386
    need wine wine64 libgl1 libgl1-mesa-dri \
        {wine32,libgl1,libgl1-mesa-dri,libxrandr2,libxrender1,libxinerama1,libxi6,libxcursor1,libxcomposite1,libxfixes3}:i386
    start_desktop
    export WINEPREFIX=$desktop/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree=;mshtml=;winedbg.exe=d;d3d9=n,b"
    trap 'wineserver -k || true; stop_desktop' EXIT
    mkdir "$WINEPREFIX"
    wineserver --persistent
    timeout 600 wine wineboot --init >"$desktop/wineboot" 2>&1 || fail "Wine did not start within ten minutes"
}

# Usage: within_limit COMMAND... Stops it once it has gone three minutes without adding to its
# standard output. So a long program that sends its progress to a file may take as long as it needs.
within_limit() {
    local size last=0 since=$SECONDS
    "$@" &
    until timeout 5 tail --pid=$! --sleep-interval=0.05 --follow /dev/null; do
        size=$(stat -Lc %s /proc/$!/fd/1 2>/dev/null) || true
        [ "$size" = "$last" ] || last=$size since=$SECONDS
        ((SECONDS - since < 180)) && continue
        echo "The limit ran out: no progress for 180 seconds from $*" >&2
        kill -KILL $!
    done
    wait $!
}

# Usage: play with|without PROGRAM [STORY]
play() {
    within_limit wine "$work/$machine/$1/$2.exe" "${@:3}"
}
