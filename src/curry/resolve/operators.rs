//! Groups a chain of operators by their fixities, in an expression or in a pattern.

use super::resolver::Resolver;
use crate::curry::ast::{self, Link, Reference};
use crate::limits::{deeper, poll};
use crate::source::{Fixity, Grouping, Span};

const NEGATION: Fixity = Fixity {
    level: 6,
    grouping: Grouping::Left,
};

/// What a chain is grouped into.
pub trait Grouped {
    type Tree;

    fn operand(&mut self, resolver: &mut Resolver, operand: &ast::Expr) -> Self::Tree;
    fn infix(
        &mut self,
        resolver: &mut Resolver,
        operator: Reference,
        sides: [Self::Tree; 2],
    ) -> Self::Tree;
    fn negation(&mut self, resolver: &mut Resolver, sign: Span, operand: Self::Tree) -> Self::Tree;
}

/// An operator whose right operand is not yet whole.
enum Waiting<Tree> {
    Infix(Tree, Reference),
    Minus(Span),
}

fn complete<G: Grouped>(
    into: &mut G,
    resolver: &mut Resolver,
    waiting: Waiting<G::Tree>,
    right: G::Tree,
) -> G::Tree {
    match waiting {
        Waiting::Infix(left, operator) => into.infix(resolver, operator, [left, right]),
        Waiting::Minus(sign) => into.negation(resolver, sign, right),
    }
}

pub fn group<G: Grouped>(into: &mut G, resolver: &mut Resolver, links: &[Link]) -> G::Tree {
    let mut waiting: Vec<(Waiting<G::Tree>, Fixity)> = Vec::new();
    let mut current = None;
    for link in links {
        poll();
        match link {
            Link::Operand(operand) => current = Some(deeper(|| into.operand(resolver, operand))),
            Link::Minus(sign) => waiting.push((Waiting::Minus(*sign), NEGATION)),
            Link::Operator(operator) => {
                let fixity = resolver.fixity(*operator);
                let mut left = current.take().expect("an operand comes before an operator");
                while let Some((earlier, _)) =
                    waiting.pop_if(|(_, own)| applies_first(resolver, *own, *operator, fixity))
                {
                    left = complete(into, resolver, earlier, left);
                }
                waiting.push((Waiting::Infix(left, *operator), fixity));
            }
        }
    }
    let last = current.expect("a chain ends with an operand");
    waiting.into_iter().rfold(last, |right, (earlier, _)| {
        complete(into, resolver, earlier, right)
    })
}

fn applies_first(
    resolver: &mut Resolver,
    earlier: Fixity,
    operator: Reference,
    own: Fixity,
) -> bool {
    earlier.applies_before(own).unwrap_or_else(|| {
        let message = format!("`{operator}` and the operator before it do not group");
        resolver.report(operator.span, message, "put brackets around one of them");
        true
    })
}
