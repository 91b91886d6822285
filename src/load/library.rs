//! The texts that programs are made of: files, each read once, and what is built into the binary.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::built_in::BuiltIn;
use super::reading::{read_module, read_source};
use crate::format::ast::Module;
use crate::host::{self, Entry};
use crate::source::Source;

#[derive(Clone, Debug)]
pub struct File {
    /// Its real path, or `None` for a text that is on no disk.
    pub path: Option<PathBuf>,
    pub source: Rc<Source>,
}

/// A program stays as it was loaded, whatever becomes of its files, until it gets a new library.
#[derive(Clone, Default)]
pub struct Library {
    /// By the path that was asked for, or by the name of a built-in text.
    pub files: BTreeMap<String, File>,
    modules: FxHashMap<*const Source, Rc<Module>>,
    is_sealed: bool,
}

fn key_of_file(path: &Path) -> String {
    host::absolute(path).to_string_lossy().into_owned()
}

impl Library {
    /// From now on it has only the files that it has read already, and what is built in.
    pub fn seal(&mut self) {
        self.is_sealed = true;
    }

    /// Reads a file, and returns its key. Only a regular file is sure not to block.
    pub fn open(&mut self, path: &Path, shown: &str) -> Result<String, String> {
        let key = key_of_file(path);
        if self.files.contains_key(&key) {
            return Ok(key);
        }
        if host::entry(path) == Entry::Special {
            return Err(format!("cannot read {shown}: it is not a regular file"));
        }
        self.read(key, path, shown)
    }

    /// Opens a file that another text imports.
    pub(super) fn open_beside(&mut self, name: &str, importer: &File) -> Result<String, String> {
        let Some(path) = importer.path.as_deref() else {
            return self.open_relative(name);
        };
        let relative = host::expand_home(name);
        let beside = |file: &Path| file.with_file_name("").join(&relative);
        let importer_name = Path::new(&*importer.source.name);
        let is_from_elsewhere = host::absolute(path) != path || !host::exists(path);
        // In a session from another host the keys are that host's, so its files are known by their names.
        if is_from_elsewhere && !self.files.contains_key(&key_of_file(&beside(path))) {
            let wanted = host::plain_path(&beside(Path::new(&host::plain_path(importer_name))));
            let is_wanted = |file: &File| host::plain_path(Path::new(&*file.source.name)) == wanted;
            if let Some((key, _)) = self.files.iter().find(|(_, file)| is_wanted(file)) {
                return Ok(key.clone());
            }
        }
        self.open(&beside(path), &beside(importer_name).to_string_lossy())
    }

    /// Opens a file that is imported at the prompt. Its key is the name as typed, so that a session restored in
    /// another folder finds it.
    fn open_relative(&mut self, name: &str) -> Result<String, String> {
        if !self.files.contains_key(name) {
            let key = self.open(&host::expand_home(name), name)?;
            self.files.insert(name.to_owned(), self.files[&key].clone());
        }
        Ok(name.to_owned())
    }

    /// Like `open`, but also reads a pipe, as a shell may name one.
    pub fn open_argument(&mut self, path: &Path) -> Result<String, String> {
        let shown = path.to_string_lossy();
        if host::is_file(path) {
            self.open(path, &shown)
        } else {
            self.read(shown.to_string(), path, &shown)
        }
    }

    fn read(&mut self, key: String, path: &Path, shown: &str) -> Result<String, String> {
        if self.is_sealed {
            return Err(format!("cannot read {shown}: a sheet grants no files"));
        }
        let source =
            read_source(path, shown).map_err(|reason| format!("cannot read {shown}: {reason}"))?;
        let path = host::canonical(path).filter(|real| host::is_file(real));
        self.files.insert(key.clone(), File { path, source });
        Ok(key)
    }

    /// The file of a Curry module: `A.B` is `A/B.curry`, beside the importer. It is kept
    /// under its name, so that a saved session finds it without the disk.
    pub(super) fn curry_module(
        &mut self,
        name: &str,
        importer: &Rc<Source>,
    ) -> Result<Option<Rc<Source>>, String> {
        let key = format!("<module {name}>");
        if let Some(known) = self.files.get(&key) {
            return Ok(Some(known.source.clone()));
        }
        let own = self
            .files
            .values()
            .find(|file| Rc::ptr_eq(&file.source, importer));
        let folder = own
            .and_then(|file| file.path.as_deref()?.parent())
            .unwrap_or(Path::new("."));
        // A module `A.B` has its neighbours beside the folder `A`.
        let importer_depth = self.files.iter().find_map(|(key, file)| {
            let module = key
                .strip_prefix("<module ")
                .filter(|_| Rc::ptr_eq(&file.source, importer))?;
            Some(module.matches('.').count())
        });
        let folder = folder
            .ancestors()
            .nth(importer_depth.unwrap_or(0))
            .unwrap_or(folder);
        let stem = name.replace('.', "/");
        let mut names = ["curry", "lcurry"]
            .into_iter()
            .map(|extension| format!("{stem}.{extension}"));
        let Some(shown) = names.find(|own| host::is_file(&folder.join(own))) else {
            return Ok(None);
        };
        let path = folder.join(&shown);
        let key = self.read(key, &path, &shown)?;
        Ok(Some(self.files[&key].source.clone()))
    }

    pub fn open_built_in(&mut self, built_in: &BuiltIn) -> String {
        self.add_text(
            &format!("{}/{}", built_in.folder, built_in.file),
            built_in.text,
        )
    }

    pub fn key_of_text(name: &str) -> String {
        format!("<{name}>")
    }

    pub fn is_key_of_prelude(key: &str) -> bool {
        key.starts_with("<prelude/")
    }

    /// Adds a text under a name, unless that name has one.
    pub fn add_text(&mut self, name: &str, text: &str) -> String {
        let key = Self::key_of_text(name);
        self.files.entry(key.clone()).or_insert_with(|| File {
            path: None,
            source: Source::new(name, text),
        });
        key
    }

    /// A file's items, read by the reader that its extension picks.
    pub(super) fn module(&mut self, source: &Rc<Source>) -> Rc<Module> {
        self.modules
            .entry(Rc::as_ptr(source))
            .or_insert_with(|| Rc::new(read_module(source)))
            .clone()
    }
}
