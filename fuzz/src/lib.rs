//! What the targets share: a count of calls, where a walk starts, and arguments for C.

use std::sync::Once;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use vidarb::{Call, Word};
use vidarb_tests::pair::Pair;
use vidarb_tests::place::Place;
use vidarb_tests::walk::{Op, Walk};

static CALLS: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    safe fn atexit(function: extern "C" fn()) -> i32;
}

extern "C" fn report() {
    eprintln!("Made {} calls", CALLS.load(Relaxed));
}

/// Counts calls that the input asked for, and not those that check them. The total prints at exit.
pub fn count(calls: usize) {
    static REPORTING: Once = Once::new();
    REPORTING.call_once(|| assert_eq!(atexit(report), 0));
    CALLS.store(CALLS.load(Relaxed) + calls, Relaxed);
}

/// The input as steps, counted.
pub fn ops(data: &[u8]) -> &[Op] {
    let ops = data.as_chunks().0;
    count(ops.len());
    ops
}

/// Walks that have begun: with empty tables, with full ones, and in some places among bystanders.
pub struct Starts<const A: usize, const O: usize, const D: usize, S: Word> {
    empty: Walk<A, O, D, S>,
    full: Walk<A, O, D, S>,
    placed: Vec<Walk<A, O, D, S>>,
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Starts<A, O, D, S> {
    pub fn new(places: &[Place]) -> Self {
        let (mut empty, mut full) = (Walk::new(Pair::default()), Walk::new(Pair::default()));
        empty.call(Call::Restart(3)).unwrap();
        full.call(Call::Restart(A as u32)).and_then(|()| full.fill()).unwrap();
        let both = |&place| [false, true].map(|grouped| Walk::placed(place, grouped));
        Self { empty, full, placed: places.iter().flat_map(both).collect() }
    }

    /// The first step chooses the start, and the rest go on from it.
    pub fn walk(&self, data: &[u8]) {
        let Some((&[choice, ..], rest)) = data.split_first_chunk::<4>() else { return };
        let start = match usize::from(choice) {
            0xC0.. => &self.full,
            choice @ 0x20.. if !self.placed.is_empty() => &self.placed[choice % self.placed.len()],
            _ => &self.empty,
        };
        start.clone().run(ops(rest)).unwrap();
    }
}

/// The input as arguments for C functions. Past its end they are zero.
pub struct Input<'a>(pub &'a [u8]);

impl Input<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// Any number, but usually a small one or a likely handle.
    pub fn number(&mut self) -> u32 {
        match self.byte() {
            byte @ ..128 => u32::from(byte % 4),
            byte @ ..=254 => 0x100 + [0x40, 0x80][usize::from(byte / 4 % 2)] + u32::from(byte % 4),
            _ => u32::from_le_bytes([(); 4].map(|()| self.byte())),
        }
    }

    /// A size or an offset, up to a little more than a snapshot's.
    pub fn size(&mut self) -> usize {
        usize::from(u16::from_le_bytes([self.byte(), self.byte()])) % 2048
    }
}

/// The pointer itself for most values of `how`, and otherwise a null or misaligned one.
pub fn spoilt<T>(pointer: *mut T, how: u8) -> *mut T {
    match how {
        255 => std::ptr::null_mut(),
        248.. => pointer.wrapping_byte_add(usize::from(how) - 247),
        _ => pointer,
    }
}
