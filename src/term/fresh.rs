//! New variables with readable names.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Substitution, Symbol, Term, Var};
use crate::limits::poll;

/// How many of the latest new variables are searched for one of the same stem.
const LOOK_BACK: usize = 8;

/// Every variable of a derivation so far has a smaller number than this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generation(u32);

impl Generation {
    pub const FIRST: Self = Self(1);

    /// The first generation that has no variable of `term`.
    pub fn after(self, term: &Term) -> Self {
        if term.is_ground() {
            return self;
        }
        let vars = term
            .subterms_where(|part| !part.is_ground())
            .filter_map(Term::as_var);
        vars.fold(self, |next, var| {
            next.max(Self(var.number.saturating_add(1)))
        })
    }

    pub fn is_new(self, var: Var) -> bool {
        var.number >= self.0
    }
}

/// The written names, such as `M1`, that a new variable must not look like.
#[derive(Clone, Debug, Default)]
pub struct Names(FxHashSet<Var>);

impl Names {
    pub fn of(term: &Term) -> Self {
        let numbered = term.vars().into_iter().filter_map(|var| {
            let stem = var.stem();
            let number = var.name.as_str()[stem.as_str().len()..].parse().ok()?;
            Some(Var { name: stem, number })
        });
        Self(numbered.collect())
    }
}

/// The variables that one step introduces.
pub struct Fresh<'a> {
    generation: Generation,
    written: &'a Names,
    made: IndexSet<Var, FxBuildHasher>,
}

impl<'a> Fresh<'a> {
    pub fn new(generation: Generation, written: &'a Names) -> Self {
        Self {
            generation,
            written,
            made: IndexSet::default(),
        }
    }

    pub fn is_new(&self, var: Var) -> bool {
        self.generation.is_new(var)
    }

    pub fn len(&self) -> usize {
        self.made.len()
    }

    /// Frees the names of all but the first `len` variables, for a sibling step.
    pub fn truncate(&mut self, len: usize) {
        while self.made.len() > len {
            self.made.pop();
        }
    }

    /// Keeps clear of the variables of `term`.
    pub fn avoid(&mut self, term: &Term) {
        self.made.extend(term.vars());
    }

    /// A new variable named after `model`.
    pub fn like(&mut self, model: Var) -> Term {
        Term::var(self.var_like(model))
    }

    pub fn var_like(&mut self, model: Var) -> Var {
        let mut var = Var {
            name: model.stem(),
            number: self.generation.0,
        };
        // Counting on from the latest keeps a long run of one stem linear.
        let mut recent = self.made.iter().rev().take(LOOK_BACK);
        if let Some(latest) = recent.find(|made| made.name == var.name) {
            var.number = var.number.max(latest.number);
        }
        while self.written.0.contains(&var) || !self.made.insert(var) {
            poll();
            var.number += 1;
        }
        var
    }

    /// The constructor over new variables that are named after `model`.
    pub fn pattern(&mut self, constructor: Symbol, model: Var) -> Term {
        Term::app(
            constructor,
            (0..constructor.arity()).map(|_| self.like(model)),
        )
    }

    pub fn renaming(&mut self, vars: impl IntoIterator<Item = Var>) -> Substitution {
        vars.into_iter().map(|var| (var, self.like(var))).collect()
    }

    /// A variant of `term` over new variables.
    pub fn rename(&mut self, term: &Term) -> Term {
        self.renaming(term.vars()).apply(term)
    }
}
