//! A browser as a host.

use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::folder::Folder;
use super::worker::Worker;
use crate::host::{Audience, Entry, Host, plain_path};

pub struct Browser {
    pub worker: Worker,
    pub folder: Rc<Folder>,
    pub site: String,
    pub locales: Vec<String>,
    pub is_interrupted: Cell<bool>,
}

impl Browser {
    /// The page has no root, so a path from the root is that of another host's file.
    fn text(&self, path: &Path) -> Option<Rc<str>> {
        match path.has_root() {
            true => None,
            false => self.folder.text(&plain_path(path)),
        }
    }
}

impl Host for Browser {
    fn entry(&self, path: &Path) -> Entry {
        match self.text(path) {
            Some(text) => Entry::File {
                bytes: text.len() as u64,
            },
            None => Entry::Missing,
        }
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let text = self.text(path);
        let bytes = text.as_deref().ok_or(io::ErrorKind::NotFound)?.as_bytes();
        Ok(bytes[..most.min(bytes.len())].to_vec())
    }

    fn write(&self, path: &Path, contents: &[u8], _: Audience) -> io::Result<()> {
        if path.has_root() {
            return Err(io::Error::other("this page has no such folder"));
        }
        let text = str::from_utf8(contents).map_err(io::Error::other)?;
        let written = self.folder.write(&plain_path(path), text);
        written.map_err(io::Error::other)
    }

    fn append(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        let old = self.text(path).unwrap_or_default();
        self.write(path, &[old.as_bytes(), contents].concat(), Audience::Usual)
    }

    // A worker hears nothing of the page while it computes.
    fn read_console(&self, _: Duration) -> io::Result<Option<Vec<u8>>> {
        Err(io::Error::other(
            "on this page, type its lines under the goal, each after Shift+Enter",
        ))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let is_top = plain_path(folder).is_empty();
        Ok(if is_top {
            self.folder.names()
        } else {
            Vec::new()
        })
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        (self.entry(path) != Entry::Missing).then(|| self.absolute(path))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        match path.has_root() {
            true => path.to_owned(),
            false => plain_path(path).into(),
        }
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn locales(&self) -> Vec<String> {
        self.locales.clone()
    }

    fn site(&self) -> Option<String> {
        Some(self.site.clone())
    }

    fn now(&self) -> Duration {
        (self.worker.now)()
    }

    fn is_interrupted(&self) -> bool {
        if (self.worker.take_stop)() {
            self.is_interrupted.set(true);
        }
        self.is_interrupted.get()
    }

    fn set_interrupted(&self, interrupted: bool) -> bool {
        self.is_interrupted.replace(interrupted)
    }

    fn bytes_allocated(&self) -> usize {
        (self.worker.bytes_allocated)()
    }

    fn has_stack_for(&self, bytes: usize) -> bool {
        (self.worker.has_stack_for)(bytes)
    }
}
