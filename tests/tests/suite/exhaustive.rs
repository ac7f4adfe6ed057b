//! The quick part of the exhaustive check. The counts notice a search that stops short, and are
//! the same wherever in an arbiter the system is placed.

use vidarb_tests::place::{ACROSS, Place, SPREAD, TOP};
use vidarb_tests::systems::QUICK;

fn states(system: usize, place: Option<Place>) -> usize {
    QUICK[system].explore(place).unwrap_or_else(|scenario| panic!("\n{scenario}")).states
}

/// A test for each place, so that they run side by side.
macro_rules! searches {
    ($name:ident: $system:literal has $states:literal $(, $extra:ident: $place:expr)*) => {
        mod $name {
            use super::*;
            searches!(@ $system, $states, alone: None, at_the_top: Some(TOP));
            searches!(@ $system, $states, across_bit_32: Some(ACROSS) $(, $extra: $place)*);
        }
    };
    (@ $system:literal, $states:literal, $($name:ident: $place:expr),+) => {$(
        #[test]
        fn $name() {
            assert_eq!(states($system, $place), $states);
        }
    )+};
}

searches!(plain_d3d9: 0 has 24_172);
searches!(devices_that_resume: 1 has 62_988);
// This system has one device, which across bit 32 is only in slot 31.
searches!(things_kept: 2 has 3_598, in_slot_32: Some(SPREAD));
searches!(multihead: 3 has 9_648, far_apart: Some(SPREAD));
