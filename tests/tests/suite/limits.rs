//! Bad handles, full tables, saturated counters and other edges of the Rust API.

use vidarb::{
    Api, Arbiter, Call, Device, DeviceRequest, Error, Mode, Object, Quirks, Rebinding, Resource,
    Shared, State, Window,
};
use vidarb_replay::Machine;
use vidarb_tests::model::KINDS;
use vidarb_tests::snapshot;

use crate::game;

#[track_caller]
fn refused(arbiter: &mut Arbiter, call: Call, error: Error) {
    let before = arbiter.clone();
    assert_eq!(Machine::apply(arbiter, call), Err(error), "{call:?}");
    assert!(*arbiter == before, "{call:?} changed something");
}

#[test]
fn forged_stale_and_wrong_kind_handles_touch_nothing() {
    let mut arbiter = Arbiter::new();
    let (old_object, old_device) = game(&mut arbiter);
    arbiter.destroy_object(old_object).unwrap();
    let (object, device) = game(&mut arbiter);

    for (live, old, other) in [
        (device.raw(), old_device.raw(), object.raw()),
        (object.raw(), old_object.raw(), device.raw()),
    ] {
        let forged = [old, live + 1, live + 63, live + 0x100, live & 0xFF, (live & 0xFF) + 1];
        let malformed = [0, other, u32::MAX];
        let cases = forged.map(|it| (it, Error::Stale)).into_iter();
        for (raw, error) in cases.chain(malformed.map(|it| (it, Error::BadHandle))) {
            let (as_object, as_device) = (Object::from_raw(raw), Device::from_raw(raw));
            let calls: &[Call] = if live == object.raw() {
                &[
                    Call::DestroyObject(as_object),
                    Call::CreateDevice(DeviceRequest::new(as_object, Mode::Windowed)),
                ]
            } else {
                &[
                    Call::DestroyDevice(as_device),
                    Call::Reset(as_device, Mode::Windowed),
                    Call::FailedReset(as_device, Mode::Windowed),
                    Call::Hold(as_device, Resource::DefaultPool),
                    Call::Drop(as_device, Resource::DefaultPool),
                    Call::Test(as_device),
                    Call::Causes(as_device),
                    Call::VideoMemory(as_device),
                ]
            };
            calls.iter().for_each(|&call| refused(&mut arbiter, call, error));
        }
    }
}

#[test]
fn full_tables_refuse_after_every_other_check() {
    let mut arbiter = Arbiter::new();
    let objects = [(); 32].map(|()| arbiter.create_object(Api::D3d9, Quirks::empty()).unwrap());
    let request = DeviceRequest::new(objects[31], Mode::Windowed);
    (0..64).for_each(|_| _ = arbiter.create_device(request).unwrap());
    refused(&mut arbiter, Call::CreateObject(Api::D3d9, Quirks::empty()), Error::Full);
    refused(&mut arbiter, Call::CreateDevice(request), Error::Full);
    refused(&mut arbiter, Call::CreateDevice(request.adapter(1)), Error::AdapterAbsent);
    arbiter.suspend();
    refused(&mut arbiter, Call::CreateDevice(request), Error::Lost(vidarb::Causes::SUSPENDED));
}

#[test]
fn each_counter_saturates_without_touching_its_neighbours() {
    let mut arbiter = Arbiter::new();
    let (_, device) = game(&mut arbiter);
    arbiter.reset(device, Mode::Windowed).unwrap();
    for kind in KINDS {
        refused(&mut arbiter, Call::Drop(device, kind), Error::NothingHeld);
        (0..65_535).for_each(|_| arbiter.hold(device, kind).unwrap());
    }
    // Counting to the other limit would take too long, so a snapshot jumps there.
    let mut bytes = snapshot::save(&arbiter);
    bytes[snapshot::HEADER + snapshot::OBJECT + 16..][..4]
        .copy_from_slice(&(u32::MAX - 1).to_le_bytes());
    snapshot::mend_checksum(&mut bytes);
    arbiter.restore(&bytes).unwrap();
    arbiter.hold(device, Resource::DefaultPool).unwrap();
    for kind in KINDS {
        refused(&mut arbiter, Call::Hold(device, kind), Error::TooManyHeld);
    }
    assert_eq!(
        KINDS.map(|kind| arbiter.device(device).unwrap().held(kind)),
        [u32::MAX, 65_535, 65_535]
    );
}

