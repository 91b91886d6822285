//! Taking a configuration apart, into some that are specialized each by itself (Bolingbroke and Peyton Jones, 2010).
//!
//! What two of them have in common, a shared call or a local variable, is made at run time and given to both.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::configuration::{Configuration, Fact, Place};
use super::driver::Driver;
use super::primitives::is_strict;
use super::variables::Standing;
use crate::limits::deeper;
use crate::settings::Sharing;
use crate::term::{Substitution, Term, Var};

/// `let parts in rest`. A part may use the variables of those after it.
pub struct Split {
    pub parts: Vec<Part>,
    pub rest: Rest,
}

pub struct Part {
    pub var: Var,
    pub configuration: Configuration,
    pub usage: Use,
}

pub enum Rest {
    /// Constructors, or a primitive, over variables.
    Finished(Term),
    Driven(Configuration),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    AtMostOnce,
    /// Without sharing, each copy makes free variables of its own, and has those that existed in common.
    MayBeCopied,
}

/// The part that a shared call or a local variable goes with. `None` is the rest.
type Owner = Option<Var>;

/// Whether only built-ins stand above the variable. They copy nothing.
fn is_under_builtins(term: &Term, var: Var) -> bool {
    let is_under = |arg: &Term| deeper(|| is_under_builtins(arg, var));
    term.as_var() == Some(var) || term.builtin().is_some() && term.args().iter().any(is_under)
}

impl Driver {
    /// Leaves what is stuck at a place to run time.
    pub fn split_at(&mut self, from: &Configuration, place: &Place) -> Split {
        if place.is_root() {
            return self.split_arguments(from);
        }
        let (mut whole, part) = (from.clone(), from.at(place));
        let var = self.variable_for(part, self.standing_for(part));
        whole.replace(place, Term::var(var));
        whole.shared.insert(var, part.clone());
        let mut split = self.detach(&whole, &[var]);
        self.remember_test(&mut split, var);
        split
    }

    /// Leaves the shared primitives to run time, as they would be when needed. Until then they would only tell
    /// configurations apart. `None` if there are none.
    pub fn split_shared_primitives(&mut self, from: &Configuration) -> Option<Split> {
        let primitives = from.shared.iter().filter(|(_, call)| is_strict(call));
        let named: Vec<Var> = primitives.map(|(&var, _)| var).collect();
        (!named.is_empty()).then(|| self.detach(from, &named))
    }

    fn split_arguments(&mut self, from: &Configuration) -> Split {
        let mut whole = from.clone();
        whole.term = from.term.map_args(|arg| {
            whole.with_calls_named(arg, |call| self.variable_for(call, self.standing_for(call)))
        });
        let named = whole.term.vars().into_iter();
        let named: Vec<Var> = named.filter(|var| whole.shared.contains_key(var)).collect();
        let mut split = self.detach(&whole, &named);
        if let Rest::Driven(rest) = &split.rest {
            split.rest = Rest::Finished(rest.term.clone());
        }
        split
    }

    /// So that no branch makes the same test again.
    fn remember_test(&mut self, split: &mut Split, var: Var) {
        let part = split.parts.iter().find(|part| part.var == var);
        let (Some(part), Rest::Driven(rest)) = (part, &mut split.rest) else {
            return;
        };
        let test = &part.configuration.term;
        let is_plain = test.args().iter().all(Term::is_constructor_term) && !self.may_choose(test);
        if test.builtin().is_some_and(|own| own.is_primitive()) && is_plain {
            rest.facts.push(Fact {
                test: test.clone(),
                outcome: Term::var(var),
            });
            *rest = rest.clone().tidied(&mut self.variables);
        }
    }

    /// Makes parts of some shared terms, and of those that more than one part then uses.
    pub fn detach(&mut self, whole: &Configuration, named: &[Var]) -> Split {
        let mut users: FxHashMap<Var, FxHashSet<Owner>> = FxHashMap::default();
        let mut owned: IndexMap<Owner, Configuration, FxBuildHasher> = IndexMap::default();
        for holder in [None]
            .into_iter()
            .chain(whole.users_first().into_iter().map(Some))
        {
            let held = whole.held_by(holder);
            let sole_user = holder.filter(|var| !named.contains(var) && users[var].len() == 1);
            let owner = match sole_user {
                Some(var) => {
                    let owner = *users[&var].iter().next().expect("there is one");
                    owned[&owner].shared.insert(var, held.clone());
                    owner
                }
                None => {
                    let mut own = Configuration::of(held.clone());
                    own.facts = whole.facts.clone();
                    owned.insert(holder, own);
                    holder
                }
            };
            for var in held.vars() {
                users.entry(var).or_default().insert(owner);
            }
        }
        let released = self.released_locals(whole, &users);
        let mut parts = Vec::new();
        let mut rest = None;
        for (owner, own) in owned {
            let configuration = own.substituted(&released).tidied(&mut self.variables);
            match owner {
                Some(var) => parts.push(Part {
                    var,
                    configuration,
                    usage: self.usage(whole, var),
                }),
                None => rest = Some(configuration),
            }
        }
        Split {
            parts,
            rest: Rest::Driven(rest.expect("the term itself is the first owner")),
        }
    }

    fn usage(&self, whole: &Configuration, var: Var) -> Use {
        let is_in_place =
            || is_under_builtins(&whole.term, var) && !whole.term.repeated_vars().contains(&var);
        if self.sharing == Sharing::On || is_in_place() {
            Use::AtMostOnce
        } else {
            Use::MayBeCopied
        }
    }

    /// Renames each local variable that can no longer be narrowed by one part alone.
    fn released_locals(
        &mut self,
        whole: &Configuration,
        users: &FxHashMap<Var, FxHashSet<Owner>>,
    ) -> Substitution {
        let mut renaming = Vec::new();
        for var in whole.parts().vars() {
            let Some(owners) = users.get(&var).filter(|_| self.variables.is_local(var)) else {
                continue;
            };
            let is_copied = |&owner: &Var| self.usage(whole, owner) == Use::MayBeCopied;
            if owners.len() > 1 || owners.iter().flatten().any(is_copied) {
                renaming.push((var, Term::var(self.variables.fresh(var, Standing::Data))));
            }
        }
        renaming.into_iter().collect()
    }
}
