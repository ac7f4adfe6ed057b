//! Whose picture each monitor of an emulated PC shows: its card's, or a claimant's such as a
//! Voodoo. This is the inside of the C functions `vidarb_monitors_*`, and has no stable Rust API.

#![no_std]
#![forbid(unsafe_code)]

mod claims;
mod monitors;
mod state;

pub use claims::{Claim, MAX_CLAIMS, NAME_SIZE};
pub use monitors::Monitors;
pub use state::SavedClaims;
