# Defines the target vidarb-probe, which compiles probe.c with the flags that it would get as a source
# of the target vidarb, even those that are added later. Sets `probe` to the file that it makes.

set(probe_source "${CMAKE_CURRENT_LIST_DIR}/probe.c")
if(XCODE)
    # Xcode cannot say where an object is.
    add_library(vidarb-probe STATIC "${probe_source}")
    set(probe "$<TARGET_FILE:vidarb-probe>")
else()
    add_library(vidarb-probe OBJECT "${probe_source}")
    set(probe "$<FILTER:$<TARGET_OBJECTS:vidarb-probe>,INCLUDE,build/probe\\.c|/probe\\.obj$>")
endif()
set_target_properties(vidarb-probe PROPERTIES UNITY_BUILD OFF C_CLANG_TIDY "")
# Unsealed, vidarb is an interface target, which has only what it passes on.
foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES)
    if(VIDARB_SEAL)
        set_target_properties(vidarb-probe PROPERTIES ${property} "$<TARGET_PROPERTY:vidarb,${property}>" LINK_LIBRARIES "")
    endif()
    set_property(TARGET vidarb-probe APPEND PROPERTY ${property} "$<TARGET_PROPERTY:vidarb,INTERFACE_${property}>")
endforeach()
if(VIDARB_SEAL)
    set_source_files_properties("${probe_source}" PROPERTIES COMPILE_FLAGS "$<TARGET_PROPERTY:vidarb,COMPILE_FLAGS>")
endif()
# It must come out as machine code, whatever the project's warnings are.
if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    set(plain_object -w -fno-lto -fno-whole-program-vtables -fno-sanitize=all)
elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set(plain_object -w -fno-lto)
elseif(MSVC)
    set(plain_object /w /GL-)
else()
    set(plain_object "")
endif()
set_source_files_properties("${probe_source}" PROPERTIES COMPILE_OPTIONS "${plain_object}")
