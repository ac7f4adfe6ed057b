# Sets `rust_target` to match the C compiler, or to nothing for a native one that is not known.

set(rust_target "${VIDARB_RUST_TARGET}")
list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
if(VIDARB_LINUX_KERNEL)
    set(rust_target x86_64-unknown-none)
elseif(APPLE AND architectures GREATER 1 AND NOT rust_target)
    message(FATAL_ERROR "vidarb builds for one architecture at a time. "
        "Build and install it for each of ${CMAKE_OSX_ARCHITECTURES}, and join the archives with lipo.")
elseif(NOT rust_target)
    # The answer comes as a diagnostic, which needs no linker and survives any optimisation.
    file(WRITE "${PROJECT_BINARY_DIR}/probe.c" "#include \"${CMAKE_CURRENT_LIST_DIR}/rust_target.h\"
#if defined(_MSC_VER) && !defined(__clang__)
#pragma message(\"target=\" VIDARB_RUST_TARGET \"=target\")
#error
#else
_Static_assert(0, \"target=\" VIDARB_RUST_TARGET \"=target\");
#endif
")
    try_compile(VIDARB_PROBE "${PROJECT_BINARY_DIR}/probe" "${PROJECT_BINARY_DIR}/probe.c" OUTPUT_VARIABLE diagnostics)
    unset(VIDARB_PROBE CACHE)
    if(diagnostics MATCHES "target=([a-z0-9_-]+)=target")
        set(rust_target ${CMAKE_MATCH_1})
    elseif(CMAKE_CROSSCOMPILING)
        message(FATAL_ERROR "vidarb cannot tell which Rust target matches ${CMAKE_C_COMPILER}. "
            "Set VIDARB_RUST_TARGET in the toolchain file; `rustc --print target-list` gives the choices.")
    endif()
endif()
if(rust_target)
    message(STATUS "vidarb: building for ${rust_target}")
endif()
