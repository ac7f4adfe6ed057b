//! Refusals, and the Direct3D result codes that they map to.

use core::ffi::CStr;
use core::fmt;

use crate::{Causes, Resource};

/// A result as Direct3D reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Code {
    /// `D3D_OK`.
    Ok,
    /// `D3DERR_DEVICELOST`.
    DeviceLost,
    /// `D3DERR_DEVICENOTRESET`.
    DeviceNotReset,
    /// `D3DERR_INVALIDCALL`.
    InvalidCall,
    /// A handle that names nothing. Direct3D would say `D3DERR_INVALIDCALL`.
    Stale,
    /// `D3DERR_DEVICEREMOVED`.
    DeviceRemoved,
    /// `S_PRESENT_MODE_CHANGED`, a success code.
    ModeChanged,
    /// `S_PRESENT_OCCLUDED`, a success code.
    Occluded,
    /// `E_OUTOFMEMORY`.
    Full,
}

impl Code {
    /// The bits of the `HRESULT`.
    pub const fn hresult(self) -> u32 {
        match self {
            Self::Ok => 0,
            Self::DeviceLost => 0x8876_0868,
            Self::DeviceNotReset => 0x8876_0869,
            Self::InvalidCall | Self::Stale => 0x8876_086C,
            Self::DeviceRemoved => 0x8876_0870,
            Self::ModeChanged => 0x0876_0877,
            Self::Occluded => 0x0876_0878,
            Self::Full => 0x8007_000E,
        }
    }

    /// The scenario word.
    pub const fn word(self) -> &'static str {
        match self {
            Self::Ok => "OK",
            Self::DeviceLost => "DEVICELOST",
            Self::DeviceNotReset => "DEVICENOTRESET",
            Self::InvalidCall => "INVALIDCALL",
            Self::Stale => "STALE",
            Self::DeviceRemoved => "DEVICEREMOVED",
            Self::ModeChanged => "MODE_CHANGED",
            Self::Occluded => "OCCLUDED",
            Self::Full => "FULL",
        }
    }
}

/// Why a call was refused.
///
/// A refused call changes nothing, except that a classic device whose reset is refused for any
/// reason but being lost needs a reset afterwards (L5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The device is lost, or would be, for these causes (E4, E6, L5, X3).
    Lost(Causes),
    /// A classic device that needs a reset cannot have another swap chain (L6).
    NeedsReset,
    /// The 9Ex device lost an adapter, and must be created again (X4).
    Removed,
    /// The handle's object or device was destroyed, or never existed (C3).
    Stale,
    /// The handle is zero, or of the wrong kind.
    BadHandle,
    /// Every slot is in use (C1).
    Full,
    /// The adapter's ordinal is past the capacity (S4).
    AdapterOutOfRange,
    /// The adapter, or one of the heads, is not plugged in (C1, M1).
    AdapterAbsent,
    /// Full-screen needs a focus window (C1, L5).
    NoFocusWindow,
    /// Multihead needs full-screen, a master adapter, and not Direct3D 8 (M1, L5).
    BadMultihead,
    /// A group needs two heads or more, none of them in another group or under a device.
    BadGroup,
    /// The host reported that the real reset failed (L5).
    ResetFailed,
    /// The application keeps something that blocks the reset; this is the first such kind (L5).
    StillHeld(Resource),
    /// The same under Direct3D 8, which reports it as a loss (X6).
    StillHeldD3d8(Resource),
    /// A full-screen device cannot have an additional swap chain (L6).
    FullscreenSwapChain,
    /// More was dropped than the application kept (L4).
    NothingHeld,
    /// The application keeps all that can be counted: 65,535, or 4,294,967,295 of the default pool.
    TooManyHeld,
    /// The arbiter was entered again from inside one of its own calls.
    Busy,
    /// The rebindings name no window, repeat one, would merge two, or are too many.
    BadRebinding,
    /// The buffer cannot take the whole output.
    BufferTooSmall,
    /// The snapshot ends early.
    SnapshotTruncated,
    /// The bytes are not a snapshot, fail the checksum, or describe an impossible state.
    SnapshotCorrupt,
    /// The snapshot's format is from a later release.
    SnapshotTooNew,
    /// The snapshot uses more adapters, objects or devices than this arbiter has room for.
    SnapshotTooLarge,
}

impl Error {
    /// What Direct3D would return, under the API of the object concerned.
    pub const fn code(self) -> Code {
        match self {
            Self::Lost(_) | Self::NeedsReset | Self::StillHeldD3d8(_) => Code::DeviceLost,
            Self::Removed => Code::DeviceRemoved,
            Self::Stale | Self::BadHandle => Code::Stale,
            Self::Full => Code::Full,
            _ => Code::InvalidCall,
        }
    }

    /// The causes behind [`Error::Lost`] and [`Error::Removed`]; empty for the others.
    pub const fn causes(self) -> Causes {
        match self {
            Self::Lost(causes) => causes,
            Self::Removed => Causes::REMOVED,
            _ => Causes::empty(),
        }
    }

    /// A few words of ASCII. `Display` adds the causes, or what the application keeps.
    pub const fn text(self) -> &'static CStr {
        match self {
            Self::Lost(_) => c"device lost",
            Self::NeedsReset => c"device needs a reset",
            Self::Removed => c"device removed",
            Self::Stale => c"stale handle",
            Self::BadHandle => c"not a handle of this kind",
            Self::Full => c"no free slot",
            Self::AdapterOutOfRange => c"adapter past the capacity",
            Self::AdapterAbsent => c"adapter not plugged in",
            Self::NoFocusWindow => c"full-screen needs a focus window",
            Self::BadMultihead => c"multihead needs full-screen, a master and D3D9",
            Self::BadGroup => c"a group needs two or more free heads",
            Self::ResetFailed => c"the real reset failed",
            Self::StillHeld(_) | Self::StillHeldD3d8(_) => c"reset blocked by something held",
            Self::FullscreenSwapChain => c"no extra swap chain in full-screen",
            Self::NothingHeld => c"dropped more than was held",
            Self::TooManyHeld => c"too many held",
            Self::Busy => c"arbiter re-entered",
            Self::BadRebinding => c"invalid window rebinding",
            Self::BufferTooSmall => c"buffer too small",
            Self::SnapshotTruncated => c"snapshot cut short",
            Self::SnapshotCorrupt => c"snapshot corrupt",
            Self::SnapshotTooNew => c"snapshot from a later version",
            Self::SnapshotTooLarge => c"snapshot too large for the capacity",
        }
    }

    /// The one-line explanation in pieces, so that the trace can write it without `core::fmt`.
    pub(crate) fn explain(self, mut write: impl FnMut(&str)) {
        // Byte by byte, because checking UTF-8 would bring a panic path into the C archive.
        for &byte in self.text().to_bytes() {
            write(char::from(byte).encode_utf8(&mut [0; 4]));
        }
        let mut separator = ": ";
        let mut detail = |word| {
            write(core::mem::replace(&mut separator, " "));
            write(word);
        };
        match self {
            Self::Lost(causes) => causes.words().for_each(detail),
            Self::StillHeld(kind) | Self::StillHeldD3d8(kind) => detail(kind.word()),
            _ => {}
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut result = Ok(());
        self.explain(|piece| result = result.and_then(|()| f.write_str(piece)));
        result
    }
}

impl core::error::Error for Error {}
