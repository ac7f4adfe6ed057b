# shellcheck shell=bash disable=SC2154 # .ci/steps/package.sh sets the variables.
# Compilers, environments and targets other than the usual. They share one folder of Cargo's.

story=vidarb/ffi/examples/two_monitors.c

# Usage: rebuild [CMAKE_OPTION...]. Configures the folder `other` afresh, and builds it.
rebuild() {
    rm -rf other/CMake{Cache.txt,Files} other/*.{o,obj,a}
    build vidarb other "$@"
}

# Usage: serves NAME COMPILER [RUNNER...]
serves() {
    "$2" "${warnings[@]}" -static -Ividarb/include $story other/libvidarb.a -o other/story
    tells_the_story "$1" "${@:3}" other/story
}

CC=clang rebuild -DCMAKE_C_FLAGS_RELEASE="-flto -Weverything -Werror" -DCMAKE_BUILD_TYPE=Release
grep -q 'CMAKE_NM:.*llvm-nm' other/CMakeCache.txt || fail "that build should have used llvm-nm"
is_sealed nm other/libvidarb.a
serves "clang, with LLVM's tools, link-time optimisation and every warning" clang
CC="ccache gcc" CCACHE_DIR=$scratch/ccache rebuild
serves "ccache" cc

# This other user has no Rust, as root has none of rustup's.
as_another_user() {
    env -i HOME="$scratch/another" PATH=/usr/bin CARGO_NET_OFFLINE=true DESTDIR="$scratch/staged" make -C other install
}
quietly as_another_user
echo >>vidarb/ffi/src/lib.rs
if as_another_user >/dev/null 2>&1; then fail "a library that is out of date was installed"; fi
git -C vidarb checkout --quiet ffi/src/lib.rs
passed "another user installs what was built, and only if it is up to date"

# Usage: is_protected TOOL_PREFIX MARKS LANDING. The archive has the marks, and its functions bear them out.
is_protected() {
    "$1readelf" --notes other/libvidarb.a | grep -q "feature: $2$" || fail "the archive lacks $2"
    "$1objdump" --disassemble other/libvidarb.a | grep -A1 '<vidarb_.*>:$' >other/entries
    [ "$(grep -cE "$3" other/entries)" = "$(grep -c '>:$' other/entries)" ] || fail "a function does not start with $3"
    passed "the archive has $2"
}
CFLAGS=-fcf-protection rebuild
is_protected "" "IBT, SHSTK" endbr64
serves "-fcf-protection" cc
CARGO_BUILD_TARGET=thumbv6m-none-eabi rebuild
serves "CARGO_BUILD_TARGET in the environment" cc
touch vidarb/ffi/src/lib.rs
if make -C other -j2 2>&1 | grep -i 'jobserver'; then fail "make -j warns"; fi

mkdir first-on-path
ln -s "$(command -v cargo)" first-on-path/cargo
[ -x /bin/cargo ] || fail "this case needs a cargo in /bin"
quietly env -u CARGO_HOME PATH="$scratch/first-on-path:$PATH" cmake -S vidarb -B which-cargo
grep -q 'VIDARB_CARGO:.*first-on-path' which-cargo/CMakeCache.txt || fail "cargo should come from PATH"
if git -C vidarb grep -n -e '--toolchain ' -- '*.md' '*.txt'; then fail "CMake 3.18 has no --toolchain"; fi
passed "make -j is quiet, cargo comes from PATH, and the docs ask no more than CMake 3.18"

rebuild -DVIDARB_SEAL=OFF -DCMAKE_INSTALL_PREFIX="$scratch/absolute" -DCMAKE_INSTALL_LIBDIR="$scratch/absolute/lib"
quietly cmake --install other
consumer find-package an-absolute-libdir -DCMAKE_PREFIX_PATH="$scratch/absolute"

rebuild -DVIDARB_LOCK=ON -DVIDARB_TRACE=ON -DVIDARB_MAX_OBJECTS=5
quietly cmake --install other --prefix with-lock
for repeated in -O2 "-DVIDARB_LOCK -DVIDARB_TRACE -DVIDARB_MAX_OBJECTS=5"; do
    # shellcheck disable=SC2086 # They are separate words.
    c++ "${warnings[@]}" -Iwith-lock/include $repeated "$fixtures/locked.cpp" with-lock/lib/libvidarb.a -o locked
    ./locked
done
hooks=vidarb/tests/firmware/hooks
cc "${warnings[@]}" -Iwith-lock/include -I$hooks/stand-ins "$fixtures/two_cores.c" $hooks/two-cores.c \
    with-lock/lib/libvidarb.a -pthread -o two-cores
timeout 300 ./two-cores
passed "an installed header knows its settings, and the hooks for two cores exclude each other and nest"
c++ "${warnings[@]}" -Ividarb/include -DVIDARB_LOCK "$fixtures/locked.cpp" "$archive" -o unlocked
./unlocked && status=0 || status=$?
[ "$status" = 29 ] || fail "a library without the lock should be a mismatch"
diff <(nm -g other/libvidarb.a | grep -o 'vidarb_\w*$' | sort) \
    <(grep -oP '^function .*?\K\bvidarb_\w+(?= \()' abi.txt | grep -v '_hook_log$' | sort)
clang --target=msp430 -ffreestanding "${warnings[@]}" -Ividarb/include -DVIDARB_LOCK -fsyntax-only "$fixtures/sixteen_bits.c"
passed "every symbol is declared, C++ can define the hooks, a missing lock is noticed, and int can have 16 bits"

# Only the compiler says what these are for: CMake is not told that it is cross-compiling.
CC=aarch64-linux-gnu-gcc CFLAGS=-mbranch-protection=standard rebuild
is_protected aarch64-linux-gnu- "BTI, PAC" 'bti|paciasp'
is_sealed aarch64-linux-gnu-nm other/libvidarb.a
serves "AArch64 Linux" aarch64-linux-gnu-gcc qemu-aarch64
CC=i686-linux-gnu-gcc rebuild
serves "32-bit x86 Linux" i686-linux-gnu-gcc qemu-i386
if i686-linux-gnu-objdump -d other/libvidarb.a | grep -m1 xmm; then fail "that compiler's processor has no SSE"; fi
CC=arm-linux-gnueabihf-gcc rebuild
is_sealed arm-linux-gnueabihf-nm other/libvidarb.a '__aeabi_unwind_cpp_pr[01]'
if arm-linux-gnueabihf-objdump -d other/libvidarb.a | grep -m1 -E '\sv\S+\s.*\b(d(1[6-9]|[23][0-9])|q[0-9]+)\b'; then
    fail "that compiler's FPU has 16 registers"
fi
serves "ARMv7 Linux" arm-linux-gnueabihf-gcc qemu-arm

CC=powerpc-linux-gnu-gcc rebuild
is_sealed powerpc-linux-gnu-nm other/libvidarb.a
serves "PowerPC Linux" powerpc-linux-gnu-gcc qemu-ppc
powerpc-linux-gnu-gcc "${warnings[@]}" -static -Ividarb/include "$fixtures/snapshot.c" other/libvidarb.a -o big-endian
cc "${warnings[@]}" -Ividarb/include "$fixtures/snapshot.c" "$archive" -o little-endian
qemu-ppc big-endian >big-endian.snapshot
./little-endian >little-endian.snapshot
cmp big-endian.snapshot little-endian.snapshot
passed "a snapshot saved on big-endian PowerPC has the same $(wc -c <big-endian.snapshot) bytes as here"

rebuild -DCMAKE_TOOLCHAIN_FILE="$(em-config EMSCRIPTEN_ROOT)/cmake/Modules/Platform/Emscripten.cmake"
is_sealed llvm-nm other/libvidarb.a '__memory_base|__stack_pointer'
quietly emcc "${warnings[@]}" -Ividarb/include $story other/libvidarb.a -sWASM_ASYNC_COMPILATION=0 -o other/story.js
tells_the_story "Emscripten, under Node" node other/story.js

rebuild -DCMAKE_TOOLCHAIN_FILE="$fixtures/msvc/toolchain.cmake"
quietly cmake --install other --prefix msvc
llvm-dlltool -m i386:x86-64 -d "$fixtures/msvc/msvcrt.def" -l msvc/msvcrt.lib
for source in $story "$fixtures/msvc/start.c"; do
    clang --target=x86_64-pc-windows-msvc -ffreestanding "${warnings[@]}" -I"$fixtures/msvc" -Imsvc/include \
        -c "$source" -o "msvc/$(basename "$source" .c).obj"
done
lld-link /nodefaultlib /subsystem:console /entry:start /out:msvc/story.exe msvc/*.obj msvc/msvcrt.lib msvc/lib/vidarb.lib
(
    cd "$checkout" || exit
    start_wine
    wine "$scratch/msvc/story.exe" | tr -d '\r' >"$scratch/msvc/told"
)
tells_the_story "the MSVC ABI, under Wine" cat msvc/told
