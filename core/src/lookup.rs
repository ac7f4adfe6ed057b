//! Questions about the whole system, and polling.

use crate::bits::Set;
use crate::{Arbiter, Change, Device, Error, Object, ObjectInfo, Owner, Window, Word};

/// # Asking about the whole system
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Who owns exclusive mode, if anyone does (E1).
    #[inline]
    pub fn owner(&self) -> Option<Owner> {
        (self.owner != 0).then_some(Owner { object: Object(self.owner), window: self.foreground })
    }

    /// The device that occupies an adapter, that is, is really full-screen on it, if any.
    ///
    /// # Errors
    ///
    /// [`Error::AdapterOutOfRange`] if the ordinal is `A` or more.
    #[inline]
    pub fn holder(&self, adapter: u32) -> Result<Option<Device>, Error> {
        let occupant = self.on_adapter[Self::ordinal(adapter)?] & self.devices.occupying;
        Ok(occupant.first().map(|slot| Device(self.device_handles.get(slot))))
    }

    /// Every object that exists, in no particular order.
    pub fn objects(&self) -> impl Iterator<Item = Object> + Clone {
        self.live_objects.members().map(|slot| Object(self.object_handles.get(slot)))
    }

    /// Every device that exists, in no particular order.
    ///
    /// ```
    /// # use vidarb::*;
    /// # let mut arbiter = DefaultArbiter::new();
    /// # let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
    /// # arbiter.create_device(DeviceRequest::new(game, Mode::Windowed))?;
    /// for device in arbiter.devices() {
    ///     println!("{:?}", arbiter.device(device)?);
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn devices(&self) -> impl Iterator<Item = Device> + Clone {
        self.devices.live.members().map(|slot| Device(self.device_handles.get(slot)))
    }

    /// What an object was created as.
    ///
    /// # Errors
    ///
    /// [`Error::Stale`] or [`Error::BadHandle`] if the handle names no object.
    pub fn object_info(&self, object: Object) -> Result<ObjectInfo, Error> {
        Ok(self.profiles[self.object_handles.slot(object.0)?].info())
    }

    /// The foreground window, or [`Window::NONE`].
    pub fn foreground(&self) -> Window {
        self.foreground
    }

    /// Whether the foreground window has a full-screen device that is not removed.
    ///
    /// Such a device occupies its adapters, or will once it is reset or the system resumes (F3, S1).
    /// Activating another window would send it to the background.
    #[doc(hidden)]
    pub fn is_fullscreen_in_front(&self) -> bool {
        (self.devices.fullscreen & self.devices.in_front & !self.devices.removed).any()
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
    /// # let mut arbiter = DefaultArbiter::new();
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
        let devices = &mut self.devices;
        devices.changed |=
            core::mem::replace(&mut devices.cause_changed, S::EMPTY) & !devices.removed;
        let slot = devices.changed.pop()?;
        Some(Change::Device(Device(self.device_handles.get(slot))))
    }
}
