//! What the application keeps on a device (L4, L6).

use crate::{Arbiter, Device, Error, Resource, Word, log};

/// A device's three counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Kept {
    pub(crate) default_pool: u32,
    /// Swap chains, then state blocks. Programs have few, and an arbiter has to fit in 3 KiB.
    pub(crate) others: [u16; 2],
}

impl Kept {
    pub(crate) const NOTHING: Self = Self { default_pool: 0, others: [0; 2] };

    pub(crate) fn count(&self, kind: Resource) -> u32 {
        match kind {
            Resource::DefaultPool => self.default_pool,
            _ => self.others[usize::from(kind == Resource::StateBlock)].into(),
        }
    }

    /// Changes nothing unless the count stays in range.
    fn add(&mut self, kind: Resource, step: i32) -> Option<()> {
        let count = self.count(kind).checked_add_signed(step)?;
        match kind {
            Resource::DefaultPool => self.default_pool = count,
            _ => self.others[usize::from(kind == Resource::StateBlock)] = count.try_into().ok()?,
        }
        Some(())
    }

    /// The first kind of which any is kept.
    #[inline]
    pub(crate) fn first(&self) -> Option<Resource> {
        match (self.default_pool, self.others) {
            (0, [0, 0]) => None,
            (0, [0, _]) => Some(Resource::StateBlock),
            (0, _) => Some(Resource::SwapChain),
            _ => Some(Resource::DefaultPool),
        }
    }
}

/// # Counting what an application keeps
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Counts one more of `kind` as kept by the application (L4). It has no bearing on adapters.
    ///
    /// Count a resource even when video memory was denied and the application got a dummy (L3).
    ///
    /// # Errors
    ///
    /// - [`Error::Stale`] or [`Error::BadHandle`] if the handle names no device.
    /// - [`Error::FullscreenSwapChain`], [`Error::Lost`] or [`Error::NeedsReset`] for a swap chain on
    ///   a device that is in such a state (L6). The other kinds are counted in any state.
    /// - [`Error::TooManyHeld`] if the count is at its limit.
    pub fn hold(&mut self, device: Device, kind: Resource) -> Result<(), Error> {
        self.count(device, kind, 1).or_else(log::refuse)
    }

    /// Counts one fewer of `kind` (L4).
    ///
    /// # Errors
    ///
    /// - [`Error::Stale`] or [`Error::BadHandle`] if the handle names no device.
    /// - [`Error::NothingHeld`] if the count is zero.
    pub fn drop(&mut self, device: Device, kind: Resource) -> Result<(), Error> {
        self.count(device, kind, -1).or_else(log::refuse)
    }

    fn count(&mut self, device: Device, kind: Resource, step: i32) -> Result<(), Error> {
        let slot = self.device_handles.slot(device.0)?;
        if step == 1 && kind == Resource::SwapChain {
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
        let out_of_range = if step == 1 { Error::TooManyHeld } else { Error::NothingHeld };
        self.kept[slot].add(kind, step).ok_or(out_of_range)
    }
}
