cmake_minimum_required(VERSION 3.18)
project(consumer C)

include(FetchContent)
FetchContent_Declare(vidarb GIT_REPOSITORY "${VIDARB_URL}" GIT_TAG main)
FetchContent_MakeAvailable(vidarb)
add_executable(story two_monitors.c)
target_link_libraries(story PRIVATE vidarb::vidarb)
