cmake_minimum_required(VERSION 3.18)
project(story C)

find_package(vidarb 1 REQUIRED)
add_executable(story two_monitors.c)
target_link_libraries(story PRIVATE vidarb::vidarb)
