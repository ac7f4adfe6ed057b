//! The file that a page goes to. Nothing but a web page is ever replaced, and only by a whole one.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use crate::lines::Lines;
use crate::words::{after, is_blank};

const NOT_A_PAGE: &str =
    "this file exists and is not a web page; put the page's name right after --html";

/// Where a page is written. Until [`finish`](Self::finish), an older page stays as it is.
pub struct PageFile {
    file: File,
    /// If there is one, `file` is a nameless draft, so that an interrupted run leaves no litter.
    destination: Option<PathBuf>,
}

impl PageFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let destination = match fs::metadata(path) {
            // Through a symbolic link, the page is replaced and the link stays.
            Ok(old) if old.is_file() && old.len() > 0 => path.canonicalize()?,
            Err(_) if !path.is_symlink() => std::path::absolute(path)?,
            // There is nothing to lose, and a name such as /dev/stdout must not be renamed over.
            _ => return Ok(Self { file: File::create(path)?, destination: None }),
        };
        check_replaceable(&destination)?;
        let file = tempfile::tempfile_in(folder_of(&destination))?;
        Ok(Self { file, destination: Some(destination) })
    }

    pub fn writer(&self) -> &File {
        &self.file
    }

    /// Puts what has been written in its place, in one step.
    pub fn finish(mut self) -> io::Result<()> {
        let Some(destination) = self.destination else { return Ok(()) };
        // Unlike tempfile's own way, `create_new` gives the permissions of an ordinary new file.
        let mut page = tempfile::Builder::new()
            .make_in(folder_of(&destination), |path| File::create_new(path))?;
        // A trace on standard input can take hours, and the destination may have changed meanwhile.
        if let Some(permissions) = check_replaceable(&destination)? {
            page.as_file().set_permissions(permissions)?;
        }
        self.file.rewind()?;
        io::copy(&mut self.file, page.as_file_mut())?;
        page.as_file().sync_all()?;
        page.persist(destination)?;
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Gives the permissions of the page that is there, if there is one.
fn check_replaceable(path: &Path) -> io::Result<Option<Permissions>> {
    // A rename would replace even a read-only file, so ask to write too.
    let old = match File::options().read(true).write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        opened => opened?,
    };
    let metadata = old.metadata()?;
    if metadata.len() > 0 && !is_web_page(&old) {
        return Err(io::Error::other(NOT_A_PAGE));
    }
    Ok(Some(metadata.permissions()))
}

/// Goes by how the text begins, since a file's name can mislead.
fn is_web_page(file: &File) -> bool {
    let Ok(mut lines) = Lines::new(file.take(1024)) else { return false };
    while let Ok(Some(line)) = lines.next_line() {
        let text = line.trim_start_matches(is_blank);
        if !text.is_empty() {
            return ["<!doctype html", "<html"].iter().any(|start| after(start, text).is_some());
        }
    }
    false
}
