//! The only way from a C pointer to an arbiter: check it, lock it, and record the call.

use vidarb::{Answer, Call, Error};

use crate::capacities::Arbiter;
#[cfg(feature = "lock")]
use crate::hooks::locked;
use crate::pointers::{check_storage, refuse};
use crate::status::Refusal;
use crate::{
    VIDARB_CAPACITIES, VIDARB_ERR_UNINITIALIZED, VIDARB_MAX_ADAPTERS, VIDARB_OK,
    VIDARB_STATE_WORDS, vidarb_arbiter, vidarb_status,
};

/// Marks storage that a library of these capacities has initialised.
const MAGIC: u32 = 0x5600_0000 + VIDARB_CAPACITIES;

pub(crate) type Outcome = Result<vidarb_status, Refusal>;

/// What a `vidarb_arbiter` really holds.
#[repr(C)]
pub(crate) struct Storage {
    magic: u32,
    pub(crate) arbiter: Arbiter,
    _spare: [u8; 8 * VIDARB_STATE_WORDS - 8 - size_of::<Arbiter>()],
    #[cfg(feature = "trace")]
    pub(crate) trace: vidarb::Trace<64>,
}

const _: () = assert!(size_of::<Storage>() <= size_of::<vidarb_arbiter>());
const _: () = assert!(align_of::<Storage>() == align_of::<vidarb_arbiter>());
// With 64-bit sets no field's offset may depend on the target; a shift would change the size.
const _: () = assert!(VIDARB_CAPACITIES != 0x20_20_40 || size_of::<Arbiter>() == 3016);

impl Storage {
    #[inline(always)]
    pub(crate) fn apply(&mut self, call: Call) -> Result<Answer, Error> {
        let result = self.arbiter.apply(call);
        #[cfg(feature = "trace")]
        self.trace.record(call, result);
        result
    }

    /// After a change that no `Call` stands for.
    pub(crate) fn replaced(&mut self) {
        #[cfg(feature = "trace")]
        self.trace.record_discontinuity();
    }
}

#[cfg(not(feature = "lock"))]
#[inline(always)]
fn locked(action: impl FnOnce() -> Outcome) -> Outcome {
    action()
}

#[inline(always)]
pub(crate) fn finish(outcome: Outcome) -> vidarb_status {
    outcome.unwrap_or_else(|refusal| refusal.0)
}

pub(crate) unsafe fn start(pointer: *mut vidarb_arbiter, adapters: u32) -> vidarb_status {
    finish(locked(|| {
        check_storage(pointer)?;
        if adapters > VIDARB_MAX_ADAPTERS as u32 {
            return Err(Error::AdapterOutOfRange.into());
        }
        let storage = pointer.cast::<Storage>();
        // SAFETY: the storage is the caller's, and aligned. An arbiter is integers and a bool, so
        // zeroes are a valid one to restart, and no second one is built on the stack.
        let storage = unsafe {
            pointer.write_bytes(0, 1);
            #[cfg(feature = "trace")]
            (&raw mut (*storage).trace).write(const { vidarb::Trace::new() });
            &mut *storage
        };
        storage.apply(Call::Restart(adapters))?;
        storage.magic = MAGIC;
        Ok(VIDARB_OK)
    }))
}

#[inline(always)]
unsafe fn started(pointer: *const vidarb_arbiter) -> Result<*mut Storage, Refusal> {
    check_storage(pointer)?;
    // SAFETY: the storage is the caller's, and aligned.
    if unsafe { pointer.cast::<u32>().read() } != MAGIC {
        return refuse(VIDARB_ERR_UNINITIALIZED);
    }
    Ok(pointer.cast_mut().cast())
}

#[inline(always)]
pub(crate) unsafe fn read(
    pointer: *const vidarb_arbiter,
    action: impl FnOnce(&Storage) -> Outcome,
) -> vidarb_status {
    // SAFETY: it is initialised, and by the contract or the lock nobody is changing it.
    finish(locked(|| action(unsafe { &*started(pointer)? })))
}

#[inline(always)]
pub(crate) unsafe fn write(
    pointer: *mut vidarb_arbiter,
    action: impl FnOnce(&mut Storage) -> Outcome,
) -> vidarb_status {
    // SAFETY: it is initialised, and by the contract or the lock nobody else is using it.
    finish(locked(|| action(unsafe { &mut *started(pointer)? })))
}

/// Makes a call that gives nothing but its status.
#[inline(always)]
pub(crate) unsafe fn change(pointer: *mut vidarb_arbiter, call: Call) -> vidarb_status {
    // SAFETY: passed on from the caller.
    unsafe {
        write(
            pointer,
            #[inline(always)]
            |storage| Ok(storage.apply(call).map(|_| VIDARB_OK)?),
        )
    }
}
