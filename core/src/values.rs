//! The plain values that go into and come out of an arbiter.

use crate::{Code, Device, Object, Quirks};

/// A window, as any number that the host finds convenient. Zero is [`Window::NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct Window(pub u64);

impl Window {
    /// No window. It matches none, not even itself.
    pub const NONE: Self = Self(0);
}

/// Which Direct3D an object speaks. `D3d9` and `D3d8` are the *classic* ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Api {
    /// Direct3D 9.
    D3d9,
    /// Direct3D 9Ex, whose devices are occluded rather than lost.
    D3d9Ex,
    /// Direct3D 8.
    D3d8,
}

impl Api {
    /// The scenario word.
    pub const fn word(self) -> &'static str {
        match self {
            Self::D3d9 => "d3d9",
            Self::D3d9Ex => "d3d9ex",
            Self::D3d8 => "d3d8",
        }
    }
}

/// A device's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Mode {
    /// In a window.
    Windowed,
    /// Full-screen. In the background a device keeps this mode but occupies no adapter.
    Fullscreen,
}

impl Mode {
    /// The scenario word.
    pub const fn word(self) -> &'static str {
        match self {
            Self::Windowed => "windowed",
            Self::Fullscreen => "fullscreen",
        }
    }
}

/// Something an application keeps that can block a reset (L4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Resource {
    /// A default-pool resource, or a reference to a back buffer.
    DefaultPool,
    /// An additional swap chain.
    SwapChain,
    /// A state block.
    StateBlock,
}

impl Resource {
    /// The scenario word.
    pub const fn word(self) -> &'static str {
        match self {
            Self::DefaultPool => "resource",
            Self::SwapChain => "swap-chain",
            Self::StateBlock => "state-block",
        }
    }
}

/// What a device can do now.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// It can draw.
    Operational,
    /// Classic: a cause stands (L1).
    Lost,
    /// Classic: no cause stands, and only a reset is missing (L1).
    NeedsReset,
    /// 9Ex: a cause stands (X2).
    Occluded,
    /// 9Ex: the display mode changed under it (X2).
    ModeChanged,
    /// 9Ex: an adapter was unplugged, and the device is gone for good (S3).
    Removed,
}

impl State {
    /// What `TestCooperativeLevel` returns (L2, X1).
    #[inline]
    pub const fn test(self) -> Code {
        match self {
            Self::Lost => Code::DeviceLost,
            Self::NeedsReset => Code::DeviceNotReset,
            _ => Code::Ok,
        }
    }

    /// What `Present` and `CheckDeviceState` return (L2, X2).
    #[inline]
    pub const fn present(self) -> Code {
        match self {
            Self::Operational => Code::Ok,
            Self::Lost | Self::NeedsReset => Code::DeviceLost,
            Self::Occluded => Code::Occluded,
            Self::ModeChanged => Code::ModeChanged,
            Self::Removed => Code::DeviceRemoved,
        }
    }

    /// What the host should do about the device this frame.
    #[inline]
    pub const fn action(self) -> Action {
        match self {
            Self::Operational => Action::Draw,
            Self::Lost | Self::Occluded => Action::Wait,
            Self::NeedsReset | Self::ModeChanged => Action::Reset,
            Self::Removed => Action::Recreate,
        }
    }
}

/// The per-frame answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Action {
    /// Draw and present.
    Draw,
    /// Skip this frame.
    Wait,
    /// Drop what the application keeps, and reset the device.
    Reset,
    /// Destroy the device and create another.
    Recreate,
}

/// The device that a host wants to create.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct DeviceRequest {
    /// The object it will belong to.
    pub object: Object,
    /// Its adapter's ordinal; for a multihead device, the master's.
    pub adapter: u32,
    /// Its focus window. A full-screen device needs one.
    pub focus: Window,
    /// Its first mode.
    pub mode: Mode,
    /// Whether it covers every head of its adapter's group (M1).
    pub multihead: bool,
}

impl DeviceRequest {
    /// A device on adapter 0 with no focus window.
    pub const fn new(object: Object, mode: Mode) -> Self {
        Self { object, adapter: 0, focus: Window::NONE, mode, multihead: false }
    }

    /// Sets the adapter.
    #[must_use]
    pub const fn adapter(self, adapter: u32) -> Self {
        Self { adapter, ..self }
    }

    /// Sets the focus window.
    #[must_use]
    pub const fn focus(self, focus: Window) -> Self {
        Self { focus, ..self }
    }

    /// Sets whether it is multihead.
    #[must_use]
    pub const fn multihead(self, multihead: bool) -> Self {
        Self { multihead, ..self }
    }
}

/// What an object was created as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ObjectInfo {
    /// Its API.
    pub api: Api,
    /// The quirks in force: none for 9Ex.
    pub quirks: Quirks,
}

/// Who owns exclusive mode (E1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Owner {
    /// The owning object.
    pub object: Object,
    /// The focus window that it owns exclusive mode with.
    pub window: Window,
}

/// Something that changed since the host last polled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Change {
    /// This adapter changed hands.
    Adapter(u32),
    /// This device is new, or its state, causes or mode changed.
    Device(Device),
}

/// A window's value before and after [`Arbiter::rebind_windows`](crate::Arbiter::rebind_windows).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Rebinding {
    /// The value that the arbiter knows.
    pub from: Window,
    /// The value that the host uses from now on.
    pub to: Window,
}
