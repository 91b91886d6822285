//! Answers that add nothing to the others.

use rustc_hash::FxHashMap;

use crate::term::{Term, TermIndex, canonical, matching};

/// By the index of the other output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    /// An earlier one is the same up to renaming.
    Repeats(usize),
    /// Another is strictly more general.
    InstanceOf(usize),
}

/// Each output is a value together with its answer, as one term.
pub fn redundancies(outputs: &[Term]) -> Vec<Option<Redundancy>> {
    let mut firsts: FxHashMap<Term, usize> = FxHashMap::default();
    let mut general = TermIndex::default();
    let mut found = Vec::new();
    for (index, output) in outputs.iter().enumerate() {
        let first = *firsts.entry(canonical(output)).or_insert(index);
        if first == index && !output.is_ground() {
            general.insert(output, index);
        }
        found.push((first != index).then_some(Redundancy::Repeats(first)));
    }
    for (index, output) in outputs.iter().enumerate() {
        if found[index].is_none() {
            let is_above =
                |&other: &usize| other != index && matching(&outputs[other], output).is_some();
            let above = general.may_generalize(output).into_iter().find(is_above);
            found[index] = above.map(Redundancy::InstanceOf);
        }
    }
    found
}
