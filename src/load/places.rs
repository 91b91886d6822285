//! Where the subterms of a rule or goal were written. Terms keep no places, so the one item is resolved again.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::resolve::Resolver;
use super::theory::Theory;
use crate::format::ast::{Expr, ItemKind};
use crate::limits::poll;
use crate::source::{Diagnostics, Place, Source, Span};
use crate::term::{Term, TermId};

#[derive(Clone)]
pub struct Places {
    source: Rc<Source>,
    whole: Span,
    spans: FxHashMap<TermId, Span>,
}

impl Places {
    /// `number` counts the program's rules from 0.
    pub fn of_rule(theory: &Theory, number: usize) -> Option<Self> {
        let (rule, written) = (&theory.program.rules()[number], theory.written.get(number)?);
        let item = &written.module.items[written.item];
        let ItemKind::Rule(text) = &item.kind else {
            return None;
        };
        let resolve = |resolver: &mut Resolver| {
            resolver.is_imported = !rule.is_own();
            let lhs = resolver.left_side(text);
            let rhs = resolver.right_sides(text).swap_remove(written.alternative);
            Term::tuple([lhs, rhs])
        };
        let source = &written.module.source;
        Some(Self::of(theory, source, item.span, &rule.sides(), resolve))
    }

    pub fn of_goal(theory: &Theory, source: &Rc<Source>, expr: &Expr, goal: &Term) -> Self {
        Self::of(theory, source, expr.span, goal, |resolver| {
            resolver.goal(expr)
        })
    }

    /// A node that the text has no term for, such as a cell of a list, is where its parent is.
    fn of(
        theory: &Theory,
        source: &Rc<Source>,
        whole: Span,
        original: &Term,
        resolve: impl FnOnce(&mut Resolver) -> Term,
    ) -> Self {
        let mut reported = Diagnostics::default();
        let mut resolver =
            Resolver::new(&theory.notation, &theory.signature, source, &mut reported);
        resolver.spans = Some(FxHashMap::default());
        let copy = resolve(&mut resolver);
        let of_copy = resolver.spans.unwrap_or_default();
        let mut spans = FxHashMap::default();
        let mut pending = vec![(original, &copy, whole)];
        while let Some((original, copy, outer)) = pending.pop() {
            poll();
            let span = of_copy.get(&copy.id()).copied().unwrap_or(outer);
            if spans.insert(original.id(), span).is_none() {
                let pairs = original.args().iter().zip(copy.args());
                pending.extend(pairs.map(|(original, copy)| (original, copy, span)));
            }
        }
        Self {
            source: source.clone(),
            whole,
            spans,
        }
    }

    /// `term` is a node of the rule or goal itself, not an equal one.
    pub fn find(&self, term: &Term) -> Place {
        let span = self.spans.get(&term.id()).copied();
        self.source.place(span.unwrap_or(self.whole))
    }
}
