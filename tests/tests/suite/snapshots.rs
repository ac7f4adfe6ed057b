//! Snapshots: the committed version 1 fixture, and everything that must be refused.

use std::collections::HashSet;
use std::fs;

use vidarb::{Arbiter, Call, Change, Error, Word};
use vidarb_tests::snapshot::{self, DEVICE, HEADER, OBJECT, mend_checksum, save};
use vidarb_tests::walk::Walk;
use vidarb_tests::{play_watching, project};

use crate::{after, game};

fn fixture() -> Vec<u8> {
    fs::read(project("tests/fixtures/version-1.snapshot")).unwrap()
}

#[track_caller]
fn refusal<const A: usize, const O: usize, const D: usize, S: Word>(bytes: &[u8]) -> Error {
    let mut arbiter = Arbiter::<A, O, D, S>::new();
    game(&mut arbiter);
    let before = arbiter.clone();
    let error = arbiter.restore(bytes).expect_err("it was accepted");
    assert!(arbiter == before, "a refused restore changed the arbiter");
    error
}

fn edited(mut bytes: Vec<u8>, offset: usize, value: u8) -> Vec<u8> {
    bytes[offset] = value;
    mend_checksum(&mut bytes);
    bytes
}

/// This file never changes: later releases must still open it.
#[test]
fn the_version_1_fixture_opens_whole() {
    let scenario = fs::read_to_string(project("tests/fixtures/version-1.scn")).unwrap();
    let (_, questions) = scenario.split_once("\nreload\n").unwrap();
    let mut restored: Arbiter = Arbiter::new();
    restored.restore(&fixture()).unwrap();
    let (first, mut asked) = (scenario.lines().count() - questions.lines().count(), 0);
    let original = play_watching(<Arbiter>::new(), scenario.as_bytes(), |line, step| {
        if line > first as u64 {
            assert_eq!(
                vidarb_tests::pair::apply(&mut restored, step.call.unwrap()),
                step.result,
                "line {line}"
            );
            asked += 1;
        }
    });
    assert_eq!(save(&restored), save(&original.unwrap()));
    assert!(asked > 10);
}

#[test]
fn the_same_state_gives_the_same_bytes_at_any_capacity() {
    let scenario = fs::read_to_string(project("tests/fixtures/version-1.scn")).unwrap();
    assert_eq!(save(&after(scenario.split_once("\nreload\n").unwrap().0)), fixture());
    assert!(snapshot::adopt::<4, 4, 8, u8>(&fixture()).is_some());
}

#[test]
fn every_shorter_length_is_cut_short() {
    let bytes = fixture();
    for length in 0..bytes.len() {
        assert_eq!(refusal::<4, 4, 8, u8>(&bytes[..length]), Error::SnapshotTruncated, "{length}");
    }
}

#[test]
fn trailing_bytes_and_every_flipped_bit_are_refused() {
    for extra in [1, 4] {
        let mut longer = [fixture(), vec![0; extra]].concat();
        assert_eq!(refusal::<4, 4, 8, u8>(&longer), Error::SnapshotCorrupt);
        mend_checksum(&mut longer);
        assert_eq!(refusal::<4, 4, 8, u8>(&longer), Error::SnapshotCorrupt);
    }
    for bit in 0..fixture().len() * 8 {
        let mut bytes = fixture();
        bytes[bit / 8] ^= 1 << (bit % 8);
        let error = refusal::<4, 4, 8, u8>(&bytes);
        // A changed version or count can only be taken at its word.
        assert!(
            error == Error::SnapshotCorrupt || (4..10).contains(&(bit / 8)),
            "bit {bit}: {error}"
        );
    }
}

#[test]
fn the_header_is_refused_by_name() {
    for (offset, value, error) in [
        (0, b'X', Error::SnapshotCorrupt),
        (4, 0, Error::SnapshotCorrupt),
        (4, 2, Error::SnapshotTooNew),
        (8, 65, Error::SnapshotCorrupt),
        (9, 65, Error::SnapshotCorrupt),
        (9, 64, Error::SnapshotTruncated),
        (24, 32, Error::SnapshotCorrupt),
    ] {
        assert_eq!(refusal::<4, 4, 8, u8>(&edited(fixture(), offset, value)), error, "{offset}");
    }
    assert_eq!(refusal::<4, 4, 8, u8>(b"VARB\x02\0\0\0"), Error::SnapshotTooNew);
}

