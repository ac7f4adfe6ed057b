//! The arbiter's state. The rules that change it are in the neighbouring files, a topic each.

use crate::bits::{Set, Table};
use crate::handle::{DEVICE_KIND, Handles, OBJECT_KIND};
use crate::kept::Kept;
use crate::profile::Profile;
use crate::windows::Windows;
use crate::{Error, Window, Word, log};

/// Decides who owns the screens, for up to `A` adapters, `O` objects and `D` devices.
///
/// The host pushes in what applications ask for and what the system does, and reads back the
/// answers. Each frame, for each device:
///
/// ```
/// # use vidarb::*;
/// # fn set_real_mode(_: Mode) -> bool { true }
/// /// `mode` is the one that the program wants the device to be in.
/// fn frame(arbiter: &mut DefaultArbiter, device: Device, mode: Mode) -> Result<(), Error> {
///     match arbiter.device(device)?.state().action() {
///         Action::Draw => { /* draw and present */ }
///         Action::Reset => {
///             // First release, and `drop`, whatever was counted with `hold`.
///             let allowed = arbiter.check_reset(device, mode).is_ok();
///             let result = if allowed && !set_real_mode(mode) {
///                 Err(arbiter.report_failed_reset(device, mode))
///             } else {
///                 arbiter.reset(device, mode)
///             };
///             // Waiting cures a loss, and no other refusal.
///             if !matches!(result, Err(Error::Lost(_))) {
///                 result?;
///             }
///         }
///         Action::Recreate => { /* destroy it, and create another */ }
///         _ => { /* wait */ }
///     }
///     Ok(())
/// }
///
/// let mut arbiter = DefaultArbiter::new();
/// let game = arbiter.create_object(Api::D3d9, Quirks::empty())?;
/// let device = arbiter.create_device(DeviceRequest::new(game, Mode::Fullscreen).focus(Window(7)))?;
/// arbiter.deactivate(Window(7)); // Alt-Tab,
/// frame(&mut arbiter, device, Mode::Fullscreen)?;
/// arbiter.activate(Window(7)); // and back.
/// frame(&mut arbiter, device, Mode::Fullscreen)?;
/// assert_eq!(arbiter.holder(0)?, Some(device));
/// # Ok::<(), Error>(())
/// ```
///
/// [`DefaultArbiter`] has the usual capacities. `A` is at most 32, and `O` and `D` are at most the
/// number of bits in `S`, so `Arbiter<4, 4, 8, u8>` suits a microcontroller. A capacity that cannot
/// work does not compile:
///
/// ```compile_fail,E0080
/// let arbiter = vidarb::Arbiter::<4, 4, 9, u8>::new();
/// ```
///
/// It is all integers and no pointers, so it can be moved, cloned or put in shared memory. Two
/// arbiters are equal if they are field for field; compare snapshots to ignore their history.
#[derive(Clone, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Arbiter<const A: usize = 32, const O: usize = 32, const D: usize = 64, S: Word = u64> {
    // Small fields first: a Cortex-M0 reaches only near offsets in one instruction.
    pub(crate) devices: DeviceSets<S>,
    pub(crate) live_objects: S,
    pub(crate) suspended: bool,
    /// The handle of the object that owns exclusive mode, or zero.
    pub(crate) owner: u32,
    pub(crate) adapters: AdapterSets,
    /// While exclusive mode is owned, this is also the owner's focus window (F2).
    pub(crate) foreground: Window,

    pub(crate) profiles: Table<Profile, O>,
    pub(crate) object_of: Table<u8, D>,
    pub(crate) adapter_of: Table<u8, D>,
    /// The devices that cover each adapter.
    pub(crate) on_adapter: Table<S, A>,
    /// The devices of each object.
    pub(crate) of_object: Table<S, O>,
    /// For each adapter, the other heads of its group.
    pub(crate) other_heads: Table<u32, A>,
    pub(crate) object_handles: Handles<O, OBJECT_KIND>,
    pub(crate) device_handles: Handles<D, DEVICE_KIND>,
    pub(crate) windows: Windows<D, S>,
    pub(crate) kept: Table<Kept, D>,
}

/// An arbiter for 32 adapters, 32 objects and 64 devices, which takes 3 KiB.
///
/// Rust does not infer default parameters, so write `DefaultArbiter::new()` for `Arbiter::new()`.
pub type DefaultArbiter = Arbiter;

/// A set of devices for each thing that can be true of one. Only live devices are in any.
#[derive(Clone, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct DeviceSets<S> {
    pub(crate) live: S,
    pub(crate) classic: S,
    pub(crate) multihead: S,
    /// Takes its adapters back without a reset: 9Ex (X5), or by quirk (Q2).
    pub(crate) resumable: S,
    pub(crate) fullscreen: S,
    pub(crate) occupying: S,
    /// Its focus window is the foreground window.
    pub(crate) in_front: S,

    // The causes. `suspended` needs no set: it is true of all devices or of none.
    pub(crate) other_object: S,
    pub(crate) other_window: S,
    pub(crate) adapter_taken: S,
    pub(crate) background: S,
    pub(crate) removed: S,
    /// Any cause stands.
    pub(crate) blocked: S,

    /// Classic, and not operational: lost or needing a reset.
    pub(crate) needs_reset: S,
    /// 9Ex, with a mode change since it was last reset or resumed.
    pub(crate) mode_changed: S,
    /// Not yet reported by `poll`.
    pub(crate) changed: S,
    /// The same where only a cause came or went, which being removed hides (S3).
    pub(crate) cause_changed: S,
}

