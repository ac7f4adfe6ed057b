# shellcheck shell=bash disable=SC2154 # .ci/steps/kernel.sh sets the variables.
# Builds vidarb.o for a kernel's configuration, and reads in its machine code what was followed.

# Usage: object_for KERNEL FOLDER. Leaves FOLDER/vidarb.o.
object_for() {
    build . "$2" -DVIDARB_LINUX_KERNEL="$1" -DVIDARB_LOCK=ON
}

# The same with the oldest Rust that vidarb supports. Without its source, the build would take Debian's.
oldest_object_for() (
    local oldest sysroot
    oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    need_conda "rust-src=$oldest"
    need_conda "rust=$oldest"
    sysroot=$(rustc --print sysroot)
    [ -e "$sysroot/lib/rustlib/src" ] || ln -s "$out/conda/rust-src-$oldest/lib/rustlib/src" "$sysroot/lib/rustlib/src"
    object_for "$@"
    [[ $(readelf -p .comment "$2/vidarb.o") = *"rustc version $oldest."* ]] || fail "Rust $oldest did not build $2"
)

# Usage: inspect OBJECT [FUNCTIONS_TO_LEAVE_OUT]
inspect() {
    objdump -dr "$1" | awk -v except="${2:-}" -f tests/kernel/inspect.awk
}

# Usage: pretend_kernel FOLDER OPTION[=VALUE]...
pretend_kernel() {
    mkdir -p "$1"
    printf 'CONFIG_%s\n' "${@:2}" | sed '/=/!s/$/=y/' >"$1/.config"
}

# Usage: options_that_are VERDICT_PATTERN
options_that_are() {
    awk "/^($1) / { for (i = 2; i <= NF; i++) print \$i }" tests/kernel/options.txt | sort
}

# Usage: check_options_are_known MAKEFILES
check_options_are_known() {
    local options unknown
    options=$(awk -f tests/kernel/options.awk "$1"/{Makefile,arch/x86/Makefile,scripts/Makefile.*} | sort -u)
    grep -qx FRAME_POINTER <<<"$options" || fail "options.awk does not understand the Makefiles in $1"
    unknown=$(comm -23 - <(options_that_are '[a-z]+') <<<"$options")
    [ -z "$unknown" ] || fail "tests/kernel/options.txt does not account for: $unknown"
}

# Usage: check_refusal MESSAGE OPTION...
check_refusal() {
    local said
    pretend_kernel "$work/refused/kernel" "${@:2}"
    if said=$(object_for "$work/refused/kernel" "$work/refused/build" 2>&1); then fail "a kernel with ${*:2} was accepted"; fi
    [[ $(tr -s ' \n' ' ' <<<"$said") = *"$1"* ]] || fail "the refusal of ${*:2} does not say '$1': $said"
}

# Prints what the object's code does, in the kernel's names for the options that ask for it.
options_in_object() {
    objdump -hdr "$1" | awk -f tests/kernel/followed.awk | sort
}

# The same for a kernel. With a return thunk, no instruction is left for SLS to guard.
options_in_config() {
    sed -nE 's/^CONFIG_(MITIGATION_)?//; s/=y$//; /^(FUNCTION_ALIGNMENT=[0-9]+|RETHUNK|SLS|X86_KERNEL_IBT|FRAME_POINTER|KASAN|KCOV_(INSTRUMENT_ALL|ENABLE_COMPARISONS))$/p' "$1/.config" |
        if grep -q 'RETHUNK=y' "$1/.config"; then grep -vx SLS; else cat; fi
    if grep -q '^CONFIG_CALL_PADDING=y' "$1/.config"; then grep -o 'FUNCTION_PADDING_BYTES=.*' "$1/.config"; fi
}

# Usage: check_object KERNEL FOLDER [OUTSIDE_SYMBOLS]
check_object() {
    is_sealed nm "$2/libvidarb.a" "vidarb_hook_(un)?lock|__x86_return_thunk${3:+|$3}"
    diff -u --label "asked for by $1" --label "found in $2/vidarb.o" <(options_in_config "$1" | sort) <(options_in_object "$2/vidarb.o")
}
