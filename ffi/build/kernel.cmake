# Part of cargo.cmake. Has all the Rust, its core library included, compiled as the Linux kernel in
# VIDARB_LINUX_KERNEL is. The target itself rules out vector registers and the red zone.

if(NOT EXISTS "${VIDARB_LINUX_KERNEL}/.config")
    message(FATAL_ERROR "VIDARB_LINUX_KERNEL must be a kernel's build folder, and ${VIDARB_LINUX_KERNEL} has no .config")
endif()
file(STRINGS "${VIDARB_LINUX_KERNEL}/.config" config REGEX "^CONFIG_[A-Z0-9_]+=y$")
# Linux 6.9 renamed some.
list(TRANSFORM config REPLACE "^CONFIG_(MITIGATION_)?(.*)=y$" "\\2")
if(NOT X86_64 IN_LIST config)
    message(FATAL_ERROR "vidarb builds only for x86-64 kernels, which ${VIDARB_LINUX_KERNEL} is not")
endif()

# A module has no GOT, and objtool cannot follow LLVM's jump tables.
set(flags -Crelocation-model=static -Ccode-model=kernel -Zplt=yes -Cjump-tables=no)
if(RETHUNK IN_LIST config)
    list(APPEND flags -Zfunction-return=thunk-extern)
elseif(SLS IN_LIST config)
    list(APPEND flags -Ctarget-feature=+harden-sls-ret)
endif()
if(RETPOLINE IN_LIST config)
    list(APPEND flags -Zretpoline-external-thunk)
elseif(SLS IN_LIST config)
    list(APPEND flags -Ctarget-feature=+harden-sls-ijmp)
endif()
if(X86_KERNEL_IBT IN_LIST config)
    list(APPEND flags -Zcf-protection=branch)
endif()
if(FRAME_POINTER IN_LIST config)
    list(APPEND flags -Cforce-frame-pointers=yes)
endif()
list(JOIN flags " " flags)
set(ENV{RUSTFLAGS} "${flags}")
unset(ENV{CARGO_ENCODED_RUSTFLAGS})
