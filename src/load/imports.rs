//! Follows imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::built_in::{BuiltIn, PRELUDE};
use super::library::{File, Library};
use crate::format::ast::{Import, Item, ItemKind, Module};
use crate::format::flp;
use crate::host;
use crate::limits::deeper;
use crate::print::flp_names::{is_plain_symbol, quoted};
use crate::source::{Diagnostic, Diagnostics, Source};

/// A part of the user's own program.
#[derive(Clone, Debug)]
pub enum Root {
    /// By its key in the library.
    File(String),
    Typed(Rc<Module>),
    /// A program that takes the place of all before it.
    Made(Rc<Module>),
}

impl Root {
    pub fn typed(text: &str) -> Self {
        Self::Typed(Rc::new(flp::read_typed(&Source::new("prompt", text))))
    }

    /// A whole program that is in no file.
    pub fn made(text: &str) -> Self {
        Self::Made(Rc::new(flp::read_file(&Source::new("result", text))))
    }
}

pub struct Unit {
    pub module: Rc<Module>,
    /// What its labels start with; `None` for the user's own.
    pub prefix: Option<String>,
    /// The earlier units that it imports, directly or not.
    pub imports: FxHashSet<usize>,
    path: Option<PathBuf>,
}

impl Unit {
    pub fn is_own(&self) -> bool {
        self.prefix.is_none()
    }
}

/// Every item of the program, with its unit.
pub fn items(units: &[Unit]) -> impl Iterator<Item = (&Unit, &Item)> {
    units
        .iter()
        .flat_map(|unit| unit.module.items.iter().map(move |item| (unit, item)))
}

struct Importer<'a> {
    library: &'a mut Library,
    diagnostics: &'a mut Diagnostics,
    units: Vec<Unit>,
    /// The files whose imports are being followed.
    chain: Vec<File>,
}

fn is_same(file: &File, source: &Rc<Source>, path: &Option<PathBuf>) -> bool {
    Rc::ptr_eq(&file.source, source) || path.is_some() && file.path == *path
}

/// Every module of the program, each after those that it imports. The user's own come last.
pub fn units(library: &mut Library, roots: &[Root], diagnostics: &mut Diagnostics) -> Vec<Unit> {
    let mut importer = Importer {
        library,
        diagnostics,
        units: Vec::new(),
        chain: Vec::new(),
    };
    let mut own: Vec<(Rc<Module>, File)> = Vec::new();
    for root in roots {
        match root {
            Root::File(key) => {
                let file = importer.library.files[key].clone();
                if !own
                    .iter()
                    .any(|(_, other)| is_same(other, &file.source, &file.path))
                {
                    own.push((importer.library.module(&file.source), file));
                }
            }
            Root::Typed(module) | Root::Made(module) => own.push((
                module.clone(),
                File {
                    path: None,
                    source: module.source.clone(),
                },
            )),
        }
    }
    for (module, file) in &own {
        importer.follow(module, file);
    }
    let mut units = importer.units;
    let imports: FxHashSet<usize> = (0..units.len()).collect();
    units.extend(own.into_iter().map(|(module, file)| Unit {
        module,
        prefix: None,
        imports: imports.clone(),
        path: file.path,
    }));
    units
        .iter()
        .for_each(|unit| diagnostics.append(&unit.module.diagnostics));
    units
}

impl Importer<'_> {
    fn follow(&mut self, module: &Module, file: &File) -> FxHashSet<usize> {
        self.chain.push(file.clone());
        let mut imports = FxHashSet::default();
        for item in &module.items {
            let ItemKind::Import(import) = &item.kind else {
                continue;
            };
            match deeper(|| self.import(import, file)) {
                Ok(unit) => imports.extend(self.units[unit].imports.iter().copied().chain([unit])),
                Err(reason) => self.diagnostics.push(
                    Diagnostic::error(reason).at(module.source.place(item.span), "imported here"),
                ),
            }
        }
        self.chain.pop();
        imports
    }

    fn open_beside(&mut self, name: &str, from: &File) -> Result<String, String> {
        let Some(path) = &from.path else {
            return self.library.open_relative(name);
        };
        let relative = host::expand_home(name);
        let beside = |file: &Path| file.with_file_name("").join(&relative);
        let shown = beside(Path::new(&*from.source.name));
        self.library.open(&beside(path), &shown.to_string_lossy())
    }

    fn import(&mut self, import: &Import, from: &File) -> Result<usize, String> {
        let key = match import {
            Import::Prelude(name) => {
                self.library
                    .open_built_in(BuiltIn::find(PRELUDE, "prelude module", name)?)
            }
            Import::File(name) => self.open_beside(name, from)?,
            Import::Include(name) => {
                let lower = self.open_beside(&format!("{}.rec", name.to_lowercase()), from);
                lower.or_else(|error| {
                    self.open_beside(&format!("{name}.rec"), from)
                        .map_err(|_| error)
                })?
            }
        };
        let file = self.library.files[&key].clone();
        if let Some(start) = self
            .chain
            .iter()
            .position(|open| is_same(open, &file.source, &file.path))
        {
            let names: Vec<&str> = self.chain[start..]
                .iter()
                .chain([&file])
                .map(|open| &*open.source.name)
                .collect();
            return Err(format!("the imports form a cycle: {}", names.join(" → ")));
        }
        if let Some(known) = self
            .units
            .iter()
            .position(|unit| is_same(&file, &unit.module.source, &unit.path))
        {
            return Ok(known);
        }
        let module = self.library.module(&file.source);
        let imports = self.follow(&module, &file);
        let stem = Path::new(&*file.source.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let prefix = if is_plain_symbol(&stem.to_lowercase(), false) {
            stem.into_owned()
        } else {
            quoted(&stem)
        };
        self.units.push(Unit {
            module,
            prefix: Some(prefix),
            imports,
            path: file.path,
        });
        Ok(self.units.len() - 1)
    }
}
