# Runs Cargo, and seals what it makes. CMake and Meson both run this, as `cmake -D... -P make.cmake`.
#
#   OUTPUT              The sealed object, or with SEAL off the plain archive
#   WORK                A folder for the rest. It gets licences/, and with VIDARB_DEFMT defmt.x
#   CARGO, RUST_TARGET  An empty target is the host
#   VIDARB_...          The capacities, TRACE, LOCK, DEFMT and LINUX_KERNEL, as in docs/building.md
#   SEAL                And for that: NM, OBJCOPY, and CC, the compiler and its flags with | between
cmake_minimum_required(VERSION 3.18...3.31)
get_filename_component(WORK "${WORK}" ABSOLUTE)
get_filename_component(OUTPUT "${OUTPUT}" ABSOLUTE)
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

include("${CMAKE_CURRENT_LIST_DIR}/cargo.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/licences.cmake")
if(SEAL)
    include("${CMAKE_CURRENT_LIST_DIR}/seal.cmake")
endif()
run("${CMAKE_COMMAND}" -E copy_if_different "${product}" "${OUTPUT}")
