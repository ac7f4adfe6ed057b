# The one build: runs Cargo, then checks and seals what it makes. CMake, Meson and make all run this
# while they build, as `cmake -D... -P make.cmake`, because only then is it known which flags a C file gets.
#
#   PROBE       The object that the C compiler made of probe.c
#   OUTPUT      The library: an archive if the name ends in .a or it is not sealed, and else an object
#   HEADER      Where to put a vidarb.h that knows the settings, if one is wanted
#   WORK        A folder for the rest. It gets licences/, kit.cmake, and with VIDARB_DEFMT defmt.x
#   CROSS       Whether the build may be for another machine
#   BARE_METAL  Whether it is known to be for one with no operating system
#   RUSTC       The Rust compiler that the user named earlier, if any
#   VIDARB_...  Any of the options in docs/building.md
#   CC          For sealing: the compiler, with | between its words. LD, NM and OBJCOPY may be given too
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

# Makes a variable that names a program by a relative path mean the same in any folder.
macro(anchor name)
    if(${name} MATCHES /)
        get_filename_component(${name} "${${name}}" ABSOLUTE)
    endif()
endmacro()

# `sudo make install` comes here as a user who may have no Rust, and must install what was built.
set(inputs "")
foreach(index RANGE 1 ${CMAKE_ARGC})
    string(APPEND inputs "${CMAKE_ARGV${index}}\n")
endforeach()
file(GLOB_RECURSE sources "${source}/core/*" "${source}/ffi/*" "${source}/emulator-glue/*.rs")
file(GLOB others LIST_DIRECTORIES false "${source}/Cargo.*" "${source}/include/vidarb.h" "${VIDARB_LINUX_KERNEL}/.config")
foreach(file IN LISTS PROBE sources others)
    file(SHA1 "${file}" hash)
    string(APPEND inputs ${hash})
endforeach()
string(SHA1 inputs "${inputs}")
set(user "$ENV{USER} $ENV{HOME}")
if(EXISTS "${OUTPUT}" AND EXISTS "${WORK}/built")
    file(READ "${WORK}/built" built)
    if(built MATCHES "^${inputs}" AND NOT built STREQUAL "${inputs} ${user}")
        message(STATUS "vidarb: keeping the library that another user built from the same sources and settings")
        return()
    endif()
endif()

foreach(part settings object target rust cargo check licences)
    include("${CMAKE_CURRENT_LIST_DIR}/${part}.cmake")
endforeach()
if(VIDARB_SEAL)
    include("${CMAKE_CURRENT_LIST_DIR}/seal.cmake")
endif()
warn_of_lost_marks()
run("${CMAKE_COMMAND}" -E copy_if_different "${product}" "${OUTPUT}")

if(HEADER)
    set(guard "#define VIDARB_H\n")
    list(TRANSFORM definitions REPLACE "^([A-Z_]+)$" "\\1=1")
    list(TRANSFORM definitions REPLACE "^(.+)=(.+)$" "\n#ifndef \\1\n#define \\1 \\2\n#endif")
    list(JOIN definitions "" known)
    file(READ "${source}/include/vidarb.h" header)
    if(known)
        string(REPLACE "${guard}" "${guard}\n/* The settings of the library that came with this header. */${known}\n" header "${header}")
    endif()
    file(WRITE "${WORK}/header" "${header}")
    configure_file("${WORK}/header" "${HEADER}" COPYONLY)
endif()
# CPack names the kit after the target.
file(WRITE "${WORK}/kit.cmake" "string(REPLACE RUST_TARGET ${RUST_TARGET} CPACK_PACKAGE_FILE_NAME \"\${CPACK_PACKAGE_FILE_NAME}\")\n")
file(WRITE "${WORK}/built" "${inputs} ${user}")
