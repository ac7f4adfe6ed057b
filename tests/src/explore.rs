//! A breadth-first search of every reachable state of a small system.

use std::collections::{HashSet, VecDeque};

use vidarb::{Api, Call, Device, DeviceRequest, Mode, Object, Quirks, TraceLine, Window, Word};
use xxhash_rust::xxh3::xxh3_128;

use crate::model::{KINDS, Model, ModelDevice};
use crate::pair::{Pair, apply, fresh_handle, view};
use crate::place::{Made, Place};
use crate::{same, snapshot};

/// A small system: its size, and the calls that a search may make.
#[derive(Clone, Copy)]
pub struct System {
    pub name: &'static str,
    /// What an object may be created as.
    pub objects: &'static [(Api, Quirks)],
    /// Focus windows are 1 to this number, or none.
    pub windows: u64,
    /// The most that may be held at once, over all devices and kinds.
    pub held: u32,
    /// Whether the first two adapters are a group, and devices may be multihead.
    pub multihead: bool,
    /// Whether to leave out suspension, unplugging, mode changes and failed resets, which multiply
    /// the states.
    pub calm: bool,
    /// The most adapters, objects and devices.
    pub capacities: [usize; 3],
    /// `search`, for an arbiter of just that size.
    pub alone: fn(&Self, Option<Place>) -> Result<Explored, String>,
}

pub struct Explored {
    pub states: usize,
    pub transitions: u64,
}

impl System {
    pub const fn new<const A: usize, const O: usize, const D: usize>(
        name: &'static str,
        objects: &'static [(Api, Quirks)],
        windows: u64,
        held: u32,
    ) -> Self {
        let (capacities, alone) = ([A, O, D], Self::search::<A, O, D, u8>);
        Self { name, objects, windows, held, multihead: false, calm: false, capacities, alone }
    }

    /// Searches an arbiter of just this size, or a place in one of the default size.
    ///
    /// On a failure, gives the shortest way to it as a scenario, with the model's answers.
    pub fn explore(&self, place: Option<Place>) -> Result<Explored, String> {
        match place {
            None => (self.alone)(self, None),
            Some(place) => self.search::<32, 32, 64, u64>(Some(place.first(self.capacities))),
        }
    }

    /// The first state, and the calls that made it.
    fn start<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        place: Option<Place>,
    ) -> Result<(Pair<A, O, D, S>, Vec<Made>), String> {
        let (mut pair, mut made) = (Pair::default(), Vec::new());
        let group = self.multihead.then(|| place.map_or(Call::GroupHeads(0, 0b11), Place::group));
        for call in [Call::Restart(A as u32)].into_iter().chain(group) {
            made.push((call, Ok(pair.step(call)?.map_err(|error| error.to_string())?)));
        }
        made.extend(place.into_iter().flat_map(|place| pair.move_to(place)));
        Ok((pair, made))
    }

    fn calls(&self, model: &Model, adapters: impl Iterator<Item = u32> + Clone) -> Vec<Call> {
        const MODES: [Mode; 2] = [Mode::Windowed, Mode::Fullscreen];
        let windows = (0..=self.windows).map(Window);
        // A slot's first handle has generation 1, so these two are stale.
        let (stale_object, stale_device) = (Object::from_raw(0x40), Device::from_raw(0x80));
        let mut calls = vec![
            Call::Suspend,
            Call::Resume,
            Call::DestroyObject(stale_object),
            Call::DestroyDevice(stale_device),
        ];
        calls.extend(self.objects.iter().map(|&(api, quirks)| Call::CreateObject(api, quirks)));
        calls.extend(windows.clone().flat_map(|it| [Call::Activate(it), Call::Deactivate(it)]));
        for adapter in adapters.clone() {
            calls.extend([Call::Plug, Call::Unplug, Call::ModeChange].map(|call| call(adapter)));
        }
        for object in &model.objects {
            calls.push(Call::DestroyObject(object.handle));
            for (adapter, mode) in adapters.clone().flat_map(|it| MODES.map(|mode| (it, mode))) {
                for focus in windows.clone() {
                    let request =
                        DeviceRequest::new(object.handle, mode).adapter(adapter).focus(focus);
                    calls.push(Call::CreateDevice(request));
                    calls.extend(
                        self.multihead.then(|| Call::CreateDevice(request.multihead(true))),
                    );
                }
            }
        }
        let held: u32 = model.devices.iter().flat_map(|device| device.counts).sum();
        for device in model.devices.iter().map(|device| device.handle) {
            calls.push(Call::DestroyDevice(device));
            calls.extend(MODES.map(|mode| Call::Reset(device, mode)));
            calls.extend(MODES.map(|mode| Call::FailedReset(device, mode)));
            if held < self.held {
                calls.extend(KINDS.map(|kind| Call::Hold(device, kind)));
            }
            if self.held > 0 {
                calls.extend(KINDS.map(|kind| Call::Drop(device, kind)));
            }
        }
        calls.retain(|call| !(self.calm && is_mishap(call)));
        calls
    }

    fn search<const A: usize, const O: usize, const D: usize, S: Word>(
        &self,
        place: Option<Place>,
    ) -> Result<Explored, String> {
        let (start, setup) = self.start::<A, O, D, S>(place)?;
        let (mut seen, mut transitions) = (HashSet::from([start.fingerprint()]), 0);
        // For each state but the first, the state and the call that first led to it.
        let mut origins: Vec<(usize, Call)> = Vec::new();
        let mut queue = VecDeque::from([start.clone()]);
        for number in 0.. {
            let Some(state) = queue.pop_front() else { break };
            let failure = |origins: &[_], last, cause| {
                let story = start.clone().scenario(&setup, path(origins, number, last));
                format!("# {}: {cause}\n{story}", self.name)
            };
            let restored = state.check_state().map_err(|cause| failure(&origins, None, cause))?;
            let mut next = state.clone();
            for call in self.calls(&state.model, state.adapters()) {
                transitions += 1;
                let moved = state
                    .check_transition(&restored, &mut next, call)
                    .map_err(|cause| failure(&origins, Some(call), cause))?;
                if moved {
                    let reached = std::mem::replace(&mut next, state.clone());
                    if seen.insert(reached.fingerprint()) {
                        origins.push((number, call));
                        queue.push_back(reached);
                    }
                }
            }
        }
        Ok(Explored { states: seen.len(), transitions })
    }
}

