//! Writing a file so that it is never seen half-written: a draft beside it takes its name.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::interface::Audience;

const PREFIX: &str = ".narrows-";
const SUFFIX: &str = ".draft";
/// Ample for a writer to lock the draft that it has just made.
const TIME_TO_LOCK: Duration = Duration::from_secs(60);

pub fn replace(path: &Path, contents: &[u8], audience: Audience) -> io::Result<()> {
    // Through a link, it is the target that is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if let Some(old) = &old {
        if !old.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
    }
    let folder = match path.parent() {
        Some(folder) if folder != "" => folder,
        _ => Path::new("."),
    };
    remove_abandoned(folder);

    let draft = create(folder, audience)?;
    let mut file = draft.as_file();
    // Where nothing can be locked, no draft counts as abandoned either.
    _ = file.try_lock();
    if let (Some(old), Audience::Usual) = (old, audience) {
        file.set_permissions(old.permissions())?;
    }
    file.write_all(contents)?;
    file.sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

fn create(folder: &Path, audience: Audience) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if audience == Audience::Owner {
        // On Windows a file takes its readers from its folder.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    tempfile::Builder::new()
        .prefix(PREFIX)
        .suffix(SUFFIX)
        .make_in(folder, |path| options.open(path))
}

/// Removes the drafts of writers that were killed.
fn remove_abandoned(folder: &Path) {
    for file in files_with_prefix(folder) {
        let is_draft = file.to_string_lossy().ends_with(SUFFIX);
        if is_draft && is_abandoned(&file).unwrap_or(false) {
            _ = fs::remove_file(file);
        }
    }
}

/// For a folder that holds nothing of the user's. There, the drafts of version 0.1 can be removed
/// too, which have no suffix to know them by.
pub fn remove_drafts_in_own_folder(folder: &Path) {
    for file in files_with_prefix(folder) {
        if is_abandoned(&file).unwrap_or(false) {
            _ = fs::remove_file(file);
        }
    }
}

fn files_with_prefix(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX))
        .map(|entry| entry.path())
}

/// A writer locks its draft before the first byte, and the lock ends with its process.
fn is_abandoned(draft: &Path) -> io::Result<bool> {
    let about = draft.symlink_metadata()?;
    let age = about.modified()?.elapsed().unwrap_or_default();
    let was_locked = about.len() > 0 || age > TIME_TO_LOCK;
    Ok(about.is_file() && was_locked && File::open(draft)?.try_lock_shared().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_removes_abandoned_drafts_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let abandoned = ".narrows-killed.draft";
        let in_use = ".narrows-in-use.draft";
        let just_made = ".narrows-unused.draft";
        let of_the_user = ".narrows-config";
        for name in [abandoned, in_use, of_the_user] {
            fs::write(path(name), "half").unwrap();
        }
        fs::write(path(just_made), "").unwrap();
        let writer = File::open(path(in_use)).unwrap();
        writer.lock().unwrap();

        replace(&path("work"), b"whole", Audience::Usual).unwrap();

        assert_eq!(fs::read(path("work")).unwrap(), b"whole");
        assert!(!path(abandoned).exists());
        for name in [in_use, just_made, of_the_user] {
            assert!(path(name).exists(), "{name}");
        }
    }
}
