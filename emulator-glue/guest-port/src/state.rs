//! A guest's save state. `docs/snapshots.md` gives the format.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use vidarb::{Arbiter, Causes, Device, Error, Object, State, Window, Word};

use crate::guest::{MAX_DEVICES, MAX_OBJECTS, Registers, Watched};
use crate::{Guest, Host};

const MAGIC: [u8; 4] = *b"VARG";
const VERSION: u32 = 1;
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
const STATES: [State; 6] = [
    State::Operational,
    State::Lost,
    State::NeedsReset,
    State::Occluded,
    State::ModeChanged,
    State::Removed,
];

// Where each part starts, in 32-bit words.
const OBJECTS: usize = 7;
const DEVICES: usize = OBJECTS + MAX_OBJECTS;
const CHECKSUM: usize = DEVICES + 2 * MAX_DEVICES;

impl Guest {
    /// The length of a guest's snapshot.
    pub const SNAPSHOT_LEN: usize = 4 * (CHECKSUM + 1);

    /// The guest's state, half-written commands included. Save the arbiter at the same moment.
    pub fn save(&self) -> [u8; Self::SNAPSHOT_LEN] {
        let mut words = [[0; 4]; CHECKSUM + 1];
        self.write_snapshot(&mut words);
        core::array::from_fn(|index| words[index / 4][index % 4])
    }

    /// `words` starts as zeroes.
    fn write_snapshot(&self, words: &mut [[u8; 4]; CHECKSUM + 1]) {
        let Registers { handle, arguments, result, value, irq_enabled } = self.registers;
        words[0] = MAGIC;
        words[1] = VERSION.to_le_bytes();
        words[2] = [irq_enabled.into(), self.allowed.into(), self.front, 0];
        [words[3], words[4]] = [handle, arguments];
        [words[5], words[6]] = [result.to_le_bytes(), value.to_le_bytes()];
        for (word, object) in words[OBJECTS..DEVICES].iter_mut().zip(&self.objects) {
            *word = object.raw().to_le_bytes();
        }
        for (record, watched) in words[DEVICES..].as_chunks_mut().0.iter_mut().zip(&self.devices) {
            let (state, causes) = watched.seen;
            let state = STATES.iter().position(|&it| it == state).unwrap_or(0) as u8;
            *record = [
                watched.device.raw().to_le_bytes(),
                [state, causes.bits(), watched.pending.into(), 0],
            ];
        }
        words[CHECKSUM] = CRC.checksum(words[..CHECKSUM].as_flattened()).to_le_bytes();
    }

    /// This checks the checksum, the length, and every byte that reading passed over. Out of line,
    /// its buffer is off the stack by the time the arbiter is called.
    #[inline(never)]
    fn saves_as(&self, bytes: &[u8]) -> bool {
        let mut words = [[0; 4]; CHECKSUM + 1];
        self.write_snapshot(&mut words);
        // Comparing slices would call `bcmp`, which not every C library has.
        words.as_flattened().iter().eq(bytes)
    }

    /// Restores a snapshot, or refuses and changes nothing. Restore the arbiter's first.
    ///
    /// The windows, the quotas and whether the guest is allowed in front stay as they are now.
    pub fn restore<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        bytes: &[u8],
    ) -> Result<(), Error> {
        self.restore_as(host, bytes, self.allowed)
    }

    /// The same, and then it is or is not allowed in front.
    #[doc(hidden)]
    #[inline(never)]
    pub fn restore_as<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        bytes: &[u8],
        allowed: bool,
    ) -> Result<(), Error> {
        let (words, _) = bytes.as_chunks();
        let words: &[_; CHECKSUM + 1] = match words {
            [magic, ..] if *magic != MAGIC => Err(Error::SnapshotCorrupt),
            [_, version, ..] if u32::from_le_bytes(*version) > VERSION => {
                Err(Error::SnapshotTooNew)
            }
            _ => words.first_chunk().ok_or(Error::SnapshotTruncated),
        }?;
        let Some(restored) = &mut self.read_snapshot(words) else {
            return Err(Error::SnapshotCorrupt);
        };
        if !restored.saves_as(bytes) || !restored.owns_its_devices(host.arbiter()) {
            return Err(Error::SnapshotCorrupt);
        }
        if restored.objects.len() > self.object_quota.into()
            || restored.devices.len() > self.device_quota.into()
        {
            return Err(Error::SnapshotTooLarge);
        }
        if restored.allowed != allowed {
            restored.allow(host, allowed);
        }
        core::mem::swap(self, restored);
        Ok(())
    }

    #[inline(never)]
    fn read_snapshot(&self, words: &[[u8; 4]; CHECKSUM + 1]) -> Option<Self> {
        let mut guest = Self::new(self.windows, self.object_quota, self.device_quota)?;
        let [irq_enabled, allowed, front, _] = words[2];
        (guest.allowed, guest.front) = (allowed == 1, front);
        guest.registers = Registers {
            handle: words[3],
            arguments: words[4],
            result: u32::from_le_bytes(words[5]),
            value: u32::from_le_bytes(words[6]),
            irq_enabled: irq_enabled == 1,
        };
        for &handle in words[OBJECTS..DEVICES].iter().filter(|&&handle| handle != [0; 4]) {
            guest.objects.push(Object::from_raw(u32::from_le_bytes(handle))).ok()?;
        }
        for &[handle, [state, causes, pending, _]] in words[DEVICES..].as_chunks().0 {
            if handle != [0; 4] {
                let device = Device::from_raw(u32::from_le_bytes(handle));
                let seen = (*STATES.get(usize::from(state))?, Causes::from_bits(causes)?);
                guest.devices.push(Watched { device, seen, pending: pending == 1 }).ok()?;
            }
        }
        Some(guest)
    }

    /// This notices most snapshots that were saved beside another arbiter, or other windows.
    /// A device that the host had destroyed is no fault: it is about to be forgotten.
    fn owns_its_devices<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        arbiter: &Arbiter<A, O, D, S>,
    ) -> bool {
        self.devices.iter().filter_map(|watched| arbiter.device(watched.device).ok()).all(
            |device| {
                let window = device.focus() == Window::NONE || self.owns_window(device.focus());
                window && self.objects.contains(&device.object())
            },
        )
    }
}
