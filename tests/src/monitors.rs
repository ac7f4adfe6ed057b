//! An emulated PC's claimants, guest and save states, beside a plain list of claims.

use vidarb::{Arbiter, Error};
use vidarb_guest_port::Guest;
use vidarb_guest_port::registers::*;
use vidarb_monitors::{Claim, MAX_CLAIMS, Monitors, SavedClaims};

use crate::walk::Op;
use crate::{same, snapshot};

const MONITORS: usize = 3;
const NAMES: [&str; 12] =
    ["voodoo", "glide", "text", "v", "voodoo2", "fifteen letters", "a", "b", "c", "d", "e", "f"];

/// A monitor and a name, oldest first.
type Claims = Vec<(u8, &'static str)>;

struct Pc {
    arbiter: Arbiter,
    spare: Arbiter,
    guest: Guest,
    monitors: Monitors,
    // The model.
    count: u8,
    focused: bool,
    claims: Claims,
    /// What the host was last told, or `None` if it cannot know.
    told: [Option<Option<&'static str>>; MONITORS],
}

impl Pc {
    fn new(count: u8) -> Self {
        let mut arbiter = Arbiter::new();
        arbiter.restart(count.into()).unwrap();
        let monitors = Monitors::new(Monitors::create_object(&mut arbiter).unwrap());
        let (spare, guest, claims) = (Arbiter::new(), Monitors::guest().unwrap(), Vec::new());
        let told = [Some(None); MONITORS];
        Self { arbiter, spare, guest, monitors, count, focused: true, claims, told }
    }

    fn claim(&mut self, monitor: u8, name: &'static str, on: bool) -> Result<(), String> {
        let mut expected = Ok(());
        if !on {
            self.claims.retain(|&claim| claim != (monitor, name));
        } else if monitor >= self.count {
            expected = Err(Error::AdapterAbsent);
        } else if !self.claims.contains(&(monitor, name)) {
            if self.claims.len() == MAX_CLAIMS {
                expected = Err(Error::Full);
            } else {
                self.claims.push((monitor, name));
            }
        }
        let claim = Claim::new(monitor, name.bytes()).unwrap();
        same!(
            self.monitors.claim(&mut self.arbiter, &mut self.guest, claim, on),
            expected,
            "a claim"
        );
        Ok(())
    }

    fn save(&self) -> Vec<u8> {
        let mut state = vec![0xA5; Monitors::STATE_OVERHEAD + self.arbiter.snapshot_len()];
        assert_eq!(self.monitors.save(&self.arbiter, &self.guest, &mut state), Ok(state.len()));
        state
    }

    fn load(&mut self, state: &[u8], rule: SavedClaims) -> Result<(), Error> {
        let present = self.arbiter.present_adapters();
        self.monitors.load(&mut self.spare, &mut self.guest, present, state, rule)?;
        std::mem::swap(&mut self.arbiter, &mut self.spare);
        self.told[..self.count.into()].fill(None);
        Ok(())
    }

    fn check(&mut self) -> Result<(), String> {
        let polled = std::iter::from_fn(|| self.monitors.poll()).fold(0, |set, it| set | 1 << it);
        for monitor in 0..MONITORS as u8 {
            let newest = self.claims.iter().rfind(|claim| claim.0 == monitor).map(|claim| claim.1);
            let shown = self.monitors.showing(monitor.into());
            let shown = shown.and_then(|name| name.split(|&byte| byte == 0).next());
            same!(shown, newest.map(str::as_bytes), "what monitor {monitor} shows");
            let changed = self.told[usize::from(monitor)].replace(newest) != Some(newest);
            same!(polled >> monitor & 1 == 1, changed, "whether monitor {monitor} is polled");

            let holder = self.arbiter.holder(monitor.into()).unwrap();
            let window = holder.map(|device| self.arbiter.device(device).unwrap().focus().0);
            same!(window == Some(1), newest.is_some(), "whether claimants hold monitor {monitor}");
        }
        same!(self.arbiter.present_adapters(), (1 << self.count) - 1, "the monitors");
        let kept_out = !self.focused || !self.claims.is_empty();
        same!(kept_out && self.arbiter.foreground().0 > 0x100, false, "a guest in front");
        Ok(())
    }

    fn command(&mut self, command: u8, handle: u32, arguments: [u8; 4]) -> [u32; 2] {
        let registers = [handle.to_le_bytes(), arguments, [command, 0, 0, 0]];
        self.guest.write(&mut self.arbiter, REG_HANDLE, registers.as_flattened());
        let mut reply = [[0; 4]; 2];
        self.guest.read(REG_RESULT, reply.as_flattened_mut());
        reply.map(u32::from_le_bytes)
    }

    /// Whatever has happened, a guest has the screen exactly when nothing keeps it out.
    fn check_a_new_guest(&mut self) -> Result<(), String> {
        self.command(CMD_RELEASE_ALL, 0, [0; 4]);
        let [_, object] = self.command(CMD_CREATE_OBJECT, 0, [0; 4]);
        let [result, _] = self.command(CMD_CREATE_DEVICE, object, [0, 1, OPTION_FULLSCREEN, 0]);
        same!(result == 0, self.focused && self.claims.is_empty(), "a new guest's full-screen");
        Ok(())
    }
}

/// Runs any sequence of claims, guest commands, focus changes, reboots, saves and loads.
pub fn run(ops: &[Op]) -> Result<(), String> {
    let mut pc = Pc::new(2);
    let mut saved = (pc.save(), Claims::new());
    let mut handles = [0; 4];
    for &[what, a, b, c] in ops {
        match what % 32 {
            0..=7 => pc.claim(a % 4, NAMES[usize::from(b % 3)], c % 2 == 0)?,
            8 => {
                for name in NAMES {
                    pc.claim(a % 3, name, c % 4 != 0)?;
                    pc.check()?;
                }
            }
            9..=19 => {
                let command = if c < 128 { c % 3 * 2 + 1 } else { c % 16 };
                let arguments = [b % 3, b / 4 % 3, b / 64 % 2, 0];
                let [result, value] = pc.command(command, handles[usize::from(a % 4)], arguments);
                if result == 0 && matches!(command, CMD_CREATE_OBJECT | CMD_CREATE_DEVICE) {
                    handles[usize::from(a / 4 % 4)] = value;
                }
            }
            20..=22 => {
                pc.focused = a % 4 != 0;
                pc.monitors.focus(&mut pc.arbiter, &mut pc.guest, pc.focused);
            }
            23 => {
                pc.claims.clear();
                pc.monitors.reboot(&mut pc.arbiter, &mut pc.guest);
                same!(pc.arbiter.owner(), None, "the owner after a reboot");
            }
            24 | 25 => saved = (pc.save(), pc.claims.clone()),
            26 | 27 => {
                let rule = [SavedClaims::Restore, SavedClaims::KeepIfLive][usize::from(a % 2)];
                same!(pc.load(&saved.0, rule), Ok(()), "a load");
                if rule == SavedClaims::Restore {
                    pc.claims.clone_from(&saved.1);
                }
                pc.claims.retain(|claim| claim.0 < pc.count && saved.1.contains(claim));
            }
            28 => {
                let state = pc.save();
                same!(pc.load(&state, SavedClaims::Restore), Ok(()), "a reload");
                same!(pc.save(), state, "the state after a reload");
            }
            29 => {
                let (mut state, before) = (saved.0.clone(), pc.save());
                let at = usize::from(u16::from_le_bytes([a, b])) % state.len();
                if c == 0 {
                    state.truncate(at)
                } else {
                    state[at] ^= c
                }
                same!(pc.load(&state, SavedClaims::Restore).is_ok(), false, "a damaged load");
                same!(pc.save(), before, "the state after a refusal");
            }
            30 if a < 128 => pc = Pc::new(1 + a % 3),
            30 => forge(&saved.0, [a, b, c]),
            _ => pc.check_a_new_guest()?,
        }
        pc.check()?;
    }
    Ok(())
}

/// A state whose checksums were mended may say anything, but a reboot must bring every card back.
fn forge(state: &[u8], [a, b, c]: [u8; 3]) {
    const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let (mut state, mut pc) = (state.to_vec(), Pc::new(2));
    let at = usize::from(u16::from_le_bytes([b, a])) % state.len();
    state[at] ^= c;
    let (parts, arbiter) = state.split_at_mut(Monitors::STATE_OVERHEAD);
    let (header, guest) = parts.split_at_mut(Monitors::STATE_OVERHEAD - Guest::SNAPSHOT_LEN);
    for part in [header, guest] {
        let (body, sum) = part.split_last_chunk_mut().unwrap();
        *sum = CRC.checksum(body).to_le_bytes();
    }
    snapshot::mend_checksum(arbiter);
    _ = pc.load(&state, SavedClaims::Restore);
    pc.monitors.reboot(&mut pc.arbiter, &mut pc.guest);
    assert!((0..32).all(|monitor| pc.monitors.showing(monitor).is_none()));
}
