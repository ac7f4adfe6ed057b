# Runs Cargo, and wraps what it makes as ordinary C libraries.

set(definitions "")
set(environment "")
set(features panic-handler)

macro(vidarb_capacity name default limit)
    if(NOT "${${name}}" MATCHES "^[1-9][0-9]?$" OR "${${name}}" GREATER ${limit})
        message(FATAL_ERROR "${name} must be a number from 1 to ${limit}, not '${${name}}'")
    endif()
    list(APPEND environment "${name}=${${name}}")
    if(NOT ${name} EQUAL ${default})
        list(APPEND definitions "${name}=${${name}}")
    endif()
endmacro()
vidarb_capacity(VIDARB_MAX_ADAPTERS 32 32)
vidarb_capacity(VIDARB_MAX_OBJECTS 32 64)
vidarb_capacity(VIDARB_MAX_DEVICES 64 64)

if(VIDARB_DEFMT)
    set(VIDARB_LOCK ON)
    list(APPEND environment DEFMT_LOG=info)
endif()
foreach(feature trace lock defmt)
    string(TOUPPER "VIDARB_${feature}" option)
    if(${option})
        list(APPEND definitions ${option})
        string(APPEND features ",${feature}")
    endif()
endforeach()
set(profile archive)
# For speed each call is one function; the source leaves inlining open so that it can be small too.
set(tuning -Cllvm-args=-inline-threshold=4000)
if(bare_metal)
    set(profile archive-small)
    set(tuning "")
endif()

find_program(VIDARB_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT VIDARB_CARGO)
    message(FATAL_ERROR "Building vidarb needs Rust 1.88 or later, and cargo was not found. "
        "Install Rust, or use an installed vidarb through find_package, which needs none.")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/target.cmake")
if(NOT rust_target)
    set(cargo "${VIDARB_CARGO}" rustc)
elseif(CMAKE_HOST_UNIX)
    list(APPEND environment "CARGO=${VIDARB_CARGO}")
    set(cargo sh "${CMAKE_CURRENT_LIST_DIR}/cross-cargo.sh" ${rust_target} rustc)
else()
    set(cargo "${VIDARB_CARGO}" rustc --target ${rust_target})
endif()

set(plain_name libvidarb_ffi.a)
if(MSVC)
    set(plain_name vidarb_ffi.lib)
endif()
get_filename_component(plain
    "${PROJECT_BINARY_DIR}/cargo/${rust_target}/${profile}/${plain_name}" ABSOLUTE)
# It runs on every build, because only Cargo knows whether there is anything to do.
add_custom_target(vidarb-cargo
    COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS ${environment} ${cargo} --quiet --locked
        --package vidarb-ffi --crate-type staticlib --profile ${profile} --features ${features}
        --target-dir "${PROJECT_BINARY_DIR}/cargo" -- ${tuning}
    BYPRODUCTS "${plain}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    VERBATIM)

set(libraries vidarb)
if(VIDARB_SEAL)
    set(sealed "${PROJECT_BINARY_DIR}/vidarb${CMAKE_C_OUTPUT_EXTENSION}")
    # Every time too: after an option is switched back, Cargo's archive is older than the last.
    add_custom_command(TARGET vidarb-cargo POST_BUILD
        COMMAND "${CMAKE_COMMAND}" "-DCC=${CMAKE_C_COMPILER}" "-DFLAGS=${machine_flags}"
            "-DNM=${CMAKE_NM}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DINPUT=${plain}" "-DOUTPUT=${sealed}"
            -DBARE_METAL=${bare_metal} -P "${CMAKE_CURRENT_LIST_DIR}/seal.cmake"
        BYPRODUCTS "${sealed}"
        VERBATIM)
    add_library(vidarb STATIC "${sealed}")
    if(VIDARB_INSTALL AND NOT bare_metal AND NOT VIDARB_LOCK)
        add_library(vidarb-shared SHARED "${sealed}")
        set_target_properties(vidarb-shared PROPERTIES OUTPUT_NAME vidarb EXPORT_NAME shared
            VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
        list(APPEND libraries vidarb-shared)
    endif()
    set_target_properties(${libraries} PROPERTIES LINKER_LANGUAGE C)
else()
    set(installed_name "${CMAKE_STATIC_LIBRARY_PREFIX}vidarb${CMAKE_STATIC_LIBRARY_SUFFIX}")
    add_library(vidarb INTERFACE)
    target_link_libraries(vidarb INTERFACE "$<BUILD_INTERFACE:${plain}>"
        "$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/${installed_name}>")
endif()

foreach(library ${libraries})
    add_dependencies(${library} vidarb-cargo)
    target_compile_definitions(${library} INTERFACE ${definitions})
    target_include_directories(${library} INTERFACE
        "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()

if(VIDARB_DEFMT)
    # defmt's build script writes the linker script that the final link needs.
    add_custom_command(TARGET vidarb-cargo POST_BUILD
        COMMAND "${CMAKE_COMMAND}" "-DFROM=${PROJECT_BINARY_DIR}/cargo" "-DTO=${PROJECT_BINARY_DIR}"
            -P "${CMAKE_CURRENT_LIST_DIR}/copy-defmt-script.cmake"
        VERBATIM)
    target_link_options(vidarb INTERFACE "$<BUILD_INTERFACE:-T${PROJECT_BINARY_DIR}/defmt.x>"
        "$<INSTALL_INTERFACE:-T$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/defmt.x>")
endif()
