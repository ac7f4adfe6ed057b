//! The systems that are searched exhaustively.

use vidarb::{Api, Quirks};

use crate::explore::{Explored, System};
use crate::place::{Place, SPREAD, TOP};

const D3D9: (Api, Quirks) = (Api::D3d9, Quirks::empty());
const EX: (Api, Quirks) = (Api::D3d9Ex, Quirks::empty());
const D3D8: (Api, Quirks) = (Api::D3d8, Quirks::empty());
const Q1: (Api, Quirks) = (Api::D3d9, Quirks::RESET_SIBLINGS);
const Q2: (Api, Quirks) = (Api::D3d9, Quirks::SURVIVE_FOCUS_LOSS);
const Q3: (Api, Quirks) = (Api::D3d9, Quirks::LENIENT_RESET);
const ALL_QUIRKS: (Api, Quirks) = (Api::D3d9, Quirks::all());

/// A system at its capacities.
pub struct Bounded {
    pub system: System,
    /// Adapters, objects, devices.
    pub capacities: [usize; 3],
    search: fn(&System, Option<Place>) -> Result<Explored, String>,
}

impl Bounded {
    const fn new<const A: usize, const O: usize, const D: usize>(
        name: &'static str,
        objects: &'static [(Api, Quirks)],
        windows: u64,
        held: u32,
    ) -> Self {
        let system = System { name, objects, windows, held, multihead: false, calm: false };
        Self { system, capacities: [A, O, D], search: System::explore::<A, O, D, u8> }
    }

    const fn multihead(mut self) -> Self {
        self.system.multihead = true;
        self
    }

    const fn calm(mut self) -> Self {
        self.system.calm = true;
        self
    }

    /// Searches an arbiter of just this size, or a place in one of the default size.
    pub fn explore(&self, place: Option<Place>) -> Result<Explored, String> {
        match place {
            None => (self.search)(&self.system, None),
            Some(place) => {
                self.system.explore::<32, 32, 64, u64>(Some(place.first(self.capacities)))
            }
        }
    }
}

/// Small enough for `cargo test`.
pub static QUICK: [Bounded; 6] = [
    Bounded::new::<2, 2, 2>("Quick: D3D9", &[D3D9], 2, 0),
    Bounded::new::<2, 2, 2>("Quick: resuming", &[EX, ALL_QUIRKS], 1, 0),
    Bounded::new::<1, 1, 1>("Quick: things kept", &[D3D9, EX, D3D8, Q2, Q3], 1, 3),
    Bounded::new::<2, 1, 2>("Quick: multihead", &[D3D9, EX], 1, 0).multihead(),
    Bounded::new::<2, 1, 3>("Quick: three devices", &[D3D9, EX], 1, 0).multihead(),
    Bounded::new::<2, 2, 3>("Quick: three devices, calm", &[EX, ALL_QUIRKS], 1, 0).calm(),
];

/// The longest first, so that the threads finish together.
pub static FULL: [Bounded; 6] = [
    Bounded::new::<2, 2, 3>("D3D9", &[D3D9], 2, 1),
    Bounded::new::<2, 2, 3>("9Ex with D3D9", &[D3D9, EX], 1, 0),
    Bounded::new::<2, 2, 2>("9Ex and quirks, two windows", &[EX, Q1, Q2, ALL_QUIRKS], 2, 0),
    Bounded::new::<2, 2, 3>("Q1 and Q2", &[Q2, ALL_QUIRKS], 1, 0),
    Bounded::new::<2, 2, 2>("D3D8 and Q3", &[D3D8, Q3], 1, 2),
    Bounded::new::<3, 2, 2>("Multihead", &[D3D9, EX, Q2], 1, 0).multihead(),
];

/// The full systems that are searched again in high slots.
pub static PLACED: [(&Bounded, Place); 2] = [(&FULL[2], TOP), (&FULL[3], SPREAD)];
