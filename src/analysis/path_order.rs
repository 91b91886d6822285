//! The lexicographic path order (Kamin and Lévy), and the search for one under which every rule decreases.
//!
//! `s = f(s1…sm)` is greater than `t` if some `si` is `t` or greater than it; or if `t = g(t1…tn)`, `s` is greater than
//! every `tj`, and either `f` precedes `g`, or `f` is `g` and the first arguments that differ have `si` greater than `ti`.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::effort::{Effort, Spent};
use super::partial_order::PartialOrder;
use super::system::System;
use crate::program::Rule;
use crate::term::{Symbol, Term};

const EFFORT: usize = 200_000;
/// A large program needs more even if no choice is ever taken back.
const EFFORT_PER_RULE: usize = 500;

#[derive(Clone, Debug)]
pub struct PathOrder {
    /// The greatest first. After them come the other operations, and then the other constructors.
    pub precedence: Vec<Symbol>,
    /// The indices of a symbol's arguments in the order of their comparison, where that is not left to right.
    pub argument_orders: Vec<(Symbol, Vec<usize>)>,
}

impl PathOrder {
    /// The rules must have no extra variables. A failure names the furthest rule that the search came to.
    pub(super) fn find(system: &System) -> Result<Self, Rc<Rule>> {
        let rules = system.rules();
        let mut search = Search {
            system,
            order: PartialOrder::new(),
            lists: Vec::new(),
            choices: Vec::new(),
            furthest: 0,
            effort: Effort::of(EFFORT + EFFORT_PER_RULE * rules.len()),
        };
        match search.run() {
            Ok(true) => Ok(Self::extending(&search.order, system)),
            Ok(false) | Err(Spent) => Err(rules[search.furthest].clone()),
        }
    }

    fn extending(order: &PartialOrder<Ranked>, system: &System) -> Self {
        let mut precedence = Vec::new();
        let mut arguments: IndexMap<Symbol, IndexSet<usize>> = IndexMap::new();
        for ranked in order.descending() {
            match ranked {
                Ranked::Symbol(symbol) if system.may_compute(symbol) => {}
                Ranked::Symbol(symbol) => precedence.push(symbol),
                Ranked::Argument(symbol, index) => {
                    arguments.entry(symbol).or_default().insert(index);
                }
            }
        }
        let unusual = arguments.into_iter().filter_map(|(symbol, mut indices)| {
            // The arguments that are not ranked never differ along with another, so they fit anywhere.
            let is_unusual = !indices.iter().is_sorted();
            indices.extend(0..symbol.arity());
            is_unusual.then(|| (symbol, indices.into_iter().collect()))
        });
        Self {
            precedence,
            argument_orders: unusual.collect(),
        }
    }
}

/// Symbols are ranked among each other, and so are the arguments of one symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ranked {
    Symbol(Symbol),
    Argument(Symbol, usize),
}

#[derive(Clone, Copy)]
enum Obligation<'a> {
    /// The rule with this number decreases.
    Decreases(usize),
    Greater(&'a Term, &'a Term),
    Precedes(Ranked, Ranked),
}

/// A list of obligations: the index of its first cell in [`Search::lists`]. Lists share their tails.
type Agenda = Option<usize>;

struct Search<'a> {
    system: &'a System,
    order: PartialOrder<Ranked>,
    lists: Vec<(Obligation<'a>, Agenda)>,
    /// The untried ways to go on, each with the size that the order had.
    choices: Vec<(Agenda, usize)>,
    furthest: usize,
    effort: Effort,
}

impl<'a> Search<'a> {
    /// Depth first. Says whether all obligations were met.
    fn run(&mut self) -> Result<bool, Spent> {
        let all = (0..self.system.rules().len()).map(Obligation::Decreases);
        self.offer(all.collect(), None);
        while let Some((agenda, size)) = self.choices.pop() {
            let Some(first) = agenda else {
                return Ok(true);
            };
            self.order.truncate(size);
            let (obligation, rest) = self.lists[first];
            for way in self.ways_to_meet(obligation)?.into_iter().rev() {
                self.offer(way, rest);
            }
        }
        Ok(false)
    }

