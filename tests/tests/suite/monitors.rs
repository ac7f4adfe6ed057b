//! An emulated PC's monitors, through the C functions. `.ci/run emulator` has the adapters' cases.

use std::ptr::{null, null_mut};

use vidarb_ffi::*;
use vidarb_guest_port::registers::*;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::c_pc::CPc;
use vidarb_tests::project;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(project(&format!("tests/fixtures/pc-{name}.snapshot"))).unwrap()
}

#[test]
fn claims_stand_up_to_the_capacity_on_any_monitor() {
    let mut pc = CPc::new(32);
    for monitor in 0..32 {
        assert_eq!(pc.claim(monitor, &format!("claimant num {monitor:02}"), 1), VIDARB_OK);
    }
    assert_eq!(pc.claim(0, "one more", 1), VIDARB_ERR_FULL);
    assert_eq!(pc.polled(), Vec::from_iter(0..32));
    let mut loaded = CPc::new(32);
    assert_eq!(loaded.restore(&pc.save(), VIDARB_CLAIMS_RESTORE), VIDARB_OK);
    assert_eq!(loaded.polled(), Vec::from_iter(0..32));
    for monitor in 0..32 {
        let name = format!("claimant num {monitor:02}");
        assert_eq!((loaded.showing(monitor).as_ref(), loaded.owner_window()), (Some(&name), 1));
        assert_eq!((loaded.claim(monitor, &name, 0), loaded.polled()), (VIDARB_OK, vec![monitor]));
    }
    assert_eq!(unsafe { vidarb_monitors_reboot(pc.0.pointer(), &mut *pc.1) }, VIDARB_OK);
    assert_eq!((pc.showing(31), pc.polled().len(), loaded.owner_window()), (None, 32, 0));
}

fn a_guest_gets_the_screen(pc: &mut CPc) -> bool {
    let (arbiter, guest, mut object) = (pc.0.pointer(), &raw mut pc.1.guest, 0);
    let fullscreen = u32::from_le_bytes([0, 1, OPTION_FULLSCREEN, 0]);
    unsafe {
        vidarb_guest_write(arbiter, guest, REG_COMMAND, 1, CMD_CREATE_OBJECT.into());
        vidarb_guest_read(arbiter, guest, REG_VALUE, 4, &mut object);
        vidarb_guest_write(arbiter, guest, REG_HANDLE, 4, object);
        vidarb_guest_write(arbiter, guest, REG_ADAPTER, 4, fullscreen);
        vidarb_guest_write(arbiter, guest, REG_COMMAND, 1, CMD_CREATE_DEVICE.into());
    }
    pc.owner_window() == 0x101
}

#[test]
fn a_claim_that_ends_while_it_holds_nothing_leaves_nothing_behind() {
    let claimed = || {
        let mut pc = CPc::new(2);
        assert_eq!(pc.claim(1, "voodoo", 1), VIDARB_OK);
        pc
    };
    let (mut fewer, mut more) = (CPc::new(1), CPc::new(2));
    assert_eq!(fewer.restore(&claimed().save(), VIDARB_CLAIMS_RESTORE), VIDARB_OK);
    assert_eq!(more.restore(&fewer.save(), VIDARB_CLAIMS_RESTORE), VIDARB_OK);

    let (mut slept, mut unplugged) = (claimed(), claimed());
    unsafe {
        vidarb_suspend(slept.0.pointer());
        slept.claim(1, "voodoo", 0);
        vidarb_resume(slept.0.pointer());
        vidarb_unplug(unplugged.0.pointer(), 1);
        unplugged.claim(1, "voodoo", 0);
        vidarb_plug(unplugged.0.pointer(), 1);
    }
    let pcs = [&mut claimed(), &mut more, &mut slept, &mut unplugged];
    assert_eq!(pcs.map(a_guest_gets_the_screen), [false, true, true, true]);
}

#[test]
fn a_claim_is_in_the_trace() {
    let mut pc = CPc::new(2);
    pc.claim(1, "voodoo", 1);
    let replayed = crate::after(&pc.0.drain_trace());
    assert!(replayed.holder(1).unwrap().is_some() && replayed.holder(0).unwrap().is_none());
}

#[test]
fn version_1_states_open_on_two_monitors() {
    let mut pc = CPc::new(2);
    assert_eq!(pc.restore(&fixture("guest-version-1"), VIDARB_CLAIMS_RESTORE), VIDARB_OK);
    assert_eq!((pc.showing(0), pc.owner_window(), pc.polled()), (None, 0x101, vec![0, 1]));
    assert_eq!(unsafe { vidarb_monitors_focus(pc.0.pointer(), &mut *pc.1, 0) }, VIDARB_OK);
    assert_eq!(pc.owner_window(), 0);

    let voodoo = fixture("voodoo-version-1");
    assert_eq!((pc.restore(&voodoo, VIDARB_CLAIMS_KEEP_IF_LIVE), pc.showing(0)), (VIDARB_OK, None));
    assert_eq!(pc.restore(&voodoo, VIDARB_CLAIMS_RESTORE), VIDARB_OK);
    assert_eq!((pc.showing(0).unwrap(), pc.owner_window()), ("voodoo".into(), 1));
    assert_eq!(pc.claim(1, "text", 1), VIDARB_OK);
}

