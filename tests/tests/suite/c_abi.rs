//! What only a C caller can get wrong, and the functions that scenarios do not reach.

use std::collections::HashSet;
use std::ffi::{CStr, c_char};
use std::ptr::{null, null_mut};

use vidarb_ffi::*;
use vidarb_tests::c_abi::{CArbiter, PLAIN_ERRORS};
use vidarb_tests::play;

const OBJECT: u32 = 0x140;
const DEVICE: u32 = 0x180;

fn after(scenario: &str) -> CArbiter {
    play(CArbiter::default(), scenario.as_bytes()).unwrap()
}

/// Has `OBJECT` and the full-screen `DEVICE`, on window 1.
fn playing() -> CArbiter {
    after("adapters 2\nobject game\ncreate screen game adapter=1 focus=main fullscreen")
}

#[track_caller]
fn refused(expected: vidarb_status, calls: impl FnOnce(*mut vidarb_arbiter) -> Vec<vidarb_status>) {
    let mut c = playing();
    let before = c.0.state;
    let statuses = calls(c.pointer());
    assert_eq!(statuses, vec![expected; statuses.len()]);
    assert_eq!(c.0.state, before);
}

/// Calls every function that takes an initialised arbiter, and checks that no output is written.
fn every_function(it: *mut vidarb_arbiter) -> Vec<vidarb_status> {
    let (mut out, mut window, mut length, mut buffer) = (9, 9, 9, [9u8; 2048]);
    let mut device = vidarb_device_info { size: 32, ..Default::default() };
    let mut system = vidarb_system_info { size: 24, ..Default::default() };
    let mut object = vidarb_object_info { size: 12, ..Default::default() };
    let statuses = unsafe {
        vec![
            vidarb_group_heads(it, 2, 8),
            vidarb_create_object(it, 0, 0, &mut out),
            vidarb_destroy_object(it, OBJECT),
            vidarb_create_device(it, OBJECT, 0, 1, 0, &mut out),
            vidarb_check_create(it, OBJECT, 0, 1, 0, &mut out),
            vidarb_destroy_device(it, DEVICE),
            vidarb_reset(it, DEVICE, 0),
            vidarb_check_reset(it, DEVICE, 0, &mut out),
            vidarb_report_failed_reset(it, DEVICE, 0),
            vidarb_hold(it, DEVICE, 0),
            vidarb_drop(it, DEVICE, 0),
            vidarb_held(it, DEVICE, 0, &mut out),
            vidarb_activate(it, 2),
            vidarb_deactivate(it, 1),
            vidarb_suspend(it),
            vidarb_resume(it),
            vidarb_plug(it, 2),
            vidarb_unplug(it, 0),
            vidarb_mode_change(it, 0),
            vidarb_frame(it, DEVICE),
            vidarb_test(it, DEVICE),
            vidarb_present(it, DEVICE),
            vidarb_video_memory(it, DEVICE),
            vidarb_causes(it, DEVICE, &mut out),
            vidarb_owner(it, &mut out, &mut window),
            vidarb_holder(it, 0, &mut out),
            vidarb_get_device_info(it, DEVICE, &mut device),
            vidarb_get_system_info(it, &mut system),
            vidarb_list_objects(it, &mut out, 1, &mut length),
            vidarb_list_devices(it, &mut out, 1, &mut length),
            vidarb_get_object_info(it, OBJECT, &mut object),
            vidarb_poll(it, &mut vidarb_change::default()),
            vidarb_save(it, buffer.as_mut_ptr().cast(), 2048, &mut length),
            vidarb_restore(it, buffer.as_ptr().cast(), 2048),
            vidarb_rebind_windows(it, &vidarb_rebinding { from: 1, to: 2 }, 1),
            vidarb_trace_line(it, buffer.as_mut_ptr().cast(), 2048),
            vidarb_trace_dropped(it, &mut out),
        ]
    };
    assert_eq!((out, window, length, buffer), (9, 9, 9, [9; 2048]));
    statuses
}

