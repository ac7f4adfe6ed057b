//! Checking untrusted bytes: the frame, the capacities, and every invariant of the rules.
//!
//! It reads the bytes alone, so a refusal touches no arbiter, and none is needed as scratch.

use super::invariants::Facts;
use super::{
    ADAPTERS, DEVICE_WORDS, DeviceRecord, Flags, HEADER_WORDS, MAGIC, OBJECT_WORDS, RawWord,
    VERSION, checksum, number, window, words,
};
use crate::bits::{Set, Table};
use crate::handle::{DEVICE_KIND, OBJECT_KIND, has_generation_zero, has_kind, slot_of};
use crate::kept::Kept;
use crate::profile::Profile;
use crate::{Error, ObjectInfo, Window, Word};

/// A snapshot's parts, for an arbiter of `A` adapters.
pub(super) struct Snapshot<'a, const A: usize> {
    pub(super) suspended: bool,
    pub(super) present: u32,
    pub(super) subordinate: u32,
    pub(super) foreground: Window,
    /// The heads of each master's group, itself included.
    pub(super) groups: Table<u32, A>,
    pub(super) objects: &'a [[RawWord; OBJECT_WORDS]],
    pub(super) devices: &'a [[RawWord; DEVICE_WORDS]],
}

/// Devices that are, or may come, on screen together: one object's, on different adapters (E3).
#[derive(Default)]
struct Team {
    object: u8,
    adapters: u32,
}

impl Team {
    #[inline]
    fn admit(&mut self, object: u8, adapters: u32) -> Result<(), Error> {
        require(self.adapters == 0 || self.object == object && self.adapters & adapters == 0)?;
        self.object = object;
        self.adapters |= adapters;
        Ok(())
    }
}

#[inline]
fn require(is_so: bool) -> Result<(), Error> {
    if is_so { Ok(()) } else { Err(Error::SnapshotCorrupt) }
}

#[inline]
fn fits(is_so: bool) -> Result<(), Error> {
    if is_so { Ok(()) } else { Err(Error::SnapshotTooLarge) }
}

impl<'a, const A: usize> Snapshot<'a, A> {
    #[inline]
    pub(super) fn empty() -> Self {
        Self {
            suspended: false,
            present: 0,
            subordinate: 0,
            foreground: Window::NONE,
            groups: Table([0; A]),
            objects: &[],
            devices: &[],
        }
    }

    /// Checks the frame and the header, and fills in an empty `self`.
    #[inline]
    pub(super) fn open(&mut self, bytes: &'a [u8]) -> Result<(), Error> {
        let (all, odd_bytes) = bytes.as_chunks();
        require(all.first().is_none_or(|magic| number(magic) == MAGIC))?;
        let version = number(all.get(1).ok_or(Error::SnapshotTruncated)?);
        if version > VERSION {
            return Err(Error::SnapshotTooNew);
        }
        let (header, rest) =
            all.split_first_chunk::<HEADER_WORDS>().ok_or(Error::SnapshotTruncated)?;
        let [objects, devices, suspended, reserved] = header[2];
        let (objects, devices) = (usize::from(objects), usize::from(devices));
        require(version == VERSION && objects <= 64 && devices <= 64)?;
        if all.len() < words(objects, devices) {
            return Err(Error::SnapshotTruncated);
        }
        require(all.len() == words(objects, devices) && odd_bytes.is_empty())?;
        require(all.split_last().is_some_and(|(sum, body)| number(sum) == checksum(body)))?;
        require(suspended <= 1 && reserved == 0)?;

        self.suspended = suspended == 1;
        self.present = number(&header[3]);
        self.foreground = window(&header[4], &header[5]);
        let (object_words, rest) =
            rest.split_at_checked(objects * OBJECT_WORDS).ok_or(Error::SnapshotTruncated)?;
        self.objects = object_words.as_chunks().0;
        self.devices =
            rest.get(..devices * DEVICE_WORDS).ok_or(Error::SnapshotTruncated)?.as_chunks().0;

        fits(self.present.unbounded_shr(A as u32) == 0)?;
        let masters = header[6..].as_flattened();
        for (adapter, &master) in (0..ADAPTERS).zip(masters) {
            require(masters.get(usize::from(master)) == Some(&master))?;
            let master = usize::from(master);
            if master != adapter {
                fits(adapter < A && master < A)?;
                self.subordinate |= u32::only(adapter);
                self.groups[master] |= u32::only(adapter) | u32::only(master);
            }
        }
        Ok(())
    }

