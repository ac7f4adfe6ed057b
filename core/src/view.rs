//! Questions about one device. Each takes the same time however many there are.

use crate::bits::{gather, unlikely};
use crate::{Arbiter, Causes, Device, Error, Mode, Object, Resource, State, Window, Word};

/// A live device, from [`Arbiter::device`].
///
/// The parameters are the arbiter's, and have the same defaults.
#[derive(Clone, Copy)]
pub struct DeviceView<
    'a,
    const A: usize = 32,
    const O: usize = 32,
    const D: usize = 64,
    S: Word = u64,
> {
    arbiter: &'a Arbiter<A, O, D, S>,
    slot: usize,
}

/// # Asking about a device
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Checks a handle, and gives the device to put questions to.
    ///
    /// # Errors
    ///
    /// [`Error::Stale`] or [`Error::BadHandle`] if the handle names no device.
    #[inline(always)]
    pub fn device(&self, device: Device) -> Result<DeviceView<'_, A, O, D, S>, Error> {
        Ok(DeviceView { arbiter: self, slot: self.device_handles.slot(device.0)? })
    }

    #[inline]
    pub(crate) fn causes_of(&self, slot: usize) -> Causes {
        let devices = &self.devices;
        if devices.removed.has(slot) {
            return Causes::REMOVED;
        }
        // From the highest bit down.
        let sets =
            [devices.background, devices.adapter_taken, devices.other_window, devices.other_object];
        Causes::from_bits_retain(
            u8::from(self.suspended) * Causes::SUSPENDED.bits() + gather(&sets, slot),
        )
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> DeviceView<'_, A, O, D, S> {
    /// What it can do now; [`State`] turns that into Direct3D's answers (L1, X2).
    #[inline]
    pub fn state(self) -> State {
        let (devices, slot) = (&self.arbiter.devices, self.slot);
        if devices.needs_reset.has(slot) {
            unlikely();
            if devices.blocked.has(slot) {
                unlikely();
                return State::Lost;
            }
            return State::NeedsReset;
        }
        if devices.blocked.has(slot) {
            unlikely();
            if devices.removed.has(slot) {
                unlikely();
                return State::Removed;
            }
            return State::Occluded;
        }
        if devices.mode_changed.has(slot) {
            unlikely();
            return State::ModeChanged;
        }
        State::Operational
    }

    /// Why it is lost or occluded; empty if it is neither.
    #[inline]
    pub fn causes(self) -> Causes {
        self.arbiter.causes_of(self.slot)
    }

    /// Whether it may allocate video memory (L3, X1).
    #[inline]
    pub fn video_memory(self) -> bool {
        let devices = &self.arbiter.devices;
        !(devices.needs_reset | devices.removed).has(self.slot)
    }

    /// Its mode now.
    pub fn mode(self) -> Mode {
        if self.arbiter.devices.fullscreen.has(self.slot) {
            Mode::Fullscreen
        } else {
            Mode::Windowed
        }
    }

    /// Whether it occupies its adapters, that is, is really full-screen.
    pub fn is_holding(self) -> bool {
        self.arbiter.devices.occupying.has(self.slot)
    }

    /// How many of `kind` the application keeps (L4).
    pub fn held(self, kind: Resource) -> u32 {
        self.arbiter.kept[self.slot].count(kind)
    }

    /// Its handle.
    pub fn handle(self) -> Device {
        Device(self.arbiter.device_handles.get(self.slot))
    }

    /// The object it belongs to.
    pub fn object(self) -> Object {
        Object(self.arbiter.object_handles.get(self.arbiter.object_of[self.slot].into()))
    }

    /// Its adapter's ordinal; for a multihead device, the master's.
    pub fn adapter(self) -> u32 {
        self.arbiter.adapter_of[self.slot].into()
    }

    /// Every adapter it covers: bit *n* is adapter *n*.
    pub fn adapters(self) -> u32 {
        self.arbiter.adapters_of(self.slot)
    }

    /// Its focus window, or [`Window::NONE`].
    pub fn focus(self) -> Window {
        self.arbiter.windows.focus(self.slot)
    }
}
