//! Results: the statuses, their names and their HRESULTs.

use core::ffi::{CStr, c_char};

use vidarb::{Causes, Code, Error, Resource};

/// What a function returns: zero for success, negative for a refusal, positive for another answer.
pub type vidarb_status = i32;

/// Success.
pub const VIDARB_OK: vidarb_status = 0;

/// From vidarb_present, for 9Ex: the device cannot be seen.
pub const VIDARB_OCCLUDED: vidarb_status = 1;
/// From vidarb_present, for 9Ex: the display mode changed, so reset the device.
pub const VIDARB_MODE_CHANGED: vidarb_status = 2;
/// From vidarb_frame: draw and present. The same as VIDARB_OK.
pub const VIDARB_DRAW: vidarb_status = 0;
/// From vidarb_frame: skip this frame.
pub const VIDARB_WAIT: vidarb_status = 3;
/// From vidarb_frame: release what the application keeps, and reset the device.
pub const VIDARB_RESET: vidarb_status = 4;
/// From vidarb_frame: destroy the device and create another.
pub const VIDARB_RECREATE: vidarb_status = 5;
/// From vidarb_video_memory: the device may not allocate any now.
pub const VIDARB_DENIED: vidarb_status = 6;
/// From vidarb_poll and vidarb_trace_line: there is nothing more.
pub const VIDARB_EMPTY: vidarb_status = 7;

/// D3DERR_DEVICELOST: the device is lost, or would be. vidarb_causes or a check says why.
pub const VIDARB_ERR_LOST: vidarb_status = -1;
/// D3DERR_DEVICELOST: a device that needs a reset cannot have another swap chain.
pub const VIDARB_ERR_NEEDS_RESET: vidarb_status = -2;
/// D3DERR_DEVICEREMOVED: one of the 9Ex device's adapters was unplugged, so create it again.
pub const VIDARB_ERR_REMOVED: vidarb_status = -3;
/// The handle's object or device was destroyed, or never existed.
pub const VIDARB_ERR_STALE: vidarb_status = -4;
/// The handle is zero, or of the wrong kind.
pub const VIDARB_ERR_BAD_HANDLE: vidarb_status = -5;
/// E_OUTOFMEMORY: there is no room for another object, device or claim.
pub const VIDARB_ERR_FULL: vidarb_status = -6;
/// The adapter's ordinal is VIDARB_MAX_ADAPTERS or more.
pub const VIDARB_ERR_ADAPTER_OUT_OF_RANGE: vidarb_status = -7;
/// The adapter, or one of the heads, is not plugged in.
pub const VIDARB_ERR_ADAPTER_ABSENT: vidarb_status = -8;
/// Full-screen needs a focus window.
pub const VIDARB_ERR_NO_FOCUS_WINDOW: vidarb_status = -9;
/// Multihead needs full-screen, a master adapter, and not Direct3D 8.
pub const VIDARB_ERR_BAD_MULTIHEAD: vidarb_status = -10;
/// A group needs two heads or more, none of which is in another group or has a device on it.
pub const VIDARB_ERR_BAD_GROUP: vidarb_status = -11;
/// You reported that the real reset failed.
pub const VIDARB_ERR_RESET_FAILED: vidarb_status = -12;
/// The application keeps something that blocks the reset. vidarb_held says what.
pub const VIDARB_ERR_STILL_HELD: vidarb_status = -13;
/// D3DERR_DEVICELOST: the same under Direct3D 8, which reports it as a loss.
pub const VIDARB_ERR_STILL_HELD_D3D8: vidarb_status = -14;
/// A full-screen device cannot have an additional swap chain.
pub const VIDARB_ERR_FULLSCREEN_SWAP_CHAIN: vidarb_status = -15;
/// vidarb_drop was called for a kind of which the application keeps none.
pub const VIDARB_ERR_NOTHING_HELD: vidarb_status = -16;
/// vidarb_hold's count is at its limit: 65,535, or for default-pool resources 4,294,967,295.
pub const VIDARB_ERR_TOO_MANY_HELD: vidarb_status = -17;
/// With VIDARB_LOCK: called from inside another call, as from a hook or a non-maskable interrupt.
pub const VIDARB_ERR_BUSY: vidarb_status = -18;
/// The rebindings name window zero, repeat a window, would merge two, or number over 256.
pub const VIDARB_ERR_BAD_REBINDING: vidarb_status = -19;
/// The buffer cannot take the whole output.
pub const VIDARB_ERR_BUFFER_TOO_SMALL: vidarb_status = -20;
/// The snapshot ends early.
pub const VIDARB_ERR_SNAPSHOT_TRUNCATED: vidarb_status = -21;
/// The bytes are not a snapshot, fail the checksum, or describe an impossible state.
pub const VIDARB_ERR_SNAPSHOT_CORRUPT: vidarb_status = -22;
/// The snapshot's format is from a later release.
pub const VIDARB_ERR_SNAPSHOT_TOO_NEW: vidarb_status = -23;
/// The snapshot uses more adapters, objects or devices than this build has room for.
pub const VIDARB_ERR_SNAPSHOT_TOO_LARGE: vidarb_status = -24;
/// D3DERR_DEVICENOTRESET, from vidarb_test: the device is no longer lost, and needs a reset.
pub const VIDARB_ERR_NOT_RESET: vidarb_status = -25;
/// A pointer is null.
pub const VIDARB_ERR_NULL: vidarb_status = -26;
/// The storage is not on an 8-byte boundary.
pub const VIDARB_ERR_MISALIGNED: vidarb_status = -27;
/// The storage has not been initialised. That can be relied on only if it is all zeroes.
pub const VIDARB_ERR_UNINITIALIZED: vidarb_status = -28;
/// The header and the library were built with different capacities or options.
pub const VIDARB_ERR_MISMATCH: vidarb_status = -29;
/// An unknown value or flag, a struct's size too small, or a buffer that overlaps the arbiter.
pub const VIDARB_ERR_ARGUMENT: vidarb_status = -30;

