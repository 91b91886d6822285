//! Term graphs: what is shared is written once, as `let S1 = coin in S1 + S1`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::curry::{is_tie, times_shown, write_further_tie};
use super::ink::{Ink, Mark, Role};
use super::speller::Speller;
use super::spot::Spot;
use super::term;
use crate::limits::{deeper, poll};
use crate::term::{Builtin, Control, Position, Term, TermId, Var};

/// Shared data cannot be told from copies, so it is named only from this size, and only if that saves most of it.
const LARGE: usize = 12;
const SAVING: usize = 4;

/// A term with names in place of the shared nodes below its root.
struct Part {
    term: Term,
    marks: Vec<(Position, Mark)>,
}

pub struct Named {
    names: Vec<Term>,
    /// A definition for each name, each before its uses, and last the body.
    parts: Vec<Part>,
}

enum Visit<'t> {
    /// Along the only edge that leads to it.
    Pass(&'t Term),
    Enter(&'t Term),
    Leave(&'t Term),
}

pub fn is_small_data(node: &Term) -> bool {
    node.is_constructor_term() && node.size() < LARGE
}

/// The nodes that two edges lead to, each after those below it, and the number of nodes.
fn shared_nodes<'t>(speller: &Speller, term: &'t Term) -> (Vec<&'t Term>, usize) {
    let mut edges: FxHashMap<TermId, usize> = FxHashMap::default();
    let mut finished = Vec::new();
    let mut nodes = 0;
    let mut pending = vec![Visit::Pass(term)];
    while let Some(visit) = pending.pop() {
        poll();
        let node = match visit {
            Visit::Leave(node) => {
                finished.push(node);
                continue;
            }
            Visit::Pass(node) | Visit::Enter(node) if is_small_data(node) => {
                nodes += node.size();
                continue;
            }
            Visit::Pass(node) => node,
            Visit::Enter(node) => {
                let count = edges.entry(node.id()).or_default();
                *count += 1;
                if *count > 1 {
                    continue;
                }
                pending.push(Visit::Leave(node));
                node
            }
        };
        nodes += 1;
        for (index, arg) in node.args().iter().enumerate().rev() {
            match times_shown(speller, node, index) {
                1 if !arg.may_be_shared() => pending.push(Visit::Pass(arg)),
                times => pending.extend((0..times).map(|_| Visit::Enter(arg))),
            }
        }
    }
    // A recursive value has a name already.
    let is_name = |node: &Term| node.builtin() == Some(Builtin::Control(Control::Recall));
    finished.retain(|node| edges[&node.id()] > 1 && !is_name(node));
    (finished, nodes)
}

/// `S1`, `S2` and so on, less those that look like a variable of the term.
fn new_names(term: &Term, count: usize) -> Vec<Term> {
    let taken: FxHashSet<String> = term
        .vars()
        .iter()
        .map(|var| var.to_string().to_uppercase())
        .collect();
    let name = "S".into();
    (1..)
        .map(|number| Var { name, number })
        .filter(|var| !taken.contains(&var.to_string()))
        .take(count)
        .map(Term::var)
        .collect()
}

impl Named {
    /// `None` if the term is best written as a tree.
    pub fn of(speller: &Speller, term: &Term, marks: &[(Position, Mark)]) -> Option<Self> {
        let (mut shared, nodes) = shared_nodes(speller, term);
        if term.size() < SAVING * nodes.max(2 * LARGE) {
            shared.retain(|node| !node.is_constructor_term());
        }
        if shared.is_empty() {
            return None;
        }
        let names = new_names(term, shared.len());
        let index: FxHashMap<TermId, usize> =
            shared.iter().map(|node| node.id()).zip(0..).collect();
        let by_name = |node: &Term| index.get(&node.id()).map(|&at| names[at].clone());
        let mut parts = Vec::new();
        for node in shared.iter().chain([&term]) {
            let args = node.args().iter().map(|arg| deeper(|| arg.map(by_name)));
            parts.push(Part {
                term: node.with_args(args),
                marks: Vec::new(),
            });
        }
        // A mark goes to the part of the last shared node on its path.
        for (position, mark) in marks {
            let mut part = shared.len();
            let mut inside = Position::root();
            let mut node = term;
            for step in position.indices() {
                node = &node.args()[step];
                inside.push(step);
                if let Some(&at) = index.get(&node.id()) {
                    part = at;
                    inside = Position::root();
                }
            }
            let marks = &mut parts[part].marks;
            if !marks.iter().any(|(known, _)| *known == inside) {
                marks.push((inside, *mark));
            }
        }
        Some(Self { names, parts })
    }

    pub fn write(&self, speller: &Speller, depth: usize, ink: &mut impl Ink) {
        let separator = if speller.notation.is_curry() {
            "; "
        } else {
            ", "
        };
        for (at, part) in self.parts.iter().enumerate() {
            if let Some(name) = self.names.get(at) {
                ink.put(if at == 0 { "let " } else { separator }, Role::Punctuation);
                term::write(speller, name, &[], depth, ink);
                ink.put(" = ", Role::Punctuation);
            } else if speller.notation.is_curry() && is_tie(&part.term) {
                // The shared nodes may recall it, so it is in their `let`.
                return write_further_tie(
                    speller,
                    &part.term,
                    &Spot::root(&part.marks, depth),
                    ink,
                );
            } else {
                ink.put(" in ", Role::Punctuation);
            }
            term::write(speller, &part.term, &part.marks, depth, ink);
        }
    }
}
