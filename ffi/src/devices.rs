//! Objects and devices: creating, resetting and destroying them, and what applications keep on them.

use vidarb::{
    Answer, Api, Call, Causes, Device, DeviceRequest, Error, Mode, Object, Quirks, Resource, Window,
};

use crate::access::{change, read, write};
use crate::pointers::{Output, refuse};
use crate::status::{Outcome, Refusal};
use crate::{VIDARB_ERR_ARGUMENT, VIDARB_OK, vidarb_arbiter, vidarb_status};

/// A handle to one Direct3D object (IDirect3D9): usually one program. Never zero.
///
/// Once it is destroyed the handle answers VIDARB_ERR_STALE, until its slot has been reused
/// 16,777,216 times and the same value is issued again.
pub type vidarb_object = u32;
/// A handle to one device (IDirect3DDevice9). Never zero, and goes stale as an object's does.
pub type vidarb_device = u32;
/// A window, as any number that suits you: an HWND, a pointer, an id. Zero means none.
pub type vidarb_window = u64;

/// API: Direct3D 9. Its devices, and those of Direct3D 8, are called classic.
pub const VIDARB_API_D3D9: u32 = 0;
/// API: Direct3D 9Ex, whose devices are never lost, only occluded (hidden) for a while.
pub const VIDARB_API_D3D9EX: u32 = 1;
/// API: Direct3D 8.
pub const VIDARB_API_D3D8: u32 = 2;

/// Quirk: going full-screen makes the other devices of that object and window need a reset.
pub const VIDARB_QUIRK_RESET_SIBLINGS: u32 = 1;
/// Quirk: a full-screen device stays operational in the background, and comes back with no reset.
pub const VIDARB_QUIRK_SURVIVE_FOCUS_LOSS: u32 = 2;
/// Quirk: resources that the application keeps never block a reset.
pub const VIDARB_QUIRK_LENIENT_RESET: u32 = 4;

/// Mode: in a window.
pub const VIDARB_WINDOWED: u32 = 0;
/// Mode: full-screen.
pub const VIDARB_FULLSCREEN: u32 = 1;
/// Add this to VIDARB_FULLSCREEN to create one device that covers a whole group of adapters.
pub const VIDARB_MULTIHEAD: u32 = 2;

/// Kind of thing kept: a default-pool resource (one in video memory), or a back buffer.
pub const VIDARB_KIND_DEFAULT_POOL: u32 = 0;
/// Kind of thing kept: an additional swap chain (buffers for showing a picture in another window).
pub const VIDARB_KIND_SWAP_CHAIN: u32 = 1;
/// Kind of thing kept: a state block (a saved set of the device's settings).
pub const VIDARB_KIND_STATE_BLOCK: u32 = 2;

#[inline]
fn mode_of(mode: u32) -> Result<Mode, Refusal> {
    if mode > VIDARB_FULLSCREEN {
        return refuse(VIDARB_ERR_ARGUMENT);
    }
    Ok(if mode == VIDARB_WINDOWED { Mode::Windowed } else { Mode::Fullscreen })
}

#[inline]
fn kind_of(kind: u32) -> Result<Resource, Refusal> {
    match kind {
        VIDARB_KIND_DEFAULT_POOL => Ok(Resource::DefaultPool),
        VIDARB_KIND_SWAP_CHAIN => Ok(Resource::SwapChain),
        VIDARB_KIND_STATE_BLOCK => Ok(Resource::StateBlock),
        _ => refuse(VIDARB_ERR_ARGUMENT),
    }
}

#[inline]
fn request(object: u32, adapter: u32, focus: u64, mode: u32) -> Result<DeviceRequest, Refusal> {
    let request = DeviceRequest::new(Object::from_raw(object), mode_of(mode & !VIDARB_MULTIHEAD)?);
    Ok(request.adapter(adapter).focus(Window(focus)).multihead(mode & VIDARB_MULTIHEAD != 0))
}

/// `causes` is null or can be written.
unsafe fn verdict(result: Result<(), Error>, causes: *mut u32) -> Outcome {
    // SAFETY: passed on from the caller.
    if let Ok(causes) = unsafe { Output::new(causes) } {
        causes.put(result.map_or_else(Error::causes, |()| Causes::empty()).bits().into());
    }
    Ok(result.map(|()| VIDARB_OK)?)
}

/// Creates an object with a VIDARB_API_ value, and zero or any VIDARB_QUIRK_ flags.
///
/// A quirk is a departure from the rules that some games need. 9Ex ignores quirks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_create_object(
    arbiter: *mut vidarb_arbiter,
    api: u32,
    quirks: u32,
    object: *mut vidarb_object,
) -> vidarb_status {
    let api = match api {
        VIDARB_API_D3D9 => Api::D3d9,
        VIDARB_API_D3D9EX => Api::D3d9Ex,
        VIDARB_API_D3D8 => Api::D3d8,
        _ => return VIDARB_ERR_ARGUMENT,
    };
    let Some(quirks) = u8::try_from(quirks).ok().and_then(Quirks::from_bits) else {
        return VIDARB_ERR_ARGUMENT;
    };
    // SAFETY: the crate's contract.
    unsafe {
        write(arbiter, |it| {
            let output = Output::new(object)?;
            let result = it.arbiter.create_object(api, quirks);
            Ok(output
                .put(it.traced(Call::CreateObject(api, quirks), result, Answer::Object)?.raw()))
        })
    }
}

