//! Term graphs: what is shared is written once, as `let S1 = coin in S1 + S1`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Ink, Mark, Printer, Role};
use crate::limits::{deeper, poll};
use crate::term::{Position, Term, TermId, Var};

/// Shared data cannot be told from copies, so it is named only from this size, and only if that saves most of it.
const LARGE: usize = 12;
const SAVING: usize = 4;

type Marks = Vec<(Position, Mark)>;

/// The definitions, each before its uses, and last the body, which has no name.
pub struct Named(Vec<(Option<Term>, Term, Marks)>);

/// The nodes that two edges lead to, each after those below it, and the number of nodes.
fn shared_nodes(term: &Term) -> (Vec<&Term>, usize) {
    let (mut edges, mut finished) = (FxHashMap::<TermId, usize>::default(), Vec::new());
    let mut pending = vec![(term, false)];
    let mut small = 0;
    while let Some((node, is_finished)) = pending.pop() {
        poll();
        if is_finished {
            finished.push(node);
        } else if node.is_constructor_term() && node.size() < LARGE {
            small += node.size();
        } else if *edges
            .entry(node.id())
            .and_modify(|count| *count += 1)
            .or_insert(1)
            == 1
        {
            pending.push((node, true));
            pending.extend(node.args().iter().rev().map(|arg| (arg, false)));
        }
    }
    finished.retain(|node| edges[&node.id()] > 1);
    (finished, edges.len() + small)
}

impl Named {
    /// `None` if the term is best written as a tree.
    pub fn of(term: &Term, marks: &[(Position, Mark)]) -> Option<Self> {
        let (mut shared, nodes) = shared_nodes(term);
        if term.size() < SAVING * nodes.max(2 * LARGE) {
            shared.retain(|node| !node.is_constructor_term());
        }
        if shared.is_empty() {
            return None;
        }
        let taken: FxHashSet<String> = term
            .vars()
            .iter()
            .map(|var| var.to_string().to_uppercase())
            .collect();
        let names = (1..)
            .map(|number| Var {
                name: "S".into(),
                number,
            })
            .filter(|var| !taken.contains(&var.to_string()));
        let names: Vec<Term> = names.take(shared.len()).map(Term::var).collect();
        let index: FxHashMap<TermId, usize> = shared
            .iter()
            .zip(0..)
            .map(|(node, at)| (node.id(), at))
            .collect();
        let own_part = |node: &Term| {
            let by_name = |part: &Term| index.get(&part.id()).map(|&at| names[at].clone());
            node.with_args(node.args().iter().map(|arg| deeper(|| arg.map(by_name))))
        };
        let definitions = shared
            .iter()
            .zip(&names)
            .map(|(node, name)| (Some(name.clone()), own_part(node), Marks::new()));
        let mut parts: Vec<_> = definitions
            .chain([(None, own_part(term), Marks::new())])
            .collect();
        for (position, mark) in marks {
            let (mut part, mut inside, mut node) = (shared.len(), Position::root(), term);
            for step in position.indices() {
                node = &node.args()[step];
                inside.push(step);
                if let Some(&at) = index.get(&node.id()) {
                    (part, inside) = (at, Position::root());
                }
            }
            if !parts[part].2.iter().any(|(known, _)| *known == inside) {
                parts[part].2.push((inside, *mark));
            }
        }
        Some(Self(parts))
    }

    pub fn write(&self, printer: &Printer, depth: usize, ink: &mut impl Ink) {
        for (at, (name, term, marks)) in self.0.iter().enumerate() {
            match name {
                Some(name) => {
                    ink.put(
                        if at == 0 {
                            "let "
                        } else if printer.notation.is_curry() {
                            "; "
                        } else {
                            ", "
                        },
                        Role::Punctuation,
                    );
                    printer.write_tree(name, &[], depth, ink);
                    ink.put(" = ", Role::Punctuation);
                }
                None => ink.put(" in ", Role::Punctuation),
            }
            printer.write_tree(term, marks, depth, ink);
        }
    }
}
