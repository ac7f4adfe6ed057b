//! No file makes the replay tool panic, send a control code to the terminal, or put markup in a page.

#![no_main]

use std::io::Write;

use vidarb::Arbiter;
use vidarb_replay::{Lines, Page, Session, Timeline, Watch};

fn play(data: &[u8], out: &mut Vec<u8>, html: &mut Vec<u8>) -> Result<(), String> {
    let (mut lines, mut session) = (Lines::new(data)?, Session::new(Arbiter::new()));
    let (timeline, mut watch, mut page) = (Timeline::new(false), Watch::default(), Page::new(html));
    while let Some(line) = lines.next_line()? {
        vidarb_fuzz::count(1);
        // Going on after a bad line gets further than the command does.
        match session.run(&line) {
            Ok(Some(step)) => {
                watch.step(&mut session.machine, 1, &step);
                page.step(&session, &watch, 1, &step);
                timeline.step(out, &session, &watch, 1, &step).unwrap();
                writeln!(out, "{}", session.mismatch(&step)).unwrap();
            }
            Ok(None) => {
                let note = session.note(&line);
                watch.note(&session, note);
                page.note(&session, &watch, 1, note);
                note.into_iter().for_each(|note| timeline.note(out, note).unwrap());
            }
            Err(cause) => writeln!(out, "{cause}").unwrap(),
        }
    }
    page.finish(&session, &watch, "", None).unwrap();
    timeline.end(out, &session, &watch).map_err(|error| error.to_string())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut out, mut html) = (Vec::new(), Vec::new());
    let cause = play(data, &mut out, &mut html).err().unwrap_or_default();
    let text = String::from_utf8(out).unwrap() + &cause;
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
    let html = String::from_utf8(html).unwrap();
    let mut data_blocks = html.lines().filter(|line| line.starts_with("<script type"));
    assert!(data_blocks.all(|block| block.matches('<').count() == 2));
});
