//! The text of the current program: what was loaded, and what was done to it since.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::curry::entry;

use crate::load::{BuiltIn, File, Library, PRELUDE, Root, Theory};
use crate::settings::Assignment;
use crate::source::{Diagnostics, Source, is_literate};
use crate::{host, load};

/// One change to the program, which can be undone.
#[derive(Clone, Debug)]
pub enum Edit {
    /// A rule or declaration, as typed and as read.
    Typed(String, Root),
    /// A new program in the place of all before it.
    Used {
        /// What made it, in the user's words.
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

    /// Like `used`, for a text in Curry.
    pub fn rewritten(title: &str, source: Rc<Source>, goal_before: Option<String>) -> Self {
        Self::Used {
            title: title.to_owned(),
            text: source.text.clone(),
            root: Root::Rewritten(source),
            goal_before,
        }
    }

    pub fn is_rewritten(&self) -> bool {
        matches!(self.root(), Root::Rewritten(_))
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Typed(text, _) | Self::Used { text, .. } => text,
        }
    }

    fn root(&self) -> &Root {
        match self {
            Self::Typed(_, root) | Self::Used { root, .. } => root,
        }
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
    pub fn of_file(path: &Path) -> Result<Self, String> {
        let mut workspace = Self::default();
        let key = workspace.library.open(path, &path.to_string_lossy())?;
        workspace.files.push(key);
        Ok(workspace)
    }

    /// The files that a shell named, which may be pipes, or the prelude if it named none.
    pub fn of_arguments(paths: &[PathBuf]) -> Result<Self, String> {
        if paths.is_empty() {
            return Ok(Self::prelude());
        }
        let mut workspace = Self::default();
        for path in paths {
            let key = workspace.library.open_argument(path)?;
            workspace.files.push(key);
        }
        Ok(workspace)
    }

    pub fn of_built_in(built_in: &BuiltIn) -> Self {
        let mut workspace = Self::default();
        let key = workspace.library.open_built_in(built_in);
        workspace.files.push(key);
        workspace
    }

    pub fn of_text(name: &str, text: &str) -> Self {
        let mut workspace = Self::default();
        let key = workspace.library.add_text(name, text);
        workspace.files.push(key);
        workspace
    }

    pub fn prelude() -> Self {
        let imports: String = PRELUDE
            .iter()
            .map(|module| format!("import {}\n", module.name()))
            .collect();
        Self::of_text(load::PROMPT, &format!("{imports}set numerals peano\n"))
    }

    /// Curry, with nothing but its Prelude.
    pub fn curry() -> Self {
        Self::of_text("prompt.curry", "")
    }

    pub fn is_bare_curry(&self) -> bool {
        self.edits.is_empty() && self.files == Self::curry().files
    }

    /// The same, with every file as it is on disk now.
    pub fn reread(&self) -> Result<Self, String> {
        let mut fresh = Self {
            edits: self.edits.clone(),
            ..Self::default()
        };
        for key in &self.files {
            let file = &self.library.files[key];
            let key = match &file.path {
                Some(path) => fresh.library.open(path, &file.source.name)?,
                None => fresh.library.add_text(&file.source.name, &file.source.text),
            };
            fresh.files.push(key);
        }
        Ok(fresh)
    }

    /// The same, with a file in the place of the main text.
    pub fn rewritten_in(&self, path: &Path) -> Result<Self, String> {
        let mut fresh = Self::of_file(path)?;
        let (files, _) = self.in_force();
        for key in files.iter().skip(1) {
            fresh
                .library
                .files
                .insert(key.clone(), self.library.files[key].clone());
            fresh.files.push(key.clone());
        }
        fresh.edits = self.typed().cloned().collect();
        Ok(fresh)
    }

    /// The first file, unless a new program stands in for the files.
    pub fn main_file(&self) -> Option<&File> {
        let (files, _) = self.in_force();
        Some(&self.library.files[files.first()?])
    }

    /// That of the main file, or of the new program.
    pub fn main_text(&self) -> Option<&Rc<Source>> {
        match self.in_force() {
            (_, [Edit::Used { root, .. }, ..]) => root.source(),
            _ => Some(&self.main_file()?.source),
        }
    }

    /// What has been added to that at the prompt.
    pub fn typed(&self) -> impl Iterator<Item = &Edit> {
        let (_, edits) = self.in_force();
        edits.iter().filter(|edit| matches!(edit, Edit::Typed(..)))
    }

    pub fn first_path(&self) -> Option<&Path> {
        self.files
            .iter()
            .find_map(|key| self.library.files[key].path.as_deref())
    }

    /// Whether the file was loaded or imported, by whatever path.
    pub fn has_file(&self, path: &Path) -> bool {
        let real = host::canonical(path);
        real.is_some() && self.library.files.values().any(|file| file.path == real)
    }

    /// The title of the new program that stands in for the files, if there is one.
    pub fn in_use(&self) -> Option<&str> {
        match self.in_force() {
            (_, [Edit::Used { title, .. }, ..]) => Some(title),
            _ => None,
        }
    }

    /// Whether a new program stands in for the files, and has only rules and no Curry text.
    pub fn uses_rules(&self) -> bool {
        matches!(self.in_force(), (_, [used @ Edit::Used { .. }, ..]) if !used.is_rewritten())
    }

    /// The files and edits that no new program has replaced.
    fn in_force(&self) -> (&[String], &[Edit]) {
        let is_new_program = |edit: &Edit| matches!(edit, Edit::Used { .. });
        match self.edits.iter().rposition(is_new_program) {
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
            .chain(edits.iter().map(Edit::text))
            .map(|text| format!("{}\n", text.trim_end()))
            .collect()
    }

    /// The same for Curry, where a file has no `let` at its top, and a literate one marks its code.
    pub fn curry_text(&self, file: &str) -> String {
        let (files, edits) = self.in_force();
        let mut code = String::new();
        for key in files {
            let source = &self.library.files[key].source;
            for line in source.text.lines() {
                let line = match line.strip_prefix('>') {
                    _ if !is_literate(&source.name) => line.to_owned(),
                    Some(marked) => marked.strip_prefix(' ').unwrap_or(marked).to_owned(),
                    None if line.is_empty() => String::new(),
                    None => format!("-- {line}"),
                };
                code.extend([&line, "\n"]);
            }
        }
        for edit in edits {
            let text = match edit {
                Edit::Typed(text, _) => &entry::as_in_file(text),
                Edit::Used { text, .. } => text,
            };
            code.extend([text.trim_end(), "\n"]);
        }
        if is_literate(file) {
            return code.lines().map(|line| format!("> {line}\n")).collect();
        }
        code
    }

    pub fn theory(&mut self, overrides: &[Assignment]) -> Result<Theory, Diagnostics> {
        let mut roots: Vec<Root> = self.files.iter().cloned().map(Root::File).collect();
        roots.extend(self.edits.iter().map(Edit::root).cloned());
        load::load(&mut self.library, &roots, overrides)
    }
}
