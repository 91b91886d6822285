//! Homeomorphic embedding.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::settings::Numerals;
use crate::term::{Head, Term, TermId};

/// Embedding ends every sequence, but can take very long to. Once this many pairs of subterms have been compared,
/// every term counts as embedded, so that the rest is unfolded by single steps and fully generalized.
const EFFORT: usize = 3_000_000;

/// The pairs of subterms that have been compared.
type Known = FxHashMap<(TermId, TermId), bool>;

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

    /// The same, where the root is not struck out.
    pub fn holds_at_root(&self, small: &Term, large: &Term) -> bool {
        self.couples(small, large, &mut FxHashMap::default())
    }

    fn embeds(&self, small: &Term, large: &Term, known: &mut Known) -> bool {
        self.spend(1);
        if small.size() > large.size() {
            return false;
        }
        if let Some(&answer) = known.get(&(small.id(), large.id())) {
            return answer;
        }
        let answer =
            deeper(|| self.couples(small, large, known) || self.dives(small, large, known));
        known.insert((small.id(), large.id()), answer);
        answer
    }

    /// The roots are alike, and each argument is embedded in its counterpart.
    fn couples(&self, small: &Term, large: &Term, known: &mut Known) -> bool {
        let (Head::Symbol(one), Head::Symbol(other)) = (small.head(), large.head()) else {
            return small.is_var() && large.is_var();
        };
        if self.has_integers
            && let (Some(one), Some(other)) = (one.as_integer(), other.as_integer())
        {
            return one.unsigned_abs() <= other.unsigned_abs();
        }
        let mut pairs = small.args().iter().zip(large.args());
        one == other && pairs.all(|(small, large)| self.embeds(small, large, known))
    }

    /// It is embedded in an argument.
    fn dives(&self, small: &Term, large: &Term, known: &mut Known) -> bool {
        large
            .args()
            .iter()
            .any(|arg| self.embeds(small, arg, known))
    }
}
