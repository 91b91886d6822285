//! A module while it is being declared.

use std::rc::Rc;

use crate::curry::ast::{self, Declaration};
use crate::curry::core::{Signature, ValueId};
use crate::curry::scope::{Entity, ModuleId, Provenance, TypeEntity};
use crate::curry::type_reader::TypeReader;
use crate::curry::world::{Meaning, Value, World};
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::clipped;

pub struct Text<'a> {
    pub world: &'a mut World,
    pub module: ModuleId,
    /// Its files, and what was typed after them.
    parts: &'a [Rc<ast::Module>],
    rules: usize,
}

impl<'a> Text<'a> {
    pub fn new(
        world: &'a mut World,
        module: ModuleId,
        parts: &'a [Rc<ast::Module>],
        rules_before: usize,
    ) -> Self {
        Self {
            world,
            module,
            parts,
            rules: rules_before,
        }
    }

    pub fn declarations(
        &self,
    ) -> impl Iterator<Item = (&'a Rc<Source>, &'a Declaration)> + use<'a> {
        self.parts
            .iter()
            .flat_map(|part| part.declarations.iter().map(|own| (&part.source, own)))
    }

    pub fn types<'r>(&'r mut self, source: &'r Rc<Source>) -> TypeReader<'r> {
        TypeReader::new(self.world, self.module, source)
    }

    pub fn is_typed(&self, source: &Rc<Source>) -> bool {
        let mut typed = self
            .parts
            .iter()
            .rev()
            .take_while(|part| part.origin != ast::Origin::File);
        typed.any(|part| Rc::ptr_eq(&part.source, source))
    }

    pub fn is_standard(&self) -> bool {
        self.world[self.module].provenance == Provenance::Standard
    }

    pub fn next_label(&mut self) -> Rc<str> {
        self.rules += 1;
        let module = &self.world[self.module];
        match module.provenance {
            Provenance::Root => format!("R{}", self.rules).into(),
            _ => format!("{}.R{}", module.name, self.rules).into(),
        }
    }

    /// Says something of a name: `fault` follows it in the message.
    pub fn error_about(source: &Rc<Source>, word: Word, fault: &str) -> Diagnostic {
        let message = format!("`{}` {fault}", clipped(word.name.as_str()));
        Diagnostic::error(message).at(source.place(word.span), "here")
    }

    pub fn report(&mut self, source: &Rc<Source>, word: Word, fault: &str) {
        self.world
            .diagnostics
            .push(Self::error_about(source, word, fault));
    }

    pub fn report_of_types(&mut self, source: &Rc<Source>, word: Word, fault: &str) {
        self.world
            .type_errors
            .push(Self::error_about(source, word, fault));
    }

    pub fn name_value(&mut self, source: &Rc<Source>, word: Word, entity: Entity) {
        if self.world[self.module]
            .own
            .values
            .insert(word.name, entity)
            .is_some()
        {
            self.report(source, word, "is declared twice");
        }
    }

    pub fn name_type(&mut self, source: &Rc<Source>, word: Word, entity: TypeEntity) {
        if self.world[self.module]
            .own
            .types
            .insert(word.name, entity)
            .is_some()
        {
            self.report_of_types(source, word, "is declared twice as a type or a class");
        }
    }

    pub fn add_value(
        &mut self,
        source: &Rc<Source>,
        word: Word,
        meaning: Meaning,
        signature: Option<Signature>,
    ) -> ValueId {
        let value = self.world.add_value(Value {
            name: word.name,
            module: self.module,
            meaning,
            signature,
        });
        self.name_value(source, word, Entity::Value(value));
        value
    }

    pub fn own_value(&self, word: Word) -> Option<ValueId> {
        match self.world[self.module].own.values.get(&word.name)? {
            Entity::Value(value) => Some(*value),
            Entity::Constructor(_) => None,
        }
    }
}
