//! The real arbiter beside the model, and everything that must hold between them.

use vidarb::{
    Answer, Arbiter, Call, Causes, Change, Code, Device, Error, Mode, Quirks, State, Window, Word,
};

use crate::model::{Capacity, KINDS, Model, ModelDevice, QUESTIONS};
use crate::place::Place;
use crate::{same, snapshot};

/// What polling is about: a device's state, causes and mode, or an adapter's holder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Device(State, Causes, Mode),
    Holder(Option<Device>),
}

#[derive(Clone, PartialEq)]
pub struct Pair<const A: usize, const O: usize, const D: usize, S: Word> {
    pub real: Arbiter<A, O, D, S>,
    pub model: Model,
    /// The part of the arbiter that is in play, if not all of it.
    pub place: Option<Place>,
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Default for Pair<A, O, D, S> {
    fn default() -> Self {
        let capacity = Capacity { adapters: A as u32, objects: O, devices: D };
        Self { real: Arbiter::new(), model: Model::new(capacity), place: None }
    }
}

/// Out of line, because `apply` is large and asks to be inlined.
#[inline(never)]
pub fn apply<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &mut Arbiter<A, O, D, S>,
    call: Call,
) -> Result<Answer, Error> {
    arbiter.apply(call)
}

/// Makes a call, and checks what needs no model: asking agrees, and a refusal changes nothing.
pub fn checked_call<const A: usize, const O: usize, const D: usize, S: Word>(
    real: &mut Arbiter<A, O, D, S>,
    call: Call,
) -> Result<Result<Answer, Error>, String> {
    let before = real.clone();
    let result = apply(real, call);
    let asked = match call {
        Call::CreateDevice(request) => before.check_create(request),
        Call::Reset(device, mode) => before.check_reset(device, mode),
        _ => result.map(|_| ()),
    };
    same!(asked, result.map(|_| ()), "asking before {call:?}");

    // L5's exception, which the model pins down, is the only refusal that may leave a mark.
    let marked = matches!(call, Call::Reset(device, _) | Call::FailedReset(device, _)
            if before.device(device).is_ok_and(|it| it.state() == State::Operational)
                && real.device(device).is_ok_and(|it| !it.video_memory()));
    if result.is_err() && !marked {
        same!(*real == before, true, "that the refused {call:?} changed nothing");
    }
    Ok(result)
}

pub fn fresh_handle(result: Result<Answer, Error>) -> u32 {
    match result {
        Ok(Answer::Object(object)) => object.raw(),
        Ok(Answer::Device(device)) => device.raw(),
        _ => 0,
    }
}

