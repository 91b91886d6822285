//! What a host must supply.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// What is found at a path, through any links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Missing,
    File {
        bytes: u64,
    },
    Folder,
    /// A link to nothing. It cannot be read, but its name is taken.
    BrokenLink,
    /// A pipe, a socket or a device. Reading it may block for ever.
    Special,
}

/// Who may read a file that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Whoever could read the file that it replaces, or can read the user's other new files.
    Usual,
    Owner,
}

pub trait Host {
    fn entry(&self, path: &Path) -> Entry;

    /// The first `most` bytes of a file.
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>>;

    /// Replaces the file's contents at once, or leaves them as they are.
    fn write(&self, path: &Path, contents: &[u8], audience: Audience) -> io::Result<()>;

    /// Adds to the end of a file, which is made if there is none.
    fn append(&self, path: &Path, contents: &[u8]) -> io::Result<()>;

    /// What has been typed, up to the end of a line. It is empty at the end of the input, and `None` if nothing
    /// has come in time.
    fn read_console(&self, patience: Duration) -> io::Result<Option<Vec<u8>>>;

    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<String>>;

    /// The one name of an entry that exists, whichever path leads to it.
    fn canonical(&self, path: &Path) -> Option<PathBuf>;

    /// A path that means the same from any folder. Links stay as they are.
    fn absolute(&self, path: &Path) -> PathBuf;

    fn home(&self) -> Option<PathBuf>;

    /// The user's locales for messages, such as `es_AR.UTF-8` or `es-AR`, the most wanted first.
    fn locales(&self) -> Vec<String> {
        Vec::new()
    }

    /// The address of the page that links are made for, if the host knows one.
    fn site(&self) -> Option<String>;

    /// The time since some fixed moment. It never runs backwards.
    fn now(&self) -> Duration;

    /// Whether the user has asked to stop the work at hand.
    fn is_interrupted(&self) -> bool;

    /// Returns what it was before.
    fn set_interrupted(&self, interrupted: bool) -> bool;

    /// Zero if the host cannot tell.
    fn bytes_allocated(&self) -> usize;

    /// Whether the call stack could grow by this much now.
    fn has_stack_for(&self, bytes: usize) -> bool;
}
