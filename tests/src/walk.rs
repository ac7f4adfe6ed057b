//! Turns arbitrary bytes into a walk of plausible calls, for the property tests and the fuzzers.

use vidarb::{
    Answer, Api, Arbiter, Call, Change, Device, DeviceRequest, Error, Mode, Object, Quirks,
    Rebinding, Window, Word,
};

use crate::habits::Habits;
use crate::model::{KINDS, QUESTIONS};
use crate::pair::{Pair, View, checked_call, fresh_handle, view};
use crate::place::{Made, Place, slot_of};
use crate::same;

/// One step: what to do, and three bytes to choose its arguments with.
pub type Op = [u8; 4];

#[derive(Clone)]
pub struct Walk<const A: usize, const O: usize, const D: usize, S: Word> {
    pub pair: Pair<A, O, D, S>,
    /// Every call so far and what it gave.
    pub history: Vec<Made>,
    /// Every handle issued on this walk.
    issued: Vec<u32>,
    /// What a host would believe that learnt only from polling, by `index_of`.
    belief: Vec<Option<(Change, View)>>,
    /// An earlier state, for a reload to overwrite.
    earlier: Arbiter<A, O, D, S>,
    /// The state that was last compared in full, which need not be compared again.
    compared: Option<Pair<A, O, D, S>>,
}

/// Mostly one of a few, so that calls meet each other; otherwise any of `0..range`.
fn mostly_small(byte: u8, few: u8, range: u32) -> u32 {
    if byte < 160 { u32::from(byte % few) } else { u32::from(byte - 160) % range }
}

fn window(byte: u8) -> Window {
    window_numbered(mostly_small(byte, 3, 96).into())
}

/// Values that differ in either half, and in the top bit.
fn window_numbered(number: u64) -> Window {
    Window(number.rotate_right(number as u32 % 4 * 11))
}

