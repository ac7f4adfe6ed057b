# The demo. To use the glue, add vidarb_sdl3.c to your own program.
cmake_minimum_required(VERSION 3.18...3.31)
project(vidarb-sdl3-demo C)

add_subdirectory(../.. vidarb)
find_package(SDL3 3.2 REQUIRED)
add_executable(vidarb-demo ../sdl-demo/demo.c vidarb_sdl3.c)
target_include_directories(vidarb-demo PRIVATE .)
target_compile_definitions(vidarb-demo PRIVATE WITH_SDL3)
target_link_libraries(vidarb-demo PRIVATE vidarb::vidarb SDL3::SDL3)
