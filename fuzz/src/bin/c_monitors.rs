//! The same as `c_abi`, for the C functions of an emulated PC and its guest port.

#![no_main]

use std::ffi::{CStr, c_char};

use vidarb_ffi::*;
use vidarb_fuzz::{Input, spoilt};
use vidarb_guest_port::registers::REG_COMMAND;
use vidarb_tests::c_pc::CPc;

/// A width for a register access. The usual numbers, 0 to 3, give each good one and one bad one.
fn width(number: u32) -> u32 {
    if number == 3 { 4 } else { number }
}

/// All of a PC's storage.
fn words(pc: &CPc) -> [&[u64]; 3] {
    [&pc.0.0.state, &pc.1.guest.state, &pc.1.state]
}

fn copy(from: &CPc, to: &mut CPc) {
    to.0.0.state.copy_from_slice(&from.0.0.state);
    to.1.guest.state.copy_from_slice(&from.1.guest.state);
    to.1.state.copy_from_slice(&from.1.state);
}

/// A load tries the state out in a spare part of the monitors' storage, so after a refusal they
/// are the same only in what they save, show and report. This drains `before`.
fn assert_only_the_spare_differs(pc: &CPc, before: &mut CPc) {
    assert!(words(pc)[..2] == words(before)[..2]);
    let mut after = CPc::new(2);
    copy(pc, &mut after);
    let seen = |pc: &mut CPc| (pc.save(), pc.showing(0), pc.showing(1), pc.polled());
    assert_eq!(seen(&mut after), seen(before));
}

/// `before` is the PC as the last call left it, and `saved` is the last save state.
fn call(pc: &mut CPc, before: &mut CPc, saved: &mut Box<[u8]>, input: &mut Input<'_>) {
    let (which, spoil, a, b) = (input.byte() % 16, input.byte(), input.number(), input.number());
    let (arbiter, it) = (pc.0.pointer(), spoilt(&raw mut *pc.1, spoil));
    let guest = it.cast::<vidarb_guest>();
    let (mut word, mut length, mut name) = (0, 0, std::ptr::null::<c_char>());
    let status = unsafe {
        match which {
            0..=3 => {
                // With no NUL, a name is 16 bytes and must be read no further.
                let mut text = vec![b'a' + which; usize::from(spoil % 17) + 1];
                *text.last_mut().unwrap() = 0;
                let text: Box<[u8]> = text[..text.len().min(16)].into();
                vidarb_monitors_claim(arbiter, it, a, text.as_ptr().cast(), b)
            }
            4 => vidarb_monitors_focus(arbiter, it, a),
            5 => vidarb_monitors_reboot(arbiter, it),
            6 => vidarb_monitors_poll(arbiter, it, &mut word),
            7 => {
                let status = vidarb_monitors_showing(arbiter, it, a, &mut name);
                assert!(name.is_null() || (1..16).contains(&CStr::from_ptr(name).count_bytes()));
                status
            }
            8 => {
                let mut buffer = Vec::<u8>::with_capacity(input.size());
                let (bytes, size) = (buffer.as_mut_ptr(), buffer.capacity());
                let status = vidarb_monitors_save(arbiter, it, bytes.cast(), size, &mut length);
                if status == VIDARB_OK {
                    buffer.set_len(length);
                    *saved = buffer.into();
                }
                status
            }
            9 => {
                let state: Box<[u8]> = saved[..input.size().min(saved.len())].into();
                let status =
                    vidarb_monitors_restore(arbiter, it, state.as_ptr().cast(), state.len(), a);
                let sound = spoil < 248 && a < 2 && !saved.is_empty() && state == *saved;
                assert_eq!(status == VIDARB_OK, sound);
                status
            }
            10 => vidarb_guest_read(arbiter, guest, input.byte().into(), width(b), &mut word),
            11 => vidarb_guest_irq(arbiter, guest, &mut word),
            12 | 13 => vidarb_guest_write(arbiter, guest, (input.byte() % 36).into(), width(a), b),
            _ => vidarb_guest_write(
                arbiter,
                guest,
                REG_COMMAND,
                1 << (a % 3),
                (input.byte() % 16).into(),
            ),
        }
    };

    assert!(status == VIDARB_OK || (word, length, name.is_null()) == (0, 0, true));
    if words(pc) != words(before) {
        if status < VIDARB_OK {
            assert_eq!(which, 9, "a refusal, {status}, changed something");
            assert_only_the_spare_differs(pc, before);
        }
        copy(pc, before);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut pc, mut saved, mut input) = (CPc::new(2), Box::default(), Input(data));
    let mut before = CPc::new(2);
    copy(&pc, &mut before);
    while !input.0.is_empty() {
        call(&mut pc, &mut before, &mut saved, &mut input);
        vidarb_fuzz::count(1);
    }
    // Restoring checks every invariant.
    assert_eq!(CPc::new(2).restore(&pc.save(), VIDARB_CLAIMS_RESTORE), VIDARB_OK);
});
