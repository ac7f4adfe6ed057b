# Sets `rust_target` to match the C compiler (empty for the host), and `machine_flags` to the C
# flags that say which machine the compiler and its linker are working for.

separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
list(FILTER flags INCLUDE REGEX "^(-m|--target=)")
if(CMAKE_C_COMPILER_TARGET)
    list(APPEND flags "--target=${CMAKE_C_COMPILER_TARGET}")
endif()
list(JOIN flags " " machine_flags)

set(rust_target "${VIDARB_RUST_TARGET}")
if(rust_target OR NOT (CMAKE_CROSSCOMPILING OR "-m32" IN_LIST flags))
    return()
endif()

file(WRITE "${PROJECT_BINARY_DIR}/empty.c" "")
execute_process(COMMAND "${CMAKE_C_COMPILER}" ${flags} -dM -E "${PROJECT_BINARY_DIR}/empty.c"
    OUTPUT_VARIABLE macros ERROR_QUIET)

# Each row is a target and the predefined macros that select it. The first match wins.
foreach(row
        "x86_64-pc-windows-gnu __MINGW32__ __x86_64__"
        "i686-pc-windows-gnu __MINGW32__ __i386__"
        "aarch64-unknown-linux-gnu __gnu_linux__ __aarch64__"
        "x86_64-unknown-linux-gnu __gnu_linux__ __x86_64__"
        "i686-unknown-linux-gnu __gnu_linux__ __i386__"
        "thumbv6m-none-eabi __ARM_ARCH_6M__"
        "thumbv7m-none-eabi __ARM_ARCH_7M__"
        "thumbv7em-none-eabihf __ARM_ARCH_7EM__ __ARM_PCS_VFP"
        "thumbv7em-none-eabi __ARM_ARCH_7EM__"
        "riscv32imc-unknown-none-elf __riscv_xlen.32 __riscv_compressed __riscv_mul __riscv_float_abi_soft")
    separate_arguments(row)
    list(POP_FRONT row rust_target)
    foreach(macro ${row})
        if(NOT macros MATCHES "#define ${macro}[ \n]")
            set(rust_target "")
        endif()
    endforeach()
    if(rust_target)
        message(STATUS "vidarb: building for ${rust_target}")
        return()
    endif()
endforeach()
message(FATAL_ERROR "vidarb cannot tell which Rust target matches ${CMAKE_C_COMPILER}. "
    "Set VIDARB_RUST_TARGET in the toolchain file; `rustc --print target-list` gives the choices.")
