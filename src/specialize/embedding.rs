//! Homeomorphic embedding, and most specific generalization.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::settings::Numerals;
use crate::term::{Fresh, Generation, Head, Names, Term, TermId, Var};

/// Embedding ends every sequence, but can take very long to. Once this many pairs of subterms have been compared,
/// every term counts as embedded, so that the rest is unfolded by single steps and fully generalized.
const EFFORT: usize = 3_000_000;

pub struct Embedding {
    compared: Cell<usize>,
    /// There are endlessly many integers, so each is embedded in those further from zero.
    has_integers: bool,
}

impl Embedding {
    pub fn new(numerals: Numerals) -> Self {
        Self {
            compared: Cell::new(0),
            has_integers: numerals == Numerals::Integer,
        }
    }

    /// Counts other work, such as the symbols of a new node, towards the same bound.
    pub fn spend(&self, effort: usize) {
        self.compared
            .set(self.compared.get().saturating_add(effort));
    }

    pub fn is_spent(&self) -> bool {
        self.compared.get() > EFFORT
    }

    /// `small ⊴ large`: it is what is left after striking out symbols, with all variables alike.
    pub fn holds(&self, small: &Term, large: &Term) -> bool {
        self.embeds(small, large, &mut FxHashMap::default())
    }

    fn embeds(
        &self,
        small: &Term,
        large: &Term,
        known: &mut FxHashMap<(TermId, TermId), bool>,
    ) -> bool {
        self.spend(1);
        if small.size() > large.size() {
            return false;
        }
        if let Some(&answer) = known.get(&(small.id(), large.id())) {
            return answer;
        }
        let answer = deeper(|| {
            let couples = match (small.head(), large.head()) {
                (Head::Var(_), Head::Var(_)) => true,
                (Head::Symbol(one), Head::Symbol(other))
                    if self.has_integers
                        && let Some((one, other)) = one.as_integer().zip(other.as_integer()) =>
                {
                    one.unsigned_abs() <= other.unsigned_abs()
                }
                (one, other) => {
                    one == other
                        && small
                            .args()
                            .iter()
                            .zip(large.args())
                            .all(|(small, large)| self.embeds(small, large, known))
                }
            };
            couples
                || large
                    .args()
                    .iter()
                    .any(|part| self.embeds(small, part, known))
        });
        known.insert((small.id(), large.id()), answer);
        answer
    }
}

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
