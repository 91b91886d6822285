//! The cases that an operation leaves undefined (BABEL paper, Definition 20).

use std::ops::ControlFlow;

use super::Program;
use crate::limits::{deeper, poll};
use crate::term::{Symbol, Term, Var};

/// A rule's patterns that are still to be looked at, the next one last. `None` matches anything.
type Row<'a> = Vec<Option<&'a Term>>;

struct Search<'a, F> {
    program: &'a Program,
    /// The case so far, in preorder; `None` is a variable.
    chosen: Vec<Option<Symbol>>,
    /// The question is as hard as satisfiability, so the work is bounded.
    effort: usize,
    visit: F,
}

/// Hands `visit` patterns that do not overlap, and that together cover the calls on the program's constructors
/// to which no rule applies. The rules must be left-linear and constructor-based. Breaks if `visit` does, or
/// once `effort` is spent.
pub fn missing_cases(
    program: &Program,
    operation: Symbol,
    effort: usize,
    visit: impl FnMut(Term) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let rows = program
        .rules_of(operation)
        .iter()
        .map(|rule| columns(&rule.lhs).collect())
        .collect();
    Search {
        program,
        chosen: vec![Some(operation)],
        effort,
        visit,
    }
    .run(rows, operation.arity())
}

fn columns(pattern: &Term) -> impl Iterator<Item = Option<&Term>> {
    pattern
        .args()
        .iter()
        .rev()
        .map(|arg| (!arg.is_var()).then_some(arg))
}

/// The term with these symbols in preorder, and then as many variables as it takes.
fn assemble(symbols: &mut impl Iterator<Item = Option<Symbol>>, variables: &mut u32) -> Term {
    let Some(symbol) = symbols.next().flatten() else {
        *variables += 1;
        return Term::var(Var {
            name: "X".into(),
            number: *variables,
        });
    };
    Term::app(
        symbol,
        (0..symbol.arity()).map(|_| deeper(|| assemble(symbols, variables))),
    )
}

impl<'a, F: FnMut(Term) -> ControlFlow<()>> Search<'a, F> {
    fn run(&mut self, mut rows: Vec<Row<'a>>, width: usize) -> ControlFlow<()> {
        poll();
        let Some(left) = self.effort.checked_sub(1 + rows.len() * width) else {
            return ControlFlow::Break(());
        };
        self.effort = left;
        if rows.is_empty() {
            return (self.visit)(assemble(&mut self.chosen.iter().copied(), &mut 0));
        }
        if rows.iter().any(|row| row.iter().all(Option::is_none)) {
            return ControlFlow::Continue(());
        }
        let heads: Vec<Option<&Term>> = rows.iter_mut().map(|row| row.pop().flatten()).collect();
        if heads.iter().all(Option::is_none) {
            return self.under(None, rows, width - 1);
        }
        for &constructor in self.program.constructors() {
            self.effort = self.effort.saturating_sub(rows.len());
            let fitting = rows
                .iter()
                .zip(&heads)
                .filter_map(|(row, head)| match head {
                    None => Some(
                        row.iter()
                            .copied()
                            .chain(vec![None; constructor.arity()])
                            .collect(),
                    ),
                    Some(head) => (head.symbol() == Some(constructor))
                        .then(|| row.iter().copied().chain(columns(head)).collect()),
                });
            self.under(
                Some(constructor),
                fitting.collect(),
                width - 1 + constructor.arity(),
            )?;
        }
        ControlFlow::Continue(())
    }

    fn under(
        &mut self,
        symbol: Option<Symbol>,
        rows: Vec<Row<'a>>,
        width: usize,
    ) -> ControlFlow<()> {
        self.chosen.push(symbol);
        let flow = deeper(|| self.run(rows, width));
        self.chosen.pop();
        flow
    }
}
