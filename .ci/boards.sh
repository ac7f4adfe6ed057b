# shellcheck shell=bash
# Building and running firmware, for the steps that need it.

. .ci/common.sh
firmware=tests/firmware

# Sets what the functions below use: the tools, the flags and the QEMU machine for a core.
choose_core() {
    need gcc-arm-none-eabi gcc-riscv64-unknown-elf qemu-system-arm qemu-system-misc pkg-config
    need_cross_rust
    local flags machine
    core=$1
    work=$out/firmware/$core
    mkdir -p "$work"
    tools=arm-none-eabi board=cortex-m flash=0 ram=0x20000000 emulation=armelf
    case $core in
    cortex-m0) target=thumbv6m-none-eabi flags=-mcpu=cortex-m0 machine=microbit ;;
    cortex-m3) flags=-mcpu=cortex-m3 machine=mps2-an385 ;;
    cortex-m4) target=thumbv7em-none-eabi flags=-mcpu=cortex-m4 machine=mps2-an386 ;;
    cortex-m4-hard) flags="-mcpu=cortex-m4 -mfloat-abi=hard" machine=mps2-an386 ;;
    cortex-m33) flags=-mcpu=cortex-m33 machine=mps2-an505 ;;
    cortex-m33-hard) flags="-mcpu=cortex-m33 -mfloat-abi=hard" machine=mps2-an505 ;;
    cortex-m55-nofp) flags="-mcpu=cortex-m55+nofp -mfloat-abi=hard" machine=mps3-an547 ;;
    rv32imc) target=riscv32imc-unknown-none-elf flags="-march=rv32imc -mabi=ilp32" machine=virt ;;
    rv32imafc) flags="-march=rv32imafc -mabi=ilp32f" machine=virt ;;
    *) fail "no board has the core $core" ;;
    esac
    read -ra cpu <<<"$flags"
    qemu=(qemu-system-arm -M "$machine")
    case $machine in
    mps2-an505) flash=0x10000000 ram=0x38000000 ;;
    virt)
        qemu=(qemu-system-riscv32 -M virt -bios none)
        tools=riscv64-unknown-elf board=riscv flash=0x80000000 ram=0x80040000 emulation=elf32lriscv
        ;;
    esac
}

# Usage: share_cargo FOLDER. Has a build there use the one Cargo folder, so that nothing is compiled twice.
share_cargo() {
    mkdir -p "$1" "$out/firmware/cargo"
    ln -sfn "$out/firmware/cargo" "$1/cargo"
}

# Usage: library NAME [CMAKE_OPTION...]. Installs a build for 4 adapters, 4 objects and 8 devices.
library() {
    share_cargo "$work/build"
    CC=$tools-gcc CFLAGS=${cpu[*]} build . "$work/build" -DVIDARB_LOCK=OFF -DVIDARB_DEFMT=OFF \
        -DVIDARB_MAX_ADAPTERS=4 -DVIDARB_MAX_OBJECTS=4 -DVIDARB_MAX_DEVICES=8 "${@:2}"
    rm -rf "${work:?}/$1"
    quietly cmake --install "$work/build" --prefix "$work/$1"
}

