//! Handles, and the one place that turns an untrusted handle into a slot.
//!
//! Bits 0 to 5 are the slot, 6 and 7 the kind (never both zero), 8 to 31 the generation.

use crate::Error;
use crate::bits::{Table, unlikely};

const SLOT: u32 = 0x3F;
const KIND: u32 = 0xC0;
const GENERATION_STEP: u32 = 0x100;
pub(crate) const OBJECT_KIND: u32 = 0x40;
pub(crate) const DEVICE_KIND: u32 = 0x80;

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        /// Once it is destroyed the handle answers [`Error::Stale`], until its slot has been
        /// reused 2<sup>24</sup> times: then the generation wraps and the same value is issued again.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// Takes any value: the arbiter checks a handle each time it is used.
            pub const fn from_raw(raw: u32) -> Self {
                Self(raw)
            }

            /// The handle as a number. One that an arbiter issued is never zero.
            pub const fn raw(self) -> u32 {
                self.0
            }
        }
    };
}

handle! {
    /// One Direct3D object (`IDirect3D9`).
    Object
}
handle! {
    /// One Direct3D device (`IDirect3DDevice9`).
    Device
}

/// The handle of each slot.
///
/// A vacant slot keeps its last handle with the lowest bit flipped. That names another slot, so
/// no handle that leads here can match, and one comparison checks slot, kind and generation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Handles<const N: usize, const OF_KIND: u32>(Table<u32, N>);

impl<const N: usize, const OF_KIND: u32> Handles<N, OF_KIND> {
    pub(crate) const fn new() -> Self {
        let mut handles = Self(Table([0; N]));
        handles.clear();
        handles
    }

    pub(crate) const fn clear(&mut self) {
        let mut slot = 0;
        while slot < N {
            self.0.0[slot] = Self::never_used(slot);
            slot += 1;
        }
    }

    const fn never_used(slot: usize) -> u32 {
        (OF_KIND + slot as u32) ^ 1
    }

    #[inline(always)]
    pub(crate) fn slot(&self, handle: u32) -> Result<usize, Error> {
        self.check(handle).map(|()| slot_of(handle))
    }

    /// Apart from `slot` because this result fits in registers, which saves flash and stack.
    #[inline]
    fn check(&self, handle: u32) -> Result<(), Error> {
        if self.0.0.get(slot_of(handle)) == Some(&handle) {
            return Ok(());
        }
        unlikely();
        Err(if handle & KIND == OF_KIND { Error::Stale } else { Error::BadHandle })
    }

    /// The handle of an occupied slot.
    #[inline]
    pub(crate) fn get(&self, slot: usize) -> u32 {
        self.0[slot]
    }

    #[inline]
    pub(crate) fn issue(&mut self, slot: usize) -> u32 {
        self.0[slot] = (self.0[slot] ^ 1).wrapping_add(GENERATION_STEP);
        self.0[slot]
    }

    #[inline]
    pub(crate) fn revoke(&mut self, slot: usize) {
        self.0[slot] ^= 1;
    }

    /// The handle a slot has, or had last.
    pub(crate) fn latest(&self, slot: usize) -> u32 {
        (self.0[slot] & !SLOT) + slot as u32
    }

    pub(crate) fn set_latest(&mut self, handle: u32, live: bool) {
        self.0[slot_of(handle)] = handle ^ u32::from(!live);
    }

    /// How many slots, from the first, it takes to cover all that have been used.
    pub(crate) fn used(&self) -> usize {
        (0..N).rfind(|&slot| self.0[slot] != Self::never_used(slot)).map_or(0, |last| last + 1)
    }
}

#[inline]
pub(crate) fn slot_of(handle: u32) -> usize {
    (handle & SLOT) as usize
}

pub(crate) fn has_kind(handle: u32, kind: u32) -> bool {
    handle & KIND == kind
}

pub(crate) fn has_generation_zero(handle: u32) -> bool {
    handle / GENERATION_STEP == 0
}
