//! Finite failure (Clark, 1978): a branch that is sure to fail is dropped.

use rustc_hash::FxHashSet;

use super::function::{Body, FunctionId};
use super::program::{Residual, rewritten};
use crate::term::{Builtin, Term};

/// Returns the number of branches that went.
pub fn drop_failing_branches(residual: &mut Residual) -> usize {
    let uses = residual.uses();
    let mut failing: FxHashSet<FunctionId> = FxHashSet::default();
    let mut dropped = 0;
    loop {
        let known = failing.len();
        for &id in uses.keys().rev() {
            let mut body = residual.functions[id].body.clone();
            for term in body.terms_mut() {
                *term = rewritten(term, &mut |call| {
                    if fails(residual, &failing, &call) {
                        Term::failed()
                    } else {
                        call
                    }
                });
            }
            dropped += body.terms().len();
            let body = without_failures(body);
            dropped -= body.terms().len().min(dropped);
            if matches!(&body, Body::Result(term) if is_failed(term)) {
                failing.insert(id);
            }
            residual.functions[id].body = body;
        }
        if failing.len() == known {
            return dropped;
        }
    }
}

fn is_failed(term: &Term) -> bool {
    term.builtin() == Some(Builtin::Failed)
}

fn fails(residual: &Residual, failing: &FxHashSet<FunctionId>, call: &Term) -> bool {
    FunctionId::called_by(call).is_some_and(|id| failing.contains(&id))
        || residual
            .subject(call)
            .is_some_and(|(_, subject)| is_failed(subject))
}

fn without_failures(mut body: Body) -> Body {
    match &mut body {
        Body::Result(_) => {}
        Body::Choice(terms) => terms.retain(|term| !is_failed(term)),
        Body::Cases { branches, .. } => branches.retain(|(_, term)| !is_failed(term)),
    }
    match (&body, &body.terms()[..]) {
        (_, []) => Body::Result(Term::failed()),
        (Body::Choice(_), &[only]) => Body::Result(only.clone()),
        _ => body,
    }
}
