//! Two hostile guests beside a host: neither may touch what is not its own.

use vidarb::{
    Answer, Api, Arbiter, Call, Causes, Device, DeviceRequest, Error, Mode, Object, Quirks, Window,
};
use vidarb_guest_port::registers::*;
use vidarb_guest_port::{Guest, Host};

use crate::pair::{apply, fresh_handle};
use crate::walk::Op;
use crate::{same, snapshot};

type Screens = Arbiter<3, 6, 8, u8>;

const HOST: usize = 2;
const OBJECT_QUOTA: u8 = 2;
const DEVICE_QUOTA: u8 = 3;

/// The guests' windows adjoin each other's and the host's.
fn party_of(window: Window) -> usize {
    match window.0 {
        2..=256 => 0,
        257..=511 => 1,
        _ => HOST,
    }
}

fn new_guest(party: usize) -> Guest {
    Guest::new(Window(1 + 255 * party as u64), OBJECT_QUOTA, DEVICE_QUOTA).unwrap()
}

/// Stands between a port and the arbiter, with its own record of who made what.
struct Watchman {
    arbiter: Screens,
    makers: Vec<(u32, usize)>,
    allowed: [bool; 2],
    acting: usize,
    trespass: Option<Call>,
}

impl Watchman {
    fn is_own(&self, handle: u32) -> bool {
        self.makers.contains(&(handle, self.acting))
    }

    fn may(&self, call: Call) -> bool {
        let own_window = |window| party_of(window) == self.acting;
        let may_ask = |mode| mode == Mode::Windowed || self.allowed[self.acting];
        match call {
            Call::CreateObject(..) => true,
            Call::CreateDevice(new) => {
                let window = new.focus == Window::NONE || own_window(new.focus);
                self.is_own(new.object.raw()) && window && may_ask(new.mode)
            }
            Call::DestroyObject(object) => self.is_own(object.raw()),
            Call::Reset(device, mode) => self.is_own(device.raw()) && may_ask(mode),
            Call::DestroyDevice(it)
            | Call::FailedReset(it, _)
            | Call::Hold(it, _)
            | Call::Drop(it, _) => self.is_own(it.raw()),
            Call::Activate(window) => own_window(window) && self.allowed[self.acting],
            Call::Deactivate(window) => own_window(window),
            _ => false,
        }
    }

    /// Whether another's full-screen device is in front, be it holding or waiting.
    fn is_anothers_turn(&self) -> bool {
        let others = self.makers.iter().filter(|it| it.1 != self.acting);
        others.filter_map(|it| self.arbiter.device(Device::from_raw(it.0)).ok()).any(|device| {
            device.mode() == Mode::Fullscreen
                && device.focus() == self.arbiter.foreground()
                && device.causes() != Causes::REMOVED
        })
    }

    fn live(&self, party: usize) -> [usize; 2] {
        let own = || self.makers.iter().filter(|it| it.1 == party).map(|it| it.0);
        [
            own().filter(|&it| self.arbiter.object_info(Object::from_raw(it)).is_ok()).count(),
            own().filter(|&it| self.arbiter.device(Device::from_raw(it)).is_ok()).count(),
        ]
    }
}

impl Host<3, 6, 8, u8> for Watchman {
    fn arbiter(&self) -> &Screens {
        &self.arbiter
    }

    fn change(&mut self, call: Call) -> Result<Answer, Error> {
        let foreign = self.arbiter.owner().filter(|owner| !self.is_own(owner.object.raw()));
        let (foreground, turn) = (self.arbiter.foreground(), self.is_anothers_turn());
        let permitted = self.acting == HOST || self.may(call);
        let result = apply(&mut self.arbiter, call);
        let displaced = foreign.is_some() && foreign != self.arbiter.owner()
            || turn && foreground != self.arbiter.foreground();
        if !permitted || self.acting != HOST && displaced {
            self.trespass = Some(call);
        }
        self.makers.extend(Some((fresh_handle(result), self.acting)).filter(|it| it.0 != 0));
        result
    }
}

fn register(guest: &Guest, offset: u32) -> u32 {
    let mut bytes = [0; 4];
    guest.read(offset, &mut bytes);
    u32::from_le_bytes(bytes)
}

