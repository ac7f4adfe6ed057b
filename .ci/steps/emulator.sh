# shellcheck shell=bash
# The DOSBox and PCem glue under a real x86 guest.
. .ci/common.sh
need nasm libx86emu-dev
host_archive
work=$out/emulator
mkdir -p "$work"
flags=("${warnings[@]}" -Iinclude -Iemulator-glue/pc)
archive=$out/host/libvidarb.a

sed -n 's/^#define \(VIDARB_[A-Z0-9_]* \)/%define \1/p' include/vidarb_registers.h >"$work/registers.inc"
nasm -Werror -f bin -I "$work" tests/emulator/guest.asm -o "$work/guest.com"
for source in machine example_guest cases reboots run_guest; do
    cc -std=c99 "${flags[@]}" -c tests/emulator/$source.c -o "$work/$source.o"
done
printf '#include <vidarb_driver.h>\n' | cc -std=c89 -m16 -ffreestanding -nostdinc "${flags[@]}" -fsyntax-only -x c -
cc -std=c99 "${flags[@]}" tests/emulator/short_forms.c "$archive" -o "$work/short_forms"
"$work/short_forms"
passed "vidarb_pc.h's short forms"

# Usage: host NAME GLUE "HEADER..." COMPILER [FLAG...]. Only those headers of the host exist.
host() {
    local header source program story stand_in=tests/emulator/$2 folder=$work/$1
    rm -rf "$folder"
    for header in $3; do
        install -D -m 644 "$stand_in/devices.h" "$folder/include/$header"
    done
    for source in emulator-glue/"$2"/*.c* "$stand_in"/*.c*; do
        "${@:4}" "${flags[@]}" -I"$folder/include" -I"$stand_in" -Iemulator-glue/"$2" -c "$source" \
            -o "$folder/${source##*/}.o"
    done
    for program in cases reboots run_guest; do
        "$4" "$work"/{machine,example_guest,$program}.o "$folder"/*.o "$archive" -lx86emu -pthread -o "$folder/$program"
    done
    quietly "$folder/cases" tests/fixtures
    quietly "$folder/reboots"
    # With less than the page asks for, the stand-in must go wrong as the emulator does.
    diff -u "$stand_in/incomplete.txt" <("$folder/reboots" incomplete)
    for story in exit reboot voodoo paused robbed; do
        "$folder/run_guest" "$work/guest.com" $story | diff -u tests/emulator/$story.txt -
    done
    passed "$1: every case, every reboot, and the DOS guest's stories"
}
host dosbox dosbox "inout.h pic.h" c++ -std=c++98
host staging dosbox "inout.h pic.h" c++ -std=c++20 -Wconversion -DSTAND_IN_STAGING
host staging-head dosbox "hardware/port.h hardware/pic.h" c++ -std=c++20 -DSTAND_IN_STAGING
host pcem pcem "io.h pic.h" cc -std=c11
host 86box pcem "86box/io.h 86box/pic.h" cc -std=c11
