//! The C functions that no `Call` stands for, beside the Rust methods that they wrap.

use vidarb::{Action, Change, DefaultArbiter, Device, Object};
use vidarb_ffi::*;

use crate::c_abi::{CArbiter, c_kind, c_mode};
use crate::model::KINDS;
use crate::same;

type List =
    unsafe extern "C" fn(*const vidarb_arbiter, *mut u32, usize, *mut usize) -> vidarb_status;

/// Checks that both give the same lists and changes, and the same account of each device that
/// changed. It drains both.
pub fn compare(c: &mut CArbiter, rust: &mut DefaultArbiter) -> Result<(), String> {
    let objects = Vec::from_iter(rust.objects().map(Object::raw));
    same!(listed(c, vidarb_list_objects), objects, "the objects");
    let devices = Vec::from_iter(rust.devices().map(Device::raw));
    same!(listed(c, vidarb_list_devices), devices, "the devices");

    let mut system = vidarb_system_info { size: 24, ..Default::default() };
    same!(unsafe { vidarb_get_system_info(c.pointer(), &mut system) }, VIDARB_OK, "asking");
    let (present, foreground) = (rust.present_adapters(), rust.foreground().0);
    let suspended = rust.is_suspended().into();
    let expected = vidarb_system_info { size: 24, present, foreground, suspended, reserved: 0 };
    same!(system, expected, "the system");

    for _ in 0..=VIDARB_MAX_ADAPTERS + VIDARB_MAX_DEVICES {
        let mut change = vidarb_change::default();
        let status = unsafe { vidarb_poll(c.pointer(), &mut change) };
        let expected = match rust.poll() {
            Some(Change::Adapter(adapter)) => (VIDARB_OK, VIDARB_CHANGE_ADAPTER, adapter),
            Some(Change::Device(device)) => {
                compare_device(c, rust, device)?;
                (VIDARB_OK, VIDARB_CHANGE_DEVICE, device.raw())
            }
            _ => (VIDARB_EMPTY, 0, 0),
        };
        same!((status, change.kind, change.id), expected, "the next change");
        if status == VIDARB_EMPTY {
            return Ok(());
        }
    }
    Err("polling never ends".into())
}

fn listed(c: &mut CArbiter, list: List) -> Vec<u32> {
    let (mut handles, mut count) = ([0; VIDARB_MAX_DEVICES], 0);
    let status = unsafe { list(c.pointer(), handles.as_mut_ptr(), handles.len(), &mut count) };
    assert_eq!(status, VIDARB_OK);
    handles[..count].into()
}

fn compare_device(c: &mut CArbiter, rust: &DefaultArbiter, device: Device) -> Result<(), String> {
    let view = rust.device(device).map_err(|error| error.to_string())?;
    let action = match view.state().action() {
        Action::Draw => VIDARB_DRAW,
        Action::Reset => VIDARB_RESET,
        Action::Recreate => VIDARB_RECREATE,
        _ => VIDARB_WAIT,
    };
    same!(unsafe { vidarb_frame(c.pointer(), device.raw()) }, action, "the frame of {view:?}");

    let mut info = vidarb_device_info { size: 32, ..Default::default() };
    unsafe { vidarb_get_device_info(c.pointer(), device.raw(), &mut info) };
    let expected = vidarb_device_info {
        size: 32,
        object: view.object().raw(),
        focus: view.focus().0,
        adapter: view.adapter(),
        adapters: view.adapters(),
        mode: c_mode(view.mode()),
        holding: view.is_holding().into(),
    };
    same!(info, expected, "the description of {view:?}");

    for kind in KINDS {
        let mut count = u32::MAX;
        unsafe { vidarb_held(c.pointer(), device.raw(), c_kind(kind), &mut count) };
        same!(count, view.held(kind), "{kind:?} of {view:?}");
    }
    Ok(())
}
