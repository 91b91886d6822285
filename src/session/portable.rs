//! A program without the folders that it was loaded from. They mean nothing on another machine, and are private.

use std::path::{Path, PathBuf};

use super::workspace::Workspace;
use crate::host::names_in;
use crate::load::{File, Library};
use crate::source::Source;

/// How many folders, from the top, all the paths go through.
fn shared_depth(paths: &[Vec<String>]) -> usize {
    let is_shared = |depth: &usize| {
        let is_through =
            |names: &Vec<String>| depth + 1 < names.len() && names[*depth] == paths[0][*depth];
        !paths.is_empty() && paths.iter().all(is_through)
    };
    (0..).take_while(is_shared).count()
}

impl Workspace {
    /// The same, with each file named from the nearest folder that holds them all. The prelude's modules are left
    /// out, since every narrows has them.
    pub fn portable(&self) -> Self {
        let files = &self.library.files;
        // An import finds its file by the path that it asks for, which through a link is not the real one.
        let asked_path = |key: &String| {
            let is_imported = !self.files.contains(key);
            (is_imported && Path::new(key).is_absolute()).then(|| PathBuf::from(key))
        };
        let real_paths = files.values().filter_map(|file| file.path.clone());
        let paths = real_paths.chain(files.keys().filter_map(asked_path));
        let depth = shared_depth(&paths.map(|path| names_in(&path)).collect::<Vec<_>>());
        let from_top = |path: &Path| names_in(path)[depth..].join("/");

        let mut portable = Self {
            edits: self.edits.clone(),
            files: self.files.clone(),
            ..Self::default()
        };
        for (key, file) in files {
            let Some(real_path) = &file.path else {
                if !Library::is_key_of_prelude(key) || self.files.contains(key) {
                    portable.library.files.insert(key.clone(), file.clone());
                }
                continue;
            };
            let name = from_top(real_path);
            let moved = File {
                source: Source::new(&name, file.source.text.as_str()),
                path: Some(name.clone().into()),
            };
            let new_key = match asked_path(key) {
                Some(path) => from_top(&path),
                None if key.starts_with('<') => key.clone(),
                None => name,
            };
            // An import at the prompt finds its file by the name that was typed.
            let is_as_typed = !Path::new(key).is_absolute() && !self.files.contains(key);
            if is_as_typed {
                portable.library.files.insert(key.clone(), moved.clone());
            }
            for loaded in portable.files.iter_mut().filter(|loaded| *loaded == key) {
                *loaded = new_key.clone();
            }
            portable.library.files.insert(new_key, moved);
        }
        portable
    }
}
