# shellcheck shell=bash
# The DOSBox and PCem glue under a real x86 guest, and the C++ owners under save states.
. .ci/common.sh
need nasm libx86emu-dev
host_archive
work=$out/emulator
rm -rf "$work"
mkdir -p "$work/released"
flags=("${warnings[@]}" -Iinclude -Iemulator-glue/pc)
archive=$out/host/libvidarb.a

# Release 1.2.0's wiring and tests must pass with today's glue. They are the tests of the short forms.
# Its stand-in for PCem lacks the guest's memory, which the real emulators have.
git archive edc44cc include tests/c tests/emulator | tar -xC "$work/released"
released=$work/released/tests
echo 'unsigned char *ram = (unsigned char[1024]){0};' >"$released/emulator/pcem/ram.c"

# Usage: run COMPILER SOURCE [FLAG...]
run() {
    "$1" "${@:3}" "${flags[@]}" "$2" "$archive" -o "$work/program"
    "$work/program"
}
run c++ tests/c/owners.cpp -std=c++11
grep -q "another's thing" <(VIDARB_SEED=1 run c++ tests/c/owners.cpp -I"$work/released/include") ||
    fail "the owners' test misses the fault in 1.2.0's header"
run c++ "$released/c/wrapper.cpp" -std=c++11
run cc "$released/emulator/short_forms.c" -std=c99
passed "the C++ owners, and 1.2.0's programs for vidarb.hpp and vidarb_pc.h"

sed -n 's/^#define \(VIDARB_[A-Z0-9_]* \)/%define \1/p' include/vidarb_registers.h >"$work/registers.inc"
nasm -Werror -f bin -I "$work" tests/emulator/guest.asm -o "$work/guest.com"
printf '#include <vidarb_driver.h>\n' | cc -std=c89 -m16 -ffreestanding -nostdinc "${flags[@]}" -fsyntax-only -x c -

# Usage: host NAME GLUE "HEADER..." COMPILER [FLAG...]. Only those headers of the host exist.
host() {
    local header source program story stand_in=$tests/$2 folder=$work/$1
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
    for story in voodoo paused robbed; do
        "$folder/run_guest" "$work/guest.com" $story | diff -u "$tests/$story.txt" -
    done
    passed "$1: every case, every reboot, and the DOS guest's stories"
}

# Usage: use_tests FOLDER
use_tests() {
    tests=$1
    for source in machine example_guest cases reboots run_guest; do
        cc -std=c99 "${flags[@]}" -c "$tests/$source.c" -o "$work/$source.o"
    done
}
use_tests tests/emulator
host dosbox dosbox "inout.h pic.h" c++ -std=c++98
host staging dosbox "inout.h pic.h" c++ -std=c++20 -Wconversion -DSTAND_IN_STAGING
host staging-head dosbox "hardware/port.h hardware/pic.h" c++ -std=c++20 -DSTAND_IN_STAGING
host pcem pcem "io.h pic.h" cc -std=c11
host 86box pcem "86box/io.h 86box/pic.h" cc -std=c11
use_tests "$released/emulator"
host dosbox-wired-for-1.2 dosbox "inout.h pic.h" c++ -std=c++98
host pcem-wired-for-1.2 pcem "io.h pic.h" cc -std=c11
