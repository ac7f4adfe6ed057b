# Part of make.cmake. Reads the object that the C compiler made of probe.c. Sets `facts` to the words
# in it, `suitable` to those that are Rust targets, and what `describe` sets under the name c.

set(setting "VIDARB_RUST_TARGET (in Meson, the option target)")

file(STRINGS "${PROBE}" facts REGEX "^vidarb-probe:" LIMIT_COUNT 1)
string(REPLACE " " ";" facts "${facts}")
list(POP_FRONT facts)
set(suitable "${facts}")
list(FILTER suitable INCLUDE REGEX ".-")
describe(c "${PROBE}")

string(STRIP "${c_machine} ${c_abi}" code)
set(no_target "No Rust target that vidarb knows fits the C compiler's ${code} code. \
If you have a Rust that can make it, set ${setting} to its target, or to a JSON target file.")
if(unsure IN_LIST facts)
    set(no_target "The C flags name no processor. Give vidarb your processor's flags, as you would a C library.")
endif()

set(RUST_TARGET "${VIDARB_RUST_TARGET}")
if(VIDARB_LINUX_KERNEL)
    set(RUST_TARGET x86_64-unknown-none)
    # kernel.cmake follows the kernel's protections, and not those of the compiler's programs.
    set(c_marks "")
endif()
# Rust's own host is worth a try for a native compiler that probe.c does not know.
if(NOT RUST_TARGET AND NOT suitable AND CROSS)
    message(FATAL_ERROR "vidarb: ${no_target}")
endif()
