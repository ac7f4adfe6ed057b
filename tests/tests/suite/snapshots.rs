//! Snapshots: the committed version 1 fixture, and everything that must be refused.

use std::fs;

use vidarb::{Arbiter, Error, Word};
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
fn trailing_bytes_are_refused_and_so_is_any_flipped_bit_that_breaks_a_rule_or_the_checksum() {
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
        mend_checksum(&mut bytes);
        let accepted = snapshot::adopt::<4, 4, 8, u8>(&bytes);
        assert_eq!(accepted.and_then(|pair| Walk::from_restored(pair).err()), None, "bit {bit}");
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
    let lines = |count, line: fn(u32) -> String| String::from_iter((0..count).map(line));
    let objects = |count| lines(count, |slot| format!("object o{slot}\n"));
    let devices =
        |count| objects(1) + &lines(count, |slot| format!("create d{slot} o0 windowed\n"));
    let unplugged = "plug 31\nobject a\ncreate b a adapter=31 windowed\nunplug 31";
    let fits = ["adapters 31", "heads 0 30", &objects(31), &devices(31)];
    for scenario in fits {
        assert!(snapshot::adopt::<31, 31, 31, u32>(&save(&after(scenario))).is_some());
    }
    for scenario in ["plug 31", "heads 0 31", "heads 31 0", &objects(32), &devices(32), unplugged] {
        let bytes = save(&after(scenario));
        assert_eq!(refusal::<31, 31, 31, u32>(&bytes), Error::SnapshotTooLarge, "{scenario}");
        assert!(snapshot::adopt::<32, 32, 32, u32>(&bytes).is_some(), "{scenario}");
    }
    assert_eq!(refusal::<32, 32, 32, u32>(&save(&after(&devices(33)))), Error::SnapshotTooLarge);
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
