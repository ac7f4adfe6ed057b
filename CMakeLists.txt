cmake_minimum_required(VERSION 3.18...3.31)

if(COMMAND idf_component_register AND COMPONENT_DIR STREQUAL CMAKE_CURRENT_LIST_DIR)
    # This folder is a component of ESP-IDF, whose first pass over it ends in this call.
    idf_component_register()
    foreach(option MAX_ADAPTERS MAX_OBJECTS MAX_DEVICES TRACE LOCK)
        set(VIDARB_${option} "${CONFIG_VIDARB_${option}}")
    endforeach()
    target_link_libraries(${COMPONENT_LIB} INTERFACE vidarb::vidarb)
elseif(NOT CMAKE_SYSTEM_NAME AND NOT CMAKE_TOOLCHAIN_FILE)
    # CMake takes any compiler to be for this machine's system, even one that can link no program for it.
    separate_arguments(compiler NATIVE_COMMAND "$ENV{CC}")
    if(CMAKE_C_COMPILER)
        set(compiler ${CMAKE_C_COMPILER})
    endif()
    separate_arguments(flags NATIVE_COMMAND "$ENV{CFLAGS} ${CMAKE_C_FLAGS}")
    execute_process(COMMAND ${compiler} ${flags} -dumpmachine OUTPUT_VARIABLE machine ERROR_QUIET)
    if(machine MATCHES "-(eabi|eabihf|elf|unknown-unknown)[\r\n]")
        set(CMAKE_SYSTEM_NAME Generic)
        set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    endif()
endif()

project(vidarb VERSION 1.3.0 LANGUAGES C
    DESCRIPTION "Who owns the screens: Direct3D 9's multi-monitor exclusive mode")

include(GNUInstallDirs)
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
set(bare_metal OFF)
if(CMAKE_SYSTEM_NAME MATCHES "^Generic")
    set(bare_metal ON)
endif()

# docs/building.md describes these. A parent project may set any as a plain variable.
macro(vidarb_setting name default type help)
    if(NOT DEFINED ${name})
        set(${name} "${default}" CACHE ${type} "${help}")
    endif()
endmacro()
vidarb_setting(VIDARB_MAX_ADAPTERS 32 STRING "Adapters there is room for, 1 to 32")
vidarb_setting(VIDARB_MAX_OBJECTS 32 STRING "Objects there is room for, 1 to 64")
vidarb_setting(VIDARB_MAX_DEVICES 64 STRING "Devices there is room for, 1 to 64")
vidarb_setting(VIDARB_TRACE OFF BOOL "Keep a trace that vidarb-replay can play")
vidarb_setting(VIDARB_LOCK OFF BOOL "Take the program's lock hooks around every call")
vidarb_setting(VIDARB_DEFMT OFF BOOL "Send a defmt log to the program's sink; implies VIDARB_LOCK")
vidarb_setting(VIDARB_INSTALL ${top_level} BOOL "Build the shared library too, and install")
vidarb_setting(VIDARB_RUST_TARGET "" STRING "The Rust target; empty follows the C compiler")
vidarb_setting(VIDARB_LINUX_KERNEL "" PATH "The build folder of an x86-64 Linux kernel, to make vidarb.o for its modules")

list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
if(APPLE AND architectures GREATER 1)
    message(FATAL_ERROR "vidarb builds for one architecture at a time. "
        "Build and install it for each of ${CMAKE_OSX_ARCHITECTURES}, and join the archives with lipo.")
endif()

set(gnu_linker ON)
if(MSVC OR APPLE OR CMAKE_C_SIMULATE_ID STREQUAL "MSVC" OR CMAKE_C_PLATFORM_ID STREQUAL "Darwin"
        OR VIDARB_RUST_TARGET MATCHES "-msvc$|-apple-")
    set(gnu_linker OFF)
endif()
vidarb_setting(VIDARB_SEAL ${gnu_linker} BOOL "Hide every symbol but vidarb's own")

# Defines the targets vidarb and perhaps vidarb-shared, and the list `definitions`.
include(ffi/build/library.cmake)
add_library(vidarb::vidarb ALIAS vidarb)

if(VIDARB_INSTALL)
    include(ffi/build/install.cmake)
endif()
