//! Writing a file so that it is never seen half-written.

use std::io::{self, Write};
use std::path::Path;

/// Replaces the file's contents at once, or leaves them as they are and says why.
pub fn write(path: &Path, contents: &[u8]) -> Result<(), String> {
    replace(path, contents).map_err(|error| {
        // The error of a temporary file names that file, which means nothing to the user.
        let reason = error.to_string();
        format!(
            "cannot write {}: {}",
            path.display(),
            reason.split(" at path ").next().unwrap_or_default()
        )
    })
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Through a link, it is the target that is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut draft = builder.prefix(".narrows-").tempfile_in(folder)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|error| error.error)
}
