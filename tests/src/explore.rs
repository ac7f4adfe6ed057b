//! A breadth-first search of every reachable state of a small system.

use std::collections::{HashSet, VecDeque};
use std::fmt::Write;

use vidarb::{Api, Call, Device, DeviceRequest, Mode, Object, Quirks, TraceLine, Window};
use xxhash_rust::xxh3::xxh3_128;

use crate::model::{KINDS, Model};
use crate::pair::{Pair, apply, fresh_handle, view};
use crate::{same, snapshot};

/// The calls that a search may make. The capacities bound the rest.
#[derive(Clone, Copy)]
pub struct System {
    pub name: &'static str,
    /// What an object may be created as.
    pub objects: &'static [(Api, Quirks)],
    /// Focus windows are 1 to this number, or none.
    pub windows: u64,
    /// The most that may be held at once, over all devices and kinds.
    pub held: u32,
    /// Whether adapters 0 and 1 are a group, and devices may be multihead.
    pub multihead: bool,
}

pub struct Explored {
    pub states: usize,
    pub transitions: u64,
}

type Small<const A: usize, const O: usize, const D: usize> = Pair<A, O, D, u8>;

impl System {
    fn setup(&self, adapters: usize) -> Vec<Call> {
        let group = self.multihead.then_some(Call::GroupHeads(0, 0b11));
        [Call::Restart(adapters as u32)].into_iter().chain(group).collect()
    }

    fn calls(&self, model: &Model) -> Vec<Call> {
        const MODES: [Mode; 2] = [Mode::Windowed, Mode::Fullscreen];
        let adapters = 0..model.capacity.adapters;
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
        calls
    }

    /// On a failure, gives the shortest way to it as a scenario, with the model's answers.
    pub fn explore<const A: usize, const O: usize, const D: usize>(
        &self,
    ) -> Result<Explored, String> {
        let mut start = Small::<A, O, D>::default();
        for call in self.setup(A) {
            start.step(call)?.map_err(|error| error.to_string())?;
        }
        let (mut seen, mut transitions) = (HashSet::from([fingerprint(&start)]), 0);
        // For each state but the first, the state and the call that first led to it.
        let mut origins: Vec<(usize, Call)> = Vec::new();
        let mut queue = VecDeque::from([start]);
        for number in 0.. {
            let Some(state) = queue.pop_front() else { break };
            let failure =
                |origins: &[_], last, cause| self.scenario::<A, O, D>(origins, number, last, cause);
            let restored = check_state(&state).map_err(|cause| failure(&origins, None, cause))?;
            let mut next = state.clone();
            for call in self.calls(&state.model) {
                transitions += 1;
                let moved = check_transition(&state, &restored, &mut next, call)
                    .map_err(|cause| failure(&origins, Some(call), cause))?;
                if moved {
                    let reached = std::mem::replace(&mut next, state.clone());
                    if seen.insert(fingerprint(&reached)) {
                        origins.push((number, call));
                        queue.push_back(reached);
                    }
                }
            }
        }
        Ok(Explored { states: seen.len(), transitions })
    }

    fn scenario<const A: usize, const O: usize, const D: usize>(
        &self,
        origins: &[(usize, Call)],
        mut state: usize,
        last: Option<Call>,
        cause: String,
    ) -> String {
        let mut calls = Vec::from_iter(last);
        while state != 0 {
            calls.push(origins[state - 1].1);
            state = origins[state - 1].0;
        }
        let mut text = format!("# {}: {cause}\n", self.name);
        let mut pair = Small::<A, O, D>::default();
        for call in self.setup(A).into_iter().chain(calls.into_iter().rev()) {
            // If the arbiter wrongly refused to make a handle, any unused one will do.
            let fresh = Some(fresh_handle(apply(&mut pair.real, call))).filter(|&it| it != 0);
            let expected = pair.model.apply(call, fresh.unwrap_or(0xBF));
            writeln!(text, "{}", TraceLine::call(call, expected)).unwrap();
        }
        for question in pair.questions() {
            writeln!(text, "{}", TraceLine::call(question, pair.model.ask(question))).unwrap();
        }
        text
    }
}

/// Gives the state as restored from its snapshot.
fn check_state<const A: usize, const O: usize, const D: usize>(
    state: &Small<A, O, D>,
) -> Result<Small<A, O, D>, String> {
    state.check_specification()?;
    state.check_recovery()?;
    let mut restored = state.clone();
    restored.reload(Default::default())?;
    Ok(restored)
}

/// Makes the call on `next`, which starts as a copy of `state`, and says whether that changed it.
fn check_transition<const A: usize, const O: usize, const D: usize>(
    state: &Small<A, O, D>,
    restored: &Small<A, O, D>,
    next: &mut Small<A, O, D>,
    call: Call,
) -> Result<bool, String> {
    let result = next.call(call)?;
    if next == state {
        return Ok(false);
    }
    next.compare()?;
    next.check_polling(&state.real)?;

    // A restored arbiter must go on as the original does, whatever it had to work out again.
    let mut twin = restored.real.clone();
    same!(apply(&mut twin, call), result, "{call:?} after a reload");
    for subject in next.subjects() {
        same!(view(&twin, subject), view(&next.real, subject), "{subject:?} after a reload");
    }
    Ok(true)
}

/// Identifies a state, ignoring handle generations. The model's memory counts too, in case it
/// remembers something that the arbiter has forgotten and no answer shows yet.
fn fingerprint<const A: usize, const O: usize, const D: usize>(state: &Small<A, O, D>) -> u128 {
    let mut key = Vec::with_capacity(256);
    snapshot::without_generations(&snapshot::save(&state.real), &mut key);
    let mut memory = [[0; 3]; D];
    for it in &state.model.devices {
        memory[it.handle.raw() as usize % 64] = [it.troubled, it.was_taken, it.gone].map(u8::from);
    }
    key.extend(memory.as_flattened());
    xxh3_128(&key)
}
