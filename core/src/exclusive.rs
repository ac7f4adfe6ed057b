//! Exclusive mode: Microsoft's "Multiple-Monitor Operations", sentence by sentence (E1 to E7).
//!
//! These functions move causes; each public call then ends with `settle`, which draws the
//! consequence that a shut-out classic device is lost (E4).

use crate::bits::Set;
use crate::{Arbiter, Causes, Word, log};

impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// E1: a device created in, or reset to, full-screen occupies its adapters, and its object
    /// owns exclusive mode with its focus window. The caller has made that the foreground window.
    #[inline]
    pub(crate) fn take_adapters(&mut self, device: usize) {
        if self.owner == 0 {
            self.begin_exclusive_mode(self.object_of[device]);
        }
        let adapters = self.adapters_of(device);
        self.devices.occupying |= S::only(device);
        self.adapters.occupied |= adapters;
        self.adapters.changed |= adapters;

        // E3: the first category is on a different adapter from every full-screen device.
        let displaced = self.covering(adapters) & !self.devices.occupying;
        self.devices.cause_changed |= displaced & !self.devices.adapter_taken;
        self.devices.adapter_taken |= displaced;
    }

    /// E1, E3: the object owns every adapter, so wherever they are, the devices of other objects
    /// and those with other focus windows are shut out. E5: the rest are left alone.
    #[inline]
    fn begin_exclusive_mode(&mut self, object: u8) {
        self.owner = self.object_handles.get(object.into());
        // X1: neither cause applies to a 9Ex device.
        let devices = &mut self.devices;
        devices.other_object = devices.classic & !self.of_object[object.into()];
        devices.other_window = devices.classic & !devices.in_front;
        devices.cause_changed |= devices.other_object | devices.other_window;
        log::new_owner(self);
    }

    /// E2: exclusive mode ends when the last occupant is reset to windowed or destroyed.
    pub(crate) fn release_adapters(&mut self, device: usize) {
        if self.devices.occupying == S::only(device) {
            return self.end_exclusive_mode();
        }
        let adapters = self.adapters_of(device);
        self.devices.occupying &= !S::only(device);
        self.adapters.occupied &= !adapters;
        self.adapters.changed |= adapters;

        // E7: a classic device stays shut out until exclusive mode ends. Only 9Ex ones come free
        // here, and a multihead one only if no other head of its group is occupied.
        let mut freed =
            self.covering(adapters) & self.devices.adapter_taken & !self.devices.classic;
        if (self.adapters.occupied & self.other_heads[self.adapter_of[device].into()]).any() {
            freed &= !self.devices.multihead;
        }
        self.devices.cause_changed |= freed;
        self.devices.adapter_taken &= !freed;
    }

    /// E7: the end of exclusive mode clears all three causes.
    #[inline]
    pub(crate) fn end_exclusive_mode(&mut self) {
        log::no_owner(self);
        self.adapters.changed |= self.adapters.occupied;
        self.adapters.occupied = 0;
        self.owner = 0;
        let devices = &mut self.devices;
        devices.cause_changed |=
            devices.other_object | devices.other_window | devices.adapter_taken;
        devices.occupying = S::EMPTY;
        devices.other_object = S::EMPTY;
        devices.other_window = S::EMPTY;
        devices.adapter_taken = S::EMPTY;
    }

    /// E3, E6, S1: what stands against a device that does not occupy its adapters yet.
    #[inline]
    pub(crate) fn obstacles(&self, object: usize, in_front: bool, adapters: u32) -> Causes {
        let mut causes = Causes::empty();
        if self.owner != 0 {
            causes.set(Causes::OTHER_OBJECT, self.object_handles.get(object) != self.owner);
            causes.set(Causes::OTHER_WINDOW, !in_front);
            causes.set(Causes::ADAPTER_TAKEN, (self.adapters.occupied & adapters).any());
        } else if self.suspended {
            causes = Causes::SUSPENDED;
        }
        causes
    }

    /// The devices that cover any of these adapters.
    #[inline(always)]
    fn covering(&self, adapters: u32) -> S {
        let mut devices = S::EMPTY;
        for adapter in adapters.members() {
            devices |= self.on_adapter[adapter];
        }
        devices
    }
}
