//! The text of the current program: what was loaded, and what was done to it since.

use std::path::Path;

use crate::settings::Assignment;
use crate::syntax::{Diagnostics, Library, PRELUDE, Root, Theory};

/// One thing that `:undo` takes back.
#[derive(Clone, Debug)]
pub enum Edit {
    /// A rule or declaration, as typed and as read.
    Typed(String, Root),
    /// A new program in the place of all before it.
    Used {
        /// The command that made it.
        title: String,
        text: String,
        root: Root,
        goal_before: Option<String>,
    },
}

impl Edit {
    pub fn typed(text: &str) -> Self {
        Self::Typed(text.to_owned(), Root::typed(text))
    }

    pub fn used(title: &str, text: &str, goal_before: Option<String>) -> Self {
        Self::Used {
            title: title.to_owned(),
            text: text.to_owned(),
            root: Root::made(text),
            goal_before,
        }
    }

    fn parts(&self) -> (&str, &Root) {
        let (Self::Typed(text, root) | Self::Used { text, root, .. }) = self;
        (text, root)
    }
}

#[derive(Clone, Default)]
pub struct Workspace {
    pub library: Library,
    /// The keys of the loaded files.
    pub files: Vec<String>,
    pub edits: Vec<Edit>,
}

impl Workspace {
    pub fn of(
        open: impl FnOnce(&mut Library) -> Result<Vec<String>, String>,
    ) -> Result<Self, String> {
        let mut library = Library::default();
        let files = open(&mut library)?;
        Ok(Self {
            library,
            files,
            edits: Vec::new(),
        })
    }

    pub fn of_text(name: &str, text: &str) -> Self {
        let mut library = Library::default();
        let files = vec![library.add_text(name, text)];
        Self {
            library,
            files,
            edits: Vec::new(),
        }
    }

    pub fn prelude() -> Self {
        let imports: String = PRELUDE
            .iter()
            .map(|module| format!("import {}\n", module.name()))
            .collect();
        Self::of_text("prelude", &format!("{imports}set numerals peano\n"))
    }

    /// The same, with every file as it is on disk now.
    pub fn reread(&self) -> Result<Self, String> {
        let again = |library: &mut Library, key: &String| {
            let file = &self.library.files[key];
            match &file.path {
                Some(path) => library.open(path, &file.source.name),
                None => Ok(library.add_text(&file.source.name, &file.source.text)),
            }
        };
        let fresh = Self::of(|library| self.files.iter().map(|key| again(library, key)).collect())?;
        Ok(Self {
            edits: self.edits.clone(),
            ..fresh
        })
    }

    pub fn first_path(&self) -> Option<&Path> {
        self.files
            .iter()
            .find_map(|key| self.library.files[key].path.as_deref())
    }

    /// The command whose result stands in for the files, if there is one.
    pub fn in_use(&self) -> Option<&str> {
        if let (_, [Edit::Used { title, .. }, ..]) = self.in_force() {
            Some(title)
        } else {
            None
        }
    }

    /// The files and edits that no later result has replaced.
    fn in_force(&self) -> (&[String], &[Edit]) {
        match self
            .edits
            .iter()
            .rposition(|edit| matches!(edit, Edit::Used { .. }))
        {
            Some(last) => (&[], &self.edits[last..]),
            None => (&self.files, &self.edits),
        }
    }

    /// The loaded texts and the typed items, as the text of one file.
    pub fn text(&self) -> String {
        let (files, edits) = self.in_force();
        let loaded = files
            .iter()
            .map(|key| self.library.files[key].source.text.as_str());
        loaded
            .chain(edits.iter().map(|edit| edit.parts().0))
            .map(|text| format!("{}\n", text.trim_end()))
            .collect()
    }

    pub fn theory(&mut self, overrides: &[Assignment]) -> Result<Theory, Diagnostics> {
        let roots: Vec<Root> = self
            .files
            .iter()
            .cloned()
            .map(Root::File)
            .chain(self.edits.iter().map(|edit| edit.parts().1.clone()))
            .collect();
        Theory::load(&mut self.library, &roots, overrides)
    }
}
