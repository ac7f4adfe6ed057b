//! An arbiter behind a critical section.

use core::cell::RefCell;

use critical_section::Mutex;

use crate::{Arbiter, CheckedSnapshot, Error, Word, log};

/// An arbiter that can sit in a `static`, for interrupt handlers and threads alike.
///
/// It needs no atomics: only the program's `critical-section` implementation.
///
/// ```
/// use vidarb::{Error, Shared};
///
/// static SCREENS: Shared<4, 4, 8, u8> = Shared::new();
///
/// SCREENS.with(|arbiter| arbiter.plug(1))?;
/// assert_eq!(SCREENS.with(|arbiter| Ok(arbiter.present_adapters())), Ok(0b11));
///
/// // Entering again from inside is refused.
/// assert_eq!(SCREENS.with(|_| SCREENS.with(|_| Ok(()))), Err(Error::Busy));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct Shared<const A: usize = 32, const O: usize = 32, const D: usize = 64, S: Word = u64>(
    Mutex<RefCell<Arbiter<A, O, D, S>>>,
);

impl<const A: usize, const O: usize, const D: usize, S: Word> Shared<A, O, D, S> {
    /// Wraps [`Arbiter::new`].
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(Arbiter::new())))
    }

    /// Runs `action` inside a critical section.
    ///
    /// Interrupts stay masked until it returns, so do the real mode set outside.
    ///
    /// # Errors
    ///
    /// Those of `action`, or [`Error::Busy`] if another action is running already.
    pub fn with<T>(
        &self,
        action: impl FnOnce(&mut Arbiter<A, O, D, S>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        critical_section::with(|section| match self.0.borrow(section).try_borrow_mut() {
            Ok(mut arbiter) => action(&mut arbiter),
            Err(_) => log::refuse(Error::Busy),
        })
    }

    /// [`Arbiter::restore`], with the bytes checked before the critical section begins.
    ///
    /// ```
    /// # use vidarb::*;
    /// let (screens, mut bytes) = (Shared::<4, 4, 8, u8>::new(), [0; 284]);
    /// let len = screens.with(|arbiter| arbiter.plug(1).and(arbiter.save(&mut bytes)))?;
    /// screens.with(|arbiter| arbiter.unplug(1))?;
    /// screens.restore(&bytes[..len])?;
    /// assert_eq!(screens.with(|arbiter| Ok(arbiter.present_adapters())), Ok(0b11));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Arbiter::restore`], or [`Error::Busy`] from inside [`with`](Self::with).
    pub fn restore(&self, bytes: &[u8]) -> Result<(), Error> {
        let checked = CheckedSnapshot::new(bytes);
        self.with(|arbiter| arbiter.restore_checked(&checked))
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Default for Shared<A, O, D, S> {
    fn default() -> Self {
        Self::new()
    }
}
