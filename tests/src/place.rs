//! Playing a small system in the high slots of a large arbiter.
//!
//! An arbiter gives out its lowest free slot, so a test reaches slot 63 only when all below it are
//! taken. Here bystanders take every slot that is not in play. They are windowed 9Ex devices on an
//! adapter of their own, which nothing but suspension affects, so the model need not know them.

use vidarb::{
    Answer, Api, Call, Device, DeviceRequest, Error, Mode, Object, Quirks, State, Window, Word,
};

use crate::pair::{Pair, apply, fresh_handle};
use crate::same;

/// The adapters and slots that are in play. A smaller system takes the first few of each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub adapters: &'static [u32],
    pub objects: &'static [usize],
    pub devices: &'static [usize],
    /// Whether each bystander has a window, which fills the window table too.
    pub windows: bool,
}

/// The top of each table, where a set's highest bit would be a sign bit.
pub const TOP: Place =
    Place { adapters: &[31, 30, 29], objects: &[31, 30], devices: &[63, 62, 61], windows: true };
/// Both sides of the middle of a set of devices, where one that is cut to 32 bits would end.
pub const ACROSS: Place =
    Place { adapters: &[30, 31, 15], objects: &[30, 31], devices: &[31, 32, 33], windows: false };
/// Devices that would be taken for each other if a slot wrapped at 32.
pub const SPREAD: Place = Place {
    adapters: &[31, 0, 16],
    objects: &[31, 0, 16],
    devices: &[32, 63, 31, 0],
    windows: true,
};
pub const PLACES: [Place; 3] = [TOP, ACROSS, SPREAD];

/// No place has this adapter in play.
const BYSTANDERS_ADAPTER: u32 = 7;

/// A call, and what it gave.
pub type Made = (Call, Result<Answer, Error>);

impl Place {
    pub fn first(self, [adapters, objects, devices]: [usize; 3]) -> Self {
        Self {
            adapters: &self.adapters[..adapters],
            objects: &self.objects[..objects],
            devices: &self.devices[..devices],
            ..self
        }
    }

    /// Makes the first adapter the master of the second.
    pub fn group(self) -> Call {
        Call::GroupHeads(self.adapters[0], 1 << self.adapters[1])
    }

    /// Values of every size, so that they lie on both sides of the windows that are in play.
    fn window(self, slot: usize) -> Window {
        if self.windows { Window((0x1_5555 << (slot * 3 / 4)) + slot as u64) } else { Window::NONE }
    }
}

pub fn slot_of(handle: u32) -> usize {
    handle as usize % 64
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Pair<A, O, D, S> {
    /// Fills an arbiter that has no objects yet with bystanders. Gives the calls that did it.
    pub fn move_to(&mut self, place: Place) -> Vec<Made> {
        let mut made = Vec::new();
        let mut call = |call| {
            let result = apply(&mut self.real, call);
            assert!(result.is_ok(), "{call:?} gave {result:?} while filling the tables");
            made.push((call, result));
            fresh_handle(result)
        };
        let new_object = Call::CreateObject(Api::D3d9Ex, Quirks::empty());
        let objects = [(); O].map(|()| Object::from_raw(call(new_object)));
        let aside = (0..O).filter(|slot| !place.objects.contains(slot)).cycle();
        let devices = Vec::from_iter((0..D).zip(aside).map(|(slot, object)| {
            let request = DeviceRequest::new(objects[object], Mode::Windowed);
            call(Call::CreateDevice(request.adapter(BYSTANDERS_ADAPTER).focus(place.window(slot))))
        }));
        for &slot in place.devices {
            call(Call::DestroyDevice(Device::from_raw(devices[slot])));
        }
        for &slot in place.objects {
            call(Call::DestroyObject(objects[slot]));
        }
        std::iter::from_fn(|| self.real.poll()).take(D).for_each(drop);
        self.place = Some(place);
        self.model.capacity.objects = place.objects.len();
        self.model.capacity.devices = place.devices.len();
        made
    }

    /// Destroys the bystanders, which leaves sets whose only members are high ones.
    pub fn dismiss_bystanders(&mut self) -> Vec<Made> {
        let objects = self.real.objects().filter(|&object| self.is_bystanders_object(object));
        let calls: Vec<_> = objects.map(Call::DestroyObject).collect();
        (self.model.capacity.objects, self.model.capacity.devices) = (O, D);
        calls.into_iter().map(|call| (call, apply(&mut self.real, call))).collect()
    }

    pub fn bystanders(&self) -> usize {
        D - self.model.capacity.devices
    }

    pub fn is_bystander(&self, device: Device) -> bool {
        let place = self.place.filter(|_| self.bystanders() != 0);
        place.is_some_and(|place| !place.devices.contains(&slot_of(device.raw())))
    }

    fn is_bystanders_object(&self, object: Object) -> bool {
        let place = self.place.filter(|_| self.bystanders() != 0);
        place.is_some_and(|place| !place.objects.contains(&slot_of(object.raw())))
    }

    /// The arbiter lists just the model's objects and devices and the bystanders, each once, and
    /// nothing that is out of play has been disturbed.
    pub fn check_contents(&self) -> Result<(), String> {
        let (real, model) = (&self.real, &self.model);
        let (aside, objects): (Vec<_>, _) =
            real.objects().partition(|&object| self.is_bystanders_object(object));
        same!(aside.len(), O - model.capacity.objects, "the number of bystanders' objects");
        let expected = model.objects.iter().map(|object| object.handle).collect();
        same!(sorted(objects), sorted(expected), "the list of objects");

        let (aside, devices): (Vec<_>, _) =
            real.devices().partition(|&device| self.is_bystander(device));
        same!(aside.len(), self.bystanders(), "the number of bystanders");
        let expected = model.devices.iter().map(|device| device.handle).collect();
        same!(sorted(devices), sorted(expected), "the list of devices");

        let Some(place) = self.place else { return Ok(()) };
        let state = if model.suspended { State::Occluded } else { State::Operational };
        for device in aside {
            let found = real.device(device).map(|view| (view.state(), view.focus()));
            same!(found, Ok((state, place.window(slot_of(device.raw())))), "bystander {device:?}");
        }
        for adapter in (0..A as u32).filter(|adapter| !place.adapters.contains(adapter)) {
            same!(real.holder(adapter), Ok(None), "the occupant of adapter {adapter}");
        }
        Ok(())
    }
}

fn sorted<T: Ord>(mut handles: Vec<T>) -> Vec<T> {
    handles.sort();
    handles
}
