# shellcheck shell=bash
# vidarb.o for each kind of kernel configuration, and then the scenarios and the example driver in
# Debian's Linux 6.1 and 6.12, under QEMU with two displays.
. .ci/common.sh
. tests/kernel/debian.sh
. tests/kernel/object.sh
. tests/kernel/watch.sh
need gcc-12 libelf1 libssl3 pahole busybox-static cpio qemu-system-x86 ovmf
need_cross_rust
host_archive
work=$out/kernel
rm -rf "$work"/{tree,root}
mkdir -p "$work"/{tree,root/{bin,dev}}

check_configurations() {
    local fault option
    if inspect "$out/host/libvidarb.a" >"$work/ordinary"; then fail "the ordinary archive passed"; fi
    for fault in 'vector register' 'red zone'; do
        grep -q "$fault" "$work/ordinary" || fail "the check misses the ordinary archive's $fault"
    done
    for option in $(options_that_are refused); do check_refusal "CONFIG_$option," X86_64 "$option"; done
    check_refusal CONFIG_FUNCTION_PADDING_BYTES X86_64 CALL_PADDING
    check_refusal "only for x86-64" X86_32
    passed "a configuration that cannot be followed is refused by name"

    pretend_kernel "$work/debug-kernel" X86_64 MITIGATION_SLS X86_KERNEL_IBT FRAME_POINTER CALL_PADDING \
        FUNCTION_PADDING_BYTES=32 FUNCTION_ALIGNMENT=32 KASAN KCOV_INSTRUMENT_ALL KCOV_ENABLE_COMPARISONS
    oldest_object_for "$work/debug-kernel" "$work/debug"
    check_object "$work/debug-kernel" "$work/debug" \
        '__asan_((load|store)([1248N]|16)_noabort|handle_no_return)|__sanitizer_cov_trace_(pc|switch|(const_)?cmp[1248])'
    passed "the options that Debian's kernels lack are followed"
}

# What both kernels' guests have.
prepare_guest() {
    local program
    cargo run -q --locked --bin firmware-table -- --all tests/fixtures/version-1.snapshot tests/scenarios/*.scn >"$work/table.h"
    for program in story random; do
        cc -O2 -static "${warnings[@]}" -Iinclude tests/kernel/$program.c "$out/host/libvidarb.a" -o "$work/root/$program"
    done
    cp /bin/busybox "$work/root/bin"
    install tests/kernel/init.sh "$work/root/init"
}

# Usage: module FOLDER OBJECT. Any warning, objtool's included, is a failure.
module() {
    local said
    said=$(make -s -C "$kernel" M="$1" VIDARB_OBJECT="$2" KCFLAGS=-Werror 2>&1) || fail "$said"
    if grep -v '^Skipping BTF\|^$' <<<"$said"; then fail "building $1 was not quiet"; fi
    cp "$1"/*.ko "$work/root"
}

# Usage: build_for SERIES object_for|oldest_object_for. Leaves $work/initrd.
build_for() {
    local stack folder=$work/$1 tree=$work/tree/$1
    unpack_kernel "$1"
    basename "$image"
    check_options_are_known "$makefiles"
    "$2" "$kernel" "$folder"
    check_object "$kernel" "$folder"
    passed "the object follows the configuration, and the Makefiles have no option for Rust that is not known"
    stack=$(inspect "$folder/vidarb.o") || fail "$stack"
    [ "${stack% *}" -le 1024 ] || fail "too much stack: $stack"
    passed "no vector register or red zone, unlike the ordinary archive; the most stack in bytes: $stack"
    echo "The most without the emulator functions: $(inspect "$folder/vidarb.o" '^vidarb_(guest|monitors)_')"

    mkdir "$tree"
    git ls-files -z include linux-driver tests/kernel | xargs -0 cp --parents -t "$tree"
    cp "$work/table.h" "$tree/tests/kernel"
    module "$tree/linux-driver" "$folder/vidarb.o"
    module "$tree/tests/kernel" "$folder/vidarb.o"
    [[ $(readelf -rW "$work/root/vidarb_bochs.ko" | sed -n '/rela.orc_unwind_ip/,/^$/p') = *vidarb_save* ]] ||
        fail "objtool has not seen the object"
    passed "both modules build, and objtool has no warning"
    (cd "$work/root" && find . | cpio --quiet -o -H newc >../initrd)
}

# objtool gives a __pfx_ symbol to each function that it finds padded.
check_prefix_symbols() {
    local bare
    bare=$(comm -23 <(nm "$1" | sed -n '/ \.L/!s/.* [Tt] //p' | sort) <(nm "$work/root/vidarb_bochs.ko" | sed -n 's/.* __pfx_//p' | sort))
    [ -z "$bare" ] || fail "these have no padding: $bare"
    passed "every function has its __pfx_ symbol"
}

guest_said() {
    grep -q "^$1" "$work/said" || fail "the guest did not say '$1':"$'\n'"$(cat "$work/said" && tail -n 40 "$work/console")"
}

# Usage: run_guest PARAMETERS [QEMU_OPTION...]
run_guest() {
    local scenarios left_out='^$'
    boot_and_watch "$image" "$work/initrd" "$@"
    scenarios=$(find tests/scenarios -name '*.scn' | wc -l)
    guest_said "ok: $scenarios of $scenarios scenarios"
    guest_said 'bound 0000:00:05.0 0000:00:06.0$'
    if [[ $1 = *brief=1* ]]; then left_out='random callers'; fi
    grep -v "$left_out" tests/kernel/story.txt | diff -u - "$work/seen"
    passed "each monitor shows whose picture it should, at every step"
    # Out of tree and unsigned, and nothing else.
    guest_said 'finished with taint 12288$'
    if grep '^warning' "$work/said"; then fail "the kernel warned"; fi
    passed "no kernel warning, from loading to unloading"
}

check_configurations
prepare_guest
build_for 6.1 oldest_object_for
run_guest ''

build_for 6.12 object_for
check_prefix_symbols "$work/6.12/vidarb.o"
echo "Under UEFI, with the console on an ordinary VGA card"
run_guest 'spectre_v2=retpoline retbleed=stuff' -bios /usr/share/ovmf/OVMF.fd -cpu Skylake-Client,check=off -device VGA,id=vga,addr=2
guest_said "the firmware's framebuffer is on 0000:00:02.0"
guest_said 'ok: the VGA card still shows the console'
guest_said "ok: the Retbleed mitigation counts vidarb's calls"
echo "Under UEFI, with the firmware's framebuffer on the first display"
run_guest brief=1 -bios /usr/share/ovmf/OVMF.fd -device VGA,id=vga,addr=7
guest_said "the firmware's framebuffer is on 0000:00:05.0"
