# shellcheck shell=bash
# The d3d9.dll layer and Wine, for the steps that need them.

. .ci/desktop.sh
work=$out/d3d9

# Usage: build_layer x86_64|i686
build_layer() {
    need gcc-mingw-w64-x86-64 gcc-mingw-w64-i686
    need_cross_rust
    build emulator-glue/d3d9 "$work/$1" --toolchain "$PWD/emulator-glue/d3d9/$1.cmake" \
        "-DCMAKE_C_FLAGS=${warnings[*]}"
}

# Usage: build_program SOURCE. Puts it in a folder with the layer, and in one without.
build_program() {
    local name
    name=$(basename "$1" .c).exe
    mkdir -p "$work"/{with,without}
    x86_64-w64-mingw32-gcc -O2 "${warnings[@]}" "$1" -ld3d9 -o "$work/without/$name"
    cp "$work/without/$name" "$work/x86_64/d3d9.dll" "$work/with"
}

start_wine() {
    need wine wine64 libgl1 libgl1-mesa-dri
    start_desktop
    export WINEPREFIX=$desktop/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree=;mshtml=;d3d9=n,b"
    trap 'wineserver -k || true; stop_desktop' EXIT
    mkdir "$WINEPREFIX"
    wineserver --persistent
    timeout 300 wine wineboot --init >"$desktop/wineboot" 2>&1
}

# Usage: play with|without PROGRAM [STORY]
play() {
    timeout 120 wine "$work/$1/$2.exe" "${@:3}"
}