fn host_call(handle: u32, what: u8, b: u8) -> Call {
    let (object, device) = (Object::from_raw(handle), Device::from_raw(handle));
    let mode = if b & 4 == 0 { Mode::Windowed } else { Mode::Fullscreen };
    let (adapter, window) = (u32::from(b % 3), Window(if b & 8 == 0 { 1 } else { 512 }));
    match what % 12 {
        0 => Call::CreateObject([Api::D3d9, Api::D3d9Ex][usize::from(b % 2)], Quirks::empty()),
        1 | 2 => {
            Call::CreateDevice(DeviceRequest::new(object, mode).adapter(adapter).focus(window))
        }
        3 => Call::Reset(device, mode),
        4 => Call::DestroyObject(object),
        5 => Call::DestroyDevice(device),
        6 => Call::Activate(window),
        7 => Call::Suspend,
        8 => Call::Resume,
        9 => Call::Plug(adapter),
        10 => Call::Unplug(adapter),
        _ => Call::ModeChange(adapter),
    }
}

/// Runs any sequence of register accesses and host calls.
pub fn run(ops: &[Op]) -> Result<(), String> {
    let mut arbiter = Screens::new();
    arbiter.restart(3).and(arbiter.group_heads(1, 0b100)).unwrap();
    let mut host =
        Watchman { arbiter, makers: Vec::new(), allowed: [true; 2], acting: HOST, trespass: None };
    let mut guests = [0, 1].map(new_guest);
    for &[what, a, b, c] in ops {
        let party = usize::from(what % 2);
        let (guest, recent) = (&mut guests[party], host.makers.iter().rev().take(8));
        // Anybody's handle, so that guests try each other's.
        let handle = recent.cycle().nth(usize::from(a % 8)).map_or(0, |it| it.0);
        host.acting = party;
        match what / 2 % 16 {
            0..=9 => {
                let command = if c < 128 { c % 3 * 2 + 1 } else { c % 17 };
                let arguments = [b % 4, [0, 1, 1, 255][usize::from(b / 4 % 4)], b / 64, a / 32];
                guest.write(
                    &mut host,
                    REG_HANDLE,
                    [handle.to_le_bytes(), arguments].as_flattened(),
                );
                guest.write(&mut host, REG_COMMAND, &[command]);
                let (result, value) = (register(guest, REG_RESULT), register(guest, REG_VALUE));
                if (CMD_DESTROY_OBJECT..=CMD_DROP).contains(&command) && !host.is_own(handle) {
                    same!((result, value), (0x8876_086C, 0), "a command on another's handle");
                }
                let polls_another = command == CMD_POLL && value != 0 && !host.is_own(value);
                same!(polls_another, false, "polling another's device");
            }
            10 => {
                guest.write(&mut host, a.into(), &[b, c, b, c][..1 << (what / 32 % 3)]);
                register(guest, u32::from_le_bytes([a, b, c, a]));
            }
            11 => {
                host.allowed[party] = a % 4 != 0;
                guest.allow(&mut host, a % 4 != 0);
            }
            12 if a < 32 => {
                guest.reboot(&mut host);
                same!(host.live(party), [0, 0], "what a guest has after a reboot");
            }
            12 => {
                let bytes = snapshot::save(&host.arbiter);
                same!(host.arbiter.restore(&bytes), Ok(()), "the arbiter's reload");
                let mut fresh = new_guest(party);
                fresh.allow(&mut Screens::new(), host.allowed[party]);
                same!(fresh.restore(&mut host, &guest.save()), Ok(()), "a guest's reload");
                same!(&fresh, &*guest, "the restored guest");
            }
            _ => {
                // The host may destroy a guest's things, but makes devices only on its own.
                host.acting = HOST;
                let call = host_call(handle, c, b);
                if host.is_own(handle) || !matches!(call, Call::CreateDevice(_) | Call::Reset(..)) {
                    _ = host.change(call);
                }
            }
        }

        same!(host.trespass, None, "what guest {party} did beyond its rights");
        let [objects, devices] = host.live(party);
        let over_quota = objects > OBJECT_QUOTA.into() || devices > DEVICE_QUOTA.into();
        same!(over_quota, false, "being over quota");
        let in_front = party_of(host.arbiter.foreground());
        same!(in_front == HOST || host.allowed[in_front], true, "that the one in front is allowed");
    }
    Ok(())
}
