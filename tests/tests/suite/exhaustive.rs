//! The quick part of the exhaustive check. The counts notice a search that stops short, and are
//! the same wherever in an arbiter the system is placed.

use vidarb_tests::place::{ACROSS, Place, SPREAD, TOP};
use vidarb_tests::systems::QUICK;

fn states(system: usize, place: Option<Place>) -> usize {
    QUICK[system].explore(place).unwrap_or_else(|scenario| panic!("\n{scenario}")).states
}

/// A test for each place, so that they run side by side.
macro_rules! searches {
    ($name:ident, $system:literal, $states:literal: $($test:ident $place:expr),+) => {
        mod $name {
            use super::*;
            $(
                #[test]
                fn $test() {
                    assert_eq!(states($system, $place), $states);
                }
            )+
        }
    };
}

searches!(plain_d3d9, 0, 24_172: alone None, top Some(TOP), across Some(ACROSS));
searches!(devices_that_resume, 1, 62_988: alone None, top Some(TOP), across Some(ACROSS));
searches!(things_kept, 2, 3_598: alone None, top Some(TOP), across Some(ACROSS), spread Some(SPREAD));
searches!(multihead, 3, 9_648: alone None, top Some(TOP), across Some(ACROSS), spread Some(SPREAD));
// These two take the longest, so only `.ci/run prove` also searches them alone.
searches!(three_devices, 4, 204_128: spread Some(SPREAD));
searches!(three_devices_of_two_objects, 5, 79_758: spread Some(SPREAD));
