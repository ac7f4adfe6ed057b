//! The guest port, through the C functions that an emulator calls.

use std::ptr::null_mut;

use vidarb::{Code, Window};
use vidarb_ffi::*;
use vidarb_guest_port::registers::*;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::{play, project};

struct Machine {
    c: CArbiter,
    guest: Box<vidarb_guest>,
    /// The width of every access.
    width: u32,
}

impl Machine {
    fn new(host: &str, width: u32) -> Self {
        let c = play(CArbiter::default(), host.as_bytes()).unwrap();
        let mut this = Self { c, guest: Box::new(vidarb_guest { state: [0; 40] }), width };
        assert_eq!(this.init(0x1000, 2, 2), VIDARB_OK);
        this
    }

    fn init(&mut self, windows: u64, objects: u32, devices: u32) -> vidarb_status {
        unsafe { vidarb_guest_init(self.c.pointer(), &mut *self.guest, windows, objects, devices) }
    }

    #[track_caller]
    fn succeeds(&mut self, call: impl FnOnce(*mut vidarb_arbiter, *mut vidarb_guest) -> i32) {
        assert_eq!(call(self.c.pointer(), &raw mut *self.guest), VIDARB_OK);
    }

    fn write(&mut self, register: u32, value: u32) {
        for at in (0..4).step_by(self.width as usize) {
            let (offset, width, part) = (register + at, self.width, value >> (8 * at));
            self.succeeds(|c, guest| unsafe { vidarb_guest_write(c, guest, offset, width, part) });
        }
    }

    fn read(&mut self, register: u32) -> u32 {
        let (width, mut part) = (self.width, 0);
        let read_at = |at| {
            let from = register.saturating_add(at);
            self.succeeds(|c, guest| unsafe {
                vidarb_guest_read(c, guest, from, width, &mut part)
            });
            part << (8 * at)
        };
        (0..4).step_by(width as usize).map(read_at).sum()
    }

    /// Runs a command that must give `code`, and returns its value.
    #[track_caller]
    fn run(&mut self, command: u8, handle: u32, arguments: [u8; 4], code: Code) -> u32 {
        let arguments = u32::from_le_bytes(arguments);
        self.write(REG_HANDLE, handle);
        self.write(REG_ADAPTER, arguments);
        assert_eq!([REG_HANDLE, REG_ADAPTER].map(|it| self.read(it)), [handle, arguments]);
        self.write(REG_COMMAND, command.into());
        assert_eq!(self.read(REG_RESULT), code.hresult(), "command {command}");
        self.read(REG_VALUE)
    }

    /// An object, and its full-screen device on window 1.
    fn play(&mut self, api: u8) -> (u32, u32) {
        let object = self.run(CMD_CREATE_OBJECT, 0, [0, 0, api, 0], Code::Ok);
        (object, self.run(CMD_CREATE_DEVICE, object, FULLSCREEN, Code::Ok))
    }

    fn irq(&mut self) -> u32 {
        let mut level = 9;
        self.succeeds(|c, guest| unsafe { vidarb_guest_irq(c, guest, &mut level) });
        level
    }

    fn allow(&mut self, allowed: u32) {
        self.succeeds(|c, guest| unsafe { vidarb_guest_allow(c, guest, allowed) });
    }

    fn owner(&mut self) -> (u32, u64) {
        let mut owner = (9, 9);
        unsafe { vidarb_owner(self.c.pointer(), &mut owner.0, &mut owner.1) };
        owner
    }

    fn save(&mut self) -> Vec<u8> {
        let (mut bytes, mut length) = (vec![0u8; VIDARB_GUEST_SNAPSHOT_SIZE], 0);
        let (buffer, size) = (bytes.as_mut_ptr().cast(), bytes.len());
        self.succeeds(|c, guest| unsafe { vidarb_guest_save(c, guest, buffer, size, &mut length) });
        assert_eq!(length, size);
        bytes
    }

    fn restore(&mut self, bytes: &[u8]) -> vidarb_status {
        let (buffer, length) = (bytes.as_ptr().cast(), bytes.len());
        unsafe { vidarb_guest_restore(self.c.pointer(), &mut *self.guest, buffer, length) }
    }
}

const NONE: [u8; 4] = [0; 4];
const FULLSCREEN: [u8; 4] = [0, 1, OPTION_FULLSCREEN, 0];

