//! Where `--html` puts its page, and what it refuses to replace.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::{REPLAY, outcome};

const STORY: &str = "suspend\n# the screen is locked\n";
const OLD_PAGE: &str = "<!DOCTYPE html>\n<p>An older page";

/// A folder that starts with `story.scn` in it.
struct Folder(TempDir);

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::write(folder.path("story.scn"), STORY).unwrap();
        fs::write(folder.path(name), content).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Every file's name and bytes.
    fn contents(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let paths = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        files.sort();
        files
    }

    fn has_new_page(&self, name: &str) -> bool {
        is_new_page(&fs::read_to_string(self.path(name)).unwrap())
    }

    fn run(&self, program: &str, arguments: &[&str]) -> (i32, String, String) {
        outcome(Command::new(program).args(arguments).current_dir(&self.0))
    }

    fn write_page(&self, name: &str) {
        let outcome = self.run(REPLAY, &["--quiet", "--html", name, "story.scn"]);
        assert_eq!(outcome, (0, String::new(), String::new()));
    }

    fn fails_and_changes_nothing(&self, program: &str, arguments: &[&str], message: &str) {
        let before = self.contents();
        let (status, timeline, errors) = self.run(program, arguments);
        assert!(status == 2 && errors.contains(message), "{arguments:?}: {status}, {errors}");
        assert!(!timeline.contains("Wrote"), "{timeline}");
        assert!(self.contents() == before, "{arguments:?} changed a file");
    }

    /// Returns once the command has played the story, and is waiting for more.
    fn start_page(&self, name: &str) -> Child {
        let mut command = Command::new(REPLAY);
        command.args(["--html", name, "-"]).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(STORY.as_bytes()).unwrap();
        let mut lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains("the screen is locked")));
        child
    }
}

fn is_new_page(html: &str) -> bool {
    html.starts_with("<!DOCTYPE html>")
        && html.contains("the screen is locked")
        && html.ends_with("</script>\n")
}

#[test]
fn a_new_page_is_announced_and_needs_no_other_file() {
    let folder = Folder::with("other.scn", STORY);
    let (status, timeline, _) = folder.run(REPLAY, &["--html", "new.html", "story.scn"]);
    assert!(status == 0 && timeline.ends_with("wrong\nWrote the page new.html\n"), "{timeline}");
    assert!(folder.has_new_page("new.html"));
    assert!(!fs::read_to_string(folder.path("new.html")).unwrap().contains("src="));
    assert_eq!(folder.contents().len(), 3);
    let permissions = |name| fs::metadata(folder.path(name)).unwrap().permissions();
    assert_eq!(permissions("new.html"), permissions("story.scn"));
}

#[test]
fn a_web_page_or_an_empty_file_is_replaced() {
    let utf16 = "\u{FEFF}<HTML>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let minified = format!("<!doctype html>{}", "<p>".repeat(50_000));
    for old in [vec![], OLD_PAGE.into(), "\u{FEFF}\r\n <html>".into(), utf16, minified.into()] {
        let folder = Folder::with("page", old);
        for _ in 0..2 {
            folder.write_page("page");
            assert!(folder.has_new_page("page"));
        }
    }
}

/// `--html *.scn` is such a slip: the shell makes the first scenario the page.
#[test]
fn no_other_file_is_replaced_whatever_its_name() {
    let contents: [&[u8]; 6] =
        [STORY.as_bytes(), b"\n", b"# <html>", b"<svg>", b"MZ\0\0", b"\xFF\xFE\0\0<\0\0\0"];
    for content in contents {
        for name in ["first.scn", "notes.html"] {
            let message = format!("{name}: cannot write: this file exists and is not a web page");
            let arguments = ["--html", name, "story.scn"];
            Folder::with(name, content).fails_and_changes_nothing(REPLAY, &arguments, &message);
        }
    }
}

#[test]
fn a_mistake_on_the_command_line_changes_nothing() {
    let folder = Folder::with("old.html", OLD_PAGE);
    for (arguments, message) in [
        (&["--html", "story.scn", "story.scn"][..], "would overwrite"),
        (&["--html", "old.html", "./old.html"], "would overwrite"),
        (&["--html", "old.html", "story.scn", "story.scn"], "not several"),
        (&["--html", "old.html", "missing.scn"], "missing.scn: "),
        (&["--html", "missing/page.html", "story.scn"], "missing/page.html: cannot write"),
        (&["--html", ".", "story.scn"], ".: cannot write"),
        (&["story.scn", "--html"], "missing argument"),
    ] {
        folder.fails_and_changes_nothing(REPLAY, arguments, message);
    }
}

#[test]
fn an_interrupted_run_leaves_the_folder_as_it_was() {
    let folder = Folder::with("old.html", OLD_PAGE);
    let before = folder.contents();
    let mut child = folder.start_page("old.html");
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(folder.contents() == before);
}

#[test]
fn a_file_that_appears_during_the_run_is_replaced_only_if_it_is_empty() {
    for (content, status) in [(STORY, 2), ("", 0)] {
        let folder = Folder::with("old.html", OLD_PAGE);
        let mut child = folder.start_page("late");
        fs::write(folder.path("late"), content).unwrap();
        let before = folder.contents();
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert_eq!(folder.contents() != before, content.is_empty());
    }
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_page_whole_and_no_half_page() {
    let folder = Folder::with("old.html", OLD_PAGE);
    for name in ["old.html", "new.html"] {
        let script = format!("trap '' XFSZ; ulimit -f 4; exec \"$0\" --html {name} story.scn");
        folder.fails_and_changes_nothing("sh", &["-c", &script, REPLAY], "html: cannot write");
    }
}

#[cfg(unix)]
#[test]
fn links_permissions_and_devices_stay_what_they_are() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with("old.html", OLD_PAGE);
    fs::set_permissions(folder.path("old.html"), fs::Permissions::from_mode(0o640)).unwrap();
    for (link, page) in [("link", "old.html"), ("dangling", "new.html")] {
        symlink(page, folder.path(link)).unwrap();
        folder.write_page(link);
        assert!(folder.path(link).is_symlink() && folder.has_new_page(page));
    }
    assert_eq!(fs::metadata(folder.path("old.html")).unwrap().permissions().mode() & 0o777, 0o640);

    fs::write(folder.path("empty"), "").unwrap();
    fs::hard_link(folder.path("empty"), folder.path("twin")).unwrap();
    folder.write_page("empty");
    assert!(folder.has_new_page("twin"));

    // Not even root may write to a program that is running.
    folder.run("cp", &[REPLAY, "busy"]);
    folder.fails_and_changes_nothing("./busy", &["--html", "busy", "story.scn"], "cannot write");

    symlink("/dev/stdout", folder.path("output")).unwrap();
    let (status, html, _) = folder.run(REPLAY, &["--quiet", "--html", "output", "story.scn"]);
    assert!(status == 0 && is_new_page(&html));
}
