//! The only way from a C pointer to an arbiter: check it, lock it, and record the call.

use vidarb::{Answer, Call, Error};
use vidarb_guest_port::Host;

use crate::capacities::{Arbiter, Word};
#[cfg(feature = "lock")]
use crate::hooks::locked;
use crate::pointers::{check_storage, refuse};
use crate::status::{Outcome, Refusal};
use crate::{
    VIDARB_CAPACITIES, VIDARB_ERR_UNINITIALIZED, VIDARB_MAX_ADAPTERS, VIDARB_MAX_DEVICES,
    VIDARB_MAX_OBJECTS, VIDARB_OK, VIDARB_STATE_WORDS, vidarb_arbiter, vidarb_status,
};

/// Marks storage that a library of these capacities has initialised.
const MAGIC: u32 = 0x5600_0000 + VIDARB_CAPACITIES;

/// What a `vidarb_arbiter` really contains.
#[repr(C)]
pub(crate) struct Storage {
    magic: u32,
    pub(crate) arbiter: Arbiter,
    _spare: [u8; 8 * VIDARB_STATE_WORDS - 8 - size_of::<Arbiter>()],
    #[cfg(feature = "trace")]
    pub(crate) trace: vidarb::Trace<64>,
}

const _: () = assert!(size_of::<Storage>() <= size_of::<vidarb_arbiter>());
#[cfg(feature = "trace")]
const _: () =
    assert!(core::mem::offset_of!(Storage, trace) == core::mem::offset_of!(vidarb_arbiter, trace));
const _: () = assert!(align_of::<Storage>() == align_of::<vidarb_arbiter>());
// With 64-bit sets no field's offset may depend on the target; a shift would change the size.
const _: () = assert!(VIDARB_CAPACITIES != 0x20_20_40 || size_of::<Arbiter>() == 3024);

impl Storage {
    /// Passes on a result, by way of the trace if there is one.
    #[inline(always)]
    #[cfg_attr(not(feature = "trace"), allow(unused_variables))]
    pub(crate) fn traced<T: Copy>(
        &mut self,
        call: Call,
        result: Result<T, Error>,
        answer: fn(T) -> Answer,
    ) -> Result<T, Error> {
        #[cfg(feature = "trace")]
        self.trace.record(call, result.map(answer));
        result
    }

    /// After a change that no `Call` stands for.
    pub(crate) fn replaced(&mut self) {
        #[cfg(feature = "trace")]
        self.trace.record_discontinuity();
    }
}

impl Host<VIDARB_MAX_ADAPTERS, VIDARB_MAX_OBJECTS, VIDARB_MAX_DEVICES, Word> for Storage {
    fn arbiter(&self) -> &Arbiter {
        &self.arbiter
    }

    fn change(&mut self, call: Call) -> Result<Answer, Error> {
        let result = self.arbiter.apply(call);
        self.traced(call, result, |answer| answer)
    }
}

#[cfg(not(feature = "lock"))]
#[inline]
fn locked(action: impl FnOnce() -> Outcome) -> Outcome {
    action()
}

#[inline]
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
        let result = storage.arbiter.restart(adapters);
        storage.traced(Call::Restart(adapters), result, |()| Answer::OK)?;
        storage.magic = MAGIC;
        Ok(VIDARB_OK)
    }))
}

/// `VIDARB_OK` if the pointer leads to an arbiter.
#[inline]
unsafe fn check_started(pointer: *const vidarb_arbiter) -> vidarb_status {
    finish(check_storage(pointer).and_then(|()| {
        // SAFETY: the storage is the caller's, and aligned.
        let started = unsafe { pointer.cast::<u32>().read() } == MAGIC;
        if started { Ok(VIDARB_OK) } else { refuse(VIDARB_ERR_UNINITIALIZED) }
    }))
}

#[inline(always)]
pub(crate) unsafe fn read(
    pointer: *const vidarb_arbiter,
    action: impl FnOnce(&Storage) -> Outcome,
) -> vidarb_status {
    // SAFETY: once it is known to be initialised, the contract or the lock keeps writers away.
    finish(locked(|| unsafe {
        match check_started(pointer) {
            VIDARB_OK => action(&*pointer.cast()),
            status => Err(Refusal(status)),
        }
    }))
}

#[inline(always)]
pub(crate) unsafe fn write(
    pointer: *mut vidarb_arbiter,
    action: impl FnOnce(&mut Storage) -> Outcome,
) -> vidarb_status {
    // SAFETY: once it is known to be initialised, the contract or the lock keeps all others away.
    finish(locked(|| unsafe {
        match check_started(pointer) {
            VIDARB_OK => action(&mut *pointer.cast()),
            status => Err(Refusal(status)),
        }
    }))
}

/// Makes a call that gives nothing but its status. `call` is `action` as the trace knows it:
/// going through `Arbiter::apply` instead would link every transition into every program.
#[inline(always)]
pub(crate) unsafe fn change(
    pointer: *mut vidarb_arbiter,
    call: Call,
    action: impl FnOnce(&mut Arbiter) -> Result<(), Error>,
) -> vidarb_status {
    // SAFETY: passed on from the caller.
    unsafe {
        write(pointer, |storage| {
            let result = action(&mut storage.arbiter);
            storage.traced(call, result, |()| Answer::OK)?;
            Ok(VIDARB_OK)
        })
    }
}

/// The same for an event, which cannot be refused.
#[inline(always)]
pub(crate) unsafe fn event(
    pointer: *mut vidarb_arbiter,
    call: Call,
    action: impl FnOnce(&mut Arbiter),
) -> vidarb_status {
    // SAFETY: passed on from the caller.
    unsafe {
        change(pointer, call, |arbiter| {
            action(arbiter);
            Ok(())
        })
    }
}
