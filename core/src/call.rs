//! Calls and answers as values: the one vocabulary of scenarios, traces and test tables.

use crate::{
    Api, Arbiter, Causes, Code, Device, DeviceRequest, Error, Mode, Object, Owner, Quirks,
    Resource, Window, Word,
};

/// One statement of a scenario. Each stands for the method that it links to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Call {
    /// `adapters`: [`Arbiter::restart`].
    Restart(u32),
    /// `heads`: [`Arbiter::group_heads`], with the master and the set of heads.
    GroupHeads(u32, u32),
    /// `object`: [`Arbiter::create_object`].
    CreateObject(Api, Quirks),
    /// `create`: [`Arbiter::create_device`].
    CreateDevice(DeviceRequest),
    /// `reset`: [`Arbiter::reset`].
    Reset(Device, Mode),
    /// `reset ... failing`: [`Arbiter::report_failed_reset`].
    FailedReset(Device, Mode),
    /// `destroy`: [`Arbiter::destroy_object`].
    DestroyObject(Object),
    /// `destroy`: [`Arbiter::destroy_device`].
    DestroyDevice(Device),
    /// `hold`: [`Arbiter::hold`].
    Hold(Device, Resource),
    /// `drop`: [`Arbiter::drop`].
    Drop(Device, Resource),
    /// `activate`: [`Arbiter::activate`].
    Activate(Window),
    /// `deactivate`: [`Arbiter::deactivate`].
    Deactivate(Window),
    /// `suspend`: [`Arbiter::suspend`].
    Suspend,
    /// `resume`: [`Arbiter::resume`].
    Resume,
    /// `plug`: [`Arbiter::plug`].
    Plug(u32),
    /// `unplug`: [`Arbiter::unplug`].
    Unplug(u32),
    /// `mode-change`: [`Arbiter::mode_change`].
    ModeChange(u32),
    /// `test`: [`State::test`](crate::State::test).
    Test(Device),
    /// `present`: [`State::present`](crate::State::present).
    Present(Device),
    /// `video-memory`: [`DeviceView::video_memory`](crate::DeviceView::video_memory).
    VideoMemory(Device),
    /// `why`: [`DeviceView::causes`](crate::DeviceView::causes).
    Causes(Device),
    /// `owner`: [`Arbiter::owner`].
    Owner,
    /// `screen`: [`Arbiter::holder`].
    Holder(u32),
}

/// What a [`Call`] that was not refused gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Answer {
    /// The answer to `Test` or `Present`, and `Code::Ok` from calls that give nothing else.
    Code(Code),
    /// The new object.
    Object(Object),
    /// The new device.
    Device(Device),
    /// Whether video memory is granted.
    VideoMemory(bool),
    /// A device's causes.
    Causes(Causes),
    /// Who owns exclusive mode.
    Owner(Option<Owner>),
    /// Which device occupies an adapter.
    Holder(Option<Device>),
}

impl Answer {
    /// Plain success.
    pub const OK: Self = Self::Code(Code::Ok);
}

/// # Calls as values
impl<const A: usize, const O: usize, const D: usize, S: Word> Arbiter<A, O, D, S> {
    /// Makes the call that `call` stands for.
    ///
    /// # Errors
    ///
    /// Those of that call's method. [`Call::FailedReset`] always gives one.
    pub fn apply(&mut self, call: Call) -> Result<Answer, Error> {
        match call {
            Call::Restart(adapters) => self.restart(adapters)?,
            Call::GroupHeads(master, heads) => self.group_heads(master, heads)?,
            Call::CreateObject(api, quirks) => {
                return self.create_object(api, quirks).map(Answer::Object);
            }
            Call::CreateDevice(request) => return self.create_device(request).map(Answer::Device),
            Call::Reset(device, mode) => self.reset(device, mode)?,
            Call::FailedReset(device, mode) => return Err(self.report_failed_reset(device, mode)),
            Call::DestroyObject(object) => self.destroy_object(object)?,
            Call::DestroyDevice(device) => self.destroy_device(device)?,
            Call::Hold(device, kind) => self.hold(device, kind)?,
            Call::Drop(device, kind) => self.drop(device, kind)?,
            Call::Activate(window) => self.activate(window),
            Call::Deactivate(window) => self.deactivate(window),
            Call::Suspend => self.suspend(),
            Call::Resume => self.resume(),
            Call::Plug(adapter) => self.plug(adapter)?,
            Call::Unplug(adapter) => self.unplug(adapter)?,
            Call::ModeChange(adapter) => self.mode_change(adapter)?,
            Call::Test(device) => return Ok(Answer::Code(self.device(device)?.state().test())),
            Call::Present(device) => {
                return Ok(Answer::Code(self.device(device)?.state().present()));
            }
            Call::VideoMemory(device) => {
                return Ok(Answer::VideoMemory(self.device(device)?.video_memory()));
            }
            Call::Causes(device) => return Ok(Answer::Causes(self.device(device)?.causes())),
            Call::Owner => return Ok(Answer::Owner(self.owner())),
            Call::Holder(adapter) => return self.holder(adapter).map(Answer::Holder),
        }
        Ok(Answer::OK)
    }
}
