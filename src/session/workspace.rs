//! The text of the current program: what was loaded, and what was done to it since.

use std::path::Path;

use crate::settings::Assignment;
use crate::syntax::{Diagnostics, Library, PRELUDE, Root, Theory};

/// One thing that `:undo` takes back.
#[derive(Clone, Debug)]
pub enum Edit {
    /// A rule or declaration, as typed and as read.
    Typed(String, Root),
}

impl Edit {
    pub fn typed(text: &str) -> Self {
        Self::Typed(text.to_owned(), Root::typed(text))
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
    pub fn of(open: impl FnOnce(&mut Library) -> Result<Vec<String>, String>) -> Result<Self, String> {
        let mut library = Library::default();
        let files = open(&mut library)?;
        Ok(Self { library, files, edits: Vec::new() })
    }

    pub fn of_text(name: &str, text: &str) -> Self {
        let mut library = Library::default();
        let files = vec![library.add_text(name, text)];
        Self { library, files, edits: Vec::new() }
    }

    pub fn prelude() -> Self {
        let imports: String = PRELUDE.iter().map(|module| format!("import {}\n", module.name())).collect();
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
        Ok(Self { edits: self.edits.clone(), ..fresh })
    }

    pub fn first_path(&self) -> Option<&Path> {
        self.files.iter().find_map(|key| self.library.files[key].path.as_deref())
    }

    /// The loaded texts and the typed items, as the text of one file.
    pub fn text(&self) -> String {
        let loaded = self.files.iter().map(|key| self.library.files[key].source.text.trim_end());
        let typed = self.edits.iter().map(|Edit::Typed(text, _)| text.as_str());
        loaded.chain(typed).map(|text| format!("{text}\n")).collect()
    }

    pub fn theory(&mut self, overrides: &[Assignment]) -> Result<Theory, Diagnostics> {
        let typed = self.edits.iter().map(|Edit::Typed(_, root)| root.clone());
        let roots: Vec<Root> = self.files.iter().cloned().map(Root::File).chain(typed).collect();
        Theory::load(&mut self.library, &roots, overrides)
    }
}
