# Runs Cargo, then checks and seals what it makes. CMake and Meson both run this while they build,
# as `cmake -D... -P make.cmake`, because only then is it known which flags a C file gets.
#
#   PROBE        The object that the C compiler made of probe.c
#   OUTPUT       The sealed object, or with SEAL off the plain archive
#   WORK         A folder for the rest. It gets licences/, kit.cmake, and with VIDARB_DEFMT defmt.x
#   CARGO        The program
#   RUST_TARGET  The target that the user named, if any
#   CROSS        Whether the build is known to be for another machine
#   BARE_METAL   Whether it is known to be for one with no operating system
#   VIDARB_...   The capacities, TRACE, LOCK, DEFMT and LINUX_KERNEL, as in docs/building.md
#   SEAL         And for that: CC, the compiler with | between its words, and any of LD, NM and OBJCOPY
cmake_minimum_required(VERSION 3.18...3.31)
get_filename_component(WORK "${WORK}" ABSOLUTE)
get_filename_component(OUTPUT "${OUTPUT}" ABSOLUTE)
get_filename_component(PROBE "${PROBE}" ABSOLUTE)
get_filename_component(source "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)

# Sets `output`. In the source folder, rustup and Cargo find any settings that are meant for it.
function(run)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${source}"
        RESULT_VARIABLE failed OUTPUT_VARIABLE output OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(failed)
        list(JOIN ARGN " " command)
        message(FATAL_ERROR "vidarb: this failed (${failed}): ${command}\n${advice}")
    endif()
    set(output "${output}" PARENT_SCOPE)
endfunction()

foreach(part object target cargo check licences)
    include("${CMAKE_CURRENT_LIST_DIR}/${part}.cmake")
endforeach()
if(SEAL)
    include("${CMAKE_CURRENT_LIST_DIR}/seal.cmake")
endif()
run("${CMAKE_COMMAND}" -E copy_if_different "${product}" "${OUTPUT}")
# CPack names the kit after the target.
file(WRITE "${WORK}/kit.cmake" "string(REPLACE RUST_TARGET ${RUST_TARGET} CPACK_PACKAGE_FILE_NAME \"\${CPACK_PACKAGE_FILE_NAME}\")\n")
