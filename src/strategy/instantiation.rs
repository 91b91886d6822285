//! Well-typed instantiation (Antoy, 1997): the constructors that an equality may bind a variable to.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::program::{Need, Program, SymbolSet, need_of_types, typing_of};
use crate::settings::Settings;
use crate::term::{Substitution, Symbol, Term};
use crate::types::{TypeName, Typing, VariableTypes};

/// Which constructors a side of an equation can come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    All,
    Of(TypeName),
    Only(Symbol),
}

pub struct Instantiation {
    /// Those of the program, then of the goal, then `true` and `false`.
    all: Rc<[Symbol]>,
    pub need: Need,
    /// `None` if nothing needs types, or if there is a type error: all constructors are then of one sort.
    typing: Option<Typing>,
}

impl Instantiation {
    pub fn new(program: &Program, goal: &Term, settings: &Settings) -> Self {
        let mut all: SymbolSet = program.constructors().clone();
        all.extend(goal.symbols().filter(|symbol| symbol.is_constructor()));
        all.extend([true, false].map(Symbol::boolean));
        let need = need_of_types(program, goal, settings);
        let typing = need
            .is_any()
            .then(|| typing_of(program, Some(goal), settings.numerals));
        Self {
            all: all.into_iter().collect(),
            need,
            typing: typing.flatten(),
        }
    }

    /// Those of the goal's variables, if derivations have to keep track of them.
    pub fn first_types(&self) -> Option<VariableTypes> {
        Some(self.typing.as_ref()?.variables.clone())
    }

    /// The types of the variables of `term`, which `substitution` and perhaps a contraction have led to.
    pub fn types_after(
        &self,
        before: &VariableTypes,
        substitution: &Substitution,
        term: &Term,
    ) -> Option<VariableTypes> {
        Some(
            self.typing
                .as_ref()?
                .after(before, substitution.bindings(), term),
        )
    }

    pub fn constructors(&self, range: Range) -> Rc<[Symbol]> {
        match (range, &self.typing) {
            (Range::Only(constructor), _) => [constructor].into(),
            (Range::Of(name), Some(typing)) => typing.constructors_of(name),
            _ => self.all.clone(),
        }
    }

    /// What Boolean equality narrows a variable over, beside this constructor. `None` if it must wait.
    pub fn beside(&self, program: &Program, constructor: Symbol) -> Option<Rc<[Symbol]>> {
        let family = program.family(constructor);
        if !self.need.boolean_equality {
            return family;
        }
        let Some(typing) = &self.typing else {
            return family.or_else(|| Some(self.all.clone()));
        };
        // A `constructors` line may list more than the rules put into the sort.
        let sort = typing.constructors_beside(constructor);
        let both: IndexSet<Symbol> = family
            .unwrap_or_default()
            .iter()
            .chain(&*sort)
            .copied()
            .collect();
        Some(both.into_iter().collect())
    }
}
