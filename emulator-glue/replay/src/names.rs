//! The names that a scenario gives to objects, devices and windows.

use std::collections::HashMap;

use vidarb::{Device, Object, Window};

use crate::words::{Printable, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Thing {
    Object(Object),
    Device(Device),
}

/// It grows with the number of distinct names, however often each is defined again.
#[derive(Default)]
pub(crate) struct Names {
    /// By name in lower case. A destroyed thing stays until its name is taken again.
    things: HashMap<String, Thing>,
    /// The living things: how each was spelt, and a device's object.
    living: HashMap<Thing, (String, Option<Object>)>,
    windows: HashMap<String, Window>,
    /// Window *n* is at index *n* - 1.
    window_spellings: Vec<String>,
}

fn find<'a, T>(map: &'a HashMap<String, T>, name: &str) -> Option<&'a T> {
    map.get(name).or_else(|| map.get(&name.to_lowercase()))
}

impl Names {
    pub(crate) fn thing(&self, name: &str) -> Result<Thing, String> {
        let thing = find(&self.things, name).copied();
        thing.ok_or_else(|| format!("no object or device is named {}", quoted(name)))
    }

    pub(crate) fn object(&self, name: &str) -> Result<Object, String> {
        match self.thing(name)? {
            Thing::Object(object) => Ok(object),
            Thing::Device(_) => {
                Err(format!("expected an object, but {} is a device", quoted(name)))
            }
        }
    }

    pub(crate) fn device(&self, name: &str) -> Result<Device, String> {
        match self.thing(name)? {
            Thing::Device(device) => Ok(device),
            Thing::Object(_) => {
                Err(format!("expected a device, but {} is an object", quoted(name)))
            }
        }
    }

    pub(crate) fn window(&mut self, name: &str) -> Window {
        if let Some(&window) = find(&self.windows, name) {
            return window;
        }
        self.window_spellings.push(name.into());
        let window = Window(self.window_spellings.len() as u64);
        self.windows.insert(name.to_lowercase(), window);
        window
    }

    pub(crate) fn check_free(&self, name: &str) -> Result<(), String> {
        match find(&self.things, name) {
            Some(thing) if self.living.contains_key(thing) => {
                Err(format!("the name {} is in use; destroy it first", quoted(name)))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn define(&mut self, name: &str, thing: Thing, parent: Option<Object>) {
        self.things.insert(name.to_lowercase(), thing);
        self.living.insert(thing, (name.into(), parent));
    }

    pub(crate) fn destroyed(&mut self, thing: Thing) {
        self.living.remove(&thing);
        if let Thing::Object(object) = thing {
            self.living.retain(|_, (_, parent)| *parent != Some(object));
        }
    }

    pub(crate) fn of_object(&self, object: Object) -> Printable<'_> {
        self.spelling(Thing::Object(object))
    }

    pub(crate) fn of_device(&self, device: Device) -> Printable<'_> {
        self.spelling(Thing::Device(device))
    }

    fn spelling(&self, thing: Thing) -> Printable<'_> {
        Printable(self.living.get(&thing).map_or("?", |(name, _)| name))
    }

    pub(crate) fn of_window(&self, window: Window) -> Printable<'_> {
        let spelling = self.window_spellings.get((window.0 as usize).wrapping_sub(1));
        Printable(spelling.map_or("?", String::as_str))
    }
}
