//! Random walks and forged snapshots, crowded into the highest slots and those round bit 32.
//!
//! The exhaustive check visits each state by one path. These walks reach states by many, so they
//! notice what a destroyed device leaves behind for the next one in its slot.

use std::cell::Cell;

use vidarb::{Arbiter, Error, Word};
use vidarb_tests::place::{ACROSS, PLACES, Place, SPREAD, TOP};
use vidarb_tests::same;
use vidarb_tests::snapshot::{self, DEVICE, HEADER, OBJECT};
use vidarb_tests::walk::Walk;

use crate::properties::for_all_walks;

fn agrees_with_the_model<const A: usize, const O: usize, const D: usize, S: Word>(place: Place) {
    for grouped in [false, true] {
        let start = Walk::<A, O, D, S>::placed(place, grouped);
        for_all_walks(300, |ops| start.clone().run(ops));
    }
}

#[test]
fn walks_at_the_top_of_each_table() {
    agrees_with_the_model::<32, 32, 64, u64>(TOP);
}

#[test]
fn walks_across_bit_32() {
    agrees_with_the_model::<32, 32, 64, u64>(ACROSS);
}

#[test]
fn walks_in_slots_that_are_32_apart() {
    agrees_with_the_model::<32, 32, 64, u64>(SPREAD);
}

#[test]
fn walks_among_the_highest_of_64_objects() {
    agrees_with_the_model::<32, 64, 64, u64>(Place { objects: &[31, 32, 63], ..SPREAD });
}

#[test]
fn walks_at_the_top_of_32_bit_sets() {
    agrees_with_the_model::<32, 32, 32, u32>(Place { devices: &[31, 30, 0], ..TOP });
}

/// The bytes that say who is where and in what state, in the header and in each live record.
fn telling_bytes(bytes: &[u8], place: Place) -> Vec<usize> {
    let mut offsets = vec![8, 9, 10, 12, 15, 16];
    offsets.extend(place.adapters.iter().map(|&adapter| 24 + adapter as usize));
    let devices = HEADER + usize::from(bytes[8]) * OBJECT;
    let is_live = |&record: &usize| bytes[record + 4] & 1 == 1;
    for record in (HEADER..devices).step_by(OBJECT).filter(is_live) {
        offsets.extend([0, 4, 5].map(|field| record + field));
    }
    for record in (devices..bytes.len() - 4).step_by(DEVICE).filter(is_live) {
        offsets.extend([0, 4, 5, 6, 8].map(|field| record + field));
    }
    offsets
}

/// Past the checksum: a state is accepted only if it is as sound as one that calls can reach.
#[test]
fn whatever_is_accepted_after_an_edit_obeys_the_rules() {
    let (accepted, refused) = (Cell::new(0), Cell::new(0));
    for (place, grouped) in PLACES.into_iter().zip([true, false, true]) {
        let start = Walk::<32, 32, 64, u64>::placed(place, grouped);
        for_all_walks(60, |ops| {
            let mut walk = start.clone();
            walk.run(ops)?;
            walk.pair.dismiss_bystanders();
            let original = snapshot::save(&walk.pair.real);
            Walk::<32, 32, 64, u64>::from_restored(snapshot::adopt(&original).ok_or("refused")?)?;
            for offset in telling_bytes(&original, place) {
                for bit in 0..8 {
                    let mut bytes = original.clone();
                    bytes[offset] ^= 1 << bit;
                    snapshot::mend_checksum(&mut bytes);
                    let pair = snapshot::adopt::<32, 32, 64, u64>(&bytes);
                    let count = if pair.is_some() { &accepted } else { &refused };
                    count.set(count.get() + 1);
                    let unsound = pair.and_then(|pair| Walk::from_restored(pair).err());
                    same!(unsound, None, "bit {bit} of byte {offset}");
                }
            }
            Ok(())
        });
    }
    assert!(accepted.get() > 1000 && refused.get() > 1000, "{accepted:?} and {refused:?}");
}

#[test]
fn no_device_slot_may_come_twice_in_a_snapshot() {
    let mut walk = Walk::<32, 32, 64, u64>::placed(TOP, false);
    walk.pair.dismiss_bystanders();
    let original = snapshot::save(&walk.pair.real);
    // Every slot is vacant, so the records are in order of slot, and a twin stays in order.
    for slot in 1..64 {
        let mut bytes = original.clone();
        bytes[HEADER + 32 * OBJECT + (slot - 1) * DEVICE] += 1;
        snapshot::mend_checksum(&mut bytes);
        assert_eq!(walk.pair.real.restore(&bytes), Err(Error::SnapshotCorrupt), "slot {slot}");
    }
}

#[test]
fn a_snapshot_fits_a_smaller_arbiter_until_it_uses_one_slot_too_many() {
    let restored = |adapters: usize, objects: usize, devices: usize| {
        let objects = String::from_iter((0..objects).map(|slot| format!("object o{slot}\n")));
        let create = |slot| format!("create d{slot} o0 windowed\n");
        let devices = String::from_iter((0..devices).map(create));
        let bytes =
            snapshot::save(&crate::after(&format!("adapters {adapters}\n{objects}{devices}")));
        [
            Arbiter::<31, 31, 31, u32>::new().restore(&bytes),
            Arbiter::<32, 32, 32, u32>::new().restore(&bytes),
        ]
    };
    let too_large = Err(Error::SnapshotTooLarge);
    assert_eq!(restored(31, 31, 31), [Ok(()); 2]);
    for (adapters, objects, devices) in [(32, 31, 31), (31, 32, 31), (31, 31, 32)] {
        assert_eq!(restored(adapters, objects, devices), [too_large, Ok(())]);
    }
    assert_eq!(restored(1, 1, 33), [too_large; 2]);
}
