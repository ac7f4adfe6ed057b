//! A PC's save state. `docs/snapshots.md` gives the format.

use crc::{CRC_32_ISO_HDLC, Crc};
use vidarb::{Arbiter, Error, Object, Word};
use vidarb_guest_port::Guest;

use crate::Monitors;
use crate::claims::{Claim, MAX_CLAIMS, NAME_SIZE, monitors_of};
use crate::monitors::has;

const MAGIC: [u8; 4] = *b"VARM";
const VERSION: u32 = 2;
static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

// Where each part of the header starts.
const CLAIMS: usize = 12;
const CHECKSUM: usize = CLAIMS + MAX_CLAIMS * NAME_SIZE;

// Version 1 has no header. It has an object for the VGA, and one for a card with no name.
const VERSION_1_MAGIC: [u8; 4] = *b"VARG";
const VERSION_1_VGA: Object = Object::from_raw(0x140);
const VERSION_1_CARD: Object = Object::from_raw(0x141);
const VERSION_1_CLAIM: [u8; NAME_SIZE] = *b"voodoo\0\0\0\0\0\0\0\0\0\0";

/// What a load does with the claims in the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedClaims {
    /// They all stand, because the host has restored the claimants too.
    Restore,
    /// Only those that also stand now do. A claimant that is off would never let go.
    KeepIfLive,
}

/// Built for size, `copy_from_slice` keeps its panic.
fn put(place: &mut [u8], bytes: &[u8]) {
    place.iter_mut().zip(bytes).for_each(|(place, byte)| *place = *byte);
}

impl Monitors {
    /// How much longer a save state is than the arbiter's snapshot.
    pub const STATE_OVERHEAD: usize = CHECKSUM + 4 + Guest::SNAPSHOT_LEN;

    /// Writes a save state to the start of `buffer`, and returns its length.
    pub fn save<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        arbiter: &Arbiter<A, O, D, S>,
        guest: &Guest,
        buffer: &mut [u8],
    ) -> Result<usize, Error> {
        let (start, rest) = buffer
            .split_first_chunk_mut::<{ Self::STATE_OVERHEAD }>()
            .ok_or(Error::BufferTooSmall)?;
        let length = arbiter.save(rest)?;

        start.fill(0);
        let words = [MAGIC, VERSION.to_le_bytes(), self.object.raw().to_le_bytes()];
        put(start, words.as_flattened());
        for (record, claim) in start[CLAIMS..].as_chunks_mut().0.iter_mut().zip(self.claims.iter())
        {
            *record = claim.0;
        }
        let checksum = CRC.checksum(&start[..CHECKSUM]);
        put(&mut start[CHECKSUM..], &checksum.to_le_bytes());
        put(&mut start[CHECKSUM + 4..], &guest.save());
        Ok(Self::STATE_OVERHEAD + length)
    }

    /// Loads a save state, and builds in `loaded` the arbiter that must replace the old one.
    /// A refusal changes nothing but `loaded`.
    ///
    /// The focus and the monitors that are `present` stay as they are now. `poll` then gives
    /// every monitor, because the host has restored its own idea of what they show.
    pub fn load<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        loaded: &mut Arbiter<A, O, D, S>,
        guest: &mut Guest,
        present: u32,
        state: &[u8],
        rule: SavedClaims,
    ) -> Result<(), Error> {
        let (header, rest) = Header::read(state)?;
        let (guest_snapshot, snapshot) =
            rest.split_at_checked(Guest::SNAPSHOT_LEN).ok_or(Error::SnapshotTruncated)?;
        loaded.restore(snapshot)?;
        let Header { object, records } = header.map_or_else(|| Header::migrate(loaded), Ok)?;
        loaded.object_info(object).or(Err(Error::SnapshotCorrupt))?;

        let saved = || records.iter().map(|&record| Claim(record));
        // Decided first, so that a guest that was full-screen, and may be, is not lost on the way.
        guest.restore_as(loaded, guest_snapshot, self.focused && records.is_empty())?;

        (self.object, self.made_for) = (object, monitors_of(saved()));
        if rule == SavedClaims::Restore {
            self.claims.retain(|_| false);
            saved().for_each(|claim| _ = self.claims.add(claim));
        }
        self.claims.retain(|claim| has(present, claim.monitor()) && saved().any(|it| it == claim));
        for monitor in 0..A as u32 {
            _ = if has(present, monitor) { loaded.plug(monitor) } else { loaded.unplug(monitor) };
        }
        self.settle(loaded, guest);
        self.changed |= present;
        Ok(())
    }
}

struct Header<'a> {
    object: Object,
    /// The claims that stood, oldest first.
    records: &'a [[u8; NAME_SIZE]],
}

impl<'a> Header<'a> {
    /// Gives the header, unless the state is of version 1, and the bytes after it.
    /// Out of line, its variables are off the stack for the rest of a load.
    #[inline(never)]
    fn read(state: &'a [u8]) -> Result<(Option<Self>, &'a [u8]), Error> {
        let object = match *state.as_chunks().0 {
            [VERSION_1_MAGIC, ..] => return Ok((None, state)),
            [MAGIC, version, object, ..] => match u32::from_le_bytes(version) {
                VERSION => Ok(Object::from_raw(u32::from_le_bytes(object))),
                ..VERSION => Err(Error::SnapshotCorrupt),
                _ => Err(Error::SnapshotTooNew),
            },
            [] | [MAGIC, ..] => Err(Error::SnapshotTruncated),
            _ => Err(Error::SnapshotCorrupt),
        }?;
        let (header, rest) =
            state.split_first_chunk::<CHECKSUM>().ok_or(Error::SnapshotTruncated)?;
        let (&checksum, rest) = rest.split_first_chunk().ok_or(Error::SnapshotTruncated)?;

        let records = header[CLAIMS..].as_chunks().0;
        let is_claim = |record: &&[u8; NAME_SIZE]| {
            let [name @ .., monitor] = **record;
            Claim::new(monitor, name) == Some(Claim(**record))
        };
        let count = records.iter().take_while(is_claim).count();
        let (records, padding) = records.split_at_checked(count).unwrap_or_default();
        if u32::from_le_bytes(checksum) != CRC.checksum(header)
            || padding.as_flattened().iter().any(|&byte| byte != 0)
        {
            return Err(Error::SnapshotCorrupt);
        }
        Ok((Some(Self { object, records }), rest))
    }

    /// In version 1 the card's claim is that its object owns exclusive mode.
    fn migrate<const A: usize, const O: usize, const D: usize, S: Word>(
        arbiter: &mut Arbiter<A, O, D, S>,
    ) -> Result<Self, Error> {
        arbiter.destroy_object(VERSION_1_VGA).or(Err(Error::SnapshotCorrupt))?;
        let claimed = arbiter.owner().is_some_and(|owner| owner.object == VERSION_1_CARD);
        Ok(Self { object: VERSION_1_CARD, records: if claimed { &[VERSION_1_CLAIM] } else { &[] } })
    }
}
