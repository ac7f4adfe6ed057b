//! Sets of slots as machine words, and tables that no slot number can overrun.

use core::fmt::Debug;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Index, IndexMut, Not};

/// The integer in which an arbiter keeps a set of devices or objects: `u8` to `u64`.
///
/// It needs a bit for each. A narrow one saves RAM and flash on a microcontroller.
pub trait Word: Set {}

/// The operations behind [`Word`]. Not exported, so no other type can be one.
pub trait Set:
    Copy
    + Eq
    + Debug
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    const EMPTY: Self;
    const SLOTS: usize;

    fn only(slot: usize) -> Self;

    fn first(self) -> Option<usize>;

    #[inline(always)]
    fn any(self) -> bool {
        self != Self::EMPTY
    }

    fn has(self, slot: usize) -> bool;

    #[inline(always)]
    fn members(self) -> Members<Self> {
        Members(self)
    }

    /// Removes and returns the lowest member.
    fn pop(&mut self) -> Option<usize>;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {}

        impl Set for $word {
            const EMPTY: Self = 0;
            const SLOTS: usize = Self::BITS as usize;

            #[inline(always)]
            fn only(slot: usize) -> Self {
                check_slot(slot, Self::SLOTS);
                Self::wrapping_shl(1, slot as u32)
            }

            #[inline(always)]
            fn has(self, slot: usize) -> bool {
                check_slot(slot, Self::SLOTS);
                self.wrapping_shr(slot as u32) & 1 == 1
            }

            #[inline(always)]
            fn first(self) -> Option<usize> {
                match (self, Self::BITS) {
                    (0, _) => None,
                    (_, ..=32) => Some(lowest_bit(self as u32)),
                    _ => Some(self.trailing_zeros() as usize),
                }
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<usize> {
                let slot = self.first()?;
                *self &= *self - 1;
                Some(slot)
            }
        }
    )*};
}

words!(u8, u16, u32, u64);

// Small cores have no instruction for this, so there it is worth sharing.
#[cfg_attr(target_os = "none", inline(never))]
fn lowest_bit(word: u32) -> usize {
    word.trailing_zeros() as usize
}

/// The members of a set, lowest first.
#[derive(Clone)]
pub struct Members<S>(S);

impl<S: Set> Iterator for Members<S> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        self.0.pop()
    }
}

/// Marks a branch as rare, which keeps its work off the usual path.
#[cold]
#[inline]
pub(crate) fn unlikely() {}

/// A bit for each set, the last one lowest, that says whether `slot` is in it.
#[inline]
pub(crate) fn gather<S: Set>(sets: &[S], slot: usize) -> u8 {
    let mut bits = 0u32;
    for set in sets {
        bits = bits * 2 + u32::from(set.has(slot));
    }
    bits as u8
}

/// An array indexed by slots that were checked on their way in.
///
/// The compiler cannot see that, so indexing folds the slot into range rather than keep a panic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Table<T, const N: usize>(pub(crate) [T; N]);

impl<T, const N: usize> Index<usize> for Table<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, slot: usize) -> &T {
        check_slot(slot, N);
        &self.0[fold::<N>(slot)]
    }
}

impl<T, const N: usize> IndexMut<usize> for Table<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut T {
        check_slot(slot, N);
        &mut self.0[fold::<N>(slot)]
    }
}

/// Slots are checked on their way in, so one that is out of range here is a bug of the arbiter's.
/// Tests and fuzzers stop at it. A release build has no such check, and so cannot panic.
#[inline(always)]
fn check_slot(slot: usize, slots: usize) {
    debug_assert!(slot < slots, "slot {slot} of {slots}");
}

/// Leaves a slot below `N` alone, and maps any other to one that is.
#[inline(always)]
fn fold<const N: usize>(slot: usize) -> usize {
    if const { N.is_power_of_two() } {
        slot % N
    } else if slot < N {
        slot
    } else {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn every_slot_folds_into_range() {
        assert_eq!([3, 4, 255].map(fold::<4>), [3, 0, 3]);
        assert_eq!([4, 5, 255].map(fold::<5>), [4, 0, 0]);
    }

    #[test]
    #[cfg(debug_assertions)]
    fn a_test_build_stops_at_a_slot_that_is_out_of_range() {
        extern crate std;
        use super::{Set, Table};

        let uses: [fn(usize); 4] = [
            |slot| _ = Table([0; 64])[slot],
            |slot| Table([0; 64])[slot] = 1,
            |slot| _ = u64::only(slot),
            |slot| _ = 0u64.has(slot),
        ];
        for use_slot in uses {
            use_slot(63);
            assert!(std::panic::catch_unwind(|| use_slot(64)).is_err());
        }
    }
}
