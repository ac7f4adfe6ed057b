#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(clippy::missing_errors_doc)]

// Rustdoc lists the arbiter's methods in this order. Blank lines keep rustfmt from sorting them.
mod arbiter;

mod lifecycle;

mod view;

mod lost;

mod kept;

mod focus;

mod system;

mod lookup;

mod snapshot;

mod windows;

mod call;

mod bits;
mod debug;
mod error;
mod exclusive;
mod flags;
mod handle;
mod log;
mod profile;
#[cfg(feature = "critical-section")]
mod shared;
mod trace;
mod values;

pub use arbiter::{Arbiter, DefaultArbiter};
pub use bits::Word;
pub use call::{Answer, Call};
pub use error::{Code, Error};
pub use flags::{Causes, Quirks};
pub use handle::{Device, Object};
#[cfg(feature = "critical-section")]
pub use shared::Shared;
#[doc(hidden)]
pub use snapshot::{CheckedSnapshot, sum_snapshot};
pub use trace::{Trace, TraceLine};
pub use values::{
    Action, Api, Change, DeviceRequest, Mode, ObjectInfo, Owner, Rebinding, Resource, State, Window,
};
pub use view::DeviceView;
#[doc(hidden)]
pub use windows::CheckedRebindings;
