//! Drives the C functions with the typed vocabulary, and turns their statuses back into it.

use std::ffi::CStr;
use std::ptr::null_mut;

use vidarb::{
    Answer, Api, Call, Causes, Code, Device, DeviceRequest, Error, Mode, Object, Owner, Resource,
    Window,
};
use vidarb_ffi::*;
use vidarb_replay::Machine;

use crate::model::KINDS;

/// Storage as a C program would declare it, on the heap so that a sanitizer guards its ends.
pub struct CArbiter(pub Box<vidarb_arbiter>);

impl Default for CArbiter {
    fn default() -> Self {
        let mut this = Self::filled(0xA5A5_A5A5_A5A5_A5A5);
        assert_eq!(this.init(1), VIDARB_OK);
        this
    }
}

pub fn c_mode(mode: Mode) -> u32 {
    if mode == Mode::Fullscreen { VIDARB_FULLSCREEN } else { VIDARB_WINDOWED }
}

pub fn c_create_mode(request: DeviceRequest) -> u32 {
    c_mode(request.mode) | if request.multihead { VIDARB_MULTIHEAD } else { 0 }
}

pub fn c_kind(kind: Resource) -> u32 {
    match kind {
        Resource::DefaultPool => VIDARB_KIND_DEFAULT_POOL,
        Resource::SwapChain => VIDARB_KIND_SWAP_CHAIN,
        _ => VIDARB_KIND_STATE_BLOCK,
    }
}

impl CArbiter {
    /// Storage that has not been initialised.
    pub fn filled(word: u64) -> Self {
        Self(Box::new(vidarb_arbiter { state: [word; VIDARB_STATE_WORDS], trace: [word; 512] }))
    }

    pub fn pointer(&mut self) -> *mut vidarb_arbiter {
        &raw mut *self.0
    }

    pub fn init(&mut self, adapters: u32) -> vidarb_status {
        let size = size_of::<vidarb_arbiter>();
        unsafe { vidarb_init_sized(self.pointer(), size, VIDARB_CAPACITIES, adapters) }
    }

    pub fn save(&mut self) -> Vec<u8> {
        let (mut bytes, mut length) = (vec![0u8; VIDARB_SNAPSHOT_SIZE], 0);
        let status = unsafe {
            vidarb_save(self.pointer(), bytes.as_mut_ptr().cast(), bytes.len(), &mut length)
        };
        assert_eq!(status, VIDARB_OK);
        bytes.truncate(length);
        bytes
    }

    pub fn restore(&mut self, bytes: &[u8]) -> vidarb_status {
        unsafe { vidarb_restore(self.pointer(), bytes.as_ptr().cast(), bytes.len()) }
    }

    pub fn drain_trace(&mut self) -> String {
        let (mut text, mut line) = (String::new(), [1; VIDARB_TRACE_LINE_SIZE]);
        loop {
            match unsafe { vidarb_trace_line(self.pointer(), line.as_mut_ptr(), line.len()) } {
                VIDARB_OK => text += unsafe { CStr::from_ptr(line.as_ptr()) }.to_str().unwrap(),
                status => return (status == VIDARB_EMPTY).then_some(text).unwrap(),
            }
            text.push('\n');
        }
    }

    /// Makes the call, and gives its status, its output and the causes behind any refusal.
    unsafe fn call(&mut self, call: Call) -> (vidarb_status, Answer, u32) {
        let it = self.pointer();
        let (mut out, mut window, mut causes) = (0, 0, 0);
        let agreed = |asked, status| (asked == status).then_some(status).expect("asking disagreed");
        let status = unsafe {
            if let Call::Hold(device, _) = call {
                vidarb_causes(it, device.raw(), &mut causes);
            }
            match call {
                Call::Restart(adapters) => self.init(adapters),
                Call::GroupHeads(master, heads) => vidarb_group_heads(it, master, heads),
                Call::CreateObject(api, quirks) => {
                    let api = match api {
                        Api::D3d9 => VIDARB_API_D3D9,
                        Api::D3d9Ex => VIDARB_API_D3D9EX,
                        _ => VIDARB_API_D3D8,
                    };
                    vidarb_create_object(it, api, quirks.bits().into(), &mut out)
                }
                Call::CreateDevice(new) => {
                    let (object, adapter, focus) = (new.object.raw(), new.adapter, new.focus.0);
                    let mode = c_create_mode(new);
                    let asked = vidarb_check_create(it, object, adapter, focus, mode, &mut causes);
                    agreed(asked, vidarb_create_device(it, object, adapter, focus, mode, &mut out))
                }
                Call::Reset(device, mode) => {
                    let asked = vidarb_check_reset(it, device.raw(), c_mode(mode), &mut causes);
                    assert_eq!(
                        vidarb_check_reset(it, device.raw(), c_mode(mode), null_mut()),
                        asked
                    );
                    agreed(asked, vidarb_reset(it, device.raw(), c_mode(mode)))
                }
                Call::FailedReset(device, mode) => {
                    vidarb_check_reset(it, device.raw(), c_mode(mode), &mut causes);
                    vidarb_report_failed_reset(it, device.raw(), c_mode(mode))
                }
                Call::DestroyObject(object) => vidarb_destroy_object(it, object.raw()),
                Call::DestroyDevice(device) => vidarb_destroy_device(it, device.raw()),
                Call::Hold(device, kind) => vidarb_hold(it, device.raw(), c_kind(kind)),
                Call::Drop(device, kind) => vidarb_drop(it, device.raw(), c_kind(kind)),
                Call::Activate(window) => vidarb_activate(it, window.0),
                Call::Deactivate(window) => vidarb_deactivate(it, window.0),
                Call::Suspend => vidarb_suspend(it),
                Call::Resume => vidarb_resume(it),
                Call::Plug(adapter) => vidarb_plug(it, adapter),
                Call::Unplug(adapter) => vidarb_unplug(it, adapter),
                Call::ModeChange(adapter) => vidarb_mode_change(it, adapter),
                Call::Test(device) => vidarb_test(it, device.raw()),
                Call::Present(device) => vidarb_present(it, device.raw()),
                Call::VideoMemory(device) => vidarb_video_memory(it, device.raw()),
                Call::Causes(device) => vidarb_causes(it, device.raw(), &mut out),
                Call::Owner => vidarb_owner(it, &mut out, &mut window),
                Call::Holder(adapter) => vidarb_holder(it, adapter, &mut out),
                _ => panic!("no C function is known for {call:?}"),
            }
        };
        let (object, device) = (Object::from_raw(out), Device::from_raw(out));
        let answer = match call {
            Call::CreateObject(..) => Answer::Object(object),
            Call::CreateDevice(_) => Answer::Device(device),
            Call::VideoMemory(_) => Answer::VideoMemory(true),
            Call::Causes(_) => Answer::Causes(Causes::from_bits(out as u8).unwrap()),
            Call::Owner if (out, window) == (0, 0) => Answer::Owner(None),
            Call::Owner => Answer::Owner(Some(Owner { object, window: Window(window) })),
            Call::Holder(_) => Answer::Holder((out != 0).then_some(device)),
            _ => Answer::OK,
        };
        (status, answer, causes)
    }

