# Installs the libraries, the headers, the CMake package, the pkg-config file, the example, the
# glue, the manual and the licences. At the top level, the target `package` makes a kit of all that.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/vidarb")

install(TARGETS ${libraries} EXPORT vidarb)
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" PATTERN vidarb.h EXCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/installed/vidarb.h" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY "${PROJECT_BINARY_DIR}/licences" DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY ffi/examples/ DESTINATION "${CMAKE_INSTALL_DATADIR}/vidarb/example")
install(DIRECTORY emulator-glue/dosbox emulator-glue/pc emulator-glue/pcem emulator-glue/sdl2 emulator-glue/sdl3
    DESTINATION "${CMAKE_INSTALL_DATADIR}/vidarb/adapters" FILES_MATCHING PATTERN "vidarb_*")
if(NOT VIDARB_SEAL)
    install(FILES "${product}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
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
list(JOIN wanted_hooks " " pc_hooks)
configure_file("${CMAKE_CURRENT_LIST_DIR}/vidarb.pc.in" vidarb.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/vidarb.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(top_level)
    set(CPACK_GENERATOR TGZ)
    if(WIN32)
        set(CPACK_GENERATOR ZIP)
    endif()
    # The build writes this file, which puts the Rust target in the kit's name.
    set(CPACK_SYSTEM_NAME RUST_TARGET)
    set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_BINARY_DIR}/kit.cmake")
    file(TOUCH "${CPACK_PROJECT_CONFIG_FILE}")
    include(CPack)
endif()
