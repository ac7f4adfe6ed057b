//! Finding out which objects and devices exist, as after a restore or for a debug view.

use vidarb::{Api, Device, Object};

use crate::access::read;
use crate::pointers::{Output, check_array, refuse};
use crate::status::Outcome;
use crate::{
    VIDARB_API_D3D8, VIDARB_API_D3D9, VIDARB_API_D3D9EX, VIDARB_ERR_BUFFER_TOO_SMALL,
    vidarb_arbiter, vidarb_device, vidarb_object, vidarb_status,
};

/// What an object was created as. Since 1.2.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct vidarb_object_info {
    /// Set this to sizeof(vidarb_object_info). It comes back as the number of bytes filled in.
    pub size: u32,
    /// A VIDARB_API_ value.
    pub api: u32,
    /// The VIDARB_QUIRK_ flags that are in force, which for 9Ex are none.
    pub quirks: u32,
}

/// `array` is null or has room for `room` handles, and `count` is null or can be written.
unsafe fn put_list(
    arbiter: *const vidarb_arbiter,
    handles: impl Iterator<Item = u32> + Clone,
    array: *mut u32,
    room: usize,
    count: *mut usize,
) -> Outcome {
    // SAFETY: passed on from the caller.
    let count = unsafe { Output::new(count)? };
    check_array(arbiter, array, room)?;
    let length = handles.clone().count();
    if room < length {
        return refuse(VIDARB_ERR_BUFFER_TOO_SMALL);
    }
    for (index, handle) in handles.enumerate() {
        // SAFETY: the array is aligned, apart from the arbiter, and long enough.
        unsafe { array.add(index).write(handle) };
    }
    Ok(count.put(length))
}

/// Writes the handle of every object to `objects`, and gives their `count`. Since 1.2.
///
/// `room` is how many handles the array takes, and VIDARB_MAX_OBJECTS is always enough. With too
/// little the result is VIDARB_ERR_BUFFER_TOO_SMALL. The handles come in no particular order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_list_objects(
    arbiter: *const vidarb_arbiter,
    objects: *mut vidarb_object,
    room: usize,
    count: *mut usize,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |storage| {
            put_list(arbiter, storage.arbiter.objects().map(Object::raw), objects, room, count)
        })
    }
}

/// The same for every device. An array of VIDARB_MAX_DEVICES is always enough. Since 1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_list_devices(
    arbiter: *const vidarb_arbiter,
    devices: *mut vidarb_device,
    room: usize,
    count: *mut usize,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |storage| {
            put_list(arbiter, storage.arbiter.devices().map(Device::raw), devices, room, count)
        })
    }
}

/// Describes an object. Set `info->size` first. Since 1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_get_object_info(
    arbiter: *const vidarb_arbiter,
    object: vidarb_object,
    info: *mut vidarb_object_info,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |storage| {
            let output = Output::sized(info)?;
            let info = storage.arbiter.object_info(Object::from_raw(object))?;
            Ok(output.put(vidarb_object_info {
                size: size_of::<vidarb_object_info>() as u32,
                api: match info.api {
                    Api::D3d9Ex => VIDARB_API_D3D9EX,
                    Api::D3d8 => VIDARB_API_D3D8,
                    _ => VIDARB_API_D3D9,
                },
                quirks: info.quirks.bits().into(),
            }))
        })
    }
}
