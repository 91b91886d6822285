//! The texts that programs are made of: files, each read once, and what is built into the binary.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::Module;
use super::{Source, decode, format};
use crate::spelling::{clipped, listing, suggestion};

macro_rules! built_in {
    ($folder:literal: $($file:literal),+ $(,)?) => {
        &[$(BuiltIn { folder: $folder, file: $file, text: include_str!(concat!("../../", $folder, "/", $file)) }),+]
    };
}

pub const PRELUDE: &[BuiltIn] =
    built_in!("prelude": "bool.flp", "nat.flp", "list.flp", "choice.flp");

pub const EXAMPLES: &[BuiltIn] = built_in!("examples":
    "leq.flp", "e-unification.flp", "strict-equality.flp", "infinite-lists.flp", "append.flp", "early-failure.flp",
    "redundant-answers.flp", "uniform.flp", "uniform-order.flp", "anticipated.flp", "berry.flp", "parallel-or.flp",
    "coin.flp", "family.flp", "permute.flp", "basic.flp", "outermost.flp", "residuation.flp", "residuation-endless.flp",
    "sharing.flp", "babel-lazy.flp", "babel-fair.flp", "babel-partial.flp",
    "resultant.flp", "nested-pattern.flp", "kmp.flp", "deforestation.flp", "interpreter.flp",
    "queens.flp", "antoy.curry", "residuation.curry",
);

pub struct BuiltIn {
    folder: &'static str,
    file: &'static str,
    pub text: &'static str,
}

impl BuiltIn {
    pub fn name(&self) -> &'static str {
        self.file.strip_suffix(".flp").unwrap_or(self.file)
    }

    /// The first line, which is a comment.
    pub fn about(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches(['%', '-', ' '])
    }

    pub fn find(among: &'static [Self], kind: &str, name: &str) -> Result<&'static Self, String> {
        among
            .iter()
            .find(|known| known.name() == name || known.file == name)
            .ok_or_else(|| {
                let names = among.iter().map(Self::name);
                let all = format!("there are {}", listing(names.clone(), "and"));
                format!(
                    "there is no {kind} `{}`; {}",
                    clipped(name),
                    suggestion(name, names, &all)
                )
            })
    }
}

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
}

impl Library {
    /// Reads a file, and returns its key. Only a regular file is sure not to block.
    pub fn open(&mut self, path: &Path, shown: &str) -> Result<String, String> {
        let key = std::path::absolute(path)
            .unwrap_or_else(|_| path.to_owned())
            .to_string_lossy()
            .into_owned();
        if self.files.contains_key(&key) {
            return Ok(key);
        }
        if path
            .metadata()
            .is_ok_and(|about| !about.is_file() && !about.is_dir())
        {
            return Err(format!("cannot read {shown}: it is not a regular file"));
        }
        self.read(key, path, shown)
    }

    /// Opens a file that is imported at the prompt. Its key is the name as typed, so that a session restored in
    /// another folder finds it.
    pub(super) fn open_relative(&mut self, name: &str) -> Result<String, String> {
        if !self.files.contains_key(name) {
            let key = self.open(Path::new(name), name)?;
            self.files.insert(name.to_owned(), self.files[&key].clone());
        }
        Ok(name.to_owned())
    }

    /// Like `open`, but also reads a pipe, as a shell may name one.
    pub fn open_argument(&mut self, path: &Path) -> Result<String, String> {
        let shown = path.to_string_lossy();
        if path.is_file() {
            self.open(path, &shown)
        } else {
            self.read(shown.to_string(), path, &shown)
        }
    }

    fn read(&mut self, key: String, path: &Path, shown: &str) -> Result<String, String> {
        let text =
            decode::read_text(path).map_err(|reason| format!("cannot read {shown}: {reason}"))?;
        let real = path.canonicalize().ok().filter(|real| real.is_file());
        self.files.insert(
            key.clone(),
            File {
                path: real,
                source: Source::new(shown, text),
            },
        );
        Ok(key)
    }

    pub fn open_built_in(&mut self, built_in: &BuiltIn) -> String {
        self.add_text(
            &format!("{}/{}", built_in.folder, built_in.file),
            built_in.text,
        )
    }

    /// Adds a text under a name, unless that name has one.
    pub fn add_text(&mut self, name: &str, text: &str) -> String {
        let key = format!("<{name}>");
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
            .or_insert_with(|| Rc::new(format::read(source)))
            .clone()
    }
}
