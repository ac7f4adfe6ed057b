//! Who wants which monitor, in the order that they asked.

use vidarb::Error;

/// How many claims can stand at once, over all the monitors.
pub const MAX_CLAIMS: usize = 32;
/// The bytes in a name, its final NUL included.
pub const NAME_SIZE: usize = 16;

/// A name, padded with NULs.
pub(crate) type Name = [u8; NAME_SIZE];

/// A claimant and the monitor that it wants. The monitor takes the place of the name's last NUL.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Claim(pub(crate) [u8; NAME_SIZE]);

impl Claim {
    const NONE: Self = Self([0; NAME_SIZE]);

    /// Gives `None` unless the name has 1 to 15 bytes. It ends at a NUL, and is read no further.
    pub fn new(monitor: u8, name: impl IntoIterator<Item = u8>) -> Option<Self> {
        let mut claim = Self::NONE;
        for (place, byte) in claim.0.iter_mut().zip(name.into_iter().take_while(|&byte| byte != 0))
        {
            *place = byte;
        }
        let too_long = core::mem::replace(&mut claim.0[NAME_SIZE - 1], monitor) != 0;
        (claim.0[0] != 0 && !too_long).then_some(claim)
    }

    pub(crate) fn monitor(self) -> u32 {
        self.0[NAME_SIZE - 1].into()
    }

    fn name(mut self) -> Name {
        self.0[NAME_SIZE - 1] = 0;
        self.0
    }
}

/// Comparing the arrays would call `bcmp`, which not every C library has.
impl PartialEq for Claim {
    fn eq(&self, other: &Self) -> bool {
        u128::from_ne_bytes(self.0) == u128::from_ne_bytes(other.0)
    }
}

/// The claims that stand, oldest first, and then `Claim::NONE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claims([Claim; MAX_CLAIMS]);

impl Claims {
    pub(crate) const NONE: Self = Self([Claim::NONE; MAX_CLAIMS]);

    pub(crate) fn iter(&self) -> impl Iterator<Item = Claim> {
        self.0.iter().copied().take_while(|&claim| claim != Claim::NONE)
    }

    /// One that stands already keeps its place, because hosts repeat themselves.
    pub(crate) fn add(&mut self, claim: Claim) -> Result<(), Error> {
        let place = self.0.iter_mut().find(|place| **place == claim || **place == Claim::NONE);
        *place.ok_or(Error::Full)? = claim;
        Ok(())
    }

    pub(crate) fn retain(&mut self, wanted: impl Fn(Claim) -> bool) {
        for index in 0..MAX_CLAIMS {
            let claim = core::mem::replace(&mut self.0[index], Claim::NONE);
            if claim != Claim::NONE && wanted(claim) {
                // There is room: it has just left.
                _ = self.add(claim);
            }
        }
    }

    /// The newest claimant of a monitor, or all NULs.
    pub(crate) fn newest(&self, monitor: u32) -> Name {
        self.iter().filter(|claim| claim.monitor() == monitor).last().unwrap_or(Claim::NONE).name()
    }
}

/// The monitors that these claims are on: bit *n* is monitor *n*.
pub(crate) fn monitors_of(claims: impl Iterator<Item = Claim>) -> u32 {
    claims.fold(0, |monitors, claim| monitors | 1u32.unbounded_shl(claim.monitor()))
}
