# shellcheck shell=bash disable=SC2154 # .ci/boards.sh sets the variables.
# The firmware kit: with no Rust, no macros and only the manual's table, each archive runs on its core.
need unzip

share_cargo "$out/kits/firmware-kit"
rm -f "$out"/kits/*-firmware.zip
(cd "$out/kits" && quietly cmake -P "$OLDPWD/ffi/build/firmware-kit.cmake")
rm -rf "$out/firmware/kit"
unzip -q "$out"/kits/vidarb-*-firmware.zip -d "$out/firmware/kit"
kit=$(echo "$out"/firmware/kit/*)
[[ -s $kit/docs/firmware.md && -d $kit/licences/rust ]] || fail "the kit lacks its manual or its licences"

mapfile -t listed < <(grep -oP '^\|.*\| .\K[a-z0-9-]+(?=/libvidarb.a)' docs/firmware.md | sort)
diff <(printf '%s\n' "${listed[@]}" include | sort) <(ls "$kit/locked")
for core in "${listed[@]}"; do
    choose_core "$core"
    if [[ $board = cortex-m && $core != cortex-m0 ]]; then cpu+=(-mno-unaligned-access -DTRAP_UNALIGNED); fi
    scenario_table tests/scenarios/*.scn
    (
        hide_rust
        is_sealed "$tools-nm" "$kit/unlocked/$core/libvidarb.a"
        c_image kit-scenarios "$kit/unlocked" "$firmware/scenarios.c"
        quietly boot kit-scenarios
        c_image kit-switch "$kit/locked" "$firmware/switch.c"
        boot kit-switch
    )
    passed "$core: from the kit, the scenarios hold and the switch follows its buttons"
done
