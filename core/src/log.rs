//! The defmt log. Without the feature these functions are empty, and leave nothing behind.

#![cfg_attr(not(feature = "defmt"), allow(unused_variables))]

use crate::{Arbiter, Error, Word};

#[inline(always)]
pub(crate) fn refusal(error: Error) {
    #[cfg(feature = "defmt")]
    defmt::warn!("refused: {}", error);
}

/// Logs a refusal on its way out. Only calls that would change something come through here.
#[inline(always)]
pub(crate) fn refuse<T>(error: Error) -> Result<T, Error> {
    refusal(error);
    Err(error)
}

/// Exclusive mode is beginning.
#[inline(always)]
pub(crate) fn new_owner<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
) {
    #[cfg(feature = "defmt")]
    defmt::info!("owner: object {=u32:#x}, window {=u64:#x}", arbiter.owner, arbiter.foreground.0);
}

/// Exclusive mode is about to end, if it is owned.
#[inline(always)]
pub(crate) fn no_owner<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
) {
    #[cfg(feature = "defmt")]
    if arbiter.devices.occupying.any() {
        defmt::info!("owner: none");
    }
}

/// A line for each device that has a cause now, and was not among those that had one `before`.
#[inline(always)]
pub(crate) fn losses<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
    before: S,
) {
    #[cfg(feature = "defmt")]
    for slot in (arbiter.devices.blocked & !before).members() {
        let handle = arbiter.device_handles.get(slot);
        defmt::info!("lost: device {=u32:#x}, {}", handle, arbiter.causes_of(slot));
    }
}
