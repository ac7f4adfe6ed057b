//! The foreground window, and the devices that come back with it (F1 to F4, X5, Q1, Q2).

use crate::profile::Profile;
use crate::{Arbiter, Window, Word};

/// # The foreground window
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Makes `window` the foreground window (F1); [`Window::NONE`] leaves none.
    ///
    /// Full-screen devices of other windows go to the background. Repeats do no harm.
    #[inline]
    pub fn activate(&mut self, window: Window) {
        if window != self.foreground {
            self.change_foreground(window, self.windows.devices(window));
        }
    }

    /// Leaves no foreground window if `window` was it, and otherwise does nothing (F1).
    ///
    /// Call it for a window that is destroyed, too.
    #[inline]
    pub fn deactivate(&mut self, window: Window) {
        if window == self.foreground {
            self.change_foreground(Window::NONE, S::EMPTY);
        }
    }

    #[inline]
    fn change_foreground(&mut self, window: Window, its_devices: S) {
        // F2: every occupant had the old window, and now leaves its adapters.
        self.end_exclusive_mode();
        self.foreground = window;
        self.devices.in_front = its_devices;
        if !self.suspended {
            self.resume_devices(self.waiting());
        }
        self.settle();
    }

    /// Puts on screen a device whose create or reset has passed its checks.
    #[inline]
    pub(crate) fn go_fullscreen(&mut self, device: usize) {
        let this = S::only(device);
        if self.devices.occupying.has(device) {
            return;
        }
        // F1: going full-screen activates the focus window. If that is a change, no adapter is
        // occupied: an occupant with another window would have shut this device out.
        (self.foreground, self.devices.in_front) = self.windows.of_device(device);

        let object = self.object_of[device].into();
        let family = self.of_object[object];
        if !self.devices.fullscreen.has(device) {
            self.devices.fullscreen |= this;
            self.devices.changed |= this;
            if self.profiles[object].intersects(Profile::RESET_SIBLINGS) {
                self.demand_reset(family & self.devices.in_front & !this);
            }
        }
        self.take_adapters(device);

        let waiting = self.waiting();
        if waiting.any() {
            // X5: a 9Ex device that came forward only to be shut out becomes windowed.
            // Q2: a classic one keeps its mode, and is lost like any other.
            let shut_out = waiting & (!family | self.devices.adapter_taken);
            let demoted = shut_out & !self.devices.classic;
            self.devices.fullscreen &= !demoted;
            self.devices.mode_changed |= demoted;
            self.resume_devices(waiting & !shut_out);
        }
        self.settle();
    }

    /// X5, Q2: the devices of the foreground window that may occupy their adapters with no reset.
    /// F3: any other full-screen device has to wait for its reset.
    #[inline]
    pub(crate) fn waiting(&self) -> S {
        let devices = &self.devices;
        let ready = devices.resumable & !devices.needs_reset & !devices.removed;
        ready & devices.fullscreen & devices.in_front & !devices.occupying
    }

    /// Waiting devices never compete: whichever went full-screen last shut out its rivals.
    #[inline]
    pub(crate) fn resume_devices(&mut self, devices: S) {
        for device in devices.members() {
            // X2: resuming sets the device's own mode again.
            self.devices.mode_changed &= !S::only(device);
            self.take_adapters(device);
        }
    }
}
