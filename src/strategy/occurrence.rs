//! Where a node stands in a term that shares its parts.

use rustc_hash::FxHashSet;

use crate::limits::poll;
use crate::term::{Position, Term};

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

fn may_hold(part: &Term, call: &Term) -> bool {
    !part.is_constructor_term() && part.size() >= call.size()
}
