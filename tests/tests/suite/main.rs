//! The tests that need nothing but Rust, as one binary so that it links once.

/// A test for each line, so that they run side by side.
macro_rules! cases {
    ($($name:ident: $body:expr;)+) => {$(
        #[test]
        fn $name() {
            $body
        }
    )+};
}

mod c_abi;
mod exhaustive;
mod guest_port;
mod high_slots;
mod limits;
mod lists;
mod monitors;
mod properties;
mod scenarios;
mod snapshots;
mod trace;
mod values;

use vidarb::{Api, Arbiter, Device, DeviceRequest, Mode, Object, Quirks, Window, Word};

/// An object with a full-screen device on adapter 0 and window 7.
fn game<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &mut Arbiter<A, O, D, S>,
) -> (Object, Device) {
    let object = arbiter.create_object(Api::D3d9, Quirks::empty()).unwrap();
    let request = DeviceRequest::new(object, Mode::Fullscreen).focus(Window(7));
    (object, arbiter.create_device(request).unwrap())
}

/// The arbiter that a scenario leaves.
fn after(scenario: &str) -> Arbiter {
    vidarb_tests::play(Arbiter::new(), scenario.as_bytes()).unwrap()
}
