//! The monitors of an emulated PC.

use core::ffi::{c_char, c_void};
use core::slice;

use ::vidarb_monitors::{Claim, Monitors, SavedClaims};
use vidarb_guest_port::Guest;

use crate::access::{Storage, read, write};
use crate::capacities::Arbiter;
use crate::guest::{place_guest, started_guest};
use crate::pointers::{Output, check_array, check_storage, output_bytes, refuse};
use crate::status::{Outcome, Refusal};
use crate::{
    VIDARB_EMPTY, VIDARB_ERR_ADAPTER_OUT_OF_RANGE, VIDARB_ERR_ARGUMENT, VIDARB_ERR_UNINITIALIZED,
    VIDARB_MAX_ADAPTERS, VIDARB_OK, VIDARB_SNAPSHOT_SIZE, VIDARB_STATE_WORDS, vidarb_arbiter,
    vidarb_guest, vidarb_status,
};

/// How many claims can stand at once, over all the monitors.
pub const VIDARB_MAX_CLAIMS: usize = 32;
const _: () = assert!(VIDARB_MAX_CLAIMS == ::vidarb_monitors::MAX_CLAIMS);

/// The length of vidarb_monitors' state.
pub const VIDARB_MONITORS_WORDS: usize = VIDARB_STATE_WORDS + 160;

/// A buffer of this many bytes takes any save state of a PC.
pub const VIDARB_MONITORS_STATE_SIZE: usize = 720 + VIDARB_SNAPSHOT_SIZE;
const _: () =
    assert!(VIDARB_MONITORS_STATE_SIZE - VIDARB_SNAPSHOT_SIZE == Monitors::STATE_OVERHEAD);

/// Loading: every claim in the state stands, because you have restored the claimants too.
pub const VIDARB_CLAIMS_RESTORE: u32 = 0;
/// Loading: a claim in the state stands only if it also does now. For claimants that are not saved.
pub const VIDARB_CLAIMS_KEEP_IF_LIVE: u32 = 1;

/// The monitors of an emulated PC, which are an arbiter's adapters. Give it an arbiter of its own.
///
/// A monitor shows its newest claimant, such as a Voodoo, or else its card. A guest draws through
/// the card, and is kept out while any claim stands or the emulator lacks the focus. Most hosts
/// reach these functions through vidarb_pc.h: see docs/emulators.md. Since 1.1.
#[repr(C, align(8))]
pub struct vidarb_monitors {
    /// The PC's guest port, for vidarb_guest_read, vidarb_guest_write and vidarb_guest_irq.
    pub guest: vidarb_guest,
    /// Private.
    pub state: [u64; VIDARB_MONITORS_WORDS],
}

/// What `vidarb_monitors::state` really contains.
#[repr(C)]
struct State {
    magic: u32,
    monitors: Monitors,
    /// Where a save state is tried out, since an arbiter is too large for some stacks.
    spare: Arbiter,
}

const MAGIC: u32 = u32::from_le_bytes(*b"mons");
const _: () =
    assert!(size_of::<vidarb_guest>() + size_of::<State>() <= size_of::<vidarb_monitors>());

/// `monitors` is null or can be read.
unsafe fn started_state(
    arbiter: *const vidarb_arbiter,
    monitors: *mut vidarb_monitors,
) -> Result<*mut State, Refusal> {
    check_array(arbiter, monitors, 1)?;
    // SAFETY: passed on from the caller, and now known to be aligned.
    unsafe {
        let state = (&raw mut (*monitors).state).cast::<State>();
        if state.cast::<u32>().read() == MAGIC {
            Ok(state)
        } else {
            refuse(VIDARB_ERR_UNINITIALIZED)
        }
    }
}

unsafe fn with_monitors(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    action: impl FnOnce(&mut Storage, &mut State, &mut Guest) -> Outcome,
) -> vidarb_status {
    // SAFETY: the crate's contract; the monitors are aligned, initialised and apart from the arbiter.
    unsafe {
        write(arbiter, |storage| {
            let state = &mut *started_state(arbiter, monitors)?;
            action(storage, state, started_guest(&raw mut (*monitors).guest)?)
        })
    }
}

fn ordinal(monitor: u32) -> Result<u8, Refusal> {
    if monitor >= VIDARB_MAX_ADAPTERS as u32 {
        return refuse(VIDARB_ERR_ADAPTER_OUT_OF_RANGE);
    }
    Ok(monitor as u8)
}

/// Starts a PC with the focus and no claims. Call it straight after vidarb_init. Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_init(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
) -> vidarb_status {
    // SAFETY: the crate's contract; the monitors are aligned and apart from the arbiter. Zeroes
    // are a valid arbiter for a snapshot to replace.
    unsafe {
        write(arbiter, |storage| {
            check_array(arbiter, monitors, 1)?;
            let Some(guest) = Monitors::guest() else { return refuse(VIDARB_ERR_ARGUMENT) };
            let object = Monitors::create_object(storage)?;
            monitors.write_bytes(0, 1);
            place_guest(&raw mut (*monitors).guest, guest);
            let state = (&raw mut (*monitors).state).cast::<State>();
            // A constant is copied into place, where a value would be built on the stack.
            (&raw mut (*state).monitors)
                .write(const { Monitors::new(vidarb::Object::from_raw(0)) });
            (*state).monitors.object = object;
            (*state).magic = MAGIC;
            Ok(VIDARB_OK)
        })
    }
}