fn changes<const A: usize, const O: usize, const D: usize, S: Word>(
    mut arbiter: Arbiter<A, O, D, S>,
) -> Vec<Change> {
    std::iter::from_fn(|| arbiter.poll()).take(A + D + 1).collect()
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Walk<A, O, D, S> {
    pub fn new(pair: Pair<A, O, D, S>) -> Self {
        let free = (0..A as u32).map(|it| Some((Change::Adapter(it), View::Holder(None))));
        let belief = free.chain([None; D]).collect();
        let (history, issued, compared) = Default::default();
        Self { pair, history, issued, belief, earlier: Arbiter::new(), compared }
    }

    /// A walk that keeps to a place, whose first two adapters may be a group from the start.
    pub fn placed(place: Place, grouped: bool) -> Self {
        let mut walk = Self::new(Pair::default());
        for call in [Call::Restart(A as u32)].into_iter().chain(grouped.then(|| place.group())) {
            walk.call(call).unwrap();
        }
        walk.history.extend(walk.pair.move_to(place));
        walk
    }

    /// Takes every slot, with a window for each device, in an order that neither rises nor falls.
    pub fn fill(&mut self) -> Result<(), String> {
        for slot in 0..=O {
            let api = [Api::D3d9, Api::D3d9Ex, Api::D3d8][slot % 3];
            self.call(Call::CreateObject(api, Quirks::from_bits_truncate(slot as u8)))?;
        }
        for slot in 0..=D {
            let new = DeviceRequest::new(self.pair.model.objects[slot % O].handle, Mode::Windowed);
            let focus = window_numbered((slot as u64 * 37 + 20) % 67 + 1);
            self.call(Call::CreateDevice(new.adapter((slot % A) as u32).focus(focus)))?;
        }
        same!(self.history.last().unwrap().1, Err(Error::Full), "one device too many");
        Ok(())
    }

    /// Checks that a restored state is one that the rules would leave as it is, and that it stays
    /// sound whichever window comes forward.
    pub fn from_restored(pair: Pair<A, O, D, S>) -> Result<Self, String> {
        pair.compare()?;
        pair.check_specification()?;
        for (index, it) in pair.model.devices.iter().enumerate() {
            let holds = pair.model.holders.contains(&index);
            let master = !pair.model.groups.iter().any(|group| group[1..].contains(&it.adapter));
            let demoted = !it.classic() && it.troubled;
            let multihead = master && it.object.api != Api::D3d8 && (it.fullscreen || demoted);
            let window = it.focus.is_some() || !it.fullscreen && !it.multihead;
            let sound = window && (multihead || !it.multihead) && !(holds && it.was_taken);
            same!(sound, true, "that calls could have made {it:?}");
        }
        let mut settled = pair.clone();
        settled.step(Call::Owner)?.map_err(|error| error.to_string())?;
        same!(&settled.model, &pair.model, "the state once the rules have been applied");
        for window in pair.model.devices.iter().filter_map(|device| device.focus) {
            let mut forward = pair.clone();
            for call in [Call::Resume, Call::Activate(window)] {
                forward.step(call)?.map_err(|error| error.to_string())?;
            }
            forward.check_specification()?;
        }
        Ok(Self::new(pair))
    }

    pub fn run(&mut self, ops: &[Op]) -> Result<(), String> {
        self.run_with(Habits::empty(), ops)
    }

    pub fn run_with(&mut self, habits: Habits, ops: &[Op]) -> Result<(), String> {
        for &op in ops {
            match op {
                [0xFF, ..] => self.poll()?,
                [0xFE, ..] => self.reload()?,
                [0xFD, a, b, c] => self.rebind(a, b, c)?,
                [0xFC, 0..0x80, ..] if self.pair.bystanders() != 0 => {
                    self.history.extend(self.pair.dismiss_bystanders());
                }
                _ => {
                    if let Some(call) = habits.apply(self.choose(op), op, &self.pair) {
                        self.call(call)?;
                    }
                }
            }
        }
        self.poll()?;
        self.pair.check_specification()?;
        self.reload()
    }

    pub fn call(&mut self, call: Call) -> Result<(), String> {
        // On a drained copy, so that the walk's own polling stays lazy.
        let mut drained = self.pair.real.clone();
        std::iter::from_fn(|| drained.poll()).take(A + D).for_each(drop);
        let before = drained.clone();
        let result = self.pair.call(call)?;
        same!(checked_call(&mut drained, call)?, result, "{call:?} once polling is drained");

        if drained != before || self.compared.as_ref() != Some(&self.pair) {
            self.pair.compare()?;
            self.pair.compare_resets()?;
            let compared = self.compared.insert(self.pair.clone());
            std::mem::swap(&mut compared.real, &mut drained);
            compared.check_polling(&before)?;
            compared.real = drained;
        }
        self.history.push((call, result));
        if let Ok(Answer::Object(_) | Answer::Device(_)) = result {
            let handle = fresh_handle(result);
            same!(handle == 0 || self.issued.contains(&handle), false, "that {handle:#x} is new");
            self.issued.push(handle);
        }
        Ok(())
    }

    /// Mostly a live handle; otherwise one issued at any time and of either kind, or a forged one.
    fn handle(&self, byte: u8, mut live: impl ExactSizeIterator<Item = u32>) -> u32 {
        let index = usize::from(byte);
        match byte {
            ..240 if live.len() != 0 => live.nth(index % live.len()).unwrap(),
            ..250 if !self.issued.is_empty() => self.issued[index * 7 % self.issued.len()],
            // Among bystanders, the likeliest forgeries would be real.
            _ if self.pair.bystanders() != 0 => [0, 0x5F, 0xA0, 0xBF, u32::MAX][index % 5],
            _ => [0, 0x40, 0x81, 0x181, 0x1BF, u32::MAX][index % 6],
        }
    }

    /// Mostly one of a few adapters, and now and then the first that is past the capacity.
    fn adapter(&self, byte: u8) -> u32 {
        match self.pair.place {
            None => mostly_small(byte, 3, A as u32 + 1),
            Some(place) if byte < 250 => place.adapters[usize::from(byte) % place.adapters.len()],
            Some(_) => A as u32,
        }
    }

    /// Up to three adapters, by the low bits of `members`. Outside a place `shift` moves them.
    fn heads(&self, members: u8, shift: u8) -> u32 {
        let Some(place) = self.pair.place else {
            return u32::from(members % 8).rotate_left(mostly_small(shift, 1, 32));
        };
        let head = |(index, adapter)| u32::from(members >> index & 1) << adapter;
        place.adapters.iter().enumerate().map(head).sum()
    }

    fn choose(&self, [what, a, b, c]: Op) -> Call {
        let model = &self.pair.model;
        let object =
            Object::from_raw(self.handle(a, model.objects.iter().map(|it| it.handle.raw())));
        let device =
            Device::from_raw(self.handle(a, model.devices.iter().map(|it| it.handle.raw())));
        let adapter = self.adapter(b);
        let mode = if what & 0x20 == 0 { Mode::Windowed } else { Mode::Fullscreen };
        let kind = KINDS[usize::from(b % 3)];
        match what % 32 {
            0 | 1 => {
                let api = [Api::D3d9, Api::D3d9Ex, Api::D3d8][usize::from(b % 3)];
                Call::CreateObject(api, Quirks::from_bits_truncate(c))
            }
            2..=8 => {
                let request = DeviceRequest::new(object, mode).adapter(adapter).focus(window(c));
                Call::CreateDevice(request.multihead(what >= 0xC0))
            }
            9..=14 => Call::Reset(device, mode),
            15 => Call::FailedReset(device, mode),
            16 | 17 => Call::DestroyDevice(device),
            18 if c < 64 => Call::DestroyObject(object),
            18 => Call::GroupHeads(adapter, self.heads(a, c)),
            19 => Call::Hold(device, kind),
            20 | 21 => Call::Drop(device, kind),
            22 | 23 => Call::Activate(window(c)),
            24 => Call::Deactivate(window(c)),
            25 if c < 64 => Call::Suspend,
            25 | 26 => Call::Resume,
            27 | 28 => Call::Plug(adapter),
            29 if c < 128 => Call::Unplug(adapter),
            29 => Call::ModeChange(adapter),
            30 => QUESTIONS[usize::from(b % 4)](device),
            _ if c < 128 => Call::Owner,
            _ => Call::Holder(adapter),
        }
    }

    /// The adapters, and then the device slots.
    fn index_of(subject: Change) -> usize {
        match subject {
            Change::Adapter(adapter) => adapter as usize,
            Change::Device(device) => A + slot_of(device.raw()),
            _ => panic!("a walk does not know {subject:?}"),
        }
    }

    /// However long it has not looked, a polling host ends up with the truth.
    fn poll(&mut self) -> Result<(), String> {
        for _ in 0..A + D {
            let Some(change) = self.pair.real.poll() else { break };
            let seen = view(&self.pair.real, change).ok_or("polling reported something gone")?;
            self.belief[Self::index_of(change)] = Some((change, seen));
        }
        same!(self.pair.real.poll(), None, "polling after it was drained");
        for subject in self.pair.subjects() {
            let believed =
                self.belief[Self::index_of(subject)].filter(|it| it.0 == subject).map(|it| it.1);
            same!(believed, view(&self.pair.real, subject), "what polling told of {subject:?}");
        }
        Ok(())
    }

    /// Goes back to an earlier state and then forward again, as loading save states does.
    fn reload(&mut self) -> Result<(), String> {
        let mut target = self.pair.real.clone();
        let earlier = std::mem::replace(&mut self.earlier, target.clone());
        let unreported = changes(target.clone());
        same!(target.restore(&crate::snapshot::save(&earlier)), Ok(()), "going back");

        let is_occupied =
            |arbiter: &Arbiter<A, O, D, S>, adapter| arbiter.holder(adapter) != Ok(None);
        let adapters = (0..A as u32).filter(|&adapter| {
            unreported.contains(&Change::Adapter(adapter))
                || is_occupied(&self.pair.real, adapter)
                || is_occupied(&earlier, adapter)
        });
        let expected = adapters.map(Change::Adapter).chain(earlier.devices().map(Change::Device));
        same!(changes(target.clone()), Vec::from_iter(expected), "what going back changed");
        self.pair.reload(target)
    }

    fn rebind(&mut self, a: u8, b: u8, c: u8) -> Result<(), String> {
        let list = [(a, b), (b, c), (c, a)]
            .map(|(from, to)| Rebinding { from: window(from), to: window(to) });
        let (list, before) = (&list[..usize::from(a ^ b ^ c) % 4], self.pair.real.clone());
        let expected = if self.pair.model.rebind(list) { Ok(()) } else { Err(Error::BadRebinding) };
        same!(self.pair.real.rebind_windows(list), expected, "{list:?}");
        same!(expected.is_ok() || self.pair.real == before, true, "that a refusal changed nothing");
        self.pair.compare()
    }
}