#[test]
fn a_driver_goes_round_the_lost_cycle_at_every_access_width() {
    for width in [1, 2, 4] {
        let mut it = Machine::new("adapters 2", width);
        let read = [REG_ID, REG_LIMITS, REG_COMMAND, PORT_SIZE, u32::MAX]
            .map(|register| it.read(register));
        assert_eq!(read, [u32::from_le_bytes(*b"VARB"), 0x02_02_01, 0, u32::MAX, u32::MAX]);
        assert_eq!(it.run(CMD_ADAPTERS, 0, NONE, Code::Ok), 3);
        let (object, device) = it.play(OPTION_D3D9);
        assert_eq!((it.owner(), it.irq()), ((object, 0x1001), 0));
        it.run(CMD_HOLD, device, [0, 0, OPTION_STATE_BLOCK, 0], Code::Ok);

        it.allow(0);
        assert_eq!((it.irq(), it.read(REG_IRQ_ENABLE)), (0, 0x100));
        it.write(REG_IRQ_ENABLE, 0xFF);
        assert_eq!(it.irq(), 1);
        assert_eq!([(); 2].map(|()| it.run(CMD_POLL, 0, NONE, Code::Ok)), [device, 0]);
        assert_eq!(it.irq(), 0);
        assert_eq!(it.run(CMD_TEST, device, NONE, Code::DeviceLost), VIDARB_CAUSE_BACKGROUND);
        assert_eq!(it.run(CMD_VIDEO_MEMORY, device, NONE, Code::Ok), 0);

        it.allow(1);
        assert_eq!(it.irq(), 1);
        it.run(CMD_TEST, device, NONE, Code::DeviceNotReset);
        it.run(CMD_RESET, device, FULLSCREEN, Code::InvalidCall);
        it.run(CMD_DROP, device, [0, 0, OPTION_STATE_BLOCK, 0], Code::Ok);
        it.run(CMD_FAILED_RESET, device, FULLSCREEN, Code::InvalidCall);
        it.run(CMD_PRESENT, device, NONE, Code::DeviceLost);
        it.run(CMD_RESET, device, FULLSCREEN, Code::Ok);
        assert_eq!(it.run(CMD_VIDEO_MEMORY, device, NONE, Code::Ok), 1);
        it.run(CMD_RELEASE_ALL, 0, NONE, Code::Ok);
        assert_eq!((it.owner(), it.read(REG_IRQ_ENABLE)), ((0, 0), 0));

        // What the guest did is in the host's trace.
        let trace = it.c.drain_trace();
        assert!(trace.contains("reset device-180 fullscreen failing => INVALIDCALL"), "{trace}");
        play(<vidarb::Arbiter>::new(), trace.as_bytes()).unwrap();
    }
}

#[test]
fn the_host_can_take_the_screen_and_keep_it() {
    let mut it = Machine::new("", 4);
    let (object, device) = it.play(OPTION_D3D9EX);
    it.allow(0);
    it.run(CMD_RESET, device, FULLSCREEN, Code::DeviceLost);
    it.run(CMD_CREATE_DEVICE, object, [0, 2, OPTION_FULLSCREEN, 0], Code::DeviceLost);
    it.run(CMD_ACTIVATE, 0, FULLSCREEN, Code::Ok);
    assert_eq!(it.owner(), (0, 0));
    it.allow(1);
    assert_eq!(it.owner(), (object, 0x1001));
    it.run(CMD_ACTIVATE, 0, NONE, Code::Ok);
    it.allow(1);
    it.run(CMD_PRESENT, device, NONE, Code::Occluded);
}

#[test]
fn a_guest_cannot_take_the_foreground_from_an_owner_even_in_its_sleep() {
    for (more, cause) in [("", VIDARB_CAUSE_OTHER_WINDOW), ("suspend", VIDARB_CAUSE_SUSPENDED)] {
        let mut it =
            Machine::new(&format!("object a d3d9ex\ncreate b a focus=w fullscreen\n{more}"), 4);
        assert_eq!(it.run(CMD_ACTIVATE, 0, FULLSCREEN, Code::DeviceLost), cause);
        it.run(CMD_ACTIVATE, 0, NONE, Code::Ok);
        it.run(CMD_DESTROY_OBJECT, 0x140, NONE, Code::InvalidCall);
        unsafe { vidarb_resume(it.c.pointer()) };
        assert_eq!(it.owner(), (0x140, 1));
    }
}

