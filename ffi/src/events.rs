//! What the window system and the hardware do.

use vidarb::{Call, Window};

use crate::access::{change, event};
use crate::{vidarb_arbiter, vidarb_status, vidarb_window};

/// Makes `window` the foreground window, the one that has the user's input; zero leaves none.
///
/// Full-screen devices of other windows go to the background, and leave their adapters. Repeating
/// this or any other event does no harm, and nor does naming an adapter that is not plugged in.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_activate(
    arbiter: *mut vidarb_arbiter,
    window: vidarb_window,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Activate(Window(window)), |it| it.activate(Window(window))) }
}

/// Reports that `window` has lost the focus, as on Alt-Tab, or has been destroyed. If it was the
/// foreground window, there is now none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_deactivate(
    arbiter: *mut vidarb_arbiter,
    window: vidarb_window,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Deactivate(Window(window)), |it| it.deactivate(Window(window))) }
}

/// The lock screen or sleep has begun: no device can draw until vidarb_resume. It does not nest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_suspend(arbiter: *mut vidarb_arbiter) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Suspend, |it| it.suspend()) }
}

/// The lock screen or sleep is over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_resume(arbiter: *mut vidarb_arbiter) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { event(arbiter, Call::Resume, |it| it.resume()) }
}

/// An adapter was plugged in. Any ordinal below VIDARB_MAX_ADAPTERS will do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_plug(arbiter: *mut vidarb_arbiter, adapter: u32) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Plug(adapter), |it| it.plug(adapter)) }
}

/// An adapter was unplugged, and its devices cannot draw. The other ordinals do not shift.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_unplug(
    arbiter: *mut vidarb_arbiter,
    adapter: u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Unplug(adapter), |it| it.unplug(adapter)) }
}

/// Something other than a create or reset changed this adapter's display mode.
///
/// Every device on the adapter then needs a reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_mode_change(
    arbiter: *mut vidarb_arbiter,
    adapter: u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::ModeChange(adapter), |it| it.mode_change(adapter)) }
}
