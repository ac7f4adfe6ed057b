//! What the command reads, and what it prints.

use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use vidarb::Arbiter;
use vidarb_replay::{Lines, STATEMENTS, Session};

use crate::{REPLAY, run};

const STORY: &str = "\
adapters 2
object Spiel€
object editor d3d9ex
create aperçu editor adapter=1 windowed
create overlay spiel€ windowed
create Écran spiel€ focus=Fenêtre fullscreen => OK  # commentaire: déjà
reload
reset overlay windowed => DEVICELOST
screen 0 => écran
";

fn file(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn every_way_of_saving_a_file_reads_the_same() {
    let plain = run(&["-"], STORY);
    let last_calls = "overlay is lost: the owner has another focus window; another device took its \
        monitor\n   7  reload => OK\n   8  reset overlay windowed => DEVICELOST (device lost: \
        other-window adapter-taken)\n   9  screen 0 => Écran\n\nAt the end, Spiel€ owns";
    assert!(plain.0 == 0 && plain.1.contains(last_calls), "{plain:?}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let notepad = format!("\u{FEFF}{}", STORY.replace('\n', "\r\n"));
    let forms: [(&str, Vec<u8>); 10] = [
        ("byte-order mark and CRLF", notepad.clone().into()),
        ("UTF-16", utf16(&notepad, u16::to_le_bytes)),
        ("UTF-16, big-endian", utf16(&notepad, u16::to_be_bytes)),
        ("UTF-16, unmarked", utf16(STORY, u16::to_le_bytes)),
        ("UTF-16, big-endian and unmarked", utf16(STORY, u16::to_be_bytes)),
        ("Windows-1252", STORY.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect()),
        ("CR", STORY.replace('\n', "\r").into()),
        ("tabs", STORY.replace(' ', "\t").into()),
        ("no last newline", STORY.trim_end().into()),
        ("Ctrl-Z", format!("{STORY}\x1A").into()),
    ];
    for (form, bytes) in forms {
        assert_eq!(run(&["-"], bytes), plain, "{form}");
    }
}

#[test]
fn case_word_order_and_spelling_of_answers_are_free() {
    let scenario = "OBJECT ok LENIENT-RESET D3D9=>s_ok\nCreate none OK FullScreen Focus=W => 0X0\n\
        create b ok windowed focus=w => 0x88760868\nscreen 0 => NONE\nowner => OK w\nsuspend\n\
        deactivate w\nwhy none => Suspended background\nscreen 0 => none\nowner => none\n\
        reset none failing windowed => d3derr_devicelost\ndestroy none\n\
        test none => 0x8876086c\nowner => None";
    assert_eq!(run(&["-q", "-"], scenario), (0, String::new(), String::new()));
}

#[test]
fn what_people_type_is_understood() {
    let scenario = "adapters 3\nobject a\ncreate b a adapter = 2 focus = w full-screen => 0\n\
        screen 2 => b\ncreate c a adapter =1 focus= w windowed\nreset c Full-Screen\nscreen 1 => c\n\
        owner => a w\nsuspend\ntest b => -2005530520\ntest b => 2289436776\nresume\n\
        test b => 2289436777\ncreate 0 a focus==x fullscreen\nscreen 0 => 0\nowner => a =x";
    assert_eq!(run(&["-q", "-"], scenario), (0, String::new(), String::new()));
    for wrong in ["suspend => -2005530520", "why c => removed", "owner => a w"] {
        assert_eq!(run(&["-q", "-"], format!("{scenario}\n{wrong}")).0, 1);
    }
}

const LEAK: &str = "\
object object-140 d3d9 => OK
# object-140 belongs to game.exe (process 32)
create device-180 object-140 focus=main fullscreen => OK
suspend => OK
# device-180: the screen is locked
resume => OK
hold device-180 state-block => OK
reset device-180 fullscreen => INVALIDCALL
# still held: state block, made at game.exe+0x1a2b

# About nothing
";

#[test]
fn a_traces_notes_and_programs_are_shown() {
    let (_, timeline, _) = run(&["-"], LEAK);
    for expected in [
        "        device-180 of game.exe (process 32) takes monitor 0\n",
        "held: state-block)\n        # still held: state block, made at game.exe+0x1a2b\n",
        "device-180 of game.exe (process 32) has not drawn since line 4\n  \
         why: its reset at line 8 failed (reset blocked by something held: state-block)\n  \
         waiting for: its program to release what it holds (state-block), then a reset\n  \
         # still held: state block, made at game.exe+0x1a2b\nExpectations",
    ] {
        assert!(timeline.contains(expected), "{expected}\n{timeline}");
    }
}

#[test]
fn the_ending_says_what_each_device_is_waiting_for() {
    for (api, events, since, waiting_for) in [
        (
            "d3d9",
            "suspend\ndeactivate w",
            3,
            "the system to resume, then the window w to come to the front, then a reset",
        ),
        (
            "d3d9",
            "mode-change 0\nreset b fullscreen\nunplug 0",
            5,
            "monitor 0 to be plugged in, then a reset",
        ),
        (
            "d3d9",
            "reset b windowed\nplug 1\nobject c\ncreate d c focus=w fullscreen adapter=1",
            6,
            "c to leave full-screen, then a reset",
        ),
        (
            "d3d9",
            "reset b windowed\ncreate d a focus=x fullscreen",
            4,
            "a to leave full-screen, then a reset",
        ),
        ("d3d8", "hold b state-block\nmode-change 0", 4, "a reset"),
        ("d3d9ex", "deactivate w", 3, "the window w to come to the front"),
        ("d3d9ex", "hold b resource\nmode-change 0", 4, "a reset"),
        ("d3d9ex", "unplug 0", 3, "its program to destroy it and create another"),
    ] {
        let (_, timeline, _) =
            run(&["-"], format!("object a {api}\ncreate b a focus=w fullscreen\n{events}"));
        assert!(timeline.contains(&format!("b has not drawn since line {since}\n")), "{timeline}");
        assert!(timeline.contains(&format!("  waiting for: {waiting_for}\n")), "{timeline}");
    }
    let mended =
        run(&["-"], format!("{LEAK}drop device-180 state-block\nreset device-180 windowed")).1;
    let destroyed = run(&["-"], format!("{LEAK}destroy object-140")).1;
    assert!(!mended.contains("has not drawn") && !destroyed.contains("has not drawn"));
}

#[test]
fn each_change_of_state_has_its_words() {
    for (api, events, words) in [
        ("d3d9", "mode-change 0", "b needs a reset: this call invalidated it"),
        ("d3d9", "deactivate w\nactivate w", "b needs a reset: nothing keeps it lost any more"),
        ("d3d9ex", "deactivate w", "b is occluded: its window is in the background"),
        ("d3d9ex", "deactivate w\nactivate w", "b can draw again"),
        ("d3d9ex", "mode-change 0", "b needs a reset: its display mode changed"),
        ("d3d9ex", "mode-change 0", "why: its display mode changed"),
        ("d3d9ex", "unplug 0", "b is gone for good: its monitor was unplugged"),
    ] {
        let (_, timeline, _) =
            run(&["-"], format!("object a {api}\ncreate b a focus=w fullscreen\n{events}"));
        assert!(timeline.contains(&format!("  {words}\n")), "{timeline}");
    }
}

#[test]
fn the_ending_repeats_at_most_twenty_notes_or_16_kib_of_them() {
    for (note, repeated) in [("x".into(), 20), ("x".repeat(4096), 4)] {
        let notes = format!("# device-180: {note}\n").repeat(21);
        let timeline = run(&["-"], format!("{LEAK}test device-180\n{notes}")).1;
        assert_eq!(timeline.matches("  # x").count(), repeated);
    }
}

#[test]
fn names_take_only_so_much_memory() {
    let name = "w".repeat(65_000);
    let windows: String = (0..2061).map(|number| format!("activate {number}{name}\n")).collect();
    // That leaves room for one more name, which is counted once.
    let objects = format!("object {name}\ndestroy {name}\nobject {name}\nobject 2{name}");
    for (rest, line) in [(format!("activate {name}"), 2062), (objects, 2065)] {
        let refusal = format!(
            "<stdin>:{line}: this file's different names take over 256 MiB; use names again, or split it\n"
        );
        assert_eq!(run(&["-q", "-"], format!("{windows}{rest}")), (2, String::new(), refusal));
    }
}

#[test]
fn wrong_expectations_are_all_reported_with_file_and_line() {
    let scenario = "object a\ncreate b a fullscreen focus=w => FULL\n\nowner => none\ndestroy b\ntest b => INVALIDCALL";
    let (wrong, good) = (file("wrong.scn", scenario), file("good.scn", STORY));
    let expected = format!(
        "{wrong}:2: create b a fullscreen focus=w: expected FULL, got OK\n\
         {wrong}:4: owner: expected none, got a w\n\
         {wrong}:6: test b: expected INVALIDCALL, got STALE (stale handle)\n"
    );
    assert_eq!(run(&["--quiet", &wrong, &good], ""), (1, String::new(), expected));

    let (status, timeline, errors) = run(&["missing.scn", &wrong], "");
    assert_eq!(status, 2);
    assert!(errors.starts_with("missing.scn: "), "{errors}");
    assert!(timeline.contains("owner => a w  <- expected none\n"), "{timeline}");
    assert!(timeline.ends_with("Expectations: 0 held, 3 wrong\n"), "{timeline}");
}

#[test]
fn a_line_that_is_not_understood_says_what_was_expected() {
    for (line, message) in [
        ("craete c a", "expected a statement, found `craete`; did you mean `create`?"),
        ("=> OK", "expected a statement, found nothing more"),
        ("object c d3d10", "expected `d3d9`, `d3d9ex`, `d3d8` or a quirk (reset-siblings"),
        ("object B", "the name `B` is in use"),
        ("create c a fulscreen", "`windowed`, `fullscreen` or `multihead`, found `fulscreen`"),
        ("create c a", "expected `windowed` or `fullscreen`, found nothing more"),
        ("create c a windowed fullscreen", "`fullscreen` repeats or contradicts"),
        ("create c a adapter=-1 windowed", "expected a number, found `-1`"),
        ("create c a windowed focus=", "found `focus=`"),
        ("create c a windowed focus w", "found `focus`"),
        ("test b => 2289436777777", "expected an answer (OK, DEVICELOST,"),
        ("create c b windowed", "expected an object, but `b` is a device"),
        ("test a", "expected a device, but `a` is an object"),
        ("test c", "no object or device is named `c`"),
        ("test b b", "expected `=>` or the end of the line, found `b`"),
        ("test b =>", "expected an answer after `=>`"),
        ("test b => LOST", "expected an answer (OK, DEVICELOST,"),
        ("test b => OK OK", "expected the end of the line, found `OK`"),
        ("hold b texture", "expected `resource`, `swap-chain` or `state-block`"),
        ("why b => backgrund", "or causes (other-object other-window"),
        ("video-memory b => yes", "expected GRANTED or DENIED"),
        ("owner => a", "expected the owner's window"),
        ("screen 0 => c", "no object or device is named `c`"),
        ("adapters 2", "`adapters` must be the first statement"),
        ("adapters 33", "expected a number from 0 to 32"),
        ("heads 0 1", "`heads` must come before"),
        ("heads 1 1", "head `1` is named twice"),
        ("heads 32 0", "expected a number from 0 to 31"),
        ("heads 0 32", "expected a number from 0 to 31"),
    ] {
        let (status, _, errors) = run(&["-"], format!("object a\ncreate b a windowed\n{line}\n"));
        assert_eq!(status, 2, "{line}");
        assert!(errors.starts_with("<stdin>:3: ") && errors.contains(message), "{line}: {errors}");
    }
    let overlap = run(&["-q", "-"], "heads 0 1\nheads 2 1");
    assert_eq!(
        (overlap.0, &*overlap.2),
        (2, "<stdin>:2: one of these heads is in an earlier group\n")
    );
}

fn advice_for(word: &str) -> String {
    let refusal = Session::new(<Arbiter>::new()).run(word).err().unwrap();
    refusal.split_once("; ").unwrap().1.into()
}

#[test]
fn a_mistyped_statement_gets_the_nearest_word() {
    for statement in STATEMENTS {
        for place in 1..statement.len() {
            let (start, rest) = statement.split_at(place);
            let mut swapped = statement.as_bytes().to_vec();
            swapped.swap(place - 1, place);
            let slips = [
                format!("{start}{}", &rest[1..]),
                format!("{start}x{rest}"),
                format!("{start}é{}", &rest[1..]),
                String::from_utf8(swapped).unwrap().to_uppercase(),
            ];
            for slip in slips.into_iter().filter(|slip| !slip.eq_ignore_ascii_case(statement)) {
                assert_eq!(advice_for(&slip), format!("did you mean `{statement}`?"), "{slip}");
            }
        }
    }
    assert_eq!(advice_for("video"), "did you mean `video-memory`?");
    for unlike in ["re", "nonsense", "<html>", &"x".repeat(60_000)] {
        assert_eq!(advice_for(unlike), "`vidarb-replay --help` lists the statements");
    }
}

#[test]
fn a_name_is_free_again_once_what_it_names_is_destroyed() {
    let scenario = "object a\ncreate b a windowed\ndestroy a\nobject b\n\
        create a b fullscreen => INVALIDCALL\ndestroy a => STALE\ncreate c b windowed\ndestroy c\nobject c";
    assert_eq!(run(&["-q", "-"], scenario), (0, String::new(), String::new()));
}

#[test]
fn long_lines_and_binary_files_are_refused() {
    let line = |length: usize| format!("suspend\n#{}\r\nresume\n", "x".repeat(length - 1));
    assert_eq!(run(&["-q", "-"], line(65_536)).0, 0);
    for (input, message) in [
        (line(65_537).as_bytes(), "<stdin>:2: this line is longer than 64 KiB\n"),
        (
            b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR",
            "<stdin>:1: this is not a text file: it contains a zero byte\n",
        ),
        (b"suspend\n\0", "<stdin>:2: this is not a text file: it contains a zero byte\n"),
        (b"\xFF\xFE\0\0a\0\0\0", "<stdin>: this file is UTF-32; save it as UTF-8\n"),
    ] {
        assert_eq!(run(&["-q", "-"], input), (2, String::new(), message.into()));
    }
}

#[test]
fn an_interrupted_read_is_tried_again_and_a_failed_one_is_reported() {
    struct Failing(Vec<ErrorKind>);
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(self.0.remove(0).into())
        }
    }
    let failing = Failing(vec![ErrorKind::Interrupted, ErrorKind::TimedOut]);
    assert_eq!(Lines::new(b"resume".chain(failing)).unwrap().next_line(), Err("timed out".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_it_is_dumb_or_told_not_to() {
    use rustix::pty::{self, OpenptFlags};

    let path = file("colour.scn", "suspend\nresume => FULL");
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    for (term, no_color, coloured) in
        [("xterm", "", true), ("xterm", "1", false), ("dumb", "", false)]
    {
        let (mut screen, mut shown) =
            (std::fs::File::from(pty::openpt(flags).unwrap()), String::new());
        let out = pty::unlockpt(&screen).and(pty::ioctl_tiocgptpeer(&screen, flags)).unwrap();
        crate::outcome(
            Command::new(REPLAY).arg(&path).env("TERM", term).env("NO_COLOR", no_color).stdout(out),
        );
        // A terminal's end of file is an error.
        screen.read_to_string(&mut shown).unwrap_err();
        for answer in ["suspend => \x1b[32mOK", "resume => \x1b[1;31mOK"] {
            assert_eq!(shown.contains(answer), coloured, "{shown:?}");
        }
    }
}

#[test]
fn names_never_reach_the_terminal_as_control_codes() {
    let name = "a\x1B[2J\u{9B}\u{202E}\x07";
    let scenario = format!(
        "object o{name}\ncreate {name} o{name} focus={name} fullscreen\nsuspend\nowner => o{name} {name}\n{name}"
    );
    let (status, timeline, errors) = run(&["-", name], scenario);
    assert_eq!(status, 2);
    for text in [timeline, errors] {
        assert!(text.chars().all(|c| matches!(c, ' '..='~' | '\n')), "{text:?}");
        assert!(text.contains(r"a\u{1b}[2J\u{9b}\u{202e}\u{7}"), "{text}");
    }
}

#[test]
fn a_closed_pipe_is_no_crash_and_the_verdict_stands() {
    for (ending, status) in [("", 0), ("suspend => FULL", 1)] {
        let path = file(&format!("long-{status}.scn"), &("suspend\n".repeat(50_000) + ending));
        let mut command = Command::new(REPLAY);
        let mut child =
            command.arg(path).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop((child.stdout.take(), child.stderr.take()));
        assert_eq!(child.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn help_version_and_usage() {
    assert_eq!(run(&["--version"], "").1, format!("vidarb-replay {}\n", env!("CARGO_PKG_VERSION")));
    let (status, help, _) = run(&["--help"], "");
    assert_eq!(status, 0);
    assert!(help.split_whitespace().collect::<Vec<_>>().join(" ").contains(&STATEMENTS.join(" ")));
    let example: Vec<_> = help.lines().filter(|line| line.starts_with("    ")).collect();
    assert!(run(&["-"], example.join("\n")).1.ends_with("2 held, 0 wrong\n"));
    for arguments in [&[][..], &["--loud", "-"]] {
        let (status, _, errors) = run(arguments, "");
        assert!(status == 2 && errors.contains("Usage: "), "{errors}");
    }
}

#[test]
fn the_manual_shows_what_its_example_prints() {
    let manual = include_str!("../../../../docs/scenarios.md").replace("\r\n", "\n");
    let block = |language: &str| {
        let (_, rest) = manual.split_once(&format!("```{language}\n")).unwrap();
        rest.split_once("```").unwrap().0
    };
    assert_eq!(run(&["-"], block("scenario")).1.replace("<stdin>", "editor.scn"), block("text"));
}
