//! The host's side of a guest's register window.

use core::ffi::c_void;
use core::slice;

use vidarb::{Error, Window};
use vidarb_guest_port::Guest;

use crate::access::{Storage, write};
use crate::pointers::{Output, check_array, refuse};
use crate::status::{Outcome, Refusal};
use crate::{
    VIDARB_ERR_ARGUMENT, VIDARB_ERR_UNINITIALIZED, VIDARB_OK, vidarb_arbiter, vidarb_status,
    vidarb_window,
};

/// The length of a guest's snapshot.
pub const VIDARB_GUEST_SNAPSHOT_SIZE: usize = 192;
const _: () = assert!(VIDARB_GUEST_SNAPSHOT_SIZE == Guest::SNAPSHOT_LEN);

/// One untrusted guest's registers, for port I/O or MMIO. Always use it with the same arbiter.
///
/// The guest's driver includes vidarb_registers.h. It reaches only its own objects, devices and
/// windows, cannot send system events, and cannot take the foreground from a full-screen device.
#[repr(C, align(8))]
pub struct vidarb_guest {
    /// Private.
    pub state: [u64; 40],
}

/// What a `vidarb_guest` really contains.
#[repr(C)]
struct Port {
    magic: u32,
    guest: Guest,
}

const MAGIC: u32 = u32::from_le_bytes(*b"port");
const _: () = assert!(size_of::<Port>() <= size_of::<vidarb_guest>());

/// `storage` is aligned, can be written, and is nobody else's for as long as the result is used.
pub(crate) unsafe fn started_guest<'a>(
    storage: *mut vidarb_guest,
) -> Result<&'a mut Guest, Refusal> {
    // SAFETY: passed on from the caller. The magic shows that the rest is a guest.
    unsafe {
        if storage.cast::<u32>().read() != MAGIC {
            return refuse(VIDARB_ERR_UNINITIALIZED);
        }
        Ok(&mut (*storage.cast::<Port>()).guest)
    }
}

/// `storage` is aligned, and can be written.
pub(crate) unsafe fn place_guest(storage: *mut vidarb_guest, guest: Guest) {
    // SAFETY: passed on from the caller.
    unsafe { storage.cast::<Port>().write(Port { magic: MAGIC, guest }) }
}

unsafe fn with_guest(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    action: impl FnOnce(&mut Storage, &mut Guest) -> Outcome,
) -> vidarb_status {
    // SAFETY: the crate's contract; the guest is aligned, initialised and apart from the arbiter.
    unsafe {
        write(arbiter, |storage| {
            check_array(arbiter, guest, 1)?;
            action(storage, started_guest(guest)?)
        })
    }
}

/// Starts a guest that may have up to `objects` (at most 8) and `devices` (at most 16) at once.
///
/// Its windows 1 to 255 are the arbiter's `windows` + 1 to `windows` + 255, which nobody else may
/// use. Choose quotas that leave you the slots you need. To start again, use vidarb_guest_reboot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_init(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    windows: vidarb_window,
    objects: u32,
    devices: u32,
) -> vidarb_status {
    let quota = |count| u8::try_from(count).unwrap_or(u8::MAX);
    // SAFETY: the crate's contract; the guest is aligned and apart from the arbiter.
    unsafe {
        write(arbiter, |_| {
            check_array(arbiter, guest, 1)?;
            let Some(new) = Guest::new(Window(windows), quota(objects), quota(devices)) else {
                return refuse(VIDARB_ERR_ARGUMENT);
            };
            place_guest(guest, new);
            Ok(VIDARB_OK)
        })
    }
}

/// The guest reads `width` bytes (1, 2 or 4) at `offset`. Those past the last register are 0xFF.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_read(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    offset: u32,
    width: u32,
    value: *mut u32,
) -> vidarb_status {
    let (1 | 2 | 4) = width else { return VIDARB_ERR_ARGUMENT };
    // SAFETY: the crate's contract.
    unsafe {
        with_guest(arbiter, guest, |_, guest| {
            let mut bytes = [0; 4];
            guest.read(offset, bytes.get_mut(..width as usize).unwrap_or_default());
            Ok(Output::new(value)?.put(u32::from_le_bytes(bytes)))
        })
    }
}

/// The guest writes `width` bytes (1, 2 or 4) at `offset`. Whatever it writes, this is VIDARB_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_write(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    offset: u32,
    width: u32,
    value: u32,
) -> vidarb_status {
    let (1 | 2 | 4) = width else { return VIDARB_ERR_ARGUMENT };
    // SAFETY: the crate's contract.
    unsafe {
        with_guest(arbiter, guest, |storage, guest| {
            guest.write(
                storage,
                offset,
                value.to_le_bytes().get(..width as usize).unwrap_or_default(),
            );
            Ok(VIDARB_OK)
        })
    }
}

/// The level of the guest's interrupt line, 1 or 0. Ask after anything that may have changed the
/// arbiter, a guest's write included. It leaves vidarb_poll's changes to you.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_irq(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    level: *mut u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        with_guest(arbiter, guest, |it, guest| {
            Ok(Output::new(level)?.put(guest.irq(&it.arbiter).into()))
        })
    }
}

/// With 0, takes the screen from the guest and keeps it out. With 1, lets it back, as at the start.
///
/// While kept out, its windows stay in the background and it is refused full-screen. Once allowed,
/// the window it had in front returns, unless someone else is full-screen. Repeats do no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_allow(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    allowed: u32,
) -> vidarb_status {
    let (0 | 1) = allowed else { return VIDARB_ERR_ARGUMENT };
    // SAFETY: the crate's contract.
    unsafe {
        with_guest(arbiter, guest, |storage, guest| {
            guest.allow(storage, allowed == 1);
            Ok(VIDARB_OK)
        })
    }
}

/// Destroys all that the guest has, and clears its registers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_reboot(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe {
        with_guest(arbiter, guest, |storage, guest| {
            guest.reboot(storage);
            Ok(VIDARB_OK)
        })
    }
}

/// Writes the guest's state, half-written commands included. Save the arbiter at the same moment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_save(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    buffer: *mut c_void,
    size: usize,
    length: *mut usize,
) -> vidarb_status {
    let buffer = buffer.cast::<[u8; VIDARB_GUEST_SNAPSHOT_SIZE]>();
    // SAFETY: the crate's contract, and the buffer is checked.
    unsafe {
        with_guest(arbiter, guest, |_, port| {
            let length = Output::new(length)?;
            check_array(arbiter, buffer, 1)?;
            check_array(guest, buffer, 1)?;
            if size < VIDARB_GUEST_SNAPSHOT_SIZE {
                return Err(Error::BufferTooSmall.into());
            }
            buffer.write(port.save());
            Ok(length.put(VIDARB_GUEST_SNAPSHOT_SIZE))
        })
    }
}

/// Restores an initialised guest, after vidarb_restore of the snapshot that was saved with it.
///
/// The windows, the quotas and whether the guest is allowed in front stay as they are now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_guest_restore(
    arbiter: *mut vidarb_arbiter,
    guest: *mut vidarb_guest,
    snapshot: *const c_void,
    length: usize,
) -> vidarb_status {
    let snapshot = snapshot.cast::<u8>();
    // SAFETY: the crate's contract, and the array is checked.
    unsafe {
        with_guest(arbiter, guest, |storage, port| {
            check_array(arbiter, snapshot, length)?;
            check_array(guest, snapshot, length)?;
            port.restore(storage, slice::from_raw_parts(snapshot, length))?;
            Ok(VIDARB_OK)
        })
    }
}
