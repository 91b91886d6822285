//! Finds the modules that a program imports, and declares and checks each after those that it needs.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast;
use super::check::check_definitions;
use super::declare::{declare, import};
use super::library::standard_module;
use super::scope::{Import, Module, ModuleId, Provenance};
use super::syntax::parse_module;
use super::world::{DefinitionId, InstanceId, PRELUDE, World};
use crate::limits::deeper;
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::clipped;
use crate::term::Name;

/// Gives the file of a module that this source imports, if there is one.
pub type FindModule<'a> = dyn FnMut(&str, &Rc<Source>) -> Result<Option<Rc<Source>>, String> + 'a;

pub struct Modules<'a> {
    pub world: World,
    find: &'a mut FindModule<'a>,
    /// `None` while a module waits for its imports, or if it could not be read.
    by_name: FxHashMap<Name, Option<ModuleId>>,
    standard: FxHashMap<*const ast::Module, ModuleId>,
    waiting: Vec<Name>,
}

impl<'a> Modules<'a> {
    pub fn new(find: &'a mut FindModule<'a>) -> Self {
        let mut world = World::new();
        let prelude = standard_module("Prelude").expect("it is built in");
        declare(&mut world, PRELUDE, &[prelude], 0);
        Self {
            by_name: FxHashMap::from_iter([(world[PRELUDE].name, Some(PRELUDE))]),
            world,
            find,
            standard: FxHashMap::default(),
            waiting: Vec::new(),
        }
    }

    /// Adds a module of these parts. Its rules come after `rules_before`.
    pub fn add(
        &mut self,
        mut module: Module,
        parts: &[Rc<ast::Module>],
        rules_before: usize,
    ) -> ModuleId {
        let mut mentions_prelude = false;
        for part in parts {
            for written in &part.imports {
                mentions_prelude |= written.module.name == self.world[PRELUDE].name;
                if let Some(from) =
                    deeper(|| self.imported(written.module, &part.source, module.provenance))
                {
                    module
                        .imports
                        .push(import(&mut self.world, &part.source, written, from));
                }
            }
        }
        // Under its own name the Prelude is always there.
        module.imports.push(Import {
            alias: self.world[PRELUDE].name,
            is_qualified: mentions_prelude,
            names: self.world[PRELUDE].exports.clone(),
        });
        // Each name is looked up in each import, so one that is repeated counts once.
        let mut seen = FxHashSet::default();
        module
            .imports
            .retain(|own| seen.insert((own.alias, own.is_qualified, Rc::as_ptr(&own.names))));
        let is_standard = module.provenance == Provenance::Standard;
        let id = self.world.add_module(module);
        if self.world.diagnostics.has_errors() {
            return id;
        }
        let (definitions, instances) = (self.world.definitions.len(), self.world.instances.len());
        declare(&mut self.world, id, parts, rules_before);
        if !is_standard && !self.world.diagnostics.has_errors() {
            let is_in_use = |&own: &DefinitionId| !self.world[own].equations.is_empty();
            let definitions: Vec<_> = (definitions..self.world.definitions.len())
                .map(DefinitionId)
                .filter(is_in_use)
                .collect();
            let instances: Vec<_> = (instances..self.world.instances.len())
                .map(InstanceId)
                .collect();
            check_definitions(&mut self.world, &definitions, &instances);
        }
        id
    }

    fn imported(
        &mut self,
        word: Word,
        importer: &Rc<Source>,
        provenance: Provenance,
    ) -> Option<ModuleId> {
        let error = |message: String| {
            Diagnostic::error(message).at(importer.place(word.span), "imported here")
        };
        let name = clipped(word.name.as_str());
        // A file beside the importer wins over a standard module, but not for the standard modules themselves.
        if provenance == Provenance::Standard && word.name != self.world[PRELUDE].name {
            return self.standard(word.name);
        }
        if self.waiting.contains(&word.name) {
            self.world.diagnostics.push(error(format!(
                "the module {name} imports itself, directly or through others"
            )));
            return None;
        }
        if let Some(&known) = self.by_name.get(&word.name) {
            return known;
        }
        let found = match (self.find)(word.name.as_str(), importer) {
            Ok(Some(source)) => self.file(word.name, &source),
            Ok(None) => self.standard(word.name).or_else(|| {
                let file = name.replace('.', "/");
                let help = format!("a module of your own is {file}.curry beside this file; other libraries than the manual lists are not supported");
                self.world.diagnostics.push(error(format!("there is no module {name}")).help(help));
                None
            }),
            Err(reason) => {
                self.world.diagnostics.push(error(reason));
                None
            }
        };
        self.by_name.insert(word.name, found);
        found
    }

    fn file(&mut self, name: Name, source: &Rc<Source>) -> Option<ModuleId> {
        let (parsed, diagnostics) = parse_module(source);
        self.world.diagnostics.append(&diagnostics);
        if diagnostics.has_errors() {
            return None;
        }
        self.waiting.push(name);
        let id = self.add(
            Module::new(name, Provenance::Imported),
            &[Rc::new(parsed)],
            0,
        );
        self.waiting.pop();
        Some(id)
    }

    /// One module may have several names.
    fn standard(&mut self, name: Name) -> Option<ModuleId> {
        let parsed = standard_module(name.as_str())?;
        if let Some(&known) = self.standard.get(&Rc::as_ptr(&parsed)) {
            return Some(known);
        }
        let module = Module::new(
            parsed.name.map_or(name, |own| own.name),
            Provenance::Standard,
        );
        let id = self.add(module, std::slice::from_ref(&parsed), 0);
        self.standard.insert(Rc::as_ptr(&parsed), id);
        Some(id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curry::check::checked;
    use crate::curry::library::STANDARD_MODULES;

    /// A load checks only the part of a library that it uses.
    #[test]
    fn every_standard_definition_is_well_typed() {
        let mut no_files = |_: &str, _: &Rc<Source>| Ok(None);
        let mut modules = Modules::new(&mut no_files);
        for module in &STANDARD_MODULES[1..] {
            modules.standard(module.names[0].into()).unwrap();
        }
        let mut world = modules.world;
        assert!(world.definitions.len() > 500);
        for id in (0..world.definitions.len()).map(DefinitionId) {
            checked(&mut world, id);
        }
        let errors = world.diagnostics.errors().chain(world.type_errors.errors());
        let messages: Vec<_> = errors.map(|error| &error.message).collect();
        assert!(messages.is_empty(), "{messages:#?}");
    }
}
