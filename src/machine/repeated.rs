//! Finding the calls that are written twice.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::limits::poll;
use crate::term::Term;

/// A larger term is compiled as it stands.
const MOST_SYMBOLS: usize = 2000;

pub fn replace(term: &mut Term, call: &Term, node: &Term) {
    *term = term.map(|part| {
        if part == call {
            Some(node.clone())
        } else if part.size() <= call.size() {
            Some(part.clone())
        } else {
            None
        }
    });
}

type Counts<'t> = IndexMap<&'t Term, usize, FxBuildHasher>;

/// The calls that occur in `first`, and a second time there or in `later`; each comes after those inside it.
pub fn repeated_calls(first: &[&mut Term], later: &[&mut Term]) -> Vec<Term> {
    let mut counts = Counts::default();
    count_calls(first, &mut counts);
    let in_first = counts.len();
    count_calls(later, &mut counts);
    counts.truncate(in_first);
    counts.retain(|_, count| *count > 1);
    let mut repeated: Vec<Term> = counts.into_keys().cloned().collect();
    repeated.sort_by_key(Term::size);
    repeated
}

/// The inside of a call is counted once, however often the call occurs.
fn count_calls<'t>(terms: &'t [&mut Term], counts: &mut Counts<'t>) {
    let mut pending: Vec<&Term> = terms.iter().map(|term| &**term).collect();
    pending.retain(|term| term.size() <= MOST_SYMBOLS);
    while let Some(term) = pending.pop() {
        poll();
        if term.is_call() {
            let count = counts.entry(term).or_insert(0);
            *count += 1;
            if *count > 1 {
                continue;
            }
        }
        pending.extend(term.args().iter().filter(|arg| !arg.is_constructor_term()));
    }
}
