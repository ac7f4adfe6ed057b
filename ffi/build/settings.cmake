# Checks the user's settings, and finds Cargo. Sets `definitions` to the macros that a program needs
# for those settings, and `settings` to the arguments that pass them to make.cmake.

set(definitions "")
set(settings "")

macro(vidarb_capacity name default limit)
    if(NOT DEFINED ${name})
        set(${name} ${default})
    endif()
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
        "Install Rust, or use a kit or an installed vidarb, which need none.")
endif()