#[test]
fn a_device_that_waits_for_its_reset_keeps_its_turn() {
    let mut it = Machine::new("object host d3d9", 4);
    let (object, device) = it.play(OPTION_D3D9EX);
    let (c, mut hosts) = (it.c.pointer(), 0);
    unsafe {
        vidarb_activate(c, 7);
        assert_eq!(vidarb_create_device(c, 0x140, 0, 7, VIDARB_FULLSCREEN, &mut hosts), VIDARB_OK);
        vidarb_suspend(c);
        vidarb_resume(c);
    }
    it.allow(1);
    for (command, handle) in [(CMD_ACTIVATE, 0), (CMD_CREATE_DEVICE, object), (CMD_RESET, device)] {
        let causes = it.run(command, handle, FULLSCREEN, Code::DeviceLost);
        assert_eq!(causes, VIDARB_CAUSE_OTHER_WINDOW);
    }
    // What is invalid is still called so.
    it.run(CMD_CREATE_DEVICE, object, [0, 0, OPTION_FULLSCREEN, 0], Code::InvalidCall);
    let windowless = it.run(CMD_CREATE_DEVICE, object, [0; 4], Code::Ok);
    it.run(CMD_RESET, windowless, FULLSCREEN, Code::InvalidCall);
    assert_eq!(unsafe { vidarb_test(c, hosts) }, VIDARB_ERR_NOT_RESET);

    // One whose monitor has gone is waiting for more than that.
    unsafe { vidarb_unplug(c, 0) };
    it.run(CMD_ACTIVATE, 0, FULLSCREEN, Code::Ok);
}

#[test]
fn quotas_hold_and_bad_arguments_are_refused() {
    let mut it = Machine::new("adapters 2\nheads 0 1", 4);
    let object = it.run(CMD_CREATE_OBJECT, 0, NONE, Code::Ok);
    for (command, arguments) in [
        (0, NONE),
        (16, NONE),
        (CMD_CREATE_OBJECT, [0, 0, 3, 0]),
        (CMD_CREATE_OBJECT, [0, 0, 0, 8]),
        (CMD_CREATE_DEVICE, [0, 1, 2, 0]),
    ] {
        it.run(command, object, arguments, Code::InvalidCall);
    }
    let second = it.run(CMD_CREATE_OBJECT, 0, NONE, Code::Ok);
    it.run(CMD_CREATE_OBJECT, 0, NONE, Code::Full);
    it.run(CMD_DESTROY_OBJECT, second, NONE, Code::Ok);
    it.run(CMD_CREATE_OBJECT, 0, NONE, Code::Ok);
    let [first, _] = [(); 2].map(|()| it.run(CMD_CREATE_DEVICE, object, NONE, Code::Ok));
    it.run(CMD_CREATE_DEVICE, object, NONE, Code::Full);
    it.run(CMD_DESTROY_DEVICE, first, NONE, Code::Ok);
    let wall = it.run(CMD_CREATE_DEVICE, object, [0, 1, OPTION_MULTIHEAD, 0], Code::Ok);
    it.run(CMD_RESET, wall, [0, 0, OPTION_WINDOWED, 0], Code::InvalidCall);

    assert_eq!(unsafe { vidarb_guest_reboot(it.c.pointer(), &mut *it.guest) }, VIDARB_OK);
    assert_eq!((it.owner(), it.read(REG_RESULT)), ((0, 0), 0));
    it.play(OPTION_D3D8);
}

/// The state of tests/fixtures/guest-version-1.snapshot: a change pending, and a handle half written.
fn in_mid_command() -> (Machine, u32) {
    let mut it = Machine::new("", 1);
    let (_, device) = it.play(OPTION_D3D9);
    it.write(REG_IRQ_ENABLE, 1);
    unsafe { vidarb_mode_change(it.c.pointer(), 0) };
    assert_eq!(it.irq(), 1);
    it.write(REG_HANDLE, device & 0xFF);
    (it, device)
}

