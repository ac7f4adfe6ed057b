//! The C functions take any integers, handles and sizes. Each buffer has exactly the size
//! given, so AddressSanitizer sees any byte too many.

#![no_main]

use std::ffi::CStr;
use std::ptr::null_mut;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use vidarb_ffi::*;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::snapshot::mend_checksum;

/// Any number, but usually a small one or a likely handle.
fn number(input: &mut Unstructured<'_>) -> Result<u32> {
    Ok(match input.arbitrary::<u8>()? {
        byte @ ..128 => u32::from(byte % 4),
        byte @ ..=254 => 0x100 + [0x40, 0x80][usize::from(byte / 4 % 2)] + u32::from(byte % 4),
        _ => input.arbitrary()?,
    })
}

fn call(c: &mut CArbiter, input: &mut Unstructured<'_>) -> Result<()> {
    let (which, spoil): (u8, u8) = input.arbitrary()?;
    let (a, b, mode) = (number(input)?, number(input)?, number(input)?);
    let window = u64::from(number(input)?).rotate_right(u32::from(spoil % 2));
    let before = c.0.state;

    let it = match spoil {
        255 => null_mut(),
        248.. => c.pointer().wrapping_byte_add(usize::from(spoil) - 247),
        _ => c.pointer(),
    };
    // An output may be null or misaligned. Its first word is a struct's size.
    let mut output = [0; 33];
    output[1..5].copy_from_slice(&b.to_ne_bytes());
    let untouched = output;
    let out = if spoil == 247 { null_mut() } else { output[1..].as_mut_ptr() };
    let mut buffer = vec![0u8; if which % 40 >= 32 { input.int_in_range(0..=2000)? } else { 0 }];
    let (bytes, size) = (buffer.as_mut_ptr(), buffer.len());

    let status = unsafe {
        match which % 40 {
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
                let mut saved = c.save();
                let offset = size % saved.len();
                saved[offset] ^= a as u8;
                mend_checksum(&mut saved);
                let snapshot: Box<[u8]> = saved.into();
                vidarb_restore(it, snapshot.as_ptr().cast(), snapshot.len())
            }
            38 => {
                let pair = |_| {
                    Ok(vidarb_rebinding { from: number(input)?.into(), to: number(input)?.into() })
                };
                let list = (0..size % 4).map(pair).collect::<Result<Box<[_]>>>()?;
                vidarb_rebind_windows(it, list.as_ptr(), list.len())
            }
            _ => {
                assert!(!CStr::from_ptr(vidarb_status_text(a as i32)).is_empty());
                vidarb_hresult(a as i32).min(VIDARB_OK)
            }
        }
    };

    // The two exceptions that the header names: resets (L5), and the causes from a check.
    let marks = status == VIDARB_ERR_RESET_FAILED || which % 40 == 9;
    if c.0.state != before {
        assert!(status >= VIDARB_OK || marks);
        c.save();
    }
    assert!(status == VIDARB_OK || matches!(which % 40, 7 | 8) || output == untouched);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut c, mut input) = (CArbiter::default(), Unstructured::new(data));
    while !input.is_empty() && call(&mut c, &mut input).is_ok() {
        vidarb_fuzz::count(1);
    }
    // Restoring checks every invariant.
    assert_eq!(CArbiter::default().restore(&c.save()), VIDARB_OK);
});
