//! The edges of the Rust API that no walk reaches.

use vidarb::{Api, Arbiter, Call, Error, Mode, Quirks, Rebinding, Resource, Shared, State, Window};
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
fn at_most_256_windows_are_rebound_at_once() {
    let list = Vec::from_iter((1..=257).map(Window).map(|from| Rebinding { from, to: from }));
    assert_eq!(<Arbiter>::new().rebind_windows(&list), Err(Error::BadRebinding));
    assert_eq!(<Arbiter>::new().rebind_windows(&list[1..]), Ok(()));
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
