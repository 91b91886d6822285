//! Handing the rest of a match over to a new operation, as both transformations to uniform programs do.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::program::Rule;
use crate::term::{Name, Symbol, Term, Var};

/// A rule with its left-hand side taken apart.
#[derive(Clone)]
pub struct Row {
    pub patterns: Vec<Term>,
    pub rhs: Term,
}

impl Row {
    pub fn of(rule: &Rule) -> Self {
        Self {
            patterns: rule.lhs.args().to_vec(),
            rhs: rule.rhs.clone(),
        }
    }

    pub fn lhs(&self, operation: Symbol) -> Term {
        Term::app(operation, self.patterns.iter().cloned())
    }

    /// What is left to match once the constructors in `columns` are known.
    fn rest(&self, columns: &[usize]) -> impl Iterator<Item = &Term> {
        let parts = self.patterns.iter().enumerate();
        parts.flat_map(|(column, pattern)| {
            if columns.contains(&column) {
                pattern.args()
            } else {
                std::slice::from_ref(pattern)
            }
        })
    }

    pub fn is_done_after(&self, columns: &[usize]) -> bool {
        self.rest(columns).all(Term::is_var)
    }
}

/// The columns in which every row has a constructor.
pub fn inductive_columns(rows: &[Row]) -> Vec<usize> {
    (0..rows[0].patterns.len())
        .filter(|&column| rows.iter().all(|row| !row.patterns[column].is_var()))
        .collect()
}

/// The rows by their constructors in `columns`, in order of appearance.
pub fn groups(rows: Vec<Row>, columns: &[usize]) -> impl Iterator<Item = Vec<Row>> + use<> {
    let mut groups: IndexMap<Vec<Option<Symbol>>, Vec<Row>, FxBuildHasher> = IndexMap::default();
    for row in rows {
        groups
            .entry(
                columns
                    .iter()
                    .map(|&column| row.patterns[column].symbol())
                    .collect(),
            )
            .or_default()
            .push(row);
    }
    groups.into_values()
}

/// One rule that matches what the rows have in common, and the rows of the operation that it calls.
pub struct Handover {
    pub patterns: Vec<Term>,
    pub arguments: Vec<Term>,
    pub rows: Vec<Row>,
}

impl Handover {
    /// `rows` agree on their constructors in `columns`. With `prune`, an argument that no row uses is not passed.
    pub fn of(rows: &[Row], columns: &[usize], prune: bool) -> Self {
        let rests: Vec<Vec<&Term>> = rows.iter().map(|row| row.rest(columns).collect()).collect();
        let mut taken: FxHashSet<Var> = FxHashSet::default();
        let variables: Vec<Term> = (0..rests[0].len())
            .map(|at| {
                let mut written = rests
                    .iter()
                    .filter_map(|rest| rest[at].as_var())
                    .filter(|var| !var.is_anonymous());
                let inner = || {
                    rests[0][at]
                        .subterms_where(|part| !part.is_ground())
                        .take(8)
                        .filter_map(Term::as_var)
                        .find(|var| !var.is_anonymous())
                };
                let new = || Var {
                    name: inner().map_or(Name::from("X"), Var::stem),
                    number: at as u32 + 1,
                };
                Term::var(
                    written
                        .find(|var| var.number == 0 && taken.insert(*var))
                        .unwrap_or_else(new),
                )
            })
            .collect();
        let mut next = variables.iter().cloned();
        let patterns = rows[0]
            .patterns
            .iter()
            .enumerate()
            .map(|(column, pattern)| match columns.contains(&column) {
                true => pattern.with_args(next.by_ref().take(pattern.args().len())),
                false => next.next().expect("a variable for each column"),
            });
        let patterns = patterns.collect();
        let used: Vec<_> = rows
            .iter()
            .filter(|_| prune)
            .map(|row| row.rhs.vars())
            .collect();
        let is_needed = |&at: &usize| {
            !prune
                || rests
                    .iter()
                    .zip(&used)
                    .any(|(rest, used)| rest[at].as_var().is_none_or(|var| used.contains(&var)))
        };
        let passed: Vec<usize> = (0..variables.len()).filter(is_needed).collect();
        let own = |(rest, row): (&Vec<&Term>, &Row)| Row {
            patterns: passed.iter().map(|&at| rest[at].clone()).collect(),
            rhs: row.rhs.clone(),
        };
        Self {
            patterns,
            arguments: passed.iter().map(|&at| variables[at].clone()).collect(),
            rows: rests.iter().zip(rows).map(own).collect(),
        }
    }

    /// The rule that hands over to `helper`.
    pub fn row(&self, helper: Symbol) -> Row {
        Row {
            patterns: self.patterns.clone(),
            rhs: Term::app(helper, self.arguments.iter().cloned()),
        }
    }
}
