# d3d9.dll and vidarb-screens.exe. Configure with one of the MinGW toolchain files here.
cmake_minimum_required(VERSION 3.18...3.31)
project(vidarb-d3d9 C)
if(NOT MINGW)
    message(FATAL_ERROR "Configure with -DCMAKE_TOOLCHAIN_FILE=${PROJECT_SOURCE_DIR}/x86_64.cmake, or i686.cmake")
endif()
enable_language(ASM)

set(VIDARB_TRACE ON)
add_subdirectory(../.. vidarb)

set(CMAKE_C_STANDARD 11)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
add_compile_options(-O2)
add_compile_definitions(__USE_MINGW_ANSI_STDIO=1)
add_link_options(-static -Wl,--no-insert-timestamp)

if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    # To find the program's call of D3DX, 32-bit Windows follows frame pointers.
    add_compile_options(-fno-omit-frame-pointer)
endif()

# Three floors. Each has the headers of those below it, and of none above.
add_library(shared OBJECT shared/displays.c shared/peers.c shared/say.c shared/session.c shared/trace.c
    shared/words.c)
target_include_directories(shared PUBLIC shared)
target_link_libraries(shared PUBLIC vidarb::vidarb)

add_library(process OBJECT process/explanations.c process/foreground.c process/frames.c process/tracking.c
    process/modules.c process/objects.c process/modes.c process/references.c process/rulings.c
    process/spin_lock.c process/blockers.c)
target_include_directories(process PUBLIC process)
target_link_libraries(process PUBLIC shared)

add_library(d3d9 MODULE d3d9.def hooks/children.c hooks/classes.c hooks/device.c
    hooks/drawing.c hooks/exports.c hooks/fetches.c hooks/forward.S hooks/object.c hooks/pictures.c
    hooks/proxies.c hooks/resources.c hooks/runtime.c)
set_target_properties(d3d9 PROPERTIES PREFIX "")
target_link_libraries(d3d9 PRIVATE process shared dxguid shlwapi)
target_link_options(d3d9 PRIVATE -Wl,--enable-stdcall-fixup)

add_executable(vidarb-screens tool/content.c tool/drill.c tool/main.c tool/pictures.c tool/programs.c tool/report.c
    tool/sources.c tool/status.c tool/subjects.c tool/trials.c tool/verdict.c tool/watch.c tool/windows.c)
target_link_libraries(vidarb-screens PRIVATE shared dbghelp gdiplus psapi)
target_link_options(vidarb-screens PRIVATE -municode)

install(TARGETS d3d9 vidarb-screens DESTINATION .)
# The compiler's runtime is linked in too. These are where Debian, Fedora and MSYS2 keep its licences.
get_filename_component(tools "${CMAKE_C_COMPILER}/../.." ABSOLUTE)
file(GLOB runtime_licences "${tools}/share/doc/*mingw-w64-common/copyright" "${tools}/share/doc/gcc-mingw-w64-base/copyright"
    "${tools}/share/licenses/mingw*-crt/*" "${tools}/share/licenses/crt/*")
foreach(text IN LISTS runtime_licences)
    get_filename_component(package "${text}/.." ABSOLUTE)
    get_filename_component(package "${package}" NAME)
    install(FILES "${text}" DESTINATION licences/${package})
endforeach()
install(DIRECTORY "${PROJECT_BINARY_DIR}/vidarb/licences" DESTINATION .)
