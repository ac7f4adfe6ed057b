//! Any walk of calls agrees with the reference model, at the capacities that ship.
//!
//! Most walks keep to a few of the highest slots, or to those round bit 32.

#![no_main]

use std::sync::LazyLock;

use vidarb_fuzz::Starts;
use vidarb_tests::place::PLACES;

static STARTS: LazyLock<Starts<32, 32, 64, u64>> = LazyLock::new(|| Starts::new(&PLACES));

libfuzzer_sys::fuzz_target!(|data: &[u8]| STARTS.walk(data));
