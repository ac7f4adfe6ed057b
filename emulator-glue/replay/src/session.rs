//! Runs a scenario's lines on an arbiter.

use std::fmt::{self, Display};

use vidarb::{Answer, Arbiter, Call, Error, Word};

use crate::expect::{self, Expected, video_memory_word};
use crate::names::{Names, Thing};
use crate::parse::{self, Statement};
use crate::words::{Printable, is_blank};

/// A way to reach an arbiter. It starts as [`Arbiter::new`] does.
pub trait Machine {
    fn apply(&mut self, call: Call) -> Result<Answer, Error>;

    /// Saves a snapshot, and goes on with an arbiter restored from it.
    fn reload(&mut self) -> Result<(), Error>;
}

impl<const A: usize, const O: usize, const D: usize, S: Word> Machine for Arbiter<A, O, D, S> {
    fn apply(&mut self, call: Call) -> Result<Answer, Error> {
        self.apply(call)
    }

    fn reload(&mut self) -> Result<(), Error> {
        let mut buffer = vec![0; Self::SNAPSHOT_MAX_LEN];
        let length = self.save(&mut buffer)?;
        *self = Self::new();
        self.restore(&buffer[..length])
    }
}

/// One statement that has run.
pub struct Step<'a> {
    /// The statement as written, without its expectation and comment.
    pub text: &'a str,
    /// `None` is `reload`.
    pub call: Option<Call>,
    pub result: Result<Answer, Error>,
    /// The expectation, and how it was written.
    pub expected: Option<(Expected, &'a str)>,
}

impl Step<'_> {
    pub fn holds(&self) -> bool {
        self.expected.is_none_or(|(expected, _)| expected.holds(self.result))
    }
}

/// How far the file has got: `adapters` must come first, and `heads` before the rest.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Start,
    Heads,
    Body,
}

/// One scenario in progress.
pub struct Session<M> {
    pub machine: M,
    pub(crate) names: Names,
    stage: Stage,
}

impl<M: Machine> Session<M> {
    pub fn new(machine: M) -> Self {
        Self { machine, names: Names::default(), stage: Stage::Start }
    }

    /// Runs one line. A blank one gives `None`; one that cannot be understood gives the reason.
    pub fn run<'a>(&mut self, line: &'a str) -> Result<Option<Step<'a>>, String> {
        let code = line.split_once('#').map_or(line, |(code, _)| code).trim_matches(is_blank);
        if code.is_empty() {
            return Ok(None);
        }
        let arrow = code.as_bytes().windows(2).position(|pair| pair == b"=>");
        let text = code[..arrow.unwrap_or(code.len())].trim_end_matches(is_blank);
        let written = arrow.map(|arrow| code[arrow + 2..].trim_start_matches(is_blank));

        let Statement { call, new_name } = parse::statement(text, &mut self.names)?;
        let readings =
            written.map(|text| expect::answer(text, call, &mut self.names)).transpose()?;
        self.advance(call)?;
        let result = match call {
            Some(call) => self.machine.apply(call),
            None => self.machine.reload().map(|()| Answer::OK),
        };
        match (call, result) {
            (Some(Call::GroupHeads(..)), Err(Error::BadGroup)) => {
                return Err("one of these heads is in an earlier group".into());
            }
            (_, Ok(Answer::Object(new))) => {
                self.names.define(new_name, Thing::Object(new), None)?
            }
            (Some(Call::CreateDevice(request)), Ok(Answer::Device(new))) => {
                self.names.define(new_name, Thing::Device(new), Some(request.object))?;
            }
            (Some(Call::DestroyObject(old)), Ok(_)) => self.names.destroyed(Thing::Object(old)),
            (Some(Call::DestroyDevice(old)), Ok(_)) => self.names.destroyed(Thing::Device(old)),
            _ => {}
        }
        // Of two readings, the one that holds.
        let readings = readings.into_iter().flatten().flatten();
        let expected = readings.max_by_key(|expected| expected.holds(result)).zip(written);
        Ok(Some(Step { text, call, result, expected }))
    }

    /// The text of a line that is only a comment. `NAME belongs to PROGRAM` names an object's program.
    pub fn note<'a>(&mut self, line: &'a str) -> Option<&'a str> {
        let note = line.trim_matches(is_blank).strip_prefix('#')?.trim_start_matches(is_blank);
        if let Some((name, program)) = note.split_once(" belongs to ")
            && let Ok(object) = self.names.object(name)
        {
            self.names.set_program(object, program);
        }
        Some(note).filter(|note| !note.is_empty())
    }

    fn advance(&mut self, call: Option<Call>) -> Result<(), String> {
        self.stage = match (call, self.stage) {
            (Some(Call::Restart(_)), Stage::Start) => Stage::Heads,
            (Some(Call::Restart(_)), _) => {
                return Err("`adapters` must be the first statement".into());
            }
            (Some(Call::GroupHeads(..)), Stage::Body) => {
                return Err("`heads` must come before every statement but `adapters`".into());
            }
            (Some(Call::GroupHeads(..)), _) => Stage::Heads,
            _ => Stage::Body,
        };
        Ok(())
    }

    /// A result as a scenario would write it.
    pub fn show(&self, result: Result<Answer, Error>) -> impl Display {
        Shown(&self.names, result)
    }

    /// The message for a step whose expectation does not hold.
    pub fn mismatch(&self, step: &Step<'_>) -> String {
        let expected = Printable(step.expected.map_or("", |(_, written)| written));
        let reason = step.result.err().map_or(String::new(), |error| format!(" ({error})"));
        let (statement, actual) = (Printable(step.text), self.show(step.result));
        format!("{statement}: expected {expected}, got {actual}{reason}")
    }
}

struct Shown<'a>(&'a Names, Result<Answer, Error>);

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(names, result) = self;
        match *result {
            Err(error) => f.write_str(error.code().word()),
            Ok(Answer::Code(code)) => f.write_str(code.word()),
            Ok(Answer::VideoMemory(granted)) => f.write_str(video_memory_word(granted)),
            Ok(Answer::Causes(causes)) => causes.fmt(f),
            Ok(Answer::Owner(Some(owner))) => {
                write!(f, "{} {}", names.of_object(owner.object), names.of_window(owner.window))
            }
            Ok(Answer::Holder(Some(device))) => names.of_device(device).fmt(f),
            Ok(Answer::Owner(None) | Answer::Holder(None)) => f.write_str("none"),
            Ok(_) => f.write_str("OK"),
        }
    }
}
