//! The operations in the middle form, before any pass.

use rustc_hash::FxHashMap;

use super::form::Form;
use super::lower::{Definition, Locals, can_lower, lower};
use crate::program::{BuiltinRules, Choosers, Conjuncts, DefinitionalTree, Program};
use crate::settings::Settings;
use crate::term::{Builtin, Symbol};

pub struct Definitions<'a> {
    pub program: &'a Program,
    pub(super) locals: Locals,
    settings: &'a Settings,
    choosers: &'a Choosers,
    builtins: BuiltinRules,
    known: FxHashMap<Symbol, Option<Definition>>,
}

impl<'a> Definitions<'a> {
    pub fn new(program: &'a Program, settings: &'a Settings, choosers: &'a Choosers) -> Self {
        Self {
            program,
            locals: Locals::default(),
            settings,
            choosers,
            builtins: BuiltinRules::default(),
            known: FxHashMap::default(),
        }
    }

    /// `None` for an operation that is compiled from its tree, or has code of its own.
    pub(super) fn get(&mut self, operation: Symbol) -> Option<Definition> {
        if !self.known.contains_key(&operation) {
            let lowered = self.lowered(operation);
            self.known.insert(operation, lowered);
        }
        self.known[&operation].clone()
    }

    pub(super) fn add(&mut self, operation: Symbol, definition: Definition) {
        self.known.insert(operation, Some(definition));
    }

    fn lowered(&mut self, operation: Symbol) -> Option<Definition> {
        let rules = match operation.builtin() {
            None => self.program.rules_of(operation),
            Some(own @ (Builtin::And | Builtin::Guard)) => {
                self.builtins.of(own, Conjuncts::LeftFirst)?
            }
            Some(_) => return None,
        };
        if !can_lower(rules) {
            return None;
        }
        let first = self.settings.first_inductive(operation.name().as_str());
        let tree = DefinitionalTree::new(rules, self.settings.select, first);
        (!tree.has_choice()).then(|| lower(operation, &tree, self.choosers, &mut self.locals))
    }

    /// Whether it is an `apply`, which has an arm for every partial application of the program.
    pub(super) fn is_apply(&self, definition: &Definition) -> bool {
        let Form::Case(_, [[pattern, _], ..]) = Form::of(&definition.body) else {
            return false;
        };
        pattern
            .symbol()
            .is_some_and(|own| self.program.is_partial_application(own))
    }
}
