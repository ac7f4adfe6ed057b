# shellcheck shell=bash disable=SC2154 # .ci/steps/package.sh sets the variables.
# Which Rust target a C compiler gets, and which builds are stopped. No library is compiled here.

mkdir -p choices/tools
ln -sf "$fixtures/empty-cargo.sh" choices/tools/cargo
ln -sf /usr/bin/rustc choices/tools/rustc

# Usage: attempt COMPILER [TARGET [OPTION...]]. Runs make.cmake as a cross build would, and sets `said`.
attempt() {
    $1 -c vidarb/ffi/build/probe.c -o choices/probe.o || fail "$1 cannot compile the probe"
    local status=0
    said=$(cmake -DPROBE=choices/probe.o -DOUTPUT=choices/rust.a -DWORK=choices -DCROSS=ON -DVIDARB_SEAL=OFF \
        -DVIDARB_CARGO=choices/tools/cargo -DVIDARB_RUST_TARGET="${2-}" "${@:3}" -P vidarb/ffi/build/make.cmake 2>&1) || status=$?
    said=$(tr -s '\n ' ' ' <<<"$said")
    return $status
}

# Usage: gets COMPILER TARGET [NAMED_TARGET]
gets() {
    attempt "$1" "${3-}" || fail "$1: $said"
    [ "$said" = "-- vidarb: building for $2 " ] || fail "$1 should quietly get $2: $said"
}

# Usage: is_stopped COMPILER TARGET REASON [OPTION...]
is_stopped() {
    if attempt "$1" "$2" "${@:4}"; then fail "$1 should be stopped: $said"; fi
    [[ $said = *$3* ]] || fail "$1 should say '$3': $said"
}

# Usage: is_advised COMPILER TARGET REASON. It is stopped, and then either its advice works, or it has said
# that no target fits. Advice that this function cannot follow is a dead end.
is_advised() {
    is_stopped "$@"
    [ ${#said} -lt 700 ] || fail "$1 should be told more briefly: $said"
    case $said in
    *"No Rust target that vidarb knows fits"*) return ;;
    *"Give vidarb your processor's flags"*) attempt "$1 -mcpu=cortex-m4" ;;
    *"Leave VIDARB_RUST_TARGET"*) attempt "$1" ;;
    *"Set VIDARB_RUST_TARGET"*) attempt "$1" "$(grep -oP 'target\) to \K[^,]+' <<<"$said")" ;;
    *"out of RUSTFLAGS"*) RUSTFLAGS='' attempt "$1" "$2" ;;
    # The stand-in's archive is empty, so it gets past the check and no further.
    *"Turn on VIDARB_SEAL"*) attempt "$1" "$2" -DVIDARB_SEAL=ON || [[ $said = *"none of its functions"* ]] ;;
    *) false ;;
    esac || fail "$1 was led to a dead end: $said"
}

# Usage: is_warned COMPILER TARGET WARNING
is_warned() {
    attempt "$1" "$2" || fail "$1: $said"
    [[ $said = *"warning: "*$3* ]] || fail "$1 should be warned: $said"
}

arm=arm-none-eabi-gcc riscv=riscv64-unknown-elf-gcc
while read -r target compiler; do
    gets "$compiler" "$target"
