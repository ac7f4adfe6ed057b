//! What vidarb's tests, its exhaustive check and its fuzzers share.

pub mod c_abi;
pub mod c_lookups;
pub mod c_pc;
pub mod explore;
pub mod guests;
pub mod habits;
pub mod model;
pub mod monitors;
pub mod pair;
pub mod place;
pub mod snapshot;
pub mod systems;
pub mod walk;

use std::path::{Path, PathBuf};

use vidarb_replay::{Lines, Machine, Session, Step};

/// A path from the top of the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files of a folder in the repository that have this extension, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|it| it.extension() == Some(extension.as_ref())).collect();
    assert!(!paths.is_empty(), "no .{extension} files in {folder}");
    paths.sort();
    paths
}

/// Runs a scenario, and stops at the first line that is not understood or does not hold.
pub fn play<M: Machine>(machine: M, scenario: &[u8]) -> Result<M, String> {
    play_watching(machine, scenario, |_, _| {})
}

/// The same, showing `watch` each step and its line number.
pub fn play_watching<M: Machine>(
    machine: M,
    scenario: &[u8],
    mut watch: impl FnMut(u64, &Step<'_>),
) -> Result<M, String> {
    for_each_step(machine, scenario, |session, number, step| {
        watch(number, step);
        if step.holds() { Ok(()) } else { Err(session.mismatch(step)) }
    })
}

/// Runs a scenario until `visit` objects to a step. It does not check expectations itself.
pub fn for_each_step<M: Machine>(
    machine: M,
    scenario: &[u8],
    mut visit: impl FnMut(&Session<M>, u64, &Step<'_>) -> Result<(), String>,
) -> Result<M, String> {
    let (mut session, mut lines) = (Session::new(machine), Lines::new(scenario)?);
    loop {
        let number = lines.number() + 1;
        let Some(line) = lines.next_line()? else { return Ok(session.machine) };
        let at_line = |cause| format!("line {number}: {cause}");
        if let Some(step) = session.run(&line).map_err(at_line)? {
            visit(&session, number, &step).map_err(at_line)?;
        }
    }
}

/// Returns an error from the enclosing function unless the two values are equal.
#[macro_export]
macro_rules! same {
    ($actual:expr, $expected:expr, $($what:tt)+) => {
        let (actual, expected) = ($actual, $expected);
        if actual != expected {
            let what = format!($($what)+);
            return Err(format!("{what}: expected {expected:?}, got {actual:?}"));
        }
    };
}
