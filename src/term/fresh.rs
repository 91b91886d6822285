//! New variables with readable names.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::recent::Recent;
use super::small_map::SmallMap;
use super::{Head, Substitution, Symbol, Term, Var};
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
        let past = |next: Self, var: Var| next.max(Self(var.number.saturating_add(1)));
        term.fold_vars(self, &past)
    }

    pub fn is_new(self, var: Var) -> bool {
        var.number >= self.0
    }
}

/// What all the steps of a goal go by when they make new variables.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The written names, such as `M1`, that a new variable must not look like.
    written: FxHashSet<Var>,
    recent: Recent,
}

impl Names {
    pub fn of(term: &Term) -> Self {
        let numbered = term.vars().into_iter().filter_map(|var| {
            let stem = var.stem();
            let number = var.name.as_str()[stem.as_str().len()..].parse().ok()?;
            Some(Var { name: stem, number })
        });
        Self {
            written: numbered.collect(),
            recent: Recent::default(),
        }
    }
}

/// The variables that one step introduces.
pub struct Fresh<'a> {
    generation: Generation,
    names: &'a Names,
    made: SmallMap<Var, ()>,
}

impl<'a> Fresh<'a> {
    pub fn new(generation: Generation, names: &'a Names) -> Self {
        Self {
            generation,
            names,
            made: SmallMap::default(),
        }
    }

    pub fn is_new(&self, var: Var) -> bool {
        self.generation.is_new(var)
    }

    pub fn len(&self) -> usize {
        self.made.entries().len()
    }

    /// Frees the names of all but the first `len` variables, for a sibling step.
    pub fn truncate(&mut self, len: usize) {
        self.made.truncate(len);
    }

    /// Keeps clear of the variables of `term`.
    pub fn avoid(&mut self, term: &Term) {
        for var in term.vars() {
            self.made.insert(var, ());
        }
    }

    /// A new variable named after `model`.
    pub fn like(&mut self, model: Var) -> Term {
        let var = self.var_like(model);
        self.names.recent.node(Head::Var(var), &[])
    }

    pub fn var_like(&mut self, model: Var) -> Var {
        let mut var = Var {
            name: model.stem(),
            number: self.generation.0,
        };
        // Counting on from the latest keeps a long run of one stem linear.
        let mut recent = self.made.entries().iter().rev().take(LOOK_BACK);
        if let Some((latest, ())) = recent.find(|(made, ())| made.name == var.name) {
            var.number = var.number.max(latest.number);
        }
        while self.names.written.contains(&var) || !self.made.insert(var, ()) {
            poll();
            var.number += 1;
        }
        var
    }

    /// The constructor over new variables that are named after `model`.
    pub fn pattern(&mut self, constructor: Symbol, model: Var) -> Term {
        self.pattern_like(constructor, std::iter::repeat_n(model, constructor.arity()))
    }

    /// The same, with a model for each argument.
    pub fn pattern_like(&mut self, constructor: Symbol, models: impl Iterator<Item = Var>) -> Term {
        let mut args = SmallVec::<[Term; 4]>::new();
        for model in models {
            args.push(self.like(model));
        }
        self.names.recent.node(Head::Symbol(constructor), &args)
    }

    pub fn renaming(&mut self, vars: impl IntoIterator<Item = Var>) -> Substitution {
        vars.into_iter().map(|var| (var, self.like(var))).collect()
    }

    /// A variant of `term` over new variables.
    pub fn rename(&mut self, term: &Term) -> Term {
        let mut renamed = SmallMap::default();
        term.map(|part| {
            let Some(var) = part.as_var() else {
                return part.is_ground().then(|| part.clone());
            };
            if renamed.get(var).is_none() {
                renamed.insert(var, self.like(var));
            }
            renamed.get(var).cloned()
        })
    }
}
