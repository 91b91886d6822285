//! The most specific generalization of two terms (Plotkin, 1970).

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::term::{Fresh, Generation, Names, Term, Var};

/// The most specific term that both are instances of, with the variables of `new` where that can be.
/// Two pairs of equal subterms share a variable only if `may_merge` accepts the one in `new`.
pub fn most_specific_generalization(
    old: &Term,
    new: &Term,
    may_merge: impl Fn(&Term) -> bool,
) -> Term {
    let written = Names::of(new);
    let fresh = Fresh::new(Generation::FIRST.after(new), &written);
    Generalizer {
        fresh,
        pairs: FxHashMap::default(),
        may_merge,
    }
    .run(old, new)
}

struct Generalizer<'a, F> {
    fresh: Fresh<'a>,
    pairs: FxHashMap<(Term, Term), Term>,
    may_merge: F,
}

impl<F: Fn(&Term) -> bool> Generalizer<'_, F> {
    fn run(&mut self, old: &Term, new: &Term) -> Term {
        if !new.is_var() && old.symbol() == new.symbol() {
            return new.with_args(
                old.args()
                    .iter()
                    .zip(new.args())
                    .map(|(old, new)| deeper(|| self.run(old, new))),
            );
        }
        let model = new
            .as_var()
            .or(old.as_var())
            .unwrap_or_else(|| Var::named("G"));
        if !(self.may_merge)(new) {
            return self.fresh.like(model);
        }
        self.pairs
            .entry((old.clone(), new.clone()))
            .or_insert_with(|| self.fresh.like(model))
            .clone()
    }
}
