//! Calls that are written twice and need to be evaluated only once.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::limits::poll;
use crate::term::Term;

/// A larger term is compiled as it stands.
const MOST_SYMBOLS: usize = 2000;

/// The calls that occur in `first`, and a second time there or in `later`; each comes after those inside it.
pub fn repeated_calls(first: &[Term], later: &[Term]) -> Vec<Term> {
    let mut counts: IndexMap<&Term, (bool, usize), FxBuildHasher> = IndexMap::default();
    for (terms, is_first) in [(first, true), (later, false)] {
        let mut pending: Vec<&Term> = terms
            .iter()
            .filter(|term| term.size() <= MOST_SYMBOLS)
            .collect();
        while let Some(term) = pending.pop() {
            poll();
            let count = term.is_call().then(|| {
                counts
                    .entry(term)
                    .and_modify(|(_, count)| *count += 1)
                    .or_insert((is_first, 1))
                    .1
            });
            if count.is_none_or(|count| count == 1) {
                pending.extend(term.args().iter().filter(|arg| !arg.is_constructor_term()));
            }
        }
    }
    let mut repeated: Vec<Term> = counts
        .into_iter()
        .filter(|(_, (is_first, count))| *is_first && *count > 1)
        .map(|(term, _)| term.clone())
        .collect();
    repeated.sort_by_key(Term::size);
    repeated
}
