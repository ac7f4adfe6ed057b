# d3d9.dll. Configure with --toolchain and one of the mingw files here.
cmake_minimum_required(VERSION 3.18...3.31)
project(vidarb-d3d9 C)
if(NOT MINGW)
    message(FATAL_ERROR "Configure with --toolchain ${PROJECT_SOURCE_DIR}/x86_64.cmake, or i686.cmake")
endif()

set(VIDARB_TRACE ON)
add_subdirectory(../.. vidarb)
add_library(d3d9 MODULE d3d9.def devices.c displays.c exports.c held.c messages.c objects.c patch.c
    peers.c present.c resources.c session.c)
set_target_properties(d3d9 PROPERTIES PREFIX "" C_STANDARD 11 INTERPROCEDURAL_OPTIMIZATION ON)
target_compile_options(d3d9 PRIVATE -O2)
target_link_libraries(d3d9 PRIVATE vidarb::vidarb dxguid)
target_link_options(d3d9 PRIVATE -static -Wl,--enable-stdcall-fixup)
