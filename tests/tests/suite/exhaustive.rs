//! The quick part of the exhaustive check. The counts notice a search that stops short.

use vidarb_tests::systems::QUICK;

fn states(system: usize) -> usize {
    QUICK[system].explore().unwrap_or_else(|scenario| panic!("\n{scenario}")).states
}

#[test]
fn plain_d3d9() {
    assert_eq!(states(0), 24_172);
}

#[test]
fn devices_that_resume() {
    assert_eq!(states(1), 62_988);
}

#[test]
fn things_held() {
    assert_eq!(states(2), 3_598);
}

#[test]
fn multihead() {
    assert_eq!(states(3), 9_648);
}
