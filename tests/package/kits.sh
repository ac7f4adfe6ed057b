# shellcheck shell=bash disable=SC2154 # .ci/steps/package.sh sets the variables.
# Kits, Meson, and building offline.

quietly cmake --build build --target package
mkdir "a kit"
tar -xf build/vidarb-*-x86_64-unknown-linux-gnu.tar.gz -C "a kit" --strip-components=1
kit="$scratch/a kit"
for crate in vidarb rust $(cargo tree --quiet --manifest-path vidarb/Cargo.toml -p vidarb-ffi -e normal --prefix none |
    awk '!/^vidarb/ { print $1 "-" substr($2, 2) }'); do
    [ -n "$(find "$kit/share/doc/vidarb/licences/$crate" -type f)" ] || fail "the kit lacks the licence of $crate"
done
diff -r -x LICENSE -x licences vidarb/docs "$kit/share/doc/vidarb"
if grep -rlF "$scratch" "$kit"; then fail "the kit names the folder that it was built in"; fi

(
    hide_rust
    export PKG_CONFIG_PATH=$kit/lib/pkgconfig
    example=$kit/share/vidarb/example
    quietly make -C "$example"
    tells_the_story "a kit, with make" "$example/story"
    build "$example" kit-cmake -DCMAKE_PREFIX_PATH="$kit"
    tells_the_story "a kit, with CMake" kit-cmake/story
    quietly meson setup kit-meson "$example"
    quietly meson compile -C kit-meson
    tells_the_story "a kit, with Meson" kit-meson/story
)

mkdir -p "with meson/subprojects"
cp vidarb/ffi/examples/{meson.build,two_monitors.c} "with meson"
cp -r vidarb "with meson/subprojects"
quietly meson setup "with meson/build" "with meson" -Dvidarb:max_devices=33 -Dvidarb:trace=true
quietly meson compile -C "with meson/build"
is_sealed nm "with meson/build/subprojects/vidarb/libvidarb.a"
tells_the_story "a Meson subproject" "with meson/build/story"
quietly meson configure "with meson/build" -Dvidarb:seal=disabled
quietly meson compile -C "with meson/build"
tells_the_story "the same, not sealed" "with meson/build/story"

# Another folder, another Cargo home, and no registry.
elsewhere="$scratch/with meson/subprojects/vidarb"
(cd "$elsewhere" && cargo vendor --locked >.cargo/config.toml 2>/dev/null)
CARGO_HOME=$scratch/empty-home RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup} CARGO_NET_OFFLINE=true build "$elsewhere" offline
cmp offline/libvidarb.a "$kit/lib/libvidarb.a"
cmp offline/libvidarb.so "$kit/lib/libvidarb.so"
passed "an offline build in another folder gives the same library bytes"

# Rust has no target of its own for this ABI on bare metal, and compiles its core library for this one.
RUSTC_BOOTSTRAP=1 /usr/bin/rustc -Zunstable-options --print target-spec-json --target riscv32imafc-unknown-none-elf |
    sed 's/ilp32f/ilp32d/; s/+f/+f,+d/' >"$elsewhere/double.json"
offline_for_json() {
    CARGO_HOME=$scratch/empty-home RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup} CARGO_NET_OFFLINE=true cmake --build offline-json
}
CC=riscv64-unknown-elf-gcc CFLAGS="-march=rv32gc -mabi=ilp32d" \
    quietly cmake -S "$elsewhere" -B offline-json -DVIDARB_RUST_TARGET=double.json
advice=$(offline_for_json 2>&1 | grep 'cargo vendor.*--sync') || [ -n "$advice" ] || fail "no advice for building offline"
(cd "$elsewhere" && quietly sh -c "$advice")
quietly offline_for_json
is_sealed riscv64-unknown-elf-nm offline-json/libvidarb.a
passed "a JSON target builds offline once the build's advice has been followed"

build vidarb/emulator-glue/d3d9/zip zip
quietly cmake --build zip --target package
mkdir -p "$out/kits"
cp build/vidarb-*.tar.gz zip/vidarb-d3d9-*-windows.zip "$out/kits"
unzip -q zip/vidarb-d3d9-*-windows.zip -d unzipped
diff -r -x i686 -x x86_64 vidarb/docs unzipped/*
for machine in i686 x86_64; do
    folder=$(echo unzipped/*/$machine)
    [[ -s $folder/vidarb-screens.exe && -s $folder/licences/mingw-w64-common/copyright ]] || fail "$folder is not whole"
    (cd "$checkout" && build_layer)
    cmp "$folder/d3d9.dll" "$work/$machine/build/d3d9.dll"
done
passed "the Windows zip has both layers and their tool, with the same bytes as the checkout builds"
