//! Walks over values in the heap, and the way there from a term. They cannot be stopped half way, and need not be:
//! each takes no longer than a collection.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Ref, Tag, literal_cells};
use super::state::State;
use crate::limits::{Stop, stop};
use crate::term::{Literal, Symbol, Term, names};

pub fn has_calls(state: &State, root: Ref) -> bool {
    let heap = &state.heap;
    let mut seen = FxHashSet::default();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        let node = heap.follow(node);
        if heap.is_call(node) {
            return true;
        }
        if !heap.is_constant(node) && seen.insert(node) {
            pending.extend((1..=state.argument_count(node)).map(|offset| heap.get(node, offset)));
        }
    }
    false
}

/// Whether a variable is in a graph, its calls included.
pub fn reaches(state: &State, root: Ref, variable: Ref) -> bool {
    let heap = &state.heap;
    let mut seen = FxHashSet::default();
    let mut pending = vec![root];
    while let Some(cell) = pending.pop() {
        if cell.0 >= Ref::IMMEDIATE || heap.is_constant(cell) {
            continue;
        }
        let node = heap.follow(cell);
        if node == variable {
            return true;
        }
        if heap.tag(node) != Tag::Literal && seen.insert(node) {
            let size = state.code.size(heap.header(node));
            pending.extend((1..size).map(|offset| heap.get(node, offset)));
        }
    }
    false
}

/// A copy of a normal form that backtracking leaves alone. A variable that is younger than `stamp` becomes a new one
/// with that stamp.
pub fn copy_out(state: &mut State, root: Ref, stamp: Ref) -> Ref {
    let mut copies = FxHashMap::default();
    // The copies whose arguments are still the originals'.
    let mut shallow = Vec::new();
    let mut copy = |state: &mut State, shallow: &mut Vec<Ref>, node: Ref| {
        let node = state.heap.follow(node);
        let header = state.heap.header(node).unflagged();
        match header.tag() {
            Tag::Constructor if !state.heap.is_constant(node) => {
                *copies.entry(node).or_insert_with(|| {
                    let copy =
                        state
                            .heap
                            .copy_with(node, state.code.size(header), 0, header.cell());
                    shallow.push(copy);
                    copy
                })
            }
            Tag::Variable if state.heap.get(node, 1) > stamp => *copies
                .entry(node)
                .or_insert_with(|| state.heap.add([header.cell(), stamp])),
            _ => node,
        }
    };
    let root = copy(state, &mut shallow, root);
    while let Some(node) = shallow.pop() {
        for offset in 1..=state.arity(node) {
            let argument = copy(state, &mut shallow, state.heap.get(node, offset));
            state.heap.set(node, offset, argument);
        }
    }
    root
}

/// A literal, or a constructor whose arguments are still to be set.
pub fn new_node(state: &mut State, symbol: Symbol) -> Ref {
    if let Some(literal) = symbol.literal() {
        return state.heap.add(literal_cells(literal));
    }
    if let Some(&known) = state.code.atoms.get(&symbol) {
        return known;
    }
    let header = state.code.constructor(symbol);
    let node = if symbol.arity() == 0 {
        let node = Ref(state
            .code
            .vacant
            .next()
            .unwrap_or_else(|| stop(Stop::Memory)));
        state.code.atoms.insert(symbol, node);
        node
    } else {
        state.heap.reserve(1 + symbol.arity())
    };
    state.heap.set(node, 0, header.cell());
    node
}

/// A list of characters, at a fraction of what it costs by way of a term.
pub fn string(state: &mut State, text: &str) -> Ref {
    let nil = new_node(state, Symbol::constructor(names::nil(), 0));
    let cons = state
        .code
        .constructor(Symbol::constructor(names::cons(), 2));
    text.chars().rfold(nil, |rest, first| {
        let first = state.heap.add(literal_cells(Literal::Character(first)));
        state.heap.add([cons.cell(), first, rest])
    })
}

/// The graph of a ground constructor term.
pub fn build(state: &mut State, term: &Term) -> Ref {
    let root_of = |term: &Term| term.symbol().expect("the term is ground");
    let root = new_node(state, root_of(term));
    let mut pending = Vec::new();
    let mut next = Some((root, term));
    while let Some((node, term)) = next {
        for (argument, offset) in term.args().iter().zip(1..) {
            let below = new_node(state, root_of(argument));
            state.heap.set(node, offset, below);
            pending.push((below, argument));
        }
        next = pending.pop();
    }
    root
}
