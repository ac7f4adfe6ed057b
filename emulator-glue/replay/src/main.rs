//! The `vidarb-replay` command.

#![forbid(unsafe_code)]

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lexopt::Arg::{Long, Short, Value};
use vidarb::Arbiter;
use vidarb_replay::{Lines, Page, PageFile, Printable, Session, Timeline, Watch};

const HELP: &str = "\
Plays scenarios and traces, and shows who owns the screens and why.

Usage: vidarb-replay [--quiet] [--html PAGE] FILE...

Each FILE runs on a new arbiter; - is standard input. A scenario has one call a line,
with an optional expected answer:

    object game
    create screen game focus=main fullscreen => OK
    deactivate main
    test screen => DEVICELOST

The statements are:
  adapters heads object create reset destroy test present video-memory hold drop why
  owner screen activate deactivate suspend resume plug unplug mode-change reload

Options:
  -q, --quiet      Print only failures
  --html PAGE      Also write one FILE's story as a web page that needs nothing else
  -h, --help       Print this help
  -V, --version    Print the version

PAGE may replace an older web page or an empty file, but no other file.

Exit status: 0 if every expectation holds, 1 if one does not, and 2 if a file cannot be
read, understood or written. Failures go to standard error. Colour is used only on a
terminal, and not if NO_COLOR is set.
";

/// In rising order of severity, which is also the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Holds,
    Wrong,
    Unusable,
}

struct Console {
    /// `None` when quiet, or once nobody is reading. The checking goes on regardless.
    out: Option<BufWriter<StdoutLock<'static>>>,
    colour: bool,
    verdict: Verdict,
}

impl Console {
    fn print(&mut self, print: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>) {
        if let Some(Err(error)) = self.out.as_mut().map(print) {
            self.out = None;
            if error.kind() != ErrorKind::BrokenPipe {
                self.fail(Verdict::Unusable, &format!("vidarb-replay: cannot write: {error}"));
            }
        }
    }

    fn fail(&mut self, verdict: Verdict, message: &str) {
        self.verdict = self.verdict.max(verdict);
        self.print(Write::flush);
        // With standard error closed there is nobody to tell but the exit status.
        let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
    }
}

fn main() -> ExitCode {
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let mut console = Console {
        out: Some(BufWriter::with_capacity(64 * 1024, io::stdout().lock())),
        colour: io::stdout().is_terminal() && !plain,
        verdict: Verdict::Holds,
    };
    match arguments(&mut console) {
        Ok(Arguments { files, page }) => {
            for (index, file) in files.iter().enumerate() {
                console.print(|out| out.write_all(if index == 0 { b"" } else { b"\n" }));
                play(file, page.as_deref(), &mut console);
            }
        }
        Err(error) => {
            let error = error.to_string();
            let usage = "Usage: vidarb-replay [--quiet] [--html PAGE] FILE...  (--help says more)";
            let message = format!("vidarb-replay: {}\n{usage}", Printable(&error));
            console.fail(Verdict::Unusable, &message);
        }
    }
    console.print(Write::flush);
    ExitCode::from(console.verdict as u8)
}

#[derive(Default)]
struct Arguments {
    /// There are none after `--help` or `--version`.
    files: Vec<OsString>,
    page: Option<PathBuf>,
}

fn arguments(console: &mut Console) -> Result<Arguments, lexopt::Error> {
    let mut page: Option<PathBuf> = None;
    let (mut parser, mut files, mut quiet) = (lexopt::Parser::from_env(), Vec::new(), false);
    while let Some(argument) = parser.next()? {
        let text = match argument {
            Short('h') | Long("help") => HELP,
            Short('V') | Long("version") => {
                concat!("vidarb-replay ", env!("CARGO_PKG_VERSION"), "\n")
            }
            Short('q') | Long("quiet") => {
                quiet = true;
                continue;
            }
            Long("html") => {
                page = Some(parser.value()?.into());
                continue;
            }
            Value(file) => {
                files.push(file);
                continue;
            }
            _ => return Err(argument.unexpected()),
        };
        console.print(|out| out.write_all(text.as_bytes()));
        return Ok(Arguments::default());
    }
    if quiet {
        console.out = None;
    }
    let real_path = |path: &Path| path.canonicalize().ok();
    match (&files[..], page.as_deref().map(real_path)) {
        ([], _) => Err("no scenario file given".into()),
        ([_, _, ..], Some(_)) => Err("--html makes a page of one file, not several".into()),
        ([file], Some(page @ Some(_))) if page == real_path(file.as_ref()) => {
            Err("the page would overwrite the file that it is made from".into())
        }
        _ => Ok(Arguments { files, page }),
    }
}

