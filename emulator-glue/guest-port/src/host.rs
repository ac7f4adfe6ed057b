//! How a guest's calls reach the arbiter.

use vidarb::{Answer, Arbiter, Call, Error, Word};

/// The arbiter, or a wrapper around it that keeps a trace.
pub trait Host<const A: usize, const O: usize, const D: usize, S: Word> {
    /// For questions.
    fn arbiter(&self) -> &Arbiter<A, O, D, S>;

    /// For every call that can change something.
    fn change(&mut self, call: Call) -> Result<Answer, Error>;
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Host<A, O, D, S>
    for Arbiter<A, O, D, S>
{
    fn arbiter(&self) -> &Self {
        self
    }

    fn change(&mut self, call: Call) -> Result<Answer, Error> {
        self.apply(call)
    }
}
