//! Save states. What needs only the caller's bytes is done outside the lock.

use core::ffi::c_void;

use vidarb::{CheckedRebindings, CheckedSnapshot, Rebinding, sum_snapshot};

use crate::access::{read, write};
use crate::capacities::Arbiter;
use crate::pointers::{Output, check_array, input_array, output_bytes};
use crate::{
    VIDARB_MAX_DEVICES, VIDARB_MAX_OBJECTS, VIDARB_OK, vidarb_arbiter, vidarb_status, vidarb_window,
};

/// A buffer of this many bytes takes any snapshot: 1,852 at the default capacities.
pub const VIDARB_SNAPSHOT_SIZE: usize = 60 + VIDARB_MAX_OBJECTS * 8 + VIDARB_MAX_DEVICES * 24;
const _: () = assert!(VIDARB_SNAPSHOT_SIZE == Arbiter::SNAPSHOT_MAX_LEN);

/// A window's value before and after vidarb_rebind_windows.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vidarb_rebinding {
    /// The value that the arbiter knows.
    pub from: vidarb_window,
    /// The value that you use from now on.
    pub to: vidarb_window,
}
const _: () = assert!(size_of::<vidarb_rebinding>() == size_of::<Rebinding>());

/// Writes a snapshot to `buffer`, which has `size` bytes, and gives its `length`.
///
/// The same state gives the same bytes on every target, and every later release can restore them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_save(
    arbiter: *const vidarb_arbiter,
    buffer: *mut c_void,
    size: usize,
    length: *mut usize,
) -> vidarb_status {
    let (buffer, size) = (buffer.cast::<u8>(), size.min(VIDARB_SNAPSHOT_SIZE));
    let mut written = None;
    // SAFETY: the crate's contract, and the array is checked.
    let status = unsafe {
        read(arbiter, |it| {
            check_array(arbiter, buffer, size)?;
            let length = Output::new(length)?;
            let bytes = output_bytes(buffer, size, it.arbiter.snapshot_len())?;
            written = Some((length, it.arbiter.save_unsummed(bytes)?));
            Ok(VIDARB_OK)
        })
    };
    written.map_or(status, |(length, snapshot)| length.put(sum_snapshot(snapshot)))
}

/// Replaces an initialised arbiter's whole state with a snapshot's. `length` is vidarb_save's.
///
/// Handles mean what they meant then. vidarb_poll reports every device, and every adapter that is
/// or was occupied. Follow it with the events that have happened since, such as a change of focus.
/// The bytes must not change during the call, even in a VIDARB_LOCK build.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_restore(
    arbiter: *mut vidarb_arbiter,
    snapshot: *const c_void,
    length: usize,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        let bytes = input_array(arbiter, snapshot.cast::<u8>(), length);
        let checked = CheckedSnapshot::new(bytes.unwrap_or_default());
        write(arbiter, |it| {
            bytes?;
            it.arbiter.restore_checked(&checked)?;
            it.replaced();
            Ok(VIDARB_OK)
        })
    }
}

/// Gives windows new values, as you need after restoring a snapshot in another process.
///
/// Up to 256 rebindings apply at once, so two windows can swap values. Windows that are not named
/// keep theirs. No answer changes, so a list that would merge two windows is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_rebind_windows(
    arbiter: *mut vidarb_arbiter,
    rebindings: *const vidarb_rebinding,
    count: usize,
) -> vidarb_status {
    // SAFETY: the crate's contract. Both structs are two C integers.
    unsafe {
        let checked = input_array(arbiter, rebindings.cast(), count).map(CheckedRebindings::new);
        write(arbiter, |it| {
            it.arbiter.rebind_checked(checked?)?;
            it.replaced();
            Ok(VIDARB_OK)
        })
    }
}
