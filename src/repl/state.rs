//! What an interactive REPL keeps between runs: the history and the session.

use std::path::PathBuf;

use rustyline::Editor;
use rustyline::history::FileHistory;

use super::helper::Helper;
use crate::session::{Output, Session};
use crate::syntax::Diagnostic;

pub struct StateFolder {
    /// `None` where the user has no home.
    folder: Option<PathBuf>,
    /// The session as last written, or as it was at the start: one that is only opened replaces no other.
    kept: String,
    has_complained: bool,
}

impl StateFolder {
    pub fn of_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "narrows");
        let folder = folders.map(|folders| {
            folders
                .state_dir()
                .unwrap_or(folders.data_local_dir())
                .to_owned()
        });
        Self {
            folder,
            kept: String::new(),
            has_complained: false,
        }
    }

    pub fn session_file(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("session"))
    }

    fn history_file(&self) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("history"))
    }

    pub(super) fn start(&mut self, session: &Session, editor: &mut Editor<Helper, FileHistory>) {
        self.kept = session.saved_text();
        // A folder that cannot be made is reported when the session is first kept; a first run has no history.
        _ = self.folder.as_ref().map(std::fs::create_dir_all);
        _ = self.history_file().map(|file| editor.load_history(&file));
    }

    /// Appends at once, so that neither a kill nor a second REPL loses the entry.
    pub(super) fn remember(&self, entry: &str, editor: &mut Editor<Helper, FileHistory>) {
        if !entry.trim().is_empty() && editor.add_history_entry(entry).is_ok_and(|added| added) {
            _ = self.history_file().map(|file| editor.append_history(&file));
        }
    }

    pub(super) fn keep(&mut self, session: &Session, out: &mut dyn Output) {
        let text = session.saved_text();
        let Some(file) = self.session_file().filter(|_| text != self.kept) else {
            return;
        };
        match Session::write_session(&file, &text) {
            Ok(()) => (self.kept, self.has_complained) = (text, false),
            Err(_) if self.has_complained => {}
            Err(reason) => {
                out.warn(
                    Diagnostic::warning(reason)
                        .help("--resume will not find this session; :save FILE keeps it elsewhere"),
                );
                self.has_complained = true;
            }
        }
    }
}
