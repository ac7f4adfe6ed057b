//! The window table: which devices have which focus window.
//!
//! The host picks the values, so a hash table would have a worst case that depends on them. This
//! is a sorted index that is always full, with vacant entries first as the value zero: every
//! search takes the same steps, and an insertion moves at most `D` bytes.

use crate::bits::Table;
use crate::{Arbiter, Error, Rebinding, Window, Word, log};

/// In `entry_of`, a device with no focus window.
const NO_ENTRY: u8 = u8::MAX;
/// Checking rebindings takes time in their square, so their number is bounded.
const MAX_REBINDINGS: usize = 256;

/// There is an entry for each device, so the table cannot fill up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Windows<const D: usize, S> {
    devices: Table<S, D>,
    /// Every entry, in rising order of value.
    order: Table<u8, D>,
    /// Each device's entry.
    entry_of: Table<u8, D>,
    values: Table<Window, D>,
}

impl<const D: usize, S: Word> Windows<D, S> {
    pub(crate) const fn new() -> Self {
        let mut windows = Self {
            devices: Table([S::EMPTY; D]),
            order: Table([0; D]),
            entry_of: Table([0; D]),
            values: Table([Window::NONE; D]),
        };
        windows.clear();
        windows
    }

    pub(crate) const fn clear(&mut self) {
        let mut entry = 0;
        while entry < D {
            self.devices.0[entry] = S::EMPTY;
            self.order.0[entry] = entry as u8;
            self.values.0[entry] = Window::NONE;
            entry += 1;
        }
    }

    #[inline]
    fn value_at(&self, position: usize) -> Window {
        self.values[self.order[position].into()]
    }

    /// The last position whose value is at most `window`, or else the first.
    #[inline]
    fn search(&self, window: Window) -> usize {
        let (mut position, mut step) = (0, const { D.next_power_of_two() / 2 });
        while step != 0 {
            let next = position + step;
            if (const { D.is_power_of_two() } || next < D) && self.value_at(next) <= window {
                position = next;
            }
            step /= 2;
        }
        position
    }

    /// The devices whose focus window is `window`.
    #[inline]
    pub(crate) fn devices(&self, window: Window) -> S {
        let entry = self.order[self.search(window)].into();
        if self.values[entry] == window { self.devices[entry] } else { S::EMPTY }
    }

    #[inline]
    pub(crate) fn has_focus(&self, device: usize) -> bool {
        self.entry_of[device] != NO_ENTRY
    }

    pub(crate) fn focus(&self, device: usize) -> Window {
        if self.has_focus(device) { self.of_device(device).0 } else { Window::NONE }
    }

