//! Two guests' register windows beside host calls: neither guest touches what is not its own.

#![no_main]

libfuzzer_sys::fuzz_target!(
    |data: &[u8]| vidarb_tests::guests::run(vidarb_fuzz::ops(data)).unwrap()
);
