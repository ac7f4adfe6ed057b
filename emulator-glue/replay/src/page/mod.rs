//! A scenario as one web page: a lane for each monitor and each device, and a row for each change.
//!
//! The rows are written as they come, in sheets of JSON that the browser passes over as plain text.
//! `view.js` reads and draws one sheet at a time, so a long trace opens quickly, and takes little
//! memory here. It also describes the JSON.

mod file;
mod sheet;

use std::io::{self, Write};

use serde_json::{Value, json};
use vidarb::Arbiter;

pub use self::file::PageFile;
use self::sheet::{Lane, Row, Sheet};
use crate::ending::stuck_devices;
use crate::session::{Session, Step};
use crate::watch::{News, Watch};
use crate::words::Printable;

const ROWS_A_SHEET: usize = 250;
/// Twice what can exist at once.
const LANES_A_SHEET: usize = 192;
const NOTES_A_ROW: usize = 40;
/// Of calls and notes. Counts alone would let a sheet of long lines take gigabytes.
const BYTES_A_SHEET: usize = 1 << 20;

pub struct Page<W> {
    /// After a failure, the first error.
    out: io::Result<W>,
    sheet: Sheet,
    /// The last row, which notes may still join. It is dropped if it has nothing to show.
    last: Option<Row>,
    /// The monitors that have ever been present.
    monitors: u32,
}

impl<W: Write> Page<W> {
    pub fn new(out: W) -> Self {
        let mut page = Self { out: Ok(out), sheet: Sheet::default(), last: None, monitors: 0 };
        page.write(include_str!("head.html"));
        page
    }

    fn write(&mut self, text: &str) {
        if let Ok(out) = &mut self.out
            && let Err(error) = out.write_all(text.as_bytes())
        {
            self.out = Err(error);
        }
    }

    /// With no `<` in it, nothing from the file can end the element.
    fn write_json(&mut self, attributes: &str, value: &Value) {
        let json = value.to_string().replace('<', "\\u003c");
        self.write(&format!("<script type=\"application/json\" {attributes}>{json}</script>\n"));
    }

    fn close_row(&mut self) {
        let shown =
            |row: &Row| !(row.class.is_empty() && row.notes.is_empty() && row.changes.is_empty());
        self.sheet.rows.extend(self.last.take().filter(shown));
    }

    fn close_sheet(&mut self) {
        let sheet = std::mem::take(&mut self.sheet);
        if let Some(first) = sheet.rows.first() {
            self.write_json(&format!("data-line=\"{}\"", first.line), &sheet.into_json());
        }
    }

    /// Starts a row. A sheet's first shows every lane.
    fn open_row(&mut self, session: &Session<Arbiter>, watch: &Watch, mut row: Row, news: &[News]) {
        self.close_row();
        // A device that has just been destroyed has no name any more, so it stays on its sheet.
        let is_full = self.sheet.rows.len() >= ROWS_A_SHEET
            || self.sheet.lane_count() >= LANES_A_SHEET
            || self.sheet.bytes >= BYTES_A_SHEET;
        if is_full && !news.iter().any(|news| matches!(news, News::Destroyed(_))) {
            self.close_sheet();
        }
        self.monitors |= session.machine.present_adapters();
        let is_first = self.sheet.lane_count() == 0;
        let mut lanes: Vec<_> = news
            .iter()
            .filter_map(|news| match *news {
                News::Device { device, .. } | News::Destroyed(device) => Some(Lane::Device(device)),
                _ => None,
            })
            .collect();
        if is_first || lanes.len() < news.len() {
            lanes.extend(
                (0..32).filter(|monitor| self.monitors >> monitor & 1 == 1).map(Lane::Monitor),
            );
        }
        if is_first {
            lanes.extend(watch.devices.keys().copied().map(Lane::Device));
        }
        row.changes =
            lanes.into_iter().filter_map(|lane| self.sheet.update(session, watch, lane)).collect();
        self.sheet.bytes += row.call.len();
        self.last = Some(row);
    }

    /// `watch` has just seen the step.
    pub fn step(&mut self, session: &Session<Arbiter>, watch: &Watch, line: u64, step: &Step<'_>) {
        let mut call = format!("{} => {}", Printable(step.text), session.show(step.result));
        let mut class = "";
        if let Err(error) = step.result {
            (call, class) = (format!("{call} ({error})"), "refused");
        }
        if let Some((_, written)) = step.expected.filter(|_| !step.holds()) {
            (call, class) = (format!("{call}, but {} was expected", Printable(written)), "wrong");
        }
        self.open_row(session, watch, Row { line, call, class, ..Row::default() }, watch.news());
    }

    /// A line with no statement. Notes after a blank one are a row of their own.
    pub fn note(
        &mut self,
        session: &Session<Arbiter>,
        watch: &Watch,
        line: u64,
        note: Option<&str>,
    ) {
        let Some(note) = note else { return self.close_row() };
        let is_full = |row: &Row| row.notes.len() >= NOTES_A_ROW;
        if self.last.as_ref().is_none_or(is_full) || self.sheet.bytes >= BYTES_A_SHEET {
            self.open_row(session, watch, Row { line, ..Row::default() }, &[]);
        }
        self.sheet.bytes += note.len();
        let note = self.sheet.text(Printable(note));
        self.last.iter_mut().for_each(|row| row.notes.push(note));
    }

    /// `problem` is why the file could not be played to its end.
    pub fn finish(
        mut self,
        session: &Session<Arbiter>,
        watch: &Watch,
        title: &str,
        problem: Option<&str>,
    ) -> io::Result<()> {
        self.close_row();
        self.close_sheet();
        let stuck: Vec<_> = stuck_devices(session, watch).into_iter().map(|it| {
            let notes: Vec<_> = it.notes.iter().map(|note| Printable(note).to_string()).collect();
            json!({ "name": it.name, "since": it.since, "why": it.why, "waitingFor": it.waiting_for, "notes": notes })
        }).collect();
        self.write_json(
            "id=\"ending\"",
            &json!({ "title": title, "problem": problem, "stuck": stuck }),
        );
        self.write(concat!("<script>\n", include_str!("view.js"), "</script>\n"));
        self.out?.flush()
    }
}