    fn offer(&mut self, way: Vec<Obligation<'a>>, mut agenda: Agenda) {
        for obligation in way.into_iter().rev() {
            self.lists.push((obligation, agenda));
            agenda = Some(self.lists.len() - 1);
        }
        self.choices.push((agenda, self.order.len()));
    }

    /// Each way is what then remains to be shown. The likeliest is first.
    fn ways_to_meet(&mut self, duty: Obligation<'a>) -> Result<Vec<Vec<Obligation<'a>>>, Spent> {
        self.effort.spend(1)?;
        match duty {
            Obligation::Decreases(number) => {
                self.furthest = self.furthest.max(number);
                let rule = &self.system.rules()[number];
                Ok(vec![vec![Obligation::Greater(&rule.lhs, &rule.rhs)]])
            }
            Obligation::Greater(left, right) => self.ways_to_exceed(left, right),
            // What built-ins compute stays at the bottom, so that their steps decrease too.
            Obligation::Precedes(Ranked::Symbol(symbol), _) if self.system.may_compute(symbol) => {
                Ok(Vec::new())
            }
            Obligation::Precedes(greater, lesser) => {
                let is_met = self.order.add(greater, lesser, &mut self.effort)?;
                Ok(Vec::from_iter(is_met.then(Vec::new)))
            }
        }
    }

    fn ways_to_exceed(
        &mut self,
        left: &'a Term,
        right: &'a Term,
    ) -> Result<Vec<Vec<Obligation<'a>>>, Spent> {
        let searched = if right.is_ground() { 0 } else { right.size() };
        self.effort.spend(left.size().saturating_add(searched))?;
        if left == right || !right.vars().is_subset(&left.vars()) {
            return Ok(Vec::new());
        }
        if left.subterms_where(|_| true).any(|part| part == right) {
            return Ok(vec![Vec::new()]);
        }
        let (Some(f), Some(g)) = (left.symbol(), right.symbol()) else {
            return Ok(Vec::new());
        };
        let mut ways = Vec::new();
        if f == g {
            ways = self.ways_by_arguments(f, left, right)?;
        } else {
            self.effort.spend(g.arity())?;
            let (f, g) = (Ranked::Symbol(f), Ranked::Symbol(g));
            let mut way = vec![Obligation::Precedes(f, g)];
            way.extend(right.args().iter().map(|t| Obligation::Greater(left, t)));
            ways.push(way);
            // This way then asks no more than any other.
            if self.order.has(f, g) {
                return Ok(ways);
            }
        }
        let parts = left.args().iter().filter(|part| !part.is_var());
        ways.extend(parts.map(|part| vec![Obligation::Greater(part, right)]));
        Ok(ways)
    }

    /// One way for each argument that could be the first to differ.
    fn ways_by_arguments(
        &mut self,
        symbol: Symbol,
        left: &'a Term,
        right: &'a Term,
    ) -> Result<Vec<Vec<Obligation<'a>>>, Spent> {
        let (old, new) = (left.args(), right.args());
        let differing: Vec<usize> = (0..old.len()).filter(|&at| old[at] != new[at]).collect();
        self.effort.spend(differing.len().saturating_pow(2))?;
        let argument = |index| Ranked::Argument(symbol, index);
        let decided_by = |&first: &usize| {
            let mut way = vec![Obligation::Greater(&old[first], &new[first])];
            for &later in differing.iter().filter(|&&other| other != first) {
                way.push(Obligation::Precedes(argument(first), argument(later)));
                way.push(Obligation::Greater(left, &new[later]));
            }
            way
        };
        Ok(differing.iter().map(decided_by).collect())
    }
}
