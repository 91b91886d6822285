//! Where a node stands in a term that shares its parts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::{deeper, poll};
use crate::term::{Position, Term, TermId};

/// The first position of this very call, on a way through arguments that `may_enter` accepts.
pub fn position_of(
    term: &Term,
    call: &Term,
    may_enter: impl Fn(&Term, usize) -> bool,
) -> Option<Position> {
    let mut position = Position::root();
    let mut entered = FxHashSet::default();
    let mut pending = vec![(term, 0, None)];
    while let Some((part, depth, index)) = pending.pop() {
        poll();
        if !may_hold(part, call) || !entered.insert(part.id()) {
            continue;
        }
        position.truncate(depth);
        if let Some(index) = index {
            position.push(index);
        }
        if part.id() == call.id() {
            return Some(position);
        }
        let args = part.args().iter().enumerate().rev();
        let open = args.filter(|(index, _)| may_enter(part, *index));
        pending.extend(open.map(|(index, arg)| (arg, position.depth(), Some(index))));
    }
    None
}

pub fn holds_node(term: &Term, call: &Term) -> bool {
    term.subterms_where(|part| may_hold(part, call))
        .any(|part| part.id() == call.id())
}

/// An equal term that shares with this one only data, and the parts that `is_kept` accepts.
pub fn copy_around(term: &Term, is_kept: fn(&Term) -> bool) -> Term {
    fn copy(term: &Term, is_kept: fn(&Term) -> bool, copies: &mut FxHashMap<TermId, Term>) -> Term {
        if term.is_constructor_term() || is_kept(term) {
            return term.clone();
        }
        if let Some(known) = copies.get(&term.id()) {
            return known.clone();
        }
        let new =
            deeper(|| term.with_args(term.args().iter().map(|arg| copy(arg, is_kept, copies))));
        copies.insert(term.id(), new.clone());
        new
    }
    copy(term, is_kept, &mut FxHashMap::default())
}

fn may_hold(part: &Term, call: &Term) -> bool {
    !part.is_constructor_term() && part.size() >= call.size()
}