    /// Checks the records, for an arbiter with room for this many objects and devices.
    pub(super) fn check<S: Word>(&self, objects: usize, devices: usize) -> Result<(), Error> {
        fits(self.objects.len() <= objects && self.devices.len() <= devices)?;
        for (slot, record) in self.objects.iter().enumerate() {
            let (handle, [live, info, zero, also_zero]) = (number(&record[0]), record[1]);
            require(slot_of(handle) == slot && zero == 0 && also_zero == 0)?;
            check_handle(handle, OBJECT_KIND, live == 1, self.objects.len())?;
            let ObjectInfo { api, quirks } = Profile::from_bits_retain(info).info();
            require(live == 1 || live == 0 && info == 0)?;
            require(Profile::new(api, quirks).bits() == info)?;
        }

        let occupants = self.check_slots::<S>()?;
        let (mut window, mut resumers) = (Window::NONE, Team::default());
        for record in self.devices {
            let device = DeviceRecord::read(record);
            if device.focus != window {
                (window, resumers) = (device.focus, Team::default());
            }
            if device.is(Flags::LIVE) {
                self.check_device(&device, &occupants, &mut resumers)?;
            }
        }
        Ok(())
    }

    /// Each device slot comes once, in order of window and then of slot. Gives the occupants.
    fn check_slots<S: Word>(&self) -> Result<Team, Error> {
        let (mut seen, mut previous, mut occupants) =
            (S::EMPTY, (Window::NONE, 0), Team::default());
        for record in self.devices {
            let device = DeviceRecord::read(record);
            let slot = slot_of(device.handle);
            check_handle(device.handle, DEVICE_KIND, device.is(Flags::LIVE), self.devices.len())?;
            require(!seen.has(slot) && previous <= (device.focus, slot))?;
            seen |= S::only(slot);
            previous = (device.focus, slot);

            if !device.is(Flags::LIVE) {
                require(number(&record[1]) == 0)?;
                require(device.focus == Window::NONE && device.kept == Kept::NOTHING)?;
                continue;
            }
            require(Flags::all().contains(device.flags) && device.reserved == 0)?;
            require(usize::from(device.adapter) < ADAPTERS)?;
            fits(usize::from(device.adapter) < A)?;
            if device.is(Flags::OCCUPYING) {
                occupants.admit(device.object, self.adapters_of(&device))?;
            }
        }
        Ok(occupants)
    }

    /// What the rules guarantee of each live device.
    #[inline]
    fn check_device(
        &self,
        device: &DeviceRecord,
        occupants: &Team,
        resumers: &mut Team,
    ) -> Result<(), Error> {
        let Some(&[_, [1, info, ..]]) = self.objects.get(usize::from(device.object)) else {
            return Err(Error::SnapshotCorrupt);
        };
        let profile = Profile::from_bits_retain(info);
        let (ex, adapters) = (profile.intersects(Profile::EX), self.adapters_of(device));
        let stopped = device.is(Flags::REMOVED) || !ex && device.is(Flags::NEEDS_RESET);
        let resumes =
            device.is(Flags::FULLSCREEN) && profile.intersects(Profile::RESUMES) && !stopped;
        if resumes {
            resumers.admit(device.object, adapters)?;
        }

        // M1.
        if device.is(Flags::MULTIHEAD) {
            require(
                !profile.intersects(Profile::D3D8) && !self.subordinate.has(device.adapter.into()),
            )?;
        }

        let mut facts = Facts::from_bits_retain((device.flags - Flags::LIVE).bits().into());
        let mut note = |fact, is_so| facts |= if is_so { fact } else { Facts::empty() };
        note(Facts::EX, ex);
        note(Facts::RESUMES, resumes);
        note(Facts::NO_WINDOW, device.focus == Window::NONE);
        note(Facts::IN_FRONT, device.focus == self.foreground);
        note(Facts::UNPLUGGED, adapters & !self.present != 0);
        note(Facts::OCCUPIED, adapters & occupants.adapters != 0);
        note(Facts::EXCLUSIVE, occupants.adapters != 0);
        note(Facts::OTHER_OBJECT, device.object != occupants.object);
        note(Facts::SUSPENDED, self.suspended);
        require(facts.are_possible())
    }

    #[inline]
    fn adapters_of(&self, device: &DeviceRecord) -> u32 {
        let adapter = device.adapter.into();
        if device.is(Flags::MULTIHEAD) && self.groups[adapter] != 0 {
            self.groups[adapter]
        } else {
            u32::only(adapter)
        }
    }
}

/// The last slot must have been used, so that each state has just one snapshot.
#[inline]
fn check_handle(handle: u32, kind: u32, live: bool, slots: usize) -> Result<(), Error> {
    let used = live || !has_generation_zero(handle);
    require(has_kind(handle, kind) && slot_of(handle) + usize::from(!used) < slots)
}
