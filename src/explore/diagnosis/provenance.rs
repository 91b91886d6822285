//! Following a call back up a derivation, to the rule that wrote it.

use std::rc::Rc;

use crate::explore::tree::{NodeId, Tree};
use crate::limits::{deeper, poll};
use crate::program::{Rule, Showing};
use crate::settings::Sharing;
use crate::strategy::{Redex, State, Step, body_of};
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
    let mut writers = writers(tree, id, position);
    let first = writers.next()?;
    if first.rule.showing == Showing::Shown {
        return Some(first);
    }
    // A silent rule is a piece of the rule that calls it.
    let host = writers.find(|writer| writer.rule.showing == Showing::Shown)?;
    Some(Provenance {
        written: first.written,
        ..host
    })
}

/// The rule to look at for a call. Curry's libraries are not the user's to mend, so it is one that led into them.
pub fn responsible_rule(tree: &Tree, id: NodeId, position: &Position) -> Option<Rc<Rule>> {
    let is_standard = |rule: &Rule| rule.wording().is_some() && !rule.is_own();
    let mut rules = writers(tree, id, position).map(|writer| writer.rule);
    rules.find(|rule| rule.showing == Showing::Shown && !is_standard(rule))
}

/// One step of a derivation, shown or silent.
struct Link {
    before: Term,
    step: Step,
    after: Term,
    /// The node that it starts from, if it is shown.
    parent: Option<NodeId>,
}

/// The step that leads to a node, and the silent ones that belong to it.
fn links_to(tree: &Tree, id: NodeId) -> Vec<Link> {
    let (narrower, node) = (&tree.narrower, &tree[id]);
    let shown = node.parent.zip(node.step.as_ref());
    let mut starts = Vec::new();
    if let Some((parent, step)) = shown {
        starts.push((tree[parent].state.term.clone(), step.clone(), Some(parent)));
    }
    if narrower.has_silent_steps() {
        let first = match shown {
            Some((parent, step)) => narrower.take_alone(&tree[parent].state, step),
            None => narrower.tree_start(),
        };
        narrower.after_silent_steps(first, |state: &State, step: &Step| {
            starts.push((state.term.clone(), step.clone(), None));
        });
    }
    let mut ends: Vec<Term> = starts
        .iter()
        .skip(1)
        .map(|(term, ..)| term.clone())
        .collect();
    ends.push(node.state.term.clone());
    let link = |((before, step, parent), after)| Link {
        before,
        step,
        after,
        parent,
    };
    starts.into_iter().zip(ends).map(link).collect()
}

/// The step that wrote the call, then the one that wrote that step's redex, and so on.
fn writers(tree: &Tree, id: NodeId, position: &Position) -> impl Iterator<Item = Provenance> {
    // Tied values come and go at the root, so the path starts under them.
    let (top, _) = body_of(&tree[id].state.term);
    let mut path = top
        .is_at_or_above(position)
        .then(|| Vec::from_iter(position.indices_from(top.depth())));
    let links = tree
        .ancestors(id)
        .flat_map(|id| links_to(tree, id).into_iter().rev());
    links
        .map_while(move |link| {
            poll();
            Some(match follow(tree, &link, path.as_mut()?) {
                Trail::GoesOn => None,
                Trail::Written(writer) => Some(writer),
                Trail::Lost => return None,
            })
        })
        .flatten()
}

enum Trail {
    GoesOn,
    Written(Provenance),
    /// The call came in by a binding, or from a tied value.
    Lost,
}

/// Takes the path of a call back over one step. If the step wrote the call, it becomes the path of the redex.
fn follow(tree: &Tree, link: &Link, path: &mut Vec<usize>) -> Trail {
    let above = |redex| Some((redex, depth_on(path, redex, &link.before, tree)?));
    let Some((redex, depth)) = link.step.redexes.iter().find_map(above) else {
        return Trail::GoesOn;
    };
    let rule = &redex.rule;
    let rhs = if depth == 0 {
        body_of(&rule.rhs).1
    } else {
        &rule.rhs
    };
    if let Some((var, length)) = variable_on(rhs, &path[depth..]) {
        let Some(in_pattern) = path_to(var, &rule.lhs) else {
            return Trail::Lost;
        };
        path.splice(depth..depth + length, in_pattern.into_iter().rev());
        return Trail::GoesOn;
    }
    let written = parts_on(body_of(&link.after).1, path)
        .nth(path.len())
        .cloned();
    let is_whole = depth == path.len();
    path.truncate(depth);
    match written {
        // What a built-in rule writes is put down to whoever called the built-in.
        _ if rule.operation().builtin().is_some() => Trail::GoesOn,
        None => Trail::Lost,
        Some(written) => Trail::Written(Provenance {
            rule: rule.clone(),
            redex: link
                .step
                .substitution
                .apply(link.before.at(&redex.position)),
            written,
            is_alternative: is_whole
                && link
                    .parent
                    .is_some_and(|parent| has_rival(tree, parent, &link.step, redex)),
        }),
    }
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
        return parts_on(body_of(term).1, path).position(|part| part.id() == node);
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
