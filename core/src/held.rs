//! What the application holds on a device (L4, L6).

use crate::{Arbiter, Device, Error, Resource, Word, log};

/// A device's three counts, 21 bits each, so that "holds nothing" is one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Held(pub(crate) u64);

impl Held {
    pub(crate) const NOTHING: Self = Self(0);

    const fn shift(kind: Resource) -> u32 {
        kind as u32 * Resource::MAX_HELD.count_ones()
    }

    const fn one(kind: Resource) -> u64 {
        1 << Self::shift(kind)
    }

    const fn count(self, kind: Resource) -> u32 {
        (self.0 >> Self::shift(kind)) as u32 & Resource::MAX_HELD
    }

    /// The first kind of which any is held.
    #[inline]
    pub(crate) fn first(self) -> Option<Resource> {
        if self == Self::NOTHING {
            None
        } else if self.count(Resource::DefaultPool) != 0 {
            Some(Resource::DefaultPool)
        } else if self.count(Resource::SwapChain) != 0 {
            Some(Resource::SwapChain)
        } else {
            Some(Resource::StateBlock)
        }
    }

    /// Whether the one bit that no count uses is clear.
    pub(crate) fn is_valid(self) -> bool {
        self.0.leading_zeros() != 0
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Counts one more of `kind` as held by the application (L4).
    ///
    /// Only a swap chain can be refused by the device's state (L6). Count a resource even when
    /// video memory was denied and the application got a dummy (L3).
    pub fn hold(&mut self, device: Device, kind: Resource) -> Result<(), Error> {
        let slot = self.check_hold(device, kind).or_else(log::refuse)?;
        self.held[slot].0 += Held::one(kind);
        Ok(())
    }

    fn check_hold(&self, device: Device, kind: Resource) -> Result<usize, Error> {
        let slot = self.device_handles.slot(device.0)?;
        if kind == Resource::SwapChain {
            if self.devices.fullscreen.has(slot) {
                return Err(Error::FullscreenSwapChain);
            }
            if self.devices.needs_reset.has(slot) {
                let causes = self.causes_of(slot);
                return Err(if causes.is_empty() {
                    Error::NeedsReset
                } else {
                    Error::Lost(causes)
                });
            }
        }
        if self.held[slot].count(kind) == Resource::MAX_HELD {
            return Err(Error::TooManyHeld);
        }
        Ok(slot)
    }

    /// Counts one fewer of `kind` (L4).
    pub fn drop(&mut self, device: Device, kind: Resource) -> Result<(), Error> {
        let slot = self.device_handles.slot(device.0).or_else(log::refuse)?;
        if self.held[slot].count(kind) == 0 {
            return log::refuse(Error::NothingHeld);
        }
        self.held[slot].0 -= Held::one(kind);
        Ok(())
    }

    /// How many of `kind` the application holds.
    pub fn held(&self, device: Device, kind: Resource) -> Result<u32, Error> {
        Ok(self.held[self.device_handles.slot(device.0)?].count(kind))
    }
}
