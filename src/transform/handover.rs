//! Handing the rest of a match over to a new operation, as both transformations to uniform programs do.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::program::Rule;
use crate::term::{Name, Symbol, Term, Var};

/// A rule with its left-hand side taken apart.
#[derive(Clone)]
pub struct Clause {
    pub patterns: Vec<Term>,
    pub rhs: Term,
}

impl Clause {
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

/// The columns in which every clause has a constructor.
pub fn inductive_columns(clauses: &[Clause]) -> Vec<usize> {
    (0..clauses[0].patterns.len())
        .filter(|&column| {
            clauses
                .iter()
                .all(|clause| !clause.patterns[column].is_var())
        })
        .collect()
}

/// The clauses by their constructors in `columns`, in order of appearance.
pub fn groups(
    clauses: Vec<Clause>,
    columns: &[usize],
) -> impl Iterator<Item = Vec<Clause>> + use<> {
    let mut groups: IndexMap<Vec<Option<Symbol>>, Vec<Clause>, FxBuildHasher> = IndexMap::default();
    for clause in clauses {
        let roots = columns
            .iter()
            .map(|&column| clause.patterns[column].symbol());
        groups.entry(roots.collect()).or_default().push(clause);
    }
    groups.into_values()
}

/// One rule that matches what the clauses have in common, and the clauses of the operation that it calls.
pub struct Handover {
    pub patterns: Vec<Term>,
    pub arguments: Vec<Term>,
    pub clauses: Vec<Clause>,
}

/// Which of the arguments that are left a helper gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passed {
    All,
    /// Those that some clause matches on, or has in its right-hand side.
    Used,
}

/// How far into a pattern a variable is looked for, to name a new one after.
const NAME_SEARCH: usize = 8;

/// A variable for each column of `rests`: one that a clause has there if it can be, and else a new one.
fn column_variables(rests: &[Vec<&Term>]) -> Vec<Term> {
    let mut taken: FxHashSet<Var> = FxHashSet::default();
    let mut variables = Vec::new();
    for (column, number) in (0..rests[0].len()).zip(1..) {
        let mut written = rests.iter().filter_map(|rest| rest[column].as_var());
        let free =
            written.find(|var| !var.is_anonymous() && var.number == 0 && !taken.contains(var));
        let var = free.unwrap_or_else(|| Var {
            name: stem_inside(rests[0][column]),
            number,
        });
        taken.insert(var);
        variables.push(Term::var(var));
    }
    variables
}

fn stem_inside(pattern: &Term) -> Name {
    let parts = pattern
        .subterms_where(|part| !part.is_ground())
        .take(NAME_SEARCH);
    let named = parts
        .filter_map(Term::as_var)
        .find(|var| !var.is_anonymous());
    named.map_or(Name::from("X"), Var::stem)
}

fn used_columns(clauses: &[Clause], rests: &[Vec<&Term>]) -> Vec<usize> {
    let on_the_right: Vec<_> = clauses.iter().map(|clause| clause.rhs.vars()).collect();
    let is_used = |&column: &usize| {
        let mut each = rests.iter().zip(&on_the_right);
        each.any(|(rest, used)| rest[column].as_var().is_none_or(|var| used.contains(&var)))
    };
    (0..rests[0].len()).filter(is_used).collect()
}

impl Handover {
    /// `clauses` agree on their constructors in `columns`.
    pub fn of(clauses: &[Clause], columns: &[usize], passed: Passed) -> Self {
        let rests: Vec<Vec<&Term>> = clauses
            .iter()
            .map(|clause| clause.rest(columns).collect())
            .collect();
        let variables = column_variables(&rests);
        let mut unused = variables.iter().cloned();
        let mut patterns = Vec::new();
        for (column, pattern) in clauses[0].patterns.iter().enumerate() {
            patterns.push(if columns.contains(&column) {
                pattern.with_args(unused.by_ref().take(pattern.args().len()))
            } else {
                unused.next().expect("a variable for each column")
            });
        }
        let passed: Vec<usize> = match passed {
            Passed::All => (0..variables.len()).collect(),
            Passed::Used => used_columns(clauses, &rests),
        };
        let of_helper = |(rest, clause): (&Vec<&Term>, &Clause)| Clause {
            patterns: passed.iter().map(|&column| rest[column].clone()).collect(),
            rhs: clause.rhs.clone(),
        };
        Self {
            patterns,
            arguments: passed
                .iter()
                .map(|&column| variables[column].clone())
                .collect(),
            clauses: rests.iter().zip(clauses).map(of_helper).collect(),
        }
    }

    /// The rule that hands over to `helper`.
    pub fn clause(&self, helper: Symbol) -> Clause {
        Clause {
            patterns: self.patterns.clone(),
            rhs: Term::app(helper, self.arguments.iter().cloned()),
        }
    }
}
