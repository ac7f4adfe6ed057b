# shellcheck shell=bash
# Scenarios, interrupts and the defmt log under QEMU, what it all costs, the kit, and builds
# inside a firmware project.
. .ci/boards.sh
need_crate defmt-print 1.2.0

# Usage: decode IMAGE
decode() {
    boot "$1" >"$work/$1.bytes"
    defmt-print --show-skipped-frames --log-format '{L} {s}' -e "$work/$1" <"$work/$1.bytes"
}

# Usage: log_is_right IMAGE
log_is_right() {
    local line
    decode "$1" >"$work/$1.log"
    for line in "INFO  owner: object 0x140, window 0x1" "INFO  owner: none" \
        "INFO  lost: device 0x180, background" "INFO  lost: device 0x181, removed" \
        "WARN  refused: Lost(other-object other-window adapter-taken)"; do
        grep -qxF "$line" "$work/$1.log" || fail "$work/$1.log lacks: $line"
    done
    if grep -vE '^(INFO  (owner|lost)|WARN  refused): ' "$work/$1.log"; then fail "stray lines in the log"; fi
    passed "$core: $1 logs owners, losses and refusals"
}

# Usage: is_lean IMAGE...
is_lean() {
    local image stray
    for image in "$@"; do
        "$tools-nm" --demangle "$work/$image" >"$work/symbols"
        grep -q vidarb "$work/symbols" || fail "$image has no symbols to check"
        stray=$(runtime_symbols <"$work/symbols" && sed -n /defmt/p "$work/symbols")
        [ -z "$stray" ] || fail "$image has code that it should not:"$'\n'"$stray"
    done
    passed "$core: no panic, allocator, formatting or defmt code in $*"
}

cores=(cortex-m0 cortex-m4 rv32imc)
for core in "${cores[@]}"; do
    choose_core "$core"
    measure_core >"$work/figures"
    is_sealed "$tools-nm" "$work/plain/lib/libvidarb.a"
    is_sealed "$tools-nm" "$work/lock/lib/libvidarb.a" 'vidarb_hook_(un)?lock'
    boot scenarios

    sed 's/^test left => OK/test left => DEVICELOST/' tests/scenarios/two-monitors.scn >"$work/wrong.scn"
    scenario_image wrong plain "$work/wrong.scn"
    if boot wrong >"$work/wrong.log"; then fail "a wrong expectation passed"; fi
    grep -q 'wrong.scn:13: the expectation does not hold' "$work/wrong.log"
    passed "$core: the scenarios hold, and a wrong expectation fails"

    c_image c-controller lock $firmware/controller.c
    boot c-controller
    passed "$core: the C controller survives 10,000 interrupts"
    c_image unlocked plain $firmware/controller.c
    if boot unlocked; then fail "the controller does not notice a missing lock"; fi
    passed "$core: and without the lock it does not"
    is_lean rules scenarios c-controller

    library defmt -DVIDARB_DEFMT=ON
    if "$tools-nm" -g --defined-only "$work/defmt/lib/libvidarb.a" | grep -E ' _defmt_(acquire|release|write|flush)'; then
        fail "the logger is exported"
    fi
    c_image c-defmt defmt $firmware/controller.c -T"$work/defmt/lib/defmt.x"
    log_is_right c-defmt
    c_image log defmt $firmware/log.c -T"$work/defmt/lib/defmt.x"
    decode log | diff -u $firmware/log.txt -
    passed "$core: a scripted story logs exactly its lines, and re-entry is refused"

    if [ $board = cortex-m ]; then
        rust_image rust-controller controller "" -L"$PWD/$firmware/rust" -Clink-arg=-Tlink.x
        boot rust-controller
        passed "$core: the Rust controller survives 10,000 interrupts"
        is_lean rust-controller
        rust_image rust-defmt controller defmt -L"$PWD/$firmware/rust" -Clink-arg=-Tlink.x -Clink-arg=-Tdefmt.x
        log_is_right rust-defmt
    fi
done

choose_core cortex-m4
hooks=freertos c_image freertos lock $firmware/controller.c -I$firmware/hooks/stand-ins
boot freertos
passed "$core: the controller survives with the hooks for FreeRTOS"
sed /'vidarb_hook_.*lock.*state\|state = vidarb_hook'/d $firmware/switch.c >"$work/unsafe.c"
c_image unsafe lock "$work/unsafe.c" -I$firmware
if boot unsafe; then fail "the switch does not notice a sequence that can be interrupted"; fi
scenario_table tests/scenarios/*.scn
c_image unaligned plain $firmware/scenarios.c -mno-unaligned-access -DTRAP_UNALIGNED
if boot unaligned >"$work/unaligned.log"; then fail "unaligned accesses do not trap"; fi
grep -q faulted "$work/unaligned.log" || fail "that image failed for another reason"
passed "$core: the switch fails unless it holds the lock, and unaligned accesses can be made to trap"

# shellcheck source=tests/firmware/kit.sh
. $firmware/kit.sh
# shellcheck source=tests/firmware/projects.sh
. $firmware/projects.sh

printf '%-20s %10s %10s %10s\n' "" "${cores[@]}"
paste "$out"/firmware/{cortex-m0,cortex-m4,rv32imc}/figures | awk '{ printf "%-20s %10s %10s %10s\n", $1, $2, $4, $6 }'
within_budget "$out/firmware/cortex-m0/figures"