#[test]
fn a_handle_comes_back_only_when_its_generation_wraps() {
    let mut arbiter = Arbiter::<1, 1, 1, u8>::new();
    let first = arbiter.create_object(Api::D3d9, Quirks::empty()).unwrap();
    let mut latest = first;
    for reuse in 1..=1 << 24 {
        arbiter.destroy_object(latest).unwrap();
        latest = arbiter.create_object(Api::D3d9, Quirks::empty()).unwrap();
        assert_ne!(latest.raw(), 0);
        assert_eq!(arbiter.object_info(first).is_ok(), reuse == 1 << 24);
    }
}

#[test]
fn restarting_forgets_everything() {
    let mut arbiter =
        crate::after("adapters 3\nheads 0 1\nobject a\ncreate d a focus=w fullscreen\nsuspend");
    refused(&mut arbiter, Call::Restart(33), Error::AdapterOutOfRange);
    for (adapters, present) in [(0, 0), (32, u32::MAX), (1, 1)] {
        arbiter.restart(adapters).unwrap();
        assert_eq!(arbiter.present_adapters(), present);
    }
    assert_eq!(arbiter.poll(), None);
    assert_eq!(snapshot::save(&arbiter), snapshot::save(&<Arbiter>::new()));
}

#[test]
fn rebinding_swaps_but_never_merges() {
    let mut arbiter: Arbiter = Arbiter::new();
    let (object, screen) = game(&mut arbiter);
    arbiter.reset(screen, Mode::Windowed).unwrap();
    let other =
        arbiter.create_device(DeviceRequest::new(object, Mode::Windowed).focus(Window(8))).unwrap();
    arbiter.activate(Window(9));
    let list = |pairs: &[(u64, u64)]| -> Vec<_> {
        pairs.iter().map(|&(from, to)| Rebinding { from: Window(from), to: Window(to) }).collect()
    };
    let many: Vec<_> = (100..357).map(|it| (it, it)).collect();
    let before = arbiter.clone();
    for bad in [
        &[(7, 8)][..],
        &[(7, 9)],
        &[(9, 7)],
        &[(7, 0)],
        &[(0, 1)],
        &[(7, 1), (7, 2)],
        &[(7, 1), (8, 1)],
        &many,
    ] {
        assert_eq!(arbiter.rebind_windows(&list(bad)), Err(Error::BadRebinding), "{bad:?}");
        assert!(arbiter == before);
    }
    arbiter.rebind_windows(&list(&many[1..])).unwrap();
    arbiter.rebind_windows(&list(&[(7, 8), (8, 7), (9, 1)])).unwrap();
    let focus = [screen, other].map(|device| arbiter.device(device).unwrap().focus());
    assert_eq!((focus, arbiter.foreground()), ([Window(8), Window(7)], Window(1)));
}

#[test]
fn threads_can_share_an_arbiter() {
    static SCREENS: Shared<1, 1, 1, u8> = Shared::new();
    let (_, device) = SCREENS.with(|arbiter| Ok(game(arbiter))).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            let hold = move || SCREENS.with(|arbiter| arbiter.hold(device, Resource::StateBlock));
            scope.spawn(move || (0..5000).for_each(|_| hold().unwrap()));
        }
    });
    assert_eq!(
        SCREENS.with(|arbiter| Ok(arbiter.device(device)?.held(Resource::StateBlock))),
        Ok(20_000)
    );
    assert_eq!(SCREENS.with(|_| SCREENS.with(|it| it.unplug(0))), Err(Error::Busy));
    assert_eq!(SCREENS.with(|arbiter| Ok(arbiter.device(device)?.state())), Ok(State::Operational));
}

#[test]
fn a_shared_arbiter_restores_or_refuses() {
    let (mut saved, screens) = (Arbiter::<1, 1, 1, u8>::new(), Shared::<1, 1, 1, u8>::new());
    let (_, device) = game(&mut saved);
    let bytes = vidarb_tests::snapshot::save(&saved);
    let state = || screens.with(|arbiter| Ok(arbiter.device(device)?.state()));
    assert_eq!(screens.restore(&bytes[..8]), Err(Error::SnapshotTruncated));
    assert_eq!(screens.with(|_| screens.restore(&bytes)), Err(Error::Busy));
    assert_eq!(state(), Err(Error::Stale));
    assert_eq!((screens.restore(&bytes), state()), (Ok(()), Ok(State::Operational)));
}
