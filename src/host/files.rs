//! The host's files.

use std::io;
use std::path::{Path, PathBuf, is_separator};

use super::current::current;
use super::interface::{Audience, Entry};

pub fn entry(path: &Path) -> Entry {
    current().entry(path)
}

/// Whether the name is taken, if only by a broken link.
pub fn exists(path: &Path) -> bool {
    entry(path) != Entry::Missing
}

/// Only a regular file is sure not to block its reader.
pub fn is_file(path: &Path) -> bool {
    matches!(entry(path), Entry::File { .. })
}

/// The bytes of a file of at most `limit` bytes. The error ends a sentence that names the file.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    if entry(path) == Entry::Folder {
        return Err("it is a folder".to_owned());
    }
    // One byte more tells a file that is too long from one that just fits.
    match current().read(path, limit.saturating_add(1)) {
        Ok(bytes) if bytes.len() > limit => {
            let mebibytes = limit / (1024 * 1024);
            Err(format!("it is over the size limit of {mebibytes} MiB"))
        }
        Ok(bytes) => Ok(bytes),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err("there is no such file".to_owned())
        }
        Err(error) => Err(error.to_string()),
    }
}

/// Replaces the file's contents at once, or leaves them as they are and says why.
pub fn write(path: &Path, contents: &[u8]) -> Result<(), String> {
    write_for(Audience::Usual, path, contents)
}

pub fn write_for(audience: Audience, path: &Path, contents: &[u8]) -> Result<(), String> {
    current()
        .write(path, contents, audience)
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

pub fn append(path: &Path, contents: &[u8]) -> Result<(), String> {
    current()
        .append(path, contents)
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// The names in a folder, sorted. A folder that cannot be read has none.
pub fn list(folder: &Path) -> Vec<String> {
    let mut names = current().list(folder).unwrap_or_default();
    names.sort();
    names
}

/// The one name of an entry that exists, whichever path leads to it.
pub fn canonical(path: &Path) -> Option<PathBuf> {
    current().canonical(path)
}

/// A path that means the same from any folder.
pub fn absolute(path: &Path) -> PathBuf {
    current().absolute(path)
}

/// Reads a leading `~` as a shell does.
pub fn expand_home(name: &str) -> PathBuf {
    let (Some(rest), Some(home)) = (name.strip_prefix('~'), current().home()) else {
        return name.into();
    };
    if rest.is_empty() {
        home
    } else if rest.starts_with(is_separator) {
        home.join(rest.trim_start_matches(is_separator))
    } else {
        name.into()
    }
}
