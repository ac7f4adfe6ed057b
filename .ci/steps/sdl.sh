# shellcheck shell=bash
# The SDL glue and its demo: SDL2 and SDL3 on two X monitors and two Wayland monitors, and SDL2's
# Windows back end under Wine.
. .ci/wine.sh
. tests/sdl/drive-demo.sh
. tests/sdl/wayland.sh
need cmake make pkg-config libsdl2-dev python3-pip unzip
host_archive
need_mingw
work=$out/sdl
mkdir -p "$work"
flags=(-std=c99 "${warnings[@]}" -Wconversion -Iinclude -Iemulator-glue/sdl-demo)

# Debian 12 has no SDL3. Only this package's own file is shown to pkg-config, so SDL2 stays Debian's.
(need_conda sdl3=3.4.18)
sdl3=$out/conda/sdl3-3.4.18/lib
cp "$sdl3/pkgconfig/sdl3.pc" "$work"
export PKG_CONFIG_PATH=$work
start_wine

# Usage: compile VERSION GLUE_FOLDER SOURCE PROGRAM [FLAG...]
compile() {
    local sdl
    read -ra sdl <<<"$(pkg-config --cflags --libs "sdl$1")"
    if [ "$1" = 3 ]; then sdl+=(-DWITH_SDL3 "-Wl,-rpath,$sdl3"); fi
    cc "${flags[@]}" -I"$2" "$3" "$2/vidarb_sdl$1.c" "$out/host/libvidarb.a" "${sdl[@]}" -o "$4" "${@:5}"
}

# Usage: on_wayland VERSION. Programs have copies of each release's glue, which include today's headers.
on_wayland() {
    local glue programs=()
    echo "SDL $(pkg-config --modversion "sdl$1") on Wayland"
    for glue in {.,"$work"/released/*}/emulator-glue/sdl"$1"; do
        if [ -e "$glue/demo.c" ]; then
            # Release 1.0's glue predates Wayland, and shares no code with today's.
            compile "$1" "$glue" "$glue/demo.c" "$glue/demo" -lSDL2_test
        else
            programs+=("$work/wayland$1-${#programs[@]}")
            compile "$1" "$glue" tests/sdl/wayland.c "${programs[-1]}"
        fi
    done
    [ ${#programs[@]} -ge 3 ] || fail "the released glue was not found"
    in_compositor drive_wayland "${programs[@]}"
}

# Usage: on_x11 VERSION
on_x11() {
    local glue=emulator-glue/sdl$1
    # shellcheck disable=SC2031 # Wayland's setting is meant to stay in its subshell.
    local -x SDL_VIDEODRIVER=x11 SDL_RENDER_DRIVER=software SDL_FRAMEBUFFER_ACCELERATION=0
    echo "SDL $(pkg-config --modversion "sdl$1") on X11"
    compile "$1" "$glue" tests/sdl/events.c "$work/events$1" \
        -Wl,--wrap=SDL_{SetWindowFullscreen,GetKeyboardFocus,GetCurrentVideoDriver}
    SDL_VIDEODRIVER=dummy "$work/events$1"
    passed "refusing full-screen, resetting a renderer, suspending, and a focus that no user moved"

    build "$glue" "$work/demo$1" "-DCMAKE_C_FLAGS=${warnings[*]}" -DCMAKE_PREFIX_PATH="$sdl3/.."
    start_demo "$work/demo$1/vidarb-demo"
    drive_story
    quit_demo
    compile "$1" "$glue" tests/sdl/desktop.c "$work/desktop$1"
    "$work/desktop$1"
    passed "the cases that need two monitors"
}

on_windows() {
    local sdl folder=$work/windows
    mkdir -p "$folder/include"
    quietly /usr/bin/python3 -m pip download --no-deps --only-binary :all: --platform win_amd64 pysdl2-dll==2.32.10 -d "$folder"
    unzip -qjo "$folder"/*.whl '*/SDL2.dll' -d "$folder"
    # Debian's headers serve, but for their configuration.
    cp /usr/include/SDL2/*.h "$folder/include"
    printf '#define HAVE_%s_H 1\n' STDARG STDDEF STDINT STDIO STRING >"$folder/include/SDL_config.h"
    build . "$folder/vidarb" -DCMAKE_TOOLCHAIN_FILE="$PWD/emulator-glue/d3d9/x86_64.cmake"
    sdl=("${flags[@]}" -DSDL_MAIN_HANDLED -isystem "$folder/include" -Iemulator-glue/sdl2 emulator-glue/sdl2/vidarb_sdl2.c
        "$folder/vidarb/libvidarb.a" "$folder/SDL2.dll")
    echo "SDL 2.32 on Windows, under Wine"

    x86_64-w64-mingw32-gcc tests/sdl/desktop.c "${sdl[@]}" -ldbghelp -o "$folder/desktop.exe"
    timeout --verbose 600 wine "$folder/desktop.exe"
    passed "the cases that need two monitors, and unplugging the primary of two alike"
    x86_64-w64-mingw32-gcc emulator-glue/sdl-demo/demo.c tests/sdl/no_font.c "${sdl[@]}" -o "$folder/demo.exe"
    start_demo wine "$folder/demo.exe"
    drive_alt_tab
    quit_demo
}

for header in include/vidarb/sdl_*.h; do
    quietly cc -std=c99 -fsyntax-only -Werror=implicit -Iinclude -I/usr/include/SDL2 -Dsdl_host=vidarb_sdl2 \
        -include emulator-glue/sdl2/vidarb_sdl2.h -x c "$header"
done
passed "no shared header needs one that it does not include"
rm -rf "$work/released"
grep -oP '^\| [0-9.]+ \| .\K[0-9a-f]{7,}' docs/releases.md | while read -r commit; do
    git archive --prefix="released/$commit/" "$commit" 'emulator-glue/sdl[23]/*' | tar -x -C "$work"
done
on_windows
wineserver -k
on_x11 2
on_x11 3
on_wayland 2
on_wayland 3
compile 3 emulator-glue/sdl3 emulator-glue/sdl3/example.c "$work/example"
in_compositor drive_example "$work/example"
