//! The rules of docs/rules.md, written the slow and obvious way.
//!
//! It borrows the core's plain data types and none of its logic. It does not make handles: the
//! caller says what to call the next object or device.

use vidarb::{
    Answer, Api, Call, Causes, Code, Device, DeviceRequest, Error, Mode, Object, Owner, Quirks,
    Rebinding, Resource, Window,
};

pub const KINDS: [Resource; 3] = [Resource::DefaultPool, Resource::SwapChain, Resource::StateBlock];
pub const QUESTIONS: [fn(Device) -> Call; 4] =
    [Call::Test, Call::Present, Call::VideoMemory, Call::Causes];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capacity {
    pub adapters: u32,
    pub objects: usize,
    pub devices: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelObject {
    pub handle: Object,
    pub api: Api,
    pub quirks: Quirks,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelDevice {
    pub handle: Device,
    pub object: ModelObject,
    pub adapter: u32,
    pub multihead: bool,
    pub focus: Option<Window>,
    pub fullscreen: bool,
    /// Classic: lost or in need of a reset since it was created or last reset. Ex: mode changed.
    pub troubled: bool,
    /// E7: another device has held its adapter during this spell of exclusive mode.
    pub was_taken: bool,
    /// S3: an Ex device whose adapter was unplugged.
    pub gone: bool,
    pub counts: [u32; 3],
}

impl ModelDevice {
    pub fn classic(&self) -> bool {
        self.object.api != Api::D3d9Ex
    }

    fn quirk(&self, quirk: Quirks) -> bool {
        self.classic() && self.object.quirks.contains(quirk)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub capacity: Capacity,
    pub present: [bool; 32],
    /// Each is master first.
    pub groups: Vec<Vec<u32>>,
    pub objects: Vec<ModelObject>,
    pub devices: Vec<ModelDevice>,
    /// The devices that hold their adapters, by their places in `devices`.
    pub holders: Vec<usize>,
    pub foreground: Option<Window>,
    pub suspended: bool,
}

fn named(window: Window) -> Option<Window> {
    (window.0 != 0).then_some(window)
}

fn missing(handle: u32, kind: u32) -> Error {
    if (handle >> 6) % 4 == kind { Error::Stale } else { Error::BadHandle }
}

impl Model {
    pub fn new(capacity: Capacity) -> Self {
        let (groups, objects, devices, holders, foreground, suspended) = Default::default();
        let present = std::array::from_fn(|adapter| adapter == 0);
        Self { capacity, present, groups, objects, devices, holders, foreground, suspended }
    }

    /// `fresh` is the handle to use if the call makes one.
    pub fn apply(&mut self, call: Call, fresh: u32) -> Result<Answer, Error> {
        let result = self.act(call, fresh);
        self.draw_consequences();
        result
    }

    fn act(&mut self, call: Call, fresh: u32) -> Result<Answer, Error> {
        match call {
            Call::Restart(count) if count > self.capacity.adapters => {
                Err(Error::AdapterOutOfRange)?
            }
            Call::Restart(count) => {
                *self = Self::new(self.capacity);
                self.present = std::array::from_fn(|adapter| adapter < count as usize);
            }
            Call::GroupHeads(master, heads) => self.group(master, heads)?,
            Call::CreateObject(api, quirks) => {
                if self.objects.len() == self.capacity.objects {
                    return Err(Error::Full);
                }
                self.objects.push(ModelObject { handle: Object::from_raw(fresh), api, quirks });
                return Ok(Answer::Object(Object::from_raw(fresh)));
            }
            Call::CreateDevice(request) => return self.create(request, Device::from_raw(fresh)),
            Call::Reset(device, mode) => self.reset(device, mode == Mode::Fullscreen, false)?,
            Call::FailedReset(device, mode) => {
                self.reset(device, mode == Mode::Fullscreen, true)?
            }
            Call::DestroyObject(object) => {
                self.object(object)?;
                self.objects.retain(|it| it.handle != object);
                while let Some(index) =
                    self.devices.iter().position(|it| it.object.handle == object)
                {
                    self.destroy(index);
                }
            }
            Call::DestroyDevice(device) => self.destroy(self.index(device)?),
            Call::Hold(device, kind) => self.count(device, kind, true)?,
            Call::Drop(device, kind) => self.count(device, kind, false)?,
            Call::Activate(window) => self.foreground = named(window),
            Call::Deactivate(window) => _ = self.foreground.take_if(|it| *it == window),
            Call::Suspend => self.suspended = true,
            Call::Resume => self.suspended = false,
            Call::Plug(adapter) | Call::Unplug(adapter) => {
                self.ordinal(adapter)?;
                self.present[adapter as usize] = matches!(call, Call::Plug(_));
            }
            Call::ModeChange(adapter) => {
                self.ordinal(adapter)?;
                for index in 0..self.devices.len() {
                    let affected = self.adapters(&self.devices[index]).contains(&adapter);
                    self.devices[index].troubled |= affected;
                }
            }
            _ => return self.ask(call),
        }
        Ok(Answer::OK)
    }

    /// The calls that change nothing.
    pub fn ask(&self, call: Call) -> Result<Answer, Error> {
        let answers = |handle| self.index(handle).map(|index| self.answers(&self.devices[index]));
        Ok(match call {
            Call::Test(handle) => answers(handle)?[0],
            Call::Present(handle) => answers(handle)?[1],
            Call::VideoMemory(handle) => answers(handle)?[2],
            Call::Causes(handle) => answers(handle)?[3],
            Call::Owner => Answer::Owner(self.holders().next().map(|holder| Owner {
                object: holder.object.handle,
                window: holder.focus.unwrap(),
            })),
            Call::Holder(adapter) => {
                self.ordinal(adapter)?;
                let holder = self.holders().find(|it| self.adapters(it).contains(&adapter));
                Answer::Holder(holder.map(|it| it.handle))
            }
            _ => panic!("the model does not know {call:?}"),
        })
    }

    /// What a device says to each of `QUESTIONS`.
    pub fn answers(&self, it: &ModelDevice) -> [Answer; 4] {
        let causes = self.causes(it);
        let test = match it {
            _ if !it.classic() || !it.troubled => Code::Ok,
            _ if causes.is_empty() => Code::DeviceNotReset,
            _ => Code::DeviceLost,
        };
        let present = match it {
            _ if it.classic() && it.troubled => Code::DeviceLost,
            _ if it.gone => Code::DeviceRemoved,
            _ if !causes.is_empty() => Code::Occluded,
            _ if it.troubled => Code::ModeChanged,
            _ => Code::Ok,
        };
        let video_memory = Answer::VideoMemory(if it.classic() { !it.troubled } else { !it.gone });
        [Answer::Code(test), Answer::Code(present), video_memory, Answer::Causes(causes)]
    }

    fn ordinal(&self, adapter: u32) -> Result<(), Error> {
        if adapter < self.capacity.adapters { Ok(()) } else { Err(Error::AdapterOutOfRange) }
    }

    fn object(&self, handle: Object) -> Result<ModelObject, Error> {
        self.objects.iter().find(|it| it.handle == handle).copied().ok_or(missing(handle.raw(), 1))
    }

    fn index(&self, handle: Device) -> Result<usize, Error> {
        self.devices.iter().position(|it| it.handle == handle).ok_or(missing(handle.raw(), 2))
    }

    pub fn adapters<'a>(&'a self, device: &'a ModelDevice) -> &'a [u32] {
        let group = self.groups.iter().find(|group| device.multihead && group[0] == device.adapter);
        group.map_or(std::slice::from_ref(&device.adapter), Vec::as_slice)
    }

    fn holders(&self) -> impl Iterator<Item = &ModelDevice> {
        self.holders.iter().map(|&index| &self.devices[index])
    }

    fn destroy(&mut self, index: usize) {
        self.devices.remove(index);
        self.holders.retain(|&it| it != index);
        self.holders.iter_mut().filter(|it| **it > index).for_each(|it| *it -= 1);
    }

    fn unplugged(&self, device: &ModelDevice) -> bool {
        self.adapters(device).iter().any(|&adapter| !self.present[adapter as usize])
    }

    fn in_front(&self, device: &ModelDevice) -> bool {
        device.focus.is_some() && device.focus == self.foreground
    }

    /// E3.
    fn shut_out(&self, device: &ModelDevice) -> Causes {
        let mut causes = Causes::empty();
        for holder in self.holders().filter(|holder| holder.handle != device.handle) {
            if holder.object.handle != device.object.handle {
                causes |= Causes::OTHER_OBJECT;
            }
            if holder.focus != device.focus {
                causes |= Causes::OTHER_WINDOW;
            }
            if self.adapters(holder).iter().any(|it| self.adapters(device).contains(it)) {
                causes |= Causes::ADAPTER_TAKEN;
            }
        }
        causes
    }

    /// E6, X3.
    fn refuse_if_kept_out(&self, device: &ModelDevice) -> Result<(), Error> {
        let mut causes = self.shut_out(device);
        causes.set(Causes::SUSPENDED, self.suspended);
        if causes.is_empty() { Ok(()) } else { Err(Error::Lost(causes)) }
    }

    /// L1, X1.
    pub fn causes(&self, device: &ModelDevice) -> Causes {
        if device.gone || self.unplugged(device) {
            return Causes::REMOVED;
        }
        let mut causes = self.shut_out(device);
        if !device.classic() {
            causes.remove(Causes::OTHER_OBJECT | Causes::OTHER_WINDOW);
        } else if device.was_taken {
            causes |= Causes::ADAPTER_TAKEN;
        }
        let excused = device.quirk(Quirks::SURVIVE_FOCUS_LOSS) && !device.troubled;
        causes.set(Causes::BACKGROUND, device.fullscreen && !self.in_front(device) && !excused);
        causes.set(Causes::SUSPENDED, self.suspended);
        causes
    }

    fn group(&mut self, master: u32, heads: u32) -> Result<(), Error> {
        let others = (0..32).filter(|&head| head != master && (heads >> head) % 2 == 1);
        let group: Vec<u32> = [master].into_iter().chain(others).collect();
        group.iter().try_for_each(|&head| self.ordinal(head))?;
        let grouped = self.groups.iter().flatten().any(|head| group.contains(head));
        if group.len() < 2 || grouped || self.devices.iter().any(|it| group.contains(&it.adapter)) {
            return Err(Error::BadGroup);
        }
        self.groups.push(group);
        Ok(())
    }

    /// C1, M1.
    fn create(&mut self, request: DeviceRequest, handle: Device) -> Result<Answer, Error> {
        let device = ModelDevice {
            handle,
            object: self.object(request.object)?,
            adapter: request.adapter,
            multihead: request.multihead,
            focus: named(request.focus),
            fullscreen: false,
            troubled: false,
            was_taken: false,
            gone: false,
            counts: [0; 3],
        };
        let fullscreen = request.mode == Mode::Fullscreen;
        self.ordinal(device.adapter)?;
        let master = !self.groups.iter().any(|group| group[1..].contains(&device.adapter));
        if device.multihead && !(fullscreen && master && device.object.api != Api::D3d8) {
            return Err(Error::BadMultihead);
        }
        if self.unplugged(&device) {
            return Err(Error::AdapterAbsent);
        }
        if fullscreen && device.focus.is_none() {
            return Err(Error::NoFocusWindow);
        }
        if device.classic() || fullscreen {
            self.refuse_if_kept_out(&device)?;
        }
        if self.devices.len() == self.capacity.devices {
            return Err(Error::Full);
        }
        self.devices.push(device);
        if fullscreen {
            self.go_fullscreen(self.devices.len() - 1);
        }
        Ok(Answer::Device(handle))
    }

    /// L5, X4, X6, Q3.
    fn reset(&mut self, handle: Device, fullscreen: bool, failing: bool) -> Result<(), Error> {
        let index = self.index(handle)?;
        let device = self.devices[index];
        if device.classic() && !self.causes(&device).is_empty() {
            return Err(Error::Lost(self.causes(&device)));
        }
        if device.gone {
            return Err(Error::Removed);
        }
        if !device.classic() && fullscreen {
            self.refuse_if_kept_out(&device)?;
        }

        let d3d8 = device.object.api == Api::D3d8;
        let blocks = |&(kind, count): &(Resource, u32)| {
            let exempt = d3d8 && kind == Resource::StateBlock;
            count > 0 && device.classic() && !device.quirk(Quirks::LENIENT_RESET) && !exempt
        };
        let refusal = match KINDS.into_iter().zip(device.counts).find(blocks) {
            _ if failing => Some(Error::ResetFailed),
            _ if fullscreen && device.focus.is_none() => Some(Error::NoFocusWindow),
            _ if !fullscreen && device.multihead => Some(Error::BadMultihead),
            Some((kind, _)) if d3d8 => Some(Error::StillHeldD3d8(kind)),
            blocker => blocker.map(|(kind, _)| Error::StillHeld(kind)),
        };
        if let Some(error) = refusal {
            self.devices[index].troubled |= device.classic();
            return Err(error);
        }

        self.devices[index].troubled = false;
        if fullscreen {
            self.go_fullscreen(index);
        } else {
            self.devices[index].fullscreen = false;
        }
        Ok(())
    }

    /// E1, F1, Q1, and the second sentence of X5.
    fn go_fullscreen(&mut self, index: usize) {
        let device = self.devices[index];
        self.foreground = device.focus;
        self.devices[index].fullscreen = true;
        if !self.holders.contains(&index) {
            self.holders.push(index);
        }
        for other in (0..self.devices.len()).filter(|&other| other != index) {
            let it = self.devices[other];
            let sibling = it.object.handle == device.object.handle && it.focus == device.focus;
            if sibling && !device.fullscreen && device.quirk(Quirks::RESET_SIBLINGS) {
                self.devices[other].troubled = true;
            }
            let waits = it.fullscreen && !self.holders.contains(&other);
            let comes_forward = waits && !it.gone && self.in_front(&it);
            if !it.classic() && comes_forward && !self.shut_out(&it).is_empty() {
                self.devices[other].fullscreen = false;
                self.devices[other].troubled = true;
            }
        }
    }

    /// L4, L6.
    fn count(&mut self, handle: Device, kind: Resource, more: bool) -> Result<(), Error> {
        let index = self.index(handle)?;
        let device = self.devices[index];
        let causes = self.causes(&device);
        let swap_chain = more && kind == Resource::SwapChain;
        let count =
            &mut self.devices[index].counts[KINDS.iter().position(|&it| it == kind).unwrap()];
        *count = match *count {
            _ if swap_chain && device.fullscreen => Err(Error::FullscreenSwapChain),
            _ if swap_chain && device.classic() && !causes.is_empty() => Err(Error::Lost(causes)),
            _ if swap_chain && device.classic() && device.troubled => Err(Error::NeedsReset),
            65_535 if more && kind != Resource::DefaultPool => Err(Error::TooManyHeld),
            count if more => count.checked_add(1).ok_or(Error::TooManyHeld),
            count => count.checked_sub(1).ok_or(Error::NothingHeld),
        }?;
        Ok(())
    }

    /// What follows from any call, worked out from scratch.
    fn draw_consequences(&mut self) {
        let all = 0..self.devices.len();
        // E2, F2, S1, S3: who has to let go.
        for index in all.clone() {
            let it = self.devices[index];
            let unplugged = self.unplugged(&it);
            self.devices[index].gone |= unplugged && !it.classic();
            if !it.fullscreen || !self.in_front(&it) || self.suspended || unplugged {
                self.holders.retain(|&holder| holder != index);
            }
        }
        // E7.
        if self.holders.is_empty() {
            self.devices.iter_mut().for_each(|it| it.was_taken = false);
        }
        // X5, Q2: who resumes.
        for index in all.clone() {
            let it = self.devices[index];
            let survives = it.quirk(Quirks::SURVIVE_FOCUS_LOSS) && !it.troubled;
            if it.fullscreen && self.in_front(&it) && (survives || !it.classic()) {
                let kept_out = !self.causes(&it).is_empty();
                if !kept_out && !self.holders.contains(&index) {
                    // X2: resuming sets its own mode again.
                    self.holders.push(index);
                    self.devices[index].troubled = false;
                }
            }
        }
        // E7, L1: who is lost.
        for index in all {
            let it = self.devices[index];
            if it.classic() {
                self.devices[index].was_taken |= self.shut_out(&it).contains(Causes::ADAPTER_TAKEN);
                self.devices[index].troubled |= !self.causes(&it).is_empty();
            }
        }
    }

    /// Whether the list is acceptable; if it is, the windows have their new values.
    pub fn rebind(&mut self, list: &[Rebinding]) -> bool {
        let distinct = |mut windows: Vec<Window>| {
            windows.sort();
            !windows.contains(&Window(0)) && windows.windows(2).all(|pair| pair[0] != pair[1])
        };
        let new = |old| list.iter().find(|it| it.from == old).map_or(old, |it| it.to);
        let mut in_use: Vec<_> = self.devices.iter().filter_map(|it| it.focus).collect();
        in_use.extend(self.foreground);
        in_use.sort();
        in_use.dedup();
        let acceptable = distinct(list.iter().map(|it| it.from).collect())
            && distinct(list.iter().map(|it| it.to).collect())
            && distinct(in_use.into_iter().map(new).collect());
        if acceptable {
            self.foreground = self.foreground.map(new);
            self.devices.iter_mut().for_each(|it| it.focus = it.focus.map(new));
        }
        acceptable
    }
}
