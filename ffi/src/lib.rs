//! The C ABI of vidarb. `include/vidarb.h` is generated from this crate, so the comments on public
//! items are written for the C reader. Rust programs should use the `vidarb` crate.
//!
//! # Safety
//!
//! One contract covers every function. A pointer is null, or valid for the type or length that
//! goes with it. Storage is initialised or zeroed, and no output lies inside it. Calls on one
//! arbiter do not overlap, unless all only read it or the `lock` feature is on.

#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

// In the order of the header. Blank lines keep rustfmt from sorting them.
mod version;

mod status;

mod storage;

mod devices;

mod events;

mod lookups;

mod lists;

mod snapshots;

mod guest;

mod monitors;

#[cfg(feature = "trace")]
mod trace;

#[cfg(feature = "lock")]
mod hooks;

/// cbindgen:ignore
mod access;
/// cbindgen:ignore
mod capacities;
mod pointers;

pub use capacities::{VIDARB_MAX_ADAPTERS, VIDARB_MAX_DEVICES, VIDARB_MAX_OBJECTS};
pub use devices::*;
pub use events::*;
pub use guest::*;
pub use lists::*;
pub use lookups::*;
pub use monitors::*;
pub use snapshots::*;
pub use status::*;
pub use storage::*;
#[cfg(feature = "trace")]
pub use trace::*;
pub use version::*;

/// The language requires one. Sealing drops it, which shows that nothing can reach it.
#[cfg(all(feature = "panic-handler", not(test)))]
#[panic_handler]
fn never_called(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