/// With 1, the claimant called `name` wants a monitor. With 0, it lets go. Repeats change nothing.
///
/// A name has 1 to 15 bytes, and needs no declaring. Past VIDARB_MAX_CLAIMS it is VIDARB_ERR_FULL.
/// Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_claim(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    monitor: u32,
    name: *const c_char,
    on: u32,
) -> vidarb_status {
    let (0 | 1) = on else { return VIDARB_ERR_ARGUMENT };
    // The name may be one that vidarb_monitors_showing gave, so it is read before that is borrowed.
    let claim = check_storage(name).and_then(|()| {
        // SAFETY: it is a C string, and `Claim::new` stops at its NUL.
        let bytes = (0..).map(|index| unsafe { name.cast::<u8>().add(index).read() });
        Claim::new(ordinal(monitor)?, bytes).map_or_else(|| refuse(VIDARB_ERR_ARGUMENT), Ok)
    });
    // SAFETY: the crate's contract.
    unsafe {
        with_monitors(arbiter, monitors, |storage, state, guest| {
            state.monitors.claim(storage, guest, claim?, on == 1)?;
            Ok(VIDARB_OK)
        })
    }
}

/// The emulator's window gained (1) or lost (0) the focus. Repeats do no harm. Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_focus(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    focused: u32,
) -> vidarb_status {
    let (0 | 1) = focused else { return VIDARB_ERR_ARGUMENT };
    // SAFETY: the crate's contract.
    unsafe {
        with_monitors(arbiter, monitors, |storage, state, guest| {
            state.monitors.focus(storage, guest, focused == 1);
            Ok(VIDARB_OK)
        })
    }
}

/// The PC was reset: destroys all that the guest has, and withdraws every claim. Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_reboot(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        with_monitors(arbiter, monitors, |storage, state, guest| {
            state.monitors.reboot(storage, guest);
            Ok(VIDARB_OK)
        })
    }
}

/// The claimant that a monitor shows, or null for its card, in constant time.
///
/// The name lies inside `monitors`, and is good until that monitor next changes. Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_showing(
    arbiter: *const vidarb_arbiter,
    monitors: *const vidarb_monitors,
    monitor: u32,
    name: *mut *const c_char,
) -> vidarb_status {
    // SAFETY: the crate's contract, and the output is checked.
    unsafe {
        read(arbiter, |_| {
            let state = &*started_state(arbiter, monitors.cast_mut())?;
            check_array(monitors, name, 1)?;
            let shown = state.monitors.showing(ordinal(monitor)?.into());
            name.write(shown.map_or(core::ptr::null(), |shown| shown.as_ptr().cast()));
            Ok(VIDARB_OK)
        })
    }
}

/// Gives the next monitor that now shows another claimant or its own card, or returns
/// VIDARB_EMPTY. Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_poll(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    monitor: *mut u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        with_monitors(arbiter, monitors, |_, state, _| {
            let output = Output::new(monitor)?;
            Ok(state.monitors.poll().map_or(VIDARB_EMPTY, |monitor| output.put(monitor)))
        })
    }
}

/// Writes the claims, the guest and the arbiter to `buffer`, of `size` bytes, and gives the `length`.
/// Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_save(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    buffer: *mut c_void,
    size: usize,
    length: *mut usize,
) -> vidarb_status {
    let (buffer, size) = (buffer.cast::<u8>(), size.min(VIDARB_MONITORS_STATE_SIZE));
    // SAFETY: the crate's contract, and the array is checked.
    unsafe {
        with_monitors(arbiter, monitors, |storage, state, guest| {
            check_array(arbiter, buffer, size)?;
            check_array(monitors, buffer, size)?;
            let length = Output::new(length)?;
            let needed = Monitors::STATE_OVERHEAD + storage.arbiter.snapshot_len();
            let buffer = output_bytes(buffer, size, needed)?;
            Ok(length.put(state.monitors.save(&storage.arbiter, guest, buffer)?))
        })
    }
}

/// Loads what vidarb_monitors_save wrote, with a VIDARB_CLAIMS_ value.
///
/// The focus and the monitors that are plugged in stay as they are now. vidarb_monitors_poll then
/// gives every monitor, because your own record of what they show may have been restored too.
/// Since 1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_monitors_restore(
    arbiter: *mut vidarb_arbiter,
    monitors: *mut vidarb_monitors,
    snapshot: *const c_void,
    length: usize,
    claims: u32,
) -> vidarb_status {
    let rule = match claims {
        VIDARB_CLAIMS_RESTORE => SavedClaims::Restore,
        VIDARB_CLAIMS_KEEP_IF_LIVE => SavedClaims::KeepIfLive,
        _ => return VIDARB_ERR_ARGUMENT,
    };
    let snapshot = snapshot.cast::<u8>();
    // SAFETY: the crate's contract, and the array is checked.
    unsafe {
        with_monitors(arbiter, monitors, |storage, state, guest| {
            check_array(arbiter, snapshot, length)?;
            check_array(monitors, snapshot, length)?;
            let snapshot = slice::from_raw_parts(snapshot, length);
            let present = storage.arbiter.present_adapters();
            state.monitors.load(&mut state.spare, guest, present, snapshot, rule)?;
            core::mem::swap(&mut storage.arbiter, &mut state.spare);
            storage.replaced();
            Ok(VIDARB_OK)
        })
    }
}
