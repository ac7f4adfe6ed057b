# shellcheck shell=bash disable=SC2154 # .ci/boards.sh sets the variables.
# However a project gives its processor's flags, vidarb follows them, and the image runs on that core.
need clang lld llvm meson ninja-build

project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cp "$firmware"/project/* "$project"
mkdir "$project/subprojects"
ln -s "$PWD" "$project/vidarb"
ln -s "$PWD" "$project/subprojects/vidarb"
scenario_table tests/scenarios/two-monitors.scn
cp "$work/table.h" "$project"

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
follows() {
    start_project "$2"
    share_cargo "$project/build/vidarb"
    build "$project" "$project/build" -DCMAKE_SYSTEM_NAME=Generic -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
        -DCMAKE_C_COMPILER="$tools-gcc" -DCMAKE_C_FLAGS=-ffreestanding -DSOURCES="$sources" \
        -DLINK_OPTIONS="$link_options" -DBEFORE="$3" -DAFTER="$4" "${@:5}"
    runs "$1" "$(find "$project/build" -type f \( -name firmware -o -name firmware.elf \))"
}

m4="-DCMAKE_C_FLAGS=-mcpu=cortex-m4 -mthumb -ffreestanding"
# With these the library is one that the kit has too.
aligned="-DCMAKE_C_FLAGS=-mno-unaligned-access -ffreestanding"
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
follows "a float ABI set in the project" cortex-m33-hard 'add_definitions(-mfloat-abi=hard)' '' "$aligned -mcpu=cortex-m33"
follows "the hard-float ABI with no FPU" cortex-m55-nofp '' '' "$aligned -mcpu=cortex-m55+nofp -mfloat-abi=hard"
follows "hooks in a library that comes first, and no header's help" cortex-m0 'set(VIDARB_LOCK ON)' \
    "add_library(hooks STATIC vidarb/$firmware/hooks/cortex-m.c)
    target_link_libraries(hooks PRIVATE vidarb::vidarb)
    set_target_properties(firmware PROPERTIES LINK_LIBRARIES hooks)
    target_include_directories(firmware PRIVATE $kit/unlocked/include)" "$m4 -mcpu=cortex-m0"
follows "a smaller core's target, by name" cortex-m4 '' '' "$m4" \
    -DVIDARB_RUST_TARGET=thumbv6m-none-eabi
follows "clang and LLD" cortex-m4 '' '' "$m4" -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET=arm-none-eabi \
    -DCMAKE_LINKER=ld.lld
is_sealed llvm-nm "$project/build/vidarb/libvidarb.a"
follows "32 bits by add_compile_options, and Generic-ELF" rv32imc \
    'add_compile_options(-march=rv32imc -mabi=ilp32)
    add_link_options(-march=rv32imc -mabi=ilp32)' '' -DCMAKE_SYSTEM_NAME=Generic-ELF -DVIDARB_INSTALL=ON
if find "$project/build" -name 'libvidarb.so*' | grep .; then fail "bare metal has no shared libraries"; fi

# ESP-IDF 5.1 reads a component as a script, as far as idf_component_register, and then in earnest.
cat >"$project/first-pass.cmake" <<END
macro(idf_component_register)
    return()
endmacro()
set(COMPONENT_DIR "$PWD")
include("$PWD/CMakeLists.txt")
END
quietly cmake -P "$project/first-pass.cmake"
follows "a component of ESP-IDF" rv32imc "set(COMPONENT_DIR $project/vidarb)
    macro(idf_component_register)
        set(COMPONENT_LIB component)
        add_library(component INTERFACE)
    endmacro()" "set_target_properties(firmware PROPERTIES LINK_LIBRARIES component)
    target_sources(firmware PRIVATE vidarb/$firmware/hooks/riscv.c)" "-DCMAKE_C_FLAGS=-march=rv32imc -mabi=ilp32 -ffreestanding" \
    -DCONFIG_VIDARB_{MAX_ADAPTERS=4,MAX_OBJECTS=4,MAX_DEVICES=8,LOCK=y}
[[ $("$tools-nm" "$project/build/vidarb/libvidarb.a") = *vidarb_hook_lock* ]] || fail "Kconfig's lock was not followed"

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
share_cargo "$project/build/subprojects/vidarb/vidarb.o.p"
quietly meson compile -C "$project/build"
runs "Meson's global arguments, with link-time optimisation" "$project/build/firmware"

start_project cortex-m0
share_cargo "$project/vidarb-build"
mkdir "$project/vendor"
printf '*cpp:\n+ -DPART=int\n' >"$project/board.specs"
echo 'typedef PART part;' >"$project/vendor/part.h"
making=(make -C "$project" -j4 LINK_OPTIONS="${link_options//;/ }" VIDARB_LOCK=ON)
quietly "${making[@]}"
runs "a vendor's Makefile, with the hooks in a library" "$project/build/firmware.elf"
is_sealed "$tools-nm" "$project/vidarb-build/libvidarb.a" 'vidarb_hook_(un)?lock'
said=$("${making[@]}" 2>&1)$(USER=another HOME=/nowhere "${making[@]}")
[[ $said != *-gcc* && $said != *warning* && $said = *"keeping the library"* ]] || fail "make had nothing to do: $said"
[[ $("${making[@]}" VIDARB_LOCK=OFF) = *"-o build/firmware.elf"* ]] || fail "make should relink for a new library"
for wrong in VIDARB_LOCK=maybe VIDARB_MAX_DEVICES=65; do
    if said=$("${making[@]}" $wrong 2>&1) || [[ $said != *"${wrong%=*} must be"* ]]; then fail "$wrong: $said"; fi
done
passed "make relinks only for a new library, needs no Rust as another user, and refuses wrong options"

mkdir "$project/src"
echo 'pub static SCREENS: vidarb::Shared<4, 4, 8, u8> = vidarb::Shared::new();' >"$project/src/lib.rs"
quietly cargo check --manifest-path "$project/Cargo.toml"
passed "the manual's lines for Cargo"