fn play(path: &OsStr, page_path: Option<&Path>, console: &mut Console) {
    let (name, opened) = if path == "-" {
        ("<stdin>".into(), Lines::new(io::stdin().lock()))
    } else {
        let opened = File::open(path).map_err(|error| error.to_string()).and_then(Lines::new);
        (Printable(&path.to_string_lossy()).to_string(), opened)
    };
    let mut lines = match opened {
        Ok(lines) => lines,
        Err(cause) => return console.fail(Verdict::Unusable, &format!("{name}: {cause}")),
    };
    let page_name = page_path.unwrap_or(Path::new("")).to_string_lossy();
    let cannot_write = |console: &mut Console, error: io::Error| {
        let message = format!("{page_name}: cannot write: {error}");
        console.fail(Verdict::Unusable, &Printable(&message).to_string());
    };
    let page_file = match page_path.map(PageFile::create).transpose() {
        Ok(file) => file,
        Err(error) => return cannot_write(console, error),
    };

    let page = page_file.as_ref().map(|file| Page::new(file.writer()));
    let mut story = Story { session: Session::new(Arbiter::new()), watch: Watch::default(), page };
    let problem = story.play(&name, &mut lines, console).err().map(|cause| {
        format!("{name}:{}: {}", lines.number(), lines.binary_data().unwrap_or(&cause))
    });
    if let Some(problem) = &problem {
        console.fail(Verdict::Unusable, problem);
    }
    let Some(page) = story.page else { return };
    let written = page.finish(&story.session, &story.watch, &name, problem.as_deref());
    match written.and_then(|()| page_file.map_or(Ok(()), PageFile::finish)) {
        Ok(()) => console.print(|out| writeln!(out, "Wrote the page {}", Printable(&page_name))),
        Err(error) => cannot_write(console, error),
    }
}

/// One file being played.
struct Story<'a> {
    session: Session<Arbiter>,
    watch: Watch,
    page: Option<Page<&'a File>>,
}

impl Story<'_> {
    fn play(
        &mut self,
        name: &str,
        lines: &mut Lines<'_>,
        console: &mut Console,
    ) -> Result<(), String> {
        let Self { session, watch, page } = self;
        let timeline = Timeline::new(console.colour);
        let (mut expectations, mut wrong) = (0u64, 0u64);
        console.print(|out| writeln!(out, "{name}"));
        loop {
            // So that someone typing, or following a growing trace, sees each answer at once.
            if lines.is_drained() {
                console.print(Write::flush);
            }
            let number = lines.number() + 1;
            let Some(line) = lines.next_line()? else { break };
            let Some(step) = session.run(&line)? else {
                let note = session.note(&line);
                watch.note(session, note);
                page.iter_mut().for_each(|page| page.note(session, watch, number, note));
                console.print(|out| note.map_or(Ok(()), |note| timeline.note(out, note)));
                continue;
            };
            watch.step(&mut session.machine, number, &step);
            page.iter_mut().for_each(|page| page.step(session, watch, number, &step));
            console.print(|out| timeline.step(out, session, watch, number, &step));
            expectations += u64::from(step.expected.is_some());
            if !step.holds() {
                wrong += 1;
                console
                    .fail(Verdict::Wrong, &format!("{name}:{number}: {}", session.mismatch(&step)));
            }
        }
        console.print(|out| {
            timeline.end(out, session, watch)?;
            writeln!(out, "Expectations: {} held, {wrong} wrong", expectations - wrong)
        });
        Ok(())
    }
}
