//! The C functions take any integers, handles and sizes. Each buffer has exactly the size
//! given, so AddressSanitizer sees any byte too many.

#![no_main]

use std::ffi::CStr;
use std::ptr::null_mut;

use vidarb_ffi::*;
use vidarb_fuzz::{Input, spoilt};
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::snapshot::mend_checksum;

/// `before` is the arbiter's state as the last call left it, and `saved` takes any snapshot.
fn call(c: &mut CArbiter, before: &mut [u64], saved: &mut [u8], input: &mut Input<'_>) {
    let which = match input.byte() {
        byte @ ..240 => byte % 40,
        byte => 40 + byte % 3,
    };
    let spoil = input.byte();
    let (a, b, mode) = (input.number(), input.number(), input.number());
    let window = u64::from(input.number()).rotate_right(u32::from(spoil % 2));

    let it = spoilt(c.pointer(), spoil);
    // An output may be null or misaligned. Its first word is a struct's size.
    let mut output = [0; 33];
    output[1..5].copy_from_slice(&b.to_ne_bytes());
    let untouched = output;
    let out = if spoil == 247 { null_mut() } else { output[1..].as_mut_ptr() };
    let size = if which >= 32 { input.size() } else { 0 };
    let mut buffer = vec![0u8; if which <= 35 { size } else { 0 }];
    let bytes = buffer.as_mut_ptr();

    let status = unsafe {
        match which {
            0 => vidarb_init_sized(
                it,
                size_of::<vidarb_arbiter>() + a as usize,
                VIDARB_CAPACITIES ^ mode,
                b,
            ),
            1 => vidarb_group_heads(it, a, b),
            2 | 3 => vidarb_create_object(it, a, b, out.cast()),
            4 => vidarb_destroy_object(it, a),
            5 | 6 => vidarb_create_device(it, a, b, window, mode, out.cast()),
            7 => vidarb_check_create(it, a, b, window, mode, out.cast()),
            8 => vidarb_check_reset(it, a, mode, out.cast()),
            9 => vidarb_reset(it, a, mode),
            10 => vidarb_report_failed_reset(it, a, mode),
            11 => vidarb_destroy_device(it, a),
            12 => vidarb_hold(it, a, b),
            13 => vidarb_drop(it, a, b),
            14 => vidarb_held(it, a, b, out.cast()),
            15 => vidarb_activate(it, window),
            16 => vidarb_deactivate(it, window),
            17 => [vidarb_suspend, vidarb_resume][a as usize % 2](it),
            18 => vidarb_plug(it, a),
            19 => vidarb_unplug(it, a),
            20 => vidarb_mode_change(it, a),
            21 => vidarb_frame(it, a),
            22 => vidarb_test(it, a),
            23 => vidarb_present(it, a),
            24 => vidarb_video_memory(it, a),
            25 => vidarb_causes(it, a, out.cast()),
            26 => vidarb_owner(it, out.cast(), output[9..].as_mut_ptr().cast()),
            27 => vidarb_holder(it, a, out.cast()),
            28 => vidarb_get_device_info(it, a, out.cast()),
            29 => vidarb_get_system_info(it, out.cast()),
            30 => vidarb_poll(it, out.cast()),
            31 => vidarb_trace_dropped(it, out.cast()),
            32 => vidarb_trace_line(it, bytes.cast(), size),
            33 => vidarb_causes_text(a, bytes.cast(), size),
            34 => vidarb_save(it, bytes.cast(), size, out.cast()),
            35 => vidarb_restore(it, bytes.cast(), size),
            36 | 37 => {
                let mut snapshot: Box<[u8]> = c.save().into();
                snapshot[size % snapshot.len()] ^= a as u8;
                mend_checksum(&mut snapshot);
                vidarb_restore(it, snapshot.as_ptr().cast(), snapshot.len())
            }
            38 => {
                let pair =
                    |_| vidarb_rebinding { from: input.number().into(), to: input.number().into() };
                let list: Box<[_]> = (0..size % 4).map(pair).collect();
                vidarb_rebind_windows(it, list.as_ptr(), list.len())
            }
            39 => {
                assert!(!CStr::from_ptr(vidarb_status_text(a as i32)).is_empty());
                vidarb_hresult(a as i32).min(VIDARB_OK)
            }
            40 => vidarb_get_object_info(it, a, out.cast()),
            _ => {
                let list = if which == 41 { vidarb_list_objects } else { vidarb_list_devices };
                let mut handles: Box<[u32]> = vec![0; size % 8].into();
                let status = list(it, handles.as_mut_ptr(), handles.len(), out.cast());
                assert!(status == VIDARB_OK || handles.iter().all(|&handle| handle == 0));
                status
            }
        }
    };

    // The two exceptions that the header names: resets (L5), and the causes from a check.
    let marks = status == VIDARB_ERR_RESET_FAILED || which == 9;
    if c.0.state != *before {
        assert!(status >= VIDARB_OK || marks);
        let (bytes, size) = (saved.as_mut_ptr().cast(), saved.len());
        assert_eq!(unsafe { vidarb_save(c.pointer(), bytes, size, &mut 0) }, VIDARB_OK);
        before.copy_from_slice(&c.0.state);
    }
    assert!(status == VIDARB_OK || matches!(which, 7 | 8) || output == untouched);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut c, mut input) = (CArbiter::default(), Input(data));
    let (mut before, mut saved) = (c.0.state.to_vec(), vec![0; VIDARB_SNAPSHOT_SIZE]);
    while !input.0.is_empty() {
        call(&mut c, &mut before, &mut saved, &mut input);
        vidarb_fuzz::count(1);
    }
    // Restoring checks every invariant.
    assert_eq!(CArbiter::default().restore(&c.save()), VIDARB_OK);
});