impl<S: Word> DeviceSets<S> {
    const EMPTY: Self = Self {
        live: S::EMPTY,
        classic: S::EMPTY,
        multihead: S::EMPTY,
        resumable: S::EMPTY,
        fullscreen: S::EMPTY,
        occupying: S::EMPTY,
        in_front: S::EMPTY,
        other_object: S::EMPTY,
        other_window: S::EMPTY,
        adapter_taken: S::EMPTY,
        background: S::EMPTY,
        removed: S::EMPTY,
        blocked: S::EMPTY,
        needs_reset: S::EMPTY,
        mode_changed: S::EMPTY,
        changed: S::EMPTY,
        cause_changed: S::EMPTY,
    };

    /// Takes destroyed devices out of every set.
    #[inline]
    pub(crate) fn forget(&mut self, devices: S) {
        let kept = !devices;
        self.live &= kept;
        self.classic &= kept;
        self.multihead &= kept;
        self.resumable &= kept;
        self.fullscreen &= kept;
        self.occupying &= kept;
        self.in_front &= kept;
        self.other_object &= kept;
        self.other_window &= kept;
        self.adapter_taken &= kept;
        self.background &= kept;
        self.removed &= kept;
        self.blocked &= kept;
        self.needs_reset &= kept;
        self.mode_changed &= kept;
        self.changed &= kept;
        self.cause_changed &= kept;
    }
}

/// Sets of adapters: bit *n* is adapter *n*.
#[derive(Clone, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct AdapterSets {
    pub(crate) present: u32,
    pub(crate) occupied: u32,
    /// In a group, and not its master.
    pub(crate) subordinate: u32,
    /// Not yet reported by `poll`.
    pub(crate) changed: u32,
}

impl AdapterSets {
    const fn new(present: u32) -> Self {
        Self { present, occupied: 0, subordinate: 0, changed: 0 }
    }
}

/// # Starting
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// An arbiter with adapter 0 plugged in, and no objects.
    pub const fn new() -> Self {
        const {
            assert!(1 <= A && A <= 32, "an arbiter has room for 1 to 32 adapters");
            assert!(1 <= O && O <= S::SLOTS, "objects must number from 1 to the bits in the word");
            assert!(1 <= D && D <= S::SLOTS, "devices must number from 1 to the bits in the word");
        }
        Self {
            devices: DeviceSets::EMPTY,
            live_objects: S::EMPTY,
            suspended: false,
            owner: 0,
            adapters: AdapterSets::new(1),
            foreground: Window::NONE,
            on_adapter: Table([S::EMPTY; A]),
            of_object: Table([S::EMPTY; O]),
            windows: Windows::new(),
            kept: Table([Kept::NOTHING; D]),
            device_handles: Handles::new(),
            object_handles: Handles::new(),
            other_heads: Table([0; A]),
            profiles: Table([Profile::empty(); O]),
            object_of: Table([0; D]),
            adapter_of: Table([0; D]),
        }
    }

    /// Starts afresh in place, with adapters 0 to `adapters - 1` plugged in.
    ///
    /// Forget all earlier handles: the same values will be issued again.
    ///
    /// # Errors
    ///
    /// [`Error::AdapterOutOfRange`] if `adapters` is more than `A`.
    pub fn restart(&mut self, adapters: u32) -> Result<(), Error> {
        if adapters > A as u32 {
            return log::refuse(Error::AdapterOutOfRange);
        }
        self.clear(!u32::MAX.unbounded_shl(adapters));
        Ok(())
    }

    /// Field by field, because assigning `Self::new()` may build a second arbiter on the stack.
    /// Tables that are written when their slot is taken can keep what they have.
    pub(crate) fn clear(&mut self, present: u32) {
        self.devices = DeviceSets::EMPTY;
        self.live_objects = S::EMPTY;
        self.suspended = false;
        self.owner = 0;
        self.adapters = AdapterSets::new(present);
        self.foreground = Window::NONE;
        self.on_adapter.0.fill(S::EMPTY);
        self.of_object.0.fill(S::EMPTY);
        self.windows.clear();
        self.device_handles.clear();
        self.object_handles.clear();
        self.other_heads.0.fill(0);
    }

    /// The adapters covered by a device on `adapter` (M2).
    #[inline]
    pub(crate) fn span(&self, adapter: usize, multihead: bool) -> u32 {
        u32::only(adapter) | if multihead { self.other_heads[adapter] } else { 0 }
    }

    #[inline]
    pub(crate) fn adapters_of(&self, device: usize) -> u32 {
        self.span(self.adapter_of[device].into(), self.devices.multihead.has(device))
    }

    /// Checks an ordinal from outside against the capacity (S4).
    #[inline]
    pub(crate) fn ordinal(adapter: u32) -> Result<usize, Error> {
        if adapter < A as u32 { Ok(adapter as usize) } else { Err(Error::AdapterOutOfRange) }
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Default for Arbiter<A, O, D, S> {
    fn default() -> Self {
        Self::new()
    }
}
