//! The operating system as a host.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::interface::{Audience, Entry, Host};
use super::{draft, standard_input};

/// Shared by all threads, because Ctrl-C arrives on a thread of its own.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub struct System {
    /// Tells how many bytes are allocated. Only a binary can own the allocator.
    pub meter: fn() -> usize,
}

impl System {
    pub const UNMETERED: Self = Self { meter: || 0 };
}

impl Host for System {
    fn entry(&self, path: &Path) -> Entry {
        match path.metadata() {
            Ok(about) if about.is_file() => Entry::File { bytes: about.len() },
            Ok(about) if about.is_dir() => Entry::Folder,
            Ok(_) => Entry::Special,
            Err(_) if path.is_symlink() => Entry::BrokenLink,
            Err(_) => Entry::Missing,
        }
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let file = fs::File::open(path)?;
        file.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, contents: &[u8], audience: Audience) -> io::Result<()> {
        draft::replace(path, contents, audience)
    }

    fn append(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        // Opening a pipe may block for ever.
        if self.entry(path) == Entry::Special {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut file = fs::File::options().append(true).create(true).open(path)?;
        file.write_all(contents)
    }

    fn read_console(&self, patience: Duration) -> io::Result<Option<Vec<u8>>> {
        standard_input::read(patience)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let entries = fs::read_dir(folder)?.flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        Ok(names.collect())
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    // Unit tests share the tester's environment, so they keep the default of no locale.
    #[cfg(not(test))]
    fn locales(&self) -> Vec<String> {
        super::locale::locales_in(|name| std::env::var(name).ok())
    }

    fn site(&self) -> Option<String> {
        std::env::var("NARROWS_SITE")
            .ok()
            .filter(|site| !site.is_empty())
    }

    fn now(&self) -> Duration {
        START.elapsed()
    }

    fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }

    fn set_interrupted(&self, interrupted: bool) -> bool {
        INTERRUPTED.swap(interrupted, Ordering::Relaxed)
    }

    fn bytes_allocated(&self) -> usize {
        (self.meter)()
    }

    fn has_stack_for(&self, bytes: usize) -> bool {
        // A stack is mapped directly, so memory that the allocator holds is of no use to it.
        memmap2::MmapMut::map_anon(bytes).is_ok()
    }
}
