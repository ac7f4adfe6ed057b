# shellcheck shell=bash
# The scenarios and the example driver in Debian's kernel, under QEMU with two displays.
. .ci/common.sh
need linux-headers-amd64 busybox-static cpio qemu-system-x86
need_cross_rust
host_archive
work=$out/kernel
release=$(dpkg-query -Wf '${Depends}' linux-headers-amd64 | sed -E 's/^linux-headers-([^ ]*).*/\1/')
kernel=/usr/src/linux-headers-$release
rm -rf "$work"/{tree,root}
mkdir -p "$work"/{tree,root/{bin,dev}}

# Usage: object_for KERNEL
object_for() {
    build . "$work/build" -DVIDARB_LINUX_KERNEL="$1" -DVIDARB_LOCK=ON
}

inspect() {
    objdump -dr "$1" | awk -f tests/kernel/inspect.awk
}

# Usage: module FOLDER. Any warning, objtool's included, is a failure.
module() {
    local said
    said=$(make -s -C "$kernel" M="$work/tree/$1" VIDARB_OBJECT="$work/build/vidarb.o" KCFLAGS=-Werror 2>&1) || fail "$said"
    if grep -v '^Skipping BTF\|^$' <<<"$said"; then fail "building $1 was not quiet"; fi
    cp "$work/tree/$1"/*.ko "$work/root"
}

if inspect "$out/host/libvidarb.a" >"$work/ordinary"; then fail "the ordinary archive passed"; fi
for fault in 'vector register' 'red zone'; do
    grep -q "$fault" "$work/ordinary" || fail "the check misses the ordinary archive's $fault"
done
mkdir -p "$work/bare-kernel"
echo CONFIG_X86_64=y >"$work/bare-kernel/.config"
object_for "$work/bare-kernel"
is_sealed nm "$work/build/libvidarb.a" 'vidarb_hook_(un)?lock'
object_for "$kernel"
is_sealed nm "$work/build/libvidarb.a" 'vidarb_hook_(un)?lock|__x86_return_thunk'
[[ $(nm -u "$work/build/vidarb.o") = *__x86_return_thunk* ]] || fail "the object lacks this kernel's thunks"
passed "thunks follow the kernel's configuration"
stack=$(inspect "$work/build/vidarb.o") || fail "$stack"
[ "${stack% *}" -le 1024 ] || fail "too much stack: $stack"
passed "no vector register or red zone, unlike the ordinary archive; the most stack in bytes: $stack"

git ls-files -z include linux-driver tests/kernel | xargs -0 cp --parents -t "$work/tree"
cargo run -q --locked --bin firmware-table -- --all tests/fixtures/version-1.snapshot tests/scenarios/*.scn \
    >"$work/tree/tests/kernel/table.h"
module linux-driver
[[ $(readelf -S "$work/tree/linux-driver/vidarb.o") = *.orc_unwind* ]] || fail "objtool has not seen the object"
module tests/kernel
passed "both modules build, and objtool has no warning"

for program in story random; do
    cc -O2 -static "${warnings[@]}" -Iinclude tests/kernel/$program.c "$out/host/libvidarb.a" -o "$work/root/$program"
done
cp /bin/busybox "$work/root/bin"
install tests/kernel/init.sh "$work/root/init"
(cd "$work/root" && find . | cpio --quiet -o -H newc >../initrd)
if [ ! -f "$work/boot/vmlinuz-$release" ]; then
    (cd "$work" && quietly flock "$out/packages.lock" apt-get download "linux-image-$release")
    dpkg-deb --fsys-tarfile "$work/linux-image-$release"_*.deb | tar -x -C "$work" ./boot
fi

. tests/kernel/watch.sh
boot_and_watch "$work/boot/vmlinuz-$release" "$work/initrd"
diff -u tests/kernel/story.txt "$work/seen"
passed "each monitor shows whose picture it should, at every step"
scenarios=$(find tests/scenarios -name '*.scn' | wc -l)
grep -q "^ok: $scenarios of $scenarios scenarios" "$work/said" || fail "not every scenario ran"
# Out of tree and unsigned, and nothing else.
grep -qx 'finished with taint 12288' "$work/said" || fail "$(tail -n 40 "$work/console")"
if grep -q '^warning' "$work/said"; then fail "the kernel warned"; fi
passed "no kernel warning, from loading to unloading"
