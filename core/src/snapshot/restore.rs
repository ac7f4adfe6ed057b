//! Loading a snapshot that has passed its checks.

use super::check::Snapshot;
use super::{DeviceRecord, Flags};
use crate::handle::slot_of;
use crate::{Arbiter, Error, Word, log};

impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Replaces the whole state with a snapshot's, or refuses and changes nothing.
    ///
    /// `bytes` is exactly what [`save`](Self::save) wrote, at any capacity that this one covers.
    /// Handles mean what they meant then. [`poll`](Self::poll) reports every device, and every
    /// adapter that is or was held.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let snapshot = Snapshot::<A>::open(bytes).or_else(log::refuse)?;
        snapshot.check::<S>(O, D).or_else(log::refuse)?;

        self.end_exclusive_mode();
        let unreported = self.adapters.changed;
        self.clear(snapshot.present);
        self.adapters.changed = unreported;
        self.adapters.subordinate = snapshot.subordinate;
        self.suspended = snapshot.suspended;
        self.foreground = snapshot.foreground;
        for &group in &snapshot.groups.0 {
            self.link_heads(group);
        }
        for (slot, &[handle, [live, info, ..]]) in snapshot.objects.iter().enumerate() {
            self.object_handles.set_latest(u32::from_le_bytes(handle), live == 1);
            self.object_infos[slot] = info;
            if live == 1 {
                self.live_objects |= S::only(slot);
            }
        }
        let mut holders = S::EMPTY;
        for record in snapshot.devices {
            holders |= self.load_device(&DeviceRecord::read(record));
        }
        // The remaining causes follow from who holds what.
        self.devices.in_front = self.windows.devices(self.foreground);
        self.resume_devices(holders);
        self.settle();
        Ok(())
    }

    /// Gives the device as a set if it is a holder, else the empty set.
    #[inline]
    fn load_device(&mut self, record: &DeviceRecord) -> S {
        self.device_handles.set_latest(record.handle, record.is(Flags::LIVE));
        if !record.is(Flags::LIVE) {
            return S::EMPTY;
        }
        let slot = slot_of(record.handle);
        self.enrol(slot, record.object.into(), record.adapter.into(), record.is(Flags::MULTIHEAD));
        self.held[slot] = record.held;
        self.windows.attach(slot, record.focus);

        let with = |flag| if record.is(flag) { S::only(slot) } else { S::EMPTY };
        let devices = &mut self.devices;
        devices.fullscreen |= with(Flags::FULLSCREEN);
        devices.adapter_taken |= with(Flags::ADAPTER_TAKEN);
        devices.removed |= with(Flags::REMOVED);
        devices.needs_reset |= with(Flags::NEEDS_RESET) & devices.classic;
        devices.mode_changed |= with(Flags::NEEDS_RESET) & !devices.classic;
        with(Flags::HOLDING)
    }
}
