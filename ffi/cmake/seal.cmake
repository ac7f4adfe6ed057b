# Seals the Rust archive INPUT into the object OUTPUT, which defines only vidarb's own symbols.
#
# A plain Rust archive carries its own sqrt, floor and fmod, which replace the host's if it is
# linked ahead of -lm, and a panic handler, which clashes with any other Rust archive's.

function(run)
    execute_process(COMMAND ${ARGN}
        RESULT_VARIABLE failed OUTPUT_VARIABLE output ERROR_VARIABLE errors)
    if(failed)
        message(FATAL_ERROR "Sealing failed; -DVIDARB_SEAL=OFF skips it.\n${ARGN}\n${errors}")
    endif()
    set(output "${output}" PARENT_SCOPE)
endfunction()

# 32-bit Windows puts an underscore before every C name. defmt's linker script needs its own.
run("${NM}" --extern-only --defined-only "${INPUT}")
string(REGEX MATCHALL " [TW] (_?vidarb_|__defmt_)[a-z0-9_]+" exports "${output}")
list(TRANSFORM exports REPLACE " [TW] " "-Wl,-u,")

separate_arguments(FLAGS)
run("${CC}" ${FLAGS} -nostdlib -r -Wl,--gc-sections ${exports} "${INPUT}" -o "${OUTPUT}.tmp")
run("${OBJCOPY}" --wildcard --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd
    "--keep-global-symbol=vidarb_*" "--keep-global-symbol=_vidarb_*"
    "--keep-global-symbol=_defmt_*" "--keep-global-symbol=__defmt_*"
    "${OUTPUT}.tmp")
if(BARE_METAL)
    # C objects there have no such note, and the linker warns of a mixture.
    run("${OBJCOPY}" --remove-section=.note.GNU-stack "${OUTPUT}.tmp")
endif()
# Only now can the names that dropped code referred to go.
run("${NM}" --undefined-only "${OUTPUT}.tmp")
string(REGEX MATCHALL " U [^\n]+" undefined "${output}")
list(TRANSFORM undefined REPLACE " U " "--strip-unneeded-symbol=")
run("${OBJCOPY}" ${undefined} "${OUTPUT}.tmp")
run("${CMAKE_COMMAND}" -E copy_if_different "${OUTPUT}.tmp" "${OUTPUT}")
file(REMOVE "${OUTPUT}.tmp")