done <<END
thumbv6m-none-eabi $arm -mcpu=cortex-m0plus
thumbv7m-none-eabi $arm -mcpu=cortex-m3
thumbv7em-none-eabi $arm -mcpu=cortex-m4 -mfloat-abi=softfp
thumbv7em-none-eabihf $arm -mcpu=cortex-m7 -mfloat-abi=hard -mno-unaligned-access
thumbv8m.base-none-eabi $arm -mcpu=cortex-m23
thumbv8m.main-none-eabi $arm -mcpu=cortex-m33 -march=armv8-m.main+fp+dsp -mfloat-abi=softfp -mcmse
thumbv8m.main-none-eabihf $arm -mcpu=cortex-m33 -mfloat-abi=hard
thumbv8m.main-none-eabihf $arm -mcpu=cortex-m55 -mfloat-abi=hard
thumbv8m.main-none-eabihf clang --target=arm-none-eabi -mcpu=cortex-m55 -mfloat-abi=hard
thumbv8m.base-none-eabi clang --target=arm-none-eabi -mcpu=cortex-m23
armv7r-none-eabihf $arm -mcpu=cortex-r5 -mfloat-abi=hard
armv7a-none-eabi $arm -mcpu=cortex-a9
armv7a-none-eabihf $arm -mcpu=cortex-a9 -mfloat-abi=hard
armv7r-none-eabi $arm -mcpu=cortex-r4
riscv32i-unknown-none-elf $riscv -march=rv32ic -mabi=ilp32
riscv32im-unknown-none-elf $riscv -march=rv32im -mabi=ilp32
riscv32imc-unknown-none-elf $riscv -march=rv32imac_zicsr_zba_zbb -mabi=ilp32
riscv32imafc-unknown-none-elf $riscv -march=rv32imafc -mabi=ilp32f
riscv32imafc-unknown-none-elf clang --target=riscv32 -march=rv32imfc -mabi=ilp32f
riscv32e-unknown-none-elf $riscv -march=rv32ec -mabi=ilp32e
riscv32em-unknown-none-elf $riscv -march=rv32em -mabi=ilp32e
riscv32emc-unknown-none-elf $riscv -march=rv32emc -mabi=ilp32e
riscv64imac-unknown-none-elf $riscv -march=rv64imac -mabi=lp64
riscv64im-unknown-none-elf $riscv -march=rv64ima -mabi=lp64
riscv64gc-unknown-none-elf $riscv
riscv64gc-unknown-linux-gnu clang --target=riscv64-linux-gnu
aarch64-unknown-none clang --target=aarch64-none-elf
aarch64-unknown-none-softfloat aarch64-linux-gnu-gcc -mgeneral-regs-only
aarch64-unknown-linux-gnu aarch64-linux-gnu-gcc -mstrict-align
x86_64-unknown-none gcc -mno-sse
i686-unknown-linux-gnu gcc -m32 -msse2
i586-unknown-linux-gnu gcc -m32 -march=i586
armv7-unknown-linux-gnueabihf arm-linux-gnueabihf-gcc
arm-unknown-linux-gnueabihf arm-linux-gnueabihf-gcc -marm -march=armv6+fp
armv7-unknown-linux-gnueabi arm-linux-gnueabihf-gcc -mfloat-abi=soft
arm-unknown-linux-gnueabi clang --target=armv6-linux-gnueabi
armv5te-unknown-linux-gnueabi clang --target=armv5te-linux-gnueabi
x86_64-pc-windows-gnu clang --target=x86_64-w64-windows-gnu
i686-pc-windows-gnu i686-w64-mingw32-gcc -Wa,-mbig-obj
aarch64-pc-windows-gnullvm clang --target=aarch64-w64-windows-gnu
i686-pc-windows-msvc clang --target=i686-pc-windows-msvc
aarch64-pc-windows-msvc clang --target=aarch64-pc-windows-msvc
aarch64-apple-darwin clang --target=arm64-apple-macos11
x86_64-apple-darwin clang --target=x86_64-apple-macos11
END
passed "the Rust target follows the C compiler and its flags"

is_advised "$arm -mcpu=cortex-m4 -mbig-endian" "" "fits*big-endian ARM"
is_advised "$arm" "" "name no processor"
is_advised "$riscv -march=rv32gc -mabi=ilp32d" "" "fits*double-float"
is_advised "$riscv -march=rv32imf -mabi=ilp32f" "" "fits*single-float"
is_advised "i686-w64-mingw32-gcc -march=pentium3" "" "lacks (sse2)"
RUSTFLAGS=-Ctarget-cpu=cortex-m4 is_advised "$arm -mcpu=cortex-m0" "" "lacks*out of RUSTFLAGS"
is_advised "$arm -mcpu=cortex-m4 -mbig-endian" thumbv7em-none-eabi "little-endian ARM code, but*big-endian ARM"
is_advised "$arm -mcpu=cortex-m33 -mfloat-abi=softfp" thumbv8m.main-none-eabihf "hard-float*to thumbv8m.main-none-eabi,"
is_advised "$arm -mcpu=cortex-m33+nodsp" thumbv7em-none-eabi "lacks (DSP)"
is_advised "$arm -mcpu=cortex-m0" thumbv6-eabi "no target named thumbv6-eabi"
is_advised "$arm" riscv32imc-unknown-none-elf "RISC-V code, but*ARM code"
is_advised "arm-linux-gnueabihf-gcc -marm -march=armv6+fp" armv7-unknown-linux-gnueabihf "lacks (ARMv7"
is_advised "$riscv -march=rv32ic -mabi=ilp32" riscv32imc-unknown-none-elf "lacks (m)"
is_advised "$riscv -march=rv32emc -mabi=ilp32e" riscv32imc-unknown-none-elf "RV32E"
is_advised "$riscv -march=rv32imafc -mabi=ilp32f" riscv32imc-unknown-none-elf "soft-float, but*single-float"
is_advised "$riscv" riscv32imc-unknown-none-elf "32-bit*64-bit"
is_advised "aarch64-linux-gnu-gcc -mgeneral-regs-only" aarch64-unknown-none "lacks (neon)"
is_advised "gcc -m32 -march=i586" i686-unknown-linux-gnu "lacks (sse2)"
is_advised x86_64-w64-mingw32-gcc x86_64-unknown-linux-gnu "COFF x86-64"
is_advised "clang --target=arm64-apple-macos11" x86_64-apple-darwin "Mach-O AArch64"
is_advised "$riscv -march=rv64i -mabi=lp64" "" "fits*soft-float"
is_advised "$riscv -march=rv64imafc -mabi=lp64f" "" "fits*single-float"
is_advised xtensa-lx106-elf-gcc "" "fits*Xtensa"
for small_fpu in m55+nofp r5+nofp.dp r52+nofp.dp; do
    is_advised "$arm -mcpu=cortex-$small_fpu -mfloat-abi=hard" "" "soft-float, but*hard-float"
