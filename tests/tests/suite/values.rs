//! The fixed facts: result codes, the per-frame answer, and how things print.

use vidarb::{Action, Causes, Code, Error, Quirks, Resource, State};

#[test]
fn each_code_has_the_hresult_that_the_rules_give() {
    use Code::*;
    let manual = std::fs::read_to_string(vidarb_tests::project("docs/rules.md")).unwrap();
    let refusals = [DeviceLost, DeviceNotReset, InvalidCall, Stale, DeviceRemoved, Full];
    for code in refusals.into_iter().chain([Ok, ModeChanged, Occluded]) {
        let row = manual.lines().find(|row| row.starts_with(&format!("| {} |", code.word())));
        assert!(row.unwrap().contains(&format!("| {:#010X} |", code.hresult())), "{code:?}");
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
