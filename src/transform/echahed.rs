//! Echahed's transformation (BABEL paper, section 4): where one rule has a constructor, the others' variables are
//! unfolded over all the constructors of its type.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builder::MOST_SYMBOLS;
use super::{Builder, Unfit};
use crate::limits::{deeper, poll};
use crate::program::{Program, Rule, Universe};
use crate::term::{Fresh, Generation, Names, Substitution, Symbol, Term, Var};

/// A path from the root of a left-hand side: its symbols and argument numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Path(usize);

impl Path {
    const ROOT: Self = Self(0);
}

/// For a path, the symbol at its end and one of that symbol's arguments, the path to there.
type Edges = FxHashMap<(Path, Symbol, usize), Path>;

/// The paths at which some rule of an operation has a constructor.
pub struct Demanded {
    /// For each path, the constructors that can stand there.
    ranges: Vec<Rc<[Symbol]>>,
    below: Edges,
    /// For each path, how many patterns a variable there is unfolded into.
    counts: Vec<usize>,
}

/// For each path, how many patterns a variable there is unfolded into.
fn pattern_counts(below: &Edges, ranges: &[Rc<[Symbol]>]) -> Vec<usize> {
    let mut counts: Vec<usize> = ranges.iter().map(|range| range.len()).collect();
    // A path has a larger number than the one above it, so the deepest are counted first.
    let mut edges: Vec<(Path, Symbol, Path)> = below
        .iter()
        .map(|(&(above, symbol, _), &path)| (above, symbol, path))
        .collect();
    edges.sort_by_key(|&(above, ..)| std::cmp::Reverse(above.0));
    for siblings in edges.chunk_by(|one, other| one.0 == other.0) {
        let mut products: FxHashMap<Symbol, usize> = FxHashMap::default();
        for &(_, symbol, path) in siblings {
            let product = products.entry(symbol).or_insert(1);
            *product = product.saturating_mul(counts[path.0]);
        }
        let (Path(above), ..) = siblings[0];
        let own = &mut counts[above];
        *own = products
            .values()
            .fold(*own, |count, product| count.saturating_add(product - 1));
    }
    counts
}

impl Demanded {
    pub fn by(universe: &Universe, rules: &[Rc<Rule>]) -> Self {
        let mut below = FxHashMap::default();
        let mut ranges: Vec<Rc<[Symbol]>> = vec![Rc::default()];
        let mut pending: Vec<(Path, &Term)> =
            rules.iter().map(|rule| (Path::ROOT, &rule.lhs)).collect();
        while let Some((path, pattern)) = pending.pop() {
            poll();
            let Some(symbol) = pattern.symbol() else {
                continue;
            };
            for (index, arg) in pattern.args().iter().enumerate() {
                let Some(constructor) = arg.symbol() else {
                    continue;
                };
                let under = *below.entry((path, symbol, index)).or_insert_with(|| {
                    ranges.push(universe.beside(constructor));
                    Path(ranges.len() - 1)
                });
                pending.push((under, arg));
            }
        }
        let counts = pattern_counts(&below, &ranges);
        Self {
            ranges,
            below,
            counts,
        }
    }

    /// The variables of a left-hand side that stand at one of the paths.
    fn variables(&self, lhs: &Term) -> Vec<(Var, Path)> {
        let mut found = Vec::new();
        let mut pending = vec![(Path::ROOT, lhs)];
        while let Some((path, pattern)) = pending.pop() {
            poll();
            found.extend(pattern.as_var().map(|var| (var, path)));
            let args = pattern.args().iter().enumerate().rev();
            pending.extend(args.filter_map(|(index, arg)| {
                Some((*self.below.get(&(path, pattern.symbol()?, index))?, arg))
            }));
        }
        found
    }

    /// At least how many symbols the unfoldings of a rule have.
    pub fn size(&self, rule: &Rule) -> usize {
        self.variables(&rule.lhs)
            .iter()
            .fold(rule.sides().size(), |size, (_, path)| {
                size.saturating_mul(self.counts[path.0])
            })
    }

    /// Adds each instance of the rule that has constructors at all the paths that it reaches.
    pub fn unfold(&self, builder: &mut Builder, rule: &Rule) -> Result<(), Unfit> {
        builder.has_room(self.size(rule))?;
        let mut open = self.variables(&rule.lhs);
        open.reverse();
        self.instances(builder, &rule.sides(), &open, &Names::of(&rule.sides()))
    }

    /// `open` are the variables still to be unfolded, the next one last.
    fn instances(
        &self,
        builder: &mut Builder,
        sides: &Term,
        open: &[(Var, Path)],
        written: &Names,
    ) -> Result<(), Unfit> {
        let Some((&(var, path), later)) = open.split_last() else {
            return builder.add(sides.args()[0].clone(), sides.args()[1].clone());
        };
        let generation = Generation::FIRST.after(sides);
        for &constructor in self.ranges[path.0].iter() {
            let mut fresh = Fresh::new(generation, written);
            let pattern = fresh.pattern(constructor, var);
            let inner = pattern
                .args()
                .iter()
                .enumerate()
                .rev()
                .filter_map(|(index, arg)| {
                    Some((arg.as_var()?, *self.below.get(&(path, constructor, index))?))
                });
            let open: Vec<(Var, Path)> = later.iter().copied().chain(inner).collect();
            let instance = Substitution::single(var, pattern).apply(sides);
            deeper(|| self.instances(builder, &instance, &open, written))?;
        }
        Ok(())
    }
}

/// The result can be exponential, so it is counted first.
pub fn check_size(program: &Program, universe: &Universe) -> Result<(), Unfit> {
    let mut size = 0usize;
    for rules in program.definitions() {
        let demanded = Demanded::by(universe, rules);
        size = rules
            .iter()
            .fold(size, |size, rule| size.saturating_add(demanded.size(rule)));
    }
    if size > MOST_SYMBOLS {
        Err(Unfit::TooLarge)
    } else {
        Ok(())
    }
}

pub fn unfold_variables(
    builder: &mut Builder,
    universe: &Universe,
    rules: &[Rc<Rule>],
) -> Result<(), Unfit> {
    let demanded = Demanded::by(universe, rules);
    rules
        .iter()
        .try_for_each(|rule| demanded.unfold(builder, rule))
}