/// A refusal on its way out to C.
#[derive(Clone, Copy)]
pub(crate) struct Refusal(pub(crate) vidarb_status);

pub(crate) type Outcome = Result<vidarb_status, Refusal>;

impl From<Error> for Refusal {
    #[inline]
    fn from(error: Error) -> Self {
        Self(match error {
            Error::Lost(_) => VIDARB_ERR_LOST,
            Error::NeedsReset => VIDARB_ERR_NEEDS_RESET,
            Error::Removed => VIDARB_ERR_REMOVED,
            Error::Stale => VIDARB_ERR_STALE,
            Error::BadHandle => VIDARB_ERR_BAD_HANDLE,
            Error::Full => VIDARB_ERR_FULL,
            Error::AdapterOutOfRange => VIDARB_ERR_ADAPTER_OUT_OF_RANGE,
            Error::AdapterAbsent => VIDARB_ERR_ADAPTER_ABSENT,
            Error::NoFocusWindow => VIDARB_ERR_NO_FOCUS_WINDOW,
            Error::BadMultihead => VIDARB_ERR_BAD_MULTIHEAD,
            Error::BadGroup => VIDARB_ERR_BAD_GROUP,
            Error::ResetFailed => VIDARB_ERR_RESET_FAILED,
            Error::StillHeld(_) => VIDARB_ERR_STILL_HELD,
            Error::StillHeldD3d8(_) => VIDARB_ERR_STILL_HELD_D3D8,
            Error::FullscreenSwapChain => VIDARB_ERR_FULLSCREEN_SWAP_CHAIN,
            Error::NothingHeld => VIDARB_ERR_NOTHING_HELD,
            Error::TooManyHeld => VIDARB_ERR_TOO_MANY_HELD,
            Error::Busy => VIDARB_ERR_BUSY,
            Error::BadRebinding => VIDARB_ERR_BAD_REBINDING,
            Error::BufferTooSmall => VIDARB_ERR_BUFFER_TOO_SMALL,
            Error::SnapshotTruncated => VIDARB_ERR_SNAPSHOT_TRUNCATED,
            Error::SnapshotCorrupt => VIDARB_ERR_SNAPSHOT_CORRUPT,
            Error::SnapshotTooNew => VIDARB_ERR_SNAPSHOT_TOO_NEW,
            Error::SnapshotTooLarge => VIDARB_ERR_SNAPSHOT_TOO_LARGE,
            _ => VIDARB_ERR_ARGUMENT,
        })
    }
}

/// The core's error for each status from -1 down, which lends it its text and its code.
const ERRORS: [Error; 24] = [
    Error::Lost(Causes::empty()),
    Error::NeedsReset,
    Error::Removed,
    Error::Stale,
    Error::BadHandle,
    Error::Full,
    Error::AdapterOutOfRange,
    Error::AdapterAbsent,
    Error::NoFocusWindow,
    Error::BadMultihead,
    Error::BadGroup,
    Error::ResetFailed,
    Error::StillHeld(Resource::DefaultPool),
    Error::StillHeldD3d8(Resource::DefaultPool),
    Error::FullscreenSwapChain,
    Error::NothingHeld,
    Error::TooManyHeld,
    Error::Busy,
    Error::BadRebinding,
    Error::BufferTooSmall,
    Error::SnapshotTruncated,
    Error::SnapshotCorrupt,
    Error::SnapshotTooNew,
    Error::SnapshotTooLarge,
];

fn error_of(status: vidarb_status) -> Option<Error> {
    ERRORS.get(usize::try_from(!status).ok()?).copied()
}

/// The HRESULT that Direct3D would return for a status.
///
/// A refusal is D3DERR_INVALIDCALL unless its description names another. The positive answers
/// are D3D_OK, but for S_PRESENT_OCCLUDED and S_PRESENT_MODE_CHANGED.
#[unsafe(no_mangle)]
pub extern "C" fn vidarb_hresult(status: vidarb_status) -> i32 {
    let code = match status {
        VIDARB_OCCLUDED => Code::Occluded,
        VIDARB_MODE_CHANGED => Code::ModeChanged,
        VIDARB_ERR_NOT_RESET => Code::DeviceNotReset,
        VIDARB_OK..=VIDARB_EMPTY => Code::Ok,
        _ => error_of(status).map_or(Code::InvalidCall, Error::code),
    };
    code.hresult() as i32
}

/// A few words of ASCII for a status, in static storage. Never null.
#[unsafe(no_mangle)]
pub extern "C" fn vidarb_status_text(status: vidarb_status) -> *const c_char {
    let text: &CStr = match status {
        VIDARB_OK => c"ok",
        VIDARB_OCCLUDED => c"occluded",
        VIDARB_MODE_CHANGED => c"mode changed",
        VIDARB_WAIT => c"wait",
        VIDARB_RESET => c"reset",
        VIDARB_RECREATE => c"recreate",
        VIDARB_DENIED => c"denied",
        VIDARB_EMPTY => c"empty",
        VIDARB_ERR_NOT_RESET => Error::NeedsReset.text(),
        VIDARB_ERR_NULL => c"null pointer",
        VIDARB_ERR_MISALIGNED => c"storage misaligned",
        VIDARB_ERR_UNINITIALIZED => c"storage not initialised",
        VIDARB_ERR_MISMATCH => c"header and library differ",
        VIDARB_ERR_ARGUMENT => c"invalid argument",
        _ => error_of(status).map_or(c"unknown status", Error::text),
    };
    text.as_ptr()
}
