//! No file makes the replay tool panic, or send a control code to the terminal.

#![no_main]

use std::io::Write;

use vidarb::Arbiter;
use vidarb_replay::{Lines, Session, Timeline};

fn play(data: &[u8], out: &mut Vec<u8>) -> Result<(), String> {
    let (mut lines, mut session) = (Lines::new(data)?, Session::new(Arbiter::new()));
    let mut timeline = Timeline::new(false);
    while let Some(line) = lines.next_line()? {
        // Going on after a bad line gets further than the command does.
        match session.run(&line) {
            Ok(Some(step)) => {
                timeline.step(out, &mut session, 1, &step).unwrap();
                writeln!(out, "{}", session.mismatch(&step)).unwrap();
            }
            Ok(None) => {}
            Err(cause) => writeln!(out, "{cause}").unwrap(),
        }
    }
    timeline.end(out, &session).map_err(|error| error.to_string())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut out = Vec::new();
    let cause = play(data, &mut out).err().unwrap_or_default();
    let text = String::from_utf8(out).unwrap() + &cause;
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
});
