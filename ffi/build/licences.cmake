# Part of make.cmake. Gathers the licences of the crates that Cargo has just built, and of Rust's
# core library, in ${WORK}/licences.

file(REMOVE_RECURSE "${WORK}/licences")
file(COPY "${source}/LICENSE" DESTINATION "${WORK}/licences/vidarb")

string(REGEX MATCHALL "\"manifest_path\":\"[^\"]+" manifests "${messages}")
list(TRANSFORM manifests REPLACE "^\"manifest_path\":\"" "")
list(REMOVE_DUPLICATES manifests)
foreach(manifest IN LISTS manifests)
    get_filename_component(crate "${manifest}" DIRECTORY)
    get_filename_component(name "${crate}" NAME)
    file(GLOB texts "${crate}/LICEN[CS]E*" "${crate}/COPYING" "${crate}/UNLICENSE")
    # The project's own crates have copies of the licence above.
    if(texts AND NOT name MATCHES "^(core|ffi|guest-port|monitors)$")
        file(COPY ${texts} DESTINATION "${WORK}/licences/${name}" NO_SOURCE_PERMISSIONS)
    endif()
endforeach()

# Where rustup, and the distributions, keep Rust's.
file(GLOB texts "${sysroot}/share/doc/rust/COPYRIGHT-library.html" "${sysroot}/share/doc/rust/LICENSE-*"
    "${sysroot}/share/doc/rust/licenses" "${sysroot}/share/doc/libstd-rust*-dev/copyright"
    "${sysroot}/share/licenses/rust/*")
if(texts)
    file(COPY ${texts} DESTINATION "${WORK}/licences/rust" NO_SOURCE_PERMISSIONS)
endif()
