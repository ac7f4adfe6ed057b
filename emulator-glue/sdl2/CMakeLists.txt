# The demo. To use the glue, add vidarb_sdl2.c to your own program.
cmake_minimum_required(VERSION 3.18...3.31)
project(vidarb-sdl2-demo C)

add_subdirectory(../.. vidarb)
find_package(SDL2 2.24 REQUIRED)
add_executable(vidarb-demo ../sdl-demo/demo.c vidarb_sdl2.c)
target_include_directories(vidarb-demo PRIVATE .)
# SDL2test has the font.
target_link_libraries(vidarb-demo PRIVATE vidarb::vidarb SDL2::SDL2main SDL2::SDL2test SDL2::SDL2)
