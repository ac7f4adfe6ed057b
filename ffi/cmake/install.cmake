# Installs the libraries, the headers, the CMake package and the pkg-config file.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/vidarb")

install(TARGETS ${libraries} EXPORT vidarb)
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}")
if(NOT VIDARB_SEAL)
    install(FILES "${plain}" DESTINATION "${CMAKE_INSTALL_LIBDIR}" RENAME "${installed_name}")
endif()
if(VIDARB_DEFMT)
    install(FILES "${PROJECT_BINARY_DIR}/defmt.x" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()

install(EXPORT vidarb NAMESPACE vidarb:: FILE vidarbConfig.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(vidarbConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/vidarbConfigVersion.cmake" DESTINATION "${package_dir}")

# Paths are relative to the file, because `cmake --install --prefix` can still move the prefix.
file(RELATIVE_PATH pc_includedir
    "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM definitions PREPEND " -D" OUTPUT_VARIABLE pc_definitions)
list(JOIN pc_definitions "" pc_definitions)
configure_file("${CMAKE_CURRENT_LIST_DIR}/vidarb.pc.in" vidarb.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/vidarb.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
