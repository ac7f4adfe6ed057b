//! Questions, and polling for what changed.

use core::ffi::c_char;

use vidarb::{Action, Causes, Change, Code, Device, Mode};

use crate::access::{finish, read, write};
use crate::pointers::{Output, Text, refuse};
use crate::status::*;
use crate::{
    VIDARB_FULLSCREEN, VIDARB_WINDOWED, vidarb_arbiter, vidarb_device, vidarb_object, vidarb_window,
};

/// Cause: another object owns exclusive mode.
pub const VIDARB_CAUSE_OTHER_OBJECT: u32 = 1;
/// Cause: exclusive mode is owned with another focus window.
pub const VIDARB_CAUSE_OTHER_WINDOW: u32 = 2;
/// Cause: another device occupies one of its adapters. For a classic device the cause stays until
/// exclusive mode ends, even if the other device leaves sooner.
pub const VIDARB_CAUSE_ADAPTER_TAKEN: u32 = 4;
/// Cause: it is in full-screen mode and its focus window is not the foreground window.
pub const VIDARB_CAUSE_BACKGROUND: u32 = 8;
/// Cause: the system is suspended, by the lock screen or sleep.
pub const VIDARB_CAUSE_SUSPENDED: u32 = 16;
/// Cause: one of its adapters was unplugged. This hides every other cause.
pub const VIDARB_CAUSE_REMOVED: u32 = 32;
/// The buffer size that vidarb_causes_text needs.
pub const VIDARB_CAUSES_TEXT_SIZE: usize = 128;

/// Change: the adapter with this ordinal has gained, lost or changed its occupant.
pub const VIDARB_CHANGE_ADAPTER: u32 = 1;
/// Change: the device with this handle is new, or its state, causes or mode changed.
pub const VIDARB_CHANGE_DEVICE: u32 = 2;

/// Something that changed since you last polled.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct vidarb_change {
    /// A VIDARB_CHANGE_ value. Skip any that you do not know.
    pub kind: u32,
    /// The adapter's ordinal or the device's handle.
    pub id: u32,
}

/// What a device was created as, and where it stands.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct vidarb_device_info {
    /// Set this to sizeof(vidarb_device_info). It comes back as the number of bytes filled in.
    pub size: u32,
    /// The object it belongs to.
    pub object: vidarb_object,
    /// Its focus window, or zero.
    pub focus: vidarb_window,
    /// Its adapter's ordinal; for a multihead device, the master's.
    pub adapter: u32,
    /// Every adapter it covers: bit n is adapter n.
    pub adapters: u32,
    /// VIDARB_WINDOWED or VIDARB_FULLSCREEN.
    pub mode: u32,
    /// 1 if it occupies its adapters, that is, is really full-screen; else 0.
    pub holding: u32,
}

/// What the arbiter has been told of the system.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct vidarb_system_info {
    /// Set this to sizeof(vidarb_system_info). It comes back as the number of bytes filled in.
    pub size: u32,
    /// The adapters that are plugged in: bit n is adapter n.
    pub present: u32,
    /// The foreground window, or zero.
    pub foreground: vidarb_window,
    /// 1 if the system is suspended; else 0.
    pub suspended: u32,
    /// Zero.
    pub reserved: u32,
}

#[inline]
fn status_of(code: Code) -> vidarb_status {
    match code {
        Code::DeviceLost => VIDARB_ERR_LOST,
        Code::DeviceNotReset => VIDARB_ERR_NOT_RESET,
        Code::DeviceRemoved => VIDARB_ERR_REMOVED,
        Code::ModeChanged => VIDARB_MODE_CHANGED,
        Code::Occluded => VIDARB_OCCLUDED,
        _ => VIDARB_OK,
    }
}

/// What to do about a device this frame: VIDARB_DRAW, VIDARB_WAIT, VIDARB_RESET or VIDARB_RECREATE.
///
/// A negative result is a mistake in the call, such as a destroyed device. Waiting will not cure it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_frame(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(match it.arbiter.device(Device::from_raw(device))?.state().action() {
                Action::Draw => VIDARB_DRAW,
                Action::Reset => VIDARB_RESET,
                Action::Recreate => VIDARB_RECREATE,
                _ => VIDARB_WAIT,
            })
        })
    }
}

/// What Direct3D's TestCooperativeLevel answers: VIDARB_OK if the device can draw, VIDARB_ERR_LOST
/// if it must wait, or VIDARB_ERR_NOT_RESET if it can be reset now. For 9Ex it is always VIDARB_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_test(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(status_of(it.arbiter.device(Device::from_raw(device))?.state().test()))
        })
    }
}

