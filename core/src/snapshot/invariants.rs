//! What the rules guarantee of every live device, as the combinations that cannot happen.

use super::Flags;

bitflags::bitflags! {
    /// What is true of one device in a snapshot. Six of them are its record's flags.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Facts: u16 {
        const MULTIHEAD = Flags::MULTIHEAD.bits() as u16;
        const FULLSCREEN = Flags::FULLSCREEN.bits() as u16;
        const OCCUPYING = Flags::OCCUPYING.bits() as u16;
        const TAKEN = Flags::ADAPTER_TAKEN.bits() as u16;
        const REMOVED = Flags::REMOVED.bits() as u16;
        const NEEDS_RESET = Flags::NEEDS_RESET.bits() as u16;

        const EX = 0x01;
        /// It is full-screen, and would come back with no reset (X5, Q2).
        const RESUMES = 0x80;
        const NO_WINDOW = 0x200;
        const IN_FRONT = 0x400;
        const UNPLUGGED = 0x800;
        /// Some device occupies one of its adapters.
        const OCCUPIED = 0x1000;
        const EXCLUSIVE = 0x2000;
        const OTHER_OBJECT = 0x4000;
        const SUSPENDED = 0x8000;
    }
}

/// Each row is some facts that are true and, after `without`, some that are not.
macro_rules! impossible {
    ($($($is:ident)+ $(, without $($not:ident)+)?;)+) => {
        const TRUE: &[u16] = &[$(0 $(| Facts::$is.bits())+),+];
        const NAMED: &[u16] = &[$(0 $(| Facts::$is.bits())+ $($(| Facts::$not.bits())+)?),+];
    };
}

impossible! {
    // C1, M1; by X5 a 9Ex multihead device can be windowed until its next reset.
    FULLSCREEN NO_WINDOW;
    MULTIHEAD NO_WINDOW;
    MULTIHEAD, without FULLSCREEN EX;
    MULTIHEAD, without FULLSCREEN NEEDS_RESET;
    // S3: only a 9Ex device stays removed once its adapters are back.
    UNPLUGGED, without REMOVED;
    REMOVED, without UNPLUGGED EX;
    // E3, E7: only a classic device stays shut out once its adapters are free.
    OCCUPIED, without OCCUPYING TAKEN;
    TAKEN OCCUPYING;
    TAKEN EX, without OCCUPIED;
    TAKEN, without EXCLUSIVE;
    // E1, F2, S1, S3: what an occupant needs.
    OCCUPYING, without FULLSCREEN;
    OCCUPYING, without IN_FRONT;
    OCCUPYING SUSPENDED;
    OCCUPYING REMOVED;
    // X5, Q2: a device that can resume has done so.
    RESUMES IN_FRONT, without OCCUPYING SUSPENDED;
    // L1, F3: a classic device with a cause, or off the screen it asked for, needs a reset.
    TAKEN, without NEEDS_RESET EX;
    REMOVED, without NEEDS_RESET EX;
    SUSPENDED, without NEEDS_RESET EX;
    EXCLUSIVE OTHER_OBJECT, without NEEDS_RESET EX;
    EXCLUSIVE, without IN_FRONT NEEDS_RESET EX;
    FULLSCREEN, without OCCUPYING RESUMES NEEDS_RESET EX;
    // Other checks imply these, which bring the rows to a multiple of eight.
    OCCUPYING OTHER_OBJECT;
    OCCUPYING UNPLUGGED;
    OCCUPYING, without OCCUPIED;
}

impl Facts {
    #[inline(never)]
    pub(super) fn are_possible(self) -> bool {
        // Without an early exit, and with rows in eights, the compiler tests eight at once.
        let mut impossible = false;
        for (named, true_ones) in NAMED.iter().zip(TRUE) {
            impossible |= self.bits() & named == *true_ones;
        }
        !impossible
    }
}
