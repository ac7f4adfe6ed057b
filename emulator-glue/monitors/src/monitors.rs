//! The claimants against the guest, and what the host has still to be told.

use vidarb::{Answer, Api, Call, DeviceRequest, Error, Mode, Object, Quirks, Window, Word};
use vidarb_guest_port::{Guest, Host};

use crate::claims::{Claim, Claims, NAME_SIZE, Name, monitors_of};

/// The focus window of the claimants' devices.
const WINDOW: Window = Window(1);

/// An emulated PC's monitors, which are an arbiter's adapters. Every call takes the same arbiter
/// and the same guest.
///
/// A monitor shows its newest claimant, or else its card. A guest draws through the card, so it
/// never changes what is shown. To the rules the claimants are one object, full-screen on every
/// claimed monitor, and the guest is kept out while that lasts or the emulator lacks the focus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monitors {
    /// The claimants' object.
    pub object: Object,
    pub(crate) focused: bool,
    /// The monitors that `poll` has yet to give.
    pub(crate) changed: u32,
    pub(crate) claims: Claims,
    /// The monitors that the claimants' devices were made for. One may not hold its monitor.
    pub(crate) made_for: u32,
    shown: [Name; 32],
}

impl Monitors {
    /// No claims, and the focus. `object` comes from [`create_object`](Self::create_object).
    pub const fn new(object: Object) -> Self {
        Self {
            object,
            focused: true,
            changed: 0,
            claims: Claims::NONE,
            made_for: 0,
            shown: [[0; NAME_SIZE]; 32],
        }
    }

    /// The guest of a PC: its windows and quotas are part of the save state's format.
    pub fn guest() -> Option<Guest> {
        Guest::new(Window(0x100), 4, 8)
    }

    /// Makes the claimants' object.
    pub fn create_object<const A: usize, const O: usize, const D: usize, S: Word>(
        host: &mut impl Host<A, O, D, S>,
    ) -> Result<Object, Error> {
        match host.change(Call::CreateObject(Api::D3d9, Quirks::empty()))? {
            Answer::Object(object) => Ok(object),
            _ => Err(Error::BadHandle),
        }
    }

    /// Makes a claim, or withdraws it. Repeats change nothing.
    pub fn claim<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        guest: &mut Guest,
        claim: Claim,
        on: bool,
    ) -> Result<(), Error> {
        if !on {
            self.claims.retain(|other| other != claim);
        } else if has(host.arbiter().present_adapters(), claim.monitor()) {
            self.claims.add(claim)?;
        } else {
            return Err(Error::AdapterAbsent);
        }
        self.settle(host, guest);
        Ok(())
    }

    /// The emulator gained or lost the focus. A claimant is hardware, and shows regardless.
    pub fn focus<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        guest: &mut Guest,
        focused: bool,
    ) {
        self.focused = focused;
        self.settle(host, guest);
    }

    /// The PC was reset: the guest has nothing, and no claim stands.
    pub fn reboot<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        guest: &mut Guest,
    ) {
        guest.reboot(host);
        self.claims = Claims::NONE;
        self.settle(host, guest);
    }

    /// The name of the claimant that a monitor shows, padded with NULs, or `None` for its card.
    pub fn showing(&self, monitor: u32) -> Option<&[u8; NAME_SIZE]> {
        self.shown.get(monitor as usize).filter(|name| name[0] != 0)
    }

    /// Takes a monitor that the host must be told about.
    pub fn poll(&mut self) -> Option<u32> {
        let monitor = self.changed.trailing_zeros();
        self.changed &= !1u32.checked_shl(monitor)?;
        Some(monitor)
    }

    /// Brings the arbiter, the guest and what is shown into line with the claims and the focus.
    pub(crate) fn settle<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        guest: &mut Guest,
    ) {
        let claimed = monitors_of(self.claims.iter());
        let allowed = self.focused && claimed == 0;
        if !allowed {
            guest.allow(host, false);
        }
        self.hold(host, claimed);
        if allowed {
            guest.allow(host, true);
        }
        for (monitor, shown) in (0..32).zip(&mut self.shown) {
            let newest =
                if has(claimed, monitor) { self.claims.newest(monitor) } else { [0; NAME_SIZE] };
            self.changed |= u32::from(Claim(*shown) != Claim(newest)) << monitor;
            *shown = newest;
        }
    }

    /// Makes the claimants' object full-screen on these monitors and no others.
    ///
    /// A refusal, as from an arbiter too small for it, spares the guest's windowed devices and
    /// does nothing more: a relay switches whatever the rules say.
    fn hold<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        monitors: u32,
    ) {
        let arbiter = host.arbiter();
        let owns = arbiter.owner().is_some_and(|owner| owner.object == self.object);
        let holds = |monitor| owns && matches!(arbiter.holder(monitor), Ok(Some(_)));
        let as_claimed = |monitor| holds(monitor) == has(monitors, monitor);
        if core::mem::replace(&mut self.made_for, monitors) == monitors && (0..32).all(as_claimed) {
            return;
        }
        // Starting afresh needs no record of the handles. It frees the slot that it then takes.
        _ = host.change(Call::DestroyObject(self.object));
        self.object = Self::create_object(host).unwrap_or(self.object);
        for monitor in (0..32).filter(|&monitor| has(monitors, monitor)) {
            let request = DeviceRequest::new(self.object, Mode::Fullscreen);
            _ = host.change(Call::CreateDevice(request.adapter(monitor).focus(WINDOW)));
        }
    }
}

pub(crate) fn has(monitors: u32, monitor: u32) -> bool {
    monitors.unbounded_shr(monitor) & 1 == 1
}
