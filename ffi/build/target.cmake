# Part of make.cmake. Reads the object that the C compiler made of probe.c. Sets `facts` to the words
# in it, `suitable` to those that are Rust targets, and c_machine, c_abi and c_instructions.

set(setting "VIDARB_RUST_TARGET (in Meson, the option target)")
set(choices "`rustc --print target-list` gives the choices.")

file(STRINGS "${PROBE}" facts REGEX "^vidarb-probe:" LIMIT_COUNT 1)
string(REPLACE " " ";" facts "${facts}")
list(POP_FRONT facts)
set(suitable "${facts}")
list(FILTER suitable INCLUDE REGEX "-")
describe(c "${PROBE}")

if(VIDARB_LINUX_KERNEL)
    set(RUST_TARGET x86_64-unknown-none)
endif()
# Rust's own host is worth a try for a native compiler that probe.c does not know.
if(NOT RUST_TARGET AND NOT suitable AND CROSS)
    message(FATAL_ERROR "vidarb cannot tell which Rust target suits the C compiler, which makes ${c_machine} code. "
        "Give vidarb your processor's flags, as you would a C library, or set ${setting}. ${choices}")
endif()
