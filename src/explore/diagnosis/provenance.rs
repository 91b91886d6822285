//! Following a call back up a derivation, to the rule that wrote it.

use std::rc::Rc;

use crate::explore::tree::{NodeId, Tree};
use crate::limits::{deeper, poll};
use crate::program::Rule;
use crate::settings::Sharing;
use crate::strategy::{Redex, Step};
use crate::term::{Position, Term, Var};

/// The step that brought a call into the term.
pub struct Provenance {
    pub rule: Rc<Rule>,
    /// The call that the rule was applied to.
    pub redex: Term,
    /// The call, as the step left it.
    pub written: Term,
    /// Whether it is the whole right-hand side of one of several rules that applied.
    pub is_alternative: bool,
}

/// `None` if the call at this position of the node comes from the goal.
pub fn provenance(tree: &Tree, id: NodeId, position: &Position) -> Option<Provenance> {
    let mut path: Vec<usize> = position.indices().collect();
    for id in tree.ancestors(id) {
        poll();
        let (parent, step) = (tree[id].parent?, tree[id].step.as_ref()?);
        let before = &tree[parent].state.term;
        let above = |redex| Some((redex, depth_on(&path, redex, before, tree)?));
        let Some((redex, depth)) = step.redexes.iter().find_map(above) else {
            continue;
        };
        let rule = &redex.rule;
        if let Some((var, length)) = variable_on(&rule.rhs, &path[depth..]) {
            let in_pattern = path_to(var, &rule.lhs)?;
            path.splice(depth..depth + length, in_pattern.into_iter().rev());
        } else if rule.operation().builtin().is_some() {
            // What a built-in rule writes is put down to whoever called the built-in.
            path.truncate(depth);
        } else {
            return Some(Provenance {
                rule: rule.clone(),
                redex: step.substitution.apply(before.at(&redex.position)),
                written: parts_on(&tree[id].state.term, &path)
                    .nth(path.len())?
                    .clone(),
                is_alternative: depth == path.len() && has_rival(tree, parent, step, redex),
            });
        }
    }
    None
}

/// The term and its subterms along a path, as far as that goes.
fn parts_on<'a>(term: &'a Term, path: &[usize]) -> impl Iterator<Item = &'a Term> {
    let mut indices = path.iter();
    std::iter::successors(Some(term), move |part| part.args().get(*indices.next()?))
}

/// How far down a path the redex stands, if it is on it. With sharing, it stands wherever its node does.
fn depth_on(path: &[usize], redex: &Redex, term: &Term, tree: &Tree) -> Option<usize> {
    if tree.narrower.settings.sharing == Sharing::On {
        let node = term.at(&redex.position).id();
        return parts_on(term, path).position(|part| part.id() == node);
    }
    let depth = redex.position.depth();
    let start = path.get(..depth)?.iter().copied();
    start.eq(redex.position.indices()).then_some(depth)
}

/// The variable that a path runs into, and after how many of its indices.
fn variable_on(term: &Term, path: &[usize]) -> Option<(Var, usize)> {
    let mut parts = parts_on(term, path).enumerate();
    parts.find_map(|(length, part)| Some((part.as_var()?, length)))
}

/// From the variable up to the root.
fn path_to(var: Var, term: &Term) -> Option<Vec<usize>> {
    if term.as_var() == Some(var) {
        return Some(Vec::new());
    }
    term.args().iter().enumerate().find_map(|(index, arg)| {
        let mut path = deeper(|| path_to(var, arg))?;
        path.push(index);
        Some(path)
    })
}

/// Whether another rule applies to the same call under the same bindings.
fn has_rival(tree: &Tree, parent: NodeId, step: &Step, redex: &Redex) -> bool {
    let is_rival =
        |other: &Redex| other.position == redex.position && !Rc::ptr_eq(&other.rule, &redex.rule);
    tree.steps(parent)
        .any(|other| other.substitution == step.substitution && other.redexes.iter().any(is_rival))
}
