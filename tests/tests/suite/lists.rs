//! Finding out what an arbiter contains: the lists, in Rust and in C, and how it prints.

use std::ptr::null_mut;

use vidarb::{DefaultArbiter, DeviceView};
use vidarb_ffi::*;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::play;

use crate::after;

const DESK: &str = "adapters 3
    heads 1 2
    object gone
    object editor d3d8 lenient-reset
    object game d3d9ex
    create old gone windowed
    create preview editor windowed
    hold preview state-block
    create screen game adapter=1 focus=main fullscreen multihead
    destroy gone";

#[test]
fn c_gets_the_whole_list_or_nothing() {
    let mut c = play(CArbiter::default(), DESK.as_bytes()).unwrap();
    let arbiter = c.pointer();
    let lists = [vidarb_list_objects, vidarb_list_devices];
    for (list, first) in lists.into_iter().zip([0x141, 0x181]) {
        let (mut handles, mut count) = ([9; 3], 9);
        let array = handles.as_mut_ptr();
        let counter = &raw mut count;
        for (array, room, counter, refusal) in [
            (array, 1, counter, VIDARB_ERR_BUFFER_TOO_SMALL),
            (null_mut(), 2, counter, VIDARB_ERR_NULL),
            (array, 2, null_mut(), VIDARB_ERR_NULL),
            (array.wrapping_byte_add(1), 2, counter, VIDARB_ERR_MISALIGNED),
            (arbiter.cast(), 2, counter, VIDARB_ERR_ARGUMENT),
            (array, usize::MAX, counter, VIDARB_ERR_ARGUMENT),
        ] {
            assert_eq!(unsafe { list(arbiter, array, room, counter) }, refusal);
        }
        assert_eq!((handles, count), ([9; 3], 9));
        assert_eq!(unsafe { list(arbiter, handles.as_mut_ptr(), 2, &mut count) }, VIDARB_OK);
        assert_eq!((handles, count), ([first, first + 1, 9], 2));
    }
}

#[test]
fn c_can_ask_what_an_object_was_created_as() {
    let mut c = play(CArbiter::default(), format!("{DESK}\nobject plain").as_bytes()).unwrap();
    let mut ask = |object, size| {
        let mut info = vidarb_object_info { size, api: 9, quirks: 9 };
        let status = unsafe { vidarb_get_object_info(c.pointer(), object, &mut info) };
        (status, info.size, info.api, info.quirks)
    };
    assert_eq!(ask(0x141, 12), (VIDARB_OK, 12, VIDARB_API_D3D8, VIDARB_QUIRK_LENIENT_RESET));
    assert_eq!(ask(0x142, 16), (VIDARB_OK, 12, VIDARB_API_D3D9EX, 0));
    assert_eq!(ask(0x240, 12), (VIDARB_OK, 12, VIDARB_API_D3D9, 0));
    assert_eq!(ask(0x140, 12), (VIDARB_ERR_STALE, 12, 9, 9));
    assert_eq!(ask(0x141, 11), (VIDARB_ERR_ARGUMENT, 11, 9, 9));
}

#[test]
fn an_arbiter_and_a_device_print_as_a_person_would_describe_them() {
    let arbiter = after(DESK);
    let preview: DeviceView<'_> = arbiter.device(arbiter.devices().next().unwrap()).unwrap();
    assert_eq!(
        format!("{preview:?}"),
        "Device { handle: 0x181, object: 0x141, adapters: [0], focus: Window(0), mode: Windowed, \
         occupying: false, state: Lost, causes: other-object other-window, keeps: {StateBlock: 1} }"
    );
    assert_eq!(
        format!("{arbiter:?}"),
        format!(
            "Arbiter {{ adapters: [0, 1, 2], groups: {{1: [1, 2]}}, suspended: false, \
             foreground: Window(1), owner: 0x142, objects: [\
             Object {{ handle: 0x141, api: D3d8, quirks: lenient-reset }}, \
             Object {{ handle: 0x142, api: D3d9Ex, quirks: none }}], devices: [{preview:?}, \
             Device {{ handle: 0x182, object: 0x142, adapters: [1, 2], focus: Window(1), \
             mode: Fullscreen, occupying: true, state: Operational, causes: none, keeps: {{}} }}] }}"
        )
    );
    assert_eq!(
        format!("{:#?}", DefaultArbiter::new()),
        "Arbiter {\n    adapters: [0],\n    groups: {},\n    suspended: false,\n    \
         foreground: Window(0),\n    owner: none,\n    objects: [],\n    devices: [],\n}"
    );
}
