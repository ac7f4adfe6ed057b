cmake_minimum_required(VERSION 3.18)
project(consumer CXX)

find_package(vidarb 1 REQUIRED)
add_executable(story two_monitors.cpp)
target_link_libraries(story PRIVATE vidarb::vidarb)
