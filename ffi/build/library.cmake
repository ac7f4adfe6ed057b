# Has make.cmake run on each build, and wraps what it makes as ordinary C libraries.

set(definitions "")
set(settings "")

macro(vidarb_capacity name default limit)
    if(NOT "${${name}}" MATCHES "^[1-9][0-9]?$" OR "${${name}}" GREATER ${limit})
        message(FATAL_ERROR "${name} must be a number from 1 to ${limit}, not '${${name}}'")
    endif()
    list(APPEND settings "-D${name}=${${name}}")
    if(NOT ${name} EQUAL ${default})
        list(APPEND definitions "${name}=${${name}}")
    endif()
endmacro()
vidarb_capacity(VIDARB_MAX_ADAPTERS 32 32)
vidarb_capacity(VIDARB_MAX_OBJECTS 32 64)
vidarb_capacity(VIDARB_MAX_DEVICES 64 64)

if(VIDARB_DEFMT)
    set(VIDARB_LOCK ON)
endif()
foreach(option VIDARB_TRACE VIDARB_LOCK VIDARB_DEFMT)
    if(${option})
        list(APPEND definitions ${option})
        list(APPEND settings -D${option}=ON)
    endif()
endforeach()

# The one on PATH, or else where rustup puts it.
find_program(VIDARB_CARGO cargo NO_CMAKE_SYSTEM_PATH NO_CMAKE_FIND_ROOT_PATH)
if(DEFINED ENV{CARGO_HOME})
    find_program(VIDARB_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" NO_CMAKE_FIND_ROOT_PATH)
endif()
find_program(VIDARB_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT VIDARB_CARGO)
    message(FATAL_ERROR "Building vidarb needs Rust 1.88 or later, and cargo was not found. "
        "Install Rust, or use an installed vidarb through find_package, which needs none.")
endif()

separate_arguments(compiler NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
if(CMAKE_C_COMPILER_TARGET)
    list(APPEND compiler "--target=${CMAKE_C_COMPILER_TARGET}")
endif()
list(PREPEND compiler "${CMAKE_C_COMPILER}")
list(JOIN compiler "|" compiler)

include("${CMAKE_CURRENT_LIST_DIR}/probe.cmake")

set(archive_name "${CMAKE_STATIC_LIBRARY_PREFIX}vidarb${CMAKE_STATIC_LIBRARY_SUFFIX}")
set(product "${PROJECT_BINARY_DIR}/cargo/${archive_name}")
if(VIDARB_SEAL)
    set(product "${PROJECT_BINARY_DIR}/vidarb${CMAKE_C_OUTPUT_EXTENSION}")
endif()
set(all "")
if(VIDARB_INSTALL)
    set(all ALL)
endif()
# It runs on every build, because only Cargo knows whether there is anything to do.
add_custom_target(vidarb-cargo ${all}
    COMMAND "${CMAKE_COMMAND}" ${settings} "-DOUTPUT=${product}" "-DWORK=${PROJECT_BINARY_DIR}"
        "-DPROBE=${probe}" "-DCARGO=${VIDARB_CARGO}" "-DRUST_TARGET=${VIDARB_RUST_TARGET}" -DCROSS=${CMAKE_CROSSCOMPILING}
        -DBARE_METAL=${bare_metal} "-DVIDARB_LINUX_KERNEL=${VIDARB_LINUX_KERNEL}" -DSEAL=${VIDARB_SEAL}
        "-DCC=${compiler}" "-DLD=${CMAKE_LINKER}" "-DNM=${CMAKE_NM}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
        -P "${CMAKE_CURRENT_LIST_DIR}/make.cmake"
    BYPRODUCTS "${product}"
    VERBATIM)
add_dependencies(vidarb-cargo vidarb-probe)

# Where an installed library is, for a program that finds it.
set(installed_libdir "$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}")
if(IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
    set(installed_libdir "${CMAKE_INSTALL_LIBDIR}")
endif()

set(libraries vidarb)
if(VIDARB_SEAL)
    add_library(vidarb STATIC "${product}")
    get_property(can_share GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
    if(VIDARB_INSTALL AND can_share AND NOT VIDARB_LOCK AND NOT VIDARB_LINUX_KERNEL)
        add_library(vidarb-shared SHARED "${product}")
        set_target_properties(vidarb-shared PROPERTIES OUTPUT_NAME vidarb EXPORT_NAME shared
            VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
        if(MINGW)
            target_link_options(vidarb-shared PRIVATE -Wl,--no-insert-timestamp)
        endif()
        list(APPEND libraries vidarb-shared)
    endif()
    set_target_properties(${libraries} PROPERTIES LINKER_LANGUAGE C)
else()
    add_library(vidarb INTERFACE)
    target_link_libraries(vidarb INTERFACE "$<BUILD_INTERFACE:${product}>"
        "$<INSTALL_INTERFACE:${installed_libdir}/${archive_name}>")
endif()

foreach(library ${libraries})
    add_dependencies(${library} vidarb-cargo)
    target_compile_definitions(${library} INTERFACE ${definitions})
    target_include_directories(${library} INTERFACE
        "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endforeach()

if(VIDARB_DEFMT)
    target_link_options(vidarb INTERFACE "$<BUILD_INTERFACE:-T${PROJECT_BINARY_DIR}/defmt.x>"
        "$<INSTALL_INTERFACE:-T${installed_libdir}/defmt.x>")
endif()
