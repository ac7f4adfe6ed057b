# shellcheck shell=bash disable=SC2154 # .ci/boards.sh sets the variables.
# However a project gives its processor's flags, vidarb follows them, and the image runs on that core.
need clang lld llvm meson ninja-build

project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cp "$firmware"/project/* "$project"
mkdir "$project/subprojects"
ln -s "$PWD" "$project/vidarb"
ln -s "$PWD" "$project/subprojects/vidarb"
cargo run -q --locked --bin firmware-table tests/fixtures/version-1.snapshot tests/scenarios/two-monitors.scn \
    >"$project/table.h"

# Usage: start_project CORE
start_project() {
    choose_core "$1"
    rm -rf "$project/build"
    sources="$PWD/$firmware/scenarios.c;$PWD/$firmware/board/runtime.c;$PWD/$firmware/board/$board.c"
    link_options="-nostdlib;-T$PWD/$firmware/board/board.ld"
    link_options+=";-Wl,--fatal-warnings,--gc-sections,--defsym=flash=$flash,--defsym=ram=$ram"
}

# Usage: runs DESCRIPTION IMAGE
runs() {
    cp "$2" "$work/project"
    quietly boot project
    passed "$core: $1"
}

# Usage: follows DESCRIPTION CORE BEFORE AFTER [CMAKE_OPTION...]. BEFORE and AFTER go round add_subdirectory.
# It borrows the Cargo folder of the core's own library, or of $built_for's, so no Rust is compiled.
follows() {
    start_project "$2"
    mkdir -p "$project/build/vidarb"
    ln -s "$out/firmware/${built_for:-$core}/build/cargo" "$project/build/vidarb/cargo"
    build "$project" "$project/build" -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_COMPILER="$tools-gcc" -DCMAKE_C_FLAGS=-ffreestanding -DSOURCES="$sources" \
        -DLINK_OPTIONS="$link_options" -DBEFORE="$3" -DAFTER="$4" "${@:5}"
    runs "$1" "$(find "$project/build" -type f \( -name firmware -o -name firmware.elf \))"
}

m4="-DCMAKE_C_FLAGS=-mcpu=cortex-m4 -mthumb -ffreestanding"
m33="-DCMAKE_C_FLAGS=-mcpu=cortex-m33 -mthumb -ffreestanding"
# shellcheck disable=SC2016 # It is for CMake.
interface='add_library(cpu INTERFACE)
    target_compile_options(cpu INTERFACE "$<$<COMPILE_LANGUAGE:C>:SHELL:-mcpu=cortex-m0 -mthumb>")'

follows "a folder for a chip's second core" cortex-m0 'add_compile_options(-mcpu=cortex-m0plus)' '' "$m4"
follows "an interface target, linked afterwards" cortex-m0 "$interface" \
    'target_link_libraries(vidarb PRIVATE cpu)
    target_link_libraries(firmware PRIVATE cpu)' "$m4"
follows "an interface target for the whole folder, unsealed" cortex-m0 "$interface
    link_libraries(cpu)" '' "$m4" -DVIDARB_SEAL=OFF -DCMAKE_EXE_LINKER_FLAGS=-Wl,-z,noexecstack
follows "a build type's flags, with Ninja Multi-Config" cortex-m0 '' '' "$m4" -G 'Ninja Multi-Config' \
    -DCMAKE_CONFIGURATION_TYPES=Release -DCMAKE_C_FLAGS_RELEASE=-mcpu=cortex-m0
follows "a float ABI set in the project" cortex-m33 'add_definitions(-mfloat-abi=hard)' '' "$m33"
built_for=cortex-m0 follows "a smaller core's target, by name" cortex-m4 '' '' "$m4" \
    -DVIDARB_RUST_TARGET=thumbv6m-none-eabi
follows "clang and LLD" cortex-m4 '' '' "$m4" -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET=arm-none-eabi \
    -DCMAKE_LINKER=ld.lld
is_sealed llvm-nm "$project/build/vidarb/libvidarb.a"
follows "32 bits by add_compile_options, and Generic-ELF" rv32imc \
    'add_compile_options(-march=rv32imc -mabi=ilp32)
    add_link_options(-march=rv32imc -mabi=ilp32)' '' -DCMAKE_SYSTEM_NAME=Generic-ELF -DVIDARB_INSTALL=ON
if find "$project/build" -name 'libvidarb.so*' | grep .; then fail "bare metal has no shared libraries"; fi

start_project cortex-m0
cat >"$project/cross.ini" <<END
[binaries]
c = '$tools-gcc'
ar = '$tools-ar'
[built-in options]
c_args = ['-mthumb', '-ffreestanding']
[properties]
sources = '$sources'
link_options = '$link_options'
[host_machine]
system = 'none'
cpu_family = 'arm'
cpu = 'cortex-m0plus'
endian = 'little'
END
quietly meson setup "$project/build" "$project" --cross-file "$project/cross.ini"
mkdir -p "$project/build/subprojects/vidarb/vidarb.o.p"
ln -s "$work/build/cargo" "$project/build/subprojects/vidarb/vidarb.o.p/cargo"
quietly meson compile -C "$project/build"
runs "Meson's global arguments, with link-time optimisation" "$project/build/firmware"
