# `cmake -P ffi/build/firmware-kit.cmake` makes vidarb-VERSION-firmware.zip in the current folder, and
# works in the folder firmware-kit there. docs/firmware.md has the table of what the kit holds.
cmake_minimum_required(VERSION 3.18...3.31)
get_filename_component(source "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
file(STRINGS "${source}/Cargo.toml" version REGEX "^version")
string(REGEX MATCH "[0-9.]+" version "${version}")
set(name vidarb-${version}-firmware)
set(work "${CMAKE_CURRENT_BINARY_DIR}/firmware-kit")
set(kit "${work}/${name}")

find_program(arm arm-none-eabi-gcc REQUIRED)
find_program(riscv NAMES riscv64-unknown-elf-gcc riscv32-unknown-elf-gcc riscv-none-elf-gcc REQUIRED)
# Each has the least that its processors have, and no unaligned access, which some are set to trap.
set(arm "${arm};-mthumb;-mno-unaligned-access")
set(cortex-m0 ${arm} -march=armv6s-m)
set(cortex-m3 ${arm} -march=armv7-m)
set(cortex-m4 ${arm} -march=armv7e-m)
set(cortex-m4-hard ${arm} -march=armv7e-m+fp -mfloat-abi=hard)
set(cortex-m33 ${arm} -march=armv8-m.main)
set(cortex-m33-hard ${arm} -march=armv8-m.main+fp -mfloat-abi=hard)
set(rv32imc "${riscv}" -march=rv32imc -mabi=ilp32)
set(rv32imafc "${riscv}" -march=rv32imafc -mabi=ilp32f)

function(run)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${work}" RESULT_VARIABLE failed)
    if(failed)
        message(FATAL_ERROR "vidarb: the kit was not made.")
    endif()
endfunction()

file(REMOVE_RECURSE "${kit}" "${CMAKE_CURRENT_BINARY_DIR}/${name}.zip")
file(COPY "${source}/docs" "${source}/LICENSE" DESTINATION "${kit}")
foreach(variant unlocked locked)
    string(COMPARE EQUAL ${variant} locked lock)
    file(COPY "${source}/include" DESTINATION "${kit}/${variant}")
    foreach(processor cortex-m0 cortex-m3 cortex-m4 cortex-m4-hard cortex-m33 cortex-m33-hard rv32imc rv32imafc)
        list(GET ${processor} 0 compiler)
        run(${${processor}} -c "${CMAKE_CURRENT_LIST_DIR}/probe.c" -o probe.o)
        run("${CMAKE_COMMAND}" -DPROBE=probe.o -DWORK=. -DCROSS=ON "-DCC=${compiler}" -DVIDARB_LOCK=${lock}
            -DVIDARB_MAX_ADAPTERS=4 -DVIDARB_MAX_OBJECTS=4 -DVIDARB_MAX_DEVICES=8
            "-DOUTPUT=${kit}/${variant}/${processor}/libvidarb.a" "-DHEADER=${kit}/${variant}/include/vidarb.h"
            -P "${CMAKE_CURRENT_LIST_DIR}/make.cmake")
        file(COPY "${work}/licences" DESTINATION "${kit}")
    endforeach()
endforeach()
run("${CMAKE_COMMAND}" -E tar cf "${CMAKE_CURRENT_BINARY_DIR}/${name}.zip" --format=zip ${name})
message(STATUS "vidarb: made ${name}.zip")
