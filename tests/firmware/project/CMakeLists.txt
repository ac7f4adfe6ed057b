# A firmware project with vidarb in a folder of its own. projects.sh gives the code round it.
cmake_minimum_required(VERSION 3.18)
project(firmware C)

cmake_language(EVAL CODE "${BEFORE}")
add_executable(firmware ${SOURCES})

set(VIDARB_MAX_ADAPTERS 4)
set(VIDARB_MAX_OBJECTS 4)
set(VIDARB_MAX_DEVICES 8)
add_subdirectory(vidarb)
target_link_libraries(firmware PRIVATE vidarb::vidarb)

target_include_directories(firmware PRIVATE .)
target_link_options(firmware PRIVATE ${LINK_OPTIONS})
cmake_language(EVAL CODE "${AFTER}")
