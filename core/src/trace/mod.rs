//! A bounded record of calls, which the host drains as scenario lines.

mod line;

use heapless::Deque;

use crate::{Answer, Call, Error};

pub use line::TraceLine;

/// The last calls that the host has not read yet, up to `N` of them.
///
/// Record every call from the arbiter's start, write the lines to a file, and `vidarb-replay`
/// plays it back. The arbiter knows nothing of its trace, so a host without one pays nothing.
///
/// ```
/// use vidarb::{Call, DefaultArbiter, Trace};
///
/// let mut arbiter = DefaultArbiter::new();
/// let mut trace = Trace::<16>::new();
/// let call = Call::Plug(1);
/// trace.record(call, arbiter.apply(call));
/// assert_eq!(trace.next_line().unwrap().as_str(), "plug 1 => OK");
/// ```
#[derive(Debug, Default)]
pub struct Trace<const N: usize> {
    entries: Deque<Entry, N>,
    /// Entries dropped since the queue filled, and not yet reported by a line.
    unreported: u32,
    dropped: u32,
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    Call(Call, Result<Answer, Error>),
    Discontinuity,
}

impl<const N: usize> Trace<N> {
    /// An empty trace.
    pub const fn new() -> Self {
        Self { entries: Deque::new(), unreported: 0, dropped: 0 }
    }

    /// Records a call and what it gave.
    ///
    /// Once the trace is full it drops new calls until it has been drained, so what it kept still
    /// replays. A comment line then says how many are missing.
    pub fn record(&mut self, call: Call, result: Result<Answer, Error>) {
        self.push(Entry::Call(call, result));
    }

    /// Records that a snapshot was restored or windows were rebound, which no scenario can say.
    pub fn record_discontinuity(&mut self) {
        self.push(Entry::Discontinuity);
    }

    fn push(&mut self, entry: Entry) {
        if self.unreported != 0 || self.entries.push_back(entry).is_err() {
            self.unreported = self.unreported.saturating_add(1);
            self.dropped = self.dropped.saturating_add(1);
        }
    }

    /// Takes the oldest line.
    pub fn next_line(&mut self) -> Option<TraceLine> {
        match self.entries.pop_front() {
            Some(Entry::Call(call, result)) => Some(TraceLine::call(call, result)),
            Some(Entry::Discontinuity) => Some(TraceLine::discontinuity()),
            None if self.unreported == 0 => None,
            None => Some(TraceLine::overflow(core::mem::take(&mut self.unreported))),
        }
    }

    /// How many calls have been dropped in all because the trace was full.
    pub fn dropped(&self) -> u32 {
        self.dropped
    }
}
