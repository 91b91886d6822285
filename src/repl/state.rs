//! What an interactive REPL keeps between runs: the history and the session. Only their owner may
//! read them.

use std::fs;
use std::path::{Path, PathBuf};

use super::helper::LineEditor;
use crate::command::Output;
use crate::host::{self, Audience};
use crate::session::saved;
use crate::source::Diagnostic;

const SESSION: &str = "session";
const HISTORY: &str = "history";

pub struct StateFolder {
    /// `None` where the user has no home.
    folder: Option<PathBuf>,
    /// The session as last written, or as it was at the start: one that is only opened replaces no
    /// other.
    kept: String,
    /// Whether there was a file of the session when it was last looked for.
    had_file: bool,
    has_complained: bool,
}

impl StateFolder {
    pub fn of_user() -> Self {
        let folder = directories::ProjectDirs::from("", "", "narrows").map(|folders| {
            let folder = folders.state_dir().unwrap_or(folders.data_local_dir());
            folder.to_owned()
        });
        Self {
            folder,
            kept: String::new(),
            had_file: false,
            has_complained: false,
        }
    }

    pub fn session_file(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(SESSION))
    }

    /// A file to write. Its folder is made now, as it may have been deleted since the start.
    fn prepare(&self, name: &str) -> Option<PathBuf> {
        let folder = self.folder.as_ref()?;
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        // A folder that cannot be made is reported when the session is kept.
        _ = builder.recursive(true).create(folder);
        Some(folder.join(name))
    }

    pub(super) fn start(&mut self, session: String, line_editor: &mut LineEditor) {
        self.kept = session;
        let Some(folder) = &self.folder else { return };
        self.had_file = host::exists(&folder.join(SESSION));
        tidy(folder);
        // A first run has no history.
        _ = line_editor.load_history(&folder.join(HISTORY));
    }

    /// Appends at once, so that neither a kill nor a second REPL loses the entry.
    pub(super) fn remember(&self, entry: &str, line_editor: &mut LineEditor) {
        if entry.trim().is_empty() {
            return;
        }
        let is_new = line_editor.add_history_entry(entry).unwrap_or(false);
        if is_new && let Some(file) = self.prepare(HISTORY) {
            _ = line_editor.append_history(&file);
        }
    }

    pub(super) fn keep(&mut self, text: String, out: &mut dyn Output) {
        let Some(file) = self.prepare(SESSION) else {
            return;
        };

        let was_deleted = self.had_file && !host::exists(&file);
        if text == self.kept && !was_deleted {
            return;
        }
        match saved::write(&file, &text, Audience::Owner) {
            Ok(()) => {
                self.kept = text;
                self.had_file = true;
                self.has_complained = false;
            }
            Err(_) if self.has_complained => {}
            Err(reason) => {
                let help = "--resume will not find this session; :save FILE keeps it elsewhere";
                out.warn(Diagnostic::warning(reason).help(help));
                self.has_complained = true;
            }
        }
    }
}

/// Mends what an earlier run may have left: files that others can read, and drafts of killed saves.
fn tidy(folder: &Path) {
    #[cfg(unix)]
    for name in [SESSION, HISTORY] {
        _ = keep_from_others(&folder.join(name));
    }
    host::remove_drafts_in_own_folder(folder);
}

#[cfg(unix)]
fn keep_from_others(file: &Path) -> std::io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    const RIGHTS_OF_OWNER: u32 = 0o700;
    // The history may be a link to /dev/null.
    if !host::is_file(file) {
        return Ok(());
    }
    let mode = file.metadata()?.permissions().mode();
    fs::set_permissions(file, fs::Permissions::from_mode(mode & RIGHTS_OF_OWNER))
}