fn is_mishap(call: &Call) -> bool {
    matches!(call, Call::Suspend | Call::Unplug(_) | Call::ModeChange(_) | Call::FailedReset(..))
}

/// The calls that first led to a state, and then `last`.
fn path(origins: &[(usize, Call)], mut state: usize, last: Option<Call>) -> Vec<Call> {
    let mut calls = Vec::from_iter(last);
    while state != 0 {
        calls.push(origins[state - 1].1);
        state = origins[state - 1].0;
    }
    calls.reverse();
    calls
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Pair<A, O, D, S> {
    /// What made this state, then these calls and every question, with the model's answers.
    fn scenario(mut self, setup: &[Made], calls: Vec<Call>) -> String {
        let mut lines = setup.to_vec();
        for call in calls {
            // If the arbiter wrongly refused to make a handle, any unused one will do.
            let fresh =
                Some(fresh_handle(apply(&mut self.real, call))).filter(|&handle| handle != 0);
            lines.push((call, self.model.apply(call, fresh.unwrap_or(0xBF))));
        }
        lines.extend(self.questions().map(|question| (question, self.model.ask(question))));
        lines
            .into_iter()
            .map(|(call, result)| format!("{}\n", TraceLine::call(call, result)))
            .collect()
    }

    /// Gives the state as restored from its snapshot.
    fn check_state(&self) -> Result<Self, String> {
        self.check_specification()?;
        self.check_recovery()?;
        let mut restored = self.clone();
        restored.reload(Default::default())?;
        Ok(restored)
    }

    /// Makes the call on `next`, which starts as a copy of this state, and says whether that changed it.
    fn check_transition(
        &self,
        restored: &Self,
        next: &mut Self,
        call: Call,
    ) -> Result<bool, String> {
        let result = next.call(call)?;
        if next == self {
            return Ok(false);
        }
        next.compare()?;
        next.check_polling(&self.real)?;

        // A restored arbiter must go on as the original does, whatever it had to work out again.
        let mut twin = restored.real.clone();
        same!(apply(&mut twin, call), result, "{call:?} after a reload");
        for subject in next.subjects() {
            same!(view(&twin, subject), view(&next.real, subject), "{subject:?} after a reload");
        }
        Ok(true)
    }

    /// Identifies a state, ignoring handle generations, by what the model remembers and what the arbiter
    /// saves: either may know something that no answer shows yet. Saving a full arbiter after every call
    /// would take most of the time, so among bystanders the model alone decides.
    fn fingerprint(&self) -> u128 {
        let (mut key, model) = (Vec::with_capacity(256), &self.model);
        if self.place.is_none() {
            snapshot::without_generations(&snapshot::save(&self.real), &mut key);
        }
        let window = |window: Option<Window>| window.map_or(0, |window| window.0 as u8);
        key.extend(model.present.map(u8::from));
        key.extend([window(model.foreground), model.suspended.into()]);

        // A record starts with its handle's slot and kind, and the model's lists are in no order.
        let mut records = Vec::with_capacity(model.objects.len() + model.devices.len());
        for object in &model.objects {
            let created = [object.handle.raw() as u8, object.api as u8, object.quirks.bits()];
            records.push(std::array::from_fn(|index| created.get(index).copied().unwrap_or(0)));
        }
        for (index, device) in model.devices.iter().enumerate() {
            let occupying = model.holders.contains(&index);
            let ModelDevice { multihead, fullscreen, troubled, was_taken, gone, .. } = *device;
            let flags = [multihead, fullscreen, troubled, was_taken, gone, occupying];
            let [resources, swap_chains, state_blocks] = device.counts.map(|count| count as u8);
            records.push([
                device.handle.raw() as u8,
                device.object.handle.raw() as u8,
                device.adapter as u8,
                window(device.focus),
                flags.into_iter().fold(0, |bits, flag| bits << 1 | u8::from(flag)),
                resources,
                swap_chains,
                state_blocks,
            ]);
        }
        records.sort_unstable();
        key.extend(records.as_flattened());
        xxh3_128(&key)
    }
}