    fn first_held(&mut self, call: Call) -> Resource {
        let Call::Reset(device, _) = call else { panic!("{call:?} was blocked by something held") };
        let held = |&kind: &Resource| {
            let mut count = 0;
            unsafe { vidarb_held(self.pointer(), device.raw(), c_kind(kind), &mut count) };
            count != 0
        };
        KINDS.into_iter().find(held).unwrap()
    }
}

impl Machine for CArbiter {
    fn apply(&mut self, call: Call) -> Result<Answer, Error> {
        let (status, answer, causes) = unsafe { self.call(call) };
        let question = matches!(call, Call::Test(_) | Call::Present(_));
        let result = match status {
            VIDARB_OK => Ok(answer),
            VIDARB_DENIED => Ok(Answer::VideoMemory(false)),
            VIDARB_OCCLUDED => Ok(Answer::Code(Code::Occluded)),
            VIDARB_MODE_CHANGED => Ok(Answer::Code(Code::ModeChanged)),
            VIDARB_ERR_NOT_RESET => Ok(Answer::Code(Code::DeviceNotReset)),
            VIDARB_ERR_LOST if question => Ok(Answer::Code(Code::DeviceLost)),
            VIDARB_ERR_REMOVED if question => Ok(Answer::Code(Code::DeviceRemoved)),
            VIDARB_ERR_LOST => Err(Error::Lost(Causes::from_bits(causes as u8).unwrap())),
            VIDARB_ERR_STILL_HELD => Err(Error::StillHeld(self.first_held(call))),
            VIDARB_ERR_STILL_HELD_D3D8 => Err(Error::StillHeldD3d8(self.first_held(call))),
            _ => Err(PLAIN_ERRORS.iter().find(|it| it.0 == status).expect("unknown status").1),
        };
        let code = match result {
            Ok(Answer::Code(code)) => code,
            Ok(_) => Code::Ok,
            Err(error) => error.code(),
        };
        assert_eq!(vidarb_hresult(status) as u32, code.hresult(), "the HRESULT of {status}");
        result
    }

    fn reload(&mut self) -> Result<(), Error> {
        let bytes = self.save();
        *self = Self::default();
        assert_eq!(self.restore(&bytes), VIDARB_OK);
        Ok(())
    }
}

/// The statuses of the errors that carry nothing.
pub const PLAIN_ERRORS: [(vidarb_status, Error); 21] = [
    (VIDARB_ERR_NEEDS_RESET, Error::NeedsReset),
    (VIDARB_ERR_REMOVED, Error::Removed),
    (VIDARB_ERR_STALE, Error::Stale),
    (VIDARB_ERR_BAD_HANDLE, Error::BadHandle),
    (VIDARB_ERR_FULL, Error::Full),
    (VIDARB_ERR_ADAPTER_OUT_OF_RANGE, Error::AdapterOutOfRange),
    (VIDARB_ERR_ADAPTER_ABSENT, Error::AdapterAbsent),
    (VIDARB_ERR_NO_FOCUS_WINDOW, Error::NoFocusWindow),
    (VIDARB_ERR_BAD_MULTIHEAD, Error::BadMultihead),
    (VIDARB_ERR_BAD_GROUP, Error::BadGroup),
    (VIDARB_ERR_RESET_FAILED, Error::ResetFailed),
    (VIDARB_ERR_FULLSCREEN_SWAP_CHAIN, Error::FullscreenSwapChain),
    (VIDARB_ERR_NOTHING_HELD, Error::NothingHeld),
    (VIDARB_ERR_TOO_MANY_HELD, Error::TooManyHeld),
    (VIDARB_ERR_BUSY, Error::Busy),
    (VIDARB_ERR_BAD_REBINDING, Error::BadRebinding),
    (VIDARB_ERR_BUFFER_TOO_SMALL, Error::BufferTooSmall),
    (VIDARB_ERR_SNAPSHOT_TRUNCATED, Error::SnapshotTruncated),
    (VIDARB_ERR_SNAPSHOT_CORRUPT, Error::SnapshotCorrupt),
    (VIDARB_ERR_SNAPSHOT_TOO_NEW, Error::SnapshotTooNew),
    (VIDARB_ERR_SNAPSHOT_TOO_LARGE, Error::SnapshotTooLarge),
];
