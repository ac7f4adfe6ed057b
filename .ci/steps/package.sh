# shellcheck shell=bash
# vidarb as others get it: installed, fetched and packaged, in a folder outside the checkout.
. .ci/wine.sh
need cmake make meson ninja-build pkg-config clang llvm lld ccache unzip g++-mingw-w64-x86-64 qemu-user \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-i686-linux-gnu libc6-dev-i386-cross \
    gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-powerpc-linux-gnu libc6-dev-powerpc-cross emscripten \
    gcc-arm-none-eabi gcc-riscv64-unknown-elf gcc-xtensa-lx106
need_mingw
checkout=$PWD
fixtures=$checkout/tests/package
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A repository of the tracked files as they are now, whether or not they are committed yet.
mkdir "$scratch/vidarb"
git ls-files -z | xargs -0 cp --parents --target-directory="$scratch/vidarb"
cd "$scratch" || exit
git -C vidarb init --quiet --initial-branch=main
git -C vidarb add --all
git -C vidarb -c user.name=vidarb -c user.email= commit --quiet --message=Snapshot
url=file://$scratch/vidarb
prefix=$scratch/prefix

tells_the_story() {
    "${@:2}" | diff -u "$checkout/tests/fixtures/two_monitors.txt" -
    passed "$1"
}

# Usage: consumer NAME FOLDER [CMAKE_OPTION...]
consumer() {
    mkdir -p "$2"
    cp "$fixtures/$1/CMakeLists.txt" vidarb/ffi/examples/two_monitors.* "$2"
    build "$2" "$2/build" "${@:3}"
    tells_the_story "$2" "$2/build/story"
}

build vidarb build
quietly cmake --install build --prefix "$prefix"
archive=$prefix/lib/libvidarb.a
is_sealed nm "$archive"
[[ $(readelf -d "$prefix/lib/libvidarb.so") = *"soname: [libvidarb.so.1]"* ]] || fail "no soname"
passed "the archive defines only vidarb_*, needs only mem*, and cannot panic"

# No Rust from here to the end of the subshell.
# shellcheck disable=SC2030
(
    mkdir no-rust
    for tool in cargo rustc; do ln -s /bin/false no-rust/$tool; done
    export PATH=$scratch/no-rust:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    read -ra flags <<<"$(pkg-config --cflags --libs vidarb)"
    cc "${warnings[@]}" vidarb/ffi/examples/two_monitors.c "${flags[@]}" -o shared
    tells_the_story "pkg-config, shared" env LD_LIBRARY_PATH="$prefix/lib" ./shared
    cc "${warnings[@]}" -static vidarb/ffi/examples/two_monitors.c "${flags[@]}" -o static
    tells_the_story "pkg-config, static" ./static
    consumer find-package find_package -DCMAKE_PREFIX_PATH="$prefix"
)
consumer fetch-content FetchContent -DVIDARB_URL="$url"
mkdir add_subdirectory
ln -s ../vidarb add_subdirectory/vidarb
consumer subdirectory add_subdirectory

strict=("${warnings[@]}" -I"$prefix/include" -fsyntax-only)
for compiler in gcc clang x86_64-w64-mingw32-gcc; do
    for standard in c99 c11 c++98 c++20; do
        for options in "" "-DVIDARB_TRACE -DVIDARB_LOCK -DVIDARB_DEFMT"; do
            # shellcheck disable=SC2086 # They are separate words.
            $compiler "${strict[@]}" $options -std=$standard -x "${standard%%[0-9]*}" "$fixtures/header.c"
        done
    done
    for standard in c++11 c++20; do
        $compiler "${strict[@]}" -std=$standard -fno-exceptions -x c++ vidarb/tests/c/wrapper.cpp
    done
done
passed "the headers are clean in every standard, and beside windows.h and d3d9.h"

rustc --edition 2024 -D warnings --crate-type staticlib "$fixtures/other.rs"
cc "${warnings[@]}" -I"$prefix/include" "$fixtures/beside_rust.c" "$archive" libother.a -o beside
./beside
cc "${warnings[@]}" -I"$prefix/include" "$fixtures/beside_rust.c" libother.a "$archive" -o beside
./beside
cc "${warnings[@]}" -I"$prefix/include" "$fixtures/host_sqrt.c" "$archive" -lm -o sqrt
./sqrt
passed "it links beside another Rust archive, and leaves the host's sqrt alone"

"$fixtures/describe-abi.sh" "$prefix/include" >abi.txt
diff <(nm -g --defined-only "$archive" | awk 'NF == 3 { print $3 }' | sort) \
    <(grep -oP '^function .*?\K\bvidarb_\w+(?= \()' abi.txt | grep -v '_hook_\|_trace_' | sort)
passed "the archive has just the functions that the header declares"

# shellcheck source=tests/package/choices.sh
. "$fixtures/choices.sh"
# shellcheck source=tests/package/toolchains.sh
. "$fixtures/toolchains.sh"
# shellcheck source=tests/package/kits.sh
. "$fixtures/kits.sh"

export CARGO_TARGET_DIR=$scratch/cargo

# Usage: rust_consumer FOLDER DEPENDENCY
rust_consumer() {
    mkdir -p "$1/src"
    cp "$fixtures/consumer.rs" "$1/src/main.rs"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\nvidarb = { %s }\n' "$1" "$2" >"$1/Cargo.toml"
    quietly cargo run --manifest-path "$1/Cargo.toml"
    passed "a Rust program, $1"
}
rust_consumer by-git-url "git = \"$url\""
quietly cargo package --locked --no-verify --manifest-path vidarb/Cargo.toml --workspace --exclude vidarb-tests
tar -xf cargo/package/vidarb-[0-9]*.crate
rust_consumer from-the-package "path = \"$(echo "$scratch"/vidarb-[0-9]*)\""
quietly cargo install --locked --git "$url" --root installed vidarb-replay
installed/bin/vidarb-replay --quiet vidarb/tests/scenarios/*.scn
passed "cargo install of the replay tool"