/// Destroys an object and its devices, as when a process dies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_destroy_object(
    arbiter: *mut vidarb_arbiter,
    object: vidarb_object,
) -> vidarb_status {
    let object = Object::from_raw(object);
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::DestroyObject(object), |it| it.destroy_object(object)) }
}

/// Creates a device on an adapter, with a focus window or zero.
///
/// `mode` is VIDARB_WINDOWED, VIDARB_FULLSCREEN or VIDARB_FULLSCREEN | VIDARB_MULTIHEAD. A
/// full-screen device needs a focus window, which becomes the foreground window, and it occupies its
/// adapters at once. VIDARB_ERR_LOST means that someone else has the screens or that the system is
/// suspended, so try again later. Rule C1 gives the order of the checks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_create_device(
    arbiter: *mut vidarb_arbiter,
    object: vidarb_object,
    adapter: u32,
    focus: vidarb_window,
    mode: u32,
    device: *mut vidarb_device,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        write(arbiter, |it| {
            let (request, output) = (request(object, adapter, focus, mode)?, Output::new(device)?);
            let result = it.arbiter.create_device(request);
            Ok(output.put(it.traced(Call::CreateDevice(request), result, Answer::Device)?.raw()))
        })
    }
}

/// Returns what vidarb_create_device would, and changes nothing. Ask before you change the
/// display mode.
///
/// `causes` may be null. Otherwise it gets the VIDARB_CAUSE_ flags behind a refusal, or zero: an
/// exception to outputs being written only on success.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_check_create(
    arbiter: *const vidarb_arbiter,
    object: vidarb_object,
    adapter: u32,
    focus: vidarb_window,
    mode: u32,
    causes: *mut u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            verdict(it.arbiter.check_create(request(object, adapter, focus, mode)?), causes)
        })
    }
}

/// Destroys a device, in whatever state it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_destroy_device(
    arbiter: *mut vidarb_arbiter,
    device: vidarb_device,
) -> vidarb_status {
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::DestroyDevice(device), |it| it.destroy_device(device)) }
}

/// Resets a device to VIDARB_WINDOWED or VIDARB_FULLSCREEN, after which it can draw again.
///
/// VIDARB_ERR_LOST means that it is too early, and VIDARB_ERR_STILL_HELD that the application must
/// first release what it keeps. If the rules refuse a classic device that is not lost, it needs a
/// reset afterwards, even if it did not before. Rule L5 gives the order of the checks, and rule X4
/// the order for 9Ex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_reset(
    arbiter: *mut vidarb_arbiter,
    device: vidarb_device,
    mode: u32,
) -> vidarb_status {
    let Ok(mode) = mode_of(mode) else { return VIDARB_ERR_ARGUMENT };
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Reset(device, mode), |it| it.reset(device, mode)) }
}

/// Returns what vidarb_reset would, and changes nothing. `causes` is as for vidarb_check_create.
///
/// On VIDARB_OK do the real reset, then call vidarb_reset or vidarb_report_failed_reset. On a
/// refusal call vidarb_reset all the same, so that the refusal takes effect and is traced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_check_reset(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
    mode: u32,
    causes: *mut u32,
) -> vidarb_status {
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe { read(arbiter, |it| verdict(it.arbiter.check_reset(device, mode_of(mode)?), causes)) }
}

/// Reports that the real reset to `mode` failed, and returns the refusal to pass on.
///
/// That is VIDARB_ERR_RESET_FAILED, unless the device has been lost or removed meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_report_failed_reset(
    arbiter: *mut vidarb_arbiter,
    device: vidarb_device,
    mode: u32,
) -> vidarb_status {
    let Ok(mode) = mode_of(mode) else { return VIDARB_ERR_ARGUMENT };
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe {
        change(arbiter, Call::FailedReset(device, mode), |it| {
            Err(it.report_failed_reset(device, mode))
        })
    }
}

/// Counts one more thing of a VIDARB_KIND_ that the application keeps, and that can block a reset.
///
/// This has no bearing on adapters. A swap chain is refused for a device that is in full-screen
/// mode, lost or in need of a reset; the other kinds are counted in any state. Count a resource even
/// when video memory was denied and you gave the application a placeholder instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_hold(
    arbiter: *mut vidarb_arbiter,
    device: vidarb_device,
    kind: u32,
) -> vidarb_status {
    let Ok(kind) = kind_of(kind) else { return VIDARB_ERR_ARGUMENT };
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Hold(device, kind), |it| it.hold(device, kind)) }
}

/// Counts one fewer thing of a VIDARB_KIND_, which the application has released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_drop(
    arbiter: *mut vidarb_arbiter,
    device: vidarb_device,
    kind: u32,
) -> vidarb_status {
    let Ok(kind) = kind_of(kind) else { return VIDARB_ERR_ARGUMENT };
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe { change(arbiter, Call::Drop(device, kind), |it| it.drop(device, kind)) }
}

/// How many things of a VIDARB_KIND_ the application keeps on a device.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_held(
    arbiter: *const vidarb_arbiter,
    device: vidarb_device,
    kind: u32,
    count: *mut u32,
) -> vidarb_status {
    let device = Device::from_raw(device);
    // SAFETY: the crate's contract.
    unsafe {
        read(arbiter, |it| {
            Ok(Output::new(count)?.put(it.arbiter.device(device)?.held(kind_of(kind)?)))
        })
    }
}