done
is_warned "$arm" thumbv7em-none-eabihf "name no processor"
is_warned "gcc -m32 -march=i686" i686-unknown-linux-gnu "name no processor"
is_warned "clang --target=arm-none-eabi -march=armv8.1-m.main+pacbti -mbranch-protection=standard" "" "no PACBTI"
# The stand-in for Cargo does not pass the protection on.
is_warned "gcc -fcf-protection" "" "no IBT or SHSTK"
passed "a build that is stopped says why briefly, and its advice works, or it says that no target fits"

# Usage: rust NAME FIRST_LINE. Makes a script that stands in front of Debian's Rust.
rust() {
    printf '#!/bin/sh\n%s\nexec /usr/bin/rustc "$@"\n' "$2" >"choices/$1"
    chmod +x "choices/$1"
}
# shellcheck disable=SC2016 # It is for that script.
rust bare 'set -- --sysroot /nowhere "$@"' && rust old '[ "$1" != --version ] || exec echo rustc 1.63.0'
m3="$arm -mcpu=cortex-m3" adding="choices/bare lacks*rustup target add thumbv7m-none-eabi"
RUSTC=choices/bare is_stopped "$m3" "" "$adding"
CARGO_BUILD_RUSTC=choices/bare is_stopped "$m3" "" "$adding"
RUSTC=choices/old is_stopped "$m3" "" "needs Rust 1.88 or later*is 1.63.0"
ln -sf ../bare choices/tools/rustc
CARGO_HOME=$PWD/choices/home CARGO_NET_OFFLINE=true is_stopped "$m3" "" "using /usr/bin/rustc, because"
ln -sf /usr/bin/rustc choices/tools/rustc
passed "a Rust that is named is never replaced, and one that the build picks is announced"

# GNU ld is the judge here: a target suits a core if linking its object asks no more of the core.
demands() {
    readelf -A "$1" | grep -E 'Tag_(CPU_arch|FP_arch|DSP_extension|CPU_unaligned_access)' | grep -v None
}
accepted=0
for core in m0 m3 m4 "m4 -mfloat-abi=hard" m23 m33 "m33 -mfloat-abi=hard"; do
    for target in thumbv{6m,7m,7em,8m.base,8m.main}-none-eabi thumbv{7em,8m.main}-none-eabihf; do
        attempt "$arm -mcpu=cortex-$core" "$target" && ours=suits || ours=unsuited
        arm-none-eabi-ld -r choices/probe.o --whole-archive choices/cargo/"$target"/*/*.a -o choices/both.o 2>/dev/null &&
            [ "$(demands choices/both.o)" = "$(demands choices/probe.o)" ] && linkers=suits || linkers=unsuited
        [ "$ours" = "$linkers" ] || fail "$target on cortex-$core: the linker finds it $linkers. $said"
        [ "$ours" = unsuited ] || accepted=$((accepted + 1))
    done
done
passed "of 49 pairs of a Cortex-M and a named target, the build accepts the $accepted that the linker finds suited"

# Usage: cmake_attempt COMPILER [CMAKE_OPTION...]. CMake is not told that it is for another machine.
cmake_attempt() {
    rm -rf choices/build
    CC=$1 quietly cmake -S vidarb -B choices/build -DVIDARB_CARGO="$PWD/choices/tools/cargo" \
        -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY "${@:2}"
    said=$(cmake --build choices/build 2>&1)
}
if cmake_attempt "clang --target=mips-linux-gnu" -DVIDARB_SEAL=OFF; then fail "a MIPS compiler got the host's library"; fi
[[ $said = *MIPS*VIDARB_RUST_TARGET* ]] || fail "$said"
RUSTC=$PWD/choices/bare quietly cmake -S vidarb -B choices/named
[[ $(cmake --build choices/named 2>&1) = *choices/bare* ]] || fail "the RUSTC of the configuration was forgotten"
for triple in i686-pc-windows-msvc arm64-apple-macos11; do
    cmake_attempt clang -DCMAKE_C_FLAGS=--target=$triple || fail "$triple should build, unsealed: $said"
done
passed "a compiler that is only in CC is checked too, and MSVC's and Apple's are left unsealed"
