//! Random walks and forged snapshots, crowded into the highest slots and those round bit 32.
//!
//! The exhaustive check visits each state by one path. These walks reach states by many, so they
//! notice what a destroyed device leaves behind for the next one in its slot.

use std::cell::Cell;

use vidarb::{Api, Arbiter, Call, DeviceRequest, Error, Mode, Quirks, Rebinding, Window, Word};
use vidarb_tests::habits::Habits;
use vidarb_tests::pair::Pair;
use vidarb_tests::place::{ACROSS, PLACES, Place, SPREAD, TOP};
use vidarb_tests::same;
use vidarb_tests::snapshot::{self, DEVICE, HEADER, OBJECT};
use vidarb_tests::walk::{Op, Walk};

use crate::properties::for_all_walks;

/// The first step chooses the walk's habits.
fn walked<const A: usize, const O: usize, const D: usize, S: Word>(
    start: &Walk<A, O, D, S>,
    ops: &[Op],
) -> Result<Walk<A, O, D, S>, String> {
    let mut walk = start.clone();
    if let Some((&[low, high, ..], ops)) = ops.split_first() {
        walk.run_with(Habits(u16::from_le_bytes([low, high])), ops)?;
    }
    Ok(walk)
}

fn agrees_with_the_model<const A: usize, const O: usize, const D: usize, S: Word>(place: Place) {
    for grouped in [false, true] {
        let start = Walk::<A, O, D, S>::placed(place, grouped);
        for_all_walks(1000, |ops| walked(&start, ops).map(drop));
    }
}

const HIGH_OBJECTS: Place = Place { objects: &[31, 32, 63], ..SPREAD };
const TOP_OF_32: Place = Place { devices: &[31, 30, 0], ..TOP };

cases! {
    walks_at_the_top_of_each_table: agrees_with_the_model::<32, 32, 64, u64>(TOP);
    walks_across_bit_32: agrees_with_the_model::<32, 32, 64, u64>(ACROSS);
    walks_in_slots_that_are_32_apart: agrees_with_the_model::<32, 32, 64, u64>(SPREAD);
    walks_among_the_highest_of_64_objects: agrees_with_the_model::<32, 64, 64, u64>(HIGH_OBJECTS);
    walks_at_the_top_of_32_bit_sets: agrees_with_the_model::<32, 32, 32, u32>(TOP_OF_32);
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
        for_all_walks(150, |ops| {
            let mut walk = walked(&start, ops)?;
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
fn a_new_device_joins_a_window_anywhere_in_a_full_table() {
    let mut full = Walk::<32, 32, 64, u64>::new(Pair::default());
    full.call(Call::Restart(2)).unwrap();
    full.call(Call::CreateObject(Api::D3d9, Quirks::empty())).unwrap();
    let object = full.pair.model.objects[0].handle;
    let new = |mode, window| DeviceRequest::new(object, mode).focus(Window(window));
    for window in 1..=64 {
        full.call(Call::CreateDevice(new(Mode::Windowed, window))).unwrap();
    }
    full.call(Call::DestroyDevice(full.pair.model.devices[0].handle)).unwrap();
    for window in 2..=64 {
        // The model then spares the one device that had this window already.
        let joined =
            full.clone().call(Call::CreateDevice(new(Mode::Fullscreen, window).adapter(1)));
        assert_eq!(joined, Ok(()), "window {window}");
    }
}

#[test]
fn the_window_of_a_device_in_any_slot_can_be_rebound_but_not_merged() {
    let mut walk = Walk::<32, 32, 64, u64>::new(Pair::default());
    walk.call(Call::Restart(32)).and_then(|()| walk.fill()).unwrap();
    let windows = Vec::from_iter(walk.pair.model.devices.iter().filter_map(|device| device.focus));
    assert_eq!(windows.len(), 64);
    for (slot, &from) in windows.iter().enumerate() {
        let mut pair = walk.pair.clone();
        let merge = [Rebinding { from, to: windows[slot ^ 1] }];
        assert_eq!(pair.real.rebind_windows(&merge), Err(Error::BadRebinding), "slot {slot}");

        let rename = [Rebinding { from, to: Window(!from.0) }];
        assert_eq!((pair.real.rebind_windows(&rename), pair.model.rebind(&rename)), (Ok(()), true));
        assert_eq!(
            pair.compare().and_then(|()| pair.reload(Arbiter::new())),
            Ok(()),
            "slot {slot}"
        );
    }
}