fn init(
    it: *mut vidarb_arbiter,
    size: usize,
    capacities: u32,
    adapters: u32,
) -> Vec<vidarb_status> {
    vec![unsafe { vidarb_init_sized(it, size, capacities, adapters) }]
}

#[test]
fn null_misaligned_and_uninitialised_storage_is_refused() {
    let all = |it| {
        [every_function(it), init(it, size_of::<vidarb_arbiter>(), VIDARB_CAPACITIES, 1)].concat()
    };
    refused(VIDARB_ERR_NULL, |_| all(null_mut()));
    for offset in [1, 4] {
        refused(VIDARB_ERR_MISALIGNED, |it| all(it.wrapping_byte_add(offset)));
    }
    for word in [0, u64::MAX] {
        let mut c = CArbiter::filled(word);
        refused(VIDARB_ERR_UNINITIALIZED, |_| every_function(c.pointer()));
        assert_eq!(c.0.state, [word; VIDARB_STATE_WORDS]);
    }
}

#[test]
fn init_refuses_another_build_and_too_many_adapters() {
    let size = size_of::<vidarb_arbiter>();
    assert_eq!((VIDARB_CAPACITIES, VIDARB_STATE_WORDS * 8), (0x20_20_40, 3072));
    refused(VIDARB_ERR_MISMATCH, |it| init(it, size - 8, VIDARB_CAPACITIES, 1));
    refused(VIDARB_ERR_MISMATCH, |it| init(it, size, VIDARB_CAPACITIES - 1, 1));
    refused(VIDARB_ERR_ADAPTER_OUT_OF_RANGE, |it| init(it, size, VIDARB_CAPACITIES, 33));
    assert_eq!(playing().init(32), VIDARB_OK);
}

#[test]
fn null_outputs_are_refused_before_anything_changes() {
    let mut buffer = [0u8; 2048];
    refused(VIDARB_ERR_NULL, |it| unsafe {
        vec![
            vidarb_create_object(it, 0, 0, null_mut()),
            vidarb_create_device(it, OBJECT, 0, 1, 0, null_mut()),
            vidarb_held(it, DEVICE, 0, null_mut()),
            vidarb_causes(it, DEVICE, null_mut()),
            vidarb_owner(it, null_mut(), &mut 0),
            vidarb_owner(it, &mut 0, null_mut()),
            vidarb_holder(it, 0, null_mut()),
            vidarb_get_device_info(it, DEVICE, null_mut()),
            vidarb_get_system_info(it, null_mut()),
            vidarb_get_object_info(it, OBJECT, null_mut()),
            vidarb_poll(it, null_mut()),
            vidarb_save(it, null_mut(), 2048, &mut 0),
            vidarb_save(it, buffer.as_mut_ptr().cast(), 2048, null_mut()),
            vidarb_restore(it, null(), 0),
            vidarb_rebind_windows(it, null(), 1),
            vidarb_trace_line(it, null_mut(), 2048),
            vidarb_trace_dropped(it, null_mut()),
            vidarb_causes_text(0, null_mut(), 2048),
        ]
    });
}

