//! Checks on the pointers that come from C.

use core::ffi::c_char;
use core::ptr::NonNull;

use crate::status::Refusal;
use crate::{
    VIDARB_ERR_ARGUMENT, VIDARB_ERR_BUFFER_TOO_SMALL, VIDARB_ERR_MISALIGNED, VIDARB_ERR_NULL,
    VIDARB_OK, vidarb_status,
};

#[cold]
#[inline]
fn unlikely() {}

#[inline(always)]
pub(crate) fn refuse<T>(status: vidarb_status) -> Result<T, Refusal> {
    unlikely();
    Err(Refusal(status))
}

#[inline]
pub(crate) fn check_storage<T>(pointer: *const T) -> Result<(), Refusal> {
    if pointer.is_null() {
        return refuse(VIDARB_ERR_NULL);
    }
    if !pointer.is_aligned() {
        return refuse(VIDARB_ERR_MISALIGNED);
    }
    Ok(())
}

/// Where a result will go. It is checked before anything changes, and written last.
pub(crate) struct Output<T>(NonNull<T>);

impl<T> Output<T> {
    /// `pointer` is null or can be written.
    #[inline]
    pub(crate) unsafe fn new(pointer: *mut T) -> Result<Self, Refusal> {
        NonNull::new(pointer).map_or_else(|| refuse(VIDARB_ERR_NULL), |pointer| Ok(Self(pointer)))
    }

    /// For a struct that starts with its size, which the caller has filled in.
    pub(crate) unsafe fn sized(pointer: *mut T) -> Result<Self, Refusal> {
        // SAFETY: passed on from the caller.
        let output = unsafe { Self::new(pointer)? };
        // SAFETY: every version of the struct has the size field.
        if unsafe { pointer.cast::<u32>().read_unaligned() } < size_of::<T>() as u32 {
            return refuse(VIDARB_ERR_ARGUMENT);
        }
        Ok(output)
    }

    #[inline]
    pub(crate) fn put(self, value: T) -> vidarb_status {
        // SAFETY: promised to `new`; the outputs are C types of whole words, with no padding.
        unsafe { copy_words((&raw const value).cast(), self.0.cast(), size_of::<T>() / 4) };
        VIDARB_OK
    }
}

/// The output may be a member of a packed struct. Where that takes byte stores, they are shared.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
unsafe fn copy_words(from: *const u32, to: NonNull<u32>, count: usize) {
    for word in 0..count {
        // SAFETY: passed on from the caller.
        unsafe { to.add(word).write_unaligned(from.add(word).read()) };
    }
}

/// Checks that an array is there, has a length that a slice can have, and is apart from `storage`.
pub(crate) fn check_array<S, T>(
    storage: *const S,
    start: *const T,
    count: usize,
) -> Result<(), Refusal> {
    check_storage(start)?;
    let bytes = count.saturating_mul(size_of::<T>());
    let (start, storage) = (start.addr(), storage.addr());
    let overlaps =
        storage.wrapping_sub(start) < bytes || start.wrapping_sub(storage) < size_of::<S>();
    if bytes > isize::MAX as usize || overlaps {
        return refuse(VIDARB_ERR_ARGUMENT);
    }
    Ok(())
}

/// A caller's array, which is null or has `count` items that do not change while the result is used.
pub(crate) unsafe fn input_array<'a, S, T>(
    storage: *const S,
    start: *const T,
    count: usize,
) -> Result<&'a [T], Refusal> {
    check_array(storage, start, count)?;
    // SAFETY: passed on from the caller, and checked.
    Ok(unsafe { core::slice::from_raw_parts(start, count) })
}

/// The first `needed` of a buffer's `size` bytes, zeroed: a slice may not cover uninitialised ones.
///
/// The buffer has passed `check_array`, and is nobody else's for as long as the result is used.
pub(crate) unsafe fn output_bytes<'a>(
    buffer: *mut u8,
    size: usize,
    needed: usize,
) -> Result<&'a mut [u8], Refusal> {
    if size < needed {
        return refuse(VIDARB_ERR_BUFFER_TOO_SMALL);
    }
    // SAFETY: passed on from the caller.
    unsafe {
        buffer.write_bytes(0, needed);
        Ok(core::slice::from_raw_parts_mut(buffer, needed))
    }
}

/// Room for a C string.
pub(crate) struct Text(*mut u8);

impl Text {
    /// `buffer` is null or has `size` bytes, and no more than `needed` will be used, NUL included.
    pub(crate) unsafe fn new(
        buffer: *mut c_char,
        size: usize,
        needed: usize,
    ) -> Result<Self, Refusal> {
        check_storage(buffer)?;
        if size < needed {
            return refuse(VIDARB_ERR_BUFFER_TOO_SMALL);
        }
        Ok(Self(buffer.cast()))
    }

    /// Appends, and leaves the string terminated.
    pub(crate) fn push(&mut self, text: &str) {
        for byte in text.bytes() {
            // SAFETY: promised to `new`.
            unsafe {
                self.0.write(byte);
                self.0 = self.0.add(1);
                self.0.write(0);
            }
        }
    }
}
