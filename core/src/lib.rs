//! Who owns the screens: Direct3D 9's rules for full-screen use on several monitors.
//!
//! One object owns exclusive mode over all adapters, with one focus window, and other devices are
//! lost until it lets go. An [`Arbiter`] decides by those rules and does nothing else: it has no
//! clock, no callbacks and no heap, and it never panics.
//!
//! ```
//! use vidarb::{Api, Arbiter, Causes, DeviceRequest, Mode, Quirks, State, Window};
//!
//! let mut arbiter: Arbiter = Arbiter::new();
//! arbiter.plug(1)?;
//! let editor = arbiter.create_object(Api::D3d9, Quirks::empty())?;
//! let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
//! let preview = arbiter.create_device(DeviceRequest::new(editor, Mode::Windowed).adapter(1))?;
//! let screen = arbiter.create_device(DeviceRequest::new(game, Mode::Fullscreen).focus(Window(7)))?;
//!
//! // The editor is on the other monitor, and is lost all the same.
//! assert_eq!(arbiter.device(preview)?.causes(), Causes::OTHER_OBJECT | Causes::OTHER_WINDOW);
//! arbiter.destroy_device(screen)?;
//! assert_eq!(arbiter.device(preview)?.state(), State::NeedsReset);
//! # Ok::<(), vidarb::Error>(())
//! ```
//!
//! Labels such as E1 and L5 name the rules in the project's `docs/rules.md`.
//!
//! # Features
//!
//! - `critical-section`: `Shared`, an arbiter for interrupt handlers and threads.
//! - `defmt`: `Format` for the public types, and a log line for each change of owner, loss and
//!   refusal.

#![no_std]
#![forbid(unsafe_code)]

mod arbiter;
mod bits;
mod call;
mod error;
mod exclusive;
mod flags;
mod focus;
mod handle;
mod kept;
mod lifecycle;
mod log;
mod lookup;
mod lost;
mod profile;
#[cfg(feature = "critical-section")]
mod shared;
mod snapshot;
mod system;
mod trace;
mod values;
mod view;
mod windows;

pub use arbiter::Arbiter;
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
