//! Snapshots: the format's records, shared by saving, checking and restoring.
//!
//! `docs/snapshots.md` is the specification. Every field is a little-endian 32-bit word or a
//! pair of them, so a snapshot is handled here as a slice of words.

mod check;
mod restore;
mod save;

use crate::Window;
use crate::held::Held;

type RawWord = [u8; 4];

const MAGIC: RawWord = *b"VARB";
const VERSION: u32 = 1;
/// The format has a byte for each possible adapter, whatever the capacity.
const ADAPTERS: usize = 32;

const HEADER_WORDS: usize = 6 + ADAPTERS / 4;
const OBJECT_WORDS: usize = 2;
const DEVICE_WORDS: usize = 6;

/// The length in words, the checksum included.
const fn words(objects: usize, devices: usize) -> usize {
    HEADER_WORDS + objects * OBJECT_WORDS + devices * DEVICE_WORDS + 1
}

bitflags::bitflags! {
    /// What a device record says beyond what the device was created as.
    #[derive(Clone, Copy, PartialEq, Eq)]
    struct Flags: u8 {
        const LIVE = 0x01;
        const MULTIHEAD = 0x02;
        const FULLSCREEN = 0x04;
        const HOLDING = 0x08;
        const ADAPTER_TAKEN = 0x10;
        const REMOVED = 0x20;
        /// For a 9Ex device, that the mode changed.
        const NEEDS_RESET = 0x40;
    }
}

/// One device slot. A vacant one is zero but for its last handle.
struct DeviceRecord {
    handle: u32,
    flags: Flags,
    object: u8,
    adapter: u8,
    reserved: u8,
    focus: Window,
    held: Held,
}

impl DeviceRecord {
    fn vacant(handle: u32) -> Self {
        let (flags, focus, held) = (Flags::empty(), Window::NONE, Held::NOTHING);
        Self { handle, flags, object: 0, adapter: 0, reserved: 0, focus, held }
    }

    #[inline]
    fn read(words: &[RawWord; DEVICE_WORDS]) -> Self {
        let [flags, object, adapter, reserved] = words[1];
        Self {
            handle: u32::from_le_bytes(words[0]),
            flags: Flags::from_bits_retain(flags),
            object,
            adapter,
            reserved,
            focus: Window(join(words[2], words[3])),
            held: Held(join(words[4], words[5])),
        }
    }

    #[inline]
    fn write(&self, words: &mut [RawWord; DEVICE_WORDS]) {
        words[0] = self.handle.to_le_bytes();
        words[1] = [self.flags.bits(), self.object, self.adapter, self.reserved];
        [words[2], words[3]] = split(self.focus.0);
        [words[4], words[5]] = split(self.held.0);
    }

    #[inline(always)]
    fn is(&self, flag: Flags) -> bool {
        self.flags.intersects(flag)
    }
}

#[inline(always)]
fn join(low: RawWord, high: RawWord) -> u64 {
    (u64::from(u32::from_le_bytes(high)) << 32) + u64::from(u32::from_le_bytes(low))
}

#[inline(always)]
fn split(value: u64) -> [RawWord; 2] {
    [(value as u32).to_le_bytes(), ((value >> 32) as u32).to_le_bytes()]
}

/// MurmurHash3 (x86, 32 bits, seed 0). Unlike a CRC it is quick without a table, and like one it
/// notices any change within one word.
fn checksum(words: &[RawWord]) -> RawWord {
    let mut hash = 0u32;
    for &word in words {
        let word = u32::from_le_bytes(word).wrapping_mul(0xCC9E_2D51);
        hash ^= word.rotate_left(15).wrapping_mul(0x1B87_3593);
        hash = hash.rotate_left(13).wrapping_mul(5).wrapping_add(0xE654_6B64);
    }
    hash ^= size_of_val(words) as u32;
    hash = (hash ^ hash >> 16).wrapping_mul(0x85EB_CA6B);
    hash = (hash ^ hash >> 13).wrapping_mul(0xC2B2_AE35);
    (hash ^ hash >> 16).to_le_bytes()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_checksum_is_murmur3() {
        assert_eq!(super::checksum(&[*b"test"]), 0xBA6B_D213_u32.to_le_bytes());
    }
}
