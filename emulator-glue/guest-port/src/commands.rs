//! A guest's commands: decode, check that everything named is its own, then act.

use vidarb::{
    Answer, Api, Arbiter, Call, Causes, Code, Device, DeviceRequest, Error, Mode, Object, Quirks,
    Resource, State, Word,
};

use crate::guest::Watched;
use crate::registers::*;
use crate::{Guest, Host};

/// What RESULT and VALUE will hold.
struct Reply(Code, u32);

const DONE: Reply = Reply(Code::Ok, 0);
const INVALID: Reply = Reply(Code::InvalidCall, 0);

impl From<Error> for Reply {
    fn from(error: Error) -> Self {
        Self(error.code(), error.causes().bits().into())
    }
}

impl Guest {
    pub(crate) fn command<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        command: u8,
    ) {
        self.catch_up(host.arbiter());
        let Reply(code, value) = self.run(host, command).unwrap_or_else(|refusal| refusal);
        (self.registers.result, self.registers.value) = (code.hresult(), value);
        self.catch_up(host.arbiter());
    }

    fn run<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        command: u8,
    ) -> Result<Reply, Reply> {
        let arbiter = host.arbiter();
        match command {
            CMD_TEST | CMD_PRESENT => {
                let device = arbiter.device(self.device()?)?;
                let state = device.state();
                let answer = if command == CMD_TEST { state.test() } else { state.present() };
                Ok(Reply(answer, device.causes().bits().into()))
            }
            CMD_VIDEO_MEMORY => {
                Ok(Reply(Code::Ok, arbiter.device(self.device()?)?.video_memory().into()))
            }
            CMD_ADAPTERS => Ok(Reply(Code::Ok, arbiter.present_adapters())),
            CMD_POLL => {
                let take = |it: &mut Watched| core::mem::take(&mut it.pending).then_some(it.device);
                Ok(Reply(Code::Ok, self.devices.iter_mut().find_map(take).map_or(0, Device::raw)))
            }
            CMD_ACTIVATE => self.activate(host),
            CMD_RELEASE_ALL => {
                self.reboot(host);
                Ok(DONE)
            }
            _ => self.change(host, self.decode(command)?),
        }
    }

    /// The calls that a guest may make of the arbiter. No system event is among them.
    fn decode(&self, command: u8) -> Result<Call, Reply> {
        let [adapter, window, option, quirks] = self.registers.arguments;
        let mode = |option| pick(option, [Mode::Windowed, Mode::Fullscreen]);
        let kind =
            || pick(option, [Resource::DefaultPool, Resource::SwapChain, Resource::StateBlock]);
        Ok(match command {
            CMD_CREATE_OBJECT => {
                let api = pick(option, [Api::D3d9, Api::D3d9Ex, Api::D3d8])?;
                Call::CreateObject(api, Quirks::from_bits(quirks).ok_or(INVALID)?)
            }
            CMD_CREATE_DEVICE => {
                let multihead = option == OPTION_MULTIHEAD;
                let mode = if multihead { Mode::Fullscreen } else { mode(option)? };
                let request = DeviceRequest::new(self.object()?, mode).multihead(multihead);
                Call::CreateDevice(request.adapter(adapter.into()).focus(self.window(window)))
            }
            CMD_DESTROY_OBJECT => Call::DestroyObject(self.object()?),
            CMD_DESTROY_DEVICE => Call::DestroyDevice(self.device()?),
            CMD_RESET => Call::Reset(self.device()?, mode(option)?),
            CMD_FAILED_RESET => Call::FailedReset(self.device()?, mode(option)?),
            CMD_HOLD => Call::Hold(self.device()?, kind()?),
            CMD_DROP => Call::Drop(self.device()?, kind()?),
            _ => return Err(INVALID),
        })
    }

    fn change<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
        call: Call,
    ) -> Result<Reply, Reply> {
        let (mode, over_quota) = match call {
            Call::CreateObject(..) => (None, self.objects.len() >= self.object_quota.into()),
            Call::CreateDevice(new) => {
                (Some(new.mode), self.devices.len() >= self.device_quota.into())
            }
            Call::Reset(_, mode) => (Some(mode), false),
            _ => (None, false),
        };
        // Going full-screen would activate its window.
        let fullscreen = mode == Some(Mode::Fullscreen);
        if fullscreen && !self.allowed {
            return Err(Error::Lost(Causes::BACKGROUND).into());
        }
        if over_quota {
            return Err(Error::Full.into());
        }
        // The rules stop it only while another holds a screen, and not while one waits for its reset.
        let obstacles = self.obstacles(host.arbiter());
        if fullscreen && !obstacles.is_empty() && rules_allow(host.arbiter(), call) {
            return Err(Error::Lost(obstacles).into());
        }

        let answer = host.change(call)?;
        if fullscreen {
            self.front = host.arbiter().foreground().0.wrapping_sub(self.windows.0) as u8;
        }
        // Each list has room for its quota.
        Ok(match answer {
            Answer::Object(object) => {
                _ = self.objects.push(object);
                Reply(Code::Ok, object.raw())
            }
            Answer::Device(device) => {
                let seen = (State::Operational, Causes::empty());
                _ = self.devices.push(Watched { device, seen, pending: false });
                Reply(Code::Ok, device.raw())
            }
            _ => DONE,
        })
    }

    /// While the host keeps the guest out, this only decides which window returns afterwards.
    fn activate<const A: usize, const O: usize, const D: usize, S: Word>(
        &mut self,
        host: &mut impl Host<A, O, D, S>,
    ) -> Result<Reply, Reply> {
        let [_, window, ..] = self.registers.arguments;
        if window == 0 {
            self.leave_foreground(host);
        } else if self.allowed {
            let causes = self.obstacles(host.arbiter());
            if !causes.is_empty() {
                return Err(Error::Lost(causes).into());
            }
            host.change(Call::Activate(self.window(window)))?;
        }
        self.front = window;
        Ok(DONE)
    }

    /// Another's handle gets the same answer as one that names nothing.
    fn object(&self) -> Result<Object, Error> {
        let object = Object::from_raw(u32::from_le_bytes(self.registers.handle));
        self.objects.contains(&object).then_some(object).ok_or(Error::Stale)
    }

    fn device(&self) -> Result<Device, Error> {
        let device = Device::from_raw(u32::from_le_bytes(self.registers.handle));
        self.devices.iter().any(|it| it.device == device).then_some(device).ok_or(Error::Stale)
    }
}

fn rules_allow<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
    call: Call,
) -> bool {
    match call {
        Call::CreateDevice(request) => arbiter.check_create(request).is_ok(),
        Call::Reset(device, mode) => arbiter.check_reset(device, mode).is_ok(),
        _ => true,
    }
}

fn pick<T: Copy, const N: usize>(option: u8, choices: [T; N]) -> Result<T, Reply> {
    choices.get(usize::from(option)).copied().ok_or(INVALID)
}