# Usage: link IMAGE LIBRARY [ARGUMENT...]. LIBRARY is an installed one's name, or a variant's folder in
# the kit. There is no C library.
link() {
    local flags=(-I"$2/include" "$2/$core/libvidarb.a")
    [[ $2 = /* ]] || read -ra flags <<<"$(PKG_CONFIG_PATH=$work/$2/lib/pkgconfig pkg-config --cflags --libs vidarb)"
    "$tools-gcc" "${cpu[@]}" "${warnings[@]}" -Os -ffreestanding -nostdlib -I"$work" \
        -Wl,--fatal-warnings,--gc-sections,--defsym=flash="$flash",--defsym=ram="$ram" -T$firmware/board/board.ld \
        "${@:3}" "${flags[@]}" -lgcc -o "$work/$1"
}

# Usage: c_image IMAGE LIBRARY SOURCE [ARGUMENT...]. `hooks` may name other hooks than the board's.
c_image() {
    link "$1" "$2" "$3" $firmware/board/{runtime,"$board"}.c "$firmware/hooks/${hooks:-$board}.c" "${@:4}"
}

# Usage: cross_cargo COMMAND [ARGUMENT...], on the Rust images, with Debian's Rust.
cross_cargo() {
    PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 DEFMT_LOG=info quietly cargo "$1" -Zbuild-std=core --target "$target" --locked --release \
        --manifest-path $firmware/rust/Cargo.toml --target-dir "$work/rust" "${@:2}"
}

# Usage: rust_image IMAGE BINARY FEATURES [RUSTC_ARGUMENT...]
rust_image() {
    cross_cargo rustc --bin "$2" --features "$3" -- -Clinker="$tools-ld" -Clink-arg=-m"$emulation" "${@:4}"
    cp "$work/rust/$target/release/$2" "$work/$1"
}

# Usage: boot IMAGE [QEMU_OPTION...]. Time follows the instruction count, so runs repeat exactly.
boot() {
    timeout 300 "${qemu[@]}" -nographic -monitor none -serial none -nic none -icount shift=5 \
        -semihosting-config enable=on,target=native -kernel "$work/$1" "${@:2}" </dev/null \
        2> >(grep -v 'has no peer' >&2)
}

# Usage: scenario_table SCENARIO... Writes what scenarios.c plays.
scenario_table() {
    cargo run -q --locked --bin firmware-table tests/fixtures/version-1.snapshot "$@" >"$work/table.h"
}

# Usage: scenario_image IMAGE LIBRARY SCENARIO...
scenario_image() {
    scenario_table "${@:3}"
    c_image "$1" "$2" $firmware/scenarios.c -fno-inline -fno-optimize-sibling-calls
}

# Usage: flash_of IMAGE
flash_of() {
    "$tools-size" -A "$work/$1" | awk '$1 ~ /^\.(text|s?rodata|s?data)/ { total += $2 } END { print total }'
}

# Usage: flash_of_functions LIBRARY PATTERN. Links the library's functions, but for those that match.
flash_of_functions() {
    local roots
    mapfile -t roots < <("$tools-nm" -g --defined-only "$work/$1/lib/libvidarb.a" |
        awk -v skip="$2" '$2 == "T" && $3 !~ skip { print "-Wl,-u," $3 }')
    link functions "$1" "${roots[@]}" -Wl,-e,vidarb_init_sized,--unresolved-symbols=ignore-all
    flash_of functions
}

# Usage: ram_of [DEFINITION...]. The size of vidarb_arbiter.
ram_of() {
    printf '#include <vidarb.h>\nvidarb_arbiter arbiter;\n' |
        "$tools-gcc" "${cpu[@]}" -ffreestanding -Iinclude "$@" -x c -c - -o "$work/ram.o"
    "$tools-size" "$work/ram.o" | awk 'NR == 2 { print $3 }'
}

# Usage: profile IMAGE. Runs it an instruction at a time, for measure.awk.
profile() {
    local step=(-singlestep)
    if [[ $("${qemu[0]}" --help) = *one-insn-per-tb* ]]; then step=(-accel "tcg,one-insn-per-tb=on"); fi
    boot "$1" "${step[@]}" -d exec,cpu,nochain -D /dev/fd/3 3>&1 >/dev/null | awk -f $firmware/measure.awk
}

# Prints the core's figures, a name and a number a line. Leaves the images rules and scenarios.
measure_core() {
    local harness emulators='_guest_|_monitors_'
    rust_image rules rules ""
    library plain
    library lock -DVIDARB_LOCK=ON
    scenario_image scenarios plain tests/scenarios/*.scn
    scenario_image locked-scenarios lock tests/scenarios/*.scn
    harness=$("$tools-nm" -S "$work/rules" | awk '$4 == "_start" { print "0x" $2 }')
    echo "flash-rules $(($(flash_of rules) - harness))"
    echo "flash-c-abi $(flash_of_functions plain "$emulators")"
    echo "flash-c-abi-no-text $(flash_of_functions plain "$emulators|_text$")"
    echo "flash-c-abi-locked $(flash_of_functions lock "$emulators")"
    echo "ram $(ram_of -DVIDARB_MAX_ADAPTERS=4 -DVIDARB_MAX_OBJECTS=4 -DVIDARB_MAX_DEVICES=8)"
    echo "ram-default $(ram_of)"
    profile scenarios | grep stack
    profile locked-scenarios | sed -n 's/^stack /stack-locked /p; /^masked/p'
}

# Usage: within_budget FIGURES. For Cortex-M0.
within_budget() {
    awk 'FNR == NR { figure[$1] = $2; next }
        !/^#/ && !(figure[$1] > 0 && figure[$1] <= $2) { print $1 " is " figure[$1] ", and its budget " $2; over = 1 }
        END { exit over }' "$1" $firmware/budgets.txt || fail "a firmware figure is outside its budget"
    passed "Cortex-M0 is within its budgets"
}