#[test]
fn unknown_values_short_structs_and_overlapping_buffers_are_refused() {
    let mut buffer = [0 as c_char; 256];
    refused(VIDARB_ERR_ARGUMENT, |it| unsafe {
        vec![
            vidarb_create_object(it, 3, 0, &mut 0),
            vidarb_create_object(it, 0, 8, &mut 0),
            vidarb_create_object(it, 0, 0x100, &mut 0),
            vidarb_create_device(it, OBJECT, 0, 1, 4, &mut 0),
            vidarb_check_create(it, OBJECT, 0, 1, 0x101, &mut 0),
            vidarb_reset(it, DEVICE, VIDARB_FULLSCREEN | VIDARB_MULTIHEAD),
            vidarb_check_reset(it, DEVICE, 2, &mut 0),
            vidarb_report_failed_reset(it, DEVICE, u32::MAX),
            vidarb_hold(it, DEVICE, 3),
            vidarb_drop(it, DEVICE, 3),
            vidarb_held(it, DEVICE, 3, &mut 0),
            vidarb_causes_text(64, buffer.as_mut_ptr(), 256),
            vidarb_get_device_info(
                it,
                DEVICE,
                &mut vidarb_device_info { size: 31, ..Default::default() },
            ),
            vidarb_get_system_info(it, &mut vidarb_system_info::default()),
            vidarb_save(it, it.cast(), 2048, &mut 0),
            vidarb_save(it, it.wrapping_byte_sub(99).cast(), 100, &mut 0),
            vidarb_restore(it, it.wrapping_add(1).wrapping_byte_sub(1).cast(), 100),
            vidarb_restore(it, buffer.as_ptr().cast(), usize::MAX),
            vidarb_rebind_windows(it, &vidarb_rebinding { from: 1, to: 2 }, usize::MAX / 8),
            vidarb_trace_line(it, it.cast(), 256),
        ]
    });
    refused(VIDARB_ERR_BUFFER_TOO_SMALL, |it| unsafe {
        vec![
            vidarb_save(it, buffer.as_mut_ptr().cast(), 91, &mut 0),
            vidarb_trace_line(it, buffer.as_mut_ptr(), 255),
            vidarb_causes_text(0, buffer.as_mut_ptr(), 127),
        ]
    });
    assert_eq!(buffer, [0; 256]);
}

#[test]
fn saturated_counters_bad_groups_and_bad_rebindings_have_their_statuses() {
    refused(VIDARB_ERR_BAD_GROUP, |it| vec![unsafe { vidarb_group_heads(it, 0, 0b10) }]);
    let to_none = vidarb_rebinding { from: 1, to: 0 };
    refused(VIDARB_ERR_BAD_REBINDING, |it| vec![unsafe { vidarb_rebind_windows(it, &to_none, 1) }]);
    let mut c = playing();
    let hold = |_| unsafe { vidarb_hold(c.pointer(), DEVICE, VIDARB_KIND_STATE_BLOCK) };
    assert_eq!((0..65_536).map(hold).min(), Some(VIDARB_ERR_TOO_MANY_HELD));
}

#[test]
fn a_rebinding_from_c_takes_effect_and_breaks_the_trace() {
    let (mut c, to) = (playing(), u64::MAX - 1);
    let status =
        unsafe { vidarb_rebind_windows(c.pointer(), &vidarb_rebinding { from: 1, to }, 1) };
    assert_eq!(status, VIDARB_OK);
    // A size from a later header is fine.
    let mut device = vidarb_device_info { size: 40, ..Default::default() };
    assert_eq!(unsafe { vidarb_get_device_info(c.pointer(), DEVICE, &mut device) }, VIDARB_OK);
    assert_eq!((device.size, device.focus), (32, to));
    assert!(c.drain_trace().ends_with("may not replay\n"));
}

#[test]
fn buffers_may_touch_the_arbiter_on_either_side() {
    #[repr(C)]
    struct Neighbours([u8; 96], vidarb_arbiter, [u8; 96]);
    let mut it = Neighbours([0; 96], *playing().0, [0; 96]);
    for buffer in [it.0.as_mut_ptr(), it.2.as_mut_ptr()] {
        assert_eq!(unsafe { vidarb_save(&it.1, buffer.cast(), 96, &mut 0) }, VIDARB_OK);
    }
    // Nothing overlaps here, but no slice can be this long.
    let status =
        unsafe { vidarb_restore(&mut it.1, it.2.as_ptr().cast(), isize::MAX as usize + 1) };
    assert_eq!(status, VIDARB_ERR_ARGUMENT);
    assert_eq!((&it.0[..92], &it.2[..92]), (&playing().save()[..], &playing().save()[..]));
}