#[test]
fn the_version_2_fixture_is_what_is_saved_and_opens() {
    let (mut original, mut pc) = (CPc::new(2), CPc::new(2));
    for (monitor, name) in [(0, "text"), (1, "voodoo"), (0, "glide")] {
        original.claim(monitor, name, 1);
    }
    assert_eq!(original.save(), fixture("version-2"));
    assert_eq!(pc.restore(&fixture("version-2"), VIDARB_CLAIMS_RESTORE), VIDARB_OK);
    assert_eq!([0, 1].map(|monitor| pc.showing(monitor).unwrap()), ["glide", "voodoo"]);
    pc.claim(0, "glide", 0);
    assert_eq!(pc.showing(0).unwrap(), "text");
}

#[test]
fn a_bad_state_is_refused_by_name() {
    let mut pc = CPc::new(2);
    let (good, before) = (fixture("version-2"), pc.save());
    for length in 0..good.len() {
        assert_eq!(pc.restore(&good[..length], 0), VIDARB_ERR_SNAPSHOT_TRUNCATED, "{length}");
    }
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    // The magic, two versions, the object, a gap in a name, and a claim after the last.
    for (at, byte) in [(0, 0), (4, 1), (4, 3), (9, 0x7F), (20, b'x'), (76, b'x')] {
        let mut state = good.clone();
        state[at] = byte;
        let checksum = crc.checksum(&state[..524]);
        state[524..528].copy_from_slice(&checksum.to_le_bytes());
        let status =
            if byte == 3 { VIDARB_ERR_SNAPSHOT_TOO_NEW } else { VIDARB_ERR_SNAPSHOT_CORRUPT };
        assert_eq!(pc.restore(&state, 0), status, "byte {at}");
    }
    // A guest and an arbiter that were never a PC's.
    let strangers = [&good[528..720], &CArbiter::default().save()].concat();
    assert_eq!(pc.restore(&strangers, 0), VIDARB_ERR_SNAPSHOT_CORRUPT);
    assert_eq!((pc.polled(), pc.save()), (vec![], before));
}

#[test]
fn the_hosts_own_mistakes_are_refused() {
    let mut pc = CPc::new(1);
    for (monitor, name, on, status) in [
        (0, "", 1, VIDARB_ERR_ARGUMENT),
        (0, "sixteen letters!", 1, VIDARB_ERR_ARGUMENT),
        (0, "voodoo", 2, VIDARB_ERR_ARGUMENT),
        (1, "voodoo", 1, VIDARB_ERR_ADAPTER_ABSENT),
        (32, "voodoo", 1, VIDARB_ERR_ADAPTER_OUT_OF_RANGE),
    ] {
        assert_eq!(pc.claim(monitor, name, on), status);
    }
    let state = pc.save();
    assert_eq!(pc.save_in(state.len()).as_ref(), Ok(&state));
    assert_eq!(pc.save_in(state.len() - 1), Err(VIDARB_ERR_BUFFER_TOO_SMALL));
    assert_eq!(pc.restore(&state, 2), VIDARB_ERR_ARGUMENT);
    assert_eq!(CPc::blank().claim(0, "voodoo", 1), VIDARB_ERR_UNINITIALIZED);
    let (c, monitors) = (pc.0.pointer(), &raw mut *pc.1);
    unsafe {
        assert_eq!(vidarb_monitors_init(c, c.cast()), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_monitors_claim(c, monitors, 0, null(), 1), VIDARB_ERR_NULL);
        assert_eq!(vidarb_monitors_focus(c, monitors, 2), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_monitors_reboot(c, null_mut()), VIDARB_ERR_NULL);
        assert_eq!(vidarb_monitors_poll(c, monitors, null_mut()), VIDARB_ERR_NULL);
        assert_eq!(vidarb_monitors_showing(c, monitors, 0, null_mut()), VIDARB_ERR_NULL);
        assert_eq!(
            vidarb_monitors_save(c, monitors, monitors.cast(), 999, &mut 0),
            VIDARB_ERR_ARGUMENT
        );
        assert_eq!(
            vidarb_monitors_restore(c, monitors, monitors.cast(), 999, 0),
            VIDARB_ERR_ARGUMENT
        );
    }
    assert_eq!((pc.polled(), pc.save()), (vec![], state));
}

#[test]
fn any_walk_agrees_with_a_list_of_claims() {
    crate::properties::for_all_walks(200, vidarb_tests::monitors::run);
}
