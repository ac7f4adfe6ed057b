//! What the system does: suspension, mode changes, hotplug and groups of heads (S1 to S4, M1).

use crate::bits::Set;
use crate::{Arbiter, Error, Word, log};

/// # What the system does
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Declares a multihead group: `master`, and the adapters whose bits are set in `heads` (M1).
    ///
    /// `heads` may include the master, and adapters not yet plugged in. A group is for good.
    /// Declare groups before anything else, as a scenario must, or a trace will not replay.
    ///
    /// # Errors
    ///
    /// - [`Error::AdapterOutOfRange`] if a head's ordinal is `A` or more.
    /// - [`Error::BadGroup`] if there is only one head, or one is in a group or has a device.
    pub fn group_heads(&mut self, master: u32, heads: u32) -> Result<(), Error> {
        let master = Self::ordinal(master).or_else(log::refuse)?;
        let group = heads | u32::only(master);
        if group.unbounded_shr(A as u32).any() {
            return log::refuse(Error::AdapterOutOfRange);
        }
        let in_use = |head: usize| self.other_heads[head].any() || self.on_adapter[head].any();
        if group == u32::only(master) || group.members().any(in_use) {
            return log::refuse(Error::BadGroup);
        }
        self.link_heads(master, group);
        self.adapters.subordinate |= self.other_heads[master];
        Ok(())
    }

    /// Makes the heads a group, which any multihead devices on its master then cover.
    pub(crate) fn link_heads(&mut self, master: usize, group: u32) {
        let spanning = self.on_adapter[master] & self.devices.multihead;
        for head in group.members() {
            self.other_heads[head] = group & !u32::only(head);
            self.on_adapter[head] |= spanning;
        }
    }

    /// The lock screen or sleep has begun.
    ///
    /// No adapter is occupied until [`resume`](Self::resume). It does not nest (S1).
    pub fn suspend(&mut self) {
        if !self.suspended {
            self.suspended = true;
            self.devices.cause_changed |= self.devices.live;
            self.end_exclusive_mode();
            self.settle();
        }
    }

    /// The suspension is over (S1).
    pub fn resume(&mut self) {
        if self.suspended {
            self.suspended = false;
            self.devices.cause_changed |= self.devices.live;
            self.resume_devices(self.waiting());
            self.settle();
        }
    }

    /// Something other than a create or reset changed this adapter's display mode (S2).
    ///
    /// # Errors
    ///
    /// [`Error::AdapterOutOfRange`] if the ordinal is `A` or more.
    pub fn mode_change(&mut self, adapter: u32) -> Result<(), Error> {
        let affected = self.on_adapter[Self::ordinal(adapter).or_else(log::refuse)?];
        self.demand_reset(affected);
        // X2: an occluded device remembers the change, but its answer stays the same for now.
        let devices = &mut self.devices;
        let newly = affected & !devices.classic & !devices.mode_changed;
        devices.changed |= newly & !devices.blocked;
        devices.mode_changed |= newly;
        self.settle();
        Ok(())
    }

    /// An adapter was plugged in. Any ordinal below the capacity will do (S3).
    ///
    /// # Errors
    ///
    /// [`Error::AdapterOutOfRange`] if the ordinal is `A` or more.
    pub fn plug(&mut self, adapter: u32) -> Result<(), Error> {
        let adapter = Self::ordinal(adapter).or_else(log::refuse)?;
        self.adapters.present |= u32::only(adapter);
        // A 9Ex device stays removed for good, and a multihead one until all its heads are back.
        let mut back = self.on_adapter[adapter] & self.devices.removed & self.devices.classic;
        if (self.other_heads[adapter] & !self.adapters.present).any() {
            back &= !self.devices.multihead;
        }
        self.devices.removed &= !back;
        self.devices.changed |= back;
        self.settle();
        Ok(())
    }

    /// An adapter was unplugged. The other ordinals do not shift (S3).
    ///
    /// # Errors
    ///
    /// [`Error::AdapterOutOfRange`] if the ordinal is `A` or more.
    pub fn unplug(&mut self, adapter: u32) -> Result<(), Error> {
        let adapter = Self::ordinal(adapter).or_else(log::refuse)?;
        self.adapters.present &= !u32::only(adapter);
        let gone = self.on_adapter[adapter];
        self.devices.changed |= gone & !self.devices.removed;
        self.devices.removed |= gone;
        if let Some(occupant) = (gone & self.devices.occupying).first() {
            self.release_adapters(occupant);
        }
        self.settle();
        Ok(())
    }
}
