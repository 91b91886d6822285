//! Calls that are written twice and need to be evaluated only once.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::expression::{lazy, strict};
use super::function::{Function, register};
use crate::limits::poll;
use crate::term::{Symbol, Term};

/// A larger term is compiled as it stands.
const MOST_SYMBOLS: usize = 2000;

/// What is known to be evaluated next.
pub enum Demand {
    Unknown,
    Condition(Term),
}

impl Demand {
    /// A condition starts with the left side of its first comparison.
    fn includes(&self, call: &Term) -> bool {
        let Self::Condition(condition) = self else {
            return false;
        };
        let mut term = condition;
        while term != call {
            let is_builtin = term.symbol().and_then(Symbol::builtin).is_some();
            match term.args().first() {
                Some(left) if is_builtin => term = left,
                _ => return false,
            }
        }
        true
    }
}

/// Makes one node for each call that `first` has twice, or in common with `later`, and puts it in their place.
pub fn share<'t>(
    function: &mut Function,
    mut first: Vec<&'t mut Term>,
    mut later: Vec<&'t mut Term>,
    demand: &Demand,
) {
    let mut repeated = repeated_calls(&first, &later);
    repeated.retain(|call| function.compiler.may_share(call));
    let demanded: Vec<bool> = repeated.iter().map(|call| demand.includes(call)).collect();
    for (at, is_demanded) in demanded.into_iter().enumerate() {
        let call = repeated[at].clone();
        let reg = if is_demanded {
            strict(function, &call)
        } else {
            lazy(function, &call)
        };
        let node = register(reg);
        for term in first.iter_mut().chain(&mut later) {
            replace(term, &call, &node);
        }
        for larger in &mut repeated[at + 1..] {
            replace(larger, &call, &node);
        }
    }
}

fn replace(term: &mut Term, call: &Term, node: &Term) {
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
fn repeated_calls(first: &[&mut Term], later: &[&mut Term]) -> Vec<Term> {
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