pub fn view<const A: usize, const O: usize, const D: usize, S: Word>(
    arbiter: &Arbiter<A, O, D, S>,
    subject: Change,
) -> Option<View> {
    match subject {
        Change::Adapter(adapter) => arbiter.holder(adapter).ok().map(View::Holder),
        Change::Device(it) => {
            arbiter.device(it).ok().map(|it| View::Device(it.state(), it.causes(), it.mode()))
        }
        _ => None,
    }
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Pair<A, O, D, S> {
    /// Makes the call on both, and checks it and the state that it leads to.
    pub fn step(&mut self, call: Call) -> Result<Result<Answer, Error>, String> {
        let result = self.call(call)?;
        self.compare().map(|()| result)
    }

    /// Makes the call on both, and checks the call alone.
    pub fn call(&mut self, call: Call) -> Result<Result<Answer, Error>, String> {
        let result = checked_call(&mut self.real, call)?;
        same!(result, self.model.apply(call, fresh_handle(result)), "the answer to {call:?}");
        Ok(result)
    }

    /// Every question that can be put to this state.
    pub fn questions(&self) -> impl Iterator<Item = Call> + use<'_, A, O, D, S> {
        let devices = self.model.devices.iter().flat_map(|it| QUESTIONS.map(|ask| ask(it.handle)));
        devices.chain(self.general_questions())
    }

    fn general_questions(&self) -> impl Iterator<Item = Call> {
        self.adapters().map(Call::Holder).chain([Call::Owner])
    }

    /// The adapters that are in play.
    pub fn adapters(&self) -> impl Iterator<Item = u32> + Clone {
        let placed = self.place.map(|place| place.adapters);
        let count = placed.map_or(A, <[u32]>::len);
        (0..count).map(move |index| placed.map_or(index as u32, |adapters| adapters[index]))
    }

    /// Everything that a host can find out is as the model has it.
    pub fn compare(&self) -> Result<(), String> {
        let mut real = self.real.clone();
        for it in &self.model.devices {
            for (ask, answer) in QUESTIONS.into_iter().zip(self.model.answers(it)) {
                same!(apply(&mut real, ask(it.handle)), Ok(answer), "{:?}", ask(it.handle));
            }
        }
        for question in self.general_questions() {
            same!(apply(&mut real, question), self.model.ask(question), "{question:?}");
        }
        let (real, model) = (&self.real, &self.model);
        let set = |adapters: &[u32]| adapters.iter().map(|adapter| 1 << adapter).sum::<u32>();
        let present = model.present.iter().rfold(0, |set, &present| set << 1 | u32::from(present));
        same!(real.present_adapters(), present, "the present adapters");
        same!(real.foreground(), model.foreground.unwrap_or_default(), "the foreground window");
        same!(real.is_suspended(), model.suspended, "whether it is suspended");
        let in_front = model.devices.iter().any(|device| {
            device.fullscreen
                && device.focus == model.foreground
                && model.causes(device) != Causes::REMOVED
        });
        same!(real.is_fullscreen_in_front(), in_front, "whether a full-screen device is in front");
        for it in &model.objects {
            let quirks = if it.api == vidarb::Api::D3d9Ex { Quirks::empty() } else { it.quirks };
            let info = real.object_info(it.handle).map(|info| (info.api, info.quirks));
            same!(info, Ok((it.api, quirks)), "{:?}", it.handle);
        }
        for (index, it) in model.devices.iter().enumerate() {
            let info = real.device(it.handle).map_err(|error| error.to_string())?;
            same!(info.handle(), it.handle, "a device's own handle");
            same!(
                (info.object(), info.adapter(), info.adapters(), info.focus()),
                (
                    it.object.handle,
                    it.adapter,
                    set(model.adapters(it)),
                    it.focus.unwrap_or_default()
                ),
                "what {:?} was created as",
                it.handle
            );
            same!(
                (
                    info.mode() == Mode::Fullscreen,
                    info.is_holding(),
                    KINDS.map(|kind| info.held(kind))
                ),
                (it.fullscreen, model.holders.contains(&index), it.counts),
                "whether {:?} is full-screen and holding, and its counts",
                it.handle
            );
        }
        Ok(())
    }

    /// What would refuse each device the screens, which shows state that no question does.
    pub fn compare_resets(&self) -> Result<(), String> {
        for device in self.model.devices.iter().take(4).map(|device| device.handle) {
            let expected = self.model.clone().apply(Call::Reset(device, Mode::Fullscreen), 0);
            same!(
                self.real.check_reset(device, Mode::Fullscreen),
                expected.map(drop),
                "{device:?}"
            );
        }
        Ok(())
    }

    /// Everything that polling can report.
    pub fn subjects(&self) -> impl Iterator<Item = Change> + use<'_, A, O, D, S> {
        let devices = self.model.devices.iter().map(|device| Change::Device(device.handle));
        self.adapters().map(Change::Adapter).chain(devices)
    }

    /// Drains the changes made since `before`, which was drained. They are just what differs,
    /// unless exclusive mode changed hands: then a cause may have gone and come back.
    pub fn check_polling(&mut self, before: &Arbiter<A, O, D, S>) -> Result<(), String> {
        let reported: Vec<_> = std::iter::from_fn(|| self.real.poll()).take(A + D + 1).collect();
        let handed_over =
            before.owner().zip(self.real.owner()).is_some_and(|(old, new)| old != new);
        let suspension = before.is_suspended() != self.real.is_suspended();
        let mut expected = if suspension { self.bystanders() } else { 0 };
        for subject in self.subjects() {
            let differs = view(before, subject) != view(&self.real, subject);
            let allowed = differs || handed_over && reported.contains(&subject);
            same!(reported.contains(&subject), allowed, "whether polling reports {subject:?}");
            expected += usize::from(allowed);
        }
        same!(reported.len(), expected, "the number of changes");
        Ok(())
    }

    /// Goes on with `target`, restored from a snapshot, which must save to the same bytes.
    pub fn reload(&mut self, mut target: Arbiter<A, O, D, S>) -> Result<(), String> {
        let bytes = snapshot::save(&self.real);
        same!(target.restore(&bytes), Ok(()), "restoring a snapshot");
        same!(snapshot::save(&target), bytes, "the snapshot, saved again");
        self.real = target;
        self.compare()
    }

    /// The specification's own claims, checked on the real arbiter's answers and not the model's.
    pub fn check_specification(&self) -> Result<(), String> {
        self.check_contents()?;
        let real = &self.real;
        let infos = self.model.devices.iter().map(|it| (it, real.device(it.handle).unwrap()));
        let mut held = 0;
        for (_, info) in infos.clone().filter(|(_, info)| info.is_holding()) {
            let owner = real.owner().map(|owner| (owner.object, owner.window));
            same!(owner, Some((info.object(), info.focus())), "the one owner");
            same!(held & info.adapters(), 0, "adapters with two holders");
            held |= info.adapters();
        }
        same!(real.owner().is_some(), held != 0, "whether there is an owner");

        let shut_out = Causes::OTHER_OBJECT | Causes::OTHER_WINDOW | Causes::ADAPTER_TAKEN;
        for (device, info) in infos.filter(|(device, _)| device.classic()) {
            let first_category = real.owner().is_none_or(|owner| {
                let free = info.is_holding() || held & info.adapters() == 0 && !device.was_taken;
                owner.object == info.object() && owner.window == info.focus() && free
            });
            let (handle, causes) = (device.handle, info.causes());
            if causes != Causes::REMOVED {
                same!(!causes.intersects(shut_out), first_category, "{handle:?}'s category");
            }
            if !first_category {
                same!(info.state(), State::Lost, "{handle:?}, shut out");
                same!(info.video_memory(), false, "video memory for {handle:?}");
                let reset = real.check_reset(handle, Mode::Windowed);
                same!(reset, Err(Error::Lost(causes)), "a reset of {handle:?}");
            }
        }
        Ok(())
    }

    /// No device that is not removed is stuck: this finds calls that make each present again.
    pub fn check_recovery(&self) -> Result<(), String> {
        for device in &self.model.devices {
            if self.real.device(device.handle).unwrap().causes() != Causes::REMOVED {
                let presents =
                    self.recovered(device).device(device.handle).map(|it| it.state().present());
                same!(presents, Ok(Code::Ok), "{:?} after trying to recover", device.handle);
            }
        }
        Ok(())
    }

    fn recovered(&self, device: &ModelDevice) -> Arbiter<A, O, D, S> {
        let mut real = self.real.clone();
        real.resume();
        real.activate(device.focus.unwrap_or(Window::NONE));
        // Whoever has the screens lets go: by a reset if it can, else by being destroyed.
        for other in self.model.devices.iter().filter(|other| other.handle != device.handle) {
            let holding = real.device(other.handle).is_ok_and(|info| info.is_holding());
            if holding && real.reset(other.handle, Mode::Windowed).is_err() {
                _ = real.destroy_device(other.handle);
            }
        }
        for (kind, count) in KINDS.into_iter().zip(device.counts) {
            (0..count).for_each(|_| _ = real.drop(device.handle, kind));
        }
        let fullscreen = device.fullscreen || device.multihead;
        _ = real.reset(device.handle, if fullscreen { Mode::Fullscreen } else { Mode::Windowed });
        real
    }
}
