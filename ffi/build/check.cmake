# Part of make.cmake. Stops unless the archive `product` can be linked with, and run beside, the
# object that the C compiler made of probe.c.

describe(rust "${product}")

set(lacking "${rust_instructions}")
list(REMOVE_DUPLICATES lacking)
if(c_instructions)
    list(REMOVE_ITEM lacking ${c_instructions})
endif()
if(facts MATCHES "no_([a-z0-9]+)")
    set(feature ${CMAKE_MATCH_1})
    run("${rustc}" --print cfg --target ${RUST_TARGET})
    if(output MATCHES "target_feature=\"${feature}\"")
        list(APPEND lacking ${feature})
    endif()
endif()

set(fault "")
if(NOT rust_machine STREQUAL c_machine)
    set(fault "is ${rust_machine} code, but the C compiler makes ${c_machine} code")
elseif(NOT rust_abi STREQUAL c_abi)
    set(fault "is ${rust_abi}, but the C compiler's code is ${c_abi}")
elseif(lacking)
    list(JOIN lacking ", " lacking)
    set(fault "uses what the C compiler's processor lacks (${lacking})")
endif()

if(fault)
    set(remedy "Set ${setting} to a target that suits it. ${choices}")
    list(POP_FRONT suitable best)
    if(best AND NOT best STREQUAL RUST_TARGET)
        set(remedy "Set ${setting} to ${best}, or give vidarb the flags of your processor.")
    elseif(users_flags MATCHES "target-(cpu|feature)")
        set(remedy "Take the processor out of RUSTFLAGS, or set ${setting}.")
    endif()
    # The object says nothing of the processor, or only what its compiler assumes when it is given none.
    if(rust_machine STREQUAL c_machine AND (unsure IN_LIST facts OR (rust_instructions AND NOT c_instructions)))
        message(NOTICE "vidarb: warning: the C flags name no processor, so ${RUST_TARGET} is not known to suit yours. "
            "Give vidarb the flags of your processor, as you would a C library.")
    else()
        message(FATAL_ERROR "vidarb: the library for ${RUST_TARGET} ${fault}. ${remedy}")
    endif()
endif()
