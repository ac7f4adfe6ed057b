//! A snapshot is refused with nothing changed, or is a state from which the rules still hold.
//!
//! The input is a snapshot, whose checksum is mended here, and then a walk to take from it.

#![no_main]

use vidarb_tests::snapshot::{DEVICE, HEADER, OBJECT, adopt, mend_checksum};
use vidarb_tests::walk::Walk;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    vidarb_fuzz::count(2);
    adopt::<32, 32, 64, u64>(data);

    let count = |offset| data.get(offset).map_or(0, |&count| usize::from(count));
    let length = HEADER + count(8) * OBJECT + count(9) * DEVICE + 4;
    let (snapshot, ops) = data.split_at(length.min(data.len()));
    let mut snapshot = snapshot.to_vec();
    mend_checksum(&mut snapshot);
    if let Some(pair) = adopt::<5, 4, 8, u8>(&snapshot) {
        Walk::from_restored(pair).unwrap().run(vidarb_fuzz::ops(ops)).unwrap();
    }
});
