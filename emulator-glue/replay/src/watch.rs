//! What each step of a scenario changes, and how each device came to be as it is.

use std::collections::BTreeMap;
use std::mem::replace;

use vidarb::{Arbiter, Call, Causes, Change, Device, Error, Mode, Owner, State};

use crate::session::{Session, Step};

/// As many as the layer writes for one refusal.
const MOST_NOTES: usize = 20;
/// A device's notes stop once they are this long in all.
const MOST_BYTES: usize = 16 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    pub(crate) state: State,
    pub(crate) causes: Causes,
    pub(crate) mode: Mode,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum News {
    Owner,
    /// A monitor was plugged or unplugged, or the system suspended or resumed.
    System,
    Holder(u32, Option<Device>),
    Device {
        device: Device,
        before: Option<Standing>,
        now: Standing,
    },
    Destroyed(Device),
}

pub(crate) struct History {
    pub(crate) standing: Standing,
    /// The line at which it last stopped drawing. The rest is since then.
    pub(crate) since: u64,
    /// The last reset that failed for more than being lost, and its line.
    pub(crate) failed_reset: Option<(u64, Error)>,
    /// The last run of notes about it, and the line of the statement before them.
    pub(crate) notes: (u64, Vec<String>),
}

#[derive(Default)]
pub struct Watch {
    owner: Option<Owner>,
    system: (u32, bool),
    holders: [Option<Device>; 32],
    pub(crate) devices: BTreeMap<Device, History>,
    news: Vec<News>,
    /// The last statement's line, and the device that it was refused for.
    last: (u64, Option<Device>),
}

impl Watch {
    /// What the last step changed.
    pub(crate) fn news(&self) -> &[News] {
        &self.news
    }

    pub fn step(&mut self, arbiter: &mut Arbiter, line: u64, step: &Step<'_>) {
        self.news.clear();
        if replace(&mut self.owner, arbiter.owner()) != self.owner {
            self.news.push(News::Owner);
        }
        if replace(&mut self.system, (arbiter.present_adapters(), arbiter.is_suspended()))
            != self.system
        {
            self.news.push(News::System);
        }
        if matches!(step.call, Some(Call::DestroyDevice(_) | Call::DestroyObject(_))) {
            let gone = self.devices.keys().filter(|&&device| arbiter.device(device).is_err());
            self.news.extend(gone.copied().map(News::Destroyed));
            self.devices.retain(|&device, _| arbiter.device(device).is_ok());
        }
        while let Some(change) = arbiter.poll() {
            match change {
                Change::Adapter(monitor) => self.monitor(arbiter, monitor),
                Change::Device(device) => self.device(arbiter, line, device),
                _ => {}
            }
        }

        self.last = (line, None);
        if let (Some(Call::Reset(device, _) | Call::FailedReset(device, _)), Err(error)) =
            (step.call, step.result)
            && let Some(history) = self.devices.get_mut(&device)
        {
            self.last.1 = Some(device);
            if !matches!(error, Error::Lost(_)) {
                history.failed_reset = Some((line, error));
            }
        }
    }

    fn monitor(&mut self, arbiter: &Arbiter, monitor: u32) {
        let holder = arbiter.holder(monitor).unwrap_or_default();
        if replace(&mut self.holders[monitor as usize], holder) != holder {
            self.news.push(News::Holder(monitor, holder));
        }
    }

    fn device(&mut self, arbiter: &Arbiter, line: u64, device: Device) {
        let Ok(view) = arbiter.device(device) else { return };
        let now = Standing { state: view.state(), causes: view.causes(), mode: view.mode() };
        let before = self.devices.get(&device).map(|history| history.standing);
        if before == Some(now) {
            return;
        }
        let fresh =
            || History { standing: now, since: line, failed_reset: None, notes: (0, Vec::new()) };
        let history = self.devices.entry(device).or_insert_with(fresh);
        if replace(&mut history.standing, now).state == State::Operational {
            *history = fresh();
        }
        self.news.push(News::Device { device, before, now });
    }

    /// A line with no statement. A note is about the device whose name and a colon begin it, or
    /// else the one whose refused reset it follows with no blank line between.
    pub fn note(&mut self, session: &Session<Arbiter>, note: Option<&str>) {
        let Some(note) = note else {
            self.last.1 = None;
            return;
        };
        let named = note
            .split_once(": ")
            .and_then(|(name, rest)| Some((session.names.device(name).ok()?, rest)));
        if let Some((device, text)) = named.or(self.last.1.map(|device| (device, note)))
            && let Some(History { notes: (after, notes), .. }) = self.devices.get_mut(&device)
        {
            if replace(after, self.last.0) != self.last.0 {
                notes.clear();
            }
            if notes.len() < MOST_NOTES && notes.iter().map(String::len).sum::<usize>() < MOST_BYTES
            {
                notes.push(text.into());
            }
        }
    }
}
