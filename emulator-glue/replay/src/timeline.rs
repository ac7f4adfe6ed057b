//! The readable account of a scenario: each call, its answer, and what it changed.

use std::io::{self, Write};

use vidarb::{Arbiter, Causes, Device, Owner, State};

use crate::ending::{stuck_devices, why};
use crate::names::Thing;
use crate::session::{Session, Step};
use crate::watch::{News, Standing, Watch};
use crate::words::Printable;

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

/// Writes a scenario's timeline.
pub struct Timeline {
    palette: Palette,
}

impl Timeline {
    pub fn new(colour: bool) -> Self {
        Self { palette: if colour { COLOUR } else { Palette::default() } }
    }

    pub fn note(&self, out: &mut impl Write, note: &str) -> io::Result<()> {
        let Palette { faint, plain, .. } = self.palette;
        writeln!(out, "{INDENT}{faint}#{plain} {}", Printable(note))
    }

    /// `watch` has just seen the step.
    pub fn step(
        &self,
        out: &mut impl Write,
        session: &Session<Arbiter>,
        watch: &Watch,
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
        if let Err(error) = step.result {
            write!(out, " ({error})")?;
        }
        if let Some((_, written)) = step.expected.filter(|_| !step.holds()) {
            write!(out, "  {wrong}<- expected {}{plain}", Printable(written))?;
        }
        out.write_all(b"\n")?;

        watch.news().iter().try_for_each(|news| match *news {
            News::Owner => {
                out.write_all(INDENT.as_bytes())?;
                ownership(out, session, "exclusive mode has ended")
            }
            News::Holder(monitor, Some(device)) => {
                let name = session.names.in_full(Thing::Device(device));
                writeln!(out, "{INDENT}{name} takes monitor {monitor}")
            }
            News::Holder(monitor, None) => writeln!(out, "{INDENT}monitor {monitor} is free"),
            News::Device { device, before, now } => device_news(out, session, device, before, now),
            News::Destroyed(_) | News::System => Ok(()),
        })
    }

    /// Says who has which monitor, and which devices are not drawing.
    pub fn end(
        &self,
        out: &mut impl Write,
        session: &Session<Arbiter>,
        watch: &Watch,
    ) -> io::Result<()> {
        write!(out, "\nAt the end, ")?;
        ownership(out, session, "nobody owns exclusive mode")?;
        let present = session.machine.present_adapters();
        for monitor in (0..32).filter(|monitor| present >> monitor & 1 == 1) {
            match session.machine.holder(monitor).unwrap_or_default() {
                Some(device) => {
                    let name = session.names.in_full(Thing::Device(device));
                    writeln!(out, "  monitor {monitor}: {name}, full-screen")?;
                }
                None => writeln!(out, "  monitor {monitor}: free")?,
            }
        }
        for stuck in stuck_devices(session, watch) {
            writeln!(out, "{} has not drawn since line {}", stuck.name, stuck.since)?;
            writeln!(out, "  why: {}\n  waiting for: {}", stuck.why, stuck.waiting_for)?;
            stuck.notes.iter().try_for_each(|note| writeln!(out, "  # {}", Printable(note)))?;
        }
        Ok(())
    }
}

fn ownership(out: &mut impl Write, session: &Session<Arbiter>, nobody: &str) -> io::Result<()> {
    let Some(Owner { object, window }) = session.machine.owner() else {
        return writeln!(out, "{nobody}");
    };
    let names = &session.names;
    let (object, window) = (names.in_full(Thing::Object(object)), names.of_window(window));
    writeln!(out, "{object} owns exclusive mode, with the focus window {window}")
}

fn device_news(
    out: &mut impl Write,
    session: &Session<Arbiter>,
    device: Device,
    before: Option<Standing>,
    now: Standing,
) -> io::Result<()> {
    let (state, causes) =
        before.map_or((State::Operational, Causes::empty()), |it| (it.state, it.causes));
    if (state, causes) == (now.state, now.causes) {
        return Ok(());
    }
    let news = match now.state {
        State::Lost => "is lost",
        State::NeedsReset if !causes.is_empty() => "needs a reset: nothing keeps it lost any more",
        State::NeedsReset => "needs a reset: this call invalidated it",
        State::Occluded => "is occluded",
        State::ModeChanged => "needs a reset: its display mode changed",
        State::Removed => "is gone for good",
        _ => "can draw again",
    };
    let name = session.names.in_full(Thing::Device(device));
    if now.causes.is_empty() {
        return writeln!(out, "{INDENT}{name} {news}");
    }
    writeln!(out, "{INDENT}{name} {news}: {}", why(now.causes))
}
