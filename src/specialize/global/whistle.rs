//! The whistle: homeomorphic embedding in an ancestor (Sørensen and Glück, 1995), with static data taken whole.
//!
//! The call and the program have only so many ground subterms. So each can count as a constant that is embedded in
//! itself alone, and every endless branch is still caught (Albert, Gallagher, Gómez-Zamalloa and Puebla, 2009). An
//! interpreter then keeps its object program, and a matcher its pattern.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::program::Program;
use crate::settings::Numerals;
use crate::specialize::driving::{Configuration, Demand, Variables};
use crate::specialize::embedding::Embedding;
use crate::term::{Position, Symbol, Term, matching};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensitivity {
    Embedding,
    /// Any two calls of one operation are alike. For when embedding takes too long to blow.
    Operation,
}

/// A configuration as the whistle sees it.
pub struct Outline {
    /// The operation that is needed first.
    needed: Option<Symbol>,
    /// Calls that wait at other positions are in another phase of their work. There are only so many such sets.
    waiting: FxHashSet<(Symbol, Position)>,
    term: Term,
    shared: Vec<Term>,
    /// The static structures that it has, by their numbers.
    statics: BTreeSet<usize>,
    /// Where the calls are that are waited for, innermost first. The root is not among them.
    demanded: Vec<Position>,
}

/// How a configuration is like an ancestor.
pub enum Likeness {
    Whole,
    /// The ancestor has come back at this position, in a context that may grow for ever.
    Part(Position),
}

pub struct Whistle {
    sensitivity: Sensitivity,
    statics: IndexSet<Term, FxBuildHasher>,
    embedding: Embedding,
}

fn marker(name: &str) -> Term {
    Term::constant(Symbol::constructor(format!("#{name}").into(), 0))
}

impl Whistle {
    /// `program` has what the calls can reach.
    pub fn new(
        program: &Program,
        calls: &[Term],
        numerals: Numerals,
        sensitivity: Sensitivity,
    ) -> Self {
        let terms = calls
            .iter()
            .chain(program.rules().iter().map(|rule| &rule.rhs));
        let subterms = terms.flat_map(|term| term.subterms_where(|_| true));
        let structures = subterms.filter(|term| term.is_ground_data() && !term.args().is_empty());
        // A number in a structure may be an address. Any other is more likely to be counted up.
        let with_literals = structures.flat_map(|structure| {
            let is_literal = |arg: &&Term| {
                numerals == Numerals::Integer && arg.symbol().and_then(Symbol::literal).is_some()
            };
            [structure]
                .into_iter()
                .chain(structure.args().iter().filter(is_literal))
        });
        Self {
            sensitivity,
            statics: with_literals.cloned().collect(),
            embedding: Embedding::new(numerals),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.embedding.is_spent()
    }

    pub fn outline(
        &self,
        configuration: &Configuration,
        demand: &Demand,
        variables: &Variables,
    ) -> Outline {
        let mut statics = BTreeSet::new();
        let mut outlined = |term: &Term| {
            term.map(|part| {
                if let Some(var) = part.as_var() {
                    return variables.is_local(var).then(|| marker("local"));
                }
                let number = part
                    .is_ground_data()
                    .then(|| self.statics.get_index_of(part))??;
                if !part.args().is_empty() {
                    statics.insert(number);
                }
                Some(marker(&number.to_string()))
            })
        };
        let term = outlined(&configuration.term);
        let shared: Vec<Term> = configuration.shared.values().map(outlined).collect();
        // This bounds the memory that outlines take.
        self.embedding.spend(
            shared
                .iter()
                .map(Term::size)
                .fold(term.size(), usize::saturating_add),
        );
        Outline {
            needed: configuration.at(&demand.place).symbol(),
            waiting: demand.waiting.clone(),
            demanded: calls_on_the_way(&term, &demand.last_in_term),
            term,
            shared,
            statics,
        }
    }

    pub fn likeness(&self, ancestor: &Outline, own: &Outline) -> Option<Likeness> {
        if ancestor.needed != own.needed {
            return None;
        }
        let is_like = |position: &&Position| {
            ancestor.shared.is_empty() && self.couples(&ancestor.term, own.term.at(position))
        };
        let parts: Vec<&Position> = own.demanded.iter().filter(is_like).collect();
        let is_instance =
            |position: &&&Position| matching(&ancestor.term, own.term.at(position)).is_some();
        // To generalize the whole would lose more than to part with the context of a known call.
        match parts.iter().find(is_instance) {
            None if self.is_like_whole(ancestor, own) => Some(Likeness::Whole),
            instance => instance
                .or(parts.first())
                .map(|&position| Likeness::Part(position.clone())),
        }
    }

    fn is_like_whole(&self, ancestor: &Outline, own: &Outline) -> bool {
        if self.sensitivity == Sensitivity::Operation {
            return self.couples(&ancestor.term, &own.term);
        }
        let mut shared = ancestor.shared.iter().zip(&own.shared);
        ancestor.statics == own.statics
            && ancestor.waiting == own.waiting
            && self.couples(&ancestor.term, &own.term)
            && match own.shared.len().cmp(&ancestor.shared.len()) {
                Ordering::Less => false,
                Ordering::Equal => shared.all(|(small, large)| self.embedding.holds(small, large)),
                Ordering::Greater => true,
            }
    }

    fn couples(&self, small: &Term, large: &Term) -> bool {
        self.embedding.spend(1);
        small.symbol() == large.symbol()
            && (self.sensitivity == Sensitivity::Operation
                || self.embedding.holds_at_root(small, large))
    }
}

fn calls_on_the_way(term: &Term, way: &Position) -> Vec<Position> {
    let (mut part, mut position, mut calls) = (term, Position::root(), Vec::new());
    for index in way.indices() {
        part = &part.args()[index];
        position.push(index);
        if part.is_call() {
            calls.push(position.clone());
        }
    }
    calls.reverse();
    calls
}
