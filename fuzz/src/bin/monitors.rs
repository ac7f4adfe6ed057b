//! An emulated PC's claimants, guest and save states: each monitor shows its newest claimant.

#![no_main]

libfuzzer_sys::fuzz_target!(
    |data: &[u8]| vidarb_tests::monitors::run(vidarb_fuzz::ops(data)).unwrap()
);
