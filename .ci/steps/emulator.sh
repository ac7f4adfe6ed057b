# shellcheck shell=bash
# The DOSBox and PCem adapters under a real x86 guest, and the SDL2 demo on two real monitors.
. .ci/desktop.sh
need nasm libx86emu-dev libsdl2-dev pkg-config
host_archive
work=$out/emulator
mkdir -p "$work"
flags=("${warnings[@]}" -Iinclude -Iemulator-glue/pc)
archive=$out/host/libvidarb.a

sed -n 's/^#define \(VIDARB_[A-Z0-9_]* \)/%define \1/p' include/vidarb_registers.h >"$work/registers.inc"
nasm -Werror -f bin -I "$work" tests/emulator/guest.asm -o "$work/guest.com"
cc "${flags[@]}" -c tests/emulator/machine.c -o "$work/machine.o"
c++ -std=c++98 "${flags[@]}" -Itests/emulator/dosbox -Iemulator-glue/dosbox "$work/machine.o" \
    emulator-glue/dosbox/vidarb_dosbox.cpp tests/emulator/dosbox/host.cpp "$archive" -lx86emu -o "$work/dosbox"
cc -std=c11 "${flags[@]}" -iquote tests/emulator/pcem -Iemulator-glue/pcem "$work/machine.o" -pthread \
    emulator-glue/pcem/vidarb_pcem.c tests/emulator/pcem/host.c "$archive" -lx86emu -o "$work/pcem"
for host in dosbox pcem; do
    for story in exit reboot voodoo; do
        "$work/$host" "$work/guest.com" $story | diff -u tests/emulator/$story.txt -
        passed "$host: the $story story"
    done
done
cat tests/emulator/exit.txt

read -ra sdl <<<"$(pkg-config --cflags --libs sdl2)"
cc -std=c99 "${flags[@]}" -Iemulator-glue/sdl2 tests/emulator/sdl2_events.c emulator-glue/sdl2/vidarb_sdl2.c \
    "$archive" "${sdl[@]}" -Wl,--wrap=SDL_SetWindowFullscreen -o "$work/sdl2_events"
SDL_VIDEODRIVER=dummy "$work/sdl2_events"
passed "SDL refusing full-screen, resetting a renderer and suspending"

build emulator-glue/sdl2 "$work/demo" "-DCMAKE_C_FLAGS=${warnings[*]}"
start_desktop
. tests/emulator/drive-demo.sh
drive_demo "$work/demo/vidarb-demo"
