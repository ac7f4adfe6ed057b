//! The fixed facts: result codes, the per-frame answer, and how things print.

use vidarb::{Action, Causes, Code, Error, Quirks, Resource, State};

#[test]
fn each_code_has_direct3ds_hresult() {
    for (code, word, hresult) in [
        (Code::Ok, "OK", 0),
        (Code::DeviceLost, "DEVICELOST", 0x8876_0868),
        (Code::DeviceNotReset, "DEVICENOTRESET", 0x8876_0869),
        (Code::InvalidCall, "INVALIDCALL", 0x8876_086C),
        (Code::Stale, "STALE", 0x8876_086C),
        (Code::DeviceRemoved, "DEVICEREMOVED", 0x8876_0870),
        (Code::ModeChanged, "MODE_CHANGED", 0x0876_0877),
        (Code::Occluded, "OCCLUDED", 0x0876_0878),
        (Code::Full, "FULL", 0x8007_000E),
    ] {
        assert_eq!((code.word(), code.hresult()), (word, hresult));
    }
    assert_eq!([Error::Full, Error::BadHandle].map(Error::code), [Code::Full, Code::Stale]);
}

#[test]
fn the_library_has_the_version_of_its_crates() {
    use vidarb_ffi::*;
    let parts = [VIDARB_VERSION_MAJOR, VIDARB_VERSION_MINOR, VIDARB_VERSION_PATCH];
    assert_eq!(parts.map(|part| part.to_string()).join("."), env!("CARGO_PKG_VERSION"));
    let number = vidarb_version();
    assert_eq!([number / 10_000, number / 100 % 100, number % 100], parts);
    for (file, before) in [("CMakeLists.txt", "VERSION "), ("meson.build", "version: '")] {
        let text = std::fs::read_to_string(vidarb_tests::project(file)).unwrap();
        assert!(text.contains(&format!("{before}{}", env!("CARGO_PKG_VERSION"))), "{file}");
    }
}

#[test]
fn each_state_says_what_to_do_this_frame() {
    use {Action::*, State::*};
    let states = [Operational, Lost, NeedsReset, Occluded, ModeChanged, Removed];
    assert_eq!(states.map(State::action), [Draw, Wait, Reset, Wait, Reset, Recreate]);
}

#[test]
fn a_refusal_explains_itself_in_one_line() {
    let causes = Causes::OTHER_OBJECT | Causes::SUSPENDED;
    assert_eq!(Error::Lost(causes).to_string(), "device lost: other-object suspended");
    assert_eq!(
        Error::StillHeldD3d8(Resource::SwapChain).to_string(),
        "reset blocked by something held: swap-chain"
    );
    assert_eq!(Error::Stale.to_string(), "stale handle");
    let errors = [Error::Lost(causes), Error::Removed, Error::Full];
    assert_eq!(errors.map(Error::causes), [causes, Causes::REMOVED, Causes::empty()]);
}

#[test]
fn flags_print_as_scenario_words() {
    assert_eq!(Causes::empty().to_string(), "none");
    assert_eq!(Quirks::all().to_string(), "reset-siblings survive-focus-loss lenient-reset");
}
