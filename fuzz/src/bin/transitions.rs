//! Any walk of calls agrees with the reference model.

#![no_main]

use std::sync::LazyLock;

use vidarb_fuzz::Starts;

// Small, so that the tables fill; the devices are not a power of two, unlike the defaults.
static STARTS: LazyLock<Starts<4, 3, 6, u8>> = LazyLock::new(|| Starts::new(&[]));

libfuzzer_sys::fuzz_target!(|data: &[u8]| STARTS.walk(data));
