//! Draining the trace.

use core::ffi::c_char;

use vidarb::TraceLine;

use crate::access::{read, write};
use crate::pointers::{Output, Text, check_array};
use crate::{VIDARB_EMPTY, VIDARB_OK, vidarb_arbiter, vidarb_status};

/// The buffer size that vidarb_trace_line needs.
pub const VIDARB_TRACE_LINE_SIZE: usize = 256;
const _: () = assert!(TraceLine::MAX_LEN < VIDARB_TRACE_LINE_SIZE);

/// Takes the trace's oldest line, as a string without a newline, or returns VIDARB_EMPTY.
///
/// Every call that can change the arbiter is recorded, from vidarb_init on. Write the lines to a
/// file and vidarb-replay plays it back. The trace keeps 64 calls; once full it drops new ones
/// until it is drained, and then a comment line says how many are missing.
/// `size` must be VIDARB_TRACE_LINE_SIZE or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_trace_line(
    arbiter: *mut vidarb_arbiter,
    buffer: *mut c_char,
    size: usize,
) -> vidarb_status {
    // SAFETY: the crate's contract, and no line is longer than the size that is checked.
    unsafe {
        write(arbiter, |it| {
            let mut text = Text::new(buffer, size, VIDARB_TRACE_LINE_SIZE)?;
            check_array(arbiter, buffer, VIDARB_TRACE_LINE_SIZE)?;
            let Some(line) = it.trace.next_line() else { return Ok(VIDARB_EMPTY) };
            text.push(line.as_str());
            Ok(VIDARB_OK)
        })
    }
}

/// How many calls have been dropped since vidarb_init because the trace was full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vidarb_trace_dropped(
    arbiter: *const vidarb_arbiter,
    count: *mut u32,
) -> vidarb_status {
    // SAFETY: the crate's contract.
    unsafe { read(arbiter, |it| Ok(Output::new(count)?.put(it.trace.dropped()))) }
}
