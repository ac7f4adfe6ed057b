//! What C firmware supplies. critical-section and defmt link by the Rust ABI, so both are
//! implemented here and forward to C.

use core::cell::Cell;
use core::sync::atomic::{Ordering, compiler_fence};

use critical_section::Mutex;

use crate::VIDARB_ERR_BUSY;
use crate::pointers::refuse;
use crate::status::Outcome;

unsafe extern "C" {
    /// You define this: mask interrupts, or take a recursive mutex, and return what to restore.
    fn vidarb_hook_lock() -> u32;

    /// You define this: undo the vidarb_hook_lock that returned `state`.
    fn vidarb_hook_unlock(state: u32);

    /// You define this: send on `length` bytes of the defmt log. It runs inside the lock.
    #[cfg(feature = "defmt")]
    fn vidarb_hook_log(bytes: *const u8, length: usize);
}

struct Hooks;
critical_section::set_impl!(Hooks);

// SAFETY: the firmware promises that its hooks exclude every other caller, and nest.
unsafe impl critical_section::Impl for Hooks {
    unsafe fn acquire() -> u32 {
        // SAFETY: the hook asks nothing of its caller.
        unsafe { vidarb_hook_lock() }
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
    use core::sync::atomic::AtomicU8;
    use core::sync::atomic::Ordering::Relaxed;

    #[defmt::global_logger]
    struct Logger;

    /// In an archive that is not sealed, other Rust code can reach the logger from anywhere. So it
    /// takes the lock itself, and drops a frame that begins inside another.
    struct Frame {
        encoder: defmt::Encoder,
        restore: critical_section::RestoreState,
    }

    static mut FRAME: Frame = Frame {
        encoder: defmt::Encoder::new(),
        restore: critical_section::RestoreState::invalid(),
    };
    /// How many frames are open. Only loads and stores, which need no atomic instruction.
    static DEPTH: AtomicU8 = AtomicU8::new(0);

    /// The outermost frame, if that is the one being written. Only between acquire and release.
    unsafe fn frame() -> Option<&'static mut Frame> {
        // SAFETY: the lock is held, and a frame that begins in the sink gets `None`.
        (DEPTH.load(Relaxed) == 1).then(|| unsafe { (&raw mut FRAME).as_mut().unwrap_unchecked() })
    }

    fn sink(bytes: &[u8]) {
        // SAFETY: the pointer and the length are a slice's.
        unsafe { super::vidarb_hook_log(bytes.as_ptr(), bytes.len()) }
    }

    // SAFETY: the outermost frame holds the lock throughout, and no other writes anything.
    unsafe impl defmt::Logger for Logger {
        fn acquire() {
            // SAFETY: an inner frame gives the lock back at once, and the outermost in `release`.
            unsafe {
                let restore = critical_section::acquire();
                DEPTH.store(DEPTH.load(Relaxed).wrapping_add(1), Relaxed);
                let Some(frame) = frame() else { return critical_section::release(restore) };
                frame.restore = restore;
                frame.encoder.start_frame(sink);
            }
        }

        unsafe fn write(bytes: &[u8]) {
            // SAFETY: between acquire and release.
            if let Some(frame) = unsafe { frame() } {
                frame.encoder.write(bytes, sink);
            }
        }

        unsafe fn flush() {}

        unsafe fn release() {
            // SAFETY: between acquire and release, and `restore` is what this frame's acquire gave.
            unsafe {
                let restore = frame().map(|frame| {
                    frame.encoder.end_frame(sink);
                    frame.restore
                });
                DEPTH.store(DEPTH.load(Relaxed).wrapping_sub(1), Relaxed);
                restore.into_iter().for_each(|restore| critical_section::release(restore));
            }
        }
    }
}
