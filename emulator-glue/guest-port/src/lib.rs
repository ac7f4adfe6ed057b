//! A register window, for port I/O or MMIO, through which an untrusted guest's display driver
//! reaches the host's [`vidarb::Arbiter`].
//!
//! ```
//! use vidarb::{Arbiter, Window};
//! use vidarb_guest_port::{Guest, registers::*};
//!
//! let mut arbiter: Arbiter = Arbiter::new();
//! let mut guest = Guest::new(Window(0x1000), 2, 4).unwrap();
//! guest.write(&mut arbiter, REG_COMMAND, &[CMD_CREATE_OBJECT]);
//! let mut result = [0xFF; 4];
//! guest.read(REG_RESULT, &mut result);
//! assert_eq!(u32::from_le_bytes(result), 0);
//! ```

#![no_std]
#![forbid(unsafe_code)]

mod commands;
mod guest;
mod host;
pub mod registers;
mod state;

pub use guest::Guest;
pub use host::Host;
