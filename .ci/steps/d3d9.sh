# shellcheck shell=bash
# The d3d9.dll layer, under real Direct3D 9 programs of both widths on Wine with two monitors.
. .ci/wine.sh
. tests/d3d9/stories.sh
. tests/d3d9/generated.sh
need x11-apps chromium
for machine in x86_64 i686; do
    build_layer
    is_sealed $machine-w64-mingw32-nm "$work/$machine/build/vidarb/libvidarb.a"
    $machine-w64-mingw32-objdump -p "$work/$machine/build/d3d9.dll" >"$work/imports"
    has "$work/imports" GetForegroundWindow
    lacks "$work/imports" 'SetWindowLong|SetClassLong|SetWindowsHook|SetWinEventHook|CreateWindow'
    for program in rules processes hookers windows lifetimes game; do
        build_program tests/d3d9/$program.c
    done
    build_program tests/d3d9/leaks.c -ld3dx9_43
    build_program tests/d3d9/underneath.c -lole32
    build_generator
    mkdir -p "$work/$machine/with/other"
    $machine-w64-mingw32-gcc -O2 "${warnings[@]}" -shared -Wl,--kill-at tests/d3d9/like_dxvk.c \
        -o "$work/$machine/with/other/d3d9.dll"
    cp "$work/$machine"/with/other/d3d{9,8}.dll
    echo "The $machine layer is $work/$machine/build/d3d9.dll"
done
cargo build -q --locked -p vidarb-replay
start_wine
xlogo -geometry 100x100+1900+600 2>/dev/null &
find_window --onlyvisible --name xlogo >/dev/null

. tests/d3d9/debugging.sh
for machine in x86_64 i686; do
    the_rules
    other_processes
    real_programs
    lifetimes
    things_underneath
    generated_programs
    passing_through
    messages
    the_drill
done
PARTNER=$work/x86_64/with/processes.exe machine=i686 traced processes killed
PARTNER=$work/i686/with/processes.exe machine=x86_64 traced processes killed
passed "a 32-bit and a 64-bit process shut each other out"
machine=x86_64
a_crowd
by_hand
the_page
