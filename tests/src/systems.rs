//! The systems that are searched exhaustively.

use vidarb::{Api, Quirks};

use crate::explore::System;
use crate::place::{Place, SPREAD, TOP};

const D3D9: (Api, Quirks) = (Api::D3d9, Quirks::empty());
const EX: (Api, Quirks) = (Api::D3d9Ex, Quirks::empty());
const D3D8: (Api, Quirks) = (Api::D3d8, Quirks::empty());
const Q1: (Api, Quirks) = (Api::D3d9, Quirks::RESET_SIBLINGS);
const Q2: (Api, Quirks) = (Api::D3d9, Quirks::SURVIVE_FOCUS_LOSS);
const Q3: (Api, Quirks) = (Api::D3d9, Quirks::LENIENT_RESET);
const ALL_QUIRKS: (Api, Quirks) = (Api::D3d9, Quirks::all());

/// Small enough for `cargo test`.
pub static QUICK: [System; 6] = [
    System::new::<2, 2, 2>("Quick: D3D9", &[D3D9], 2, 0),
    System::new::<2, 2, 2>("Quick: resuming", &[EX, ALL_QUIRKS], 1, 0),
    System::new::<1, 1, 1>("Quick: things kept", &[D3D9, EX, D3D8, Q2, Q3], 1, 3),
    System { multihead: true, ..System::new::<2, 1, 2>("Quick: multihead", &[D3D9, EX], 1, 0) },
    System { multihead: true, ..System::new::<2, 1, 3>("Quick: three devices", &[D3D9, EX], 1, 0) },
    System {
        calm: true,
        ..System::new::<2, 2, 3>("Quick: three devices, calm", &[EX, ALL_QUIRKS], 1, 0)
    },
];

/// The longest first, so that the threads finish together.
pub static FULL: [System; 6] = [
    System::new::<2, 2, 3>("D3D9", &[D3D9], 2, 1),
    System::new::<2, 2, 3>("9Ex with D3D9", &[D3D9, EX], 1, 0),
    System::new::<2, 2, 2>("9Ex and quirks, two windows", &[EX, Q1, Q2, ALL_QUIRKS], 2, 0),
    System::new::<2, 2, 3>("Q1 and Q2", &[Q2, ALL_QUIRKS], 1, 0),
    System::new::<2, 2, 2>("D3D8 and Q3", &[D3D8, Q3], 1, 2),
    System { multihead: true, ..System::new::<3, 2, 2>("Multihead", &[D3D9, EX, Q2], 1, 0) },
];

/// The full systems that are searched again in high slots.
pub static PLACED: [(&System, Place); 2] = [(&FULL[2], TOP), (&FULL[3], SPREAD)];
