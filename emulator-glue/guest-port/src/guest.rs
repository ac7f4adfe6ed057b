//! One guest's registers and possessions, and the host's side of the port.

use heapless::Vec;
use vidarb::{Arbiter, Call, Causes, Device, Object, State, Window, Word};

use crate::Host;
use crate::registers::*;

pub(crate) const MAX_OBJECTS: usize = 8;
pub(crate) const MAX_DEVICES: usize = 16;

/// One guest's register window. Every call takes the same arbiter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guest {
    pub(crate) windows: Window,
    pub(crate) object_quota: u8,
    pub(crate) device_quota: u8,
    /// Whether the host lets it come to the front.
    pub(crate) allowed: bool,

    pub(crate) registers: Registers,
    /// The window that it would have in front, or 0.
    pub(crate) front: u8,
    pub(crate) objects: Vec<Object, MAX_OBJECTS>,
    pub(crate) devices: Vec<Watched, MAX_DEVICES>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Registers {
    pub(crate) handle: [u8; 4],
    /// ADAPTER, WINDOW, OPTION and QUIRKS.
    pub(crate) arguments: [u8; 4],
    pub(crate) result: u32,
    pub(crate) value: u32,
    pub(crate) irq_enabled: bool,
}

/// The port compares answers itself, and leaves the arbiter's own polling to the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Watched {
    pub(crate) device: Device,
    pub(crate) seen: (State, Causes),
    pub(crate) pending: bool,
}

impl Guest {
    /// A guest that may have up to 8 `objects` and 16 `devices` at once, and come to the front.
    ///
    /// Its windows 1 to 255 are the arbiter's `windows + 1` to `windows + 255`, which nobody else
    /// may use. Gives `None` if a quota is too large or that range overflows.
    pub fn new(windows: Window, objects: u8, devices: u8) -> Option<Self> {
        windows.0.checked_add(u8::MAX.into())?;
        (usize::from(objects) <= MAX_OBJECTS && usize::from(devices) <= MAX_DEVICES).then(|| Self {
            windows,
            object_quota: objects,
            device_quota: devices,
            allowed: true,
            registers: Registers::default(),
            front: 0,
            objects: Vec::new(),
            devices: Vec::new(),
        })
    }

    /// The guest reads `bytes` from `offset`. Past the window they are all ones.
    pub fn read(&self, offset: u32, bytes: &mut [u8]) {
        for (step, byte) in (0..).zip(bytes) {
            let offset = offset.saturating_add(step);
            let register = match offset & !3 {
                REG_ID => PORT_ID.to_le_bytes(),
                REG_LIMITS => [PORT_VERSION as u8, self.object_quota, self.device_quota, 0],
                REG_HANDLE => self.registers.handle,
                REG_ADAPTER => self.registers.arguments,
                REG_COMMAND => [0; 4],
                REG_RESULT => self.registers.result.to_le_bytes(),
                REG_VALUE => self.registers.value.to_le_bytes(),
                REG_IRQ_ENABLE => [self.registers.irq_enabled.into(), self.pending().into(), 0, 0],
                _ => [0xFF; 4],
            };
            *byte = register[offset as usize % 4];
        }
    }

    /// The guest writes `bytes` at `offset`. A wide write is the same as its bytes in rising order.
    pub fn write<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        offset: u32,
        bytes: &[u8],
    ) {
        for (offset, &byte) in (offset..PORT_SIZE).zip(bytes) {
            match offset {
                REG_HANDLE..REG_ADAPTER => self.registers.handle[offset as usize % 4] = byte,
                REG_ADAPTER..REG_COMMAND => self.registers.arguments[offset as usize % 4] = byte,
                REG_COMMAND => self.command(host, byte),
                REG_IRQ_ENABLE => self.registers.irq_enabled = byte & 1 == 1,
                _ => {}
            }
        }
    }

    /// Catches up with the arbiter, and gives the level of the interrupt line.
    ///
    /// Call it after anything that may have changed the arbiter, a guest's write included.
    pub fn irq<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        arbiter: &Arbiter<A, O, D, S>,
    ) -> bool {
        self.catch_up(arbiter);
        self.registers.irq_enabled && self.pending()
    }

    /// Takes the screen from the guest and keeps it out, or lets it back. Repeats do no harm.
    ///
    /// While kept out, its windows stay in the background and it is refused full-screen. Once
    /// allowed, the window it had in front returns, unless someone else is full-screen.
    pub fn allow<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        allowed: bool,
    ) {
        self.allowed = allowed;
        if !allowed {
            self.leave_foreground(host);
        } else if self.front != 0 && self.obstacles(host.arbiter()).is_empty() {
            _ = host.change(Call::Activate(self.window(self.front)));
        }
    }

    /// Destroys all that the guest has, and clears its registers.
    pub fn reboot<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
    ) {
        self.leave_foreground(host);
        while let Some(object) = self.objects.pop() {
            _ = host.change(Call::DestroyObject(object));
        }
        self.devices.clear();
        self.front = 0;
        self.registers = Registers::default();
    }

    pub(crate) fn leave_foreground<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        host: &mut impl Host<A, O, D, S>,
    ) {
        let foreground = host.arbiter().foreground();
        if self.owns_window(foreground) {
            _ = host.change(Call::Deactivate(foreground));
        }
    }

    /// What keeps the guest from the foreground: another's full-screen device, even one that is
    /// only waiting for its reset, or a suspension that another will resume from.
    pub(crate) fn obstacles<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        arbiter: &Arbiter<A, O, D, S>,
    ) -> Causes {
        let foreground = arbiter.foreground();
        let mut causes = Causes::empty();
        if foreground != Window::NONE && !self.owns_window(foreground) {
            if arbiter.is_suspended() {
                causes = Causes::SUSPENDED;
            } else if arbiter.is_fullscreen_in_front() {
                causes = Causes::OTHER_WINDOW;
            }
        }
        causes
    }

    /// Forgets what has been destroyed, by either side, and marks the devices that have changed.
    pub(crate) fn catch_up<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        arbiter: &Arbiter<A, O, D, S>,
    ) {
        keep(&mut self.objects, |object| arbiter.object_info(*object).is_ok());
        keep(&mut self.devices, |watched| {
            let Ok(device) = arbiter.device(watched.device) else { return false };
            let now = (device.state(), device.causes());
            watched.pending |= core::mem::replace(&mut watched.seen, now) != now;
            true
        });
    }

    fn pending(&self) -> bool {
        self.devices.iter().any(|watched| watched.pending)
    }

    pub(crate) fn window(&self, number: u8) -> Window {
        if number == 0 { Window::NONE } else { Window(self.windows.0 + u64::from(number)) }
    }

    pub(crate) fn owns_window(&self, window: Window) -> bool {
        (1..=u8::MAX.into()).contains(&window.0.wrapping_sub(self.windows.0))
    }
}

/// `retain_mut`, without the panic path that would bring into the C archive.
fn keep<T: Copy, const N: usize>(list: &mut Vec<T, N>, mut wanted: impl FnMut(&mut T) -> bool) {
    let mut kept = 0;
    for index in 0..list.len() {
        if let Some(mut item) = list.get(index).copied()
            && wanted(&mut item)
            && let Some(place) = list.get_mut(kept)
        {
            *place = item;
            kept += 1;
        }
    }
    list.truncate(kept);
}
