//! The caller's storage, and starting an arbiter in it.

use vidarb::Call;

use crate::access::{change, start};
use crate::capacities::VIDARB_SET_SIZE;
use crate::vidarb_status;
use crate::{VIDARB_ERR_MISMATCH, VIDARB_MAX_ADAPTERS, VIDARB_MAX_DEVICES, VIDARB_MAX_OBJECTS};

/// The three capacities in one number, which vidarb_init checks against the library's.
pub const VIDARB_CAPACITIES: u32 = VIDARB_MAX_ADAPTERS as u32 * 65536
    + VIDARB_MAX_OBJECTS as u32 * 256
    + VIDARB_MAX_DEVICES as u32;

/// The options that a caller may need, as the header's `VIDARB_NEEDS` has them.
const OFFERED: u32 = (cfg!(feature = "lock") as u32) << 24 | (cfg!(feature = "defmt") as u32) << 25;

/// The length of vidarb_arbiter's state: 384, that is 3 KiB, at the default capacities.
// A size for each adapter, object and device, in the order of the terms. Then the arbiter's 18 sets,
// with room for two more; 64 bytes for the marker that `start` writes, the other fields and their
// padding; and 7 to round up to a word. `Storage` does not compile unless that is enough.
#[allow(clippy::manual_div_ceil, reason = "cbindgen turns the expression into C")]
pub const VIDARB_STATE_WORDS: usize = (VIDARB_MAX_ADAPTERS * (VIDARB_SET_SIZE + 4)
    + VIDARB_MAX_OBJECTS * (VIDARB_SET_SIZE + 5)
    + VIDARB_MAX_DEVICES * (VIDARB_SET_SIZE + 24)
    + VIDARB_SET_SIZE * 20
    + 64
    + 7)
    / 8;

/// An arbiter. Put it anywhere: in a static, on the stack, or in memory that processes share.
///
/// It contains no pointers, so assigning one to another copies it.
#[repr(C, align(8))]
pub struct vidarb_arbiter {
    /// Private. At the default capacities it is laid out alike in 32-bit and 64-bit programs.
    pub state: [u64; VIDARB_STATE_WORDS],
    /// Private. Independent of the state, and laid out differently in 32-bit and 64-bit programs.
    #[cfg(feature = "trace")]
    pub trace: [u64; 512],
}

/// What the vidarb_init macro calls. `size` is sizeof(vidarb_arbiter), and `capacities` is
/// VIDARB_CAPACITIES, with or without VIDARB_NEEDS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_init_sized(
    arbiter: *mut vidarb_arbiter,
    size: usize,
    capacities: u32,
    adapters: u32,
) -> vidarb_status {
    if size != size_of::<vidarb_arbiter>() || capacities & !OFFERED != VIDARB_CAPACITIES {
        return VIDARB_ERR_MISMATCH;
    }
    // SAFETY: the crate's contract.
    unsafe { start(arbiter, adapters) }
}

/// Declares a multihead group: the adapters (heads) of one card, which one device can cover at once.
///
/// The group is `master`, on which such a device is created, and each adapter whose bit is set in
/// `heads`. That may include the master, and adapters not yet plugged in. A group cannot be undone.
/// Declare groups straight after vidarb_init, or a trace will not replay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_group_heads(
    arbiter: *mut vidarb_arbiter,
    master: u32,
    heads: u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::GroupHeads(master, heads), |it| it.group_heads(master, heads)) }
}
