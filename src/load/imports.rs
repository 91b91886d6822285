//! Follows imports.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::built_in::{BuiltIn, PRELUDE, PROMPT};
use super::library::{File, Library};
use crate::format::Format;
use crate::format::ast::{Import, Item, ItemKind, Module};
use crate::format::flp::{self, Colons, Input};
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
    /// The same in Curry, as a file would have it.
    Rewritten(Rc<Source>),
}

impl Root {
    pub fn typed(text: &str) -> Self {
        Self::Typed(Rc::new(flp::read_typed(&Source::new("prompt", text))))
    }

    /// A whole program that is in no file.
    pub fn made(text: &str) -> Self {
        Self::Made(Rc::new(flp::read_file(&Source::new("result", text))))
    }

    /// The text, unless the library has it.
    pub fn source(&self) -> Option<&Rc<Source>> {
        match self {
            Self::File(_) => None,
            Self::Typed(module) | Self::Made(module) => Some(&module.source),
            Self::Rewritten(source) => Some(source),
        }
    }
}

/// How a module came to be part of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Provenance {
    Prelude,
    Imported,
    /// A file that the user loaded, or a program that was made from such.
    Loaded,
    Typed,
}

pub struct Unit {
    pub module: Rc<Module>,
    pub provenance: Provenance,
    /// What its labels start with; `None` for the user's own.
    pub prefix: Option<String>,
    /// The earlier units that it imports, directly or not.
    pub imports: FxHashSet<usize>,
    path: Option<PathBuf>,
}

impl Unit {
    /// A part of the prelude that has no rules, and that no text imports.
    pub fn implied(text: &str) -> Self {
        Self {
            module: Rc::new(flp::read_file(&Source::new(PROMPT, text))),
            provenance: Provenance::Prelude,
            prefix: Some(PROMPT.to_owned()),
            imports: FxHashSet::default(),
            path: None,
        }
    }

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
    let own = own_modules(library, roots);
    let mut importer = Importer {
        library,
        diagnostics,
        units: Vec::new(),
        chain: Vec::new(),
    };
    for (module, file, _) in &own {
        importer.follow(module, file);
    }
    let mut units = importer.units;
    // What one of the user's files imports, all of them see.
    let imports: FxHashSet<usize> = (0..units.len()).collect();
    for (module, file, provenance) in own {
        units.push(Unit {
            module,
            provenance,
            prefix: None,
            imports: imports.clone(),
            path: file.path,
        });
    }
    if items(&units).any(|(_, item)| declares_colons(item)) {
        units.iter_mut().for_each(read_without_signatures);
    }
    for unit in &units {
        diagnostics.append(&unit.module.diagnostics);
    }
    units
}

fn declares_colons(item: &Item) -> bool {
    matches!(&item.kind, ItemKind::Fixity(_, operators)
        if operators.iter().any(|operator| operator.name.as_str() == Colons::SPELLING))
}

/// A fixity holds for the whole program, so only now is it known that `a :: b -> c` is a rule.
fn read_without_signatures(unit: &mut Unit) {
    let input = match unit.provenance {
        Provenance::Prelude => return,
        Provenance::Imported | Provenance::Loaded => Input::File,
        Provenance::Typed => Input::Prompt,
    };
    if unit.module.format == Format::Flp {
        unit.module = Rc::new(flp::read(&unit.module.source, input, Colons::Operator));
    }
}

/// A file that is named twice counts once.
fn own_modules(library: &mut Library, roots: &[Root]) -> Vec<(Rc<Module>, File, Provenance)> {
    let mut own: Vec<(Rc<Module>, File, Provenance)> = Vec::new();
    for root in roots {
        match root {
            Root::File(key) => {
                let file = library.files[key].clone();
                let is_known = own
                    .iter()
                    .any(|(_, other, _)| is_same(other, &file.source, &file.path));
                if !is_known {
                    own.push((library.module(&file.source), file, Provenance::Loaded));
                }
            }
            // Only Curry has one.
            Root::Rewritten(_) => {}
            Root::Typed(module) | Root::Made(module) => {
                let file = File {
                    path: None,
                    source: module.source.clone(),
                };
                let provenance = match root {
                    Root::Typed(_) => Provenance::Typed,
                    _ => Provenance::Loaded,
                };
                own.push((module.clone(), file, provenance));
            }
        }
    }
    own
}

/// What the labels of an imported file start with: its name without the extension.
fn prefix(source: &Source) -> String {
    let stem = Path::new(&*source.name).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy();
    if is_plain_symbol(&stem.to_lowercase(), false) {
        stem.into_owned()
    } else {
        quoted(&stem)
    }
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

    /// Gives the key of the imported file.
    fn open(&mut self, import: &Import, from: &File) -> Result<String, String> {
        match import {
            Import::Prelude(name) => {
                let built_in = BuiltIn::find(PRELUDE, "prelude module", name)?;
                Ok(self.library.open_built_in(built_in))
            }
            Import::File(name) => self.library.open_beside(name, from),
            Import::Include(name) => {
                let in_lower_case = self
                    .library
                    .open_beside(&format!("{}.rec", name.to_lowercase()), from);
                in_lower_case.or_else(|error| {
                    self.library
                        .open_beside(&format!("{name}.rec"), from)
                        .or(Err(error))
                })
            }
        }
    }

    fn refuse_cycle(&self, file: &File) -> Result<(), String> {
        let is_it = |open: &File| is_same(open, &file.source, &file.path);
        let Some(start) = self.chain.iter().position(is_it) else {
            return Ok(());
        };
        let cycle = self.chain[start..].iter().chain([file]);
        let names: Vec<&str> = cycle.map(|open| &*open.source.name).collect();
        Err(format!("the imports form a cycle: {}", names.join(" → ")))
    }

    /// Gives the index of the imported unit.
    fn import(&mut self, import: &Import, from: &File) -> Result<usize, String> {
        let key = self.open(import, from)?;
        let file = self.library.files[&key].clone();
        self.refuse_cycle(&file)?;
        let is_it = |unit: &Unit| is_same(&file, &unit.module.source, &unit.path);
        if let Some(known) = self.units.iter().position(is_it) {
            return Ok(known);
        }
        let module = self.library.module(&file.source);
        let imports = self.follow(&module, &file);
        self.units.push(Unit {
            module,
            provenance: match import {
                Import::Prelude(_) => Provenance::Prelude,
                Import::File(_) | Import::Include(_) => Provenance::Imported,
            },
            prefix: Some(prefix(&file.source)),
            imports,
            path: file.path,
        });
        Ok(self.units.len() - 1)
    }
}
