# Builds the layer and its tool for both widths with MinGW. The target `package` zips them.
cmake_minimum_required(VERSION 3.18...3.31)
get_filename_component(layer "${CMAKE_CURRENT_SOURCE_DIR}/.." ABSOLUTE)
file(STRINGS "${layer}/../../Cargo.toml" version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(vidarb-d3d9 VERSION ${version} LANGUAGES NONE)

include(ExternalProject)
foreach(machine i686 x86_64)
    ExternalProject_Add(${machine} SOURCE_DIR "${layer}" BUILD_ALWAYS ON INSTALL_DIR "${PROJECT_BINARY_DIR}/${machine}"
        CMAKE_ARGS "-DCMAKE_TOOLCHAIN_FILE=${layer}/${machine}.cmake" -DCMAKE_INSTALL_PREFIX=<INSTALL_DIR>)
    install(DIRECTORY "${PROJECT_BINARY_DIR}/${machine}" DESTINATION . USE_SOURCE_PERMISSIONS)
endforeach()
install(DIRECTORY "${layer}/../../docs/" DESTINATION .)

set(CPACK_GENERATOR ZIP)
set(CPACK_SYSTEM_NAME windows)
include(CPack)
