# Part of make.cmake. Turns the archive `product` into one object that defines only vidarb's symbols,
# and puts that in an archive if OUTPUT is one.
#
# A plain Rust archive carries its own sqrt, floor and fmod, which replace the host's if it is
# linked ahead of -lm, and a panic handler, which clashes with any other Rust archive's.

set(advice "Sealing needs a GNU-style ld, nm and objcopy for ${c_machine} code. \
Set CMAKE_LINKER, CMAKE_NM or CMAKE_OBJCOPY, or turn off VIDARB_SEAL (in Meson, the option seal).")
set(folder "${WORK}/sealing")
set(archive "${folder}/plain.a")
set(object "${folder}/vidarb.o")

# Link-time optimisation has left all the Rust in one member. The others are the compiler's helpers.
file(REMOVE_RECURSE "${folder}")
file(ARCHIVE_EXTRACT INPUT "${product}" DESTINATION "${folder}" PATTERNS "vidarb_ffi*")
file(GLOB rust_object "${folder}/vidarb_ffi*")

# Sets `candidates` to the tool that the build system found, the compiler's own, and LLVM's.
function(candidates_for tool llvm_tool)
    string(REPLACE "|" ";" compiler "${CC}")
    execute_process(COMMAND ${compiler} -print-prog-name=${tool} OUTPUT_VARIABLE own OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    anchor(own)
    string(TOUPPER ${tool} given)
    set(candidates ${${given}} ${own} ${llvm_tool} PARENT_SCOPE)
endfunction()

# Sets `name` to the first candidate that succeeds with the arguments.
function(choose name tool)
    candidates_for(${tool} llvm-${tool})
    foreach(candidate IN LISTS candidates)
        execute_process(COMMAND "${candidate}" ${ARGN} RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
        if(NOT failed)
            set(${name} "${candidate}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "vidarb found no ${tool} that works. ${advice}")
endfunction()

# Links `object`. A GNU linker for several machines must be told which, and lists them when asked.
function(link)
    candidates_for(ld ld.lld)
    foreach(linker IN LISTS candidates)
        execute_process(COMMAND "${linker}" -V OUTPUT_VARIABLE version ERROR_QUIET)
        string(REGEX MATCHALL "\n   [a-z0-9_]+" emulations "${version}")
        list(TRANSFORM emulations REPLACE "\n   " -m)
        foreach(machine "" ${emulations} -EB)
            execute_process(COMMAND "${linker}" ${machine} -r --gc-sections ${ARGN} -o "${object}"
                RESULT_VARIABLE failed OUTPUT_QUIET ERROR_VARIABLE errors)
            if(NOT failed)
                describe(linked "${object}")
                if(linked_machine STREQUAL rust_machine)
                    return()
                endif()
            elseif(NOT reason)
                string(REGEX MATCH "[^\n]+" reason "${errors}")
            endif()
        endforeach()
    endforeach()
    message(FATAL_ERROR "vidarb found no linker that works. ${advice}\n${reason}")
endfunction()

macro(deliver file)
    set(product "${file}")
    if(OUTPUT MATCHES "\\.a$")
        # D leaves the time out, so that the same object gives the same archive.
        choose(archiver ar rcsD "${folder}/sealed.a" "${file}")
        set(product "${folder}/sealed.a")
    endif()
endmacro()
if(RUST_TARGET MATCHES "^wasm")
    # No tool can hide a WebAssembly symbol, but the C compiler has its own copy of every helper.
    deliver("${rust_object}")
    return()
endif()

# Tools from another LLVM than Rust's, and linker plugins, cannot read its bitcode.
set(strip --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd)
choose(OBJCOPY objcopy ${strip} "${rust_object}" "${folder}/rust.o")
choose(NM nm "${folder}/rust.o")
run("${OBJCOPY}" ${strip} "${product}" "${archive}")

# 32-bit Windows puts an underscore before every C name. defmt's linker script needs its own.
run("${NM}" --extern-only --defined-only "${folder}/rust.o")
string(REGEX MATCHALL " [TW] (_?vidarb_|__defmt_)[a-z0-9_]+" exports "${output}")
if(NOT exports)
    message(FATAL_ERROR "vidarb: ${NM} found none of its functions. ${advice}")
endif()
list(TRANSFORM exports REPLACE " [TW] " "--undefined=")
link(${exports} "${folder}/rust.o" "${archive}")

run("${OBJCOPY}" ${label} --wildcard --keep-global-symbol=vidarb_* --keep-global-symbol=_vidarb_*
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
deliver("${object}")