#[test]
fn a_bad_snapshot_is_refused_by_name() {
    let good = playing().save();
    let with = |offset: usize| [&good[..offset], &[0x55], &good[offset + 1..]].concat();
    for (bytes, status) in [
        (good[..70].to_vec(), VIDARB_ERR_SNAPSHOT_TRUNCATED),
        (with(70), VIDARB_ERR_SNAPSHOT_CORRUPT),
        (with(4), VIDARB_ERR_SNAPSHOT_TOO_NEW),
    ] {
        refused(status, |it| {
            vec![unsafe { vidarb_restore(it, bytes.as_ptr().cast(), bytes.len()) }]
        });
    }
    let mut large = vidarb::Arbiter::<1, 33, 1>::new();
    (0..33).for_each(|_| _ = large.create_object(vidarb::Api::D3d9, vidarb::Quirks::empty()));
    assert_eq!(
        playing().restore(&vidarb_tests::snapshot::save(&large)),
        VIDARB_ERR_SNAPSHOT_TOO_LARGE
    );
}

#[test]
fn trace_overflow_is_counted_and_written() {
    let (mut c, mut dropped) = (after(&"suspend\n".repeat(70)), 0);
    assert_eq!(unsafe { vidarb_trace_dropped(c.pointer(), &mut dropped) }, VIDARB_OK);
    assert_eq!(dropped, 7);
    let kept = "suspend => OK\n".repeat(63);
    assert_eq!(
        c.drain_trace(),
        format!("adapters 1 => OK\n{kept}# trace overflow: calls missing here: 7\n")
    );
}

#[test]
fn every_status_and_cause_has_words() {
    let text = |status| unsafe { CStr::from_ptr(vidarb_status_text(status)) };
    for (status, error) in PLAIN_ERRORS {
        assert_eq!(
            (text(status), vidarb_hresult(status) as u32),
            (error.text(), error.code().hresult())
        );
    }
    // Two pairs share their words: the two kinds of blocked reset, and of needing a reset.
    let known: HashSet<_> = (VIDARB_ERR_ARGUMENT..=VIDARB_EMPTY).map(text).collect();
    assert_eq!(known.len(), 36);
    for unknown in [i32::MIN, VIDARB_ERR_ARGUMENT - 1, VIDARB_EMPTY + 1, i32::MAX] {
        assert!(!known.contains(text(unknown)));
        assert_eq!(vidarb_hresult(unknown) as u32, 0x8876_086C);
    }
    assert_eq!([VIDARB_WAIT, VIDARB_RESET, VIDARB_RECREATE].map(|it| vidarb_hresult(it)), [0; 3]);

    let all = c"other-object other-window adapter-taken background suspended removed";
    let each = [
        (VIDARB_CAUSE_OTHER_OBJECT, c"other-object"),
        (VIDARB_CAUSE_OTHER_WINDOW, c"other-window"),
        (VIDARB_CAUSE_ADAPTER_TAKEN, c"adapter-taken"),
        (VIDARB_CAUSE_BACKGROUND, c"background"),
        (VIDARB_CAUSE_SUSPENDED, c"suspended"),
        (VIDARB_CAUSE_REMOVED, c"removed"),
    ];
    for (causes, expected) in [(0, c"none"), (63, all)].into_iter().chain(each) {
        let mut buffer = [1; VIDARB_CAUSES_TEXT_SIZE];
        assert_eq!(
            unsafe { vidarb_causes_text(causes, buffer.as_mut_ptr(), buffer.len()) },
            VIDARB_OK
        );
        assert_eq!(unsafe { CStr::from_ptr(buffer.as_ptr()) }, expected);
    }
    let quirks =
        [VIDARB_QUIRK_RESET_SIBLINGS, VIDARB_QUIRK_SURVIVE_FOCUS_LOSS, VIDARB_QUIRK_LENIENT_RESET];
    assert!(vidarb::Quirks::all().iter().map(|it| u32::from(it.bits())).eq(quirks));
}
