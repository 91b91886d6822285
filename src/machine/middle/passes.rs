//! What the compiler asks of the passes. Each runs for an operation when that is first asked for.

use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::demand::Demands;
use super::simplify::Simplifier;
use crate::term::{Substitution, Symbol, Term};

pub struct Middle<'a> {
    simplifier: Simplifier<'a>,
    demanded: FxHashMap<Symbol, Vec<usize>>,
}

impl<'a> Middle<'a> {
    pub fn new(definitions: Definitions<'a>) -> Self {
        Self {
            simplifier: Simplifier::new(definitions),
            demanded: FxHashMap::default(),
        }
    }

    /// What the operation is for these arguments, if it has a middle form.
    pub fn body(
        &mut self,
        operation: Symbol,
        arguments: impl Iterator<Item = Term>,
    ) -> Option<Term> {
        let definition = self.simplifier.simplified(operation)?;
        let parameters = definition.head.args().iter().filter_map(Term::as_var);
        Some(Substitution::from_iter(parameters.zip(arguments)).apply(&definition.body))
    }
}

impl Demands for Middle<'_> {
    fn arguments(&mut self, operation: Symbol) -> Vec<usize> {
        if let Some(known) = self.demanded.get(&operation) {
            return known.clone();
        }
        // A recursive call is taken to demand nothing.
        self.demanded.insert(operation, Vec::new());
        let Some(definition) = self.simplifier.simplified(operation) else {
            return Vec::new();
        };
        let parameters = definition.head.args();
        let position = |var| parameters.iter().position(|own| own.as_var() == Some(var));
        let variables = self.variables(&definition.body);
        let order: Vec<usize> = variables.into_iter().map_while(position).collect();
        self.demanded.insert(operation, order.clone());
        order
    }
}
