//! Questions. Each takes the same time however many devices there are.

use crate::bits::Set;
use crate::{
    Arbiter, Causes, Change, Device, DeviceInfo, Error, Mode, Object, ObjectInfo, Owner, State,
    Window, Word,
};

impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// What a device can do now; [`State`] turns that into Direct3D's answers (L1, X2).
    #[inline(always)]
    pub fn state(&self, device: Device) -> Result<State, Error> {
        let slot = self.device_handles.slot(device.0)?;
        let devices = &self.devices;
        Ok(match (devices.needs_reset.has(slot), devices.blocked.has(slot)) {
            (true, true) => State::Lost,
            (true, false) => State::NeedsReset,
            (false, true) if devices.removed.has(slot) => State::Removed,
            (false, true) => State::Occluded,
            (false, false) if devices.mode_changed.has(slot) => State::ModeChanged,
            (false, false) => State::Operational,
        })
    }

    /// Why a device is lost or occluded; empty if it is neither.
    #[inline(always)]
    pub fn causes(&self, device: Device) -> Result<Causes, Error> {
        Ok(self.causes_of(self.device_handles.slot(device.0)?))
    }

    #[inline]
    pub(crate) fn causes_of(&self, slot: usize) -> Causes {
        let devices = &self.devices;
        if devices.removed.has(slot) {
            return Causes::REMOVED;
        }
        let mut causes = Causes::empty();
        causes.set(Causes::OTHER_OBJECT, devices.other_object.has(slot));
        causes.set(Causes::OTHER_WINDOW, devices.other_window.has(slot));
        causes.set(Causes::ADAPTER_TAKEN, devices.adapter_taken.has(slot));
        causes.set(Causes::BACKGROUND, devices.background.has(slot));
        causes.set(Causes::SUSPENDED, self.suspended);
        causes
    }

    /// Whether a device may allocate video memory (L3, X1).
    #[inline(always)]
    pub fn video_memory(&self, device: Device) -> Result<bool, Error> {
        let slot = self.device_handles.slot(device.0)?;
        Ok(!(self.devices.needs_reset | self.devices.removed).has(slot))
    }

    /// Who owns exclusive mode, if anyone does (E1).
    #[inline(always)]
    pub fn owner(&self) -> Option<Owner> {
        self.devices.holding.any().then(|| Owner {
            object: Object(self.object_handles.get(self.owner.into())),
            window: self.foreground,
        })
    }

    /// The device that is full-screen on an adapter, if any.
    #[inline(always)]
    pub fn holder(&self, adapter: u32) -> Result<Option<Device>, Error> {
        let holder = self.on_adapter[Self::ordinal(adapter)?] & self.devices.holding;
        Ok(holder.first().map(|slot| Device(self.device_handles.get(slot))))
    }

    /// What an object was created as.
    pub fn object_info(&self, object: Object) -> Result<ObjectInfo, Error> {
        Ok(self.info_of(self.object_handles.slot(object.0)?))
    }

    /// What a device was created as, and where it stands.
    pub fn device_info(&self, device: Device) -> Result<DeviceInfo, Error> {
        let slot = self.device_handles.slot(device.0)?;
        Ok(DeviceInfo {
            object: Object(self.object_handles.get(self.object_of[slot].into())),
            adapter: self.adapter_of[slot].into(),
            adapters: self.adapters_of(slot),
            focus: self.windows.focus(slot),
            mode: if self.devices.fullscreen.has(slot) { Mode::Fullscreen } else { Mode::Windowed },
            multihead: self.devices.multihead.has(slot),
            holding: self.devices.holding.has(slot),
        })
    }

    /// The foreground window, or [`Window::NONE`].
    pub fn foreground(&self) -> Window {
        self.foreground
    }

    /// Whether the system is suspended (S1).
    pub fn is_suspended(&self) -> bool {
        self.suspended
    }

    /// The adapters that are plugged in: bit *n* is adapter *n*.
    pub fn present_adapters(&self) -> u32 {
        self.adapters.present
    }

    /// Takes one change that the host has not been told of: adapters first, then devices.
    ///
    /// Changes are marks and not a queue, so repeats coalesce and none is ever lost. Something
    /// that changed and changed back is still reported; a destroyed device is not.
    ///
    /// ```
    /// # use vidarb::*;
    /// # let mut arbiter: Arbiter = Arbiter::new();
    /// # let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
    /// let device = arbiter.create_device(DeviceRequest::new(game, Mode::Fullscreen).focus(Window(1)))?;
    /// assert_eq!(arbiter.poll(), Some(Change::Adapter(0)));
    /// assert_eq!(arbiter.poll(), Some(Change::Device(device)));
    /// assert_eq!(arbiter.poll(), None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn poll(&mut self) -> Option<Change> {
        if let Some(adapter) = self.adapters.changed.pop() {
            return Some(Change::Adapter(adapter as u32));
        }
        let slot = self.devices.changed.pop()?;
        Some(Change::Device(Device(self.device_handles.get(slot))))
    }
}
