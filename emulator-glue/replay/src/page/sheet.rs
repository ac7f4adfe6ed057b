//! A run of the page's rows, and the lanes that cross them.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;

use serde_json::{Value, json};
use vidarb::{Arbiter, Device, Mode, State};

use crate::ending::why;
use crate::names::Thing;
use crate::session::Session;
use crate::watch::{Standing, Watch};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lane {
    Monitor(u32),
    Device(Device),
}

/// A lane's look from some row on: its class in the style sheet, its label and its cause.
type Look = [usize; 3];

#[derive(Default)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) call: String,
    /// "", "refused" or "wrong".
    pub(super) class: &'static str,
    pub(super) notes: Vec<usize>,
    /// Each a lane's number and its new look.
    pub(super) changes: Vec<[usize; 4]>,
}

/// Text stands in a sheet once, and is referred to by its number.
#[derive(Default)]
pub(super) struct Sheet {
    texts: HashMap<String, usize>,
    /// Each lane's number, name and look.
    lanes: BTreeMap<Lane, (usize, usize, Option<Look>)>,
    pub(super) rows: Vec<Row>,
    /// The length of its calls and notes.
    pub(super) bytes: usize,
}

impl Sheet {
    pub(super) fn text(&mut self, text: impl Display) -> usize {
        let next = self.texts.len();
        *self.texts.entry(text.to_string()).or_insert(next)
    }

    pub(super) fn lane_count(&self) -> usize {
        self.lanes.len()
    }

    fn look(&mut self, class: &str, label: impl Display, cause: impl Display) -> Look {
        [self.text(class), self.text(label), self.text(cause)]
    }

    fn look_of(&mut self, session: &Session<Arbiter>, watch: &Watch, lane: Lane) -> Look {
        let arbiter = &session.machine;
        let monitor = match lane {
            Lane::Monitor(monitor) => monitor,
            Lane::Device(device) => {
                let Some(history) = watch.devices.get(&device) else {
                    return self.look("", "destroyed", "");
                };
                let (class, label) = words_for(history.standing);
                return self.look(class, label, why(history.standing.causes));
            }
        };
        match (arbiter.holder(monitor), arbiter.owner()) {
            _ if arbiter.present_adapters() >> monitor & 1 == 0 => {
                self.look("removed", "unplugged", "")
            }
            _ if arbiter.is_suspended() => self.look("lost", "suspended", ""),
            (Ok(Some(device)), _) => {
                self.look("held", "full-screen", session.names.in_full(Thing::Device(device)))
            }
            (_, Some(owner)) => self.look(
                "free",
                "owned, and not in use",
                session.names.in_full(Thing::Object(owner.object)),
            ),
            _ => self.look("free", "free", ""),
        }
    }

    /// Gives the lane's number and look, if that has changed.
    pub(super) fn update(
        &mut self,
        session: &Session<Arbiter>,
        watch: &Watch,
        lane: Lane,
    ) -> Option<[usize; 4]> {
        let look = self.look_of(session, watch, lane);
        if !self.lanes.contains_key(&lane) {
            let name = match lane {
                Lane::Monitor(monitor) => self.text(format_args!("monitor {monitor}")),
                Lane::Device(device) => self.text(session.names.in_full(Thing::Device(device))),
            };
            self.lanes.insert(lane, (self.lanes.len(), name, None));
        }
        let (number, _, now) = self.lanes.get_mut(&lane)?;
        (now.replace(look) != Some(look)).then_some([*number, look[0], look[1], look[2]])
    }

    pub(super) fn into_json(mut self) -> Value {
        let rows: Vec<_> = std::mem::take(&mut self.rows)
            .into_iter()
            .map(|row| json!([row.line, self.text(row.call), row.class, row.notes, row.changes]))
            .collect();
        let lanes: Vec<_> = self.lanes.values().map(|&(number, name, _)| [number, name]).collect();
        let mut texts = vec![String::new(); self.texts.len()];
        self.texts.into_iter().for_each(|(text, number)| texts[number] = text);
        json!({ "texts": texts, "lanes": lanes, "rows": rows })
    }
}

fn words_for(standing: Standing) -> (&'static str, &'static str) {
    match standing.state {
        State::Lost => ("lost", "lost"),
        State::Occluded => ("lost", "occluded"),
        State::NeedsReset => ("reset", "needs a reset"),
        State::ModeChanged => ("reset", "mode changed"),
        State::Removed => ("removed", "removed"),
        _ if standing.mode == Mode::Fullscreen => ("held", "drawing full-screen"),
        _ => ("drawing", "drawing"),
    }
}