/// What Direct3D's Present, which shows a frame, and CheckDeviceState answer.
///
/// A classic device gets VIDARB_OK, or VIDARB_ERR_LOST from its loss until its reset. A 9Ex device
/// gets VIDARB_OK, VIDARB_OCCLUDED, VIDARB_MODE_CHANGED or VIDARB_ERR_REMOVED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_present(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(status_of(it.arbiter.device(Device::from_raw(device))?.state().present()))
        })
    }
}

/// Whether a device may allocate video memory: VIDARB_OK or VIDARB_DENIED.
///
/// A classic device may while it can draw, and a 9Ex device may unless it is removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_video_memory(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
) -> vidarb_status {
    let status = |granted| if granted { VIDARB_OK } else { VIDARB_DENIED };
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| Ok(status(it.arbiter.device(Device::from_raw(device))?.video_memory())))
    }
}

/// Why a device is lost or occluded, as VIDARB_CAUSE_ flags; zero if it is neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_causes(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
    causes: *mut u32,
) -> vidarb_status {
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(Output::new(causes)?.put(it.arbiter.device(device)?.causes().bits().into()))
        })
    }
}

/// Writes VIDARB_CAUSE_ flags as a string, such as "other-object other-window" or "none".
///
/// `size` must be VIDARB_CAUSES_TEXT_SIZE or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_causes_text(
    causes: u32,
    buffer: *mut c_char,
    size: usize,
) -> vidarb_status {
    // SAFETY: the crate's contract; a test writes the longest text.
    let text = unsafe { Text::new(buffer, size, VIDARB_CAUSES_TEXT_SIZE) };
    finish(text.and_then(|mut text| {
        let Some(causes) = u8::try_from(causes).ok().and_then(Causes::from_bits) else {
            return refuse(VIDARB_ERR_ARGUMENT);
        };
        let mut separator = "";
        for word in causes.words() {
            text.push(core::mem::replace(&mut separator, " "));
            text.push(word);
        }
        if causes.is_empty() {
            text.push("none");
        }
        Ok(VIDARB_OK)
    }))
}

/// The object that owns exclusive mode, and its focus window; both zero if none does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_owner(
    arbiter: *const vidarb_arbiter,
    object: *mut vidarb_object,
    window: *mut vidarb_window,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            let (object, window) = (Output::new(object)?, Output::new(window)?);
            let owner = it.arbiter.owner();
            object.put(owner.map_or(0, |owner| owner.object.raw()));
            Ok(window.put(owner.map_or(0, |owner| owner.window.0)))
        })
    }
}

/// The device that occupies an adapter, that is, is really full-screen on it; or zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_holder(
    arbiter: *const vidarb_arbiter,
    adapter: u32,
    device: *mut vidarb_device,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(Output::new(device)?.put(it.arbiter.holder(adapter)?.map_or(0, Device::raw)))
        })
    }
}

/// Describes a device. Set `info->size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_get_device_info(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
    info: *mut vidarb_device_info,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            let output = Output::sized(info)?;
            let info = it.arbiter.device(Device::from_raw(device))?;
            Ok(output.put(vidarb_device_info {
                size: size_of::<vidarb_device_info>() as u32,
                object: info.object().raw(),
                focus: info.focus().0,
                adapter: info.adapter(),
                adapters: info.adapters(),
                mode: if info.mode() == Mode::Windowed {
                    VIDARB_WINDOWED
                } else {
                    VIDARB_FULLSCREEN
                },
                holding: info.is_holding().into(),
            }))
        })
    }
}

/// Describes the system, as after a restore. Set `info->size` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_get_system_info(
    arbiter: *const vidarb_arbiter,
    info: *mut vidarb_system_info,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(Output::sized(info)?.put(vidarb_system_info {
                size: size_of::<vidarb_system_info>() as u32,
                present: it.arbiter.present_adapters(),
                foreground: it.arbiter.foreground().0,
                suspended: it.arbiter.is_suspended().into(),
                reserved: 0,
            }))
        })
    }
}

/// Takes one change that you have not been told of, or returns VIDARB_EMPTY. Adapters come first.
///
/// Changes are marks and not a queue, so repeats coalesce and none is ever lost. Something that
/// changed and changed back is still reported; a destroyed device is not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_poll(
    arbiter: *mut vidarb_arbiter,
    change: *mut vidarb_change,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        write(arbiter, |it| {
            let output = Output::new(change)?;
            let (kind, id) = match it.arbiter.poll() {
                Some(Change::Adapter(adapter)) => (VIDARB_CHANGE_ADAPTER, adapter),
                Some(Change::Device(device)) => (VIDARB_CHANGE_DEVICE, device.raw()),
                _ => return Ok(VIDARB_EMPTY),
            };
            Ok(output.put(vidarb_change { kind, id }))
        })
    }
}
