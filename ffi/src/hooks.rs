//! What C firmware supplies. critical-section and defmt link by the Rust ABI, so both are
//! implemented here and forward to C.

use core::cell::Cell;
use core::sync::atomic::{Ordering, compiler_fence};

use critical_section::Mutex;

use crate::VIDARB_ERR_BUSY;
use crate::access::Outcome;
use crate::pointers::refuse;

unsafe extern "C" {
    /// You define this: mask interrupts, or take a recursive mutex, and return what to restore.
    safe fn vidarb_hook_lock() -> u32;

    /// You define this: undo the vidarb_hook_lock that returned `state`.
    fn vidarb_hook_unlock(state: u32);

    /// You define this: send on `length` bytes of the defmt log. It runs with the lock held.
    #[cfg(feature = "defmt")]
    fn vidarb_hook_log(bytes: *const u8, length: usize);
}

struct Hooks;
critical_section::set_impl!(Hooks);

// SAFETY: the firmware promises that its hooks exclude every other caller, and nest.
unsafe impl critical_section::Impl for Hooks {
    unsafe fn acquire() -> u32 {
        vidarb_hook_lock()
    }

    unsafe fn release(state: u32) {
        // SAFETY: critical-section pairs this with the `acquire` that gave `state`.
        unsafe { vidarb_hook_unlock(state) }
    }
}

/// Whether a call is under way. One flag serves all arbiters, as one lock and one log do.
static BUSY: Mutex<Cell<bool>> = Mutex::new(Cell::new(false));

#[inline]
pub(crate) fn locked(action: impl FnOnce() -> Outcome) -> Outcome {
    critical_section::with(|section| {
        let busy = BUSY.borrow(section);
        if busy.replace(true) {
            return refuse(VIDARB_ERR_BUSY);
        }
        // The fences keep the flag where a non-maskable interrupt needs to see it.
        compiler_fence(Ordering::SeqCst);
        let outcome = action();
        compiler_fence(Ordering::SeqCst);
        busy.set(false);
        outcome
    })
}

/// cbindgen:ignore
#[cfg(feature = "defmt")]
mod logger {
    #[defmt::global_logger]
    struct Logger;

    static mut ENCODER: defmt::Encoder = defmt::Encoder::new();

    /// Only under `locked`, which every log line is written from.
    unsafe fn encoder() -> &'static mut defmt::Encoder {
        // SAFETY: `locked` admits one call at a time, and refuses one made from the sink.
        unsafe { (&raw mut ENCODER).as_mut().unwrap_unchecked() }
    }

    fn sink(bytes: &[u8]) {
        // SAFETY: the pointer and the length are a slice's.
        unsafe { super::vidarb_hook_log(bytes.as_ptr(), bytes.len()) }
    }

    // SAFETY: frames cannot interleave, for the reason that `encoder` gives.
    unsafe impl defmt::Logger for Logger {
        fn acquire() {
            // SAFETY: under `locked`.
            unsafe { encoder() }.start_frame(sink);
        }

        unsafe fn write(bytes: &[u8]) {
            // SAFETY: under `locked`.
            unsafe { encoder() }.write(bytes, sink);
        }

        unsafe fn flush() {}

        unsafe fn release() {
            // SAFETY: under `locked`.
            unsafe { encoder() }.end_frame(sink);
        }
    }
}
