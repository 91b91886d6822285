//! What the commands that describe a program ask of its source.

use super::ast::Reference;
use super::check::GoalTypes;
use super::core::ValueId;

use super::scope::Entity;
use super::system::Curry;
use super::type_text::scheme_text;
use super::world::{Meaning, World};
use crate::print::curry_names::before_arguments;
use crate::program::Program;
use crate::source::Span;
use crate::term::{Name, Symbol, Term, Var};

fn type_of(world: &World, value: ValueId) -> Option<String> {
    Some(scheme_text(world, &world[value].signature.as_ref()?.scheme))
}

impl Curry {
    /// Whether the value of a goal or one of its variables is a function, or holds some.
    pub fn has_functions(&self, goal: &GoalTypes) -> bool {
        let variables = goal.variables.iter().map(|(_, own)| own);
        let world = self.world.borrow();
        // An action is refused for what it is.
        let value = goal.action_result().is_none().then_some(&goal.value);
        variables.chain(value).any(|own| world.holds_function(own))
    }

    /// Whether a symbol stands for a partial application.
    pub fn is_function_value(&self, symbol: Symbol) -> bool {
        self.output.borrow().completed(symbol).is_some()
    }

    /// Whether it is one of those, or what applies them.
    pub fn is_higher_order(&self, symbol: Symbol) -> bool {
        self.is_function_value(symbol) || self.output.borrow().is_apply(symbol)
    }

    /// The user's functions, each with its type, declared or inferred.
    pub fn own_types(&self) -> Vec<(Name, String)> {
        let world = &*self.world.borrow();
        let typed = |(&name, entity): (&Name, &Entity)| match *entity {
            Entity::Value(value) => Some((name, type_of(world, value)?)),
            Entity::Constructor(_) => None,
        };
        let all = world[self.root].own.values.iter().filter_map(typed);
        all.filter(|_| self.is_well_typed()).collect()
    }

    /// `map :: (a -> b) -> [a] -> [b]`. The rules of a method are those of one instance, so it has none.
    pub fn signature_text(&self, name: Name) -> Option<String> {
        let world = &*self.world.borrow();
        let reference = Reference {
            qualifier: None,
            name,
            span: Span::default(),
        };
        let Ok(Entity::Value(value)) = world.entity(self.root, reference) else {
            return None;
        };
        if matches!(world[value].meaning, Meaning::Method(..)) || !self.is_well_typed() {
            return None;
        }
        Some(format!(
            "{} :: {}",
            before_arguments(name),
            type_of(world, value)?
        ))
    }

    /// The program with an operation of a library, which the user's rules may not call.
    pub fn program_with(&self, operation: Symbol) -> Program {
        let unknown = Term::var(Var::named("_"));
        let call = Term::app(operation, vec![unknown; operation.arity()]);
        self.output.borrow_mut().program(Some(&call))
    }
}