    /// The focus window of a device that has one, and all the devices that share it.
    #[inline]
    pub(crate) fn of_device(&self, device: usize) -> (Window, S) {
        let entry = self.entry_of[device].into();
        (self.values[entry], self.devices[entry])
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn attach(&mut self, device: usize, window: Window) {
        if window == Window::NONE {
            self.entry_of[device] = NO_ENTRY;
            return;
        }
        let position = self.search(window);
        let mut entry = self.order[position];
        if self.values[entry.into()] != window {
            // The first entry is vacant, because this device had none.
            entry = self.order[0];
            self.values[entry.into()] = window;
            self.shift(1, 0, position);
            self.order[position] = entry;
        }
        self.devices[entry.into()] |= S::only(device);
        self.entry_of[device] = entry;
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn detach(&mut self, device: usize) {
        if !self.has_focus(device) {
            return;
        }
        let entry = self.entry_of[device];
        self.devices[entry.into()] &= !S::only(device);
        if !self.devices[entry.into()].any() {
            let position = self.search(self.values[entry.into()]);
            self.values[entry.into()] = Window::NONE;
            self.shift(0, 1, position);
            self.order[0] = entry;
        }
    }

    /// Moves `count` places of the order, which start at `from`, up or down by one.
    #[inline(always)]
    fn shift(&mut self, from: usize, to: usize, count: usize) {
        // `memmove` takes the same few instructions for any count, but is 700 bytes of flash.
        if cfg!(target_os = "none") {
            self.shift_bytewise(from, to, count);
        } else if let Some(places) = self.order.0.get_mut(..=count) {
            places.copy_within(from..from + count, to);
        }
    }

    #[inline(always)]
    fn shift_bytewise(&mut self, from: usize, to: usize, count: usize) {
        for step in 0..count {
            let place = if to == 0 { step } else { count - 1 - step };
            self.order[to + place] = self.order[from + place];
        }
    }

    /// Fills a cleared table without searching. Windows come in falling order of value, and
    /// `entry` starts at `D`, just past the table.
    #[inline]
    pub(crate) fn load(&mut self, device: usize, window: Window, entry: &mut usize) {
        if window == Window::NONE {
            self.entry_of[device] = NO_ENTRY;
            return;
        }
        if self.values.0.get(*entry) != Some(&window) {
            *entry = entry.wrapping_sub(1);
            self.values[*entry] = window;
        }
        self.devices[*entry] |= S::only(device);
        self.entry_of[device] = *entry as u8;
    }

    /// The devices of the window that comes at `position` in rising order of value.
    pub(crate) fn devices_at(&self, position: usize) -> S {
        self.devices[self.order[position].into()]
    }

    /// Changes every value, which `rename` must keep distinct, and sorts the index again.
    fn rename(&mut self, rename: impl Fn(Window) -> Window) {
        for next in 0..D {
            let entry = self.order[next];
            let value = rename(self.values[entry.into()]);
            self.values[entry.into()] = value;
            let mut position = next;
            while position != 0 && value < self.value_at(position - 1) {
                self.order[position] = self.order[position - 1];
                position -= 1;
            }
            self.order[position] = entry;
        }
    }
}

/// A list, if it is sound in itself. Finding that out takes the longest, and needs no lock.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct CheckedRebindings<'a>(Option<&'a [Rebinding]>);

impl<'a> CheckedRebindings<'a> {
    pub fn new(list: &'a [Rebinding]) -> Self {
        let is_sound = |it: &Rebinding| {
            let alike = list.iter().filter(|other| other.from == it.from || other.to == it.to);
            it.from != Window::NONE && it.to != Window::NONE && alike.count() == 1
        };
        Self((list.len() <= MAX_REBINDINGS && list.iter().all(is_sound)).then_some(list))
    }
}

/// # Rebinding windows
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Gives windows new values, as a host needs after restoring a snapshot in another process.
    ///
    /// Up to 256 rebindings apply at once, so two windows can swap values. Windows that are not
    /// named keep theirs. No answer changes, so a list that would merge two windows is refused.
    ///
    /// # Errors
    ///
    /// [`Error::BadRebinding`] if the list names [`Window::NONE`], repeats a window on either side,
    /// would merge two, or is too long.
    pub fn rebind_windows(&mut self, rebindings: &[Rebinding]) -> Result<(), Error> {
        self.rebind_checked(CheckedRebindings::new(rebindings))
    }

    /// The part of a rebinding that needs the arbiter.
    #[doc(hidden)]
    pub fn rebind_checked(&mut self, checked: CheckedRebindings) -> Result<(), Error> {
        let known = |window| window == self.foreground || self.windows.devices(window).any();
        let merges = |list: &[Rebinding]| {
            let stays = |window| list.iter().all(|other| other.from != window);
            list.iter().any(|it| known(it.from) && known(it.to) && stays(it.to))
        };
        let Some(rebindings) = checked.0.filter(|list| !merges(list)) else {
            return log::refuse(Error::BadRebinding);
        };
        let rebound =
            |window| rebindings.iter().find(|one| one.from == window).map_or(window, |one| one.to);
        self.windows.rename(rebound);
        self.foreground = rebound(self.foreground);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Windows;

    #[test]
    fn both_ways_of_shifting_agree() {
        for (from, to, count) in (0..5).flat_map(|count| [(0, 1, count), (1, 0, count)]) {
            let (mut library, mut bytewise) = (Windows::<5, u8>::new(), Windows::new());
            library.shift(from, to, count);
            bytewise.shift_bytewise(from, to, count);
            assert_eq!(library, bytewise);
        }
    }
}
