# Part of make.cmake. Turns the archive `product` into one object that defines only vidarb's symbols.
#
# A plain Rust archive carries its own sqrt, floor and fmod, which replace the host's if it is
# linked ahead of -lm, and a panic handler, which clashes with any other Rust archive's.

set(advice "Sealing needs GNU-style tools. Turning the option for it off skips it.")
set(archive "${WORK}/plain.a")
set(object "${WORK}/sealed.o")

# Tools from another LLVM than Rust's, and linker plugins, cannot read its bitcode.
run("${OBJCOPY}" --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd "${product}" "${archive}")

# 32-bit Windows puts an underscore before every C name. defmt's linker script needs its own.
execute_process(COMMAND "${NM}" --extern-only --defined-only "${archive}" OUTPUT_VARIABLE output ERROR_VARIABLE errors)
string(REGEX MATCHALL " [TW] (_?vidarb_|__defmt_)[a-z0-9_]+" exports "${output}")
if(NOT exports)
    message(FATAL_ERROR "vidarb: ${NM} found none of its functions.\n${errors}${advice}")
endif()
list(TRANSFORM exports REPLACE " [TW] " "-Wl,-u,")

# Only the command, and the flags that say which machine it and its linker are working for.
string(REPLACE "|" ";" words "${CC}")
set(compiler "")
set(in_command ON)
foreach(word IN LISTS words)
    if(word MATCHES "^-")
        set(in_command OFF)
    endif()
    if(in_command OR is_value OR word MATCHES "^(-m|-B|-target$|--target=|--gcc-toolchain=|-fuse-ld=)")
        list(APPEND compiler "${word}")
    endif()
    string(COMPARE EQUAL "${word}" -target is_value)
endforeach()
run(${compiler} -nostdlib -r -Wl,--gc-sections ${exports} "${archive}" -o "${object}")

run("${OBJCOPY}" --wildcard --keep-global-symbol=vidarb_* --keep-global-symbol=_vidarb_*
    --keep-global-symbol=__defmt_* --keep-global-symbol=_defmt_version_* --keep-global-symbol=_defmt_encoding_* "${object}")
if(profile STREQUAL archive-small AND NOT VIDARB_LINUX_KERNEL)
    # Bare-metal C objects have no such note, and the linker warns of a mixture.
    run("${OBJCOPY}" --remove-section=.note.GNU-stack "${object}")
endif()
# Only now can the names that dropped code referred to go.
run("${NM}" --undefined-only "${object}")
string(REGEX MATCHALL " U [^\r\n]+" undefined "${output}")
list(TRANSFORM undefined REPLACE " U " "--strip-unneeded-symbol=")
run("${OBJCOPY}" ${undefined} "${object}")
set(product "${object}")
