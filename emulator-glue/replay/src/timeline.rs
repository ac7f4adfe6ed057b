//! The readable account of a scenario: each call, its answer, and what it changed.

use std::collections::HashMap;
use std::io::{self, Write};

use vidarb::{Arbiter, Causes, Change, Device, Owner, State};

use crate::session::{Session, Step};
use crate::words::Printable;

const IN_PLAIN_WORDS: [(Causes, &str); 6] = [
    (Causes::OTHER_OBJECT, "another object owns exclusive mode"),
    (Causes::OTHER_WINDOW, "the owner has another focus window"),
    (Causes::ADAPTER_TAKEN, "another device took its monitor"),
    (Causes::BACKGROUND, "its window is in the background"),
    (Causes::SUSPENDED, "the system is suspended"),
    (Causes::REMOVED, "its monitor was unplugged"),
];
/// Lines up what a call changed under the call.
const INDENT: &str = "        ";

/// The escape sequences in use: all empty unless the output is a terminal.
#[derive(Clone, Copy, Default)]
struct Palette {
    good: &'static str,
    refused: &'static str,
    wrong: &'static str,
    faint: &'static str,
    plain: &'static str,
}

const COLOUR: Palette = Palette {
    good: "\x1b[32m",
    refused: "\x1b[33m",
    wrong: "\x1b[1;31m",
    faint: "\x1b[2m",
    plain: "\x1b[0m",
};

/// One scenario's timeline. It remembers what it last said, so as to tell only what is new.
#[derive(Default)]
pub struct Timeline {
    palette: Palette,
    owner: Option<Owner>,
    holders: [Option<Device>; 32],
    devices: HashMap<Device, (State, Causes)>,
}

impl Timeline {
    pub fn new(colour: bool) -> Self {
        Self { palette: if colour { COLOUR } else { Palette::default() }, ..Self::default() }
    }

    pub fn step(
        &mut self,
        out: &mut impl Write,
        session: &mut Session<Arbiter>,
        line: u64,
        step: &Step<'_>,
    ) -> io::Result<()> {
        let Palette { good, refused, wrong, faint, plain } = self.palette;
        let colour = match step.result {
            _ if !step.holds() => wrong,
            Ok(_) => good,
            Err(_) => refused,
        };
        let (text, answer) = (Printable(step.text), session.show(step.result));
        write!(out, "{faint}{line:>4}{plain}  {text} => {colour}{answer}{plain}")?;
        drop(answer);
        if let Err(error) = step.result {
            write!(out, " ({error})")?;
        }
        if let Some((_, written)) = step.expected.filter(|_| !step.holds()) {
            write!(out, "  {wrong}<- expected {}{plain}", Printable(written))?;
        }
        out.write_all(b"\n")?;

        if std::mem::replace(&mut self.owner, session.machine.owner()) != self.owner {
            out.write_all(INDENT.as_bytes())?;
            self.ownership(out, session, "exclusive mode has ended")?;
        }
        while let Some(change) = session.machine.poll() {
            match change {
                Change::Adapter(adapter) => self.adapter(out, session, adapter)?,
                Change::Device(device) => self.device(out, session, device)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn ownership(
        &self,
        out: &mut impl Write,
        session: &Session<Arbiter>,
        nobody: &str,
    ) -> io::Result<()> {
        let Some(Owner { object, window }) = self.owner else { return writeln!(out, "{nobody}") };
        let (object, window) = (session.names.of_object(object), session.names.of_window(window));
        writeln!(out, "{object} owns exclusive mode, with the focus window {window}")
    }

    fn adapter(
        &mut self,
        out: &mut impl Write,
        session: &Session<Arbiter>,
        adapter: u32,
    ) -> io::Result<()> {
        let holder = session.machine.holder(adapter).unwrap_or_default();
        if std::mem::replace(&mut self.holders[adapter as usize], holder) == holder {
            return Ok(());
        }
        match holder.map(|device| session.names.of_device(device)) {
            Some(name) => writeln!(out, "{INDENT}{name} takes monitor {adapter}"),
            None => writeln!(out, "{INDENT}monitor {adapter} is free"),
        }
    }

    fn device(
        &mut self,
        out: &mut impl Write,
        session: &Session<Arbiter>,
        device: Device,
    ) -> io::Result<()> {
        let arbiter = &session.machine;
        let Ok((state, causes)) = arbiter.device(device).map(|it| (it.state(), it.causes())) else {
            return Ok(());
        };
        // At most 64 are alive; the rest were destroyed.
        if self.devices.len() > 128 {
            self.devices.retain(|&device, _| arbiter.device(device).is_ok());
        }
        let before = self.devices.insert(device, (state, causes));
        if before.unwrap_or((State::Operational, Causes::empty())) == (state, causes) {
            return Ok(());
        }
        let was_blocked = before.is_some_and(|(_, causes)| !causes.is_empty());
        let news = match state {
            State::Lost => "is lost",
            State::NeedsReset if was_blocked => "needs a reset: nothing keeps it lost any more",
            State::NeedsReset => "needs a reset: this call invalidated it",
            State::Occluded => "is occluded",
            State::ModeChanged => "needs a reset: its display mode changed",
            State::Removed => "is gone for good",
            _ => "can draw again",
        };
        write!(out, "{INDENT}{} {news}", session.names.of_device(device))?;
        let mut separator = ": ";
        for (_, reason) in IN_PLAIN_WORDS.iter().filter(|(cause, _)| causes.contains(*cause)) {
            write!(out, "{}{reason}", std::mem::replace(&mut separator, "; "))?;
        }
        out.write_all(b"\n")
    }

    /// Says who has which monitor.
    pub fn end(&self, out: &mut impl Write, session: &Session<Arbiter>) -> io::Result<()> {
        write!(out, "\nAt the end, ")?;
        self.ownership(out, session, "nobody owns exclusive mode")?;
        let present = session.machine.present_adapters();
        for (adapter, holder) in self.holders.iter().enumerate() {
            match holder.map(|device| session.names.of_device(device)) {
                Some(name) => writeln!(out, "  monitor {adapter}: {name}, full-screen")?,
                None if present >> adapter & 1 == 1 => writeln!(out, "  monitor {adapter}: free")?,
                None => {}
            }
        }
        Ok(())
    }
}
