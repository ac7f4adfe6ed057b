//! What the window system and the hardware do.

use vidarb::{Call, Window};

use crate::access::{change, event};
use crate::{vidarb_arbiter, vidarb_status, vidarb_window};

/// Makes `window` the foreground window; zero leaves none (F1).
///
/// Full-screen devices of other windows go to the background. Repeating this or any other event
/// does no harm, and nor does naming an absent adapter (S4).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_activate(
    arbiter: *mut vidarb_arbiter,
    window: vidarb_window,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Activate(Window(window)), |it| it.activate(Window(window))) }
}

/// Leaves no foreground window if `window` was it (F1). Call it for a destroyed window too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_deactivate(
    arbiter: *mut vidarb_arbiter,
    window: vidarb_window,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Deactivate(Window(window)), |it| it.deactivate(Window(window))) }
}

/// The lock screen or sleep has begun: nothing holds an adapter. It does not nest (S1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_suspend(arbiter: *mut vidarb_arbiter) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Suspend, |it| it.suspend()) }
}

/// The suspension is over (S1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_resume(arbiter: *mut vidarb_arbiter) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Resume, |it| it.resume()) }
}

/// An adapter was plugged in. Any ordinal below VIDARB_MAX_ADAPTERS will do (S3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_plug(arbiter: *mut vidarb_arbiter, adapter: u32) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Plug(adapter), |it| it.plug(adapter)) }
}

/// An adapter was unplugged. The other ordinals do not shift (S3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_unplug(
    arbiter: *mut vidarb_arbiter,
    adapter: u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Unplug(adapter), |it| it.unplug(adapter)) }
}

/// Something other than a create or reset changed this adapter's display mode (S2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_mode_change(
    arbiter: *mut vidarb_arbiter,
    adapter: u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::ModeChange(adapter), |it| it.mode_change(adapter)) }
}
