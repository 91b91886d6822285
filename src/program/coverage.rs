//! The cases that an operation leaves undefined (BABEL paper, Definition 20).

use std::ops::ControlFlow;

use super::{Matrix, Program, Split, Universe};
use crate::limits::deeper;
use crate::settings::Select;
use crate::term::{Symbol, Term, Var};

/// Hands `visit` patterns that do not overlap, and that together cover the calls on the universe's constructors
/// to which no rule applies. The rules must be left-linear and constructor-based. Breaks if `visit` does, or
/// once `effort` is spent.
pub fn missing_cases(
    program: &Program,
    universe: &Universe,
    operation: Symbol,
    effort: usize,
    visit: impl FnMut(Term) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let sides = program.rules_of(operation).iter().map(|rule| &rule.lhs);
    let matrix = Matrix::of(sides, operation.arity(), Select::Leftmost);
    let mut search = CaseSearch {
        universe,
        chosen: Vec::new(),
        effort,
        visit,
    };
    search.under(Some(operation), matrix)
}

struct CaseSearch<'a, F> {
    universe: &'a Universe,
    /// The case so far, in preorder; `None` is a variable.
    chosen: Vec<Option<Symbol>>,
    /// The question is as hard as satisfiability, so the work is bounded.
    effort: usize,
    visit: F,
}

impl<F: FnMut(Term) -> ControlFlow<()>> CaseSearch<'_, F> {
    /// Goes on with the cases that have `symbol` next. `matrix` has the rules that fit them.
    fn under(&mut self, symbol: Option<Symbol>, matrix: Matrix) -> ControlFlow<()> {
        self.chosen.push(symbol);
        let flow = deeper(|| self.cases(matrix));
        self.chosen.pop();
        flow
    }

    fn cases(&mut self, matrix: Matrix) -> ControlFlow<()> {
        self.spend(1 + matrix.rows().len() * matrix.width())?;
        if matrix.is_empty() {
            return (self.visit)(assemble(&mut self.chosen.iter().copied(), &mut 0));
        }
        if matrix.has_catch_all() {
            return ControlFlow::Continue(());
        }
        if !matrix.is_demanded(0) {
            return self.under(None, matrix.widened(0, 0));
        }
        let Split { mut cases, others } = matrix.split(0);
        let (&demanded, _) = cases.first().expect("the column is demanded");
        for &constructor in self.universe.beside(demanded).iter() {
            let fitting = cases.swap_remove(&constructor);
            let fitting = fitting.unwrap_or_else(|| others.clone().widened(0, constructor.arity()));
            self.under(Some(constructor), fitting)?;
        }
        ControlFlow::Continue(())
    }

    fn spend(&mut self, effort: usize) -> ControlFlow<()> {
        let Some(left) = self.effort.checked_sub(effort) else {
            return ControlFlow::Break(());
        };
        self.effort = left;
        ControlFlow::Continue(())
    }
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
