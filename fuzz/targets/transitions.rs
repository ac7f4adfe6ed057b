//! Any walk of calls agrees with the reference model.

#![no_main]

use vidarb::Call;
use vidarb_tests::pair::Pair;
use vidarb_tests::walk::Walk;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Small, so that the tables fill; the devices are not a power of two, unlike the defaults.
    let mut walk = Walk::<4, 3, 6, u8>::new(Pair::default());
    walk.call(Call::Restart(3)).unwrap();
    walk.run(data.as_chunks().0).unwrap();
});
