//! The names that a scenario gives to objects, devices and windows.

use std::collections::HashMap;

use vidarb::{Device, Object, Window};

use crate::words::{Printable, quoted, shortened};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Thing {
    Object(Object),
    Device(Device),
}

/// The most memory that names may take.
const MAX_MEBIBYTES: usize = 256;
/// What a name takes beside its letters, with the tables' spare room.
const BYTES_A_NAME: usize = 192;
/// A name is repeated for every monitor and device that it concerns, so only this much is shown.
const LETTERS_SHOWN: usize = 200;

struct Living {
    spelling: String,
    /// A device's object.
    parent: Option<Object>,
    /// An object's program, if the trace names it.
    program: Option<String>,
}

/// It grows with the number of distinct names, however often each is defined again.
#[derive(Default)]
pub(crate) struct Names {
    /// By name in lower case. A destroyed thing stays until its name is taken again.
    things: HashMap<String, Thing>,
    living: HashMap<Thing, Living>,
    windows: HashMap<String, Window>,
    /// Window *n* is at index *n* - 1.
    window_spellings: Vec<String>,
    bytes: usize,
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

    pub(crate) fn window(&mut self, name: &str) -> Result<Window, String> {
        if let Some(&window) = find(&self.windows, name) {
            return Ok(window);
        }
        let key = name.to_lowercase();
        self.make_room(key.len() + name.len())?;
        self.window_spellings.push(shortened(name, LETTERS_SHOWN));
        let window = Window(self.window_spellings.len() as u64);
        self.windows.insert(key, window);
        Ok(window)
    }

    fn make_room(&mut self, letters: usize) -> Result<(), String> {
        self.bytes += letters + BYTES_A_NAME;
        if self.bytes > MAX_MEBIBYTES << 20 {
            return Err(format!(
                "this file's different names take over {MAX_MEBIBYTES} MiB; use names again, or split it"
            ));
        }
        Ok(())
    }

    pub(crate) fn check_free(&self, name: &str) -> Result<(), String> {
        match find(&self.things, name) {
            Some(thing) if self.living.contains_key(thing) => {
                Err(format!("the name {} is in use; destroy it first", quoted(name)))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn define(
        &mut self,
        name: &str,
        thing: Thing,
        parent: Option<Object>,
    ) -> Result<(), String> {
        let key = name.to_lowercase();
        if !self.things.contains_key(&key) {
            self.make_room(key.len())?;
        }
        self.things.insert(key, thing);
        let spelling = shortened(name, LETTERS_SHOWN);
        self.living.insert(thing, Living { spelling, parent, program: None });
        Ok(())
    }

    pub(crate) fn destroyed(&mut self, thing: Thing) {
        self.living.remove(&thing);
        if let Thing::Object(object) = thing {
            self.living.retain(|_, living| living.parent != Some(object));
        }
    }

    pub(crate) fn set_program(&mut self, object: Object, program: &str) {
        if let Some(living) = self.living.get_mut(&Thing::Object(object)) {
            living.program = Some(shortened(program, LETTERS_SHOWN));
        }
    }

    /// Its name, and its program if that is known: "device-180 of game.exe (process 32)".
    pub(crate) fn in_full(&self, thing: Thing) -> String {
        let living = self.living.get(&thing);
        let object =
            living.and_then(|it| it.parent).and_then(|it| self.living.get(&Thing::Object(it)));
        match object.or(living).and_then(|it| it.program.as_deref()) {
            Some(program) => format!("{} of {}", self.spelling(thing), Printable(program)),
            None => self.spelling(thing).to_string(),
        }
    }

    pub(crate) fn of_object(&self, object: Object) -> Printable<'_> {
        self.spelling(Thing::Object(object))
    }

    pub(crate) fn of_device(&self, device: Device) -> Printable<'_> {
        self.spelling(Thing::Device(device))
    }

    fn spelling(&self, thing: Thing) -> Printable<'_> {
        Printable(self.living.get(&thing).map_or("?", |living| &living.spelling))
    }

    pub(crate) fn of_window(&self, window: Window) -> Printable<'_> {
        let spelling = self.window_spellings.get((window.0 as usize).wrapping_sub(1));
        Printable(spelling.map_or("?", String::as_str))
    }
}
