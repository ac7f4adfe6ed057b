# Has make.cmake run on each build, and wraps what it makes as ordinary C libraries.

include("${CMAKE_CURRENT_LIST_DIR}/settings.cmake")

# As with CC, a RUSTC that is set at the first configuration is kept.
set(VIDARB_RUSTC "$ENV{RUSTC}" CACHE STRING "The Rust compiler; empty lets the build choose")
if(VIDARB_RUST_TARGET MATCHES "\\.json$")
    get_filename_component(VIDARB_RUST_TARGET "${VIDARB_RUST_TARGET}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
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
        "-DPROBE=${probe}" "-DVIDARB_CARGO=${VIDARB_CARGO}" "-DVIDARB_RUST_TARGET=${VIDARB_RUST_TARGET}"
        "-DVIDARB_LINUX_KERNEL=${VIDARB_LINUX_KERNEL}" -DVIDARB_SEAL=${VIDARB_SEAL} "-DRUSTC=${VIDARB_RUSTC}"
        -DCROSS=${CMAKE_CROSSCOMPILING} -DBARE_METAL=${bare_metal} "-DHEADER=${PROJECT_BINARY_DIR}/installed/vidarb.h"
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

# A GNU linker takes from an archive only what is wanted by then, and the hooks may be in an earlier one.
set(wanted_hooks "")
if(VIDARB_LOCK AND gnu_linker AND CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$")
    set(wanted_hooks vidarb_hook_lock vidarb_hook_unlock)
    if(VIDARB_DEFMT)
        list(APPEND wanted_hooks vidarb_hook_log)
    endif()
    if(CMAKE_C_PLATFORM_ID STREQUAL MinGW AND CMAKE_SIZEOF_VOID_P EQUAL 4)
        list(TRANSFORM wanted_hooks PREPEND _)
    endif()
    list(TRANSFORM wanted_hooks PREPEND -Wl,--undefined=)
    target_link_libraries(vidarb INTERFACE ${wanted_hooks})
endif()
if(VIDARB_DEFMT)
    target_link_options(vidarb INTERFACE "$<BUILD_INTERFACE:-T${PROJECT_BINARY_DIR}/defmt.x>"
        "$<INSTALL_INTERFACE:-T${installed_libdir}/defmt.x>")
endif()
