//! The quick part of the exhaustive check. The counts notice a search that stops short, and are
//! the same wherever in an arbiter the system is placed.

use vidarb_tests::place::{ACROSS, Place, SPREAD, TOP};
use vidarb_tests::systems::QUICK;

fn has_states(system: usize, places: &[Option<Place>], states: usize) {
    for &place in places {
        let explored = QUICK[system].explore(place).unwrap_or_else(|story| panic!("\n{story}"));
        assert_eq!(explored.states, states, "{place:?}");
    }
}

cases! {
    plain_d3d9: has_states(0, &[None, Some(TOP), Some(ACROSS)], 24_172);
    devices_that_resume: has_states(1, &[None, Some(TOP), Some(ACROSS)], 62_988);
    things_kept: has_states(2, &[None, Some(TOP), Some(ACROSS), Some(SPREAD)], 3_598);
    multihead: has_states(3, &[None, Some(TOP), Some(ACROSS), Some(SPREAD)], 9_648);
    // These two take the longest, so only `.ci/run prove` also searches them alone.
    three_devices: has_states(4, &[Some(SPREAD)], 204_128);
    three_devices_of_two_objects: has_states(5, &[Some(SPREAD)], 79_758);
}
