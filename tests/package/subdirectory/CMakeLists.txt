cmake_minimum_required(VERSION 3.18)
project(consumer C)

set(VIDARB_MAX_DEVICES 33)
set(VIDARB_TRACE ON)
add_subdirectory(vidarb)
add_executable(story two_monitors.c)
target_link_libraries(story PRIVATE vidarb::vidarb)
