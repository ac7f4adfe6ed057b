//! The release, as the header has it and as the library has it.

/// The release of this header, by parts. Headers before 1.2 define none of these.
pub const VIDARB_VERSION_MAJOR: u32 = 1;
/// A new minor release only adds to the last.
pub const VIDARB_VERSION_MINOR: u32 = 3;
/// A new patch release only corrects the last.
pub const VIDARB_VERSION_PATCH: u32 = 0;
/// The three parts as one number, for #if: release 1.2.3 would be 10203.
pub const VIDARB_VERSION: u32 =
    VIDARB_VERSION_MAJOR * 10000 + VIDARB_VERSION_MINOR * 100 + VIDARB_VERSION_PATCH;

/// The library's release, in the form of VIDARB_VERSION. Since 1.2.
///
/// A shared library can be from another release than the header. Any from VIDARB_VERSION up will do.
#[unsafe(no_mangle)]
pub extern "C" fn vidarb_version() -> u32 {
    VIDARB_VERSION
}
