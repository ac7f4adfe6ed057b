//! The snapshot format as docs/snapshots.md gives it, for tests that read or forge one.

use vidarb::{Api, Arbiter, Device, Mode, Object, Quirks, Word};

use crate::model::{KINDS, ModelDevice, ModelObject};
use crate::pair::Pair;

pub const HEADER: usize = 56;
pub const OBJECT: usize = 8;
pub const DEVICE: usize = 24;

pub fn save<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
) -> Vec<u8> {
    let mut bytes = vec![0; Arbiter::<A, O, D, S>::SNAPSHOT_MAX_LEN];
    let length = arbiter.save(&mut bytes).unwrap();
    bytes.truncate(length);
    bytes
}

/// Makes the last four bytes the checksum of the rest.
pub fn mend_checksum(bytes: &mut [u8]) {
    if let Some((body, sum)) = bytes.split_last_chunk_mut() {
        *sum = murmur3::murmur3_32(&mut &*body, 0).unwrap().to_le_bytes();
    }
}

/// The records of the live objects and the live devices.
fn live_records(bytes: &[u8]) -> (impl Iterator<Item = &[u8]>, impl Iterator<Item = &[u8]>) {
    let (objects, devices) = bytes[HEADER..].split_at(usize::from(bytes[8]) * OBJECT);
    let live = |record: &&[u8]| record[4] & 1 == 1;
    (objects.chunks_exact(OBJECT).filter(live), devices.chunks_exact(DEVICE).filter(live))
}

/// Appends all that a snapshot says, but for the generations of its handles.
pub fn without_generations(bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(&bytes[10..HEADER]);
    let (objects, devices) = live_records(bytes);
    for record in objects.chain(devices) {
        out.push(record[0]);
        out.extend(&record[4..]);
    }
}

/// Restores any bytes. If they are accepted, reads them again into a model to go on with.
pub fn adopt<const A: usize, const O: usize, const D: usize, S: Word>(
    bytes: &[u8],
) -> Option<Pair<A, O, D, S>> {
    let Pair { mut real, mut model, place } = Pair::default();
    if real.restore(bytes).is_err() {
        assert!(real == Arbiter::new(), "a refused restore changed the arbiter");
        return None;
    }
    assert_eq!(save(&real), bytes, "an accepted snapshot must save to the same bytes");

    let word = |bytes: &[u8]| u32::from_le_bytes(bytes[..4].try_into().unwrap());
    model.suspended = bytes[10] == 1;
    model.present = std::array::from_fn(|adapter| word(&bytes[12..]) >> adapter & 1 == 1);
    model.foreground = Some(real.foreground()).filter(|window| window.0 != 0);
    for master in 0..32 {
        let led = |&head: &u32| head != master && u32::from(bytes[24 + head as usize]) == master;
        let group: Vec<_> = [master].into_iter().chain((0..32).filter(led)).collect();
        model.groups.extend((group.len() > 1).then_some(group));
    }
    let (objects, devices) = live_records(bytes);
    model.objects.extend(objects.map(|record| ModelObject {
        handle: Object::from_raw(word(record)),
        api: [Api::D3d9, Api::D3d9Ex, Api::D3d8][usize::from(record[5] >> 4)],
        quirks: Quirks::from_bits(record[5] & 15).unwrap(),
    }));
    for record in devices {
        let (handle, flag) = (Device::from_raw(word(record)), |bit: u8| record[4] >> bit & 1 == 1);
        let info = real.device(handle).unwrap();
        let object = *model.objects.iter().find(|it| it.handle == info.object()).unwrap();
        let classic = object.api != Api::D3d9Ex;
        model.holders.extend(flag(3).then_some(model.devices.len()));
        model.devices.push(ModelDevice {
            handle,
            object,
            adapter: record[6].into(),
            multihead: flag(1),
            focus: Some(info.focus()).filter(|window| window.0 != 0),
            fullscreen: info.mode() == Mode::Fullscreen,
            was_taken: flag(4) && classic,
            gone: flag(5) && !classic,
            troubled: flag(6),
            counts: KINDS.map(|kind| info.held(kind)),
        });
    }
    Some(Pair { real, model, place })
}
