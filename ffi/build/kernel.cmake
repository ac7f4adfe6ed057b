# Part of cargo.cmake. Has all the Rust, its core library included, compiled as the Linux kernel in
# VIDARB_LINUX_KERNEL is. The target itself rules out vector registers and the red zone.
# tests/kernel/options.txt accounts for every option that the kernel's own Makefiles pass to Rust.

set(config_file "${VIDARB_LINUX_KERNEL}/.config")
if(NOT EXISTS "${config_file}")
    message(FATAL_ERROR "VIDARB_LINUX_KERNEL must be a kernel's build folder, and ${VIDARB_LINUX_KERNEL} has no .config")
endif()
file(STRINGS "${config_file}" config REGEX "^CONFIG_[A-Z0-9_]+=y$")
# Linux 6.9 added MITIGATION_ to some names.
list(TRANSFORM config REPLACE "^CONFIG_(MITIGATION_)?(.*)=y$" "\\2")
if(NOT X86_64 IN_LIST config)
    message(FATAL_ERROR "vidarb builds only for x86-64 kernels, which ${VIDARB_LINUX_KERNEL} is not")
endif()

function(refuse option reason)
    if(option IN_LIST config)
        message(FATAL_ERROR "vidarb cannot be built for a kernel with CONFIG_${option}, as ${VIDARB_LINUX_KERNEL} is: ${reason}.")
    endif()
endfunction()
foreach(option CFI_CLANG CFI)
    refuse(${option} "its functions lack C's type hashes, so a call to one through a pointer would trap")
endforeach()
refuse(KMSAN "the sanitizer would report everything that vidarb writes as uninitialised")
refuse(UML "User-Mode Linux does not use the kernel's code model")

# Sets `name` to the value of a numeric option, or to nothing if this kernel lacks the option.
function(number_of option name)
    file(STRINGS "${config_file}" line REGEX "^CONFIG_${option}=[0-9]+$")
    string(REGEX MATCH "[0-9]+$" number "${line}")
    set(${name} "${number}" PARENT_SCOPE)
endfunction()

# Some flags have changed their names since Rust 1.88, so ask this compiler which it has.
run("${rustc}" -Zhelp)
set(unstable_flags "${output}")

# A module has no GOT, and objtool cannot follow LLVM's jump tables.
set(flags -Crelocation-model=static -Ccode-model=kernel -Zplt=yes)
if(unstable_flags MATCHES " no-jump-tables=")
    list(APPEND flags -Zno-jump-tables)
else()
    list(APPEND flags -Cjump-tables=no)
endif()

# A thunk replaces the very instruction that the mitigation of straight-line speculation guards.
if(RETHUNK IN_LIST config)
    list(APPEND flags -Zfunction-return=thunk-extern)
elseif(SLS IN_LIST config)
    list(APPEND flags -Ctarget-feature=+harden-sls-ret)
endif()
if(RETPOLINE IN_LIST config AND unstable_flags MATCHES " retpoline-external-thunk=")
    list(APPEND flags -Zretpoline-external-thunk)
elseif(RETPOLINE IN_LIST config)
    list(APPEND flags -Ctarget-feature=+retpoline-external-thunk,+retpoline-indirect-branches,+retpoline-indirect-calls)
elseif(SLS IN_LIST config)
    list(APPEND flags -Ctarget-feature=+harden-sls-ijmp)
endif()
if(X86_KERNEL_IBT IN_LIST config)
    list(APPEND flags -Zcf-protection=branch)
endif()
if(FRAME_POINTER IN_LIST config)
    list(APPEND flags -Cforce-frame-pointers=yes)
endif()

# The kernel writes its Retbleed mitigation into the padding before each function.
if(CALL_PADDING IN_LIST config)
    number_of(FUNCTION_PADDING_BYTES padding)
    if(NOT padding)
        refuse(CALL_PADDING "its .config does not give CONFIG_FUNCTION_PADDING_BYTES")
    endif()
    list(APPEND flags -Zpatchable-function-entry=${padding},${padding})
endif()
number_of(FUNCTION_ALIGNMENT alignment)
if(alignment)
    list(APPEND flags -Zmin-function-alignment=${alignment})
endif()

# Each access is checked by a call, which suits a kernel from either GCC or Clang. Guarding vidarb's
# own stack and constants would tie the object to the layouts of the kernel's compiler.
if(KASAN IN_LIST config)
    list(APPEND flags -Zsanitizer=kernel-address -Zsanitizer-recover=kernel-address
        -Cllvm-args=-asan-instrumentation-with-call-threshold=0 -Cllvm-args=-asan-stack=0
        -Cllvm-args=-asan-globals=0 -Cllvm-args=-asan-constructor-kind=none)
endif()
if(KCOV_INSTRUMENT_ALL IN_LIST config)
    list(APPEND flags -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 -Cllvm-args=-sanitizer-coverage-trace-pc)
    if(KCOV_ENABLE_COMPARISONS IN_LIST config)
        list(APPEND flags -Cllvm-args=-sanitizer-coverage-trace-compares)
    endif()
endif()

list(JOIN flags " " flags)
set(ENV{RUSTFLAGS} "${flags}")
unset(ENV{CARGO_ENCODED_RUSTFLAGS})
