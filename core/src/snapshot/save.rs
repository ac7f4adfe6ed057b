//! Writing a snapshot.

use super::{DeviceRecord, Flags, HEADER_WORDS, MAGIC, VERSION, checksum, set, words};
use crate::bits::{Set, gather};
use crate::{Arbiter, Error, Word};

/// Writes a snapshot's checksum, and returns its length.
#[doc(hidden)]
pub fn sum_snapshot(snapshot: &mut [u8]) -> usize {
    if let Some((sum, body)) = snapshot.as_chunks_mut().0.split_last_mut() {
        set(sum, checksum(body));
    }
    snapshot.len()
}

/// # Saving a snapshot
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// A buffer of this many bytes takes any snapshot of this arbiter.
    pub const SNAPSHOT_MAX_LEN: usize = 4 * words(O, D);

    /// The length that [`save`](Self::save) would return now.
    #[doc(hidden)]
    pub fn snapshot_len(&self) -> usize {
        4 * words(self.object_handles.used(), self.device_handles.used())
    }

    /// Writes a snapshot to the start of `buffer`, and returns its length.
    ///
    /// The same state gives the same bytes on every target and at every capacity.
    ///
    /// ```
    /// # use vidarb::*;
    /// let mut arbiter = DefaultArbiter::new();
    /// let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
    /// let mut buffer = [0; DefaultArbiter::SNAPSHOT_MAX_LEN];
    /// let len = arbiter.save(&mut buffer)?;
    ///
    /// let mut small = Arbiter::<4, 4, 8, u8>::new();
    /// small.restore(&buffer[..len])?;
    /// assert_eq!(small.object_info(game)?.api, Api::D3d9);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BufferTooSmall`], which a buffer of [`Self::SNAPSHOT_MAX_LEN`] bytes never gets.
    pub fn save(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        self.save_unsummed(buffer).map(sum_snapshot)
    }

    /// The part of a save that needs the arbiter. `sum_snapshot` finishes what it gives.
    #[doc(hidden)]
    pub fn save_unsummed<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a mut [u8], Error> {
        self.write_snapshot(buffer).ok_or(Error::BufferTooSmall)
    }

    fn write_snapshot<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a mut [u8]> {
        let (objects, devices) = (self.object_handles.used(), self.device_handles.used());
        let body = buffer.as_chunks_mut().0.get_mut(..words(objects, devices))?;

        let (header, mut rest) = body.split_first_chunk_mut::<HEADER_WORDS>()?;
        let counts = u32::from_le_bytes([objects as u8, devices as u8, self.suspended.into(), 0]);
        let (low, high) = (self.foreground.0 as u32, (self.foreground.0 >> 32) as u32);
        for (word, &value) in
            header.iter_mut().zip(&[MAGIC, VERSION, counts, self.adapters.present, low, high])
        {
            set(word, value);
        }
        for (adapter, master) in header[6..].as_flattened_mut().iter_mut().enumerate() {
            let others = self.other_heads.0.get(adapter).unwrap_or(&0);
            *master = (others & !self.adapters.subordinate).first().unwrap_or(adapter) as u8;
        }

        for slot in 0..objects {
            let record: &mut [_; 2];
            (record, rest) = rest.split_first_chunk_mut()?;
            let info = u32::from_le_bytes([1, self.profiles[slot].bits(), 0, 0]);
            set(&mut record[0], self.object_handles.latest(slot));
            set(&mut record[1], if self.live_objects.has(slot) { info } else { 0 });
        }

        // Sorted by window, so that a reader can check each window's devices in one pass.
        let mut windowless = S::EMPTY;
        for slot in 0..devices {
            if !self.devices.live.has(slot) || !self.windows.has_focus(slot) {
                windowless |= S::only(slot);
            }
        }
        for position in 0..D + 1 {
            let group =
                position.checked_sub(1).map_or(windowless, |it| self.windows.devices_at(it));
            for slot in group.members() {
                let record;
                (record, rest) = rest.split_first_chunk_mut()?;
                self.record(slot).write(record);
            }
        }

        Some(body.as_flattened_mut())
    }

    fn record(&self, slot: usize) -> DeviceRecord {
        let mut record = DeviceRecord::vacant(self.device_handles.latest(slot));
        let devices = &self.devices;
        if devices.live.has(slot) {
            // From the highest flag down to `LIVE`.
            let sets = [
                devices.needs_reset | devices.mode_changed,
                devices.removed,
                devices.adapter_taken,
                devices.occupying,
                devices.fullscreen,
                devices.multihead,
                devices.live,
            ];
            record.flags = Flags::from_bits_retain(gather(&sets, slot));
            record.object = self.object_of[slot];
            record.adapter = self.adapter_of[slot];
            record.focus = self.windows.focus(slot);
            record.kept = self.kept[slot];
        }
        record
    }
}
