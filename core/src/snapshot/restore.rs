//! Loading a snapshot that has passed its checks.

use core::marker::PhantomData;

use super::check::Snapshot;
use super::{DeviceRecord, Flags, number};
use crate::handle::slot_of;
use crate::profile::Profile;
use crate::{Arbiter, Error, Word, log};

/// Bytes and the verdict on them. Reaching it is most of a restore's work, and needs no lock.
#[doc(hidden)]
pub struct CheckedSnapshot<'a, const A: usize, const O: usize, const D: usize, S: Word> {
    snapshot: Snapshot<'a, A>,
    verdict: Result<(), Error>,
    word: PhantomData<S>,
}

impl<'a, const A: usize, const O: usize, const D: usize, S: Word> CheckedSnapshot<'a, A, O, D, S> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut it = Self { snapshot: Snapshot::empty(), verdict: Ok(()), word: PhantomData };
        it.verdict = it.snapshot.open(bytes).and_then(|()| it.snapshot.check::<S>(O, D));
        it
    }
}

/// # Restoring a snapshot
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Replaces the whole state with a snapshot's, or refuses and changes nothing.
    ///
    /// `bytes` is exactly what [`save`](Self::save) wrote, at any capacity that this one covers.
    /// Handles mean what they meant then. [`poll`](Self::poll) reports every device, and every
    /// adapter that is or was occupied.
    ///
    /// # Errors
    ///
    /// [`Error::SnapshotTruncated`], [`Error::SnapshotCorrupt`], [`Error::SnapshotTooNew`] or
    /// [`Error::SnapshotTooLarge`].
    #[inline(never)]
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.restore_checked(&CheckedSnapshot::new(bytes))
    }

    /// The part of a restore that needs the arbiter.
    #[doc(hidden)]
    pub fn restore_checked(&mut self, checked: &CheckedSnapshot<A, O, D, S>) -> Result<(), Error> {
        checked.verdict.or_else(log::refuse)?;
        let snapshot = &checked.snapshot;
        self.end_exclusive_mode();
        let unreported = self.adapters.changed;
        self.clear(snapshot.present);
        self.adapters.changed = unreported;
        self.adapters.subordinate = snapshot.subordinate;
        self.suspended = snapshot.suspended;
        self.foreground = snapshot.foreground;
        for (slot, record) in snapshot.objects.iter().enumerate() {
            let [live, info, ..] = record[1];
            self.object_handles.set_latest(number(&record[0]), live == 1);
            self.profiles[slot] = Profile::from_bits_retain(info);
            if live == 1 {
                self.live_objects |= S::only(slot);
            }
        }
        let mut entry = D;
        for record in snapshot.devices.iter().rev() {
            self.load_device(&DeviceRecord::read(record), &mut entry);
        }
        // Only now, so that the cost is per head, and not per head of each multihead device.
        for (master, &group) in snapshot.groups.0.iter().enumerate() {
            if group != 0 {
                self.link_heads(master, group);
            }
        }
        // The remaining causes follow from who occupies what.
        self.devices.in_front = self.windows.devices(self.foreground);
        self.resume_devices(self.devices.occupying);
        self.devices.mode_changed = self.devices.needs_reset & !self.devices.classic;
        self.devices.needs_reset &= self.devices.classic;
        self.settle();
        Ok(())
    }

    #[inline(never)]
    fn load_device(&mut self, record: &DeviceRecord, entry: &mut usize) {
        self.device_handles.set_latest(record.handle, record.is(Flags::LIVE));
        if !record.is(Flags::LIVE) {
            return;
        }
        let slot = slot_of(record.handle);
        self.enrol(slot, record.object.into(), record.adapter.into(), record.is(Flags::MULTIHEAD));
        self.kept[slot] = record.kept;
        self.windows.load(slot, record.focus, entry);

        let (this, devices) = (S::only(slot), &mut self.devices);
        let mark = |flag, set: &mut S| {
            if record.is(flag) {
                *set |= this;
            }
        };
        mark(Flags::OCCUPYING, &mut devices.occupying);
        mark(Flags::FULLSCREEN, &mut devices.fullscreen);
        mark(Flags::ADAPTER_TAKEN, &mut devices.adapter_taken);
        mark(Flags::REMOVED, &mut devices.removed);
        mark(Flags::NEEDS_RESET, &mut devices.needs_reset);
    }
}
