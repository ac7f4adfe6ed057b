//! An object's API and quirks in one byte, as the arbiter and its snapshots keep them.

use crate::{Api, ObjectInfo, Quirks};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[repr(transparent)]
    pub(crate) struct Profile: u8 {
        const RESET_SIBLINGS = Quirks::RESET_SIBLINGS.bits();
        const SURVIVE_FOCUS_LOSS = Quirks::SURVIVE_FOCUS_LOSS.bits();
        const LENIENT_RESET = Quirks::LENIENT_RESET.bits();
        const EX = 0x10;
        const D3D8 = 0x20;
    }
}

// Snapshots fix the APIs' bits, so a fifth quirk needs a wider profile and a new snapshot version.
const _: () = assert!(
    Quirks::all().bits() & Profile::EX.union(Profile::D3D8).bits() == 0,
    "Profile has no bit left for this quirk"
);

impl Profile {
    /// Its full-screen devices come back from the background with no reset (X5, Q2).
    pub(crate) const RESUMES: Self = Self::EX.union(Self::SURVIVE_FOCUS_LOSS);
    /// Nothing that the application keeps blocks a reset (X4, Q3).
    pub(crate) const NEVER_BLOCKED: Self = Self::EX.union(Self::LENIENT_RESET);

    #[inline]
    pub(crate) fn new(api: Api, quirks: Quirks) -> Self {
        let quirks = Self::from_bits_retain(quirks.intersection(Quirks::all()).bits());
        match api {
            Api::D3d9 => quirks,
            Api::D3d9Ex => Self::EX,
            Api::D3d8 => quirks.union(Self::D3D8),
        }
    }

    #[inline]
    pub(crate) fn info(self) -> ObjectInfo {
        let api = match (self.intersects(Self::EX), self.intersects(Self::D3D8)) {
            (true, _) => Api::D3d9Ex,
            (_, true) => Api::D3d8,
            _ => Api::D3d9,
        };
        ObjectInfo { api, quirks: Quirks::from_bits_truncate(self.bits()) }
    }
}
