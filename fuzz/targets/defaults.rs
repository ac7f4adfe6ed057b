//! Any walk of calls agrees with the reference model, at the capacities that ship.

#![no_main]

use std::sync::LazyLock;

use vidarb_fuzz::Starts;

static STARTS: LazyLock<Starts<32, 32, 64, u64>> = LazyLock::new(Starts::default);

libfuzzer_sys::fuzz_target!(|data: &[u8]| STARTS.walk(data));
