//! Snapshots: the format's records, shared by saving, checking and restoring.
//!
//! `docs/snapshots.md` is the specification. Every field is a little-endian 32-bit word or a
//! pair of them, so a snapshot is handled here as a slice of words.

// First, so that rustdoc lists saving before restoring.
mod save;

mod check;
mod invariants;
mod restore;

pub use self::restore::CheckedSnapshot;
pub use self::save::sum_snapshot;
use crate::Window;
use crate::kept::Kept;

type RawWord = [u8; 4];

const MAGIC: u32 = u32::from_le_bytes(*b"VARB");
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
        const OCCUPYING = 0x08;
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
    kept: Kept,
}

impl DeviceRecord {
    fn vacant(handle: u32) -> Self {
        let (flags, focus, kept) = (Flags::empty(), Window::NONE, Kept::NOTHING);
        Self { handle, flags, object: 0, adapter: 0, reserved: 0, focus, kept }
    }

    #[inline]
    fn read(words: &[RawWord; DEVICE_WORDS]) -> Self {
        let [flags, object, adapter, reserved] = words[1];
        let others = number(&words[5]);
        Self {
            handle: number(&words[0]),
            flags: Flags::from_bits_retain(flags),
            object,
            adapter,
            reserved,
            focus: window(&words[2], &words[3]),
            kept: Kept {
                default_pool: number(&words[4]),
                others: [others as u16, (others >> 16) as u16],
            },
        }
    }

    #[inline]
    fn write(&self, words: &mut [RawWord; DEVICE_WORDS]) {
        set(&mut words[0], self.handle);
        words[1] = [self.flags.bits(), self.object, self.adapter, self.reserved];
        set(&mut words[2], self.focus.0 as u32);
        set(&mut words[3], (self.focus.0 >> 32) as u32);
        let [swap_chains, state_blocks] = self.kept.others;
        set(&mut words[4], self.kept.default_pool);
        set(&mut words[5], (u32::from(state_blocks) << 16) + u32::from(swap_chains));
    }

    #[inline]
    fn is(&self, flag: Flags) -> bool {
        self.flags.intersects(flag)
    }
}

/// A small core has no unaligned access, and `from_le_bytes` would unroll into every caller.
const BYTEWISE: bool = cfg!(target_os = "none");

#[inline]
fn number(word: &RawWord) -> u32 {
    if BYTEWISE { number_bytewise(word) } else { u32::from_le_bytes(*word) }
}

fn number_bytewise(word: &RawWord) -> u32 {
    word.iter().rfold(0, |number, &byte| (number << 8) + u32::from(byte))
}

#[inline]
fn set(word: &mut RawWord, mut number: u32) {
    for byte in word {
        *byte = number as u8;
        number >>= 8;
    }
}

#[inline]
fn window(low: &RawWord, high: &RawWord) -> Window {
    Window((u64::from(number(high)) << 32) + u64::from(number(low)))
}

/// MurmurHash3 (x86, 32 bits, seed 0). Unlike a CRC it is quick without a table, and like one it
/// notices any change within one word.
fn checksum(words: &[RawWord]) -> u32 {
    let mut hash = 0u32;
    // A snapshot is whole pairs of words, and taking a pair at a time halves the loop's overhead.
    for pair in words.as_chunks::<2>().0 {
        for word in pair {
            let word = number(word).wrapping_mul(0xCC9E_2D51);
            hash ^= word.rotate_left(15).wrapping_mul(0x1B87_3593);
            hash = hash.rotate_left(13).wrapping_mul(5).wrapping_add(0xE654_6B64);
        }
    }
    hash ^= size_of_val(words) as u32;
    hash = (hash ^ hash >> 16).wrapping_mul(0x85EB_CA6B);
    hash = (hash ^ hash >> 13).wrapping_mul(0xC2B2_AE35);
    hash ^ hash >> 16
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_little_endian_either_way() {
        assert_eq!(
            [super::number, super::number_bytewise].map(|read| read(&[1, 2, 3, 4])),
            [0x0403_0201; 2]
        );
    }
}