#[test]
fn the_version_1_fixture_carries_on_in_mid_command() {
    let ((mut original, device), mut it) = (in_mid_command(), Machine::new("", 1));
    let fixture = std::fs::read(project("tests/fixtures/guest-version-1.snapshot")).unwrap();
    assert_eq!(original.save(), fixture);
    assert_eq!((it.c.restore(&original.c.save()), it.restore(&fixture)), (VIDARB_OK, VIDARB_OK));
    assert_eq!(it.irq(), 1);
    unsafe { vidarb_guest_write(it.c.pointer(), &mut *it.guest, REG_HANDLE + 1, 1, device >> 8) };
    it.write(REG_COMMAND, CMD_TEST.into());
    assert_eq!(it.read(REG_RESULT), Code::DeviceNotReset.hresult());

    // A save state does not let the guest back in.
    it.allow(0);
    assert_eq!((it.c.restore(&original.c.save()), it.restore(&fixture)), (VIDARB_OK, VIDARB_OK));
    assert_eq!(it.owner(), (0, 0));
}

#[test]
fn a_bad_guest_snapshot_is_refused_by_name() {
    let (mut it, _) = in_mid_command();
    let good = it.save();
    for at in 0..good.len() {
        assert_eq!(it.restore(&good[..at]), VIDARB_ERR_SNAPSHOT_TRUNCATED);
        let flipped = [&good[..at], &[good[at] ^ 2], &good[at + 1..]].concat();
        let version = (4..8).contains(&at);
        let status =
            if version { VIDARB_ERR_SNAPSHOT_TOO_NEW } else { VIDARB_ERR_SNAPSHOT_CORRUPT };
        assert_eq!(it.restore(&flipped), status, "byte {at}");
    }
    assert_eq!(it.restore(&[&good[..], &[0]].concat()), VIDARB_ERR_SNAPSHOT_CORRUPT);
    assert_eq!(it.restore(b"not a snapshot"), VIDARB_ERR_SNAPSHOT_CORRUPT);
    assert_eq!(it.save(), good);
    for (windows, objects, devices, status) in [
        (0x1000, 0, 1, VIDARB_ERR_SNAPSHOT_TOO_LARGE),
        (0x1000, 1, 0, VIDARB_ERR_SNAPSHOT_TOO_LARGE),
        (0x2000, 1, 1, VIDARB_ERR_SNAPSHOT_CORRUPT),
        (0x1000, 1, 1, VIDARB_OK),
    ] {
        assert_eq!((it.init(windows, objects, devices), it.restore(&good)), (VIDARB_OK, status));
    }
}

#[test]
fn the_hosts_own_mistakes_are_refused() {
    let mut it = Machine::new("", 4);
    for (windows, objects, devices) in [(u64::MAX - 254, 1, 1), (0, 9, 1), (0, 1, 17), (0, 257, 1)]
    {
        assert_eq!(it.init(windows, objects, devices), VIDARB_ERR_ARGUMENT);
    }
    assert!(vidarb_guest_port::Guest::new(Window(u64::MAX - 255), 8, 16).is_some());
    let (c, guest, mut buffer) = (it.c.pointer(), &raw mut *it.guest, [0u8; 192]);
    let (buffer, blank) = (buffer.as_mut_ptr().cast(), &mut vidarb_guest { state: [0; 40] });
    unsafe {
        assert_eq!(vidarb_guest_read(c, guest, 0, 3, &mut 0), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_write(c, guest, 0, 8, 0), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_allow(c, guest, 2), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_init(c, c.cast(), 0, 1, 1), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_save(c, guest, guest.cast(), 192, &mut 0), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_restore(c, guest, guest.cast(), 192), VIDARB_ERR_ARGUMENT);
        assert_eq!(vidarb_guest_save(c, guest, buffer, 191, &mut 0), VIDARB_ERR_BUFFER_TOO_SMALL);
        assert_eq!(vidarb_guest_irq(c, guest, null_mut()), VIDARB_ERR_NULL);
        assert_eq!(vidarb_guest_reboot(c, null_mut()), VIDARB_ERR_NULL);
        assert_eq!(vidarb_guest_reboot(null_mut(), guest), VIDARB_ERR_NULL);
        assert_eq!(vidarb_guest_reboot(c, guest.wrapping_byte_add(4)), VIDARB_ERR_MISALIGNED);
        assert_eq!(vidarb_guest_reboot(c, blank), VIDARB_ERR_UNINITIALIZED);
    }
}

#[test]
fn hostile_guests_stay_within_their_rights() {
    crate::properties::for_all_walks(200, vidarb_tests::guests::run);
}
