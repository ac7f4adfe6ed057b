//! The lost cycle: lost, then needing a reset, then operational (L1, L5, X3, X4, X6, Q2, Q3).

use crate::handle::slot_of;
use crate::profile::Profile;
use crate::{Arbiter, Device, Error, Mode, Resource, Word, log};

/// # Resetting a device
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Answers as [`reset`](Self::reset) would, and changes nothing.
    ///
    /// If it allows the reset, do the real one, then call `reset` or
    /// [`report_failed_reset`](Self::report_failed_reset). If it refuses, call `reset` all the
    /// same: a refused reset can leave the device needing one (L5).
    ///
    /// # Errors
    ///
    /// Those of [`reset`](Self::reset).
    pub fn check_reset(&self, device: Device, mode: Mode) -> Result<(), Error> {
        self.check_available(device, mode)?;
        self.check_valid(slot_of(device.0), mode)
    }

    /// Resets a device to `mode`, which makes it operational.
    ///
    /// # Errors
    ///
    /// The first of these that applies (L5, X4). After any of the last three, a classic device
    /// needs a reset even if it did not before.
    ///
    /// - [`Error::Stale`] or [`Error::BadHandle`] if the handle names no device.
    /// - [`Error::Removed`] if it is a 9Ex device that has lost an adapter.
    /// - [`Error::Lost`] if it is lost, or is a 9Ex device that cannot have full-screen now.
    /// - [`Error::NoFocusWindow`] for full-screen without a focus window.
    /// - [`Error::BadMultihead`] for a multihead device that asks for windowed.
    /// - [`Error::StillHeld`] or [`Error::StillHeldD3d8`] if the application keeps something that
    ///   blocks the reset.
    #[inline]
    pub fn reset(&mut self, device: Device, mode: Mode) -> Result<(), Error> {
        self.check_available(device, mode).or_else(log::refuse)?;
        let slot = slot_of(device.0);
        if let Err(error) = self.check_valid(slot, mode) {
            self.fail_reset(slot);
            return log::refuse(error);
        }

        let this = S::only(slot);
        let devices = &mut self.devices;
        devices.changed |= this & (devices.needs_reset | devices.mode_changed & !devices.blocked);
        devices.needs_reset &= !this;
        devices.mode_changed &= !this;
        if mode == Mode::Fullscreen {
            self.go_fullscreen(slot);
        } else if devices.fullscreen.has(slot) {
            devices.fullscreen &= !this;
            devices.changed |= this;
            if devices.occupying.has(slot) {
                self.release_adapters(slot);
            }
            self.settle();
        }
        Ok(())
    }

    /// Reports that the real reset to `mode` failed, and returns the refusal to pass on.
    ///
    /// That is [`Error::ResetFailed`], unless the device has been lost or removed meanwhile.
    pub fn report_failed_reset(&mut self, device: Device, mode: Mode) -> Error {
        let error = match self.check_available(device, mode) {
            Ok(()) => {
                self.fail_reset(slot_of(device.0));
                Error::ResetFailed
            }
            Err(error) => error,
        };
        log::refusal(error);
        error
    }

    /// The refusals that change nothing: lost (L5); removed, or shut out of full-screen (X4, X3).
    #[inline]
    fn check_available(&self, device: Device, mode: Mode) -> Result<(), Error> {
        let slot = self.device_handles.slot(device.0)?;
        let devices = &self.devices;
        if devices.classic.has(slot) {
            if devices.blocked.has(slot) {
                return Err(Error::Lost(self.causes_of(slot)));
            }
        } else if devices.removed.has(slot) {
            return Err(Error::Removed);
        } else if mode == Mode::Fullscreen && !devices.occupying.has(slot) {
            let object = self.object_of[slot].into();
            let causes = self.obstacles(object, devices.in_front.has(slot), self.adapters_of(slot));
            if !causes.is_empty() {
                return Err(Error::Lost(causes));
            }
        }
        Ok(())
    }

    /// The rest of L5: an invalid request, then anything that the application keeps.
    #[inline]
    fn check_valid(&self, slot: usize, mode: Mode) -> Result<(), Error> {
        match mode {
            Mode::Fullscreen if !self.windows.has_focus(slot) => return Err(Error::NoFocusWindow),
            Mode::Windowed if self.devices.multihead.has(slot) => return Err(Error::BadMultihead),
            _ => {}
        }
        let Some(kind) = self.kept[slot].first() else { return Ok(()) };
        let profile = self.profiles[self.object_of[slot].into()];
        if profile.intersects(Profile::NEVER_BLOCKED) {
            return Ok(());
        }
        if !profile.intersects(Profile::D3D8) {
            return Err(Error::StillHeld(kind));
        }
        // X6. State blocks come last, so nothing else is kept.
        if kind == Resource::StateBlock { Ok(()) } else { Err(Error::StillHeldD3d8(kind)) }
    }

    /// L5: a classic device now needs a reset, and its mode and adapters stay. X4: 9Ex is unchanged.
    fn fail_reset(&mut self, slot: usize) {
        self.demand_reset(S::only(slot));
        self.settle();
    }

    /// Makes the classic ones among these devices need a reset.
    #[inline]
    pub(crate) fn demand_reset(&mut self, among: S) {
        let devices = &mut self.devices;
        let newly = among & devices.classic & !devices.needs_reset;
        devices.changed |= newly;
        devices.needs_reset |= newly;
    }

    /// Ends a transition: works out who is in the background, and who is lost.
    #[inline]
    pub(crate) fn settle(&mut self) {
        let devices = &mut self.devices;
        let shut_out = devices.other_object | devices.other_window | devices.adapter_taken;
        let stopped = if self.suspended { devices.live } else { shut_out | devices.removed };

        // F2, F4: only a full-screen device can be in the background.
        // Q2: by quirk that is no cause, for as long as nothing else has troubled the device.
        let spared = devices.classic & devices.resumable & !(devices.needs_reset | stopped);
        let background = devices.fullscreen & !devices.in_front & !spared;
        devices.cause_changed |= background ^ devices.background;
        devices.background = background;

        // L1: a classic device is lost while any cause stands, and needs a reset afterwards.
        let before = core::mem::replace(&mut devices.blocked, stopped | background);
        devices.needs_reset |= devices.blocked & devices.classic;
        log::losses(self, before);
    }
}
