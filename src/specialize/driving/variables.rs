//! What is known of each variable. No two have the same number, so that knowledge never changes.

use crate::term::{Name, Symbol, Term, Var};

/// From the most that can be known to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Standing {
    /// Unbound, and seen by nobody else: it can be narrowed now.
    Local,
    /// At run time a constructor term, which may have free variables.
    Data,
    /// It may be a call, but all its occurrences have one value.
    Unknown,
    /// Without sharing, a call that each occurrence evaluates to a value of its own.
    Choosing,
}

#[derive(Default)]
pub struct Variables(Vec<Standing>);

impl Variables {
    pub fn fresh(&mut self, model: Var, standing: Standing) -> Var {
        self.0.push(standing);
        Var {
            name: if model.is_anonymous() {
                Name::from("X")
            } else {
                model.stem()
            },
            number: u32::try_from(self.0.len()).expect("so many do not fit in memory"),
        }
    }

    pub fn standing(&self, var: Var) -> Standing {
        self.0[var.number as usize - 1]
    }

    pub fn is_local(&self, var: Var) -> bool {
        self.standing(var) == Standing::Local
    }

    /// That of the least known variable of the term, and `Local` if it has none.
    pub fn least_known(&self, term: &Term) -> Standing {
        let standings = term.vars().into_iter().map(|var| self.standing(var));
        standings.max().unwrap_or(Standing::Local)
    }

    /// The constructor over new variables, which are known as well as the one that it is a case of.
    pub fn pattern(&mut self, of: Var, constructor: Symbol, models: &[Var]) -> Term {
        let standing = self.standing(of);
        let model = |index| models.get(index).copied().unwrap_or(of);
        let arguments = (0..constructor.arity()).map(|index| self.fresh(model(index), standing));
        Term::app(constructor, arguments.map(Term::var))
    }
}
