# shellcheck shell=bash
# The DOSBox and PCem adapters under a real x86 guest.
. .ci/common.sh
need nasm libx86emu-dev
host_archive
work=$out/emulator
mkdir -p "$work"
flags=("${warnings[@]}" -Iinclude -Iemulator-glue/pc)
archive=$out/host/libvidarb.a

sed -n 's/^#define \(VIDARB_[A-Z0-9_]* \)/%define \1/p' include/vidarb_registers.h >"$work/registers.inc"
nasm -Werror -f bin -I "$work" tests/emulator/guest.asm -o "$work/guest.com"
for source in machine cases run_guest; do
    cc -std=c99 "${flags[@]}" -c tests/emulator/$source.c -o "$work/$source.o"
done
printf '#include <vidarb_driver.h>\n' | cc -std=c89 -m16 -ffreestanding -nostdinc "${flags[@]}" -fsyntax-only -x c -

# Usage: host NAME ADAPTER "HEADER..." COMPILER [FLAG...]. Only those headers of the host exist.
host() {
    local header program story stand_in=tests/emulator/$2 folder=$work/$1
    rm -rf "$folder"
    for header in $3; do
        install -D -m 644 "$stand_in/devices.h" "$folder/include/$header"
    done
    for program in cases run_guest; do
        "${@:4}" "${flags[@]}" -I"$folder/include" -I"$stand_in" -Iemulator-glue/"$2" "$work"/{machine,$program}.o \
            emulator-glue/"$2"/vidarb_"$2".c* "$stand_in"/host.c* "$archive" -lx86emu -pthread -o "$folder/$program"
    done
    quietly "$folder/cases" tests/fixtures
    for story in exit reboot voodoo paused robbed; do
        "$folder/run_guest" "$work/guest.com" $story | diff -u tests/emulator/$story.txt -
    done
    passed "$1: every case, and the DOS guest's stories"
}
host dosbox dosbox "inout.h pic.h" c++ -std=c++98
host staging dosbox "inout.h pic.h" c++ -std=c++20 -Wconversion -DSTAND_IN_STAGING
host staging-head dosbox "hardware/port.h hardware/pic.h" c++ -std=c++20 -DSTAND_IN_STAGING
host pcem pcem "io.h pic.h" cc -std=c11
host 86box pcem "86box/io.h 86box/pic.h" cc -std=c11
