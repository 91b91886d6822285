//! The types of a derivation's variables: the most general under which the derivation so far is well typed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::error::Site;
use super::ty::{Type, TypeName};
use super::unifier::{Instance, View};
use crate::term::{Term, Var};

#[derive(Clone, Debug, Default)]
pub struct VariableTypes(Rc<FxHashMap<Var, Type>>);

/// Names the root of a type so that it outlives its unifier.
pub fn plain(view: View) -> Type {
    match view {
        View::Named(name) => Type::named(name, []),
        View::Unknown(id) | View::Rigid(id, _) | View::Sort(id) => Type::variable(Var {
            name: symbol_table::static_symbol!("T"),
            ..id.var()
        }),
    }
}

impl VariableTypes {
    pub(super) fn found_by(checker: &Checker, leaf: &mut impl FnMut(View) -> Type) -> Self {
        let variables = checker.variables.iter();
        let types = variables.map(|(&var, &(id, _))| (var, checker.unifier.export(id, leaf)));
        Self(Rc::new(types.collect()))
    }

    pub fn get(&self, var: Var) -> Option<&Type> {
        self.0.get(&var)
    }

    /// The data type or sort of a variable, unless that is still open.
    pub fn type_name_of(&self, var: Var) -> Option<TypeName> {
        self.get(var)?.name()
    }

    /// A step of a well-typed program keeps a term well typed, so no check here can fail for one.
    pub(super) fn after(
        &self,
        mut checker: Checker,
        bindings: &[(Var, Term)],
        term: &Term,
    ) -> Self {
        let mut instance = Instance::default();
        for (&var, known) in self.0.iter() {
            let term = Term::var(var);
            let id = checker
                .unifier
                .import(known, &mut instance, &checker.cause(&term));
            checker.variables.insert(var, (id, term));
        }
        for (var, value) in bindings {
            let parent = Term::var(*var);
            if let Ok(needed) = checker.infer(&parent) {
                _ = checker.check(value, needed, Site::Argument { parent, index: 0 });
            }
        }
        // Only the term tells the types of a rule's extra variables.
        _ = checker.infer(term);
        let living = term.vars();
        checker.variables.retain(|var, _| living.contains(var));
        Self::found_by(&checker, &mut plain)
    }
}
