//! Creating and destroying objects and devices (C1 to C3, E6, M1).

use crate::bits::Set;
use crate::handle::slot_of;
use crate::kept::Kept;
use crate::profile::Profile;
use crate::{Api, Arbiter, Device, DeviceRequest, Error, Mode, Object, Quirks, Window, Word, log};

/// # Creating and destroying
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Creates an object. Quirks are ignored for 9Ex.
    ///
    /// # Errors
    ///
    /// [`Error::Full`] if there are `O` objects already.
    pub fn create_object(&mut self, api: Api, quirks: Quirks) -> Result<Object, Error> {
        let slot = free_slot(self.live_objects, O).or_else(log::refuse)?.into();
        self.live_objects |= S::only(slot);
        self.profiles[slot] = Profile::new(api, quirks);
        Ok(Object(self.object_handles.issue(slot)))
    }

    /// Destroys an object and its devices, as when a process dies (C2).
    ///
    /// # Errors
    ///
    /// [`Error::Stale`] or [`Error::BadHandle`] if the handle names no object.
    pub fn destroy_object(&mut self, object: Object) -> Result<(), Error> {
        let slot = self.object_handles.slot(object.0).or_else(log::refuse)?;
        for device in self.of_object[slot].members() {
            self.remove_device(device);
        }
        self.live_objects &= !S::only(slot);
        self.object_handles.revoke(slot);
        Ok(())
    }

    /// Answers as [`create_device`](Self::create_device) would, and changes nothing.
    ///
    /// If the real creation then fails, there is nothing to report.
    ///
    /// # Errors
    ///
    /// Those of [`create_device`](Self::create_device).
    pub fn check_create(&self, request: DeviceRequest) -> Result<(), Error> {
        self.admit(&request).map(|_| ())
    }

    /// Creates a device. A full-screen one occupies its adapters and activates its focus window.
    ///
    /// # Errors
    ///
    /// The first of these that applies (C1):
    ///
    /// - [`Error::Stale`] or [`Error::BadHandle`] if the handle names no object.
    /// - [`Error::AdapterOutOfRange`] if the ordinal is `A` or more.
    /// - [`Error::BadMultihead`] if a multihead device is windowed, not on a master, or Direct3D 8's.
    /// - [`Error::AdapterAbsent`] if one of its adapters is not plugged in.
    /// - [`Error::NoFocusWindow`] if it is full-screen and has no focus window.
    /// - [`Error::Lost`] if exclusive mode shuts it out, or the system is suspended. A windowed 9Ex
    ///   device is created all the same.
    /// - [`Error::Full`] if there are `D` devices already.
    #[inline(always)]
    pub fn create_device(&mut self, request: DeviceRequest) -> Result<Device, Error> {
        let slot = self.admit(&request).or_else(log::refuse)?.into();
        self.enrol(slot, slot_of(request.object.0), request.adapter as usize, request.multihead);
        self.windows.attach(slot, request.focus);
        let device = Device(self.device_handles.issue(slot));
        if request.mode == Mode::Fullscreen {
            self.go_fullscreen(slot);
        } else {
            self.start_windowed(slot, &request);
        }
        Ok(device)
    }

    #[inline]
    fn start_windowed(&mut self, slot: usize, request: &DeviceRequest) {
        let this = S::only(slot);
        if self.is_foreground(request.focus) {
            self.devices.in_front |= this;
        }
        // X3: only a 9Ex device gets here despite a cause, and it is occluded from the start.
        if self.adapters.occupied.has(request.adapter as usize) {
            self.devices.adapter_taken |= this;
            self.settle();
        } else if self.suspended {
            self.settle();
        }
    }

    /// The checks of C1, in order. Gives the slot of the new device.
    #[inline]
    fn admit(&self, request: &DeviceRequest) -> Result<u8, Error> {
        let object = self.object_handles.slot(request.object.0)?;
        let profile = self.profiles[object];
        let fullscreen = request.mode == Mode::Fullscreen;

        let adapter = Self::ordinal(request.adapter)?;
        if request.multihead
            && (!fullscreen
                || profile.intersects(Profile::D3D8)
                || self.adapters.subordinate.has(adapter))
        {
            return Err(Error::BadMultihead);
        }
        let adapters = self.span(adapter, request.multihead);
        if (adapters & !self.adapters.present).any() {
            return Err(Error::AdapterAbsent);
        }
        if fullscreen && request.focus == Window::NONE {
            return Err(Error::NoFocusWindow);
        }

        // E6; by X3 a windowed 9Ex device is never refused.
        if fullscreen || !profile.intersects(Profile::EX) {
            let causes = self.obstacles(object, request.focus == self.foreground, adapters);
            if !causes.is_empty() {
                return Err(Error::Lost(causes));
            }
        }
        free_slot(self.devices.live, D)
    }

    /// Records what never changes about a device, but for its window.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn enrol(&mut self, slot: usize, object: usize, adapter: usize, multihead: bool) {
        let this = S::only(slot);
        self.kept[slot] = Kept::NOTHING;
        self.object_of[slot] = object as u8;
        self.adapter_of[slot] = adapter as u8;
        self.of_object[object] |= this;
        self.on_adapter[adapter] |= this;
        if multihead {
            self.devices.multihead |= this;
            for head in self.other_heads[adapter].members() {
                self.on_adapter[head] |= this;
            }
        }
        let profile = self.profiles[object];
        let devices = &mut self.devices;
        devices.live |= this;
        devices.changed |= this;
        if !profile.intersects(Profile::EX) {
            devices.classic |= this;
        }
        if profile.intersects(Profile::RESUMES) {
            devices.resumable |= this;
        }
    }

    /// Destroys a device, in whatever state it is (C2).
    ///
    /// # Errors
    ///
    /// [`Error::Stale`] or [`Error::BadHandle`] if the handle names no device.
    #[inline]
    pub fn destroy_device(&mut self, device: Device) -> Result<(), Error> {
        let slot = self.device_handles.slot(device.0).or_else(log::refuse)?;
        self.remove_device(slot);
        Ok(())
    }

    fn remove_device(&mut self, slot: usize) {
        if self.devices.occupying.has(slot) {
            self.release_adapters(slot);
            self.settle();
        }
        let this = S::only(slot);
        for adapter in self.adapters_of(slot).members() {
            self.on_adapter[adapter] &= !this;
        }
        self.of_object[self.object_of[slot].into()] &= !this;
        self.devices.forget(this);
        self.device_handles.revoke(slot);
        self.windows.detach(slot);
    }

    #[inline]
    pub(crate) fn is_foreground(&self, window: Window) -> bool {
        window == self.foreground && window != Window::NONE
    }
}

#[inline]
fn free_slot<S: Word>(live: S, capacity: usize) -> Result<u8, Error> {
    (!live).first().filter(|&slot| slot < capacity).map(|slot| slot as u8).ok_or(Error::Full)
}