#[test]
fn whatever_does_not_fit_is_too_large() {
    for scenario in [
        "adapters 2",
        "heads 0 1",
        "heads 1 0",
        "object a\nobject b",
        "object a\ncreate b a windowed\ncreate c a windowed",
        "adapters 2\nobject a\ncreate b a adapter=1 windowed\nunplug 1",
    ] {
        assert_eq!(
            refusal::<1, 1, 1, u8>(&save(&after(scenario))),
            Error::SnapshotTooLarge,
            "{scenario}"
        );
    }
    let bytes = save(&after("object a\ncreate b a windowed"));
    assert_eq!(
        refusal::<1, 1, 1, u8>(&edited(bytes, HEADER + OBJECT + 6, 32)),
        Error::SnapshotCorrupt
    );
}

#[test]
fn a_slot_has_a_handle_of_its_own_kind_and_the_last_has_been_used() {
    let vacant = save(&after("object a\ncreate b a windowed\ndestroy a"));
    for (start, other_kind) in [(HEADER, 0x80), (HEADER + OBJECT, 0x40)] {
        // The wrong kind, the wrong slot, and generation zero.
        for (offset, value) in [(0, other_kind), (0, 0xC1 - other_kind), (1, 0)] {
            let bytes = edited(vacant.clone(), start + offset, value);
            assert_eq!(
                refusal::<4, 4, 8, u8>(&bytes),
                Error::SnapshotCorrupt,
                "{start} + {offset}"
            );
        }
    }
}

#[test]
fn a_short_buffer_is_refused_and_left_alone() {
    let arbiter = after("object a\ncreate b a windowed");
    let mut buffer = [0xEE; HEADER + OBJECT + DEVICE + 4];
    assert_eq!(arbiter.save(&mut buffer[1..]), Err(Error::BufferTooSmall));
    assert!(buffer.iter().all(|&byte| byte == 0xEE));
    assert_eq!(arbiter.save(&mut buffer), Ok(92));
}

#[test]
fn a_restore_reports_every_device_and_each_adapter_held_before_or_after() {
    let mut arbiter = after("adapters 3\nobject a\ncreate b a adapter=2 focus=w fullscreen");
    while arbiter.poll().is_some() {}
    let mut other: Arbiter = Arbiter::new();
    let (_, device) = game(&mut other);
    arbiter.restore(&save(&other)).unwrap();
    let changes: Vec<_> = std::iter::from_fn(|| arbiter.poll()).take(9).collect();
    assert_eq!(changes, [Change::Adapter(0), Change::Adapter(2), Change::Device(device)]);
}

/// Past the checksum: a state is accepted only if it is as sound as one that calls can reach.
#[test]
fn whatever_is_accepted_after_an_edit_obeys_the_rules() {
    let mut originals = HashSet::from([fixture()]);
    for path in vidarb_tests::files("tests/scenarios", "scn") {
        let mut arbiter = Arbiter::<4, 4, 8, u8>::new();
        let watch = |_, step: &vidarb_replay::Step<'_>| {
            _ = vidarb_tests::pair::apply(&mut arbiter, step.call.unwrap_or(Call::Owner));
            originals.insert(save(&arbiter));
        };
        play_watching(<Arbiter>::new(), &fs::read(path).unwrap(), watch).unwrap();
    }
    let (mut accepted, mut refused) = (0, 0);
    for original in originals {
        for bit in 8 * 8..(original.len() - 4) * 8 {
            let bytes = edited(original.clone(), bit / 8, original[bit / 8] ^ 1 << (bit % 8));
            let Some(pair) = snapshot::adopt::<4, 4, 8, u8>(&bytes) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            // The high bytes of handles, windows and counts all behave alike.
            if bit / 8 % 4 == 0 || bit / 8 < HEADER || (bit / 8 - HEADER) % 8 >= 4 && bit % 8 < 2 {
                assert_eq!(Walk::from_restored(pair).err(), None, "bit {bit} of {original:x?}");
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}
