//! The command, run as a user runs it.

mod page;
mod page_file;
mod timeline;

use std::io::{Seek, Write};
use std::process::Command;

const REPLAY: &str = env!("CARGO_BIN_EXE_vidarb-replay");

/// The exit status, standard output and standard error.
fn outcome(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
    outcome(Command::new(REPLAY).args(arguments).stdin(file))
}
